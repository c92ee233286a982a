"""The ways to sort equilibria. The command line's help reads this, so it imports nothing heavy."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from fractions import Fraction

    from lhtui.engine.equilibria.results import EquilibriumNode


class Order(NamedTuple):
    words: str
    key: Callable[[EquilibriumNode], Any]
    """Equilibria with equal keys stay in the order of their numbers."""


def _highest_first(payoff: Fraction) -> tuple[int, Fraction]:
    """Fractions are slow to compare, so a whole number settles all but the closest cases."""
    return -((payoff.numerator << 64) // payoff.denominator), -payoff


def _by_payoff(player: int) -> Callable[[EquilibriumNode], tuple[int, Fraction]]:
    return lambda node: _highest_first(node.equilibrium.payoffs[player])


def _by_sum(node: EquilibriumNode) -> tuple[int, Fraction]:
    row, column = node.equilibrium.payoffs
    return _highest_first(row + column)


BY_NUMBER = "number"
ORDERS = {
    BY_NUMBER: Order("number", lambda _: 0),
    "row": Order("Row's payoff, highest first", _by_payoff(0)),
    "column": Order("Column's payoff, highest first", _by_payoff(1)),
    "sum": Order("the sum of the payoffs, highest first", _by_sum),
    "support": Order("support size, smallest first", lambda node: len(node.support)),
}
