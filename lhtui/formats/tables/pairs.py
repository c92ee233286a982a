"""A table with both players' payoffs in each cell goes in, and both matrices come out, with any names.

This is also GAMUT's TwoPlayerOutput, and the form in which lhtui writes CSV.
"""

import csv
import io
import re
from collections.abc import Iterator

from lhtui.common.text import quoted
from lhtui.engine.games.game import Game
from lhtui.formats.declarations import TableFormat, Writer, text_writer
from lhtui.formats.parsing import ParsedGame, error_at, not_two_players
from lhtui.formats.payoffs import MatrixBuilder, format_rows
from lhtui.formats.tables import headings, unread_lines
from lhtui.formats.tables.block_names import Block
from lhtui.formats.tables.cells import EITHER, PAIR, SPACES, Row, as_cell, as_name
from lhtui.formats.tables.commas import holds_pairs
from lhtui.formats.tables.gaps import ONE_CELL_A_LINE
from lhtui.formats.tables.notes import without_notes
from lhtui.formats.tables.numerals import is_like_a_payoff
from lhtui.formats.tables.table import CellTable, warning_at
from lhtui.formats.tables.totals import drop_totals

_PAIR_KIND = re.compile(f"[{PAIR}{EITHER}]")
# Two short parts and a digit, like `$3,$3` or `4,x`. A name that lhtui has written starts otherwise.
_BROKEN_PAIR = re.compile(
    r"(?!'|[^\W\d_]{2})(?=.{0,30}\d)[^,;]{0,12}[,;]\s?\S{0,12}$|\(?\s*+-?[\d.]++\s*+[,;]"
)
_SYMBOLIC_PAIR = re.compile(r"\(?-?\w, ?-?\w\)?")
_THOUSANDS_AS_CELL = re.compile(r"-?\d+,0\d\d")
_THOUSANDS_AS_PAYOFF = re.compile(r"\s*-?[1-9]\d{0,2},\d{3}\s*")


def _read(given: CellTable) -> ParsedGame:
    """Find the rows of pairs, take their names, leave out totals, and account for the rest."""
    table = without_notes(given)
    above, body, below = _around_pairs(table.rows)
    _refuse_one_cell_a_line(body)
    starts = _starts_of_pairs(body, table.delimiter)
    block = Block(above, [row.part(start) for row, start in zip(body, starts, strict=True)])
    named = starts[0] > 0
    if named:
        block.names = _row_names(body, starts, table.delimiter)
    width = max(len(block.rows[0].cells), 1)
    block.header, block.columns = headings.header(above, width, table.delimiter, named=named)
    # In a file that lhtui wrote, whatever stands as a strategy is one.
    is_ours = all(row.source == _line(row.cells).rstrip() and row.cells[-1][0] == "(" for row in body)
    warnings = (
        []
        if is_ours
        else unread_lines.doubtful_names([block]) + _layout_warnings(body, starts, table.delimiter)
    )
    warnings += drop_totals([block], lambda cell: payoffs_of(cell, 0), keep=is_ours)
    grid = MatrixBuilder()
    for row in block.rows:
        grid.add([payoff for cell in row.cells for payoff in payoffs_of(cell, row.line)], row.line)
    _check_context(above + below, block.header, body[-1])
    warnings += unread_lines.passed_over(table, [*body, block.header], width)
    form, title = f"{PAIRS.name} ({table.origin})", headings.title(above, block.header)
    rows = headings.row_names(block.names, block.columns, len(block.rows))
    return ParsedGame(
        form, grid.matrices_of_pairs(), title, rows, block.columns, warnings=(*table.warnings, *warnings)
    )


def _refuse_one_cell_a_line(body: list[Row]) -> None:
    name = next((row for row in body if not row.payoffs), None)
    if name and all(len(row.cells) == 1 for row in body if row.payoffs):
        raise error_at(name.line, f"{quoted(name.text)} stands among single pairs; {ONE_CELL_A_LINE}")


def _layout_warnings(body: list[Row], starts: list[int], delimiter: str) -> list[str]:
    """Warnings for a layout that could be something other than one table."""
    warnings = []
    if len(body) > 1 and all(len(row.cells) == 1 for row in body):
        warnings.append(
            warning_at(body[0].line, f"this was read as a game with one column; {ONE_CELL_A_LINE}")
        )
    after_gaps = [at for at in range(1, len(body)) if body[at].line > body[at - 1].line + 1]
    if len(after_gaps) == 1 and 2 * after_gaps[0] == len(body) > 2:
        advice = "if it is another game, give it a file of its own"
        warnings.append(
            warning_at(body[after_gaps[0]].line, f"this was read as more of the same table; {advice}")
        )
    before_names = (row.part(0, starts[0] - 1) for row in body if starts[0] > 1 and delimiter != SPACES)
    if lost := next((part for part in before_names if any(map(is_like_a_payoff, part.cells))), None):
        advice = "if it holds payoffs, write them like (3, 1)"
        warnings.append(warning_at(lost.line, f"{quoted(lost.text)} was passed over; {advice}"))
    return warnings


