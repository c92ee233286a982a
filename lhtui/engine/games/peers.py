"""Taking a game as a pair of matrices, or as Nashpy, QuantEcon or pygambit holds it.

Their games are recognised by their attributes, so none of these packages is imported.
"""

from typing import Any, Protocol

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.text import counted, printable
from lhtui.engine.games.game import Game, Payoffs


class NashpyGame(Protocol):
    @property
    def payoff_matrices(self) -> Any: ...


class QuantEconGame(Protocol):
    @property
    def payoff_arrays(self) -> Any: ...


class GambitGame(Protocol):
    def to_arrays(self) -> Any: ...


GameLike = Game | tuple[Payoffs, Payoffs] | list[Any] | NashpyGame | QuantEconGame | GambitGame


def as_game(given: object) -> Game:
    """The game that a user has passed to a public function."""
    if isinstance(given, Game):
        return given
    if isinstance(given, tuple | list) and len(given) == 2 and not _is_one_table(given):
        return Game(*given)
    if hasattr(given, "payoff_matrices"):
        return Game(*_two_players(given.payoff_matrices))
    if hasattr(given, "payoff_arrays"):
        A, B = _two_players(given.payoff_arrays)
        return Game(A, np.transpose(B))  # In QuantEcon, each player's own strategies are the rows.
    if hasattr(given, "to_arrays") and hasattr(given, "players"):
        return _from_gambit(given)
    raise GameError(
        "expected a game: a pair of matrices (A, B), the result of lhtui.Game(A, B) or lhtui.load(...), "
        "or a game of Nashpy, QuantEcon or pygambit"
    )


def _is_one_table(given: tuple[Any, ...] | list[Any]) -> bool:
    """Whether these are two rows of cells like `(3, 0)`, which would pass for two matrices of width 2."""
    return isinstance(given, list) and all(
        isinstance(row, list) and all(isinstance(cell, tuple) and len(cell) == 2 for cell in row)
        for row in given
    )


def _two_players(each: Any) -> tuple[Any, Any]:
    if len(each) != 2:
        raise GameError(f"the game has {counted(len(each), 'player')}, but lhtui needs exactly two")
    first, second = each
    return first, second


def _from_gambit(game: Any) -> Game:
    rows, columns = map(_gambit_names, _two_players(game.players))
    try:
        A, B = game.to_arrays()
    except (ValueError, TypeError, RuntimeError) as error:
        raise GameError(f"pygambit could not give the game's payoffs: {printable(str(error))}") from error
    return Game(A, B, title=getattr(game, "title", ""), rows=rows, columns=columns)


def _gambit_names(player: object) -> list[str]:
    """The names of a player's strategies. The numbers that Gambit gives by default are no names."""
    names = [getattr(strategy, "label", "") for strategy in getattr(player, "strategies", ())]
    return [] if names == [str(i + 1) for i in range(len(names))] else names
