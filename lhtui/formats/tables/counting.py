"""A first row or column of 0, 1, 2, which is either payoffs or the numbering that pandas writes.

Blocks go in, and are left without it if the way in which their other numbers are written gives it away.
"""

import re

from lhtui.formats.parsing import error_at
from lhtui.formats.tables.block_names import Block
from lhtui.formats.tables.cells import NUMBER, SPACES, WORD
from lhtui.formats.tables.numerals import counts_up
from lhtui.formats.tables.table import warning_at

_PRINTED_FLOAT = re.compile(r"[.,](?:0+$|\d{6})")
"""A program writes 3 as `3.0`, and keeps more places than anyone types."""


def drop_counting(blocks: list[Block], delimiter: str) -> list[str]:
    """Returns the warnings."""
    return _drop_header(blocks, delimiter) or _drop_index(blocks, delimiter)


def _drop_header(blocks: list[Block], delimiter: str) -> list[str]:
    """A first row that counts up is a header over floats, and is otherwise kept with a warning."""
    top = blocks[0].rows[0]
    may_be_header = (
        not block.columns and len(block.rows) > 1 and block.rows[0].cells == top.cells for block in blocks
    )
    if len(top.cells) < 2 or not counts_up(top.cells) or not all(may_be_header):
        return []
    below = [cell for block in blocks for row in block.rows[1:] for cell in row.cells]
    if _are_floats(below, square=len(blocks[0].rows) == len(top.cells) + 1 and top.cells[0] == "0"):
        for block in blocks:
            block.header, block.names = block.rows.pop(0), block.names[1:]
            block.columns = list(top.cells)
        advice = f"if it is a row of payoffs, write its first number as {top.cells[0]}.0"
        return [warning_at(top.line, f"this was read as a header, as pandas writes one; {advice}")]
    from_zero = top.cells[0] == "0"
    if len(blocks) == 2 and not blocks[0].names and (delimiter == "|" or (delimiter == "," and from_zero)):
        advice = "remove a header, or put the sizes first"
        raise error_at(top.line, f"this could be payoffs or a header, as pandas writes one; {advice}")
    leaves_a_square = len(blocks[0].rows) == len(top.cells) + 1 > 3
    if leaves_a_square or (from_zero and delimiter != SPACES):
        advice = "if it is a header, as pandas writes one, delete it"
        return [warning_at(top.line, f"this was read as a row of payoffs; {advice}")]
    return []


def _drop_index(blocks: list[Block], delimiter: str) -> list[str]:
    """A first column that counts up is an index beside floats. A short one is too common to doubt."""
    first = blocks[0]
    if any(block.names or not all(row.kinds.startswith(NUMBER) for row in block.rows) for block in blocks):
        return []
    height, width, line = len(first.rows), len(first.rows[0].cells), first.rows[0].line
    if min(height, width) < 2 or not all(counts_up([row.cells[0] for row in block.rows]) for block in blocks):
        return []
    start = first.rows[0].cells[0]
    if _are_floats([cell for block in blocks for row in block.rows for cell in row.cells[1:]], square=False):
        for block in blocks:
            block.names, block.columns = [row.cells[0] for row in block.rows], block.columns[1:]
            block.rows = [row.part(1) for row in block.rows]
        advice = f"if it holds payoffs, write its first number as {start}.0"
        return [warning_at(line, f"the first column was read as an index that numbers the rows; {advice}")]
    has_header = first.header is not None and first.header.kinds.startswith(WORD)
    leaves_a_square = width == height + 1
    if (
        height > 3
        or (height == 3 and (leaves_a_square or delimiter != SPACES))
        or (has_header and leaves_a_square)
    ):
        advice = "if it is an index that numbers the rows, delete it"
        return [warning_at(line, f"the first column was read as payoffs; {advice}")]
    return []


def _are_floats(cells: list[str], *, square: bool) -> bool:
    """Whether one program wrote them all, which would not have written a payoff of 1 without a point."""
    all_decimals = all(re.search("[.,e]", cell) for cell in cells)
    return all_decimals and (square or any(map(_PRINTED_FLOAT.search, cells)))
