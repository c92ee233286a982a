"""Binning a histogram for the room there is, and drawing it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lhtui.common.text import counted
from lhtui.sweeps.summary import Histogram, Point
from lhtui.views.text import plot, styles
from lhtui.views.text.lines import Lines, line, notes

KINDS = ("steps", "first steps", "supports")


class Bin(NamedTuple):
    bar: plot.Bar
    span: tuple[int, int]
    """The least and the greatest value in it, or its limits if it is empty."""
    example: int | None
    """The index of the first game in it."""


def bins(point: Point, kind: str, width: int, *, log: bool) -> list[Bin]:
    """Log counts can show more of the tail. `first steps` gives each step count a bar of its own."""
    histogram = point.summary.supports if kind == "supports" else point.summary.steps
    if not histogram.total:
        return []
    room, low = max(width - plot.Y_MARGIN, 3) - 1, int(histogram.values[0])
    high = histogram.max if kind == "supports" else histogram.quantile("0.999" if log else "0.95")
    if kind == "first steps" or (kind == "steps" and not log and histogram.quantile("0.8") - low < room):
        size = 1
    else:
        paired = kind == "supports" and not (histogram.values % 2).any()  # as they are without ties
        size = int(plot.nice_step(max((high - low + 1) / room, 1 + paired)))
        # An odd width would beat against even and odd.
        while size == 5 or high // size - low // size >= room:
            size = int(plot.nice_step(size + 1))
    starts = range(low - low % size, histogram.max + 1, size)[:room]
    found = [_bin(histogram, start, start + size - 1, parity=kind != "supports") for start in starts]
    if starts[-1] + size <= histogram.max:
        tail = _bin(histogram, starts[-1] + size, histogram.max, parity=False)
        found.append(tail._replace(bar=tail.bar._replace(gathers=True)))
    return found


def _bin(histogram: Histogram, first: int, last: int, *, parity: bool) -> Bin:
    part = slice(*np.searchsorted(histogram.values, (first, last + 1)))
    counts = histogram.counts[part]
    odd = int(counts[histogram.values[part] % 2 == 1].sum()) if parity else 0
    if not len(counts):
        return Bin(plot.Bar(first, 0), (first, last), None)
    span = int(histogram.values[part][0]), int(histogram.values[part][-1])
    return Bin(plot.Bar(first, int(counts.sum()), odd), span, int(histogram.examples[part].min()))


def draw(
    point: Point, kind: str, about: str, width: int, height: int, *, log: bool, cursor: int | None = None
) -> Lines:
    found = bins(point, kind, width, log=log)
    title = line(
        (f"games by {'support size' if kind == 'supports' else 'steps'}", styles.STRONG),
        about and f" · {about}",
    )
    if not found:
        return [title, line(("no game has finished", styles.MUTED))]
    tail, total = found[-1].bar, sum(each.bar.games for each in found)
    if cursor is not None:
        cursor = min(cursor, len(found) - 1)
        name = f"▼ {span_in_words(found[cursor], kind)}: {counted(found[cursor].bar.games, 'game')}"
    elif kind == "supports":
        name = "strategies played by both players"
    else:
        name = notes("steps", "█ even ▒ odd", f"tail {tail.games / total:.1%}" * tail.gathers)
    return plot.bars(title, name, [each.bar for each in found], width, height, log=log, cursor=cursor)


def span_in_words(found: Bin, kind: str) -> str:
    span = " to ".join(map(str, dict.fromkeys(found.span)))
    return f"support {span}" if kind == "supports" else f"{span} steps"
