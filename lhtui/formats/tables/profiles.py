"""The reading of a table that has one line for each profile: two strategies, and their payoffs."""

import re
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations, islice, product

from lhtui.common.errors import GameError
from lhtui.common.text import listed, quoted
from lhtui.formats.parsing import (
    COLUMN_PLAYER,
    ROW_PLAYER,
    ParsedGame,
    ReadOptions,
    check_size_at,
    error_at,
    player_named,
)
from lhtui.formats.payoffs import NumberList
from lhtui.formats.tables import margins, notation
from lhtui.formats.tables.blocks import NOTES
from lhtui.formats.tables.cells import (
    EMPTY,
    NUMBER,
    PAIR,
    SPACES,
    WORD,
    CellTable,
    Row,
    as_name,
    canonical,
    counts_up,
    is_decimal,
    warning_at,
)
from lhtui.formats.tables.readings import Answer, Reading

_MAX_COLUMNS = 16
_PAYOFF = re.compile(
    r"pay|profit|util|reward|score|value|gain|cost|loss|^(?:u|pi)(?:[\W_\d]|$)", re.IGNORECASE
)
_STRATEGY = re.compile(r"strat|action|move|choice|^(?:row|col|column|i|j)$", re.IGNORECASE)
_JOINT = re.compile(r"total|sum|both|joint|welfare|diff", re.IGNORECASE)
"""The heading of a column that is neither player's payoff."""


