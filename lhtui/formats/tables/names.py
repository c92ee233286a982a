"""The ways to take a header and the rows' names from a grid, and the evidence for each.

A header is the text above a block, its first line of numbers, or absent. A row's name is its leading words,
or goes on to its first number. Where a part stands and how wide it is count before its words do.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from lhtui.common.text import quoted
from lhtui.formats.parsing import ReadOptions, player_named
from lhtui.formats.tables.blocks import Block, Grid
from lhtui.formats.tables.cells import (
    EITHER,
    EMPTY,
    MIXED,
    NUMBER,
    PAIR,
    SPACES,
    WORD,
    Row,
    as_name,
    counts_up,
    is_decimal,
    is_like_a_payoff,
    warning_at,
)
from lhtui.formats.tables.margins import is_blank
from lhtui.formats.tables.readings import PROBABLY, PROBABLY_NOT, SURELY, SURELY_NOT, Answer

CORNER = re.compile(r"id|index|no\.?|#|name|row|strategy|action|unnamed.*|.*\w\s?[\\/]\s?\w.*", re.IGNORECASE)
"""What stands over the rows' names, and so names no column of payoffs."""
_PRINTED_FLOAT = re.compile(r"[.,](?:0+$|\d{6})")
"""The decimals of a float that a program printed: only zeros, or more places than anyone types."""
_QUANTITY = re.compile(r"price|bid|quantity|effort|offer|level|amount|output", re.IGNORECASE)
_FIRST_PAIR = re.compile(f"[{PAIR}{EITHER}]")


def alternatives(grid: Grid) -> Iterator[tuple[list[Block], Answer, Answer]]:
    """Yield the blocks with their names taken in each way, and the answers on header and row names."""
    may_be_on_top = not grid.holds_pairs and all(len(block.rows) > 1 for block in grid.blocks)
    on_top = _weigh_header_of_numbers(grid.blocks, grid.delimiter) if may_be_on_top else SURELY_NOT
    is_surely_above = False
    for named, row_names in _with_row_names(grid, grid.blocks):
        header = next((block.header for block in named if block.header), None)
        above = _weigh_header_above(named, grid.delimiter) if header else SURELY_NOT
        is_surely_above |= above == SURELY and row_names.evidence > 0
        if header and not (above == SURELY_NOT and _is_title_or_heading(header, named)):
            yield named, Answer(True, min(above, -on_top)), row_names
        bare = [replace(block, header=None, columns=[]) for block in named]
        yield bare, Answer(False, min(-above, -on_top)), row_names
    if may_be_on_top:
        lowered = [Block([*block.above, block.rows[0]], block.rows[1:]) for block in grid.blocks]
        weight = SURELY_NOT if is_surely_above and on_top < SURELY else on_top
        for named, row_names in _with_row_names(grid, lowered):
            if all(block.header for block in named):
                yield named, Answer(True, weight), row_names


def _is_title_or_heading(row: Row, blocks: list[Block]) -> bool:
    """Whether a line names a player, or is like "Problem 3" and stands apart. No flag makes it a header."""
    stands_apart = all(row.line + 1 < block.rows[0].line for block in blocks)
    return player_named(row.text) is not None or (stands_apart and set(row.kinds) == {WORD, NUMBER})


def _with_row_names(grid: Grid, blocks: list[Block]) -> Iterator[tuple[list[Block], Answer]]:
    plain = [_named(grid, block, numbered=False) for block in blocks]
    if grid.holds_pairs or (plain[0].names and grid.delimiter != SPACES):
        yield plain, Answer(bool(plain[0].names))
        return
    numbered = [_named(grid, block, numbered=True) for block in blocks]
    weight = _weigh_numbers_as_names(plain, numbered, grid.delimiter)
    yield plain, Answer(bool(plain[0].names), -weight)
    yield numbered, Answer(True, weight)


