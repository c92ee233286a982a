"""A game as it was read, and sentences on how it was read."""

import re

from lhtui.common.text import as_sentence, printable
from lhtui.engine.games.game import Game
from lhtui.formats.load import BUILT_IN
from lhtui.formats.parsing import LoadedGame
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Lines, line, shortened, table, wrapped, wrapped_each
from lhtui.views.text.strategies import PLAYERS
from lhtui.views.text.words import Item

MOST_ROWS, MOST_COLUMNS = 24, 12
"""A game with more rows or columns is abridged."""
_NAME_WIDTH = 32
_LEFT_OUT = "…"
_LONE_MATRIX = {
    "zero-sum": "The one matrix is the row player's, and the column player gets its negative.",
    "symmetric": "The one matrix is the row player's, and the column player gets its transpose.",
}

Columns = dict[int, list[str]]
"""The cells of a table's columns, by each column's index in the game."""


def report(loaded: LoadedGame, width: int) -> Lines:
    """Lay out the title, the payoff table and how the game was read."""
    game = loaded.game
    title = shortened(loaded.title or "Untitled", 200)
    return [
        *wrapped(line((title, styles.STRONG), " ({}×{})".format(*game.shape)), width),
        *(wrapped(game.comment[:2000], width, 6) if game.comment else []),
        line(),
        *_payoffs(game, width),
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


def _payoffs(game: Game, width: int) -> Lines:
    """Lay out the payoffs with their legend: as pairs in one table if that fits, or else for each player."""
    rows, columns = _shown(game.shape[0], MOST_ROWS), _shown(game.shape[1], MOST_COLUMNS)
    a, b = _formatted(game, rows, columns)
    pairs = {column: numbers.paired(a[column], b[column]) for column in columns}
    legend = ["Each cell has the row player's payoff, then the column player's."]
    lines = _table(game, rows, pairs)
    if not _fits(lines, width):
        lines, legend = [], []
        for player, payoffs in zip(PLAYERS, (a, b), strict=True):
            aligned = {column: _aligned(payoffs[column]) for column in columns}
            lines += _in_parts(game, rows, aligned, f"The {player}'s payoffs", width)
    if (len(rows), len(columns)) != game.shape:
        legend.append("Only the first and last strategies are shown.")
    if any("~" in cell for cells in pairs.values() for cell in cells):
        legend.append("A ~ marks a rounded payoff.")
    return [*lines, *wrapped((" ".join(legend), styles.MUTED), width)] if legend else lines[:-1]


def _shown(count: int, most: int) -> list[int]:
    """Choose the rows or columns to show. The last ones are among them, since totals would stand there."""
    return [*range(count)] if count <= most else [*range(most // 3), count - 2, count - 1]


def _formatted(game: Game, rows: list[int], columns: list[int]) -> list[Columns]:
    """Format both players' payoffs. One fraction such as 1/3 suggests that all were written as fractions."""
    both = [{at: [matrix[row, at] for row in rows] for at in columns} for matrix in (game.A, game.B)]
    shown = (each for payoffs in both for column in payoffs.values() for each in column)
    as_decimal = all(numbers.is_exact_as_decimal(each) or not numbers.is_short(each) for each in shown)
    return [
        {
            at: [numbers.exact_or_rounded(each, as_decimal=as_decimal) for each in payoffs[at]]
            for at in columns
        }
        for payoffs in both
    ]


def _aligned(cells: list[str]) -> list[str]:
    """Pad a column's numbers so that their decimal points or fraction bars line up."""
    tails = [len(re.sub("^[^./]*", "", cell)) for cell in cells]
    return [cell + " " * (max(tails) - tail) for cell, tail in zip(cells, tails, strict=True)]


def _in_parts(game: Game, rows: list[int], cells: Columns, title: str, width: int) -> Lines:
    """Share the columns evenly among the fewest tables that fit, each under the title."""
    columns = list(cells)
    for count in range(1, len(columns) + 1):
        lines: Lines = []
        for part in range(count):
            own = columns[len(columns) * part // count : len(columns) * (part + 1) // count]
            numbered = f"{title}, part {part + 1} of {count}" if count > 1 else title
            lines += wrapped((numbered, styles.STRONG), width)
            lines += _table(game, rows, {at: cells[at] for at in own})
        if _fits(lines, width):
            break
    return lines


def _table(game: Game, rows: list[int], columns: Columns) -> Lines:
    """Lay out some columns under their headings, with an empty line after them."""
    names = ["", *_with_gap(rows, [_heading(game, row + 1) for row in rows], _LEFT_OUT)]
    cells = [
        [f" {cell}" for cell in (_heading(game, game.shape[0] + 1 + at), *_with_gap(rows, column, ""))]
        for at, column in columns.items()
    ]
    cells = _with_gap(list(columns), cells, [_LEFT_OUT, *_with_gap(rows, [_LEFT_OUT] * len(rows), "")])
    lines = table(list(zip(names, *cells, strict=True)), "<" + ">" * len(cells))
    return [*lines, line()]


def _with_gap(indices: list[int], items: list[Item], gap: Item) -> list[Item]:
    """Put `gap` between the items where their indices skip."""
    skip = next((at for at, index in enumerate(indices) if index > indices[0] + at), None)
    return items if skip is None else [*items[:skip], gap, *items[skip:]]


def _heading(game: Game, label: int) -> str:
    return f"{label} {shortened(game.name(label), _NAME_WIDTH)}".rstrip()


def _fits(lines: Lines, width: int) -> bool:
    return all(each.cell_len <= width for each in lines)
