"""A table with a block of numbers for each player goes in, and its matrices come out, with any names."""

from __future__ import annotations

import re

from lhtui.common.text import quoted
from lhtui.formats.declarations import TableFormat
from lhtui.formats.parsing import ParsedGame, column_player_first, error_at, player_named, refuse_transposed
from lhtui.formats.payoffs import MatrixBuilder, build_matrices
from lhtui.formats.tables import commas, headings, profiles, sized, spaces, unread_lines
from lhtui.formats.tables.block_names import Block, take_names
from lhtui.formats.tables.cells import EMPTY, NUMBER, Row
from lhtui.formats.tables.counting import drop_counting
from lhtui.formats.tables.gaps import find_blocks
from lhtui.formats.tables.notes import without_notes
from lhtui.formats.tables.table import CellTable, warning_at
from lhtui.formats.tables.totals import drop_totals

_MATLAB_LAYOUT = re.compile(r"1\.0+e[-+]\d+ \*|Columns? \d+( through \d+)?")


def _read(given: CellTable) -> ParsedGame:
    """Settle what the cells mean, find the blocks, take their names, and account for the rest."""
    _refuse_matlab_layout(given.rows)
    table, size = sized.without_named_size(given)
    table = spaces.with_thousands_warning(spaces.with_mixed_numbers(without_notes(table)))
    blocks, warnings = find_blocks(table)
    used = [row for block in blocks for row in block.rows]
    warnings += _take_payoffs(blocks, table.delimiter)
    first, last = blocks[0], blocks[-1]
    title = headings.title([row for row in first.above if player_named(row.text) is None], first.header)
    warnings += _check_numbered_headings(first, last) + profiles.matrix_warnings(given)
    warnings += unread_lines.passed_over(table, [*used, first.header, last.header], len(first.rows[0].cells))
    form = BLOCKS.name
    if len(blocks) == 2 and column_player_first(first.heading, last.heading, last.rows[0].line):
        blocks, form = [last, first], f"{form}, B first"
    matrices = build_matrices([_grid(block, table.delimiter) for block in blocks])
    if size:
        size.check(matrices[0].shape)
    columns = first.columns or last.columns
    rows = headings.row_names(first.names or last.names, columns, len(first.rows))
    return ParsedGame(
        f"{form} ({table.origin})", matrices, title, rows, columns, warnings=(*table.warnings, *warnings)
    )


def _take_payoffs(blocks: list[Block], delimiter: str) -> list[str]:
    """Leave only payoffs in the blocks' rows, and return the warnings."""
    take_names(blocks, delimiter)
    commas.refuse_thousands([row for block in blocks for row in block.rows], delimiter)
    for block in blocks:
        _check_text_above(block)
    warnings = unread_lines.doubtful_names(blocks)
    warnings += drop_totals(blocks, lambda cell: [cell.replace(",", ".")])
    return warnings + drop_counting(blocks, delimiter)


def _refuse_matlab_layout(rows: list[Row]) -> None:
    for row in rows:
        if len(row.cells) < 5 and _MATLAB_LAYOUT.fullmatch(row.text):
            advice = "paste the output of mat2str(A) instead"
            raise error_at(row.line, f"MATLAB has scaled or wrapped this matrix; {advice}")


def _check_text_above(block: Block) -> None:
    """What is passed over as a heading must hold no payoffs, and no warning about those below."""
    if not block.above:
        return
    for row in block.above[-2:]:
        refuse_transposed(row.text, row.line)
    nearest = block.above[-1]
    if nearest is not block.header and nearest.payoffs >= max(len(block.rows[0].cells), 3):
        advice = "put headings on their own line"
        raise error_at(nearest.line, f"{quoted(nearest.text)} mixes words and payoffs; {advice}")


def _check_numbered_headings(first: Block, last: Block) -> list[str]:
    """Headings like "Firm 2" and then "Firm 1" name no player for certain."""
    texts = [
        [row.text for row in block.above if row.text and row is not block.header] for block in (first, last)
    ]
    if not all(texts) or first.heading:
        return []
    ours, theirs = texts[0][-1], texts[1][-1]
    if ours == theirs or theirs not in (ours.replace("2", "1"), re.sub(r"\bB\b", "A", ours)):
        return []
    advice = "if it is the column player's, head the matrices B and A"
    return [warning_at(first.rows[0].line, f"{quoted(ours)} was read as the row player's matrix; {advice}")]


def _grid(block: Block, delimiter: str) -> MatrixBuilder:
    grid = MatrixBuilder()
    padded = delimiter == "\t" and _tabs_only_align(block)
    for row in block.rows:
        cells = commas.with_decimal_points(row)
        grid.add([cell for cell in cells if cell] if padded else cells, row.line)
    return grid


def _tabs_only_align(block: Block) -> bool:
    """Such tabs leave the same cells empty in every row."""
    patterns = {re.sub(f"[^{EMPTY}]", NUMBER, row.kinds) for row in block.rows}
    return len(patterns) == 1 and len(block.rows) > 1 and not block.columns


BLOCKS = TableFormat(name="two blocks of numbers", recognises=lambda table: True, read=_read)
