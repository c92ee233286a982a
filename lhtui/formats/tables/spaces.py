"""What the space in `1 1/2` or `1 000` means. A table of numbers goes in, and comes out with it settled."""

import re
from dataclasses import replace
from itertools import pairwise

from lhtui.common.text import quoted
from lhtui.formats.parsing import error_at
from lhtui.formats.tables.cells import SPACES, Row, row_of
from lhtui.formats.tables.numerals import MIXED, with_mixed_numbers_joined
from lhtui.formats.tables.table import CellTable
from lhtui.formats.tables.typed import plain_text_cells

_NARROW_GAP = re.compile(r"\d [^\w\s]?\d")
_WIDE_GAP = re.compile(r"\d(?:\s\s|\t)\s*+[^\w\s]?\d")
_SPLIT_THOUSANDS = re.compile(r"(?<![\w.])[1-9]\d{0,2}[ ,]0\d\d(?!\d)")


def with_mixed_numbers(table: CellTable) -> CellTable:
    """`1 1/2` is one number where wider gaps part the cells, and that makes the rows equally long."""
    rows = [row for run in table.runs for row in run]
    if table.delimiter != SPACES or not any("/" in row.source or "\u2044" in row.source for row in rows):
        return table
    joined = list(map(_joined, rows))
    first = next((row for row, other in zip(rows, joined, strict=True) if other is not row), None)
    if first is None or not _equally_long(joined):
        return table
    found = next(
        each[0] for each in MIXED.finditer(first.source) if with_mixed_numbers_joined(each[0]) != each[0]
    )
    mixed, as_one = quoted(found), with_mixed_numbers_joined(found)
    if _only_wide_gaps(joined) and not _line_up(rows):
        by_line = {row.line: row for row in joined}
        table = replace(table, rows=[by_line.get(row.line, row) for row in table.rows])
        advice = "for two numbers, put two spaces between them"
        return table.with_warning(first.line, f"{mixed} was read as the mixed number {as_one}; {advice}")
    if not _equally_long(rows):
        advice = f"write {as_one} for the first, or make the rows equally long"
        raise error_at(first.line, f"{mixed} could be a mixed number or two numbers; {advice}")
    return table.with_warning(
        first.line, f"{mixed} was read as two numbers; for a mixed number, write {as_one}"
    )


def _joined(row: Row) -> Row:
    source = with_mixed_numbers_joined(row.source)
    joined = replace(row_of(row.line, plain_text_cells(source)), source=source)
    return joined if source != row.source and joined.payoffs < row.payoffs else row


def _equally_long(rows: list[Row]) -> bool:
    return len({row.payoffs for row in rows}) == 1


def _only_wide_gaps(rows: list[Row]) -> bool:
    return all(_WIDE_GAP.search(row.source) and not _NARROW_GAP.search(row.source) for row in rows)


def _line_up(rows: list[Row]) -> bool:
    """Whether the numbers end in evenly spaced columns, as a program prints them. Two rows may by chance."""
    ends = {tuple(word.end() for word in re.finditer(r"\S+", row.source))[-row.payoffs :] for row in rows}
    return len(rows) > 2 and len(ends) == 1 and len({b - a for a, b in pairwise(ends.pop())}) == 1


def with_thousands_warning(table: CellTable) -> CellTable:
    """Nobody writes zero as `000`, so the space or comma before it may group thousands."""
    for row in (row for run in table.runs for row in run if f"{table.delimiter}0" in row.source):
        split = _SPLIT_THOUSANDS.search(row.source)
        if split and any(re.fullmatch(r"0\d\d(\.\d+)?", cell) for cell in row.cells):
            advice = "if it is one, write its digits together"
            return table.with_warning(row.line, f"{quoted(split[0])} was read as two numbers; {advice}")
    return table
