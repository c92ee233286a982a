"""What all kinds of picture share: the best-response regions, their tags, and the points of the path."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.polytope import Polytope, regions
from lhtui.views.equilibria import marks
from lhtui.views.pictures.data import PictureData
from lhtui.views.text import styles
from lhtui.views.text.canvas import Canvas
from lhtui.views.text.lines import Lines, line

MAX_RESPONSES = 2000
CURRENT, EARLIER, PRIOR = "◉", "●", "○"
IDENTITY = np.eye(2)
"""The `corners` to pass along with marks that `to_canvas` has already put into canvas coordinates."""

regions_of = lru_cache(maxsize=4)(regions)


def drawable_sides(game: Game) -> list[bool]:
    """Tell for each player whether there are few enough strategies for a picture."""
    m, n = game.shape
    return [own in marks.DRAWN_SIZES and other <= MAX_RESPONSES for own, other in ((m, n), (n, m))]


def only_touches(region: Floats) -> bool:
    """Tell whether a best-response region is a mere point or edge, as happens in a degenerate game."""
    return bool(np.linalg.matrix_rank(region, tol=1e-12) < region.shape[1])


def has_touching_response(data: PictureData) -> bool:
    drawable = drawable_sides(data.game)
    polytopes = (data.sides[side] for side in data.drawn_sides if drawable[side])
    return any(only_touches(region) for polytope in polytopes for region in regions_of(polytope).values())


@lru_cache(maxsize=4)
def _responses_by_region(polytope: Polytope) -> list[tuple[list[int], Floats]]:
    """Group the best responses that have the same region. Those that only touch come last."""
    shared: dict[frozenset[tuple[float, ...]], tuple[list[int], Floats]] = {}
    for label, region in regions_of(polytope).items():
        corners = frozenset(map(tuple, region.round(11).tolist()))
        shared.setdefault(corners, ([], np.array(sorted(corners))))[0].append(label)
    return sorted(shared.values(), key=lambda each: only_touches(each[1]))


def tag_facets(
    data: PictureData,
    side: int,
    canvas: Canvas,
    place: Callable[[Floats], Floats],
    offset: Callable[[Floats], Floats],
    suffix: str = "",
) -> None:
    """Write each best response's label near its facet. Responses with the same facet share a tag.

    `place` maps rows of mixed strategies to the canvas, and `offset` moves a tag from its facet's middle.
    """
    for labels, region in _responses_by_region(data.sides[side]):
        middle = place(region).mean(axis=0) + offset(region)
        # A region that only touches is mostly a vertex, where other text crowds, so look further for room.
        brackets, reach = ("[]", 2) if only_touches(region) else ("()", 1)
        text, style = data.tag(labels, brackets)
        canvas.write_around(middle, text + suffix, style, over=marks.CONTINUUM, reach=reach)


def to_canvas(equilibria: marks.Marks, place: Callable[[Floats], Floats]) -> marks.Marks:
    """Move the marks of equilibria to the canvas with `place`, which maps rows of mixed strategies.

    A continuum lies within one face, so it stays convex.
    """
    points = tuple((place(mixed[None])[0], numbers) for mixed, numbers in equilibria.points)
    return marks.Marks(points, tuple(map(place, equilibria.continua)))


def mark_points(
    canvas: Canvas,
    equilibria: marks.Marks,
    corners: Floats,
    path: Sequence[Floats],
    prior: Floats | None = None,
) -> None:
    """Mark the past points, the equilibria, the prior and the present point, each over those before it."""
    for point in path[:-1]:
        canvas.write(point, EARLIER, styles.KEY)
    marks.mark_points(canvas, equilibria, corners)
    if prior is not None:
        canvas.write(prior, PRIOR, styles.KEY)
    if path:
        canvas.write(path[-1], CURRENT, styles.GOOD)


def with_title(canvas: Canvas, *titles: str) -> Lines:
    """Return a picture's lines under the first of these titles that fits whole."""
    title = next((each for each in titles if len(each) <= canvas.width), "")
    return [line((title, styles.STRONG)), *canvas.lines()]
