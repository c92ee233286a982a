"""How the cells of a grid speak for a header and for names of rows, where these could be something else.

Where a part stands and how wide it is count before its words do.
"""

import re
from itertools import pairwise

from lhtui.formats.parsing import player_named
from lhtui.formats.tables.blocks import Block
from lhtui.formats.tables.cells import (
    EMPTY,
    NUMBER,
    SPACES,
    WORD,
    Row,
    counts_up,
    is_decimal,
    is_like_a_payoff,
)
from lhtui.formats.tables.margins import is_blank
from lhtui.formats.tables.readings import RATHER, RATHER_NOT, SURELY, SURELY_NOT

CORNER = re.compile(r"id|index|no\.?|#|name|row|strategy|action|unnamed.*|.*\w\s?[\\/]\s?\w.*", re.IGNORECASE)
"""What stands over the rows' names, and so names no column of payoffs."""
_PRINTED_FLOAT = re.compile(r"[.,](?:0+$|\d{6})")
"""A program writes 3 as `3.0`, and keeps more places than anyone types."""


def text_above(block: Block) -> Row | None:
    return next((row for row in reversed(block.above) if row.cells), None)


def for_header_above(blocks: list[Block], delimiter: str) -> int:
    """Weigh a line of text, with a name for each column, as a header against a title or a heading."""
    block = next(block for block in blocks if block.header)
    row = block.header
    assert row is not None
    is_repeated = len(blocks) == 2 and blocks[0].columns == blocks[1].columns
    is_adjacent = row is block.above[-1]
    if is_repeated or (delimiter != SPACES and len(row.cells) > 1):
        return SURELY if is_repeated or is_adjacent or not row.cells[0] else RATHER
    are_initials = len(row.cells) > 1 and all(len(cell) <= 2 and cell[:1].isalpha() for cell in row.cells)
    if player_named(row.text) is not None and not are_initials and not (block.names and _is_spread(row)):
        return SURELY_NOT
    is_prose = row.text.endswith(":") or (row.text[0].isupper() and row.cells[-1].islower())
    if block.names and (are_initials or _is_spread(row)):
        return SURELY
    if block.names:
        is_like_a_title = is_prose or set(row.kinds) == {WORD, NUMBER}
        if is_adjacent:
            return RATHER if is_like_a_title or len(row.cells) > len(block.columns) else SURELY
        return RATHER_NOT if is_like_a_title else RATHER
    if not is_adjacent or set(row.kinds) != {WORD}:
        return RATHER if is_like_names(row.cells) else SURELY_NOT
    ends_in_total = len(row.cells) > 2 and row.cells[-1].lower() in ("total", "sum")
    if max(map(len, row.cells)) <= 2 or ends_in_total or (len(row.cells) > 1 and "  " in row.source.strip()):
        return SURELY
    return SURELY_NOT if is_prose or len(row.cells) == 1 else RATHER_NOT


def _is_spread(row: Row) -> bool:
    """Whether a line is indented or has wide gaps, as one does that stands over columns."""
    return row.source.startswith((" ", "\t")) or "  " in row.source.strip()


def for_header_of_numbers(blocks: list[Block], delimiter: str) -> int:
    """Weigh the first line of numbers in each block as a header against a row of payoffs."""
    block = blocks[0]
    top, below = block.rows[0], block.rows[1:]
    corners = [" ".join(each.rows[0].cells[: each.rows[0].leading(WORD + EMPTY)]) for each in blocks]
    numbers = [each.rows[0].cells[each.rows[0].leading(WORD + EMPTY) :] for each in blocks]
    names, corner, is_repeated = numbers[0], corners[0], len(blocks) == 2
    if numbers[-1] != names or is_like_a_payoff(corner):
        return SURELY_NOT
    firsts = [[row.cells[0] for row in each.rows[1:]] for each in blocks]
    words_below = all(row.starts_with_word for row in below)
    if top.kinds.startswith(EMPTY):
        is_diagonal = all(is_blank(row, at) for at, row in enumerate(block.rows))
        return SURELY_NOT if is_diagonal and firsts[0] != names and not words_below else SURELY
    if not corner and len(top.cells) < len(below[0].cells):
        is_set_off = top.source.startswith(" ") and is_like_names(names)
        return SURELY if words_below or counts_up(names) or is_set_off or firsts[0] == names else SURELY_NOT
    if not corner:
        return _for_numbering_above(blocks, delimiter)
    is_own_name = words_below and (corner.lower() == "no" or firsts[0][0].lower() in ("col", "column"))
    if CORNER.fullmatch(corner) and not is_own_name:
        return SURELY
    if not any(row.starts_with_word for row in below):
        are_names = firsts[0] == firsts[-1] and (
            is_repeated or (is_like_names(names) and is_like_names(firsts[0]))
        )
        return SURELY if are_names else SURELY_NOT
    if corner != corners[-1] and firsts[0] == firsts[-1]:
        return SURELY
    return RATHER_NOT if len(below) > 1 and is_like_names(names) and not corner[-1].isdigit() else SURELY_NOT


