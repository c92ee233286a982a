"""A table with one line for each pair of strategies goes in, and its matrices come out, with any names."""

from __future__ import annotations

import re
from itertools import islice, product

from lhtui.common.text import listed, quoted
from lhtui.formats.declarations import TableFormat
from lhtui.formats.parsing import COLUMN_PLAYER, ROW_PLAYER, ParsedGame, check_size_at, error_at, player_named
from lhtui.formats.payoffs import NumberList
from lhtui.formats.tables import commas, headings
from lhtui.formats.tables.cells import Row, as_name
from lhtui.formats.tables.listing import Listing, listing_of
from lhtui.formats.tables.numerals import counts_up
from lhtui.formats.tables.pairs import payoffs_of
from lhtui.formats.tables.table import CellTable, warning_at
from lhtui.formats.tables.unread_lines import passed_over


def _recognises(table: CellTable) -> bool:
    listing = listing_of(table)
    return listing is not None and listing.is_likelier_than_a_matrix


def matrix_warnings(table: CellTable) -> list[str]:
    """The warning for a table that is read as a matrix, but could be such a list."""
    listing = listing_of(table)
    if listing is None:
        return []
    advice = (
        "if each line is a pair of strategies and its payoffs, head the columns row, column, payoff1, payoff2"
    )
    return [warning_at(listing.lines[0].line, f"this was read as a matrix; {advice}")]


def _read(table: CellTable) -> ParsedGame:
    """Put the lines in the order of the cells, with the row player's payoff first."""
    listing = listing_of(table)
    assert listing is not None
    first = listing.lines[0]
    check_size_at(first.line, *map(len, listing.names))
    line_of = _line_of_each_profile(listing)
    if not listing.holds_pairs:
        commas.refuse_thousands(listing.lines, table.delimiter)
    columns_first, payoffs_swapped = _order_of_players(listing)
    rows, columns = listing.names[::-1] if columns_first else listing.names
    numbers = NumberList()
    for row, column in product(rows, columns):
        line = line_of[(column, row) if columns_first else (row, column)]
        payoffs = _payoffs(listing, line)
        numbers.add(payoffs[::-1] if payoffs_swapped else payoffs, line.line)
    warnings = passed_over(table, [*listing.lines, listing.header], len(listing.payoffs))
    if not listing.is_headed:
        advice = "if it is a lone matrix, give each row one name at most and pass --zero-sum or --symmetric"
        warnings.append(
            warning_at(first.line, f"each line was read as two strategies and their payoffs; {advice}")
        )
    title = headings.title([row for row in table.rows if row.line < first.line], listing.header)
    matrices = numbers.matrices(len(rows), len(columns), "ijp")
    form = f"{PROFILES.name} ({table.origin})"
    return ParsedGame(form, matrices, title, _as_names(rows), _as_names(columns), warnings=warnings)


def _as_names(cells: list[str]) -> list[str]:
    return [] if counts_up(cells) else list(map(as_name, cells))


def _line_of_each_profile(listing: Listing) -> dict[tuple[str, str], Row]:
    """Refuses a list in which one is repeated or missing."""
    advice = "give each pair of strategies one line"
    if not (listing.is_headed or listing.is_named):
        advice += ", or pass --zero-sum or --symmetric if this is a lone matrix"
    line_of: dict[tuple[str, str], Row] = {}
    for profile, line in zip(listing.profiles, listing.lines, strict=True):
        if profile in line_of:
            cause = f"the pair {_format_profile(profile)} is repeated from line {line_of[profile].line}"
            raise error_at(line.line, f"{cause}; {advice}")
        line_of[profile] = line
    if len(line_of) < listing.size:
        absent = (profile for profile in product(*listing.names) if profile not in line_of)
        missing, count = list(map(_format_profile, islice(absent, 3))), listing.size - len(line_of)
        if count > len(missing):
            missing.append(f"{count - len(missing)} more")
        cause = (
            f"the pair {missing[0]} is missing" if count == 1 else f"the pairs {listed(missing)} are missing"
        )
        raise error_at(listing.lines[-1].line, f"{cause}; {advice}")
    return line_of


def _format_profile(profile: tuple[str, ...]) -> str:
    return quoted(", ".join(profile), 60)


def _payoffs(listing: Listing, line: Row) -> list[str]:
    width = len(listing.header.cells) if listing.header else max(*listing.payoffs, *listing.strategies) + 1
    if len(line.cells) > width:
        raise error_at(line.line, f"this line has {len(line.cells)} cells, but the others have {width}")
    if not all(line.cells[at] for at in listing.payoffs):
        raise error_at(line.line, "a payoff is missing; write 0 if that is meant")
    if listing.holds_pairs:
        return payoffs_of(line.cells[listing.payoffs[0]], line.line)
    cells = commas.with_decimal_points(line)
    return [cells[at] for at in listing.payoffs]


def _order_of_players(listing: Listing) -> tuple[bool, bool]:
    """Whether the column player comes first among the strategies, and whether among the payoffs."""
    strategies = _telling_words(listing.headings(listing.strategies))
    columns_first = _players(strategies) == [COLUMN_PLAYER, ROW_PLAYER]
    if len(listing.payoffs) < 2:
        return columns_first, False
    payoffs = _telling_words(listing.headings(listing.payoffs))
    if strategies[0] & payoffs[1] or strategies[1] & payoffs[0]:
        return columns_first, not columns_first
    if set(_players(payoffs)) == {ROW_PLAYER, COLUMN_PLAYER} and not strategies[0] & payoffs[0]:
        return columns_first, _players(payoffs)[0] == COLUMN_PLAYER
    return columns_first, columns_first


def _telling_words(two_headings: list[str]) -> list[set[str]]:
    """The words of each that the other lacks: `north` and `south` of `profit_north` and `profitSouth`."""
    first, second = (
        {word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+", heading)}
        for heading in two_headings
    )
    return [first - second, second - first]


def _players(words: list[set[str]]) -> list[int | None]:
    return [player_named(" ".join(each)) for each in words]


PROFILES = TableFormat(name="one line for each pair of strategies", recognises=_recognises, read=_read)