@dataclass(eq=False)
class ProfileList(Reading):
    """A table in which two columns hold strategies."""

    header: Row | None
    lines: list[Row]
    strategies: tuple[int, int]
    payoffs: list[int]
    further: list[int]
    """The other columns, with the likeliest to hold payoffs first."""

    def _headings(self, columns: Sequence[int]) -> list[str]:
        return [self.header.cells[at] if self.header else "" for at in columns]

    @cached_property
    def _profiles(self) -> list[tuple[str, str]]:
        first, second = self.strategies
        return [(canonical(line.cells[first]), canonical(line.cells[second])) for line in self.lines]

    @cached_property
    def _names(self) -> list[list[str]]:
        """The names in each column of strategies: numbers in rising order, and words as they first appear."""
        found = [list(dict.fromkeys(column)) for column in zip(*self._profiles, strict=True)]
        return [sorted(names, key=float) if all(map(is_decimal, names)) else names for names in found]

    @cached_property
    def _faults(self) -> int:
        """How many profiles are missing or repeated."""
        return len(self._names[0]) * len(self._names[1]) + len(self.lines) - 2 * len(set(self._profiles))

    @property
    def _is_headed(self) -> bool:
        """Whether the header says what the columns hold."""
        strategies, payoffs = self._headings(self.strategies), self._headings(self.payoffs)
        if all(map(_PAYOFF.search, payoffs)):
            return not any(map(_PAYOFF.search, strategies))
        return all(map(_STRATEGY.search, strategies)) and not any(map(_STRATEGY.search, payoffs))

    @property
    def _is_named(self) -> bool:
        """Whether there are two columns of words, which no matrix has."""
        could_be_one_name = self.table.delimiter == SPACES and (len(self.payoffs) > 1 or self._faults)
        return not could_be_one_name and all(self.lines[0].kinds[at] == WORD for at in self.strategies)

    @property
    def is_plausible(self) -> bool:
        """Whether the strategies recur as they do in a list that is whole, or nearly so."""
        size, in_one_piece = len(self._names[0]) * len(self._names[1]), len(self.table.runs) < 2
        recur = len(self.lines) > max(map(len, self._names)) or not self._faults
        if self._is_headed and recur and self._faults <= size and not self.further:
            return self._is_named or in_one_piece or not self._faults
        if min(map(len, self._names)) < 2 or len(self.lines) < 3:
            return False
        if self._is_named:
            return self._faults < max(size / 2, 3)
        numbered = all(counts_up(names) or not is_decimal(names[0]) for names in self._names)
        is_whole = self.header and self.further and not self._faults
        if not (in_one_piece or is_whole) or not (numbered or self.header):
            return False
        return self._faults <= (max(size // 4, 2 if self.header else 1) if numbered else 0)

    @property
    def is_likelier_than_a_matrix(self) -> bool:
        if self._is_headed or self._is_named:
            return True
        if self.table.lone or len(self.payoffs) < 2 or self.options.pairs or self.options.row_names is False:
            return False
        return not self._faults or self.header is not None or (len(self.lines) > 4 and not self.further)

    def fits(self) -> bool:
        return not self._faults

    def game(self) -> ParsedGame:
        """Put the lines in the order of the cells, with the row player's payoff first."""
        columns_first, payoffs_swapped = self._order_of_players()
        across, swap = -1 if columns_first else 1, -1 if payoffs_swapped else 1
        headings = self.header.cells if self.header else []
        dropped = margins.names_to_drop(self.options, chain(*self._names, headings))
        names = [[name for name in names if name not in dropped] for names in self._names]
        if not all(names):
            raise GameError("--drop leaves a player no strategy")
        rows, columns = names[::across]
        check_size_at(self.line, len(rows), len(columns))
        if not self._holds_pairs:
            notation.refuse_thousands(self.lines, self.table.delimiter)
        line_of, numbers = self._line_of_each_profile(names), NumberList()
        for profile in product(rows, columns):
            line = line_of.get(profile[::across])
            numbers.add(self._payoffs_of(line)[::swap], line.line if line else self.line)
        matrices = numbers.matrices(len(rows), len(columns), "ijp")
        passed_over, warnings = self.passed_over([*self.lines, self.header], len(self.payoffs))
        how = [
            f"The strategies are in {self._cited(self.strategies[::across])}, the row player's first.",
            f"The payoffs are in {self._cited(self.payoffs[::swap])}, the row player's first.",
            *(f"Nothing was taken from {self._cited([at])}." for at in self.further),
            *(f"{quoted(name)} was left out, as asked." for name in self.options.drop),
            *passed_over,
        ]
        above = (row for row in self.table.rows if row.line < self.line and row is not self.header)
        title = next((as_name(row.text) for row in above if row.cells), "")
        if self.options.lone != "symmetric" or rows == columns:
            rows, columns = ([] if counts_up(each) else each for each in (rows, columns))
        rows, columns = list(map(as_name, rows)), list(map(as_name, columns))
        form = f"one line for each pair of strategies ({self.table.origin})"
        warnings += self._warnings()
        return ParsedGame(form, matrices, title, rows, columns, warnings=warnings, how=how)

    @cached_property
    def _holds_pairs(self) -> bool:
        """Whether one column has both players' payoffs. Otherwise a comma marks decimals."""
        has_decimals = self.table.delimiter == ";" or self.table.lone
        could_be = len(self.payoffs) == 1 and all(line.pairs for line in self.lines)
        return could_be and (not has_decimals or any(PAIR in line.kinds for line in self.lines))

    def _cited(self, columns: Sequence[int]) -> str:
        headings = zip(columns, self._headings(columns), strict=True)
        return listed([quoted(heading) if heading else f"column {at + 1}" for at, heading in headings])

    def _warnings(self) -> Iterator[str]:
        odd = [heading for heading in self._headings(self.payoffs) if not _PAYOFF.search(heading)]
        if self.further:
            message = f"the payoffs are from {self._cited(self.payoffs)}, not {self._cited(self.further)}"
            if (last := self._headings(self.payoffs)[-1]) and _holds_payoffs(self.lines, self.further[0]):
                instead = f"{self._cited(self.further[:1])} in place of {quoted(last)}"
                message += f"; to read {instead}, pass --drop {shlex.quote(last)}"
            yield warning_at(self.line, message)
        elif len(self.payoffs) == 2 and len(odd) == 1:
            advice = "if the other column holds a lone matrix, pass --zero-sum or --symmetric"
            yield warning_at(self.line, f"{quoted(odd[0])} was read as a player's payoffs; {advice}")
        elif not (self._is_headed or self._is_named):
            advice = "if it is a lone matrix, pass --zero-sum or --symmetric"
            is_a_matrix = not any(WORD in line.kinds[1:] for line in self.lines)
            message = "each line was read as two strategies and their payoffs"
            yield warning_at(self.line, f"{message}; {advice}" if is_a_matrix else message)

    def _line_of_each_profile(self, names: list[list[str]]) -> dict[tuple[str, ...], Row]:
        """Refuse a list in which a profile is repeated or missing."""
        advice = "give each pair of strategies one line"
        line_of: dict[tuple[str, ...], Row] = {}
        width = len((self.header or min(self.lines, key=lambda line: len(line.cells))).cells)
        for profile, line in zip(self._profiles, self.lines, strict=True):
            if len(line.cells) > width:
                raise error_at(line.line, f"this line has {len(line.cells)} cells, and not {width}")
            if (first := line_of.setdefault(profile, line)) is not line:
                cause = f"the pair {_format_profile(profile)} is repeated from line {first.line}"
                raise error_at(line.line, f"{cause}; {advice}")
        absent = (profile for profile in product(*names) if profile not in line_of)
        if self.options.diagonal is not None:
            absent = (profile for profile in absent if profile[0] != profile[1])
        if missing := list(islice(absent, 3)):
            if all(row == column for row, column in missing) and set(names[0]) == set(names[1]):
                advice += ", or pass --diagonal VALUE with the payoff of a strategy against itself"
            elif not (self._is_headed or self._is_named):
                advice += ", or pass --zero-sum or --symmetric if this is a lone matrix"
            cause = " and ".join(f"{_format_profile(profile)} is missing" for profile in missing[:2])
            raise error_at(self.lines[-1].line, f"the pair {cause}; {advice}")
        return line_of

    def _payoffs_of(self, line: Row | None) -> list[str]:
        """Return the payoffs of a line. A profile that has no line is on the diagonal."""
        if line is None:
            return [str(self.options.diagonal)] * (2 if self._holds_pairs else len(self.payoffs))
        if not all(line.cells[at] for at in self.payoffs):
            raise error_at(line.line, "a payoff is missing; every pair of strategies needs its payoffs")
        if self._holds_pairs:
            return notation.payoffs_of(line.cells[self.payoffs[0]], line.line)
        cells = notation.with_decimal_points(line)
        return [cells[at] for at in self.payoffs]

    def _order_of_players(self) -> tuple[bool, bool]:
        """Whether the column player comes first among the strategies, and whether among the payoffs."""
        strategies = _distinguishing_words(self._headings(self.strategies))
        columns_first = _players(strategies) == [COLUMN_PLAYER, ROW_PLAYER]
        if len(self.payoffs) < 2:
            return columns_first, False
        payoffs = _distinguishing_words(self._headings(self.payoffs))
        if strategies[0] & payoffs[1] or strategies[1] & payoffs[0]:
            return columns_first, not columns_first
        if set(_players(payoffs)) == {ROW_PLAYER, COLUMN_PLAYER} and not strategies[0] & payoffs[0]:
            return columns_first, _players(payoffs)[0] == COLUMN_PLAYER
        return columns_first, columns_first


def _distinguishing_words(two_headings: list[str]) -> list[set[str]]:
    """Return the words of each heading that the other lacks, like `north` in `profit_north`."""
    first, second = (
        {word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+", heading)}
        for heading in two_headings
    )
    return [first - second, second - first]


def _players(words: list[set[str]]) -> list[int | None]:
    return [player_named(" ".join(each)) for each in words]


def _format_profile(profile: tuple[str, ...]) -> str:
    return quoted(", ".join(profile), 60)


def profile_list_of(table: CellTable, options: ReadOptions) -> ProfileList | None:
    """Return the first plausible way to read a table as a list of profiles, if there is one."""
    filled = [row for row in table.rows if row.cells]
    widths = Counter(len(row.cells) for row in filled if row.payoffs and len(row.cells) > 2)
    if not widths or any(len(row.cells) > _MAX_COLUMNS and row.is_mostly_payoffs for row in filled):
        return None
    width = widths.most_common(1)[0][0]
    start, stop = _span_of_lines(filled, width)
    above = filled[start - 1] if start and options.header is not False else None
    header = above if above and not above.payoffs and len(above.cells) in (width, width + 1) else None
    width = len(header.cells) if header else width
    if width > _MAX_COLUMNS:
        return None
    lines = [_padded(row, width) for row in filled[start:stop]]
    headings = header.cells if header else [""] * width
    dropped = set(map(canonical, options.drop))
    columns = [at for at in range(width) if any(line.cells[at] for line in lines)]
    columns = [at for at in columns if not NOTES.fullmatch(headings[at])]
    columns = [at for at in columns if canonical(headings[at]) not in dropped]
    if header and len(columns) > 4 and counts_up([line.cells[0] for line in lines]):
        columns = [at for at in columns if at]
    numeric = [at for at in columns if _holds_payoffs(lines, at)]
    answers = {"header": Answer(bool(header)), "row_names": Answer(True), "pairs": Answer(options.pairs)}
    for strategies in _places_of_strategies(columns, bool(header)):
        rest = [at for at in columns if at not in strategies]
        ranked = sorted((at for at in rest if at in numeric), key=lambda at: _rank(headings[at]))
        headed = sum(bool(_PAYOFF.search(headings[at])) for at in ranked)
        has_pairs = bool(ranked) and all(line.kinds[ranked[0]] == PAIR for line in lines)
        count = 1 if has_pairs or (table.lone and header and headed < 2) else 2
        further = ranked[count:] + [at for at in rest if at not in numeric]
        are_names = all(line.kinds[at] in (WORD, NUMBER) for line in lines for at in strategies)
        payoffs, line = sorted(ranked[:count]), lines[0].line
        reading = ProfileList(table, options, answers, line, header, lines, strategies, payoffs, further)
        if ranked and are_names and reading.is_plausible:
            return reading
    return None


def _places_of_strategies(columns: list[int], has_header: bool) -> list[tuple[int, int]]:
    """Return where the strategies may stand: first, last, each before its payoff, or under a header."""
    if len(columns) == 4:
        return [(columns[first], columns[second]) for first, second in ((0, 1), (2, 3), (0, 2))]
    return list(combinations(columns[: 5 if has_header and len(columns) > 4 else 2], 2))


def _rank(heading: str) -> tuple[bool, bool]:
    """Return a key that sorts the columns that are likeliest to hold one player's payoffs first."""
    return bool(_JOINT.search(heading)), not _PAYOFF.search(heading)


def _holds_payoffs(lines: list[Row], column: int) -> bool:
    return 2 * sum(line.kinds[column] in (WORD, EMPTY) for line in lines) < len(lines)


def _span_of_lines(filled: list[Row], width: int) -> tuple[int, int]:
    """Return where the list starts and stops. It has the rows of this width, and damaged ones beside them."""
    like_lines = [at for at, row in enumerate(filled) if row.payoffs and len(row.cells) == width]
    if len(like_lines) > 1 and not filled[like_lines[0] + 1].payoffs:  # A title with numbers, over a header.
        del like_lines[0]
    start, stop = like_lines[0], like_lines[-1] + 1
    while start and filled[start - 1].kinds.startswith(filled[start].kinds):  # A line with a note is longer.
        start -= 1
    while stop < len(filled) and filled[stop].line == filled[stop - 1].line + 1 and filled[stop].cells[1:]:
        stop += 1
    last = filled[stop - 1]
    if stop > start + 1 and last.cells[0].lower() in ("total", "sum") and last.kinds[1] == EMPTY:
        stop -= 1
    return start, stop


def _padded(row: Row, width: int) -> Row:
    missing = width - len(row.cells)
    return Row(row.line, row.cells + [""] * missing, row.kinds + EMPTY * missing) if missing > 0 else row
