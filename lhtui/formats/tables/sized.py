"""The readings of numbers that follow a statement of the game's size.

"m n" text, the input of lrsnash (lrslib 7.2) and of Gambit's `lemke`, has A and then B by rows.
GameTracer's `.gam`, as GAMUT 1.0.1 writes it, starts with the number of players and has A and B by columns.
Nothing marks the first numbers as sizes, so both are recognised by the widths of the lines.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from lhtui.common.errors import GameError
from lhtui.formats.parsing import ParsedGame, ReadOptions, check_size_at, error_at, not_two_players
from lhtui.formats.payoffs import NumberList
from lhtui.formats.tables.cells import NUMBER, SPACES, CellTable, Row, warning_at
from lhtui.formats.tables.readings import PROBABLY_NOT, SURELY, SURELY_NOT, Answer, Reading
from lhtui.formats.tables.writing import M_N_TEXT

_ORDERS = {
    "pij": "A and then B, by rows",
    "pji": "A and then B, by columns",
    "ijp": "both players' payoffs for each cell, by rows",
    "jip": "both players' payoffs for each cell, by columns, as in Gambit's files",
}
"""The orders of `NumberList.matrices`, in words."""


@dataclass(eq=False)
class _SizedReading(Reading):
    rows: list[Row]
    sizes: list[int]
    """The numbers before the payoffs: m and n, and before them in a `.gam` the number of players."""
    order: str

    def fits(self) -> bool:
        m, n = self.sizes[-2:]
        count = sum(_widths(self.rows)) - len(self.sizes)
        return count == 2 * m * n or (count == m * n and self.order == "pij")

    def game(self) -> ParsedGame:
        """Read the numbers after the sizes. Text that starts with one row to a line must go on so."""
        (m, n), widths, is_gam = self.sizes[-2:], _widths(self.rows), len(self.sizes) == 3
        if is_gam and self.sizes[0] != 2:
            raise error_at(self.line, not_two_players(self.sizes[0]))
        check_size_at(self.line, m, n)
        if self.options.drop or self.options.diagonal is not None:
            raise GameError("--drop and --diagonal are for tables, but here are sizes and then numbers")
        uneven = next((row for row in self.rows[1:] if len(row.cells) != n), None)
        if uneven and self.order == "pij" and widths[:2] == [2, n] and (m > 1 or n > 2):
            cause = f"expected {n} payoffs in each row, but this has {len(uneven.cells)}"
            raise error_at(uneven.line, f"{cause}; B is not transposed")
        numbers = NumberList()
        for row, before in zip(self.rows, accumulate(widths, initial=0), strict=False):
            numbers.add(row.cells[max(0, len(self.sizes) - before) :], row.line)
        if not self.fits():
            cause = f"expected {2 * m * n} payoffs for a {m}×{n} game, but found {numbers.count}"
            raise error_at(self.rows[-1].line, cause)
        how, warnings = self.passed_over(self.rows, n)
        if len(self.table.runs) == 1 and set(widths) == {2} and (m == 1 or self.table.delimiter != SPACES):
            advice = "if it is a row of a lone matrix, pass --zero-sum"
            warnings.append(warning_at(self.line, f"this was read as the size, {m}×{n}; {advice}"))
        order = _ORDERS[self.order] if numbers.count > m * n else "one matrix, by rows"
        how = [f"Line {self.line} starts the size, {m}×{n}. The numbers after it are {order}.", *how]
        form = "GameTracer .gam" if is_gam else M_N_TEXT.name
        return ParsedGame(form, numbers.matrices(m, n, self.order), warnings=warnings, how=how)


def propose(table: CellTable, options: ReadOptions) -> Iterator[Reading]:
    """Yield the readings in which the first numbers are sizes, if the lines are laid out so."""
    runs = table.runs
    rows = [row for run in runs for row in run]
    if not rows or rows[0].kinds.strip(NUMBER) or rows[-1].starts_with_word or rows[-1].pairs:
        return
    if len(runs) == 2 and _widths(runs[0]) == _widths(runs[1]):  # These are two matrices.
        return
    widths = _widths(rows)
    # The numbers are all on one line or each on its own, and are not said to be a lone matrix.
    is_stream = not table.lone and (len(widths) == 1 or max(widths) == 1)
    first = [_as_size(cell) for row in rows[:3] for cell in row.cells[:8]] + [0, 0, 0]

    def reading(sizes: list[int], order: str, evidence: int = SURELY) -> Reading:
        answers = dict.fromkeys(("header", "row_names"), Answer(False))
        answers["pairs"] = Answer(order.endswith("p"), evidence)
        return _SizedReading(table, options, answers, rows[0].line, rows, sizes, order)

    if _is_gam(widths, first, is_stream=is_stream):
        yield reading(first[:3], "pji")
    elif _is_m_n_text(table, widths, *first[:2], is_stream=is_stream):
        m, n = first[:2]
        gap_before_b = 2 + m * n in accumulate(sum(_widths(run)) for run in runs)
        is_clear = gap_before_b or m * n == 1 or table.lone or (n > 2 and set(widths[2:]) == {n})
        yield reading([m, n], "pij")
        has_lines_as_rows = set(widths[-m:]) == {2 * n}
        yield reading([m, n], "ijp" if has_lines_as_rows else "jip", SURELY_NOT if is_clear else PROBABLY_NOT)


def _widths(rows: list[Row]) -> list[int]:
    return [len(row.cells) for row in rows]


def _as_size(cell: str) -> int:
    return int(cell) if cell.isascii() and cell.isdigit() and len(cell) < 20 else 0


def _is_gam(widths: list[int], first: list[int], *, is_stream: bool) -> bool:
    players, m, n = first[:3]
    stands_alone = widths[0] == 1 < max(widths)
    if players != 2:
        return stands_alone and widths[1] == players and all(first[1 : 1 + min(players, 7)])
    count_fits = sum(widths) == 3 + 2 * m * n
    return m * n > 0 and (widths[:2] == [1, 2] or (count_fits and (stands_alone or is_stream)))


def _is_m_n_text(table: CellTable, widths: list[int], m: int, n: int, *, is_stream: bool) -> bool:
    count_fits, runs = sum(widths) == 2 + 2 * m * n, table.runs
    if not m * n:
        return False
    if widths[0] != 2 or len(widths) == 1:
        return count_fits and (is_stream or (widths[:2] == [1, 1] and max(widths) > 1))
    if widths[1] != 2:
        return True
    # A row of two payoffs looks like `m n`, so over two columns the sizes need a further sign.
    stands_apart = len(runs[0]) == 1 < len(runs)
    if table.lone and sum(widths) != 2 + m * n and not (count_fits and (m > 1 or len(runs) > 2)):
        return False
    if count_fits and not table.lone and (n == 2 or m > 1):
        return True
    return stands_apart and (n == 2 or len(runs) > 2)
