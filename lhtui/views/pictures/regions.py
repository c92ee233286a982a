"""The picture of a player's mixed strategies, as a segment or triangle cut into best-response regions."""

from itertools import pairwise
from math import sqrt

import numpy as np
from rich.cells import cell_len

from lhtui.engine.games.matrix import Floats
from lhtui.views.equilibria import marks
from lhtui.views.pictures.data import PictureData
from lhtui.views.pictures.shared import (
    mark_points,
    regions_of,
    tag_facets,
    with_title,
)
from lhtui.views.text import styles
from lhtui.views.text.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas
from lhtui.views.text.lines import Lines, shortened

_MIN_TITLED_WIDTH = 22
"""A narrower picture has only its letter in place of a title, and its segment stands upright."""
_MIN_UPRIGHT_HEIGHT = 7
_TAG_WIDTH = len("(5) y5=0")
"""The room for the tags on the right of an upright segment."""

# Offsets in dots. A triangle's corners are its top, its bottom left and its bottom right.
_UP, _RIGHT = np.array([0, -DOTS_DOWN]), np.array([DOTS_ACROSS, 0])
_BEYOND_CORNER = (_UP, -_UP, -_UP)
_BEYOND_FAR_EDGE = (-_UP, np.array([8, -2]), np.array([-8, -2]))


def draw(data: PictureData, equilibria: marks.Marks, side: int, width: int, height: int) -> Lines:
    """Draw the regions, the path, continua, labels and then points, each over what came before."""
    polytope, trail = data.sides[side], data.trail(side)
    has_title = width >= _MIN_TITLED_WIDTH
    canvas = Canvas(width, max(height - 1, 1) if has_title else height)
    is_triangle = len(polytope.strategies) == 3
    is_upright = not is_triangle and not has_title and height >= _MIN_UPRIGHT_HEIGHT
    segment_ends = _upright_ends if is_upright else _horizontal_ends
    corners = _triangle_corners(canvas) if is_triangle else segment_ends(canvas)
    points = [mixed @ corners for mixed in trail]
    for region in regions_of(polytope).values():
        for here, there in pairwise([*region, region[0]]):
            canvas.stroke(here @ corners, there @ corners, styles.PLAIN)
    for here, there in pairwise(points):
        canvas.stroke(here, there, styles.KEY)
    marks.shade_continua(canvas, equilibria, corners)
    if is_triangle:
        _label_triangle(data, side, canvas, corners)
    else:
        _label_segment(data, side, canvas, corners, is_upright=is_upright)
    prior = data.prior(side) @ corners if data.prior else None
    mark_points(canvas, equilibria, corners, points, prior)
    if is_upright:
        offset, suffix = (2 + _TAG_WIDTH // 2) * _RIGHT, " best"
    else:
        offset, suffix = np.zeros(2) if is_triangle else _UP, ""
    tag_facets(data, side, canvas, lambda mixed: mixed @ corners, lambda _: offset, suffix)
    if not has_title:
        # The top of an upright segment has its name, so the letter stands halfway down.
        place = corners.mean(axis=0) - 2 * _RIGHT if is_upright else np.zeros(2)
        canvas.write(place, data.letter(side), styles.MUTED)
    marks.number_points(canvas, equilibria, corners)
    if not has_title:
        return canvas.lines()
    title = data.titles[side]
    return with_title(canvas, title if trail else f"{title}: still 0", title, data.letter(side))


def _horizontal_ends(canvas: Canvas) -> Floats:
    """Place a horizontal segment on the middle row, with room at either end for half a name."""
    level = DOTS_DOWN * (canvas.height // 2) + 1
    return np.array([[8.0, level], [DOTS_ACROSS * canvas.width - 10, level]])


def _upright_ends(canvas: Canvas) -> Floats:
    """Place an upright segment, with room for its ends' names on the left and for tags on the right."""
    across = DOTS_ACROSS * max(canvas.width - _TAG_WIDTH - 2, canvas.width // 3)
    return np.array([[across, 1.0], [across, DOTS_DOWN * canvas.height - 2]])


def _triangle_corners(canvas: Canvas) -> Floats:
    """Place a triangle, with a margin for names and labels. The canvas's dots are about square."""
    across, down = DOTS_ACROSS * canvas.width, DOTS_DOWN * canvas.height
    top_margin, margin = DOTS_DOWN, 6
    room_across, room_down = across - 2 * margin, down - top_margin - margin
    tall = max(DOTS_DOWN, min(room_down, int(room_across * sqrt(3) / 2)))
    spare_rows = (room_down - tall) // DOTS_DOWN
    base = down - margin - DOTS_DOWN * (spare_rows // 2)
    # Up to a quarter wider than equilateral, since the labels run across.
    middle, half = across / 2, min(tall / sqrt(3) * 1.25, room_across / 2)
    return np.array([[middle, base - tall], [middle - half, base], [middle + half, base]])


def _label_triangle(data: PictureData, side: int, canvas: Canvas, corners: Floats) -> None:
    for at, label in enumerate(data.sides[side].strategies):
        # A strategy's own label belongs to the far edge, where it is not played.
        far_edge = (corners.sum(axis=0) - corners[at]) / 2
        if not data.prior:
            canvas.write(far_edge + _BEYOND_FAR_EDGE[at], *data.tag([label]))
        canvas.write(corners[at] + _BEYOND_CORNER[at], data.corner_name(side, label), styles.STRONG)


def _label_segment(data: PictureData, side: int, canvas: Canvas, ends: Floats, *, is_upright: bool) -> None:
    for region in regions_of(data.sides[side]).values():
        for border in region @ ends:
            canvas.write(border, "┼", styles.PLAIN)
    strategies = data.sides[side].strategies
    for end, own, other in zip(ends, strategies, reversed(strategies), strict=True):
        name, (tag, style) = data.corner_name(side, own), data.unplayed_tag(side, other)
        if is_upright:
            name = shortened(name, canvas.cell(end)[0] - 1)
            canvas.write(end - (1 + (cell_len(name) + 1) // 2) * _RIGHT, name, styles.STRONG)
            canvas.write(end + (2 + len(tag) // 2) * _RIGHT, tag, style)
        else:
            canvas.write(end - _UP, name, styles.STRONG)
            canvas.write(end - 2 * _UP, tag, style)
