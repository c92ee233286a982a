"""A frame with ticks and marks, drawn by plotext."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from math import ceil, inf, isfinite
from threading import Lock
from typing import Any, NamedTuple

from rich.style import Style
from rich.text import Text

from lhtui.views.text import styles
from lhtui.views.text.axes import Axis, Ruler, Scale, nice_step, tick_label
from lhtui.views.text.lines import Lines, flowed, line, notes, wrapped

FRAME_COLUMNS = 2
_FRAME_ROWS = 3
"""The top and the bottom of the frame, and the ticks."""
_NAME_INDENT = 2
"""The ticks on the left push the frame's middle about this far to the right."""
_DRAWING = Lock()
"""plotext has one global figure."""


class Mark(NamedTuple):
    """A symbol at a cell."""

    x: int
    y: int
    symbol: str
    colour: str


class _Signal(NamedTuple):
    xs: Sequence[float]
    ys: Sequence[float]
    marker: Any
    """One of plotext's, or one for each place."""
    is_line: bool


class Plot:
    """Places must be finite: plotext aborts the process on a NaN. What is drawn later lies on top."""

    def __init__(self, width: int, x: Ruler, y: Ruler) -> None:
        self._width, self._x, self._y = width, x, y
        self._signals: list[_Signal] = []

    def stroke(self, places: Sequence[tuple[float, float]], colour: str) -> None:
        """A line of Braille dots through the places."""
        if places:
            xs, ys = [x for x, _ in places], [y for _, y in places]
            self._signals.append(_Signal(xs, ys, _marker("braille", colour), is_line=True))

    def mark(self, marks: Sequence[Mark]) -> None:
        if marks:
            xs, ys = [mark.x for mark in marks], [mark.y for mark in marks]
            markers = [_marker(mark.symbol, mark.colour) for mark in marks]
            self._signals.append(_Signal(xs, ys, markers, is_line=False))

    def _as_ansi(self) -> str:
        import plotext

        with _DRAWING:
            plotext.terminal.limit(False, False)
            figure = plotext.figure
            figure.clear()
            figure.plot_size(self._width, self._y.cells + _FRAME_ROWS)
            figure.theme("colorless")
            for name, ruler in (("x", self._x), ("y", self._y)):
                places, labels = list(ruler.ticks), list(ruler.ticks.values())
                figure.ruler(name).lim(0, ruler.cells - 1).ticks(places, labels)
            for xs, ys, marker, is_line in self._signals:
                signal = figure.signal(xs, ys, marker=marker)
                figure.draw(signal.lines() if is_line else signal)
            return str(figure.build().string())

    def lines(self, x_name: str) -> Lines:
        drawn = Text.from_ansi(self._as_ansi().rstrip("\n"))
        drawn.highlight_regex("[─│┌┐└┘┤┬]+", styles.FRAME)
        can_indent = len(x_name) < self._width - 2 * _NAME_INDENT
        centred = x_name.center(self._width + 2 * _NAME_INDENT if can_indent else self._width)
        return [*drawn.split("\n"), line((centred.rstrip(), styles.MUTED))]


def rows_inside(height: int, heading: Lines) -> int:
    """What is left for the data beside the heading, the frame and the name of the x axis."""
    return height - len(heading) - _FRAME_ROWS - 1


def height_for(rows: int, heading: Lines) -> int:
    """The height of a chart with so many rows for its data."""
    return rows - rows_inside(0, heading)


def _with_scale_note(title: Text, *, log: bool) -> Text:
    return line(title, (" · log scale", styles.MUTED)) if log else title


def excuse(heading: Lines, reason: str, height: int) -> Lines:
    """What stands in place of a chart that cannot be drawn."""
    return [*heading, line((reason, styles.MUTED))][:height]


def preload() -> None:
    """Import plotext ahead of the first chart."""
    _marker("█", "cyan")


@cache
def _marker(symbol: str, colour: str) -> Any:
    import plotext

    return plotext.marker(symbol, plotext.pixel(colour))


# A chart of curves with error bars.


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


class _CurvePoint(NamedTuple):
    x: float
    y: float
    error: float


