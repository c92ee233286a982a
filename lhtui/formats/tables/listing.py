"""Telling a list of pairs of strategies from a matrix: a table goes in, and its columns' roles come out."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from lhtui.formats.tables.cells import EMPTY, NUMBER, PAIR, SPACES, WORD, Row
from lhtui.formats.tables.notes import NOTES
from lhtui.formats.tables.numerals import counts_up
from lhtui.formats.tables.table import CellTable

_MOST_COLUMNS = 6
"""An index, two of strategies, two of payoffs and one of notes."""
_PLACES_OF_STRATEGIES = ((0, 1), (2, 3), (0, 2))
"""Among four columns: before the payoffs, after them, or each before its player's payoff."""
_PAYOFF = re.compile(
    r"pay|profit|util|reward|score|value|gain|cost|loss|^(?:u|pi)(?:[\W_\d]|$)", re.IGNORECASE
)
_STRATEGY = re.compile(r"strat|action|move|choice|^(?:row|col|column|i|j)$", re.IGNORECASE)


@dataclass(frozen=True)
class Listing:
    """A table, on the supposition that two of its columns hold strategies."""

    table: CellTable
    header: Row | None
    lines: list[Row]
    strategies: tuple[int, int]
    payoffs: list[int]

    def headings(self, columns: tuple[int, int] | list[int]) -> list[str]:
        return [self.header.cells[at] if self.header else "" for at in columns]

    @cached_property
    def profiles(self) -> list[tuple[str, str]]:
        first, second = self.strategies
        return [(line.cells[first], line.cells[second]) for line in self.lines]

    @cached_property
    def names(self) -> list[list[str]]:
        """The names in each column of strategies: numbers in rising order, and words as they first appear."""
        found = [list(dict.fromkeys(column)) for column in zip(*self.profiles, strict=True)]
        return [sorted(names, key=float) if all(map(_is_decimal, names)) else names for names in found]

    @property
    def size(self) -> int:
        return len(self.names[0]) * len(self.names[1])

    @property
    def faults(self) -> int:
        """How many profiles are missing or repeated."""
        return self.size + len(self.lines) - 2 * len(set(self.profiles))

    @cached_property
    def holds_pairs(self) -> bool:
        """Whether one column has both players' payoffs, and not one decimal."""
        if len(self.payoffs) == 2 or not all(line.pairs for line in self.lines):
            return False
        is_decimal = self.table.delimiter == ";" or self.table.lone
        return not is_decimal or any(PAIR in line.kinds for line in self.lines)

    @property
    def is_headed(self) -> bool:
        """Whether the header says what the columns hold."""
        strategies, payoffs = self.headings(self.strategies), self.headings(self.payoffs)
        if all(map(_PAYOFF.search, payoffs)):
            return not any(map(_PAYOFF.search, strategies))
        return all(map(_STRATEGY.search, strategies)) and not any(map(_STRATEGY.search, payoffs))

    @property
    def is_named(self) -> bool:
        """Two columns of names, which no matrix has."""
        kinds = self.lines[0].kinds
        return self.table.delimiter != SPACES and all(kinds[at] == WORD for at in self.strategies)

    @property
    def is_plausible(self) -> bool:
        """Whether the strategies recur as they do in a list that is whole, or nearly so."""
        if self.is_headed and self.faults <= self.size:
            return self.is_named or len(self.table.runs) < 2 or not self.faults
        if min(map(len, self.names)) < 2 or len(self.lines) < 3:
            return False
        if self.is_named:
            return self.faults < max(self.size / 2, 3)
        numbered = all(counts_up(names) or not _is_decimal(names[0]) for names in self.names)
        if len(self.table.runs) > 1 or not (numbered or self.header):
            return False
        return self.faults <= (max(self.size // 4, 2 if self.header else 1) if numbered else 0)

    @property
    def is_likelier_than_a_matrix(self) -> bool:
        if self.is_headed or self.is_named:
            return True
        if self.table.lone or len(self.payoffs) < 2:
            return False
        return not self.faults or self.header is not None or len(self.lines) > 4


def _is_decimal(cell: str) -> bool:
    return bool(re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]{1,15})?", cell))


def listing_of(table: CellTable) -> Listing | None:
    """The first plausible way to read a table as a list, if there is one."""
    if any(len(row.cells) > _MOST_COLUMNS and row.is_mostly_payoffs for row in table.rows):
        return None
    filled = [row for row in table.rows if row.cells]
    widths = Counter(len(row.cells) for row in filled if row.payoffs and len(row.cells) > 2)
    if not widths:
        return None
    width = widths.most_common(1)[0][0]
    start, stop = _span_of_lines(filled, width)
    above = filled[start - 1] if start else None
    header = above if above and not above.payoffs and len(above.cells) in (width, width + 1) else None
    width = len(header.cells) if header else width
    if width > _MOST_COLUMNS:
        return None
    lines = [_padded(row, width) for row in filled[start:stop]]
    columns = _columns_of_the_game(header, lines, width)
    for places in _PLACES_OF_STRATEGIES:
        if len(columns) == 4 or (len(columns) == 3 and places == (0, 1)):
            strategies = columns[places[0]], columns[places[1]]
            payoffs = [at for at in columns if at not in strategies]
            listing = Listing(table, header, lines, strategies, payoffs)
            if _has_fitting_cells(listing) and listing.is_plausible:
                return listing
    return None


def _span_of_lines(filled: list[Row], width: int) -> tuple[int, int]:
    """Where the list starts and stops: the rows of this width, and damaged ones next to them."""
    like_lines = [at for at, row in enumerate(filled) if row.payoffs and len(row.cells) == width]
    start, stop = like_lines[0], like_lines[-1] + 1
    while start and filled[start - 1].kinds.startswith(filled[start].kinds):  # A line with a note is longer.
        start -= 1
    while stop < len(filled) and _follows(filled[stop], filled[stop - 1]):
        stop += 1
    if stop > start + 1 and _is_total(filled[stop - 1]):
        stop -= 1
    return start, stop


def _follows(row: Row, before: Row) -> bool:
    return row.line == before.line + 1 and len(row.cells) > 1


def _is_total(row: Row) -> bool:
    return row.cells[0].lower() in ("total", "sum") and row.kinds[1] == EMPTY


def _padded(row: Row, width: int) -> Row:
    missing = width - len(row.cells)
    return Row(row.line, row.cells + [""] * missing, row.kinds + EMPTY * missing) if missing > 0 else row


def _columns_of_the_game(header: Row | None, lines: list[Row], width: int) -> list[int]:
    """All but an index, notes and empty ones."""
    end = width - 1 if header and NOTES.fullmatch(header.cells[-1]) else width
    columns = [at for at in range(end) if any(line.cells[at] for line in lines)]
    if header and len(columns) == 5 and counts_up([line.cells[0] for line in lines]):
        del columns[0]
    return columns


def _has_fitting_cells(listing: Listing) -> bool:
    """Strategies are words or numbers, and most payoffs are no words."""
    lines = listing.lines
    if any(line.kinds[at] not in (WORD, NUMBER) for line in lines for at in listing.strategies):
        return False
    if len(listing.payoffs) == 2 and any(PAIR in line.kinds for line in lines):
        return False
    return all(
        2 * sum(line.kinds[at] in (WORD, EMPTY) for line in lines) < len(lines) for at in listing.payoffs
    )
