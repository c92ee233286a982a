"""Charts in the terminal, drawn by plotext: curves with error bars, and histograms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import product
from math import ceil, isfinite
from threading import Lock
from typing import Any, NamedTuple

from rich.style import Style
from rich.text import Text

from lhtui.views.text import styles
from lhtui.views.text.axes import Axis, Ruler, Scale, nice_step, tick_label
from lhtui.views.text.lines import Lines, flowed, line, notes, wrapped

OFF_THE_CHART = "▲"
NO_ROOM = "no room to draw"
_FRAME_COLUMNS = 2
_FRAME_ROWS = 3
"""The top and the bottom of the frame, and the ticks under it."""
OTHER_ROWS = _FRAME_ROWS + 1
"""The rows of a chart that hold neither data nor the heading: the frame's, and the name of the x axis."""
_NAME_INDENT = 2
"""The ticks on the left push the frame's middle about this far to the right."""
_PLOTEXT_LOCK = Lock()
"""plotext has one global figure."""

LEAST_WIDTH = 20
COLUMNS_PER_TICK = 7
_MARKS_PER_LINE = 4
"""The marks on a curve that has no measured points, to tell it from the others."""

_COUNT_WIDTH = 5
_WIDEST_SLOT = 6
_EIGHTHS = " ▁▂▃▄▅▆▇"
BARS_MARGIN = _COUNT_WIDTH + _FRAME_COLUMNS
"""The columns beside the bars: the ticks of the counts, and the frame."""
GOOD_BARS_HEIGHT = 1 + 4 + OTHER_ROWS
"""The least height at which bars show a shape: a title and four rows of bars."""


class Curve(NamedTuple):
    name: str
    xs: Sequence[float]
    ys: Sequence[float]
    errors: Sequence[float] = ()
    """The error of each point. A curve with errors counts as measured, and each of its points is marked."""
    colour: int = 0
    symbol: int = 0
    """The places of its colour and of its symbol among `styles.SERIES`."""


class CurveChart(NamedTuple):
    title: str
    x_name: str
    y_name: str
    series: list[Curve]
    log_x: bool = False
    log_y: bool = False
    whole_x: bool = True
    cumulative: bool = False


class Bar(NamedTuple):
    """One bar of a histogram: the least value of its bin, and how many games fall in it."""

    start: int
    games: int
    is_odd: bool = False
    """Whether it stands for one odd count, and is drawn in the second shade."""
    is_tail: bool = False
    """Whether it stands for everything from `start` on."""


class _CurvePoint(NamedTuple):
    x: float
    y: float
    error: float


class Mark(NamedTuple):
    """A symbol in one cell of a chart."""

    x: int
    y: int
    symbol: str
    colour: str


_Stroke = tuple[list[tuple[float, float]], str]
"""The positions that a line of Braille dots passes through, in cells, and its colour."""


