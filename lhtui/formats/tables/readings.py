"""A reading, which is one way to take a table's cells, and its account of the lines that it passes over."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from lhtui.common.text import counted, quoted
from lhtui.formats.parsing import ParsedGame, ReadOptions, player_named
from lhtui.formats.tables.cells import CellTable, Row, is_like_a_payoff, warning_at

SURELY_NOT, PROBABLY_NOT, PROBABLY, SURELY = -2, -1, 1, 2
"""The strength of the evidence for an answer. The opposite answer has the negated value."""

_WORD = re.compile(r"[^\W\d_]{3}|[^\W\d_\x00-\u024f]")
_BULLET = re.compile(r"\s*+\*[-+\d\s.,;/()]*+")


class Answer(NamedTuple):
    """A reading's answer to a question that a flag can settle, and the evidence for that answer."""

    value: bool
    evidence: int = SURELY


@dataclass(eq=False)
class Reading(ABC):
    """One way to read a table. Proposing it is cheap: no payoff is read before `game` is called."""

    table: CellTable
    options: ReadOptions
    answers: dict[str, Answer]
    """Its answers for the fields `header`, `row_names` and `pairs` of `ReadOptions`."""
    line: int
    """The line that a note about its answers cites."""

    @abstractmethod
    def fits(self) -> bool:
        """Whether it accounts for every cell."""

    @abstractmethod
    def game(self) -> ParsedGame:
        """Read the payoffs, or raise an error that names what does not fit."""

    def passed_over(self, used: Iterable[Row | None], width: int) -> tuple[list[str], list[str]]:
        """Return a sentence on the lines that were not `used`, and a warning if one may hold payoffs.

        `width` is how many cells of payoffs a row has.
        """
        lines = {row.line for row in used if row}
        first, last = min(lines), max(lines)
        others = [row for row in self.table.rows if row.line not in lines and row.text]
        shown = ", ".join(f"line {row.line} ({quoted(row.text)})" for row in others[:4])
        more = f", and {counted(len(others) - 4, 'more line')}" if len(others) > 4 else ""
        how = [f"No payoffs or names were taken from {shown}{more}."] if others else []
        with_digits = [row for row in others if any(map(str.isnumeric, row.text))]
        titles = {_without_numbers(row) for row in with_digits if row.line < first}
        for row in with_digits:
            is_heading = _names_a_player(row) or (_without_numbers(row) in titles and _is_prose(row, width))
            if (row.line > last or not is_heading) if row.cells else _BULLET.fullmatch(row.text):
                advice = "if it holds payoffs, write it like the other rows, and if not, make it a comment"
                return how, [warning_at(row.line, f"{quoted(row.text)} was passed over; {advice}")]
        return how, []


def _without_numbers(row: Row) -> str:
    """Return a row's text with each number as 0, so that "Firm 1" and "Firm 2" are equal."""
    return re.sub(r"\d+", "0", row.text)


def _names_a_player(row: Row) -> bool:
    return player_named(row.text) is not None and len(re.findall(r"\d+", row.text)) == 1


def _is_prose(row: Row, width: int) -> bool:
    """Whether words outweigh what could be payoffs, as in "Problem 3: a 2 by 3 game"."""
    like_payoffs = sum(map(is_like_a_payoff, row.cells))
    if row.text.startswith("'") or not like_payoffs:
        return True
    could_be_a_row = like_payoffs >= max(width, 2) and 2 * like_payoffs > len(row.text.split())
    return bool(_WORD.search(row.text)) and not could_be_a_row and not row.pairs
