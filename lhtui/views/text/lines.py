"""Laying out lines of styled text: joining, cutting, wrapping, tables, and the part of a list that fits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.style import Style
from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.views.text import styles

Lines = list[Text]
Piece = str | Text | tuple[str, Style]

_MEASURE = Console(width=1000)
_NEAR_THE_START = 4
_BETWEEN_NOTES = " · "


class Drawing(NamedTuple):
    """A pane's content, and a note for its frame, such as what is left out.

    A narrow frame leaves out the note's last parts, so the most important one comes first.
    """

    lines: Lines
    note: str = ""


def line(*pieces: Piece) -> Text:
    """Join pieces into one styled text. Strings are never read as markup."""
    return Text.assemble(*pieces)


def joined(pieces: Iterable[Piece], gap: Piece = (" · ", styles.MUTED)) -> Text:
    """Join the pieces that are not empty, with `gap` between them."""
    parts: list[Piece] = []
    for piece in filter(line, pieces):
        parts += [gap, piece] if parts else [piece]
    return line(*parts)


def shortened(text: str, width: int) -> str:
    return text if cell_len(text) <= width else set_cell_size(text, max(width - 1, 0)) + "…"


def align_left(text: str, width: int) -> str:
    return set_cell_size(shortened(text, width), width)


def align_right(text: str, width: int) -> str:
    return " " * (width - cell_len(text)) + text


def fitted(text: Text, width: int) -> Text:
    """A copy of the text, cut or padded to exactly this width."""
    copy = text.copy()
    copy.truncate(max(width, 1), overflow="ellipsis", pad=True)
    return copy


def wrapped(text: Piece, width: int, most: int | None = None) -> Lines:
    """Wrap text to the width. If it needs more than `most` lines, the last one kept ends in an ellipsis."""
    lines = list(line(text).wrap(_MEASURE, max(width, 1)))
    for each in lines:
        each.rstrip()
    if most is None or len(lines) <= most:
        return lines
    if most <= 0:
        return []
    return [*lines[: most - 1], fitted(joined(lines[most - 1 :], " "), width)]


def wrapped_each(texts: Iterable[Piece], width: int, most: int | None = None) -> Lines:
    return [row for text in texts for row in wrapped(text, width, most)]


def flowed(items: Iterable[Text], width: int) -> Lines:
    """Put as many items on each line as fit, never breaking within an item."""
    lines: Lines = []
    for item in filter(None, items):
        if lines and (longer := joined([lines[-1], item], "  ")).cell_len <= width:
            lines[-1] = longer
        else:
            lines.append(fitted(item, width) if item.cell_len > width else item)
    return lines


def beside(first: Lines, second: Lines, width: int) -> Lines:
    """Put two blocks of lines side by side, with `second` starting at column `width`."""
    height = max(len(first), len(second))
    pairs = zip(padded(first, height), padded(second, height), strict=True)
    return [line(fitted(one, width), other) for one, other in pairs]


def padded(lines: Lines, height: int) -> Lines:
    """The lines, cut or filled with empty ones to exactly this height."""
    return lines[:height] + [Text() for _ in range(height - len(lines))]


def table(rows: Sequence[Sequence[Piece]], align: str) -> Lines:
    """Lay out rows in columns as wide as their cells. `align` has a < or a > for each column."""
    cells = [[line(piece) for piece in row] for row in rows]
    widths = [max(cell.cell_len for cell in column) for column in zip(*cells, strict=True)]
    lines = []
    for row in cells:
        for cell, width, side in zip(row, widths, align, strict=True):
            pad = cell.pad_left if side == ">" else cell.pad_right
            pad(width - cell.cell_len)
        lines.append(Text("  ").join(row))
        lines[-1].rstrip()
    return lines


def headings(*words: str) -> list[Piece]:
    """The first row of a `table`."""
    return [(word, styles.MUTED) for word in words]


def row_number_cells(number: int, *, under_cursor: bool) -> list[Piece]:
    """The first two cells of a `table`'s row: a place for the pointer, and the row's number."""
    return [("▸", styles.KEY), (str(number), styles.CURSOR)] if under_cursor else ["", str(number)]


def bar(share: Number, width: int) -> str:
    """A horizontal bar that fills this share of the width. Any share above zero shows."""
    length = max(round(share * width), 1) if share > 0 else 0
    return ("▇" * length).ljust(width)[:width]


def window(count: int, focus: int, size: int) -> range:
    """The `size` of `count` items to show around `focus`. It scrolls only once the focus is out of view."""
    size = max(1, min(size, count))
    start = 0 if focus < size else min(focus - size // 2, count - size)
    return range(start, start + size)


def window_by_width(count: int, focus: int, room: int, width_of: Callable[[int], int]) -> range:
    """Like `window`, for items of different widths that share `room`. The focus is always among them."""
    start, stop, room = focus, focus + 1, room - width_of(focus)

    def take_previous() -> bool:
        nonlocal start, room
        fits = start > 0 and width_of(start - 1) <= room
        if fits:
            start, room = start - 1, room - width_of(start - 1)
        return fits

    def take_next() -> bool:
        nonlocal stop, room
        fits = stop < count and width_of(stop) <= room
        if fits:
            stop, room = stop + 1, room - width_of(stop)
        return fits

    # Grow evenly on both sides, unless the first item is within reach. Then use up the room.
    while (start < _NEAR_THE_START or focus - start <= stop - focus) and take_previous():
        if start >= _NEAR_THE_START:
            take_next()
    while take_next() or take_previous():
        pass
    return range(start, stop)


def part_shown(what: str, shown: range, count: int) -> str:
    """A note such as `rows 3-9 of 40`, or "" if all are shown."""
    span = f"{shown.start + 1}-{shown.stop}" if len(shown) > 1 else f"{shown.stop}"
    return f"{what} {span} of {count}" if len(shown) < count else ""


def notes(*parts: str) -> str:
    """Join the notes that are not empty, with dots between them."""
    return _BETWEEN_NOTES.join(filter(None, parts))


def notes_that_fit(note: str, width: int) -> str:
    """Keep as many of the first parts of some joined `notes` as fit whole, which may be none."""
    while note and cell_len(note) > width:
        note = note.rpartition(_BETWEEN_NOTES)[0]
    return note


def sentences_that_fit(sentences: Iterable[str], width: int, height: int) -> Lines:
    """Wrap as many of the first sentences as fit whole, as a muted caption. Each starts a line."""
    lines: Lines = []
    for sentence in filter(None, sentences):
        more = wrapped((sentence, styles.MUTED), width)
        if len(lines) + len(more) > height:
            break
        lines += more
    return lines
