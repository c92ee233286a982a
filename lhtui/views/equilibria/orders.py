"""The ways to sort equilibria. The command line's help reads this, so it imports nothing heavy."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from fractions import Fraction

    from lhtui.engine.equilibria.results import EquilibriumNode


class Order(NamedTuple):
    words: str
    """What follows "sorted by"."""
    key: Callable[[EquilibriumNode], Any]
    """Equilibria with equal keys stay in the order of their numbers."""


def _highest_first(node: EquilibriumNode, player: int | None = None) -> tuple[int, Fraction]:
    """A sort key for a player's payoff, or for the sum of both.

    Fractions are slow to compare, so an integer settles all but the closest cases.
    """
    payoffs = node.equilibrium.payoffs
    payoff = payoffs[0] + payoffs[1] if player is None else payoffs[player]
    return -((payoff.numerator << 64) // payoff.denominator), -payoff


BY_NUMBER = "number"
ORDERS = {
    BY_NUMBER: Order("number", lambda _: 0),
    "row": Order("Row's payoff, highest first", lambda node: _highest_first(node, 0)),
    "column": Order("Column's payoff, highest first", lambda node: _highest_first(node, 1)),
    "sum": Order("the sum of the payoffs, highest first", _highest_first),
    "support": Order("support size, smallest first", lambda node: len(node.support)),
}