def draw_curves(chart: CurveChart, width: int, height: int) -> Lines:
    """Draw curves with their error bars."""
    drawable = [_drawable(curve, chart.log_x, chart.log_y) for curve in chart.series]
    all_points = [point for points in drawable for point in points]
    top = heading(chart.title, chart.series, width, log_y=chart.log_y)
    rows = height - len(top) - OTHER_ROWS
    if not all_points:
        return placeholder(top, "nothing to draw", height)
    if rows < 2 or width < LEAST_WIDTH:
        return placeholder(top, NO_ROOM, height)

    y_axis = _y_axis(all_points, log=chart.log_y)
    y_scale = y_axis.scale(rows, least_gap=2 if rows > 4 else 1)
    columns, xs = columns_beside(y_scale.ruler.ticks, width), [point.x for point in all_points]
    x_scale = Axis(min(xs), max(xs), chart.log_x, chart.whole_x).scale(columns, COLUMNS_PER_TICK)

    def place(x: float, y: float) -> tuple[float, float]:
        """The position in cells. An error bar that reaches below the chart ends at its edge."""
        return x_scale.place(x), y_scale.place(max(y_axis.low, y))

    strokes: list[_Stroke] = []
    marks = []
    for curve, points in zip(chart.series, drawable, strict=True):
        colour, symbol = _colour_and_symbol(curve)
        if points:
            strokes.append(([place(x, y) for x, y, _ in points], colour))
        if len(points) <= width:
            strokes += [([place(x, y - error), place(x, y + error)], colour) for x, y, error in points]
        marked = points
        if not curve.errors and len(points) > 1:
            marked = points[:: -ceil(len(points) / _MARKS_PER_LINE)] if len(drawable) > 1 else []
        places = (place(x, y) for x, y, _ in marked)
        marks.append([Mark(round(x), round(y), symbol, colour) for x, y in places])

    caption = notes(chart.x_name, "log scale" if chart.log_x else "")
    with_errors = notes(caption, "bars: ± 1 standard error")
    if any(point.error for point in all_points) and len(with_errors) <= width:
        caption = with_errors
    spread = _side_by_side(marks, columns)
    return top + Frame(width, x_scale.ruler, y_scale.ruler, caption, spread, strokes).lines


def good_curves_height(chart: CurveChart, width: int) -> int:
    """The least height at which the curves can be told apart."""
    top = heading(chart.title, chart.series, width, log_y=chart.log_y)
    return len(top) + min(4 + len(chart.series), 8) + OTHER_ROWS


def columns_beside(y_ticks: dict[int, str], width: int) -> int:
    """The columns that the ticks on the left and the frame leave for the data."""
    return width - max(map(len, y_ticks.values()), default=0) - _FRAME_COLUMNS


def _colour_and_symbol(curve: Curve) -> tuple[str, str]:
    return styles.SERIES[curve.colour][0], styles.SERIES[curve.symbol][1]


def _drawable(curve: Curve, log_x: bool, log_y: bool) -> list[_CurvePoint]:
    """The points that are finite and, on a log axis, positive."""
    points = zip(curve.xs, curve.ys, curve.errors or [0.0] * len(curve.xs), strict=True)
    return [
        _CurvePoint(x, y, error)
        for x, y, error in points
        if isfinite(x + y + error) and (x > 0 or not log_x) and (y > 0 or not log_y)
    ]


def heading(title: str, series: Sequence[Curve], width: int, *, log_y: bool) -> Lines:
    """The title and, for several curves, their legend."""
    lines = wrapped(_with_scale_note(line((title, styles.STRONG)), log=log_y), width, 2)
    if len(series) > 1:
        styled = ((curve.name, *_colour_and_symbol(curve)) for curve in series)
        legend = (line((f"{symbol} {name}", Style(color=colour))) for name, colour, symbol in styled)
        lines += flowed(legend, width)
    return lines


def _y_axis(points: Sequence[_CurvePoint], *, log: bool) -> Axis:
    """The y axis, which starts at 0 unless it is logarithmic. Even values below 1 fill it."""
    high = max(point.y + point.error for point in points)
    if log:
        return Axis(min(point.y for point in points), high, log=True, whole=False)
    return Axis(0, high, whole=False) if 0 < high < 1 else Axis(0, ceil(high))


def _side_by_side(curves: Sequence[Sequence[Mark]], columns: int) -> list[Mark]:
    """Merge the curves' marks. One whose cell is taken moves along its row to the nearest free cell."""
    taken: dict[tuple[int, int], Mark] = {}
    crowded = [mark for mark in _in_turns(curves) if taken.setdefault((mark.x, mark.y), mark) != mark]
    shifts = sorted(range(-len(curves), len(curves) + 1), key=abs)
    for mark in dict.fromkeys(crowded):
        near = (mark.x + shift for shift in shifts)
        if free := [x for x in near if 0 <= x < columns and (x, mark.y) not in taken]:
            taken[free[0], mark.y] = mark._replace(x=free[0])
    return list(taken.values())


