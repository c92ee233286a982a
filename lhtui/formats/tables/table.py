"""Rows of cells go in, and a `CellTable` comes out, which knows the rows that hold payoffs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats.parsing import error_at, player_named
from lhtui.formats.tables.cells import EMPTY, WORD, Row


@dataclass(frozen=True)
class CellTable:
    rows: list[Row]
    delimiter: str
    origin: str
    """Where the cells came from, in words, like "CSV"."""
    lone: bool = False
    """Set if the user says that there is just one matrix."""
    warnings: tuple[str, ...] = ()
    """The warnings of every step that has made or changed the cells. See `ParsedGame.warnings`."""

    def with_warning(self, line: int, message: str) -> CellTable:
        return replace(self, warnings=(*self.warnings, warning_at(line, message)))

    @cached_property
    def runs(self) -> list[list[Row]]:
        """The stretches of rows that hold payoffs, good or damaged, between blank lines and text."""
        model = max(self.rows, key=lambda row: (row.is_mostly_payoffs, row.payoffs))
        stretches = groupby(self.rows, key=lambda row: _holds_payoffs(row, model))
        return [list(rows) for holds_payoffs, rows in stretches if holds_payoffs]


def warning_at(line: int, message: str) -> str:
    return str(error_at(line, message))


def table_of(rows: list[Row], delimiter: str, *, origin: str) -> CellTable:
    """Refuses rows among which there is no payoff."""
    if not any(row.payoffs for row in rows):
        raise _no_payoffs(rows)
    return CellTable(_without_margin(rows), delimiter, origin)


def _no_payoffs(rows: list[Row]) -> GameError:
    """Blames the last cell with a digit, as the least likely to be a title or a name."""
    for row in reversed(rows):
        for cell in reversed(row.cells):
            if any(map(str.isdigit, cell)):
                advice = "write payoffs like 3 or (3, 1), with no units"
                return error_at(row.line, f"{quoted(cell)} is not a number or a pair; {advice}")
    return GameError("no payoffs were found; write a table of pairs like 3,1  0,0 or two blocks of numbers")


def _without_margin(rows: list[Row]) -> list[Row]:
    """Drop columns on the left that hold nothing but a title."""
    margin = min(row.leading(EMPTY) for row in rows if row.payoffs)
    if not margin:
        return rows
    return [row if any(row.cells[:margin]) else row.part(margin) for row in rows]


def _holds_payoffs(row: Row, model: Row) -> bool:
    """Whether a row is one of a table whose soundest row is `model`, and not a title or heading."""
    if not row.payoffs:
        return False
    if row.is_mostly_payoffs:
        return True
    if "player" in row.text.lower() and player_named(row.text) is not None:
        return False
    return _is_long_name_and_payoffs(row, model) or _is_damaged(row, model)


def _is_long_name_and_payoffs(row: Row, model: Row) -> bool:
    after_name = row.kinds.lstrip(WORD)
    return model.starts_with_word and WORD not in after_name and row.payoffs == model.payoffs


def _is_damaged(row: Row, model: Row) -> bool:
    """Whether a row of the table's width has words in place of payoffs, and is no prose like "Homework 3"."""
    words = [cell for cell, kind in zip(row.cells, row.kinds, strict=True) if kind == WORD]
    after_name = words[1:] if model.starts_with_word else words
    is_prose = any(len(word) > 3 and word.rstrip(":.,").isalpha() for word in after_name)
    return len(row.cells) == len(model.cells) and not is_prose
