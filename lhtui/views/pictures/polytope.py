"""The picture of the polytope P or Q: a polygon, or a solid in parallel projection.

The solid is seen from the positive orthant. Shifted payoffs are never negative, so each response's facet
faces the eye. The facets in the coordinate planes are at the back, and the hidden edges are just the axes.
"""

from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise, product

import numpy as np

from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.views.equilibria import marks
from lhtui.views.pictures.data import TRAIL_STEPS, PictureData
from lhtui.views.pictures.shared import (
    IDENTITY,
    mark_points,
    regions_of,
    tag_facets,
    to_canvas,
    with_title,
)
from lhtui.views.text import numbers, styles
from lhtui.views.text.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas
from lhtui.views.text.lines import Lines
from lhtui.views.text.strategies import SIDES

# A view is a matrix with a row for each axis, which says where that axis ends: across and down.
_PLANE = np.array([[1.0, 0], [0, -1]])
_VIEWS = [
    np.array([[0, -1], [-left, down], [1, slope]])
    for left, down, slope in product((0.5, 0.75, 1), (0.4, 0.6, 0.8), (0.15, 0.4))
]
_MAX_COMPARED = 60
_MARGIN = np.array([5 * DOTS_ACROSS, DOTS_DOWN])
_MAX_STRETCH = 2
_OUTSIDE = np.array([3.0 * DOTS_ACROSS, 1.1 * DOTS_DOWN])
"""The distance of a name or tag from what it names."""


class PolytopeShape:
    """A polytope's faces and vertices, with each axis scaled so that the polytope reaches 1 along it."""

    def __init__(self, polytope: Polytope) -> None:
        columns = [polytope.column(label) for label in polytope.strategies]
        tops = [max(column) for column, _ in columns]
        self._facets = np.array(
            [[entry / top for entry in column] for (column, _), top in zip(columns, tops, strict=True)]
        )
        greatest = [Fraction(top, scale) for (_, scale), top in zip(columns, tops, strict=True)]
        self._units = np.array([max(float(each / max(greatest)), 1e-200) for each in greatest])
        self.faces = [self.point(region) for region in regions_of(polytope).values()]
        """The corners, in order, of each best response's face."""
        self.vertices = np.unique(np.concatenate(self.faces).round(9), axis=0)
        """All vertices but the origin."""
        self.view = _PLANE if len(columns) == 2 else max(_VIEWS, key=self._clearance)

    def point(self, mixed: Floats) -> Floats:
        """Return the points where the rays through some mixed strategies leave the polytope."""
        rays = mixed * self._units
        points: Floats = rays / (rays @ self._facets).max(axis=1, keepdims=True)
        return points

    def halfway_without(self, strategy: int) -> Floats:
        """Return, as one row, the mixed strategy whose point is equally far along all axes but this one."""
        weights = np.where(np.arange(len(self._units)) == strategy, 0, 1 / self._units)
        mixed: Floats = weights[None] / weights.sum()
        return mixed

    def _clearance(self, view: Floats) -> float:
        """Return the least distance in a view among the origin, the vertices and the faces' middles."""
        middles = [face.mean(axis=0) for face in self.faces[:_MAX_COMPARED]]
        points = np.unique(np.vstack([np.zeros(3), self.vertices[:_MAX_COMPARED], *middles]).round(6), axis=0)
        projected = points @ view / np.ptp(self.vertices @ view, axis=0)
        distances = np.linalg.norm(projected[:, None] - projected, axis=2)
        return float(distances[np.triu_indices(len(projected), 1)].min())


_shape_of = lru_cache(maxsize=4)(PolytopeShape)


