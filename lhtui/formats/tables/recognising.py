"""Telling which kind of table some rows of cells are."""

from dataclasses import replace

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats.reading import Found, at_line
from lhtui.formats.tables import blocks, cells, pairs, sized
from lhtui.formats.tables.cells import EITHER, EMPTY, NUMBER, PAIR, WORD, Row


def read(text: str, *, lone: bool) -> Found:
    """`lone` is set if the user says that there is just one matrix."""
    rows, delimiter = cells.split(text)
    if not any(row.payoffs for row in rows):
        suspects = (
            (row.line, cell)
            for row in reversed(rows)
            for cell in row.cells[::-1]
            if any(map(str.isdigit, cell))
        )
        for line, cell in suspects:
            raise at_line(
                line,
                f"{quoted(cell)} is not a number or a pair; write payoffs like 3 or (3, 1), with no units",
            )
        raise GameError(
            "no payoffs were found; write a table of pairs like 3,1  0,0 or two blocks of numbers"
        )
    rows = _without_margin(rows)
    if _holds_pairs(rows, delimiter, lone):
        found = pairs.read(rows, delimiter)
    elif sizes_first := sized.read(rows, lone=lone):
        return sizes_first
    else:
        found = blocks.read(rows, delimiter)
    return replace(found, form=f"{found.form} ({cells.DELIMITERS[delimiter]})")


def _without_margin(rows: list[Row]) -> list[Row]:
    """Drop columns on the left that hold nothing but a title."""
    margin = min(len(row.kinds) - len(row.kinds.lstrip(EMPTY)) for row in rows if row.payoffs)
    return [row if any(row.cells[:margin]) else row.part(margin) for row in rows] if margin else rows


def _holds_pairs(rows: list[Row], delimiter: str, lone: bool) -> bool:
    """`3,1` is a pair in one block of such cells, and a decimal among plain numbers or in two blocks."""
    with_commas = [row for row in rows if PAIR in row.kinds or EITHER in row.kinds]
    if not with_commas:
        return False
    # A title or a header may come first, and the first column may hold names: both may be numbers.
    plain = sum(
        row.kinds[1:].count(NUMBER)
        for row in rows
        if row.line >= with_commas[0].line and WORD not in row.kinds[1:]
    )
    mostly_commas = plain < sum(row.kinds.count(PAIR) + row.kinds.count(EITHER) for row in with_commas)
    if any(PAIR in row.kinds for row in with_commas):
        return mostly_commas
    if lone:
        return False
    runs = blocks.runs(rows)
    if len(runs) != 2 or len(runs[0]) != len(runs[1]):
        return mostly_commas and not (len(runs) == 2 and delimiter == ";" and plain)
    first, second = runs
    if (
        plain
        or delimiter == ";"
        or any(row.text for row in rows if first[-1].line < row.line < second[0].line)
    ):
        return False
    if all(row.kinds[0] == WORD for row in first + second):
        return [row.cells[0] for row in first] != [row.cells[0] for row in second]
    if any(NUMBER in row.kinds for row in first + second):
        return False
    cause = "this could be pairs or decimal commas; write pairs as (3, 1), or decimals with a point"
    raise at_line(second[0].line, cause)
