"""Telling names from payoffs in blocks of numbers, also where the names are numbers themselves.

Blocks of rows go in, and are left with only payoffs in their rows and with their names beside them.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from lhtui.formats.parsing import error_at, player_named
from lhtui.formats.tables import headings
from lhtui.formats.tables.cells import NUMBER, SPACES, WORD, Row, as_name
from lhtui.formats.tables.numerals import counts_up

CORNER = re.compile(r"id|index|no\.?|#|name|row|strategy|action|unnamed.*|.*\w\s?[\\/]\s?\w.*", re.IGNORECASE)
"""What stands over the rows' names, and so names no column of payoffs."""


@dataclass
class Block:
    """The rows of one matrix, and the text above them."""

    above: list[Row]
    rows: list[Row]
    names: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    header: Row | None = None

    @property
    def heading(self) -> str:
        """The nearest text above, or the header's corner, that names a player."""
        texts = [row.cells[0] if row is self.header and self.names else row.text for row in self.above]
        return next((text for text in reversed(texts) if player_named(text) is not None), "")

    @property
    def leading_words(self) -> list[int]:
        """How many words each row starts with."""
        return [row.leading(WORD) for row in self.rows]

    def part(self, start: int, stop: int | None = None) -> Block:
        """Return the block with only the columns from `start` to `stop`."""
        above = [row.part(start, stop) for row in self.above]
        return Block(above, [row.part(start, stop) for row in self.rows])


def take_names(blocks: list[Block], delimiter: str) -> None:
    """Move the names out of the rows, and check that the blocks agree on them."""
    numeric_header = _has_numeric_header(blocks, delimiter)
    if numeric_header:
        for block in blocks:
            block.above = [*block.above, block.rows.pop(0)]
    numeric_names = _first_numbers_are_names(blocks, delimiter, numeric_header)
    for block in blocks:
        _take_row_names(block, delimiter, numeric=numeric_names)
        if width := len(block.rows[0].cells):
            named = bool(block.names)
            block.header, block.columns = headings.header(block.above, width, delimiter, named=named)
    _check_same_order(blocks[0], blocks[-1])


def _check_same_order(first: Block, last: Block) -> None:
    transposed = last.names == first.columns
    for ours, theirs in ((first.names, last.names), (first.columns, last.columns)):
        differ = ours and theirs and ours != theirs
        if differ and (transposed or set(ours) == set(theirs)):
            cause = "this block's strategies are in another order; give both the same layout"
            raise error_at(last.rows[0].line, cause)


def _has_numeric_header(blocks: list[Block], delimiter: str) -> bool:
    """Whether the first rows are the columns' names.

    They must be the same in each block, and the corner, which is what stands before them, must give a sign.
    """
    if not all(len(block.rows) > 1 and len(block.rows[1].cells) > 1 for block in blocks):
        return False
    tops = [block.rows[0] for block in blocks]
    width = len(blocks[0].rows[1].cells) - 1
    names = tops[0].cells[-width:]
    if any(top.cells[-width:] != names for top in tops):
        return False
    corners = [top.part(0, -width) for top in tops]
    if all(_is_blank(corner, delimiter) for corner in corners):
        in_two_sheets = len(blocks) == 2 and delimiter != SPACES
        return counts_up(names) or _rows_below_start_with_words(blocks) or in_two_sheets
    numbers_below = all(counts_up([row.cells[0] for row in block.rows[1:]]) for block in blocks)
    if counts_up(names) and numbers_below and all(corner.kinds in ("", WORD) for corner in corners):
        return True
    return all(set(corner.kinds) == {WORD} for corner in corners) and _corners_head_names(blocks, corners)


def _is_blank(corner: Row, delimiter: str) -> bool:
    return corner.cells == ([] if delimiter == SPACES else [""])


def _rows_below_start_with_words(blocks: list[Block]) -> bool:
    return all(row.starts_with_word for block in blocks for row in block.rows[1:])


