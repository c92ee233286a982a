"""Rows from the parts of a document, such as sheets, go in, and one `CellTable` comes out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from lhtui.formats.tables.cells import Row
from lhtui.formats.tables.table import CellTable, table_of


class _Position(int):
    """Table readers both order rows by their `line` and cite it, but in LaTeX several rows may share a line,
    and in a workbook each sheet starts again from 1.
    """

    cited: str

    def __str__(self) -> str:
        return self.cited


def position(order: int, cited: str) -> int:
    """A `Row.line` that counts as `order`, and that a message prints as `cited`."""
    line = _Position(order)
    line.cited = cited
    return line


def stack_tables(
    parts: Sequence[list[Row]], delimiter: str, origin: str, warnings: Sequence[str]
) -> CellTable:
    """A comment stands between the parts, so that they are never taken for the halves of one matrix."""
    rows = list(parts[0])
    for part in parts[1:]:
        rows += [Row(part[0].line, [], "", "next table"), *part]
    rows = [replace(row, line=position(order, str(row.line))) for order, row in enumerate(rows, 1)]
    table = table_of(rows, delimiter, origin=origin)
    return replace(table, warnings=(*warnings, *table.warnings))


def is_mostly_pairs(rows: Sequence[Row]) -> bool:
    """Leaves out the numbers that may be names: those above the first pair, and in the first column."""
    first = next((at for at, row in enumerate(rows) if row.pairs), len(rows))
    numbers = sum(rest.payoffs - rest.pairs for rest in (row.part(1) for row in rows[first:]))
    return sum(row.pairs for row in rows) > numbers
