"""A player's strategy segment or triangle: the other's best-response regions, the path, the equilibria."""

from itertools import pairwise
from math import sqrt

import numpy as np

from lhtui.engine.games.matrix import Floats
from lhtui.views.equilibria import marks
from lhtui.views.path.diagram.figure import (
    Figure,
    corner_name,
    mark_points,
    regions_of,
    tag,
    tag_facets,
    titled,
)
from lhtui.views.text import styles
from lhtui.views.text.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas
from lhtui.views.text.lines import Lines

# Offsets in dots. A triangle's corners are its top, its bottom left and its bottom right.
_UP = np.array([0, -DOTS_DOWN])
_BEYOND_CORNER = (_UP, -_UP, -_UP)
_BEYOND_FAR_EDGE = (-_UP, np.array([8, -2]), np.array([-8, -2]))


def draw(figure: Figure, equilibria: marks.Marks, side: int, width: int, height: int) -> Lines:
    """The regions, the path, continua, labels and then points, each over what came before."""
    polytope, trail = figure.sides[side], figure.trail(side)
    canvas = Canvas(width, max(height - 1, 1))
    is_triangle = len(polytope.strategies) == 3
    corners = _triangle_corners(canvas) if is_triangle else _segment_ends(canvas)
    found, points = regions_of(polytope), [mixed @ corners for mixed in trail]
    for region in found.values():
        for here, there in pairwise([*region, region[0]]):
            canvas.stroke(here @ corners, there @ corners, styles.PLAIN)
    for here, there in pairwise(points):
        canvas.stroke(here, there, styles.KEY)
    marks.shade_continua(canvas, equilibria, corners)
    if is_triangle:
        _label_triangle(figure, side, canvas, corners)
    else:
        _label_segment(figure, side, canvas, corners, found)
    prior = figure.prior(side) @ corners if figure.prior else None
    mark_points(canvas, equilibria, corners, points, prior)
    offset = np.zeros(2) if is_triangle else _UP
    tag_facets(figure, side, canvas, lambda mixed: mixed @ corners, lambda _: offset)
    marks.number_points(canvas, equilibria, corners)
    return titled(figure.titles[side], canvas, is_at_origin=not trail)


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


def _label_triangle(figure: Figure, side: int, canvas: Canvas, corners: Floats) -> None:
    for at, label in enumerate(figure.sides[side].strategies):
        # A strategy's own label belongs to the far edge, where it is not played.
        far_edge = (corners.sum(axis=0) - corners[at]) / 2
        if not figure.prior:
            canvas.write(far_edge + _BEYOND_FAR_EDGE[at], *tag(figure, [label]))
        canvas.write(corners[at] + _BEYOND_CORNER[at], corner_name(figure, side, label), styles.STRONG)


def _label_segment(
    figure: Figure, side: int, canvas: Canvas, corners: Floats, found: dict[int, Floats]
) -> None:
    for region in found.values():
        for end in region @ corners:
            canvas.write(end, "┼", styles.PLAIN)
    first, second = figure.sides[side].strategies
    for corner, own, other in zip(corners, (first, second), (second, first), strict=True):
        if not figure.prior:
            canvas.write(corner - _UP, *tag(figure, [other]))
        canvas.write(corner - 2 * _UP, corner_name(figure, side, own), styles.STRONG)