def _corners_head_names(blocks: list[Block], corners: list[Row]) -> bool:
    """Whether the words in the corners head a column of names, and are not the first row's own name."""
    corner = " ".join(corners[0].cells)
    is_an_answer = corner.lower() == "no" and _rows_below_start_with_words(blocks)
    if CORNER.fullmatch(corner) and not is_an_answer:
        return True
    if len(blocks) != 2:
        return False
    first_column, second_column = ([row.cells[0] for row in block.rows[1:]] for block in blocks)
    like_a_row_name = corners[0].cells == corners[1].cells and _rows_below_start_with_words(blocks)
    return first_column == second_column and not like_a_row_name


def _first_numbers_are_names(blocks: list[Block], delimiter: str, numeric_header: bool) -> bool:
    """Whether the first number of each row is its name, or the end of its name."""
    first = blocks[0]
    numbers, leading_words = _first_numbers(first), first.leading_words
    width = len(first.rows[0].cells) - leading_words[0] - 1
    if width < 1 or numbers != _first_numbers(blocks[-1]):
        return False
    if delimiter != SPACES and any(leading_words):  # There a name takes one cell, and it has been found.
        return False
    if numeric_header:
        return not any(leading_words)
    if _is_numbered_list(first, numbers):
        return len(numbers) > 1
    return _header_leaves_out_first_numbers(blocks, width, delimiter)


def _first_numbers(block: Block) -> list[str | None]:
    """Each row's first cell after its words, if it has one."""
    rests = (row.cells[row.leading(WORD) :] for row in block.rows)
    return [rest[0] if rest else None for rest in rests]


def _is_numbered_list(block: Block, first_numbers: list[str | None]) -> bool:
    """Rows start `1.`, `2.`, …, and that is not how NumPy writes every number."""
    is_numbered = all(number == f"{at}." for at, number in enumerate(first_numbers, 1))
    return is_numbered and not any(row.cells[-1].endswith(".") for row in block.rows)


def _header_leaves_out_first_numbers(blocks: list[Block], width: int, delimiter: str) -> bool:
    """Whether a header names just the `width` columns after the first numbers."""
    headers = [headings.nearest_text(block.above) for block in blocks]
    header = headers[0]
    if header is None or player_named(header.text) is not None:
        return False
    alike = [other for other in headers if other and other.cells[-width:] == header.cells[-width:]]
    if delimiter == SPACES:
        return len(alike) == 2 and header.kinds == WORD * width
    corner = header.cells[0]
    corners_differ = len({other.cells[0] for other in alike}) > 1
    corner_names_no_column = not corner or bool(CORNER.fullmatch(corner)) or corners_differ
    return header.kinds[1:] == WORD * width and corner_names_no_column


def _take_row_names(block: Block, delimiter: str, *, numeric: bool) -> None:
    """Rows have names if all start with a word. A word in only some is a damaged payoff."""
    if delimiter == SPACES:
        lengths = _name_lengths_in_plain_text(block, numeric)
    else:
        length = 1 if numeric or _first_cells_are_names(block) else 0
        lengths = [length for _ in block.rows]
    if all(lengths):
        block.names = _names(block, lengths)
        block.rows = [row.part(length) for row, length in zip(block.rows, lengths, strict=True)]


def _first_cells_are_names(block: Block) -> bool:
    """Under an empty corner, one word among them is enough."""
    header = headings.nearest_text(block.above)
    words = [row.starts_with_word for row in block.rows]
    if header and not header.cells[0] and len(header.cells) == len(block.rows[0].cells):
        return any(words)
    return all(words)


def _name_lengths_in_plain_text(block: Block, numeric: bool) -> list[int]:
    """How many cells each name takes: its words, and a number if they need one, as in "Row 1", "Row 2"."""
    lengths = block.leading_words
    if not numeric and not (all(lengths) and _repeats(_names(block, lengths))):
        return lengths
    lengths = [
        length + 1 if row.kinds.startswith(NUMBER, length) else length
        for row, length in zip(block.rows, lengths, strict=True)
    ]
    if _repeats(_names(block, lengths)):
        cause = "rows share a name, so a name may end in a number; make each one word"
        raise error_at(block.rows[0].line, cause)
    return lengths


def _names(block: Block, lengths: list[int]) -> list[str]:
    return [as_name(" ".join(row.cells[:length])) for row, length in zip(block.rows, lengths, strict=True)]


def _repeats(names: list[str]) -> bool:
    return len(set(names)) < len(names)
