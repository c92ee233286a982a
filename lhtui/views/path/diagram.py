"""A player's strategy segment or triangle: the other's best-response regions, the path, the equilibria."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np
from rich.style import Style

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import P, Q
from lhtui.engine.pivoting.regions import regions
from lhtui.views.equilibria import marks
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.path.scene import STRATEGY_LETTERS
from lhtui.views.text import curves, styles
from lhtui.views.text.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas
from lhtui.views.text.lines import Drawing, Lines, beside, line, notes, shortened

MOST_REPLIES = 2000
TRAIL = 100
"""Steps of the past that are drawn."""
SUPPORTS = "support size along the path"
_NOTE_MARGIN = 2

# Offsets in dots. A triangle's corners are its top, its bottom left and its bottom right.
_UP = np.array([0, -DOTS_DOWN])
_BEYOND_CORNER = (_UP, -_UP, -_UP)
_BEYOND_FAR_EDGE = (-_UP, np.array([8, -2]), np.array([-8, -2]))

_regions = lru_cache(maxsize=4)(regions)


class Figure(NamedTuple):
    """What a method puts into the diagram."""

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


def drawable_sides(game: Game) -> list[bool]:
    m, n = game.shape
    return [own in marks.DRAWN_SIZES and other <= MOST_REPLIES for own, other in ((m, n), (n, m))]


def draw(figure: Figure, catalogue: Catalogue, width: int, height: int) -> Drawing:
    drawable = drawable_sides(figure.game)
    if not any(drawable):
        return Drawing(figure.chart(width, height), "diagrams need a player with 2 or 3 strategies")
    half = width // 2
    first, second = (
        _simplex(figure, catalogue.marks[side], side, half - 1, height)
        if drawable[side]
        else figure.chart(half - 1, height)
        for side in (P, Q)
    )
    trail = f"last {TRAIL} steps" if figure.steps > TRAIL else ""
    prior, tags = ("○ prior", "(k) k is best there") if figure.prior else ("", "(k) has label k")
    legend = ["◉ now", "● before", prior, *_legend_of_equilibria(catalogue), tags, trail]
    while len(notes(*legend)) > width - _NOTE_MARGIN:
        legend.pop()
    return Drawing(beside(first, second, half + 1), notes(*legend))


def _legend_of_equilibria(catalogue: Catalogue) -> list[str]:
    if not catalogue.survey.nodes:
        return []
    if catalogue.sets is None:
        return [f"{marks.POINT} equilibria so far"]
    has_continuum = any(side.continua for side in catalogue.marks)
    return [f"{marks.POINT} equilibrium", f"{marks.CONTINUUM} continuum" if has_continuum else ""]


def curve(title: str, value_at: Callable[[int], float], step: int, width: int, height: int) -> Lines:
    """Of a quantity from the start to this step, at as many steps as there is room for."""
    steps = sorted({step * part // width for part in range(width + 1)})
    return curves.draw(title, "step", [curves.Curve("", steps, list(map(value_at, steps)))], width, height)


def _simplex(figure: Figure, equilibria: marks.Marks, side: int, width: int, height: int) -> Lines:
    """The regions, the path, continua, labels and then points, each drawn over what came before."""
    polytope, trail = figure.sides[side], figure.trail(side)
    canvas = Canvas(width, max(height - 1, 1))
    is_triangle = len(polytope.strategies) == 3
    corners = _triangle_corners(canvas) if is_triangle else _segment_ends(canvas)
    found, points = _regions(polytope), [mixed @ corners for mixed in trail]
    for region in found.values():
        for here, there in pairwise([*region, region[0]]):
            canvas.stroke(here @ corners, there @ corners, styles.PLAIN)
    for here, there in pairwise(points):
        canvas.stroke(here, there, styles.KEY)
    marks.shade_continua(canvas, equilibria, corners)
    write_labels = _label_triangle if is_triangle else _label_segment
    write_labels(figure, side, canvas, corners, found)
    for point in points[:-1]:
        canvas.write(point, "●", styles.KEY)
    marks.mark_points(canvas, equilibria, corners)
    if figure.prior:
        canvas.write(figure.prior(side) @ corners, "○", styles.KEY)
    title = line((figure.titles[side], styles.STRONG))
    if points:
        canvas.write(points[-1], "◉", styles.GOOD)
    else:
        title.append(": still 0", styles.MUTED)
    marks.number_points(canvas, equilibria, corners)
    return [title, *canvas.lines()]


def _segment_ends(canvas: Canvas) -> Floats:
    """In dots, on the middle row, with room at either end for half a name."""
    level = DOTS_DOWN * (canvas.height // 2) + 1
    return np.array([[8.0, level], [DOTS_ACROSS * canvas.width - 10, level]])


def _triangle_corners(canvas: Canvas) -> Floats:
    """In dots, which are about square. Names and labels need a margin."""
    across, down = DOTS_ACROSS * canvas.width, DOTS_DOWN * canvas.height
    top_margin, margin = DOTS_DOWN, 6
    room_across, room_down = across - 2 * margin, down - top_margin - margin
    tall = max(DOTS_DOWN, min(room_down, int(room_across * sqrt(3) / 2)))
    spare_rows = (room_down - tall) // DOTS_DOWN
    base = down - margin - DOTS_DOWN * (spare_rows // 2)
    # Up to a quarter wider than equilateral, since the labels run across.
    middle, half = across / 2, min(tall / sqrt(3) * 1.25, room_across / 2)
    return np.array([[middle, base - tall], [middle - half, base], [middle + half, base]])


def _tag(figure: Figure, labels: list[int]) -> tuple[str, Style]:
    role = next(filter(None, map(figure.roles.get, labels)), styles.PLAIN)
    more = "…" if len(labels) > 3 else ""
    return f"({','.join(map(str, labels[:3]))}{more})", role


def _name(figure: Figure, side: int, label: int) -> str:
    return shortened(figure.game.name(label), 9) or f"{STRATEGY_LETTERS[side]}{label}=1"


def _tag_regions(figure: Figure, canvas: Canvas, centres: dict[int, Floats]) -> None:
    """Replies that share a place share a tag."""
    together: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for label, centre in centres.items():
        together[canvas.cell(centre)].append(label)
    for labels in together.values():
        canvas.write(centres[labels[0]], *_tag(figure, labels))


def _label_triangle(
    figure: Figure, side: int, canvas: Canvas, corners: Floats, found: dict[int, Floats]
) -> None:
    _tag_regions(figure, canvas, {label: region.mean(axis=0) @ corners for label, region in found.items()})
    for at, label in enumerate(figure.sides[side].strategies):
        # A strategy's own label belongs to the far edge, where it is not played.
        far_edge = (corners.sum(axis=0) - corners[at]) / 2
        if not figure.prior:
            canvas.write(far_edge + _BEYOND_FAR_EDGE[at], *_tag(figure, [label]))
        canvas.write(corners[at] + _BEYOND_CORNER[at], _name(figure, side, label), styles.STRONG)


def _label_segment(
    figure: Figure, side: int, canvas: Canvas, corners: Floats, found: dict[int, Floats]
) -> None:
    for region in found.values():
        for end in region @ corners:
            canvas.write(end, "┼", styles.PLAIN)
    centres = {
        label: (region.min(axis=0) + region.max(axis=0)) / 2 @ corners + _UP
        for label, region in found.items()
    }
    _tag_regions(figure, canvas, centres)
    first, second = figure.sides[side].strategies
    for corner, own, other in zip(corners, (first, second), (second, first), strict=True):
        if not figure.prior:
            canvas.write(corner - _UP, *_tag(figure, [other]))
        canvas.write(corner - 2 * _UP, _name(figure, side, own), styles.STRONG)