def draw_curves(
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
    rows = rows_inside(height, heading)
    if not points:
        return excuse(heading, "nothing to draw", height)
    if rows < 2 or width < _LEAST_WIDTH:
        return excuse(heading, "no room to draw", height)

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


def good_curves_height(title: str, series: Sequence[Curve], width: int, *, log_y: bool) -> int:
    """The least at which the curves can be told apart."""
    return height_for(min(4 + len(series), 8), _heading(title, series, width, log_y=log_y))


def _drawable(curve: Curve, log_x: bool, log_y: bool) -> list[_CurvePoint]:
    """The points that are finite and, on a log axis, positive."""
    points = zip(curve.xs, curve.ys, curve.errors or [0.0] * len(curve.xs), strict=True)
    return [
        _CurvePoint(x, y, error)
        for x, y, error in points
        if isfinite(x + y + error) and (x > 0 or not log_x) and (y > 0 or not log_y)
    ]


def _heading(title: str, series: Sequence[Curve], width: int, *, log_y: bool) -> Lines:
    titled = _with_scale_note(line((title, styles.STRONG)), log=log_y)
    return [*wrapped(titled, width, 2), *_legend(series, width)]


def _legend(series: Sequence[Curve], width: int) -> Lines:
    """A line never breaks between a mark and its name."""
    if len(series) < 2:
        return []
    styled = zip(series, styles.SERIES, strict=False)
    return flowed(
        (line((f"{symbol} {curve.name}", Style(color=colour))) for curve, (colour, symbol) in styled), width
    )


def _marked(curve: Sequence[_CurvePoint], *, is_measured: bool, is_alone: bool) -> Sequence[_CurvePoint]:
    if is_measured or len(curve) < 2:
        return curve
    return [] if is_alone else curve[:: -ceil(len(curve) / _MARKS_ON_A_LINE)]


def _side_by_side(curves: Sequence[Sequence[Mark]], columns: int) -> list[Mark]:
    """A mark whose cell another curve has taken moves along its row, to the nearest free one."""
    taken: dict[tuple[int, int], Mark] = {}
    crowded = [mark for mark in _in_turns(curves) if taken.setdefault((mark.x, mark.y), mark) != mark]
    shifts = sorted(range(-len(curves), len(curves) + 1), key=abs)
    for mark in dict.fromkeys(crowded):
        near = (mark.x + shift for shift in shifts)
        if free := [x for x in near if 0 <= x < columns and (x, mark.y) not in taken]:
            taken[free[0], mark.y] = mark._replace(x=free[0])
    return list(taken.values())


def _in_turns(curves: Sequence[Sequence[Mark]]) -> Iterator[Mark]:
    """The curves take turns to go first, so that none is hidden where a row is full."""
    for index in range(max(map(len, curves))):
        first = index % len(curves)
        yield from (marks[index] for marks in (*curves[first:], *curves[:first]) if index < len(marks))


def _y_axis(points: Sequence[_CurvePoint], ceiling: float, *, log: bool) -> Axis:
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
        self.columns = width - _label_width(self._y) - FRAME_COLUMNS
        self._x = x_axis.scale(self.columns, _COLUMNS_FOR_A_TICK)
        self.plot = Plot(width, self._x.ruler, self._y.ruler)

    def is_above(self, point: _CurvePoint) -> bool:
        return self._y.place(point.y) > self._y.ruler.cells - 1

    def add_line(self, curve: Sequence[_CurvePoint], colour: str, *, error_bars: bool) -> None:
        inside = [point for point in curve if not self.is_above(point)]
        self.plot.stroke([self._place(point.x, point.y) for point in inside], colour)
        if error_bars:
            for x, y, error in inside:
                self.plot.stroke([self._place(x, y - error), self._place(x, y + error)], colour)

    def mark_of(self, point: _CurvePoint, symbol: str, colour: str) -> Mark:
        x, y = self._place(point.x, point.y)
        return Mark(round(x), round(y), OFF_THE_CHART if self.is_above(point) else symbol, colour)

    def _place(self, x: float, y: float) -> tuple[float, float]:
        """What lies above or below the chart is moved to its edge."""
        return self._x.place(x), min(self._y.place(max(self._floor, y)), self._y.ruler.cells - 1)


def _label_width(scale: Scale) -> int:
    return max(map(len, scale.ruler.ticks.values()), default=0)


# A chart of bars. They are made of whole cells, so that none overlap.


_COUNT_WIDTH = 5
BARS_MARGIN = _COUNT_WIDTH + FRAME_COLUMNS
"""Columns beside the bars: the ticks of the counts, and the frame."""
_WIDEST_SLOT = 6
GOOD_BARS_HEIGHT = height_for(4, [Text()])
"""The least at which the bars show a shape."""
_EIGHTHS = " ▁▂▃▄▅▆▇"


class Bar(NamedTuple):
    start: int
    games: int
    is_odd: bool = False
    """Whether it stands for one odd count, and is drawn in the second shade."""
    is_tail: bool = False
    """Whether it stands for everything from `start` on."""


class _BarCell(NamedTuple):
    symbol: str
    colour: str


_EVEN, _ODD = _BarCell("█", "cyan"), _BarCell("▒", "blue")
_CURSOR, _TAIL = _BarCell("▼", "yellow"), _BarCell("▲", "blue")


class _Scale:
    """How tall counts are drawn. A log scale starts below 1, so that a count of 1 shows."""

    def __init__(self, top: int, rows: int, *, log: bool) -> None:
        self.rows = rows
        # Its cell 0 is the frame under the bars, so the tick of 0 does not show.
        self._scale = Axis(0.5 if log else 0, top, log).scale(
            rows + 1, least_gap=2, least_ticks=2 if log else 3
        )

    def height(self, count: float) -> float:
        """In rows."""
        return self._scale.place(count) if count else 0.0

    def ruler(self) -> Ruler:
        """A tick stands on the row that a bar of its count fills last."""
        ticks = self._scale.ruler.ticks.items()
        return Ruler(self.rows, {cell - 1: label.rjust(_COUNT_WIDTH) for cell, label in ticks if cell})


class _Slots(NamedTuple):
    """The columns that each bar has to itself."""

    width: int

    @property
    def has_gap(self) -> bool:
        return self.width > 2

    def columns(self, index: int) -> range:
        start = index * self.width
        return range(start, start + (self.width - 1 if self.has_gap else self.width))

    def middle(self, index: int) -> int:
        columns = self.columns(index)
        return (columns[0] + columns[-1]) // 2


def draw_bars(
    title: Text, x_name: str, bars: Sequence[Bar], width: int, height: int, *, log: bool, cursor: int | None
) -> Lines:
    """▼ marks the bar under the cursor. The tail may be higher than the chart; ▲ says so."""
    rows, columns = rows_inside(height, [title]), width - BARS_MARGIN
    if rows < 2 or columns < len(bars):
        return excuse([title], "no room to draw", height)
    tallest = max((bar.games for bar in bars if log or not bar.is_tail), default=0)
    scale, slots = _Scale(max(2, tallest), rows, log=log), _Slots(min(columns // len(bars), _WIDEST_SLOT))
    chart = Plot(width, Ruler(columns, _x_ticks(bars, slots)), scale.ruler())
    chart.mark(list(_marks(bars, scale, slots, cursor)))
    return [_with_scale_note(title, log=log), *chart.lines(x_name)]


def _marks(bars: Sequence[Bar], scale: _Scale, slots: _Slots, cursor: int | None) -> Iterator[Mark]:
    for index, bar in enumerate(bars):
        for row, cell in enumerate(_marked_stack(bar, scale, under_cursor=index == cursor)):
            for column in slots.columns(index):
                yield Mark(column, row, cell.symbol, cell.colour)


def _marked_stack(bar: Bar, scale: _Scale, *, under_cursor: bool) -> list[_BarCell]:
    """The bar under the cursor, and the tail, have a colour of their own and may have an arrow on top."""
    height = scale.height(bar.games)
    cells = _stack(bar, min(height, scale.rows))
    if under_cursor:
        return _coloured([*cells[: scale.rows - 1], _CURSOR], _CURSOR.colour)
    if height > scale.rows:
        cells[-1] = _TAIL
    return _coloured(cells, _TAIL.colour) if bar.is_tail else cells


def _coloured(cells: Sequence[_BarCell], colour: str) -> list[_BarCell]:
    return [_BarCell(cell.symbol, colour) for cell in cells]


def _stack(bar: Bar, height: float) -> list[_BarCell]:
    """A bar's cells from the bottom up. Any game at all shows."""
    if not bar.games:
        return []
    full, eighths = divmod(max(round(height * 8), 1), 8)
    cell = _ODD if bar.is_odd else _EVEN
    return [cell] * full + ([_BarCell(_EIGHTHS[eighths], cell.colour)] if eighths else [])


def _x_ticks(bars: Sequence[Bar], slots: _Slots) -> dict[int, str]:
    """Round values where bars start."""
    last = len(bars) - 1
    bin_size = bars[1].start - bars[0].start if last else 1
    label_room = len(tick_label(bars[last].start)) + (2 if slots.has_gap else 4)
    step = int(nice_step(bin_size * label_room / slots.width))
    while step % bin_size:
        step = int(nice_step(step + 1))
    return {
        slots.middle(at): tick_label(bar.start) + ("+" if bar.is_tail else "")
        for at, bar in enumerate(bars)
        if bar.start % step == 0 or len(bars) == 1
    }
