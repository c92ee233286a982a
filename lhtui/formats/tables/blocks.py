"""Two blocks of numbers, one for each player, with or without names."""

from __future__ import annotations

import re
from itertools import accumulate

from lhtui.common.text import quoted
from lhtui.formats.players import column_player_first, player_named, refuse_transposed
from lhtui.formats.reading import Found, Grid, at_line, pair_up
from lhtui.formats.tables import headings
from lhtui.formats.tables.block_names import Block, take_names
from lhtui.formats.tables.cells import EITHER, EMPTY, NUMBER, WORD, Row

_MATLAB_LAYOUT = re.compile(r"1\.0+e[-+]\d+ \*|Columns? \d+( through \d+)?")
_THOUSANDS = {mark: re.compile(rf"\D?[1-9]\d{{0,2}}\{mark}\d{{3}}") for mark in ",."}


def runs(rows: list[Row]) -> list[list[Row]]:
    """The stretches of rows that hold payoffs, good or damaged, between blank lines and text."""
    widest = max(rows, key=lambda row: (row.payoffs > row.kinds.count(WORD), row.payoffs))
    found: list[list[Row]] = [[]]
    for row in rows:
        if _holds_payoffs(row, widest):
            found[-1].append(row)
        elif found[-1]:
            found.append([])
    return [run for run in found if run]


def _holds_payoffs(row: Row, model: Row) -> bool:
    """Whether a row is one of a table whose soundest row is `model`, and not a title or heading."""
    words = (
        [cell for cell, kind in zip(row.cells, row.kinds, strict=True) if kind == WORD]
        if WORD in row.kinds
        else []
    )
    if not row.payoffs or row.payoffs > len(words):
        return bool(row.payoffs)
    if "player" in row.text.lower() and player_named(row.text) is not None:
        return False
    if model.kinds[0] == WORD and WORD not in row.kinds.lstrip(WORD) and row.payoffs == model.payoffs:
        return True
    # With as many words as numbers, a row of the table's width is damaged, unless it reads as "Homework 3".
    payoff_cells = words[model.kinds[0] == WORD :]
    prose = any(len(word) > 3 and word.rstrip(":.,").isalpha() for word in payoff_cells)
    return len(row.cells) == len(model.cells) and not prose


def read(rows: list[Row], delimiter: str) -> Found:
    for row in rows:
        if len(row.cells) < 5 and _MATLAB_LAYOUT.fullmatch(row.text):
            raise at_line(
                row.line, "MATLAB has scaled or wrapped this matrix; paste the output of mat2str(A) instead"
            )
    blocks = _find_blocks(rows)
    if len(blocks) == 1:
        blocks = _side_by_side(blocks[0])
    take_names(blocks, delimiter)
    _check_commas([row for block in blocks for row in block.rows], delimiter)
    for block in blocks:
        _check_text_above(block)
    first, last = blocks[0], blocks[-1]
    title = headings.title([row for row in first.above if player_named(row.text) is None], first.header)
    swapped = len(blocks) == 2 and column_player_first(first.heading, last.heading, last.rows[0].line)
    matrices = pair_up([_grid(block, delimiter) for block in (blocks[::-1] if swapped else blocks)])
    form = "two blocks of numbers" + ", B first" * swapped
    return Found(form, matrices, title, first.names or last.names, first.columns or last.columns)


def _check_text_above(block: Block) -> None:
    """What is passed over as a heading must hold no payoffs, and no warning about those below."""
    for row in block.above[-2:]:
        refuse_transposed(row.text, row.line)
    for row in (row for row in block.above[-1:] if row is not block.header):
        if row.payoffs >= max(len(block.rows[0].cells), 3):
            raise at_line(
                row.line, f"{quoted(row.text)} mixes words and payoffs; put headings on their own line"
            )


def _find_blocks(rows: list[Row]) -> list[Block]:
    """Of several gaps, one with text parts the blocks, or else the widest, or else the middle one."""
    position = {row.line: at for at, row in enumerate(rows)}
    blocks, start = [], 0
    for run in runs(rows):
        blocks.append(Block(rows[start : position[run[0].line]], run))
        start = position[run[-1].line] + 1
    if not blocks:
        line = next(row.line for row in rows if row.payoffs)
        raise at_line(line, "no table was found; write pairs like 3,1  0,0 or two blocks of numbers")
    if len(blocks) < 3:
        return blocks
    gaps = [(any(row.text for row in block.above), len(block.above)) for block in blocks[1:]]
    heights = [len(block.rows) for block in blocks]
    cuts = [at for at, gap in enumerate(gaps, 1) if gap == max(gaps)]
    if len(cuts) > 1 and (len(set(heights)) > 1 or heights[0] == 1):  # Blocks of one height are matrices.
        above = list(accumulate(heights))
        cuts = [at for at in cuts if 2 * above[at - 1] == above[-1]]
    if len(cuts) != 1:
        return blocks
    cut = cuts[0]
    return [
        Block(part[0].above, [row for block in part for row in block.rows])
        for part in (blocks[:cut], blocks[cut:])
    ]


def _side_by_side(block: Block) -> list[Block]:
    """In a sheet, B may stand to the right of A, beyond an empty column."""
    halves = re.fullmatch(rf"([^{EMPTY}]{{2,}}+)({EMPTY}++)\1", block.rows[0].kinds.replace(EITHER, NUMBER))
    if not halves or any(any(row.cells[halves.start(2) : halves.end(2)]) for row in block.rows):
        return [block]
    return [
        Block([row.part(*span) for row in block.above], [row.part(*span) for row in block.rows])
        for span in ((0, halves.start(2)), (halves.end(2), None))
    ]


def _check_commas(rows: list[Row], delimiter: str) -> None:
    """`1,234` may be a thousand, and so may `1.234` where commas mark decimals."""
    commas = [(row, cell) for row in rows if EITHER in row.kinds for cell in row.cells if "," in cell]
    doubts: list[tuple[Row, str]] = []
    if commas and delimiter != ";" and all(_THOUSANDS[","].fullmatch(cell) for _, cell in commas):
        doubts = commas
    elif commas:
        doubts = [(row, cell) for row in rows for cell in row.cells if _THOUSANDS["."].fullmatch(cell)]
    for row, cell in doubts[:1]:
        raise at_line(
            row.line, f"{quoted(cell)} could be a decimal or thousands; write numbers like 1234 or 1.5"
        )


def _grid(block: Block, delimiter: str) -> Grid:
    grid = Grid()
    # Tabs that only align leave the same cells empty in every row.
    padding = delimiter == "\t" and len({re.sub(f"[^{EMPTY}]", NUMBER, row.kinds) for row in block.rows}) == 1
    for row in block.rows:
        cells = row.cells
        if EITHER in row.kinds:
            cells = [
                cell.replace(",", ".") if kind == EITHER else cell
                for cell, kind in zip(cells, row.kinds, strict=True)
            ]
        grid.add(
            list(filter(None, cells)) if padding and len(block.rows) > 1 and not block.columns else cells,
            row.line,
        )
    return grid
