"""A player's strategy segment or triangle: the other's best-response regions, the path, the equilibria."""

from itertools import pairwise
from math import sqrt

import numpy as np
from rich.cells import cell_len
from rich.style import Style

from lhtui.engine.games.matrix import Floats
from lhtui.views.equilibria import marks
from lhtui.views.pictures.shared import Figure, corner_name, mark_points, regions_of, tag, tag_facets, titled
from lhtui.views.text import styles
from lhtui.views.text.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas
from lhtui.views.text.lines import Lines, shortened

_LEAST_TITLED = 22
"""The width of a title. A narrower picture has its letter in a corner, and a segment stands upright."""
_LEAST_UPRIGHT = 7

# Offsets in dots. A triangle's corners are its top, its bottom left and its bottom right.
_UP, _LEFT = np.array([0, -DOTS_DOWN]), np.array([-3 * DOTS_ACROSS, 0])
_BEYOND_CORNER = (_UP, -_UP, -_UP)
_BEYOND_FAR_EDGE = (-_UP, np.array([8, -2]), np.array([-8, -2]))


def draw(figure: Figure, equilibria: marks.Marks, side: int, width: int, height: int) -> Lines:
    """The regions, the path, continua, labels and then points, each over what came before."""
    polytope, trail = figure.sides[side], figure.trail(side)
    has_title = width >= _LEAST_TITLED
    canvas = Canvas(width, max(height - 1, 1) if has_title else height)
    is_triangle = len(polytope.strategies) == 3
    is_upright = not has_title and height >= _LEAST_UPRIGHT
    segment_ends = _upright_ends if is_upright else _level_ends
    corners = _triangle_corners(canvas) if is_triangle else segment_ends(canvas)
    points = [mixed @ corners for mixed in trail]
    for region in regions_of(polytope).values():
        for here, there in pairwise([*region, region[0]]):
            canvas.stroke(here @ corners, there @ corners, styles.PLAIN)
    for here, there in pairwise(points):
        canvas.stroke(here, there, styles.KEY)
    marks.shade_continua(canvas, equilibria, corners)
    if is_triangle:
        _label_triangle(figure, side, canvas, corners)
    else:
        _label_segment(figure, side, canvas, corners, is_upright=is_upright)
    prior = figure.prior(side) @ corners if figure.prior else None
    mark_points(canvas, equilibria, corners, points, prior)
    beside_segment = _LEFT if is_upright else _UP
    offset = np.zeros(2) if is_triangle else beside_segment
    tag_facets(figure, side, canvas, lambda mixed: mixed @ corners, lambda _: offset)
    marks.number_points(canvas, equilibria, corners)
    if has_title:
        return titled(figure.titles[side], canvas, is_at_origin=not trail)
    canvas.write(np.zeros(2), figure.letter(side), styles.MUTED)
    return canvas.lines()


def _level_ends(canvas: Canvas) -> Floats:
    """On the middle row, with room at either end for half a name."""
    level = DOTS_DOWN * (canvas.height // 2) + 1
    return np.array([[8.0, level], [DOTS_ACROSS * canvas.width - 10, level]])


def _upright_ends(canvas: Canvas) -> Floats:
    """Names need more room to its right than tags do to its left."""
    across = DOTS_ACROSS * (canvas.width * 2 // 5)
    return np.array([[across, 1.0], [across, DOTS_DOWN * canvas.height - 2]])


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


def _label_segment(figure: Figure, side: int, canvas: Canvas, ends: Floats, *, is_upright: bool) -> None:
    for region in regions_of(figure.sides[side]).values():
        for border in region @ ends:
            canvas.write(border, "┼", styles.PLAIN)
    strategies = figure.sides[side].strategies
    for end, own, other in zip(ends, strategies, reversed(strategies), strict=True):
        name = corner_name(figure, side, own)
        label, role = ("", styles.PLAIN) if figure.prior else tag(figure, [other])
        if is_upright:
            inwards = -_UP if own == strategies[0] else _UP
            _write_to_the_right(canvas, end, label, role)
            _write_to_the_right(canvas, end + inwards if label else end, name, styles.STRONG)
        else:
            canvas.write(end - _UP, label, role)
            canvas.write(end - 2 * _UP, name, styles.STRONG)


def _write_to_the_right(canvas: Canvas, point: Floats, text: str, style: Style) -> None:
    """A cell apart from the point."""
    column, _ = canvas.cell(point)
    fitting = shortened(text, canvas.width - column - 2)
    canvas.write(point + np.array([DOTS_ACROSS * (2 + cell_len(fitting) // 2), 0]), fitting, style)