def _in_turns(curves: Sequence[Sequence[Mark]]) -> Iterator[Mark]:
    """Interleave the curves' marks. They take turns to go first, so that no curve is hidden in a full row."""
    for index in range(max(map(len, curves))):
        first = index % len(curves)
        yield from (marks[index] for marks in (*curves[first:], *curves[:first]) if index < len(marks))


def draw_bars(
    title: Text,
    x_name: str,
    bars: Sequence[Bar],
    width: int,
    height: int,
    *,
    log: bool,
    cursor: int | None,
    colour: int = 0,
) -> Lines:
    """Draw a histogram in whole cells. ▼ marks the bar under the cursor, and ▲ a tail that is cut off."""
    rows, columns = height - 1 - OTHER_ROWS, width - BARS_MARGIN
    if rows < 2 or columns < len(bars):
        return placeholder([title], NO_ROOM, height)

    tallest = max((bar.games for bar in bars if log or not bar.is_tail), default=0)
    scale, y_ticks = count_scale(tallest, rows, log=log, least_ticks=1 if log else 2)
    slot = min(columns // len(bars), _WIDEST_SLOT)
    bar_width = slot - 1 if slot > 2 else slot
    marks = []
    for index, bar in enumerate(bars):
        symbols, (shade, _) = bar_symbols(bar, scale, rows), styles.SERIES[colour]
        if index == cursor:
            symbols, shade = symbols[: rows - 1] + "▼", "yellow"
        for row, symbol in enumerate(symbols):
            marks += [Mark(index * slot + offset, row, symbol, shade) for offset in range(bar_width)]

    x_ruler = Ruler(columns, _bar_ticks(bars, slot, bar_width))
    return [
        _with_scale_note(title, log=log),
        *Frame(width, x_ruler, Ruler(rows, y_ticks), x_name, marks).lines,
    ]


def count_scale(tallest: int, rows: int, *, log: bool, least_ticks: int) -> tuple[Scale, dict[int, str]]:
    """The scale for bars of up to `tallest` games, and the tick of each row that has one.

    A log axis starts below 1, so that a count of 1 shows. The scale's cell 0 is the frame under the bars,
    so each tick stands on the row that a bar of its count fills last.
    """
    axis = Axis(0.5 if log else 0, max(2, tallest), log)
    scale = axis.scale(rows + 1, least_gap=2, least_ticks=least_ticks + 1)
    return scale, {cell - 1: label.rjust(_COUNT_WIDTH) for cell, label in scale.ruler.ticks.items() if cell}


def bar_symbols(bar: Bar, scale: Scale, rows: int) -> str:
    """A bar's cells from the bottom up. Even a single game shows."""
    if not bar.games:
        return ""
    height, block = scale.place(bar.games), "▒" if bar.is_odd else "█"
    if height > rows:
        return block * (rows - 1) + OFF_THE_CHART
    full, eighths = divmod(max(round(height * 8), 1), 8)
    return block * full + _EIGHTHS[eighths].strip()


def _bar_ticks(bars: Sequence[Bar], slot: int, bar_width: int) -> dict[int, str]:
    """Ticks under the bars that start at round values. Each bar has a slot of `slot` columns."""
    bin_size = bars[1].start - bars[0].start if len(bars) > 1 else 1
    label_room = len(tick_label(bars[-1].start)) + (2 if bar_width < slot else 4)
    step = int(nice_step(bin_size * label_room / slot))
    while step % bin_size:
        step = int(nice_step(step + 1))
    return {
        index * slot + (bar_width - 1) // 2: tick_label(bar.start) + ("+" if bar.is_tail else "")
        for index, bar in enumerate(bars)
        if bar.start % step == 0 or len(bars) == 1
    }


def _with_scale_note(title: Text, *, log: bool) -> Text:
    return line(title, (" · log scale", styles.MUTED)) if log else title


def placeholder(top: Lines, reason: str, height: int) -> Lines:
    """The lines that stand in place of a chart that cannot be drawn."""
    return [*top, line((reason, styles.MUTED))][:height]


class Frame:
    """A drawn chart, on which labels can be written.

    Columns and rows count from 0 at the bottom left of its inside. The row above the last is its top edge.
    """

    def __init__(
        self,
        width: int,
        x: Ruler,
        y: Ruler,
        x_name: str,
        marks: Sequence[Mark],
        strokes: Sequence[_Stroke] = (),
    ) -> None:
        self.columns, self.rows = x.cells, y.cells
        self._left = width - 1 - x.cells
        can_indent = len(x_name) < width - 2 * _NAME_INDENT
        centred = x_name.center(width + 2 * _NAME_INDENT if can_indent else width)
        self.lines = [*_render(width, x, y, marks, strokes), line((centred.rstrip(), styles.MUTED))]

    def is_free(self, column: int, row: int, length: int) -> bool:
        """Whether so many cells lie inside the frame, and are empty like the cell on either side."""
        inside = self.lines[self.rows - row].plain[self._left : self._left + self.columns]
        cells = inside[max(column - 1, 0) : column + length + 1]
        return 0 <= column <= self.columns - length and not cells.strip(" ─")

    def write(self, column: int, row: int, text: str, style: Style) -> None:
        old, start = self.lines[self.rows - row], self._left + column
        self.lines[self.rows - row] = line(old[:start], (text, style), old[start + len(text) :])

    def write_where_free(
        self, text: str, style: Style, rows: Iterable[int], column: int, reach: int | None = None
    ) -> int | None:
        """Write text in the first row with room, centred within `reach` of a column. Return that row."""
        wanted, reach = column - len(text) // 2, self.columns if reach is None else reach
        starts = sorted(range(wanted - reach, wanted + reach + 1), key=lambda start: abs(start - wanted))
        for row, start in product(rows, starts):
            if self.is_free(start, row, len(text)):
                before = " " if start else ""
                self.write(
                    start - len(before), row, f"{before}{text} "[: self.columns - start + len(before)], style
                )
                return row
        return None

    def fill(self, symbol: str, style: Style, cells: Iterable[tuple[int, int]]) -> None:
        """Draw a line through those of the cells that touch nothing else."""
        for column, row in [cell for cell in cells if self.is_free(*cell, 1)]:
            self.write(column, row, symbol, style)


def _render(width: int, x: Ruler, y: Ruler, marks: Sequence[Mark], strokes: Sequence[_Stroke]) -> Lines:
    """Have plotext draw the frame, the strokes and, on top, the marks. A NaN would abort the process."""
    import plotext

    with _PLOTEXT_LOCK:
        plotext.terminal.limit(False, False)
        figure = plotext.figure
        figure.clear()
        figure.plot_size(width, y.cells + _FRAME_ROWS)
        figure.theme("colorless")
        for name, ruler in (("x", x), ("y", y)):
            figure.ruler(name).lim(0, ruler.cells - 1).ticks(list(ruler.ticks), list(ruler.ticks.values()))
        for places, colour in strokes:
            xs, ys = map(list, zip(*places, strict=True))
            figure.draw(figure.signal(xs, ys, marker=_marker("braille", colour)).lines())
        if marks:
            markers = [_marker(mark.symbol, mark.colour) for mark in marks]
            figure.draw(figure.signal([mark.x for mark in marks], [mark.y for mark in marks], marker=markers))
        ansi = str(figure.build().string())
    drawn = Text.from_ansi(ansi.rstrip("\n"))
    drawn.highlight_regex("[─│┌┐└┘┤┬]+", styles.FRAME)
    return list(drawn.split("\n"))


def preload() -> None:
    """Import plotext ahead of the first chart."""
    _marker("█", "cyan")


@cache
def _marker(symbol: str, colour: str) -> Any:
    import plotext

    return plotext.marker(symbol, plotext.pixel(colour))
