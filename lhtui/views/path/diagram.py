"""A player's strategy segment or triangle: the other's best-response regions, the path, the equilibria."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from itertools import islice, pairwise
from math import sqrt

import numpy as np
from rich.style import Style

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.position import P, Q
from lhtui.engine.pivoting.regions import regions
from lhtui.views.equilibria import marks
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.path.labels import role_of
from lhtui.views.path.scene import PLAYERS, STRATEGY_LETTERS, Scene, Stage
from lhtui.views.text import curves, styles
from lhtui.views.text.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas
from lhtui.views.text.lines import Drawing, Lines, beside, line, notes, shortened

MOST_REPLIES = 2000
TRAIL = 100
"""Steps of the past that are drawn."""
_NOTE_MARGIN = 2

# Offsets in dots. A triangle's corners are its top, its bottom left and its bottom right.
_UP = np.array([0, -DOTS_DOWN])
_BEYOND_CORNER = (_UP, -_UP, -_UP)
_BEYOND_FAR_EDGE = (-_UP, np.array([8, -2]), np.array([-8, -2]))

_regions = lru_cache(maxsize=4)(regions)


def drawable_sides(game: Game) -> list[bool]:
    m, n = game.shape
    return [own in marks.DRAWN_SIZES and other <= MOST_REPLIES for own, other in ((m, n), (n, m))]


def draw(scene: Scene, stage: Stage, catalogue: Catalogue, width: int, height: int) -> Drawing:
    drawable = drawable_sides(scene.game)
    if not any(drawable):
        return Drawing(_supports(scene, width, height), "diagrams need a player with 2 or 3 strategies")
    half = width // 2
    first, second = (
        _simplex(scene, stage, catalogue.marks[side], side, half - 1, height)
        if drawable[side]
        else _supports(scene, half - 1, height)
        for side in (P, Q)
    )
    trail = f"last {TRAIL} steps" if scene.moment.cursor.steps > TRAIL else ""
    legend = ["◉ now", "● before", *_legend_of_equilibria(catalogue), "(k) has label k", trail]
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


def _supports(scene: Scene, width: int, height: int) -> Lines:
    """Basic strategies, so one that a tie holds at 0 counts too."""
    step = scene.moment.step
    steps = sorted({step * part // width for part in range(width + 1)})
    positions = (scene.journey.moment(each).cursor.position for each in steps)
    # A basis holds a slack that has left for each strategy that has entered.
    sizes = [(len(p) + len(q)) // 2 for p, q in positions]
    return curves.draw("support size along the path", "step", [curves.Curve("", steps, sizes)], width, height)


def _trail(scene: Scene, stage: Stage, side: int) -> list[Floats]:
    """The points since the origin, which is no mixed strategy and so has none."""
    points: list[Floats] = []
    for cursor in islice(scene.journey.cursors_back(scene.moment.step), TRAIL):
        if not (mixed := stage.tableau(side, cursor.position[side], False).mixed):
            break
        points.append(np.array([float(mixed.get(label, 0)) for label in stage.sides[side].strategies]))
    return points[::-1]


def _simplex(
    scene: Scene, stage: Stage, equilibria: marks.Marks, side: int, width: int, height: int
) -> Lines:
    """The regions, the path, continua, labels and then points, each drawn over what came before."""
    polytope, trail = stage.sides[side], _trail(scene, stage, side)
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
    write_labels(scene, side, canvas, corners, found)
    for point in points[:-1]:
        canvas.write(point, "●", styles.KEY)
    marks.mark_points(canvas, equilibria, corners)
    title = line((f"{STRATEGY_LETTERS[side]} of the {PLAYERS[side]}", styles.STRONG))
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


def _tag(scene: Scene, labels: list[int]) -> tuple[str, Style]:
    role = next(filter(None, (role_of(scene, label) for label in labels)), styles.PLAIN)
    more = "…" if len(labels) > 3 else ""
    return f"({','.join(map(str, labels[:3]))}{more})", role


def _name(scene: Scene, side: int, label: int) -> str:
    return shortened(scene.game.name(label), 9) or f"{STRATEGY_LETTERS[side]}{label}=1"


def _tag_regions(scene: Scene, canvas: Canvas, centres: dict[int, Floats]) -> None:
    """Replies that share a place share a tag."""
    together: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for label, centre in centres.items():
        together[canvas.cell(centre)].append(label)
    for labels in together.values():
        canvas.write(centres[labels[0]], *_tag(scene, labels))


def _label_triangle(
    scene: Scene, side: int, canvas: Canvas, corners: Floats, found: dict[int, Floats]
) -> None:
    _tag_regions(scene, canvas, {label: region.mean(axis=0) @ corners for label, region in found.items()})
    for at, label in enumerate(scene.tableaux[side].polytope.strategies):
        # A strategy's own label belongs to the far edge, where it is not played.
        far_edge = (corners.sum(axis=0) - corners[at]) / 2
        canvas.write(far_edge + _BEYOND_FAR_EDGE[at], *_tag(scene, [label]))
        canvas.write(corners[at] + _BEYOND_CORNER[at], _name(scene, side, label), styles.STRONG)


def _label_segment(
    scene: Scene, side: int, canvas: Canvas, corners: Floats, found: dict[int, Floats]
) -> None:
    for region in found.values():
        for end in region @ corners:
            canvas.write(end, "┼", styles.PLAIN)
    centres = {
        label: (region.min(axis=0) + region.max(axis=0)) / 2 @ corners + _UP
        for label, region in found.items()
    }
    _tag_regions(scene, canvas, centres)
    first, second = scene.tableaux[side].polytope.strategies
    for corner, own, other in zip(corners, (first, second), (second, first), strict=True):
        canvas.write(corner - _UP, *_tag(scene, [other]))
        canvas.write(corner - 2 * _UP, _name(scene, side, own), styles.STRONG)
