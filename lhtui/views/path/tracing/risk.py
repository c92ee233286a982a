"""Risk dominance (Harsanyi and Selten, 1988), between the two strict equilibria of a 2×2 game."""

from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, Matrix
from lhtui.engine.pivoting.beliefs import Traced
from lhtui.views.path.tracing.scan import name_of
from lhtui.views.text import numbers


class Strict(NamedTuple):
    """A strict equilibrium."""

    labels: tuple[int, int]
    losses: tuple[Fraction, Fraction]
    """What each player loses by deviating alone."""

    @property
    def weight(self) -> Fraction:
        return Fraction(prod(self.losses))


def _payoffs(matrix: Matrix) -> list[list[Fraction]]:
    numerators, denominators = (part.tolist() for part in matrix.block(ALL, ALL))
    return [list(map(Fraction, *rows)) for rows in zip(numerators, denominators, strict=True)]


def rivals(game: Game) -> tuple[Strict, Strict] | None:
    """The one that is risk dominant comes first. None unless the game is 2×2 and has two."""
    if game.shape != (2, 2):
        return None
    a, b = _payoffs(game.A), _payoffs(game.B)
    cells = (
        Strict(
            (1 + row, 3 + column), (a[row][column] - a[1 - row][column], b[row][column] - b[row][1 - column])
        )
        for row, column in product((0, 1), repeat=2)
    )
    strict = sorted((cell for cell in cells if min(cell.losses) > 0), key=lambda cell: -cell.weight)
    return (strict[0], strict[1]) if len(strict) == 2 else None


def _pair(game: Game, equilibrium: Strict) -> str:
    return "({}, {})".format(*(name_of(game, label) for label in equilibrium.labels))


def _losses(equilibrium: Strict) -> str:
    return " × ".join(map(numbers.payoff, equilibrium.losses))


def verdict(game: Game, end: Traced) -> str:
    """How the end of a path stands to risk dominance. Empty where that does not apply."""
    if not (found := rivals(game)):
        return ""
    safer, riskier = found
    first, second = (_pair(game, each) for each in found)
    if safer.weight == riskier.weight:
        return (
            f"Neither {first} nor {second} is risk dominant: the products of the deviation losses are equal."
        )
    if not all(end.played(label) == 1 for label in safer.labels):
        return (
            f"This prior leads away from {first}, which is risk dominant and which the uniform prior picks."
        )
    return (
        f"{first} is risk dominant: deviating from it loses {_losses(safer)}, "
        f"against {_losses(riskier)} from {second}. The uniform prior always picks such an equilibrium."
    )


def explanation(game: Game) -> str:
    """The beliefs that each strict equilibrium needs. Empty where that does not apply."""
    if not (found := rivals(game)):
        return ""
    safer, riskier = found
    needs = [other / (own + other) for own, other in zip(safer.losses, riskier.losses, strict=True)]
    least, rest = (" and ".join(numbers.alike(each)) for each in (needs, [1 - need for need in needs]))
    ending = (
        "The sums are equal, so neither is risk dominant."
        if safer.weight == riskier.weight
        else "The one that needs less trust in sum is risk dominant."
    )
    return (
        f"The players keep to {_pair(game, safer)} if they trust each other to, with probabilities of at "
        f"least {least}. {_pair(game, riskier)} needs {rest}. {ending}"
    )
