"""Charts in the terminal, drawn by plotext: curves with error bars, and histograms."""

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

OFF_THE_CHART = "▲"
_FRAME_COLUMNS = 2
_FRAME_ROWS = 3
"""The top and the bottom of the frame, and the ticks under it."""
_OTHER_ROWS = _FRAME_ROWS + 1
"""The rows of a chart that hold neither data nor the heading: the frame's, and the name of the x axis."""
_NAME_INDENT = 2
"""The ticks on the left push the frame's middle about this far to the right."""
_PLOTEXT_LOCK = Lock()
"""plotext has one global figure."""

_LEAST_WIDTH = 20
_COLUMNS_PER_TICK = 7
_MARKS_PER_LINE = 4
"""The marks on a curve that has no measured points, to tell it from the others."""

_COUNT_WIDTH = 5
_WIDEST_SLOT = 6
_EIGHTHS = " ▁▂▃▄▅▆▇"
BARS_MARGIN = _COUNT_WIDTH + _FRAME_COLUMNS
"""The columns beside the bars: the ticks of the counts, and the frame."""
GOOD_BARS_HEIGHT = 1 + 4 + _OTHER_ROWS
"""The least height at which bars show a shape: a title and four rows of bars."""


class Curve(NamedTuple):
    name: str
    xs: Sequence[float]
    ys: Sequence[float]
    errors: Sequence[float] = ()
    """The error of each point. A curve with errors counts as measured, and each of its points is marked."""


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


class _Mark(NamedTuple):
    """A symbol in one cell of a chart."""

    x: int
    y: int
    symbol: str
    colour: str


_Stroke = tuple[list[tuple[float, float]], str]
"""The positions that a line of Braille dots passes through, in cells, and its colour."""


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
    """Draw curves with error bars. A `ceiling` makes the chart a close-up, and ▲ marks points above it."""
    drawable = [_drawable(curve, log_x, log_y) for curve in series]
    all_points = [point for points in drawable for point in points]
    heading = _heading(title, series, width, log_y=log_y)
    rows = height - len(heading) - _OTHER_ROWS
    if not all_points:
        return _placeholder(heading, "nothing to draw", height)
    if rows < 2 or width < _LEAST_WIDTH:
        return _placeholder(heading, "no room to draw", height)

    y_axis = _y_axis(all_points, ceiling, log=log_y)
    y_scale = y_axis.scale(rows, least_gap=2 if rows > 4 else 1)
    columns = width - max(map(len, y_scale.ruler.ticks.values()), default=0) - _FRAME_COLUMNS
    xs = [point.x for point in all_points]
    x_scale = Axis(min(xs), max(xs), log_x, whole_x).scale(columns, _COLUMNS_PER_TICK)

    def is_above(point: _CurvePoint) -> bool:
        return y_scale.place(point.y) > rows - 1

    def place(x: float, y: float) -> tuple[float, float]:
        """The position in cells. What lies above or below the chart is moved to its edge."""
        return x_scale.place(x), min(y_scale.place(max(y_axis.low, y)), rows - 1)

    def mark(point: _CurvePoint, symbol: str, colour: str) -> _Mark:
        x, y = place(point.x, point.y)
        return _Mark(round(x), round(y), OFF_THE_CHART if is_above(point) else symbol, colour)

    strokes: list[_Stroke] = []
    marks = []
    for curve, points, (colour, symbol) in zip(series, drawable, styles.SERIES, strict=False):
        if inside := [point for point in points if not is_above(point)]:
            strokes.append(([place(x, y) for x, y, _ in inside], colour))
        if len(points) <= width:
            strokes += [([place(x, y - error), place(x, y + error)], colour) for x, y, error in inside]
        marked = points
        if not curve.errors and len(points) > 1:
            marked = points[:: -ceil(len(points) / _MARKS_PER_LINE)] if len(series) > 1 else []
        above = [point for point in points if is_above(point) and point not in marked]
        marks.append([mark(point, symbol, colour) for point in (*marked, *above)])

    is_cut = any(map(is_above, all_points))
    caption = notes(x_name, "log scale" if log_x else "", f"{OFF_THE_CHART} off the chart" if is_cut else "")
    spread = _side_by_side(marks, columns)
    return heading + _render(width, x_scale.ruler, y_scale.ruler, caption, spread, strokes)


def good_curves_height(title: str, series: Sequence[Curve], width: int, *, log_y: bool) -> int:
    """The least height at which the curves can be told apart."""
    return len(_heading(title, series, width, log_y=log_y)) + min(4 + len(series), 8) + _OTHER_ROWS


def _drawable(curve: Curve, log_x: bool, log_y: bool) -> list[_CurvePoint]:
    """The points that are finite and, on a log axis, positive."""
    points = zip(curve.xs, curve.ys, curve.errors or [0.0] * len(curve.xs), strict=True)
    return [
        _CurvePoint(x, y, error)
        for x, y, error in points
        if isfinite(x + y + error) and (x > 0 or not log_x) and (y > 0 or not log_y)
    ]


