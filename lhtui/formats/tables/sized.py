"""Numbers after a statement of the game's size: a table goes in, and its matrices come out.

"m n" text, the input of lrsnash (lrslib 7.2) and of Gambit's `lemke`, has A and then B by rows.
GameTracer's `.gam`, as GAMUT 1.0.1 writes it, starts with the number of players and has A and B by columns.
Nothing marks the first numbers as sizes, so both formats are recognised by the layout of the lines.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.formats.declarations import TableFormat, Writer, text_writer
from lhtui.formats.parsing import ParsedGame, check_size_at, error_at, not_two_players
from lhtui.formats.payoffs import NumberList, exceeds_64_bits, format_rows
from lhtui.formats.tables.cells import NUMBER, SPACES, Row
from lhtui.formats.tables.table import CellTable, warning_at
from lhtui.formats.tables.unread_lines import passed_over

_NAMED_SIZE = re.compile(
    r"\b(?:(?P<m>m|rows)|n|cols|columns)\s*+[=:]\s*+(?P<size>\d{1,9})\b[\s,;]*+", re.IGNORECASE
)


class NamedSize(NamedTuple):
    """What lines like `m= 2` and `n= 3` state."""

    line: int
    m: int
    n: int

    def check(self, shape: tuple[int, int]) -> None:
        if shape != (self.m, self.n):
            cause = "the size is given as {}×{}, but the payoffs are {}×{}".format(self.m, self.n, *shape)
            raise error_at(self.line, f"{cause}; put each row on a line of its own, or mend the size")


def without_named_size(table: CellTable) -> tuple[CellTable, NamedSize | None]:
    """Lines at the top that state nothing but the size become blank."""
    short = (row for row in table.rows[:20] if 0 < len(row.cells) <= 6)
    stating = [row for row in short if not _NAMED_SIZE.sub("", row.text)]
    statements = (match for row in stating for match in _NAMED_SIZE.finditer(row.text))
    sizes = {"m" if match["m"] else "n": int(match["size"]) for match in statements}
    if len(sizes) < 2:
        return table, None
    rows = [Row(row.line, [], "") if row in stating else row for row in table.rows]
    return replace(table, rows=rows), NamedSize(stating[0].line, sizes["m"], sizes["n"])


class _Layout:
    """How the numbers of a table are spread over its lines."""

    def __init__(self, table: CellTable) -> None:
        self.runs, self.lone = table.runs, table.lone
        self.rows = [row for run in self.runs for row in run]
        self.widths = _widths(self.rows)
        self.count = sum(self.widths)
        first_cells = [cell for row in self.rows[:3] for cell in row.cells[:8]]
        self.sizes = [*map(_as_size, first_cells), 0, 0, 0]
        """The first numbers, with 0 for one that is missing or cannot be a size."""

    @property
    def may_state_sizes(self) -> bool:
        """Two blocks of one shape leave no number over for a size."""
        if not self.rows or self.rows[0].kinds.strip(NUMBER):
            return False
        return len(self.runs) != 2 or _widths(self.runs[0]) != _widths(self.runs[1])

    @property
    def is_ragged(self) -> bool:
        return len(set(self.widths)) > 1

    @property
    def is_stream(self) -> bool:
        """All on one line or each on its own, where the user has not called that a lone matrix."""
        return not self.lone and (len(self.rows) == 1 or max(self.widths) == 1)

    @property
    def first_number_stands_alone(self) -> bool:
        return self.widths[0] == 1 and self.is_ragged

    def fits(self, m: int, n: int, *, sizes: int) -> bool:
        """Whether there are just enough numbers for that many sizes and an m×n game."""
        return self.count == sizes + 2 * m * n


def _widths(rows: list[Row]) -> list[int]:
    return [len(row.cells) for row in rows]


def _as_size(cell: str) -> int:
    return int(cell) if cell.isascii() and cell.isdigit() and len(cell) < 20 else 0


def _is_gam(table: CellTable) -> bool:
    layout = _Layout(table)
    if not layout.may_state_sizes:
        return False
    players, m, n = layout.sizes[:3]
    if players != 2:
        return _lists_a_size_for_each_player(layout, players)
    if not (m and n):
        return False
    if layout.widths[:2] == [1, 2]:
        return True
    return layout.fits(m, n, sizes=3) and (layout.is_stream or layout.first_number_stands_alone)


def _lists_a_size_for_each_player(layout: _Layout, players: int) -> bool:
    first_sizes = layout.sizes[1 : 1 + min(players, 7)]
    return layout.first_number_stands_alone and layout.widths[1] == players and all(first_sizes)


def _read_gam(table: CellTable) -> ParsedGame:
    layout = _Layout(table)
    players, m, n = layout.sizes[:3]
    if players != 2:
        raise error_at(layout.rows[0].line, not_two_players(players))
    check_size_at(layout.rows[0].line, m, n)
    payoffs = _numbers_after(layout.rows, sizes=3)
    if payoffs.count != 2 * m * n:
        raise error_at(layout.rows[-1].line, _wrong_count(payoffs, m, n))
    return ParsedGame(GAM.name, payoffs.matrices(m, n, "pji"), warnings=passed_over(table, layout.rows, n))


def _is_m_n_text(table: CellTable) -> bool:
    layout = _Layout(table)
    m, n = layout.sizes[:2]
    if not (layout.may_state_sizes and m and n):
        return False
    if layout.widths[0] == 2 and len(layout.rows) > 1:
        return _first_line_is_no_row(layout, m, n)
    each_size_on_a_line = layout.widths[:2] == [1, 1] and layout.is_ragged
    return layout.fits(m, n, sizes=2) and (layout.is_stream or each_size_on_a_line)


def _first_line_is_no_row(layout: _Layout, m: int, n: int) -> bool:
    """A row of two payoffs looks like `m n`, so over two columns the sizes need a further sign."""
    if layout.widths[1] != 2:
        return True
    stands_apart = len(layout.runs[0]) == 1 and len(layout.runs) > 1
    holds_both = layout.fits(m, n, sizes=2) and (m > 1 or len(layout.runs) > 2)
    if layout.lone and layout.count != 2 + m * n and not holds_both:  # An empty row inside the matrix.
        return False
    if n != 2:
        return stands_apart and len(layout.runs) > 2
    return stands_apart or (layout.fits(m, n, sizes=2) and not layout.lone)


def _read_m_n_text(table: CellTable) -> ParsedGame:
    layout = _Layout(table)
    m, n = layout.sizes[:2]
    check_size_at(layout.rows[0].line, m, n)
    if layout.widths[:2] == [2, n] and (m > 1 or n > 2):
        _check_one_row_to_a_line(layout.rows[1:], n)
    payoffs = _numbers_after(layout.rows, sizes=2)
    if payoffs.count not in (m * n, 2 * m * n):  # One matrix or both.
        raise error_at(layout.rows[-1].line, _wrong_count(payoffs, m, n))
    warnings = passed_over(table, layout.rows, n)
    is_one_block = len(layout.runs) == 1 and set(layout.widths) == {2}
    if is_one_block and (m == 1 or table.delimiter != SPACES):
        advice = "if it is a row of a lone matrix, pass --zero-sum"
        warnings.append(warning_at(layout.rows[0].line, f"this was read as the size, {m}×{n}; {advice}"))
    return ParsedGame(M_N_TEXT.name, payoffs.matrices(m, n, "pij"), warnings=warnings)


def _check_one_row_to_a_line(rows: list[Row], n: int) -> None:
    """Text that starts one row to a line must go on so. Otherwise a transposed B would be misread."""
    if wrong := next((row for row in rows if len(row.cells) != n), None):
        cause = f"expected {n} payoffs in each row, but this has {len(wrong.cells)}; B is not transposed"
        raise error_at(wrong.line, cause)


def _numbers_after(rows: list[Row], *, sizes: int) -> NumberList:
    numbers, to_skip = NumberList(), sizes
    for row in rows:
        numbers.add(row.cells[to_skip:], row.line)
        to_skip = max(0, to_skip - len(row.cells))
    return numbers


def _wrong_count(payoffs: NumberList, m: int, n: int) -> str:
    return f"expected {2 * m * n} payoffs for a {m}×{n} game, but found {payoffs.count}"


def _format_game(game: Game) -> Iterator[str]:
    m, n = game.shape
    yield f"{m} {n}\n"
    for matrix in (game.A, game.B):
        yield "\n"
        yield from (" ".join(row) + "\n" for row in format_rows(matrix))


def _warnings(game: Game) -> list[str]:
    warnings = []
    if game.rows or game.columns:
        warnings.append(f"{M_N_TEXT.name} has no place for names, so they were left out")
    if exceeds_64_bits(game.A) or exceeds_64_bits(game.B):
        warnings.append(
            "some numbers are too long for lrsnash, which silently solves another game "
            "if a numerator or denominator is beyond 2^63 - 1; round the payoffs for it"
        )
    return warnings


GAM = TableFormat(name="GameTracer .gam", recognises=_is_gam, read=_read_gam)
M_N_TEXT = TableFormat(
    name='"m n" text',
    recognises=_is_m_n_text,
    read=_read_m_n_text,
    writer=Writer(".txt", text_writer(_format_game, _warnings), rank=2),
)
