"""Where one matrix ends and the next starts: a table goes in, and a block for each matrix comes out."""

import re
from itertools import accumulate
from typing import NamedTuple

from lhtui.formats.parsing import error_at, player_named
from lhtui.formats.tables.block_names import Block
from lhtui.formats.tables.cells import EITHER, EMPTY, NUMBER
from lhtui.formats.tables.table import CellTable, warning_at

ONE_CELL_A_LINE = "if a table was copied with one cell on each line, put each of its rows on one line"
_LIKE_HALVES = re.compile(rf"(?P<half>[^{EMPTY}]{{2,}}+)(?P<gap>{EMPTY}++)(?P=half)")


def find_blocks(table: CellTable) -> tuple[list[Block], list[str]]:
    """One block for each matrix, as far as the layout tells, and the warnings."""
    blocks = _block_for_each_run(table)
    if not blocks:
        line = next((row.line for row in table.rows if row.payoffs), 1)
        raise error_at(line, "no table was found; write pairs like 3,1  0,0 or two blocks of numbers")
    warnings = _check_one_cell_a_line(blocks, table.delimiter)
    if len(blocks) == 1:
        return _side_by_side(blocks[0]), warnings
    if table.lone and not any(row.text for block in blocks[1:] for row in block.above):
        return [_joined(blocks)], warnings + _check_lone(blocks)
    if len(blocks) > 2 and (cut := _start_of_second_matrix(blocks)):
        if sum(_gap(block) == _gap(blocks[cut]) for block in blocks[1:]) > 1:
            advice = "if it is one matrix, remove the empty lines"
            warnings.append(warning_at(blocks[cut].rows[0].line, f"B was taken to start here; {advice}"))
        return [_joined(blocks[:cut]), _joined(blocks[cut:])], warnings
    return blocks, warnings


def _block_for_each_run(table: CellTable) -> list[Block]:
    position = {row.line: at for at, row in enumerate(table.rows)}
    blocks, start = [], 0
    for run in table.runs:
        blocks.append(Block(above=table.rows[start : position[run[0].line]], rows=list(run)))
        start = position[run[-1].line] + 1
    return blocks


def _check_one_cell_a_line(blocks: list[Block], delimiter: str) -> list[str]:
    """A web page's table may be copied so: the columns' names, and then each row's name and cells."""
    rows = [row for block in blocks for row in block.rows]
    one_number = all(len(row.cells) == 1 for row in rows)
    one_pair = delimiter == "," and all(row.kinds == NUMBER * 2 for row in rows)
    has_players = len(blocks) == 2 and len({player_named(block.heading) for block in blocks} - {None}) == 2
    if not (one_number or one_pair) or has_players or len(rows) < 3:
        return []
    names_above = sum(len(row.cells) for row in blocks[0].above)
    names_between = any(row.cells for block in blocks[1:] for row in block.above)
    is_like_a_copy = names_between and names_above > 2
    if is_like_a_copy and (one_number or len(blocks) > 2):
        advice = "if these are matrices, head them A and B"
        raise error_at(rows[0].line, f"{ONE_CELL_A_LINE}; {advice}")
    if one_number or is_like_a_copy:
        columns = "one column" if one_number else "two columns"
        return [warning_at(rows[0].line, f"this was read as a game with {columns}; {ONE_CELL_A_LINE}")]
    return []


def _check_lone(blocks: list[Block]) -> list[str]:
    """Empty rows may lie inside a lone matrix, but two blocks of one shape are rather both players'."""
    first, second = blocks[:2]
    if len(blocks) > 2 or len(first.rows) != len(second.rows):
        return []
    line, height = second.rows[0].line, len(first.rows)
    names = [row.cells[0] for block in blocks for row in block.rows if row.starts_with_word]
    if names:
        is_one_matrix = len(set(names)) == len(names)
    else:
        is_one_matrix = height == 1 or 2 * height == first.rows[0].payoffs
    if not is_one_matrix:
        cause = "--zero-sum and --symmetric are for a lone matrix, but here seem to be both players' payoffs"
        raise error_at(line, f"{cause}; if they are one matrix, remove the empty line above")
    advice = "if it starts the column player's, leave out --zero-sum or --symmetric"
    return [warning_at(line, f"this was read as more of the lone matrix; {advice}")]


class _Gap(NamedTuple):
    """What parts a block from the one before. The greater gap is the clearer one."""

    has_text: bool
    height: int


def _gap(block: Block) -> _Gap:
    return _Gap(any(row.text for row in block.above), len(block.above))


def _start_of_second_matrix(blocks: list[Block]) -> int | None:
    """Return the index of B's first block: after a gap with text, or else the widest or the middle gap."""
    gaps = list(map(_gap, blocks[1:]))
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