def _heading(title: str, series: Sequence[Curve], width: int, *, log_y: bool) -> Lines:
    """The title and, for several curves, their legend."""
    lines = wrapped(_with_scale_note(line((title, styles.STRONG)), log=log_y), width, 2)
    if len(series) > 1:
        styled = zip(series, styles.SERIES, strict=False)
        legend = (line((f"{symbol} {curve.name}", Style(color=colour))) for curve, (colour, symbol) in styled)
        lines += flowed(legend, width)
    return lines


def _y_axis(points: Sequence[_CurvePoint], ceiling: float, *, log: bool) -> Axis:
    """The y axis, which starts at 0 unless it is logarithmic or a close-up. Even values below 1 fill it."""
    lowest = min(point.y for point in points)
    high = min(ceiling, max(point.y + point.error for point in points))
    if log:
        return Axis(lowest, high, log=True, whole=False)
    low = 0 if ceiling == inf else 0.9 * lowest
    return Axis(low, high, whole=False) if 0 < high < 1 else Axis(low, ceil(high))


def _side_by_side(curves: Sequence[Sequence[_Mark]], columns: int) -> list[_Mark]:
    """Merge the curves' marks. One whose cell is taken moves along its row to the nearest free cell."""
    taken: dict[tuple[int, int], _Mark] = {}
    crowded = [mark for mark in _in_turns(curves) if taken.setdefault((mark.x, mark.y), mark) != mark]
    shifts = sorted(range(-len(curves), len(curves) + 1), key=abs)
    for mark in dict.fromkeys(crowded):
        near = (mark.x + shift for shift in shifts)
        if free := [x for x in near if 0 <= x < columns and (x, mark.y) not in taken]:
            taken[free[0], mark.y] = mark._replace(x=free[0])
    return list(taken.values())


def _in_turns(curves: Sequence[Sequence[_Mark]]) -> Iterator[_Mark]:
    """Interleave the curves' marks. They take turns to go first, so that no curve is hidden in a full row."""
    for index in range(max(map(len, curves))):
        first = index % len(curves)
        yield from (marks[index] for marks in (*curves[first:], *curves[:first]) if index < len(marks))


def draw_bars(
    title: Text, x_name: str, bars: Sequence[Bar], width: int, height: int, *, log: bool, cursor: int | None
) -> Lines:
    """Draw a histogram in whole cells. ▼ marks the bar under the cursor, and ▲ a tail that is cut off."""
    rows, columns = height - 1 - _OTHER_ROWS, width - BARS_MARGIN
    if rows < 2 or columns < len(bars):
        return _placeholder([title], "no room to draw", height)

    # A log axis starts below 1, so that a count of 1 shows. The scale's cell 0 is the frame under the bars,
    # so each tick stands on the row that a bar of its count fills last.
    tallest = max((bar.games for bar in bars if log or not bar.is_tail), default=0)
    y_axis = Axis(0.5 if log else 0, max(2, tallest), log)
    scale = y_axis.scale(rows + 1, least_gap=2, least_ticks=2 if log else 3)
    y_ticks = {cell - 1: label.rjust(_COUNT_WIDTH) for cell, label in scale.ruler.ticks.items() if cell}

    slot = min(columns // len(bars), _WIDEST_SLOT)
    bar_width = slot - 1 if slot > 2 else slot
    marks = []
    for index, bar in enumerate(bars):
        symbols, colour = _bar_symbols(bar, scale, rows), "blue" if bar.is_odd or bar.is_tail else "cyan"
        if index == cursor:
            symbols, colour = symbols[: rows - 1] + "▼", "yellow"
        for row, symbol in enumerate(symbols):
            marks += [_Mark(index * slot + offset, row, symbol, colour) for offset in range(bar_width)]

    x_ruler = Ruler(columns, _bar_ticks(bars, slot, bar_width))
    return [_with_scale_note(title, log=log), *_render(width, x_ruler, Ruler(rows, y_ticks), x_name, marks)]


def _bar_symbols(bar: Bar, scale: Scale, rows: int) -> str:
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


def _placeholder(heading: Lines, reason: str, height: int) -> Lines:
    """The lines that stand in place of a chart that cannot be drawn."""
    return [*heading, line((reason, styles.MUTED))][:height]


def _render(
    width: int, x: Ruler, y: Ruler, x_name: str, marks: Sequence[_Mark], strokes: Sequence[_Stroke] = ()
) -> Lines:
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
    can_indent = len(x_name) < width - 2 * _NAME_INDENT
    centred = x_name.center(width + 2 * _NAME_INDENT if can_indent else width)
    return [*drawn.split("\n"), line((centred.rstrip(), styles.MUTED))]


def preload() -> None:
    """Import plotext ahead of the first chart."""
    _marker("█", "cyan")


@cache
def _marker(symbol: str, colour: str) -> Any:
    import plotext

    return plotext.marker(symbol, plotext.pixel(colour))
