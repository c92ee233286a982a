"""The payoff table, with the present mixed strategies as bars and the best responses marked."""

from __future__ import annotations

from fractions import Fraction
from functools import cache

from rich.cells import cell_len
from rich.style import Style

from lhtui.engine.edits import NAMES
from lhtui.engine.game import Game
from lhtui.engine.matrix import Matrix
from lhtui.engine.position import P, Q
from lhtui.views import numbers, styles
from lhtui.views.labels import role_of
from lhtui.views.lines import (
    Drawing,
    Piece,
    bar,
    fitting,
    left,
    line,
    notes,
    part_shown,
    right,
    shortened,
    window,
)
from lhtui.views.scene import Scene

BAR = 6
SHARE = 5
"""Room for a probability."""
NAME = 12


def cells(game: Game, rows: range, column: int) -> list[str]:
    a, b = (_spelled(matrix, rows, column) for matrix in (game.A, game.B))
    widest = max(map(len, b))
    return [f"{mine}, {theirs.rjust(widest)}" for mine, theirs in zip(a, b, strict=True)]


def _spelled(matrix: Matrix, rows: range, column: int) -> list[str]:
    """As they were probably typed: as decimals if the matrix starts with nothing else."""
    typed_as_decimals = not (10**6 % matrix.block(slice(8), slice(8))[1]).any()
    above, below = (
        part.ravel().tolist()
        for part in matrix.block(slice(rows.start, rows.stop), slice(column, column + 1))
    )
    return [
        numbers.decimal(payoff, 12)
        if typed_as_decimals and 10**6 % payoff.denominator == 0 and abs(payoff) < 10**6
        else numbers.payoff(payoff, 3)
        for payoff in map(Fraction, above, below)
    ]


def _heading(game: Game, label: int) -> str:
    return f"{label} {shortened(game.name(label), NAME)}".rstrip()


def _column_width(game: Game, column: int, entries: list[str]) -> int:
    return max(cell_len(_heading(game, game.shape[0] + column + 1)) + 1, *map(len, entries), SHARE + 1) + 2


def _names_width(game: Game, rows: range) -> int:
    return max(3, *(cell_len(_heading(game, row + 1)) for row in rows)) + 1


def width_needed(game: Game) -> int:
    """For the whole table, judged by its first rows and columns."""
    rows, columns = (range(min(size, 12)) for size in game.shape)
    table = sum(_column_width(game, column, cells(game, rows, column)) for column in columns)
    return _names_width(game, rows) + table * game.shape[1] // len(columns) + BAR + SHARE + 3


def natural_focus(scene: Scene) -> tuple[int, int]:
    """The cell of the strategies that matter most now: the newest label, or else the likeliest."""
    m, newest = scene.game.shape[0], scene.moment.cursor.entering
    row, column = (
        max(side.mixed, key=side.mixed.__getitem__, default=first)
        for side, first in zip(scene.tableaux, (1, m + 1), strict=True)
    )
    return (newest if newest <= m else row) - 1, (newest if newest > m else column) - m - 1


def draw(
    scene: Scene, width: int, height: int, focus: tuple[int, int] | None = None, *, editing: bool = False
) -> Drawing:
    game, (m, n) = scene.game, scene.game.shape
    at_row, at_column = focus or natural_focus(scene)
    footer = 2 if height >= m + 3 or height > 8 else 1
    rows = window(m, max(at_row, 0), height - 1 - footer)
    names, entries = _names_width(game, rows), cache(lambda column: cells(game, rows, column))
    width_of = cache(lambda column: _column_width(game, column, entries(column)))
    columns = fitting(n, max(at_column, 0), width - names - BAR - SHARE - 3, width_of)
    x, y = scene.tableaux[P].mixed, scene.tableaux[Q].mixed

    def cursor(row: int, column: int) -> Style:
        return styles.CURSOR if focus and (row, column) == (at_row, at_column) else styles.PLAIN

    def heading(label: int) -> tuple[str, Style]:
        best = label in scene.tableaux[Q if label <= m else P].best_responses
        return _heading(game, label) + "*" * best, role_of(scene, label) or (
            styles.STRONG if best else styles.PLAIN
        )

    def share(label: int) -> str:
        played = x.get(label) or y.get(label)
        return (
            "·" if not played else str(played) if numbers.is_short(played, SHARE) else f"{float(played):.3f}"
        )

    top: list[Piece] = [(left("name" * editing, names), styles.MUTED + cursor(NAMES, NAMES))]
    shares, bars = line((left("y", names), styles.MUTED)), line(" " * names)
    for column in columns:
        label, cell = m + column + 1, width_of(column) - 2
        text, style = heading(label)
        top += ["  ", (right(text, cell), style + cursor(NAMES, column))]
        if footer == 1:
            room = min(BAR, cell - len(share(label)) - 1)
            shares.append(
                right(f"{bar(y.get(label, 0), room).rstrip()} ", cell + 2 - len(share(label))), styles.ACCENT
            )
        shares.append(right(share(label), 0 if footer == 1 else cell + 2))
        bars.append("  " + right(bar(y.get(label, 0), BAR).rstrip(), cell), styles.ACCENT)
    lines = [line(*top, ("  x", styles.MUTED))]
    for place, row in enumerate(rows):
        text, style = heading(row + 1)
        pieces: list[Piece] = [(left(text, names), style + cursor(row, NAMES))]
        for column in columns:
            played = styles.ACCENT if row + 1 in x and m + column + 1 in y else styles.PLAIN
            pieces += [
                "  ",
                (right(entries(column)[place], width_of(column) - 2), played + cursor(row, column)),
            ]
        lines.append(
            line(*pieces, f"  {share(row + 1):{SHARE}} ", (bar(x.get(row + 1, 0), BAR), styles.ACCENT))
        )
    hidden = notes(part_shown("rows", rows, m), part_shown("cols", columns, n))
    return Drawing([*lines, shares, bars][: len(rows) + 1 + footer], hidden or "* best response")