def _named(grid: Grid, block: Block, *, numbered: bool) -> Block:
    """Return a block with its names taken out of its rows, and with its header if one is as wide."""
    lengths, names, rows = _name_lengths(grid, block, numbered), [], block.rows
    header, is_plain_text = _text_above(block), grid.delimiter == SPACES
    if all(lengths):
        cells = (row.cells[:length] for row, length in zip(rows, lengths, strict=True))
        names = [as_name(" ".join(name) if is_plain_text else name[-1]) for name in cells]
        rows = [row.part(length) for row, length in zip(rows, lengths, strict=True)]
    if is_plain_text and header and header.cells == names and len(rows[0].cells) == len(names) - 1:
        rows = [row.with_gap(at) for at, row in enumerate(rows)]  # Spaces hide an empty diagonal.
    width = max(len(row.cells) for row in rows[:2])
    columns = _columns(grid, header, width, named=bool(names)) if header and width else []
    return Block(block.above, rows, header if columns else None, names, list(map(as_name, columns)))


def _name_lengths(grid: Grid, block: Block, numbered: bool) -> list[int]:
    """Return how many cells come before the payoffs in each row. A word in only some is a bad payoff."""
    rows, header = block.rows, _text_above(block)
    if grid.holds_pairs:
        starts = [first.start() if (first := _FIRST_PAIR.search(row.kinds)) else 1 for row in rows]
    elif grid.delimiter == SPACES:
        starts = [min(row.leading(WORD) + numbered, len(row.cells)) for row in rows]
    else:
        under_a_gap = header and not header.cells[0] and len(header.cells) == len(rows[0].cells)
        words = (row.starts_with_word for row in rows)
        starts = [int(numbered or (any(words) if under_a_gap else all(words)))]
    if grid.delimiter != SPACES or not all(starts):  # Only in plain text do names differ in length.
        return [min(starts)] * len(rows)
    starts_diagonal = starts[0] > starts[-1] and is_blank(rows[0], starts[0] - 1)
    return [starts[0] - starts_diagonal, *starts[1:]]


def _columns(grid: Grid, header: Row, width: int, *, named: bool) -> list[str]:
    """Return the header's names if it has one for each column, with or without a corner before them."""
    names, is_plain_text = header.cells, grid.delimiter == SPACES
    if grid.is_interleaved and len(names) < width + (named and not is_plain_text):
        width, names = width // 2, names[:named] + list(filter(None, names[named:]))
    if named and is_plain_text and len(names) != width and ("  " in header.source or not header.payoffs):
        names = re.split(r"\s{2,}|\t", header.source.strip())  # Wider gaps separate names of several words.
    if named and not names[0] and len(names) > width + 1 and all(names[1:]):
        return names[1:]  # The rows are too short, which the reading then reports.
    without_corner = len(names) == width and (width > 1 or is_plain_text) and (named or all(names))
    return names[-width:] if without_corner or (named and len(names) == width + 1) else []


def _text_above(block: Block) -> Row | None:
    return next((row for row in reversed(block.above) if row.cells), None)


def _weigh_header_above(blocks: list[Block], delimiter: str) -> int:
    """Weigh a line of text, with a name for each column, as a header against a title or a heading."""
    block = next(block for block in blocks if block.header)
    row = block.header
    assert row is not None
    is_repeated = len(blocks) == 2 and blocks[0].columns == blocks[1].columns
    is_adjacent = row is block.above[-1]
    if is_repeated or (delimiter != SPACES and len(row.cells) > 1):
        return SURELY if is_repeated or is_adjacent or not row.cells[0] else PROBABLY
    are_initials = len(row.cells) > 1 and all(len(cell) <= 2 and cell[:1].isalpha() for cell in row.cells)
    if player_named(row.text) is not None and not are_initials and not (block.names and _is_spread(row)):
        return SURELY_NOT
    is_prose = row.text.endswith(":") or (row.text[0].isupper() and row.cells[-1].islower())
    if block.names and (are_initials or _is_spread(row)):
        return SURELY
    if block.names:
        is_like_a_title = is_prose or set(row.kinds) == {WORD, NUMBER}
        if is_adjacent:
            return PROBABLY if is_like_a_title or len(row.cells) > len(block.columns) else SURELY
        return PROBABLY_NOT if is_like_a_title else PROBABLY
    if not is_adjacent or set(row.kinds) != {WORD}:
        return PROBABLY if _is_like_names(row.cells) else SURELY_NOT
    ends_in_total = len(row.cells) > 2 and row.cells[-1].lower() in ("total", "sum")
    if max(map(len, row.cells)) <= 2 or ends_in_total or (len(row.cells) > 1 and "  " in row.source.strip()):
        return SURELY
    if is_prose or len(row.cells) == 1:
        return SURELY_NOT
    return PROBABLY_NOT if len(row.cells) == 2 else PROBABLY


