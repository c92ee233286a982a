"""A frame with ticks and marks, drawn by plotext."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from threading import Lock
from typing import Any, NamedTuple

from rich.text import Text

from lhtui.views.text import styles
from lhtui.views.text.axes import Ruler
from lhtui.views.text.lines import Lines, line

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


def titled(title: Text, *, log: bool) -> Text:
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
