"""A chart of curves with error bars."""

from collections.abc import Sequence
from itertools import cycle
from math import ceil, inf, isfinite
from typing import NamedTuple

from rich.style import Style

from lhtui.views.text import plot, styles
from lhtui.views.text.axes import Axis
from lhtui.views.text.lines import Lines, joined, line, notes, wrapped

OFF_THE_CHART = "▲"
_LEAST_WIDTH = 20
_COLUMNS_FOR_A_TICK = 9


class Curve(NamedTuple):
    name: str
    xs: Sequence[float]
    ys: Sequence[float]
    errors: Sequence[float] = ()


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
    heading = [plot.titled(line((title, styles.STRONG)), log=log_y), *_legend(series, width)]
    rows = plot.rows_inside(height, heading)
    if not points:
        return plot.excuse(heading, "nothing to draw", height)
    if rows < 2 or width < _LEAST_WIDTH:
        return plot.excuse(heading, "no room to draw", height)

    xs = [point.x for point in points]
    x_axis, y_axis = Axis(min(xs), max(xs), log_x, whole_x), _y_axis(points, ceiling, log=log_y)
    chart = _Chart(width, rows, x_axis, y_axis)
    for curve, (colour, symbol) in zip(drawable, styles.SERIES, strict=False):
        chart.add_line(curve, colour, error_bars=len(curve) <= width)
        if len(series) > 1 or len(curve) == 1:
            chart.add_marks(curve[-1:], symbol, colour)
        chart.add_marks([point for point in curve if point.y > y_axis.high], OFF_THE_CHART, colour)

    is_cut = any(point.y > y_axis.high for point in points)
    caption = notes(x_name, "log scale" if log_x else "", f"{OFF_THE_CHART} off the chart" if is_cut else "")
    return [*heading, *chart.plot.lines(caption)]


def _drawable(curve: Curve, log_x: bool, log_y: bool) -> list[_Point]:
    """The points that are finite and, on a log axis, positive."""
    points = zip(curve.xs, curve.ys, curve.errors or [0.0] * len(curve.xs), strict=True)
    return [
        _Point(x, y, error)
        for x, y, error in points
        if isfinite(x + y + error) and (x > 0 or not log_x) and (y > 0 or not log_y)
    ]


def _legend(series: Sequence[Curve], width: int) -> Lines:
    if len(series) < 2:
        return []
    keys = (
        line((symbol, Style(color=colour)), " ", curve.name)
        for curve, (colour, symbol) in zip(series, cycle(styles.SERIES))
    )
    return wrapped(joined(keys, "  "), width, 2)


def _y_axis(points: Sequence[_Point], ceiling: float, *, log: bool) -> Axis:
    """It starts at 0, but for logarithms and close-ups."""
    lowest = min(point.y for point in points)
    high = ceil(min(ceiling, max(point.y + point.error for point in points)))
    if log:
        return Axis(lowest, high, log=True)
    return Axis(0 if ceiling == inf else 0.9 * lowest, high)


class _Chart:
    """A plot that is drawn on in the data's own units."""

    def __init__(self, width: int, rows: int, x_axis: Axis, y_axis: Axis) -> None:
        self._x_axis, self._y_axis = x_axis, y_axis
        x_ticks, y_ticks = max(2, width // _COLUMNS_FOR_A_TICK), max(2, rows * 2 // 3)
        self.plot = plot.Plot(width, rows, x_axis.ruler(x_ticks), y_axis.ruler(y_ticks))

    def add_line(self, curve: Sequence[_Point], colour: str, *, error_bars: bool) -> None:
        inside = [point for point in curve if point.y <= self._y_axis.high]
        self.plot.stroke([self._place(point.x, point.y) for point in inside], colour)
        if error_bars:
            for x, y, error in inside:
                self.plot.stroke([self._place(x, y - error), self._place(x, y + error)], colour)

    def add_marks(self, points: Sequence[_Point], symbol: str, colour: str) -> None:
        self.plot.mark([plot.Mark(*self._place(point.x, point.y), symbol, colour) for point in points])

    def _place(self, x: float, y: float) -> tuple[float, float]:
        """What lies above or below the chart is moved to its edge."""
        inside = max(self._y_axis.low, min(y, self._y_axis.high))
        return self._x_axis.place(x), self._y_axis.place(inside)
