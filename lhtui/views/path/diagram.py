"""A player's strategy segment or triangle, divided into the other's best-response regions."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from itertools import islice, pairwise
from math import sqrt

import numpy as np
from rich.style import Style

from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.position import P, Q
from lhtui.engine.pivoting.regions import regions
from lhtui.views.path.labels import role_of
from lhtui.views.path.scene import PLAYERS, Scene, Stage
from lhtui.views.text import plot, styles
from lhtui.views.text.canvas import Canvas
from lhtui.views.text.lines import Drawing, Lines, beside, line, notes, shortened

MOST_REPLIES = 2000
TRAIL = 100
"""Steps of the past that are drawn."""

_regions = lru_cache(maxsize=4)(regions)


def draw(scene: Scene, stage: Stage, width: int, height: int) -> Drawing:
    m, n = scene.game.shape
    drawable = [own in (2, 3) and other <= MOST_REPLIES for own, other in ((m, n), (n, m))]
    if not any(drawable):
        return Drawing(_supports(scene, width, height), "diagrams need a player with 2 or 3 strategies")
    half = width // 2
    first, second = (
        _simplex(scene, stage, side, half - 1, height)
        if drawable[side]
        else _supports(scene, half - 1, height)
        for side in (P, Q)
    )
    trail = f"last {TRAIL} steps" * (scene.moment.cursor.steps > TRAIL)
    return Drawing(beside(first, second, half + 1), notes("◉ now", "● before", "(k) has label k", trail))


def _supports(scene: Scene, width: int, height: int) -> Lines:
    """Basic strategies, so one that a tie holds at 0 counts too."""
    step = scene.moment.step
    steps = sorted({step * part // width for part in range(width + 1)})
    sizes = [sum(map(len, scene.journey.moment(each).cursor.position)) // 2 for each in steps]
    return plot.curves("support size along the path", "step", [plot.Curve("", steps, sizes)], width, height)


def _trail(scene: Scene, stage: Stage, side: int) -> list[Floats]:
    """The points since the origin, which is no mixed strategy and so has none."""
    points: list[Floats] = []
    for cursor in islice(scene.journey.cursors_back(scene.moment.step), TRAIL):
        if not (mixed := stage.tableau(side, cursor.position[side], False).mixed):
            break
        points.append(np.array([float(mixed.get(label, 0)) for label in stage.sides[side].strategies]))
    return points[::-1]


def _simplex(scene: Scene, stage: Stage, side: int, width: int, height: int) -> Lines:
    polytope, trail = stage.sides[side], _trail(scene, stage, side)
    canvas = Canvas(width, max(height - 1, 1))
    corners = _place_corners(len(polytope.strategies), canvas)
    found = _regions(polytope)
    for region in found.values():
        for here, there in pairwise([*region, region[0]]):
            canvas.stroke(here @ corners, there @ corners, styles.PLAIN)
    for here, there in pairwise(trail):
        canvas.stroke(here @ corners, there @ corners, styles.KEY)
    (_label_triangle if len(corners) == 3 else _label_segment)(scene, side, canvas, corners, found)
    for at, point in enumerate(trail, 1):
        canvas.write(point @ corners, *(("◉", styles.GOOD) if at == len(trail) else ("●", styles.KEY)))
    title = line(
        (f"{'xy'[side]} of the {PLAYERS[side]}", styles.STRONG), ("" if trail else ": still 0", styles.MUTED)
    )
    return [title, *canvas.lines()]


def _place_corners(count: int, canvas: Canvas) -> Floats:
    """In dots, which are about square. Names and labels need a margin."""
    across, down = 2 * canvas.width, 4 * canvas.height
    if count == 2:
        level = 4 * (canvas.height // 2) + 1
        return np.array([[8.0, level], [across - 10, level]])
    tall = max(4, min(down - 10, int((across - 12) * sqrt(3) / 2)))
    base, half = down - 6 - 4 * ((down - 10 - tall) // 8), min(tall / sqrt(3) * 1.25, across / 2 - 6)
    return np.array([[across / 2, base - tall], [across / 2 - half, base], [across / 2 + half, base]])


def _tag(scene: Scene, labels: list[int]) -> tuple[str, Style]:
    role = next(filter(None, (role_of(scene, label) for label in labels)), styles.PLAIN)
    return f"({','.join(map(str, labels[:3]))}{'…' * (len(labels) > 3)})", role


def _name(scene: Scene, side: int, label: int) -> str:
    return shortened(scene.game.name(label), 9) or f"{'xy'[side]}{label}=1"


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
    outward = np.array([[0, 4], [8, -2], [-8, -2]]), np.array([[0, -4], [0, 4], [0, 4]])
    for at, label in enumerate(scene.tableaux[side].polytope.strategies):
        # A strategy's own label belongs to the far edge, where it is not played.
        canvas.write((corners.sum(axis=0) - corners[at]) / 2 + outward[0][at], *_tag(scene, [label]))
        canvas.write(corners[at] + outward[1][at], _name(scene, side, label), styles.STRONG)


def _label_segment(
    scene: Scene, side: int, canvas: Canvas, corners: Floats, found: dict[int, Floats]
) -> None:
    up = np.array([0, -4])
    for region in found.values():
        for end in region @ corners:
            canvas.write(end, "┼", styles.PLAIN)
    centres = {
        label: (region.min(axis=0) + region.max(axis=0)) / 2 @ corners + up for label, region in found.items()
    }
    _tag_regions(scene, canvas, centres)
    first, second = scene.tableaux[side].polytope.strategies
    for corner, own, other in zip(corners, (first, second), (second, first), strict=True):
        canvas.write(corner - up, *_tag(scene, [other]))
        canvas.write(corner - 2 * up, _name(scene, side, own), styles.STRONG)