def _is_spread(row: Row) -> bool:
    """Whether a line is indented or has wide gaps, as one does that stands over columns."""
    return row.source.startswith((" ", "\t")) or "  " in row.source.strip()


def _weigh_header_of_numbers(blocks: list[Block], delimiter: str) -> int:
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
        is_set_off = top.source.startswith(" ") and _is_like_names(list(filter(is_decimal, names)))
        return SURELY if words_below or counts_up(names) or is_set_off or firsts[0] == names else SURELY_NOT
    if not corner:
        return _weigh_numbering_above(blocks, delimiter)
    is_own_name = words_below and (corner.lower() == "no" or firsts[0][0].lower() in ("col", "column"))
    if CORNER.fullmatch(corner) and not is_own_name:
        return SURELY
    if not any(row.starts_with_word for row in below):
        are_like_names = _is_like_names(names) and _is_like_names(firsts[0])
        are_names = firsts[0] == firsts[-1] and (is_repeated or are_like_names)
        return SURELY if are_names or firsts[0] == names else SURELY_NOT
    if corner != corners[-1] and firsts[0] == firsts[-1]:
        return SURELY
    could_be_names = _could_be_names(names, corner, blocks) and not corner[-1].isdigit()
    return PROBABLY_NOT if len(below) > 1 and could_be_names else SURELY_NOT


def _weigh_numbering_above(blocks: list[Block], delimiter: str) -> int:
    """Weigh a first line like 0, 1, 2 over rows without names, as pandas writes it."""
    top, height = blocks[0].rows[0].cells, len(blocks[0].rows) - 1
    if len(top) < 2 or not counts_up(top):
        return PROBABLY_NOT if height == len(top) > 2 and _is_like_names(top) else SURELY_NOT
    from_zero, leaves_a_square = top[0] == "0", height == len(top)
    if _are_floats([row for block in blocks for row in block.rows[1:]], square=leaves_a_square and from_zero):
        return PROBABLY
    is_doubtful = (leaves_a_square and height > 2) or (from_zero and delimiter != SPACES) or delimiter == "|"
    return PROBABLY_NOT if is_doubtful else SURELY_NOT


def _weigh_numbers_as_names(plain: list[Block], numbered: list[Block], delimiter: str) -> int:
    """Weigh the first number of each row as its name, or the end of its name, against a payoff.

    `plain` are the blocks with these numbers as payoffs, and `numbered` with them as names.
    """
    block, names, header = numbered[0], numbered[0].names, numbered[0].header
    numbers, others = ([name.rpartition(" ")[2] for name in each.names] for each in (block, numbered[-1]))
    if numbers != others or not block.rows[0].cells:
        return SURELY_NOT

    if len(set(plain[0].names)) < len(plain[0].names):  # Like "Row 1" and "Row 2".
        return SURELY
    if all(name == f"{at}." for at, name in enumerate(names, 1)) and len(names) > 1:
        return SURELY_NOT if plain[0].rows[-1].cells[-1].endswith(".") else SURELY  # NumPy ends each so.
    if header and (weight := _weigh_header_over_names(plain, numbered, header, delimiter)):
        return weight
    return SURELY_NOT if plain[0].names else _weigh_index(numbered, delimiter)


def _weigh_header_over_names(plain: list[Block], numbered: list[Block], header: Row, delimiter: str) -> int:
    """Weigh how a header marks the first numbers as names, or return 0 if it does not."""
    block, corner = numbered[0], numbered[0].corner or ""
    is_narrow = len(block.columns) == 1
    if delimiter != SPACES and len(header.cells) > len(block.columns):
        if not corner or corner != numbered[-1].corner:
            return SURELY
        if CORNER.fullmatch(corner):
            return PROBABLY if is_narrow else SURELY
    over_numbers = 2 * sum(map(is_decimal, block.columns)) > len(block.columns) and not is_decimal(corner)
    if over_numbers and not plain[0].names and not (is_narrow and delimiter == SPACES):
        return SURELY
    are_distinct = len(set(block.names)) == len(block.names)
    fits_only_so = not plain[0].header and header.kinds == WORD * len(block.columns)
    if not (are_distinct and fits_only_so) or _weigh_header_above(numbered, delimiter) < SURELY:
        return 0
    if len(numbered) == 2 and block.columns == numbered[-1].columns:
        return SURELY
    is_set_off = header.source.startswith(" ") and not is_narrow
    return PROBABLY if is_set_off and _is_like_names(block.names) else PROBABLY_NOT


