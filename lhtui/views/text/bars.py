"""A chart of bars. They are made of whole cells, so that none overlap."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich.text import Text

from lhtui.views.text import plot
from lhtui.views.text.axes import Axis, Ruler, nice_step, tick_label
from lhtui.views.text.lines import Lines

_COUNT_WIDTH = 5
Y_MARGIN = _COUNT_WIDTH + plot.FRAME_COLUMNS
"""Columns beside the bars: the ticks of the counts, and the frame."""
_WIDEST_SLOT = 6
GOOD_HEIGHT = plot.height_for(4, [Text()])
"""The least at which the bars show a shape."""
_EIGHTHS = " ▁▂▃▄▅▆▇"


class Bar(NamedTuple):
    start: int
    games: int
    is_odd: bool = False
    """Whether it stands for one odd count, and is drawn in the second shade."""
    is_tail: bool = False
    """Whether it stands for everything from `start` on."""


class _Cell(NamedTuple):
    symbol: str
    colour: str


_EVEN, _ODD = _Cell("█", "cyan"), _Cell("▒", "blue")
_CURSOR, _TAIL = _Cell("▼", "yellow"), _Cell("▲", "blue")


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


def draw(
    title: Text, x_name: str, bars: Sequence[Bar], width: int, height: int, *, log: bool, cursor: int | None
) -> Lines:
    """▼ marks the bar under the cursor. The tail may be higher than the chart; ▲ says so."""
    rows, columns = plot.rows_inside(height, [title]), width - Y_MARGIN
    if rows < 2 or columns < len(bars):
        return plot.excuse([title], "no room to draw", height)
    tallest = max((bar.games for bar in bars if log or not bar.is_tail), default=0)
    scale, slots = _Scale(max(2, tallest), rows, log=log), _Slots(min(columns // len(bars), _WIDEST_SLOT))
    chart = plot.Plot(width, Ruler(columns, _x_ticks(bars, slots)), scale.ruler())
    chart.mark(list(_marks(bars, scale, slots, cursor)))
    return [plot.titled(title, log=log), *chart.lines(x_name)]


def _marks(bars: Sequence[Bar], scale: _Scale, slots: _Slots, cursor: int | None) -> Iterator[plot.Mark]:
    for index, bar in enumerate(bars):
        for row, cell in enumerate(_marked_stack(bar, scale, under_cursor=index == cursor)):
            for column in slots.columns(index):
                yield plot.Mark(column, row, cell.symbol, cell.colour)


def _marked_stack(bar: Bar, scale: _Scale, *, under_cursor: bool) -> list[_Cell]:
    """The bar under the cursor, and the tail, have a colour of their own and may have an arrow on top."""
    height = scale.height(bar.games)
    cells = _stack(bar, min(height, scale.rows))
    if under_cursor:
        return _coloured([*cells[: scale.rows - 1], _CURSOR], _CURSOR.colour)
    if height > scale.rows:
        cells[-1] = _TAIL
    return _coloured(cells, _TAIL.colour) if bar.is_tail else cells


def _coloured(cells: Sequence[_Cell], colour: str) -> list[_Cell]:
    return [_Cell(cell.symbol, colour) for cell in cells]


def _stack(bar: Bar, height: float) -> list[_Cell]:
    """A bar's cells from the bottom up. Any game at all shows."""
    if not bar.games:
        return []
    full, eighths = divmod(max(round(height * 8), 1), 8)
    cell = _ODD if bar.is_odd else _EVEN
    return [cell] * full + ([_Cell(_EIGHTHS[eighths], cell.colour)] if eighths else [])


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
