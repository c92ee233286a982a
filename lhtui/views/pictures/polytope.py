"""P or Q itself, as the tableaux have it: a polygon, or a solid in parallel projection.

The solid is seen from the positive orthant. Shifted payoffs are never negative, so each reply's facet
faces the eye. The facets in the coordinate planes are at the back, and the hidden edges are just the axes.
"""

from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise, product

import numpy as np

from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.views.equilibria import marks
from lhtui.views.pictures.shared import (
    IN_DOTS,
    TRAIL,
    Figure,
    mark_points,
    placed,
    regions_of,
    tag,
    tag_facets,
    titled,
)
from lhtui.views.tableaux.step import SIDES
from lhtui.views.text import numbers, styles
from lhtui.views.text.canvas import DOTS_ACROSS, DOTS_DOWN, Canvas
from lhtui.views.text.lines import Lines

# A view has a row for each axis: where its end goes, across and down.
_PLANE = np.array([[1.0, 0], [0, -1]])
_VIEWS = [
    np.array([[0, -1], [-left, down], [1, slope]])
    for left, down, slope in product((0.5, 0.75, 1), (0.4, 0.6, 0.8), (0.15, 0.4))
]
_MOST_COMPARED = 60
_MARGIN = np.array([5 * DOTS_ACROSS, DOTS_DOWN])
_MOST_STRETCH = 2
_OUTSIDE = np.array([3.0 * DOTS_ACROSS, 1.1 * DOTS_DOWN])
"""How far a word stands from what it names."""


class PolytopeShape:
    """Each axis has its own unit, so that the polytope reaches 1 along it."""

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
        """All but the origin."""
        self.view = _PLANE if len(columns) == 2 else max(_VIEWS, key=self._clearance)

    def point(self, mixtures: Floats) -> Floats:
        """Where the ray through each mixture leaves the polytope."""
        rays = mixtures * self._units
        points: Floats = rays / (rays @ self._facets).max(axis=1, keepdims=True)
        return points

    def halfway_without(self, strategy: int) -> Floats:
        """The mixture, as one row, whose point is as far along each of the other axes."""
        weights = np.where(np.arange(len(self._units)) == strategy, 0, 1 / self._units)
        mixture: Floats = weights[None] / weights.sum()
        return mixture

    def _clearance(self, view: Floats) -> float:
        """The least distance in a view among the origin, the vertices and the middles of the faces."""
        middles = [face.mean(axis=0) for face in self.faces[:_MOST_COMPARED]]
        points = np.unique(
            np.vstack([np.zeros(3), self.vertices[:_MOST_COMPARED], *middles]).round(6), axis=0
        )
        seen = points @ view / np.ptp(self.vertices @ view, axis=0)
        distances = np.linalg.norm(seen[:, None] - seen, axis=2)
        return float(distances[np.triu_indices(len(seen), 1)].min())


_shape_of = lru_cache(maxsize=4)(PolytopeShape)


class _Projection:
    """From a shape to the dots of a canvas."""

    def __init__(self, shape: PolytopeShape, canvas: Canvas) -> None:
        self.shape = shape
        seen = np.vstack([np.zeros(2), shape.vertices @ shape.view])
        size = np.array([DOTS_ACROSS * canvas.width - 1, DOTS_DOWN * canvas.height - 1])
        scale = np.maximum(size - 2 * _MARGIN, 1) / np.ptp(seen, axis=0)
        scale = np.minimum(scale, scale[::-1] * (_MOST_STRETCH, 1.2))
        self.axes = shape.view * scale
        self.origin = size / 2 - (seen.min(axis=0) + seen.max(axis=0)) / 2 * scale

    def of_points(self, points: Floats) -> Floats:
        dots: Floats = self.origin + points @ self.axes
        return dots

    def of_mixtures(self, mixtures: Floats) -> Floats:
        return self.of_points(self.shape.point(mixtures))


def draw(figure: Figure, equilibria: marks.Marks, side: int, width: int, height: int) -> Lines:
    """Hidden edges, visible ones, the path and its points, and last the labels, in the room that is left."""
    polytope, canvas = figure.sides[side], Canvas(width, max(height - 1, 1))
    seen = _Projection(_shape_of(polytope), canvas)
    is_solid = len(seen.axes) == 3
    for axis in seen.axes:
        canvas.stroke(
            seen.origin, seen.origin + axis, styles.MUTED if is_solid else styles.PLAIN, dotted=is_solid
        )
    for face in map(seen.of_points, seen.shape.faces):
        for here, there in pairwise([*face, face[0]]):
            canvas.stroke(here, there, styles.PLAIN)
    path = _draw_path(figure, side, canvas, seen)
    equilibria = placed(equilibria, seen.of_mixtures)
    marks.shade_continua(canvas, equilibria, IN_DOTS)
    canvas.write(seen.origin, "0", styles.STRONG)
    mark_points(canvas, equilibria, IN_DOTS, path or [seen.origin])
    _label_axes(figure, side, canvas, seen)
    tag_facets(figure, side, canvas, seen.of_mixtures, partial(_beside_facet, seen))
    marks.number_points(canvas, equilibria, IN_DOTS)
    shift = (
        f" of {'BA'[side]} + {numbers.fraction_or_decimal(Fraction(polytope.shift))}"
        if polytope.shift
        else ""
    )
    name = "the polytope" if figure.one_polytope else f"polytope {SIDES[side]}"
    return titled(name + shift, canvas, is_at_origin=not path)


def _draw_path(figure: Figure, side: int, canvas: Canvas, seen: _Projection) -> list[Floats]:
    """Gives its points after the origin."""
    trail = figure.trail(side)
    path = list(seen.of_mixtures(np.array(trail))) if trail else []
    if 0 < len(path) < TRAIL and figure.from_origin(side):
        canvas.stroke(seen.origin, path[0], styles.KEY, dotted=len(seen.axes) == 3)
    for here, there in pairwise(path):
        canvas.stroke(here, there, styles.KEY)
    return path


def _towards(direction: Floats) -> Floats:
    offset: Floats = _OUTSIDE * direction / (np.linalg.norm(direction) or 1)
    return offset


def _beside_facet(seen: _Projection, region: Floats) -> Floats:
    """A solid's facet has room for its tag. A polygon's is an edge, so the tag stands outside it."""
    if len(seen.axes) == 3:
        return np.zeros(2)
    ends = seen.of_mixtures(region)
    across, down = np.ptp(ends, axis=0)
    return _towards(np.array([down, -across]) if across + down > 1 else ends[0] - seen.origin)


def _label_axes(figure: Figure, side: int, canvas: Canvas, seen: _Projection) -> None:
    """A strategy's label belongs to the facet where it is 0, and stands outside that facet's rim."""
    for at, label in enumerate(figure.sides[side].strategies):
        axis, others = seen.axes[at], np.delete(seen.axes, at, axis=0)
        if len(others) == 1:
            place = seen.origin + others[0] / 2 + _towards(-axis)
        else:
            rim = seen.of_mixtures(seen.shape.halfway_without(at))[0]
            place = rim + _towards(rim - seen.origin)
        canvas.write_around(place, *tag(figure, [label]), over=marks.CONTINUUM)
        name = figure.coordinate(side, label)
        canvas.write_around(seen.origin + axis + _towards(axis), name, styles.STRONG)
