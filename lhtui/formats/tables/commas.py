"""What the comma in `3,1` means. A table goes in; out comes whether it holds pairs, or a refusal to guess."""

import re

from lhtui.common.text import quoted
from lhtui.formats.parsing import error_at
from lhtui.formats.tables.cells import EITHER, NUMBER, PAIR, WORD, Row
from lhtui.formats.tables.table import CellTable

_COMMA_THOUSANDS = re.compile(r"\D?[1-9]\d{0,2},\d{3}")
_POINT_THOUSANDS = re.compile(r"\D?[1-9]\d{0,2}\.\d{3}")


def holds_pairs(table: CellTable) -> bool:
    """`3,1` is a pair in one block of such cells, and a decimal among plain numbers or in two blocks."""
    with_pairs = [row for row in table.rows if row.pairs]
    if not with_pairs:
        return False
    plain_numbers = _count_plain_numbers(table.rows, from_line=with_pairs[0].line)
    mostly_pairs = sum(row.pairs for row in with_pairs) > plain_numbers
    if any(PAIR in row.kinds for row in with_pairs):  # Some cell cannot be a decimal.
        return mostly_pairs
    if table.lone:
        return False
    if len(table.runs) != 2:
        return mostly_pairs
    first, second = table.runs
    semicolons = table.delimiter == ";"  # Sheets use them where the comma marks decimals.
    if len(first) != len(second):
        return mostly_pairs and not (semicolons and plain_numbers)
    if plain_numbers or semicolons or _has_text_between(table.rows, first, second):
        return False
    return _are_halves_of_one_table(first, second)


def _count_plain_numbers(rows: list[Row], *, from_line: int) -> int:
    """Leaves out titles, headers and the first column, where numbers may be names."""
    after_names = (row.kinds[1:] for row in rows if row.line >= from_line)
    return sum(kinds.count(NUMBER) for kinds in after_names if WORD not in kinds)


def _has_text_between(rows: list[Row], first: list[Row], second: list[Row]) -> bool:
    return any(row.text for row in rows if first[-1].line < row.line < second[0].line)


def _are_halves_of_one_table(first: list[Row], second: list[Row]) -> bool:
    """Whether two runs of one height are one table of pairs. Two matrices would repeat their rows' names."""
    if all(row.starts_with_word for row in first + second):
        return [row.cells[0] for row in first] != [row.cells[0] for row in second]
    if any(NUMBER in row.kinds for row in first + second):
        return False
    cause = "this could be pairs or decimal commas; write pairs as (3, 1), or decimals with a point"
    raise error_at(second[0].line, cause)


def refuse_thousands(rows: list[Row], delimiter: str) -> None:
    """`1,234` may be a thousand, and so may `1.234` where commas mark decimals."""
    commas = [(row.line, cell) for row in rows if EITHER in row.kinds for cell in row.cells if "," in cell]
    if not commas:
        return
    if delimiter != ";" and all(_COMMA_THOUSANDS.fullmatch(cell) for _, cell in commas):
        ambiguous = commas
    else:
        ambiguous = [
            (row.line, cell) for row in rows for cell in row.cells if _POINT_THOUSANDS.fullmatch(cell)
        ]
    if ambiguous:
        line, cell = ambiguous[0]
        raise error_at(
            line, f"{quoted(cell)} could be a decimal or thousands; write numbers like 1234 or 1.5"
        )


def with_decimal_points(row: Row) -> list[str]:
    """The cells of a row whose commas mark decimals."""
    if EITHER not in row.kinds:
        return row.cells
    cells = zip(row.cells, row.kinds, strict=True)
    return [cell.replace(",", ".") if kind == EITHER else cell for cell, kind in cells]
