"""Changes to a game, as plain values that can be stored and replayed."""

from typing import NamedTuple

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.numbers import read_number
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, FractionMatrix, Matrix, check_size, pack_integers

NAMES = -1
"""The index of the row, and of the column, that hold the strategies' names. The title is where they meet."""


class Edit(NamedTuple):
    """One change at a cell of the game's table.

    The kind `set` puts `words` in the cell: two payoffs, or a name. At a strategy's name, `add` inserts a
    strategy after it and `remove` deletes it.
    """

    kind: str
    row: int
    column: int
    words: tuple[str, ...] = ()

    @property
    def changes_payoffs(self) -> bool:
        return self.kind != "set" or NAMES not in (self.row, self.column)


NEGATE = Edit("negate", 0, 0)
"""The edit that negates every payoff, which turns costs into payoffs."""


def check(game: Game, edit: Edit) -> None:
    """Refuse an edit that cannot be made, without the work of making it."""
    if not edit.changes_payoffs:
        return
    if edit.kind == "remove" and game.shape[1 if edit.row == NAMES else 0] == 1:
        raise GameError("each player needs at least one strategy")
    check_size(*game.shape)
    for word in edit.words:
        read_number(word)


def apply(game: Game, edit: Edit) -> Game:
    """The game after an edit. Its comment is dropped once it no longer describes the payoffs."""
    check(game, edit)
    matrices, names, title = [game.A, game.B], [list(game.rows), list(game.columns)], game.title
    axis, at = (1, edit.column) if edit.row == NAMES else (0, edit.row)
    if edit == NEGATE:
        matrices = [matrix.negated() for matrix in matrices]
    elif edit.kind == "set" and at == NAMES:
        title = edit.words[0]
    elif not edit.changes_payoffs:
        names[axis] = names[axis] or [""] * game.shape[axis]
        names[axis][at] = edit.words[0]
    else:
        matrices = [_edited_matrix(matrix, edit, player, axis, at) for player, matrix in enumerate(matrices)]
        if names[axis] and edit.kind == "add":
            names[axis].insert(at + 1, "")
        elif names[axis] and edit.kind == "remove":
            del names[axis][at]
    return Game(
        *matrices,
        title=title,
        rows=names[0],
        columns=names[1],
        comment="" if edit.changes_payoffs and edit != NEGATE else game.comment,
    )


def _edited_matrix(matrix: Matrix, edit: Edit, player: int, axis: int, at: int) -> Matrix:
    numerators, denominators = matrix.block(ALL, ALL)
    if edit.kind == "add":
        after = at + 1
        return FractionMatrix(np.insert(numerators, after, 0, axis), np.insert(denominators, after, 1, axis))
    if edit.kind == "remove":
        return FractionMatrix(np.delete(numerators, at, axis), np.delete(denominators, at, axis))
    payoff = pack_integers(read_number(edit.words[player]))
    numerators, denominators = (
        part.astype(np.result_type(part, payoff)) for part in (numerators, denominators)
    )
    numerators[edit.row, edit.column], denominators[edit.row, edit.column] = payoff.tolist()
    return FractionMatrix(numerators, denominators)
