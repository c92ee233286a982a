"""Curves and bars, drawn by plotext. It has one global figure, so only one thread may draw."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import cache
from itertools import chain
from math import ceil, floor, inf, isfinite, log10
from typing import Any, NamedTuple

from rich.style import Style
from rich.text import Text

from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, joined, line, wrapped

Y_MARGIN = 7
"""Columns beside the bars: the ticks of the counts, and the frame."""
_ROWS_AROUND = 5
"""The title, the frame, the ticks and the name of the axis."""


class Curve(NamedTuple):
    name: str
    xs: Sequence[float]
    ys: Sequence[float]
    errors: Sequence[float] = ()


class Bar(NamedTuple):
    start: int
    games: int
    odd: int = 0
    """The part of the count that is drawn in the second shade."""
    gathers: bool = False
    """Whether this is the tail, which stands for everything from `start` on."""


def preload() -> None:
    """Import plotext ahead of the first chart."""
    _marker("█", "cyan")


@cache
def _marker(symbol: str, colour: str) -> Any:
    import plotext

    return plotext.marker(symbol, plotext.pixel(colour))


def _figure(width: int, rows: int) -> Any:
    import plotext

    plotext.terminal.limit(False, False)
    figure = plotext.figure
    figure.clear()
    figure.plot_size(width, rows + 3)
    figure.theme("colorless")
    return figure


def _finish(figure: Any, title: Lines, x_name: str, width: int) -> Lines:
    drawn = Text.from_ansi(figure.build().string().rstrip("\n"))
    drawn.highlight_regex("[─│┌┐└┘┤┬]+", styles.FRAME)
    return [
        *title,
        *drawn.split("\n"),
        line((x_name.center(width + 4 * (len(x_name) < width - 4)).rstrip(), styles.MUTED)),
    ]


def _compact(number: float) -> str:
    for suffix, size in (("G", 1e9), ("M", 1e6), ("k", 1e3)):
        if abs(number) >= max(size, 10_000) and number % (size if suffix == "k" else size / 10) == 0:
            return f"{number / size:g}{suffix}"
    return f"{number:.10g}"


def nice_step(least: float, *, whole: bool = True) -> float:
    """The smallest of 1, 2, 5, 10, 20, … that is not below `least`."""
    least = max(least, 1 if whole else 1e-9)
    power = 10.0 ** floor(log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def _ticks(low: float, high: float, most: int, *, log: bool, whole: bool = True) -> list[float]:
    """Round values between the limits, which for a log axis are values too."""
    if log:
        powers = range(floor(log10(low)), ceil(log10(high)) + 1)
        for factors in ((1, 2, 5), (1, 3), (1,)):
            ticks = [
                tick
                for power in powers
                for factor in factors
                if low <= (tick := factor * 10.0**power) <= high
            ]
            if 2 <= len(ticks) <= most or (factors == (1,) and len(ticks) > most):
                return ticks[:: ceil(len(ticks) / most)]
    step = nice_step((high - low) / max(most, 1), whole=whole)
    return [round(index * step, 9) for index in range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1)]


def _axis(ruler: Any, low: float, high: float, most: int, *, log: bool, whole: bool = True) -> None:
    """The limits grow if they must, to take in two whole ticks."""
    if whole and floor(high) - ceil(low) < 1:
        low, high = (floor(low) if low >= 1 or not log else low), max(ceil(high), floor(low) + 1)
    ticks = _ticks(low, high, most, log=log, whole=whole)
    if len(ticks) < 2:
        ticks = [ceil(low), floor(high)] if whole else [low, high]
    place = log10 if log else float
    high = high if high > low else low + 1
    ruler.lim(place(low), place(high)).ticks(list(map(place, ticks)), list(map(_compact, ticks)))


def curves(
    title: str,
    x_name: str,
    series: Sequence[Curve],
    width: int,
    height: int,
    *,
    log_x: bool = False,
    log_y: bool = False,
    ceiling: float = inf,
) -> Lines:
    """Lines with error bars. Under a `ceiling` the chart is a close-up, and ▲ marks the points above it."""
    kept = [_drawable(curve, log_x, log_y) for curve in series]
    heading = [line((title, styles.STRONG), (" · log scale" * log_y, styles.MUTED)), *_legend(series, width)]
    rows = height - _ROWS_AROUND + 1 - len(heading)
    if rows < 2 or width < 20 or not any(kept):
        return [*heading, line(("no room to draw" if any(kept) else "nothing to draw", styles.MUTED))][
            :height
        ]
    figure, across, up = _figure(width, rows), log10 if log_x else float, log10 if log_y else float
    xs, ys, errors = zip(*chain.from_iterable(kept), strict=True)
    low = min(ys) if log_y else 0 if ceiling == inf else 0.9 * min(ys)
    high = ceil(min(ceiling, max(map(operator.add, ys, errors))))
    _axis(figure.ruler("x"), min(xs), max(xs), max(2, width // 9), log=log_x, whole=x_name != "rho")
    _axis(figure.ruler("y"), low, high, max(2, rows * 2 // 3), log=log_y)

    def draw(points: Sequence[tuple[float, float]], symbol: str, colour: str) -> None:
        if points:
            places = [across(x) for x, _ in points], [up(max(low, min(y, high))) for _, y in points]
            signal = figure.signal(*places, marker=_marker(symbol, colour))
            figure.draw(signal.lines() if symbol == "braille" else signal)

    for points, colour, mark in zip(kept, styles.SERIES, styles.SERIES_MARKS, strict=False):
        below = [point for point in points if point[1] <= high]
        draw([(x, y) for x, y, _ in below], "braille", colour)
        for x, y, error in below if len(points) <= width else ():
            draw([(x, y - error), (x, y + error)], "braille", colour)
        if len(series) > 1 or len(points) == 1:
            draw([point[:2] for point in points[-1:]], mark, colour)
        draw([(x, y) for x, y, _ in points if y > high], "▲", colour)
    return _finish(
        figure, heading, x_name + " · log scale" * log_x + " · ▲ off the chart" * (max(ys) > high), width
    )


def _drawable(curve: Curve, log_x: bool, log_y: bool) -> list[tuple[float, float, float]]:
    """plotext aborts the process on a NaN, and its log axes fail, so logarithms are taken here."""
    points = zip(curve.xs, curve.ys, curve.errors or [0.0] * len(curve.xs), strict=True)
    return [
        (x, y, error)
        for x, y, error in points
        if isfinite(x + y + error) and (x > 0 or not log_x) and (y > 0 or not log_y)
    ]


def _legend(series: Sequence[Curve], width: int) -> Lines:
    keys = (
        line((styles.SERIES_MARKS[at % 6], Style(color=styles.SERIES[at % 6])), " ", curve.name)
        for at, curve in enumerate(series)
    )
    return wrapped(joined(keys, "  "), width, 2) if len(series) > 1 else []


def bars(
    title: Text, x_name: str, found: Sequence[Bar], width: int, height: int, *, log: bool, cursor: int | None
) -> Lines:
    """Bars of whole cells, so that none overlap. The tail may be higher than the chart; ▲ says so."""
    rows, columns = height - _ROWS_AROUND, width - Y_MARGIN
    if rows < 2 or columns < len(found):
        return [title, line(("no room to draw", styles.MUTED))][:height]
    top = max(2, max((each.games for each in found if not each.gathers or log), default=0))
    scale = (
        (lambda count: log10(2 * count) / log10(2 * top) * rows if count else 0.0)
        if log
        else (lambda count: count / top * rows)
    )
    figure, cell = _figure(width, rows), min(columns // len(found), 6)
    xs, ys, markers = [], [], []
    for at, each in enumerate(found):
        colour = "yellow" if at == cursor else "magenta" if each.gathers else ""
        for row, (symbol, usual) in enumerate(_stack(each, scale(each.games), rows, marked=at == cursor)):
            for column in range(at * cell, (at + 1) * cell - (cell > 2)) if symbol != " " else ():
                xs.append(column)
                ys.append(row)
                markers.append(_marker(symbol, colour or usual))
    figure.draw(figure.signal(xs, ys, marker=markers))
    counts = _ticks(1 if log else 0, top, max(2, rows // 2), log=log)
    levels = {
        max(0, ceil(scale(count)) - 1): _compact(count).rjust(Y_MARGIN - 2) for count in reversed(counts)
    }
    figure.ruler("y").lim(0, rows - 1).ticks(list(levels), list(levels.values()))
    figure.ruler("x").lim(0, columns - 1).ticks(*_bar_ticks(found, cell))
    return _finish(figure, [line(title, (" · log scale" * log, styles.MUTED))], x_name, width)


def _stack(each: Bar, tall: float, rows: int, *, marked: bool) -> list[tuple[str, str]]:
    """A bar's cells from the bottom up, each with its colour."""
    full, eighths = divmod(max(round(min(tall, rows) * 8), each.games > 0), 8)
    symbols = ["█"] * full + [" ▁▂▃▄▅▆▇"[eighths]] * (eighths > 0)
    even = max(round(len(symbols) * (1 - each.odd / max(each.games, 1))), each.odd < each.games)
    cells = [
        (symbol, "cyan") if row < even else (symbol.replace("█", "▒"), "blue")
        for row, symbol in enumerate(symbols)
    ]
    if 0 < even < len(cells) and eighths:  # Part of a cell cannot be hatched, so it is rounded.
        cells[-1:] = [("▒", "blue")] * (eighths >= 4)
    if marked:
        return [*cells[: rows - 1], ("▼", "")]
    return [*cells[:-1], ("▲", "")] if tall > rows else cells


def _bar_ticks(found: Sequence[Bar], cell: int) -> tuple[list[int], list[str]]:
    """Round values where bars start, and the start of the tail."""
    last = found[-1]
    size = found[1].start - found[0].start if len(found) > 1 else 1
    gap = len(_compact(last.start)) + (2 if cell > 2 else 4)
    step = int(nice_step(size * gap / cell))
    while step % size:
        step = int(nice_step(step + 1))
    ticks = {
        at: _compact(each.start) for at, each in enumerate(found) if each.start % step == 0 or len(found) == 1
    }
    if last.gathers:
        ticks = {at: text for at, text in ticks.items() if (len(found) - 1 - at) * cell > gap + 1}
        ticks[len(found) - 1] = f"{_compact(last.start)}+"
    return [at * cell + max(cell - 2, 0) // 2 for at in ticks], list(ticks.values())