def _weigh_index(numbered: list[Block], delimiter: str) -> int:
    """Weigh a first column that nothing marks as names. A short one is too common to doubt."""
    first, names = numbered[0], numbered[0].names
    height, width = len(names), len(first.rows[0].cells)
    if height > 1 and counts_up(names):
        if _are_floats([row for block in numbered for row in block.rows]):
            return PROBABLY
        if height > 3 or (height == 3 and (width == 3 or delimiter != SPACES)):
            return PROBABLY_NOT
    has_corner = first.header and len(first.header.cells) > len(first.columns)
    could_be_names = _could_be_names(names, first.corner or "", numbered)
    return PROBABLY_NOT if has_corner and width > 1 and could_be_names else SURELY_NOT


def _could_be_names(numbers: list[str], corner: str, blocks: list[Block]) -> bool:
    """Whether distinct numbers are in order, stand by a word like "price", or are shared by unlike blocks."""
    is_marked = bool(_QUANTITY.search(corner)) or blocks[0].rows[-1].cells != blocks[-1].rows[-1].cells
    return _is_like_names(numbers) or (is_marked and len(set(numbers)) == len(numbers) > 1)


def _is_like_names(cells: list[str]) -> bool:
    """Whether the cells are numbers that rise, or three or more that fall, as prices and bids do."""
    if len(cells) > 20 and not _is_like_names(cells[:20]):  # The first few rule out most long columns.
        return False
    cells = [cell.replace(",", ".") for cell in cells]
    if len(cells) < 2 or not all(map(is_decimal, cells)):
        return False
    steps = list(pairwise(map(float, cells)))
    return all(a < b for a, b in steps) or (len(steps) > 1 and all(a > b for a, b in steps))


def _are_floats(rows: list[Row], *, square: bool = False) -> bool:
    """Whether one program wrote them all, which would not have written a payoff of 1 without a point."""
    cells = [cell for row in rows for cell in row.cells]
    all_decimals = all(re.search("[.,e]", cell) for cell in cells)
    return all_decimals and (square or any(map(_PRINTED_FLOAT.search, cells)))


def warn_of_doubtful_names(blocks: list[Block], options: ReadOptions) -> Iterator[str]:
    """Warn of names like `5%` that may be damaged payoffs, unless both blocks or the layout mark them."""
    advice = "if it holds payoffs, write it like the others, with no units or mixed numbers"
    for block, other in zip(blocks, blocks[::-1], strict=True):
        header, columns, names = block.header, block.columns, block.names
        is_marked = block.corner is not None and bool(not block.corner or CORNER.fullmatch(block.corner))
        is_clear = block.corner == "" or counts_up(columns) or (is_marked and _is_like_names(columns))
        is_settled = options.header or columns == names or (other is not block and other.columns == columns)
        is_in_doubt = not (is_clear or is_settled)
        if header and is_in_doubt and all(map(is_like_a_payoff, header.cells[-len(columns) :])):
            yield warning_at(header.line, f"{quoted(header.text)} was read as a header; {advice}")
        if header and header.payoffs:  # It may be a row whose first payoff is damaged.
            is_marked = _is_like_names(names) and _is_like_names(list(filter(is_decimal, columns)))
        if is_marked or options.row_names or (other is not block and other.names == names):
            continue
        is_numbering = counts_up([name.strip("#.:)[],") for name in names])
        for name, row in zip(names, block.rows, strict=False):
            if is_like_a_payoff(name) and (not is_numbering or MIXED.match(" ".join([name, *row.cells[:1]]))):
                yield warning_at(row.line, f"{quoted(name)} was read as the row's name; {advice}")
                break