class _Projection:
    """The map from a shape to the dots of a canvas."""

    def __init__(self, shape: PolytopeShape, canvas: Canvas) -> None:
        self.shape = shape
        projected = np.vstack([np.zeros(2), shape.vertices @ shape.view])
        size = np.array([DOTS_ACROSS * canvas.width - 1, DOTS_DOWN * canvas.height - 1])
        scale = np.maximum(size - 2 * _MARGIN, 1) / np.ptp(projected, axis=0)
        scale = np.minimum(scale, scale[::-1] * (_MAX_STRETCH, 1.2))
        self.axes = shape.view * scale
        self.origin = size / 2 - (projected.min(axis=0) + projected.max(axis=0)) / 2 * scale

    def of_points(self, points: Floats) -> Floats:
        dots: Floats = self.origin + points @ self.axes
        return dots

    def of_mixed(self, mixed: Floats) -> Floats:
        return self.of_points(self.shape.point(mixed))


def draw(data: PictureData, equilibria: marks.Marks, side: int, width: int, height: int) -> Lines:
    """Draw the hidden edges, the visible ones, the path with its points, and last the labels."""
    polytope, canvas = data.sides[side], Canvas(width, max(height - 1, 1))
    projection = _Projection(_shape_of(polytope), canvas)
    is_solid = len(projection.axes) == 3
    axis_style = styles.MUTED if is_solid else styles.PLAIN
    for axis in projection.axes:
        canvas.stroke(projection.origin, projection.origin + axis, axis_style, dotted=is_solid)
    for face in map(projection.of_points, projection.shape.faces):
        for here, there in pairwise([*face, face[0]]):
            canvas.stroke(here, there, styles.PLAIN)
    path = _draw_path(data, side, canvas, projection)
    equilibria = to_canvas(equilibria, projection.of_mixed)
    marks.shade_continua(canvas, equilibria, IDENTITY)
    canvas.write(projection.origin, "0", styles.STRONG)
    mark_points(canvas, equilibria, IDENTITY, path or [projection.origin])
    _label_axes(data, side, canvas, projection)
    tag_facets(data, side, canvas, projection.of_mixed, partial(_beside_facet, projection))
    marks.number_points(canvas, equilibria, IDENTITY)
    title = "the polytope" if data.one_polytope else f"polytope {SIDES[side]}"
    shifted = f"{'BA'[side]} + {numbers.fraction_or_decimal(Fraction(polytope.shift))}"
    return with_title(canvas, f"{title}, with payoffs {shifted}" if polytope.shift else title, title)


def _draw_path(data: PictureData, side: int, canvas: Canvas, projection: _Projection) -> list[Floats]:
    """Draw the path's edges, and return its points after the origin."""
    trail = data.trail(side)
    path = list(projection.of_mixed(np.array(trail))) if trail else []
    if 0 < len(path) < TRAIL_STEPS and data.from_origin(side):
        canvas.stroke(projection.origin, path[0], styles.KEY, dotted=len(projection.axes) == 3)
    for here, there in pairwise(path):
        canvas.stroke(here, there, styles.KEY)
    return path


def _towards(direction: Floats) -> Floats:
    offset: Floats = _OUTSIDE * direction / (np.linalg.norm(direction) or 1)
    return offset


def _beside_facet(projection: _Projection, region: Floats) -> Floats:
    """Return a tag's offset. A solid's facet has room for the tag, but a polygon's has it outside."""
    if len(projection.axes) == 3:
        return np.zeros(2)
    ends = projection.of_mixed(region)
    across, down = np.ptp(ends, axis=0)
    return _towards(np.array([down, -across]) if across + down > 1 else ends[0] - projection.origin)


def _label_axes(data: PictureData, side: int, canvas: Canvas, projection: _Projection) -> None:
    """Name the axes, and put each strategy's label outside the facet where that strategy is 0."""
    for at, label in enumerate(data.sides[side].strategies):
        axis, others = projection.axes[at], np.delete(projection.axes, at, axis=0)
        if len(others) == 1:
            place = projection.origin + others[0] / 2 + _towards(-axis)
        else:
            rim = projection.of_mixed(projection.shape.halfway_without(at))[0]
            place = rim + _towards(rim - projection.origin)
        canvas.write_around(place, *data.tag([label]), over=marks.CONTINUUM)
        name = data.coordinate(side, label)
        canvas.write_around(projection.origin + axis + _towards(axis), name, styles.STRONG)
