"""A quantity along the path."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from time import thread_time
from typing import NamedTuple

import numpy as np
from rich.style import Style

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.methods.symmetric import label_of
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.polytope import Polytope, regions
from lhtui.views.equilibria import marks
from lhtui.views.tableaux.step import STRATEGY_LETTERS
from lhtui.views.text import plot, styles
from lhtui.views.text.canvas import Canvas
from lhtui.views.text.lines import Lines, line, shortened

# What a method puts into the pictures, and the marks that all kinds of picture share.


MOST_REPLIES = 2000
TRAIL = 100
"""Steps of the past that are drawn."""
IN_DOTS = np.eye(2)
"""The corners for marks that are `placed` already."""

regions_of = lru_cache(maxsize=4)(regions)


class Figure(NamedTuple):
    """What a method puts into the pictures."""

    game: Game
    sides: tuple[Polytope, Polytope]
    titles: Sequence[str]
    trail: Callable[[int], list[Floats]]
    """A side's mixtures at its last TRAIL steps, the present one last."""
    steps: int
    """Along the present path."""
    roles: Mapping[int, Style]
    chart: Callable[[int, int], Lines]
    """For a player with too many strategies, at a width and height."""
    prior: Callable[[int], Floats] | None = None
    """A side's. A path from a prior has no use for the labels of strategies that are not played."""
    from_origin: Callable[[int], bool] = lambda _side: True
    """Whether a side's trail goes back to the origin, unless it is cut at TRAIL steps."""
    one_polytope: bool = False
    """Then Q alone is drawn, with y as z, and a column has its row's label."""

    @property
    def drawn_sides(self) -> tuple[int, ...]:
        return (Q,) if self.one_polytope else (P, Q)

    def letter(self, side: int) -> str:
        return "z" if self.one_polytope else STRATEGY_LETTERS[side]

    def as_shown(self, label: int) -> int:
        return label_of(label, self.game.shape[0]) if self.one_polytope else label

    def coordinate(self, side: int, label: int) -> str:
        return f"{self.letter(side)}{self.as_shown(label)}"


def drawable_sides(game: Game) -> list[bool]:
    m, n = game.shape
    return [own in marks.DRAWN_SIZES and other <= MOST_REPLIES for own, other in ((m, n), (n, m))]


def tag(figure: Figure, labels: list[int], brackets: str = "()") -> tuple[str, Style]:
    labels = list(map(figure.as_shown, labels))
    role = next(filter(None, map(figure.roles.get, labels)), styles.PLAIN)
    more = "…" if len(labels) > 3 else ""
    return f"{brackets[0]}{','.join(map(str, labels[:3]))}{more}{brackets[1]}", role


def corner_name(figure: Figure, side: int, label: int) -> str:
    return shortened(figure.game.name(label), 9) or f"{figure.coordinate(side, label)}=1"


def only_touches(region: Floats) -> bool:
    """Whether a reply is best on a mere point or edge, as happens in a degenerate game."""
    return bool(np.linalg.matrix_rank(region, tol=1e-12) < region.shape[1])


def has_touching_reply(figure: Figure) -> bool:
    drawable = drawable_sides(figure.game)
    polytopes = (figure.sides[side] for side in figure.drawn_sides if drawable[side])
    return any(only_touches(region) for polytope in polytopes for region in regions_of(polytope).values())


@lru_cache(maxsize=4)
def _replies_by_region(polytope: Polytope) -> list[tuple[list[int], Floats]]:
    shared: dict[frozenset[tuple[float, ...]], tuple[list[int], Floats]] = {}
    for label, region in regions_of(polytope).items():
        corners = frozenset(map(tuple, region.round(11).tolist()))
        shared.setdefault(corners, ([], np.array(sorted(corners))))[0].append(label)
    return sorted(shared.values(), key=lambda each: only_touches(each[1]))


def tag_facets(
    figure: Figure,
    side: int,
    canvas: Canvas,
    place: Callable[[Floats], Floats],
    offset: Callable[[Floats], Floats],
) -> None:
    """Each best response, `offset` from the middle of its facet. Those with the same facet share a tag."""
    for labels, region in _replies_by_region(figure.sides[side]):
        middle = place(region).mean(axis=0) + offset(region)
        if only_touches(region):  # Its place is mostly a vertex, where other words crowd.
            canvas.write_around(middle, *tag(figure, labels, "[]"), over=marks.CONTINUUM, reach=2)
        else:
            canvas.write_around(middle, *tag(figure, labels), over=marks.CONTINUUM)


def placed(equilibria: marks.Marks, place: Callable[[Floats], Floats]) -> marks.Marks:
    """In dots. `place` takes rows of mixtures. A continuum lies in one face, so it stays convex."""
    points = tuple((place(mixed[None])[0], numbers) for mixed, numbers in equilibria.points)
    return marks.Marks(points, tuple(map(place, equilibria.continua)))


def mark_points(
    canvas: Canvas,
    equilibria: marks.Marks,
    corners: Floats,
    path: Sequence[Floats],
    prior: Floats | None = None,
) -> None:
    """The past, the equilibria, the prior and the present, each over what came before."""
    for point in path[:-1]:
        canvas.write(point, "●", styles.KEY)
    marks.mark_points(canvas, equilibria, corners)
    if prior is not None:
        canvas.write(prior, "○", styles.KEY)
    if path:
        canvas.write(path[-1], "◉", styles.GOOD)


def titled(title: str, canvas: Canvas, *, is_at_origin: bool = False) -> Lines:
    return [
        line((title, styles.STRONG), (": still 0" if is_at_origin else "", styles.MUTED)),
        *canvas.lines(),
    ]


SUPPORTS = "support size along the path"
PATIENCE = 0.15
"""The seconds that a chart's values may take."""


def curve(title: str, value_at: Callable[[int], float], step: int, width: int, height: int) -> Lines:
    """From the start to this step, at as many steps as there is room and time for.

    They are multiples of a power of two, the coarsest first. So the next step asks for the same values again,
    and if `value_at` remembers them, a coarse chart gets finer.
    """
    stride = 1 << (step // max(width, 1)).bit_length()
    values = {each: value_at(each) for each in (0, step)}
    deadline = thread_time() + PATIENCE
    for each in sorted(range(stride, step, stride), key=lambda each: each & -each, reverse=True):
        if thread_time() > deadline:
            break
        values[each] = value_at(each)
    steps = sorted(values)
    return plot.draw_curves(
        title, "step", [plot.Curve("", steps, [values[at] for at in steps])], width, height
    )
