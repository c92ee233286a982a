"""A game as it was read, and sentences on how it was read."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import chain

from rich.cells import cell_len

from lhtui.common.text import as_sentence, printable
from lhtui.engine.games.game import Game
from lhtui.formats.load import BUILT_IN
from lhtui.formats.parsing import LoadedGame
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Lines, line, shortened, table, wrapped, wrapped_each

MOST_ROWS, MOST_COLUMNS = 24, 12
"""A game with more rows or columns is abridged."""
_NAME_WIDTH, _EXACT_LENGTH = 32, 15
_LEFT_OUT = "…"
_LONE_MATRIX = {
    "zero-sum": "The one matrix is the row player's, and the column player gets its negative.",
    "symmetric": "The one matrix is the row player's, and the column player gets its transpose.",
}


def report(loaded: LoadedGame, width: int) -> Lines:
    """Lay out the title, the payoff table and how the game was read."""
    game = loaded.game
    rows, columns = _shown(game.shape[0], MOST_ROWS), _shown(game.shape[1], MOST_COLUMNS)
    legend = "Each cell has the row player's payoff, then the column player's."
    if None in rows or None in columns:
        legend += " Only the first and last strategies are shown."
    title = shortened(loaded.title or "Untitled", 200)
    return [
        *wrapped(line((title, styles.STRONG), " ({}×{})".format(*game.shape)), width),
        *(wrapped(game.comment[:2000], width, 6) if game.comment else []),
        line(),
        *_payoff_tables(game, rows, columns, width),
        *wrapped((legend, styles.MUTED), width),
        line(),
        *wrapped_each([f"Read as {loaded.form}.", *explanation(loaded)], width),
        # These are not wrapped, so that a flag can be copied together with its argument.
        *(line(("Note: ", styles.STRONG), as_sentence(printable(each))) for each in loaded.warnings),
    ]


def explanation(loaded: LoadedGame) -> list[str]:
    """Say how a game was read: in its reader's words if there are any, and else by what the game shows."""
    lone, sentences = loaded.read_options.lone, [as_sentence(printable(each)) for each in loaded.how]
    if not sentences and loaded.form not in BUILT_IN:
        rows, columns = ("named" if each else "not named" for each in (loaded.game.rows, loaded.game.columns))
        sentences.append(f"The rows are {rows}, and the columns are {columns}.")
        if not lone:
            sentences.append("The row player's payoffs are those named as such, or else those given first.")
    if lone:
        sentences.append(_LONE_MATRIX[lone])
    if loaded.read_options.costs:
        sentences.append("Its entries are costs, so they are shown negated.")
    return sentences


def _shown(count: int, most: int) -> list[int | None]:
    """Choose the rows or columns to show, with None for those left out. Totals would be among the last."""
    return [*range(count)] if count <= most else [*range(most // 3), None, count - 2, count - 1]


def _payoff_tables(game: Game, rows: list[int | None], columns: list[int | None], width: int) -> Lines:
    """Lay out the payoffs, going on in another table below where the columns do not fit side by side."""
    names = ["", *(_LEFT_OUT if row is None else _heading(game, row + 1) for row in rows)]
    shown = (_payoffs(game, i, j) for i in rows for j in columns if i is not None and j is not None)
    # One fraction such as 1/3 suggests that all payoffs were written as fractions.
    as_decimals = all(
        _is_short_decimal(each) or not numbers.is_short(each) for each in chain.from_iterable(shown)
    )
    cells_of = partial(_cells, game, rows, as_decimals=as_decimals)
    parts: list[list[list[str]]] = []
    room = 0
    for column in columns:
        cells = [_LEFT_OUT] * len(names) if column is None else list(cells_of(column))
        needed = max(map(cell_len, cells)) + len("   ")
        if needed > room:
            parts.append([names])
            room = width - max(map(cell_len, names))
        parts[-1].append([f" {cell}" for cell in cells])
        room -= needed
    tables = (table(list(zip(*part, strict=True)), "<".ljust(len(part), ">")) for part in parts)
    return [each for lines in tables for each in (*lines, line())]


def _heading(game: Game, label: int) -> str:
    return f"{label} {shortened(game.name(label), _NAME_WIDTH)}".rstrip()


def _cells(game: Game, rows: list[int | None], column: int, *, as_decimals: bool) -> Iterator[str]:
    """Yield a column's heading and its pairs of payoffs, padded so that the commas line up."""
    yield _heading(game, game.shape[0] + column + 1)
    pairs = {
        row: [_format(payoff, as_decimal=as_decimals) for payoff in _payoffs(game, row, column)]
        for row in rows
        if row is not None
    }
    widest = max(len(second) for _, second in pairs.values())
    for row in rows:
        yield _LEFT_OUT if row is None else f"{pairs[row][0]}, {pairs[row][1]:{widest}}"


def _payoffs(game: Game, row: int, column: int) -> Iterator[Fraction]:
    for matrix in (game.A, game.B):
        numerator, denominator = matrix.block(slice(row, row + 1), slice(column, column + 1))
        yield Fraction(numerator.item(), denominator.item())


def _is_short_decimal(payoff: Fraction) -> bool:
    return Fraction(numbers.decimal(payoff, _EXACT_LENGTH)) == payoff


def _format(payoff: Fraction, *, as_decimal: bool) -> str:
    """Format a payoff exactly or, if that is too long, rounded and marked with ~."""
    is_decimal = _is_short_decimal(payoff)
    if not (as_decimal and is_decimal) and numbers.is_short(payoff, _EXACT_LENGTH):
        return str(payoff)
    if is_decimal:
        return numbers.decimal(payoff, _EXACT_LENGTH)
    return f"~{numbers.decimal(payoff, 5)}"
