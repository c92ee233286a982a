"""The names of the players and their polytopes, and mixed strategies and supports as text."""

from collections.abc import Callable, Mapping, Sequence

from rich.cells import cell_len

from lhtui.common.numbers import Number
from lhtui.common.text import listed
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import P
from lhtui.views.text import numbers
from lhtui.views.text.words import abridged

SIDES = "PQ"
PLAYERS = ("row player", "column player")
PLAYER_NAMES = ("Row", "Column")
STRATEGY_LETTERS = "xy"
LISTED_STRATEGIES = 6
"""A player with at most this many strategies has every probability listed, zeros included."""


def format_mixed_strategy(game: Game, side: int, mixed: Mapping[int, Number], most: int = 5) -> str:
    """Write a mixed strategy as `x = (0, 1/3, 2/3)`, or list those played if there are many strategies."""
    letter, m = STRATEGY_LETTERS[side], game.shape[0]
    shown = dict(zip(mixed, numbers.in_one_notation(mixed.values()), strict=True))
    if game.shape[side] > LISTED_STRATEGIES:
        return listed([f"{letter}{label} = {shown[label]}" for label in sorted(shown)], most)
    own = game.labels[:m] if side == P else game.labels[m:]
    return f"{letter} = ({', '.join(shown.get(label, '0') for label in own)})"


def format_support(game: Game, labels: Sequence[int], most: int = 5, room: int = 60) -> str:
    """Write a support as `{M, B} × {L, R}`, with labels in place of names that exceed `room`."""
    rows = sorted(label for label in labels if label <= game.shape[0])
    columns = sorted(label for label in labels if label > game.shape[0])

    def product(name: Callable[[int], str]) -> str:
        names = ([name(label) or str(label) for label in side] for side in (rows, columns))
        return " × ".join("{" + ", ".join(abridged(side, most)) + "}" for side in names)

    named = product(game.name)
    return named if cell_len(named) <= room else product(str)
