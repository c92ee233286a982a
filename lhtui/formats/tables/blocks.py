"""A table with a block of numbers for each player goes in, and its matrices come out, with any names."""

from __future__ import annotations

import re
from itertools import accumulate

from lhtui.common.text import quoted
from lhtui.formats.declaring import TableFormat
from lhtui.formats.players import column_player_first, player_named, refuse_transposed
from lhtui.formats.reading import Found, Grid, at_line, pair_up
from lhtui.formats.tables import commas, headings
from lhtui.formats.tables.block_names import Block, take_names
from lhtui.formats.tables.cells import EITHER, EMPTY, NUMBER, Row
from lhtui.formats.tables.table import Table

_MATLAB_LAYOUT = re.compile(r"1\.0+e[-+]\d+ \*|Columns? \d+( through \d+)?")
_LIKE_HALVES = re.compile(rf"(?P<half>[^{EMPTY}]{{2,}}+)(?P<gap>{EMPTY}++)(?P=half)")


def _read(table: Table) -> Found:
    _refuse_matlab_layout(table.rows)
    blocks = _find_blocks(table)
    take_names(blocks, table.delimiter)
    commas.refuse_thousands([row for block in blocks for row in block.rows], table.delimiter)
    for block in blocks:
        _check_text_above(block)
    first, last = blocks[0], blocks[-1]
    title = headings.title([row for row in first.above if player_named(row.text) is None], first.header)
    form = BLOCKS.name
    if len(blocks) == 2 and column_player_first(first.heading, last.heading, last.rows[0].line):
        blocks, form = [last, first], f"{form}, B first"
    matrices = pair_up([_grid(block, table.delimiter) for block in blocks])
    rows, columns = first.names or last.names, first.columns or last.columns
    return Found(f"{form} ({table.origin})", matrices, title, rows, columns)


def _refuse_matlab_layout(rows: list[Row]) -> None:
    for row in rows:
        if len(row.cells) < 5 and _MATLAB_LAYOUT.fullmatch(row.text):
            advice = "paste the output of mat2str(A) instead"
            raise at_line(row.line, f"MATLAB has scaled or wrapped this matrix; {advice}")


def _check_text_above(block: Block) -> None:
    """What is passed over as a heading must hold no payoffs, and no warning about those below."""
    if not block.above:
        return
    for row in block.above[-2:]:
        refuse_transposed(row.text, row.line)
    nearest = block.above[-1]
    if nearest is not block.header and nearest.payoffs >= max(len(block.rows[0].cells), 3):
        advice = "put headings on their own line"
        raise at_line(nearest.line, f"{quoted(nearest.text)} mixes words and payoffs; {advice}")


def _find_blocks(table: Table) -> list[Block]:
    """One block for each matrix, as far as the layout tells."""
    blocks = _block_for_each_run(table)
    if not blocks:
        line = next(row.line for row in table.rows if row.payoffs)
        raise at_line(line, "no table was found; write pairs like 3,1  0,0 or two blocks of numbers")
    if len(blocks) == 1:
        return _side_by_side(blocks[0])
    if len(blocks) > 2 and (cut := _start_of_second_matrix(blocks)):
        return [_joined(blocks[:cut]), _joined(blocks[cut:])]
    return blocks


def _block_for_each_run(table: Table) -> list[Block]:
    position = {row.line: at for at, row in enumerate(table.rows)}
    blocks, start = [], 0
    for run in table.runs:
        blocks.append(Block(above=table.rows[start : position[run[0].line]], rows=list(run)))
        start = position[run[-1].line] + 1
    return blocks


def _start_of_second_matrix(blocks: list[Block]) -> int | None:
    """Of several gaps, one with text parts the matrices, or else the widest, or else the middle one."""
    gaps = [(any(row.text for row in block.above), len(block.above)) for block in blocks[1:]]
    clearest = max(gaps)
    cuts = [at for at, gap in enumerate(gaps, 1) if gap == clearest]
    heights = [len(block.rows) for block in blocks]
    each_is_a_matrix = len(set(heights)) == 1 and heights[0] > 1
    if len(cuts) > 1 and not each_is_a_matrix:
        rows_before = [0, *accumulate(heights)]
        cuts = [at for at in cuts if 2 * rows_before[at] == rows_before[-1]]
    return cuts[0] if len(cuts) == 1 else None


def _joined(blocks: list[Block]) -> Block:
    return Block(above=blocks[0].above, rows=[row for block in blocks for row in block.rows])


def _side_by_side(block: Block) -> list[Block]:
    """In a sheet, B may stand to the right of A, beyond an empty column."""
    halves = _LIKE_HALVES.fullmatch(block.rows[0].kinds.replace(EITHER, NUMBER))
    if not halves:
        return [block]
    gap_start, gap_stop = halves.span("gap")
    if any(any(row.cells[gap_start:gap_stop]) for row in block.rows):
        return [block]
    return [block.part(0, gap_start), block.part(gap_stop)]


def _grid(block: Block, delimiter: str) -> Grid:
    grid, padded = Grid(), delimiter == "\t" and _tabs_only_align(block)
    for row in block.rows:
        cells = commas.with_decimal_points(row)
        grid.add([cell for cell in cells if cell] if padded else cells, row.line)
    return grid


def _tabs_only_align(block: Block) -> bool:
    """Such tabs leave the same cells empty in every row."""
    patterns = {re.sub(f"[^{EMPTY}]", NUMBER, row.kinds) for row in block.rows}
    return len(patterns) == 1 and len(block.rows) > 1 and not block.columns


BLOCKS = TableFormat(name="two blocks of numbers", recognises=lambda table: True, read=_read)
