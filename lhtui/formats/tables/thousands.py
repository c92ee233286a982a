"""Numbers as accountants write them: a table goes in, and comes out with `(1,200.50)` as -1200.50.

Only the whole table can tell, since `1,200` may also be a pair or a decimal, and `(1)` a name.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from lhtui.common.text import quoted
from lhtui.formats.tables.cells import EITHER, NUMBER, PAIR, WORD, Row, row_of
from lhtui.formats.tables.numerals import counts_up
from lhtui.formats.tables.table import CellTable

_WITH_COMMAS = re.compile(r"\(?[^\w\s(]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?\)?")
_WITH_POINTS = re.compile(r"\(?[^\w\s(]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?\)?")
_NO_PAIR = re.compile(r",0\d\d|,\d{3},")
_BRACKETED = re.compile(r"\((\d+(?:[.,]\d+)?)\)")


def with_plain_numbers(table: CellTable) -> CellTable:
    if any(row.pairs for row in table.rows):
        table = _without_grouping(table)
    return _without_brackets(table)


def _cells(rows: list[Row], kinds: str) -> Iterator[tuple[int, str]]:
    """The cells of these kinds, each after its line."""
    for row in rows:
        if any(kind in row.kinds for kind in kinds):
            yield from (
                (row.line, cell) for cell, kind in zip(row.cells, row.kinds, strict=True) if kind in kinds
            )


def _without_grouping(table: CellTable) -> CellTable:
    if all(_WITH_COMMAS.fullmatch(cell) for _, cell in _cells(table.rows, PAIR + EITHER)):
        return _without_commas(table)
    has_pairs = any(PAIR in row.kinds for row in table.rows)
    if has_pairs and all(_WITH_POINTS.fullmatch(cell) for _, cell in _cells(table.rows, PAIR)):
        return _without_points(table)
    return table


def _without_commas(table: CellTable) -> CellTable:
    grouped = list(_cells(table.rows, PAIR + EITHER))
    line, first = grouped[0]
    if not (_is_like_matrices(table) or any(_NO_PAIR.search(cell) for _, cell in grouped)):
        advice = "if its comma groups thousands, remove it"
        return table.with_warning(line, f"{quoted(first)} was read as a pair; {advice}")
    payoffs = _cells(table.rows, NUMBER + PAIR)
    no_decimal_commas = any("." in cell or cell.count(",") > 1 for _, cell in payoffs)
    if table.delimiter != "," and not no_decimal_commas:
        return table
    if table.delimiter == ";" and not any(_cells(table.rows, PAIR)):  # The points may group thousands.
        return table
    table = _rewritten(table, _WITH_COMMAS, lambda cell: cell.replace(",", ""))
    advice = "write a decimal with a point, and a pair like (3, 1)"
    return table.with_warning(line, f"the comma in {quoted(first)} was read as grouping thousands; {advice}")


def _without_points(table: CellTable) -> CellTable:
    line, first = next(_cells(table.rows, PAIR))
    if not _is_like_matrices(table):
        advice = "if its point groups thousands, remove it"
        message = f"{quoted(first)} was read as a pair; {advice}"
        return table.with_warning(line, message) if table.delimiter == ";" else table
    table = _rewritten(table, _WITH_POINTS, lambda cell: cell.replace(".", ""))
    advice = "write a pair like (3, 1)"
    return table.with_warning(line, f"the point in {quoted(first)} was read as grouping thousands; {advice}")


def _is_like_matrices(table: CellTable) -> bool:
    """Whether the layout is that of matrices: a lone one, two of one height, or cells with one number."""
    if table.lone or (len(table.runs) == 2 and len(table.runs[0]) == len(table.runs[1]) > 1):
        return True
    with_pairs = [row for row in table.rows if row.pairs]
    below_headers = [row for run in table.runs for row in run[1:]]
    return any(NUMBER in row.kinds[1:] for row in with_pairs + below_headers)


def _rewritten(table: CellTable, pattern: re.Pattern[str], plain: Callable[[str], str]) -> CellTable:
    def rewrite(row: Row) -> Row:
        cells = [plain(cell) if pattern.fullmatch(cell) else cell for cell in row.cells]
        return row if cells == row.cells else replace(row_of(row.line, cells), source=row.source)

    return replace(table, rows=list(map(rewrite, table.rows)))


def _without_brackets(table: CellTable) -> CellTable:
    """`(3)` is -3 in a row of numbers, unless such cells number the rows or the columns."""
    losses = {row.line: found for row in table.rows if (found := _bracketed(row))}
    if not losses or any(PAIR in row.kinds for row in table.rows):
        return table
    first_names = [row.cells[0].strip("()") for row in table.rows if 0 in losses.get(row.line, ())]
    height = sum(map(len, table.runs))
    if len(first_names) >= max(height, 2) and counts_up(list(dict.fromkeys(first_names)), starts=(1,)):
        losses = {line: [at for at in columns if at > 0] for line, columns in losses.items()}
    width = max(row.payoffs + len(losses.get(row.line, ())) for row in table.rows)
    rows: list[Row] = []
    negated = []
    for row in table.rows:
        columns = losses.get(row.line, [])
        is_first = not rows or not rows[-1].payoffs
        is_header = is_first and not row.payoffs and _number_the_columns(row, columns)
        is_wide_enough = row.payoffs + len(columns) >= max(width - 1, min(width, 2))
        if columns and is_wide_enough and not is_header:
            negated.append((row.line, row.cells[columns[0]]))
            cells = [f"-{cell[1:-1]}" if at in columns else cell for at, cell in enumerate(row.cells)]
            row = replace(row_of(row.line, cells), source=row.source)
        rows.append(row)
    if not negated:
        return table
    line, first = negated[0]
    message = f"{quoted(first)} was read as a negative number; if it is none, remove the brackets"
    return replace(table, rows=rows).with_warning(line, message)


def _number_the_columns(row: Row, columns: list[int]) -> bool:
    return counts_up([row.cells[at].strip("()") for at in columns], starts=(1,))


def _bracketed(row: Row) -> list[int]:
    """The columns with cells like `(3)`."""
    if WORD not in row.kinds:
        return []
    return [at for at, cell in enumerate(row.cells) if row.kinds[at] == WORD and _BRACKETED.fullmatch(cell)]
