"""Joining the tables of a LaTeX document or the sheets of a workbook into one `CellTable`."""

from collections.abc import Sequence
from dataclasses import replace

from lhtui.formats.tables.cells import CellTable, Row, table_of


class _CitedLine(int):
    """A line number that compares as one number and prints as another text.

    Table readers use `Row.line` both to order rows and to cite them. But in LaTeX several rows may share a
    line, and in a workbook each sheet starts again from 1.
    """

    cited: str

    def __str__(self) -> str:
        return self.cited


def cited_line(order: int, cited: str) -> int:
    """Return a `Row.line` that sorts as `order`, and that a message prints as `cited`."""
    line = _CitedLine(order)
    line.cited = cited
    return line


def stack_tables(
    parts: Sequence[list[Row]], delimiter: str, origin: str, warnings: Sequence[str]
) -> CellTable:
    """Put the parts below each other, with a comment between so that they are not read as one matrix."""
    rows = list(parts[0])
    for part in parts[1:]:
        rows += [Row(part[0].line, [], "", "next table"), *part]
    rows = [replace(row, line=cited_line(order, str(row.line))) for order, row in enumerate(rows, 1)]
    table = table_of(rows, delimiter, origin=origin)
    return replace(table, warnings=(*warnings, *table.warnings))


def is_mostly_pairs(rows: Sequence[Row]) -> bool:
    """Whether the rows hold more pairs of payoffs than single numbers.

    Numbers above the first pair or in the first column may be names, and are not counted.
    """
    first = next((at for at, row in enumerate(rows) if row.pairs), len(rows))
    numbers = sum(rest.payoffs - rest.pairs for rest in (row.part(1) for row in rows[first:]))
    return sum(row.pairs for row in rows) > numbers
