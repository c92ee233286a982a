"""A table with both players' payoffs in each cell. lhtui writes CSV in this form."""

import csv
import io
import re
from collections.abc import Iterator

from lhtui.common.text import quoted
from lhtui.engine.games.game import Game
from lhtui.formats.reading import Found, Grid, at_line, too_many_players
from lhtui.formats.tables import headings
from lhtui.formats.tables.cells import EITHER, PAIR, SPACES, WORD, Row, as_cell, as_name
from lhtui.formats.writing import spelled_lines

_FIRST_PAIR = re.compile(f"[{PAIR}{EITHER}]")
# Two short parts and a digit, like `$3,$3` or `4,x`. A name that lhtui has written starts otherwise.
_BROKEN_PAIR = re.compile(
    r"(?!'|[^\W\d_]{2})(?=.{0,30}\d)[^,;]{0,12}[,;]\s?\S{0,12}$|\(?\s*+-?[\d.]++\s*+[,;]"
)


def read(rows: list[Row], delimiter: str) -> Found:
    places = [at for at, row in enumerate(rows) if _FIRST_PAIR.search(row.kinds)]
    if len(places) > 1 and _is_title(rows[places[0]], rows[places[1]]):
        del places[0]
    above, below = rows[: places[0]], rows[places[-1] + 1 :]
    body = [row for row in rows[places[0] : places[-1] + 1] if row.cells]
    starts = [_start(row) for row in body]
    if delimiter != SPACES or not all(starts):  # Only names in plain text differ in their number of cells.
        starts = [min(starts)] * len(body)
    grid = Grid()
    for row, start in zip(body, starts, strict=True):
        grid.add([word for cell in row.cells[start:] for word in _split(cell, row.line)], row.line)
    width, named = grid.shape[1] // 2, bool(starts[0])
    if named:
        _check_names(body, starts, delimiter)
    used, columns = headings.header(above, width, delimiter, named=named)
    _check_surroundings(above + below, used, body)
    leads = [row.cells[:start] for row, start in zip(body, starts, strict=True) if named]
    names = [as_name(" ".join(lead) if delimiter == SPACES else lead[-1]) for lead in leads]
    return Found("a table of pairs", grid.matrices("ijp"), headings.title(above, used), names, columns)


def _is_title(row: Row, following: Row) -> bool:
    """Like "Problems 1, 2": words, something like a pair, and a gap before a wider table."""
    alone = len(_FIRST_PAIR.findall(row.kinds)) == 1 < len(_FIRST_PAIR.findall(following.kinds))
    return alone and row.kinds[0] == WORD and following.line > row.line + 1


def _start(row: Row) -> int:
    first = _FIRST_PAIR.search(row.kinds)
    return first.start() if first else 1


def _check_names(body: list[Row], starts: list[int], delimiter: str) -> None:
    """A damaged first pair must not pass for a name."""
    for row, start in zip(body, starts, strict=True):
        last = row.cells[start - 1]
        if _BROKEN_PAIR.match(last) or (start > 1 and delimiter == SPACES and "," in last):
            raise at_line(row.line, f"{quoted(last)} is not a pair of numbers; write each cell like (3, 1)")


def _check_surroundings(others: list[Row], header: Row | None, body: list[Row]) -> None:
    """A damaged first or last row must not pass for a title, a header or a note."""
    for row in others:
        alike = len(row.cells) == len(body[-1].cells) and row.cells[0]
        symbolic = (
            alike
            and len(row.cells) > 1
            and all(re.fullmatch(r"\(?-?\w, ?-?\w\)?", cell) for cell in row.cells[1:])
        )
        damaged = symbolic or (
            alike and (row.line == body[-1].line + 1 or any(map(_BROKEN_PAIR.match, row.cells)))
        )
        if damaged or (row is not header and row.payoffs > row.kinds.count(WORD)):
            raise at_line(row.line, f"{quoted(row.text)} is no row of pairs; write each cell like (3, 1)")


def _split(cell: str, line: int) -> list[str]:
    if not cell:
        return [""]
    inner = cell[1:-1].strip() if cell[0] + cell[-1] == "()" else cell
    if ";" in inner:
        parts = inner.split(";")
    elif inner.count(",") > 1 and len(spaced := re.split(r",\s", inner)) == 2:
        parts = spaced
    else:
        parts = inner.split(",") if "," in inner or inner is cell else inner.split()
    if len(parts) > 2:
        raise at_line(line, f"{quoted(cell)} has {len(parts)} payoffs, as if {too_many_players(len(parts))}")
    if len(parts) < 2:
        raise at_line(
            line, f"{quoted(cell)} is not a pair; each cell needs both players' payoffs, like (3, 1)"
        )
    if re.fullmatch(r"-?\d+,0\d\d", cell) or any(
        re.fullmatch(r"\s*-?[1-9]\d{0,2},\d{3}\s*", part) for part in parts if "," in part
    ):
        raise at_line(
            line, f"a comma in {quoted(cell)} could group thousands; remove it, or use a decimal point"
        )
    return [part.strip().replace(",", ".") for part in parts]


def write(game: Game) -> Iterator[str]:
    yield "\ufeff"  # Without the mark, Excel takes UTF-8 for a code page.
    if game.title:
        yield _line([as_cell(game.title)]) + _line([])
    named = bool(game.rows or game.columns)
    if named:
        yield _line(["", *map(as_cell, game.columns or [""] * game.shape[1])])
    for label, a, b in zip(game.labels, spelled_lines(game.A), spelled_lines(game.B), strict=False):
        yield _line([as_cell(game.name(label))] * named + [f"({x}, {y})" for x, y in zip(a, b, strict=True)])


def _line(cells: list[str]) -> str:
    # Every cell is quoted, so a spreadsheet that parts cells at semicolons finds no formula inside one.
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerow(cells)
    return text.getvalue()
