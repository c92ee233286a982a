"""A chart of curves with error bars."""

from collections.abc import Iterator, Sequence
from math import ceil, inf, isfinite
from typing import NamedTuple

from rich.style import Style

from lhtui.views.text import plot, styles
from lhtui.views.text.axes import Axis, Scale
from lhtui.views.text.lines import Lines, flowed, line, notes, wrapped

OFF_THE_CHART = "▲"
_LEAST_WIDTH = 20
_COLUMNS_FOR_A_TICK = 7
_MARKS_ON_A_LINE = 4
"""For a curve that has no measured points."""


class Curve(NamedTuple):
    name: str
    xs: Sequence[float]
    ys: Sequence[float]
    errors: Sequence[float] = ()
    """A curve that has them is of measured points, and each of those gets a mark."""


class _Point(NamedTuple):
    x: float
    y: float
    error: float


def draw(
    title: str,
    x_name: str,
    series: Sequence[Curve],
    width: int,
    height: int,
    *,
    log_x: bool = False,
    log_y: bool = False,
    whole_x: bool = True,
    ceiling: float = inf,
) -> Lines:
    """Lines with error bars. Under a `ceiling` the chart is a close-up, and ▲ marks the points above it."""
    drawable = [_drawable(curve, log_x, log_y) for curve in series]
    points = [point for curve in drawable for point in curve]
    heading = _heading(title, series, width, log_y=log_y)
    rows = plot.rows_inside(height, heading)
    if not points:
        return plot.excuse(heading, "nothing to draw", height)
    if rows < 2 or width < _LEAST_WIDTH:
        return plot.excuse(heading, "no room to draw", height)

    xs = [point.x for point in points]
    x_axis, y_axis = Axis(min(xs), max(xs), log_x, whole_x), _y_axis(points, ceiling, log=log_y)
    chart = _Chart(width, rows, x_axis, y_axis)
    marks = []
    for whole, curve, (colour, symbol) in zip(series, drawable, styles.SERIES, strict=False):
        chart.add_line(curve, colour, error_bars=len(curve) <= width)
        marked = _marked(curve, is_measured=bool(whole.errors), is_alone=len(series) == 1)
        above = [point for point in curve if chart.is_above(point) and point not in marked]
        marks.append([chart.mark_of(point, symbol, colour) for point in (*marked, *above)])
    chart.plot.mark(_side_by_side(marks, chart.columns))

    is_cut = any(map(chart.is_above, points))
    caption = notes(x_name, "log scale" if log_x else "", f"{OFF_THE_CHART} off the chart" if is_cut else "")
    return [*heading, *chart.plot.lines(caption)]


def good_height(title: str, series: Sequence[Curve], width: int, *, log_y: bool) -> int:
    """The least at which the curves can be told apart."""
    return plot.height_for(min(4 + len(series), 8), _heading(title, series, width, log_y=log_y))


def _drawable(curve: Curve, log_x: bool, log_y: bool) -> list[_Point]:
    """The points that are finite and, on a log axis, positive."""
    points = zip(curve.xs, curve.ys, curve.errors or [0.0] * len(curve.xs), strict=True)
    return [
        _Point(x, y, error)
        for x, y, error in points
        if isfinite(x + y + error) and (x > 0 or not log_x) and (y > 0 or not log_y)
    ]


def _heading(title: str, series: Sequence[Curve], width: int, *, log_y: bool) -> Lines:
    titled = plot.titled(line((title, styles.STRONG)), log=log_y)
    return [*wrapped(titled, width, 2), *_legend(series, width)]


def _legend(series: Sequence[Curve], width: int) -> Lines:
    """A line never breaks between a mark and its name."""
    if len(series) < 2:
        return []
    styled = zip(series, styles.SERIES, strict=False)
    return flowed(
        (line((f"{symbol} {curve.name}", Style(color=colour))) for curve, (colour, symbol) in styled), width
    )


def _marked(curve: Sequence[_Point], *, is_measured: bool, is_alone: bool) -> Sequence[_Point]:
    if is_measured or len(curve) < 2:
        return curve
    return [] if is_alone else curve[:: -ceil(len(curve) / _MARKS_ON_A_LINE)]


def _side_by_side(curves: Sequence[Sequence[plot.Mark]], columns: int) -> list[plot.Mark]:
    """A mark whose cell another curve has taken moves along its row, to the nearest free one."""
    taken: dict[tuple[int, int], plot.Mark] = {}
    crowded = [mark for mark in _in_turns(curves) if taken.setdefault((mark.x, mark.y), mark) != mark]
    shifts = sorted(range(-len(curves), len(curves) + 1), key=abs)
    for mark in dict.fromkeys(crowded):
        near = (mark.x + shift for shift in shifts)
        if free := [x for x in near if 0 <= x < columns and (x, mark.y) not in taken]:
            taken[free[0], mark.y] = mark._replace(x=free[0])
    return list(taken.values())


def _in_turns(curves: Sequence[Sequence[plot.Mark]]) -> Iterator[plot.Mark]:
    """The curves take turns to go first, so that none is hidden where a row is full."""
    for index in range(max(map(len, curves))):
        first = index % len(curves)
        yield from (marks[index] for marks in (*curves[first:], *curves[:first]) if index < len(marks))


def _y_axis(points: Sequence[_Point], ceiling: float, *, log: bool) -> Axis:
    """It starts at 0, but for logarithms and close-ups. Values that are all below 1 still fill it."""
    lowest = min(point.y for point in points)
    high = min(ceiling, max(point.y + point.error for point in points))
    if log:
        return Axis(lowest, high, log=True, whole=False)
    low = 0 if ceiling == inf else 0.9 * lowest
    return Axis(low, high, whole=False) if 0 < high < 1 else Axis(low, ceil(high))


class _Chart:
    """A plot that is drawn on in the data's own units."""

    def __init__(self, width: int, rows: int, x_axis: Axis, y_axis: Axis) -> None:
        self._floor, self._y = y_axis.low, y_axis.scale(rows, least_gap=2 if rows > 4 else 1)
        self.columns = width - _label_width(self._y) - plot.FRAME_COLUMNS
        self._x = x_axis.scale(self.columns, _COLUMNS_FOR_A_TICK)
        self.plot = plot.Plot(width, self._x.ruler, self._y.ruler)

    def is_above(self, point: _Point) -> bool:
        return self._y.place(point.y) > self._y.ruler.cells - 1

    def add_line(self, curve: Sequence[_Point], colour: str, *, error_bars: bool) -> None:
        inside = [point for point in curve if not self.is_above(point)]
        self.plot.stroke([self._place(point.x, point.y) for point in inside], colour)
        if error_bars:
            for x, y, error in inside:
                self.plot.stroke([self._place(x, y - error), self._place(x, y + error)], colour)

    def mark_of(self, point: _Point, symbol: str, colour: str) -> plot.Mark:
        x, y = self._place(point.x, point.y)
        return plot.Mark(round(x), round(y), OFF_THE_CHART if self.is_above(point) else symbol, colour)

    def _place(self, x: float, y: float) -> tuple[float, float]:
        """What lies above or below the chart is moved to its edge."""
        return self._x.place(x), min(self._y.place(max(self._floor, y)), self._y.ruler.cells - 1)


def _label_width(scale: Scale) -> int:
    return max(map(len, scale.ruler.ticks.values()), default=0)