def _around_pairs(rows: list[Row]) -> tuple[list[Row], list[Row], list[Row]]:
    """The rows above the pairs, those from the first pair to the last but for blank ones, and those below."""
    with_pairs = [at for at, row in enumerate(rows) if row.pairs]
    if len(with_pairs) > 1 and _is_title(rows[with_pairs[0]], rows[with_pairs[1]]):
        del with_pairs[0]
    start, stop = with_pairs[0], with_pairs[-1] + 1
    return rows[:start], [row for row in rows[start:stop] if row.cells], rows[stop:]


def _is_title(row: Row, following: Row) -> bool:
    """Like "Problems 1, 2": words, something like a pair, and a gap before a wider table."""
    return row.starts_with_word and row.pairs == 1 and following.pairs > 1 and following.line > row.line + 1


def _starts_of_pairs(body: list[Row], delimiter: str) -> list[int]:
    """Return how many cells come before the pairs in each row."""
    first_pairs = [_PAIR_KIND.search(row.kinds) for row in body]
    starts = [first.start() if first else 1 for first in first_pairs]
    if delimiter == SPACES and all(starts):  # Only names in plain text differ in their number of cells.
        return starts
    return [min(starts)] * len(body)


def _row_names(body: list[Row], starts: list[int], delimiter: str) -> list[str]:
    """A damaged first pair must not pass for a name."""
    names = []
    for row, start in zip(body, starts, strict=True):
        last = row.cells[start - 1]
        if _BROKEN_PAIR.match(last) or (start > 1 and delimiter == SPACES and "," in last):
            raise error_at(row.line, f"{quoted(last)} is not a pair of numbers; write each cell like (3, 1)")
        names.append(as_name(" ".join(row.cells[:start]) if delimiter == SPACES else last))
    return names


def _check_context(others: list[Row], header: Row | None, last: Row) -> None:
    """A damaged first or last row must not pass for a title, a header or a note."""
    for row in others:
        if _is_damaged(row, last) or (row is not header and row.is_mostly_payoffs):
            raise error_at(row.line, f"{quoted(row.text)} is no row of pairs; write each cell like (3, 1)")


def _is_damaged(row: Row, last: Row) -> bool:
    """Whether a row outside the table is as wide as its `last` row, and looks meant to belong to it."""
    if len(row.cells) != len(last.cells) or not row.cells[0]:
        return False
    is_symbolic = len(row.cells) > 1 and all(map(_SYMBOLIC_PAIR.fullmatch, row.cells[1:]))
    return is_symbolic or row.line == last.line + 1 or any(map(_BROKEN_PAIR.match, row.cells))


def payoffs_of(cell: str, line: int) -> list[str]:
    """The two payoffs of a cell, with decimal points. An empty cell is left for `MatrixBuilder` to refuse."""
    if not cell:
        return [""]
    parts = _parts(cell)
    if len(parts) > 2:
        raise error_at(line, f"{quoted(cell)} has {len(parts)} payoffs, as if {not_two_players(len(parts))}")
    if len(parts) < 2:
        advice = "each cell needs both players' payoffs, like (3, 1)"
        raise error_at(line, f"{quoted(cell)} is not a pair; {advice}")
    if _THOUSANDS_AS_CELL.fullmatch(cell) or any(map(_THOUSANDS_AS_PAYOFF.fullmatch, parts)):
        advice = "remove it, or use a decimal point"
        raise error_at(line, f"a comma in {quoted(cell)} could group thousands; {advice}")
    return [part.strip().replace(",", ".") for part in parts]


def _parts(cell: str) -> list[str]:
    """Split `3;1`, `2,5, 1,5`, `3,1` or `(3 1)`."""
    bracketed = cell.startswith("(") and cell.endswith(")")
    inner = cell[1:-1].strip() if bracketed else cell
    if ";" in inner:
        return inner.split(";")
    if inner.count(",") > 1 and len(with_decimal_commas := re.split(r",\s", inner)) == 2:
        return with_decimal_commas
    if bracketed and "," not in inner:
        return inner.split()
    return inner.split(",")


def _format_game(game: Game) -> Iterator[str]:
    yield "\ufeff"  # Without the mark, Excel takes UTF-8 for a code page.
    if game.title:
        yield _line([as_cell(game.title)]) + _line([])
    named = bool(game.rows or game.columns)
    if named:
        yield _line(["", *map(as_cell, game.columns or [""] * game.shape[1])])
    for label, a_row, b_row in zip(game.labels, format_rows(game.A), format_rows(game.B), strict=False):
        cells = [f"({a}, {b})" for a, b in zip(a_row, b_row, strict=True)]
        yield _line([as_cell(game.name(label)), *cells] if named else cells)


def _line(cells: list[str]) -> str:
    # Every cell is quoted, so a spreadsheet that parts cells at semicolons finds no formula inside one.
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerow(cells)
    return text.getvalue()


PAIRS = TableFormat(
    name="a table of pairs",
    recognises=holds_pairs,
    read=_read,
    writer=Writer(".csv", text_writer(_format_game), rank=4),
)
