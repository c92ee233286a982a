"""Telling names from payoffs in blocks of numbers, also where the names are numbers themselves."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from lhtui.formats.players import player_named
from lhtui.formats.reading import at_line
from lhtui.formats.tables import headings
from lhtui.formats.tables.cells import NUMBER, SPACES, WORD, Row, as_name

_CORNER = re.compile(
    r"id|index|no\.?|#|name|row|strategy|action|unnamed.*|.*\w\s?[\\/]\s?\w.*", re.IGNORECASE
)


@dataclass
class Block:
    above: list[Row]
    rows: list[Row]
    names: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    header: Row | None = None

    @property
    def nearest_text(self) -> Row | None:
        return next((row for row in reversed(self.above) if row.cells), None)

    @property
    def heading(self) -> str:
        """The nearest text above, or the header's corner, that names a player."""
        texts = [row.cells[0] if row is self.header and self.names else row.text for row in self.above]
        return next((text for text in reversed(texts) if player_named(text) is not None), "")

    @property
    def starts(self) -> list[int]:
        """How many words each row starts with."""
        return [len(row.kinds) - len(row.kinds.lstrip(WORD)) for row in self.rows]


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
            block.header, block.columns = headings.header(
                block.above, width, delimiter, named=bool(block.names)
            )
    first, last = blocks[0], blocks[-1]
    for ours, theirs in ((first.names, last.names), (first.columns, last.columns)):
        if ours and theirs and ours != theirs and (set(ours) == set(theirs) or last.names == first.columns):
            raise at_line(
                last.rows[0].line, "this block's strategies are in another order; give both the same layout"
            )


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(at) for at in range(first, first + len(cells))] for first in (0, 1))


def _has_numeric_header(blocks: list[Block], delimiter: str) -> bool:
    """Whether the first rows are the columns' names.

    They must be the same, and the corner must give a sign.
    """
    if not all(len(block.rows) > 1 and len(block.rows[1].cells) > 1 for block in blocks):
        return False
    tops, rest = [block.rows[0] for block in blocks], [row for block in blocks for row in block.rows[1:]]
    width, two = len(rest[0].cells) - 1, len(blocks) == 2
    names, corners = tops[0].cells[-width:], [top.cells[:-width] for top in tops]
    if any(top.cells[-width:] != names for top in tops):
        return False
    worded = all(row.kinds[0] == WORD for row in rest)
    if all(corner == [""] * (delimiter != SPACES) for corner in corners):
        return _counts_up(names) or worded or (two and delimiter != SPACES)
    if (
        two
        and corners[0] == corners[1]
        and _counts_up(tops[0].cells)
        and (delimiter == "|" or (delimiter, corners[0]) == (",", ["0"]))
    ):
        cause = (
            "this could be payoffs or a header, as pandas writes one; remove a header, or put the sizes first"
        )
        raise at_line(tops[0].line, cause)
    if not all(top.kinds[:-width].strip(WORD) == "" != top.kinds[:-width] for top in tops):
        return False
    same_below = [row.cells[0] for row in blocks[0].rows[1:]] == [row.cells[0] for row in blocks[-1].rows[1:]]
    return bool(_CORNER.fullmatch(" ".join(corners[0]))) or (
        two and same_below and (corners[0] != corners[1] or not worded)
    )


def _first_numbers_are_names(blocks: list[Block], delimiter: str, numeric_header: bool) -> bool:
    """Whether the first number of each row is its name, or the end of its name."""
    starts = [block.starts for block in blocks]
    firsts = [
        [row.cells[at : at + 1] for row, at in zip(block.rows, each, strict=True)]
        for block, each in zip(blocks, starts, strict=True)
    ]
    width = len(blocks[0].rows[0].cells) - starts[0][0] - 1
    if firsts[0] != firsts[-1] or width < 1 or (delimiter != SPACES and any(starts[0])):
        return False
    if numeric_header:
        return not any(starts[0])
    numbered = [[f"{at}."] for at in range(1, len(firsts[0]) + 1)]
    if firsts[0] == numbered and not any(row.cells[-1].endswith(".") for row in blocks[0].rows):
        return len(numbered) > 1
    headers = [block.nearest_text for block in blocks]
    if not (header := headers[0]) or player_named(header.text) is not None:
        return False
    shared = [other for other in headers if other and other.cells[-width:] == header.cells[-width:]]
    if delimiter == SPACES:
        return len(shared) == 2 and header.kinds == WORD * width
    corner = header.cells[0]
    corner_tells = not corner or _CORNER.fullmatch(corner) or len({other.cells[0] for other in shared}) > 1
    return header.kinds[1:] == WORD * width and bool(corner_tells)


def _take_row_names(block: Block, delimiter: str, *, numeric: bool) -> None:
    """Rows have names if all start with a word. A word in only some is a damaged payoff."""

    def names(starts: list[int]) -> list[str]:
        return [as_name(" ".join(row.cells[:start])) for row, start in zip(block.rows, starts, strict=True)]

    starts = block.starts
    if delimiter != SPACES:
        header = block.nearest_text
        under_corner = (
            header is not None and not header.cells[0] and len(header.cells) == len(block.rows[0].cells)
        )
        starts = [int(numeric or bool(start) or (under_corner and any(starts))) for start in starts]
    elif numeric or (all(starts) and len(set(names(starts))) < len(starts)):  # As in "Row 1", "Row 2".
        starts = [
            start + (row.kinds[start : start + 1] == NUMBER)
            for row, start in zip(block.rows, starts, strict=True)
        ]
        if len(set(names(starts))) < len(starts):
            raise at_line(
                block.rows[0].line, "rows share a name, so a name may end in a number; make each one word"
            )
    if all(starts):
        block.names = names(starts)
        block.rows = [row.part(start) for row, start in zip(block.rows, starts, strict=True)]
