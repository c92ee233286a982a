"""Histograms of steps or support sizes: choosing bins that fit the width, and drawing them as text."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lhtui.common.text import counted
from lhtui.sweeps.results import Histogram, SweepPoint
from lhtui.views.text import plot, styles
from lhtui.views.text.axes import nice_step
from lhtui.views.text.lines import Lines, line, notes
from lhtui.views.text.plot import Bar

KINDS = ("steps", "first steps", "supports")
NONE_FINISHED = "no game has finished"


class HistogramChart(NamedTuple):
    """A histogram to draw, before it is binned. `kind` is one of `KINDS`."""

    point: SweepPoint
    kind: str
    about: str = ""
    log: bool = False
    steps: str = "steps"
    """The word for the steps, such as "pivots"."""
    colour: int = 0

    @property
    def heading(self) -> str:
        return f"games by {'support size' if self.kind == 'supports' else self.steps}"

    @property
    def title(self) -> str:
        return notes(self.heading, self.about)

    @property
    def x_name(self) -> str:
        return "strategies played by both players" if self.kind == "supports" else self.steps


class Bin(NamedTuple):
    bar: Bar
    span: tuple[int, int]
    """The least and the greatest value in it, or its limits if it is empty."""
    example: int | None
    """The index of the first game in it."""


def histogram_of(point: SweepPoint, kind: str) -> Histogram:
    return point.summary.supports if kind == "supports" else point.summary.steps


def bins(point: SweepPoint, kind: str, width: int, *, log: bool) -> list[Bin]:
    """Bin a point's games for a chart of this width, with one last bin for the tail that does not fit.

    A log axis can show more of the tail. `first steps` gives each step count a bar of its own.
    """
    histogram = histogram_of(point, kind)
    if not histogram.total:
        return []
    room = max(width - plot.BARS_MARGIN, 3) - 1  # One column is kept for the tail.
    low, size = int(histogram.values[0]), _bin_size(histogram, kind, room, log=log)
    starts = range(low - low % size, histogram.max + 1, size)[:room]
    parity = size == 1 and kind != "supports"
    binned = [_bin(histogram, start, start + size - 1, parity=parity) for start in starts]
    if starts[-1] + size <= histogram.max:
        tail = _bin(histogram, starts[-1] + size, histogram.max, parity=False)
        binned.append(tail._replace(bar=tail.bar._replace(is_tail=True)))
    return binned


def _bin_size(histogram: Histogram, kind: str, room: int, *, log: bool) -> int:
    """Return how many values share a bar, so that `room` bars hold most of the games."""
    low = int(histogram.values[0])
    if kind == "supports":
        all_even = (histogram.values % 2 == 0).all()  # as they are without ties
        return _round_size(low, histogram.max, room, least=2 if all_even else 1)
    if kind == "first steps" or (not log and histogram.quantile("0.8") - low < room):
        return 1
    return _round_size(low, histogram.quantile("0.999" if log else "0.95"), room, least=1)


def _round_size(low: int, high: int, room: int, least: int) -> int:
    size = int(nice_step(max((high - low + 1) / room, least)))
    # Even step counts are commoner than odd ones, so bins of odd width would make a zigzag.
    while size == 5 or high // size - low // size >= room:
        size = int(nice_step(size + 1))
    return size


def _bin(histogram: Histogram, first: int, last: int, *, parity: bool) -> Bin:
    part = slice(*np.searchsorted(histogram.values, (first, last + 1)))
    values, counts = histogram.values[part], histogram.counts[part]
    if not len(values):
        return Bin(Bar(first, 0), (first, last), None)
    is_odd = parity and first % 2 == 1
    span = int(values[0]), int(values[-1])
    return Bin(Bar(first, int(counts.sum()), is_odd), span, int(histogram.examples[part].min()))


def draw(chart: HistogramChart, width: int, height: int, cursor: int | None = None) -> Lines:
    binned = bins(chart.point, chart.kind, width, log=chart.log)
    title = line((chart.heading, styles.STRONG), f" · {chart.about}" if chart.about else "")
    if not binned:
        return [title, line((NONE_FINISHED, styles.MUTED))]
    if cursor is not None:
        cursor = min(cursor, len(binned) - 1)
    caption = _caption(binned, chart, cursor, width)
    return plot.draw_bars(
        title,
        caption,
        [each.bar for each in binned],
        width,
        height,
        log=chart.log,
        cursor=cursor,
        colour=chart.colour,
    )


def _caption(binned: list[Bin], chart: HistogramChart, cursor: int | None, width: int) -> str:
    if cursor is not None:
        span = span_in_words(binned[cursor], chart.kind, chart.steps)
        return f"▼ {span}: {counted(binned[cursor].bar.games, 'game')}"
    if chart.kind == "supports":
        return chart.x_name
    last, total = binned[-1].bar, sum(each.bar.games for each in binned)
    shades = "█ even ▒ odd" if any(each.bar.is_odd for each in binned) else ""
    tail = f"last bar: {last.start:,} or more" if last.is_tail else ""
    share = f"{tail} ({last.games / total:.1%})" if tail else ""
    captions = notes(chart.x_name, shades, share), notes(shades, share), notes(shades, tail), tail
    return next((each for each in captions if len(each) <= width), tail)  # The title names the steps too.


def span_in_words(chosen: Bin, kind: str, steps: str) -> str:
    least, greatest = chosen.span
    span = f"{least:,} to {greatest:,}" if least < greatest else f"{least:,}"
    return f"support size {span}" if kind == "supports" else f"{span} {steps}"