def _for_numbering_above(blocks: list[Block], delimiter: str) -> int:
    """Weigh a first line like 0, 1, 2 over rows without names, as pandas writes it."""
    top, height = blocks[0].rows[0].cells, len(blocks[0].rows) - 1
    if len(top) < 2 or not counts_up(top):
        return RATHER_NOT if height == len(top) > 2 and is_like_names(top) else SURELY_NOT
    from_zero, leaves_a_square = top[0] == "0", height == len(top)
    below = [cell for block in blocks for row in block.rows[1:] for cell in row.cells]
    if _are_floats(below, square=leaves_a_square and from_zero):
        return RATHER
    is_doubtful = (leaves_a_square and height > 2) or (from_zero and delimiter != SPACES) or delimiter == "|"
    return RATHER_NOT if is_doubtful else SURELY_NOT


def for_numbers_as_names(plain: list[Block], numbered: list[Block], delimiter: str) -> int:
    """Weigh the first number of each row as its name, or the end of its name, against a payoff.

    `plain` are the blocks with these numbers as payoffs, and `numbered` with them as names.
    """
    block, is_repeated = numbered[0], len(numbered) == 2
    names, header = block.names, block.header
    if names != numbered[-1].names or not block.rows[0].cells:
        return SURELY_NOT
    are_distinct = len(set(names)) == len(names)
    if len(set(plain[0].names)) < len(plain[0].names):  # Like "Row 1" and "Row 2".
        return SURELY
    if all(name == f"{at}." for at, name in enumerate(names, 1)) and len(names) > 1:
        return (
            SURELY_NOT
            if any(row.cells[-1:] and row.cells[-1].endswith(".") for row in block.rows)
            else SURELY
        )
    has_corner = header is not None and len(header.cells) > len(block.columns)
    if header and has_corner and delimiter != SPACES:
        corners = {each.header.cells[0] for each in numbered if each.header}
        if not header.cells[0] or CORNER.fullmatch(header.cells[0]) or len(corners) > 1:
            return SURELY
    if header and not plain[0].names and 2 * sum(map(is_decimal, block.columns)) > len(block.columns):
        if has_corner != is_decimal(header.cells[0]):  # A word or a gap stands before the header's numbers.
            return SURELY
    if header and not plain[0].header and are_distinct and for_header_above(numbered, delimiter) == SURELY:
        is_aligned = header.source.startswith(" ") or block.columns == numbered[-1].columns and is_repeated
        return SURELY if is_aligned else RATHER_NOT
    return SURELY_NOT if plain[0].names else _for_an_index(numbered, delimiter, has_corner=has_corner)


def _for_an_index(numbered: list[Block], delimiter: str, *, has_corner: bool) -> int:
    """Weigh a first column that nothing marks as names. A short one is too common to doubt."""
    names, width = numbered[0].names, len(numbered[0].rows[0].cells)
    height = len(names)
    if height > 1 and counts_up(names):
        if _are_floats(
            [cell for block in numbered for row in block.rows for cell in row.cells], square=False
        ):
            return RATHER
        if height > 3 or (height == 3 and (width == 3 or delimiter != SPACES)):
            return RATHER_NOT
    return RATHER_NOT if has_corner and width > 1 and is_like_names(names) else SURELY_NOT


def is_like_names(cells: list[str]) -> bool:
    """Whether the cells are numbers that rise, or three or more that fall, as prices and bids do."""
    cells = [cell.replace(",", ".") for cell in cells]
    if len(cells) < 2 or not all(map(is_decimal, cells)):
        return False
    steps = list(pairwise(map(float, cells)))
    return all(a < b for a, b in steps) or (len(steps) > 1 and all(a > b for a, b in steps))


def _are_floats(cells: list[str], *, square: bool) -> bool:
    """Whether one program wrote them all, which would not have written a payoff of 1 without a point."""
    all_decimals = all(re.search("[.,e]", cell) for cell in cells)
    return all_decimals and (square or any(map(_PRINTED_FLOAT.search, cells)))
