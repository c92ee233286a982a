"""Reverse search (Avis and Fukuda, 1992) over a polytope's vertices, in exact arithmetic.

This is the tree that `kernel/enumeration` walks in floats.
"""

from __future__ import annotations

import numpy as np

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, FractionMatrix, Matrix
from lhtui.engine.methods.lemke_howson import ratio_test
from lhtui.engine.pivoting.basis import P
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary
from lhtui.engine.pivoting.masks import Mask, labels_in
from lhtui.engine.pivoting.polytope import Polytope, scale_of
from lhtui.engine.pivoting.reverse_search import Exploration, generic_objective


class ExactTree:
    def __init__(self, game: Game, side: int) -> None:
        shifted = _shifted_as_in_the_kernel(game.B if side == P else game.A)
        self._polytope = Polytope(Game(shifted, shifted), side)
        integers = (generic_objective(game.shape[side]) * 2.0**52).astype(np.int64).tolist()
        self._objective = dict(zip(self._polytope.strategies, integers, strict=True))

    def explore(self, basis: Mask) -> Exploration:
        """Find the children of one basis. Any vertex but the origin is a candidate for an equilibrium."""
        labels = frozenset(labels_in(basis))
        dictionary, nonbasic = Dictionary(self._polytope, labels), self._polytope.nonbasic(labels)
        dictionary.columns([VALUES, *nonbasic])  # Solved together, they share one denominator.
        costs = {label: self._reduced_cost(dictionary, label) for label in nonbasic}
        children = []
        for entering in (label for label in nonbasic if costs[label] > 0):
            leaving = ratio_test(dictionary, entering).leaving
            pivot_entry = dictionary.numerator(leaving, entering)
            new_costs = (
                costs[label] * pivot_entry - costs[entering] * dictionary.numerator(leaving, label)
                for label in nonbasic
                if label < leaving
            )
            if all(cost >= 0 for cost in new_costs):
                children.append(basis ^ 1 << entering ^ 1 << leaving)
        is_degenerate = len(dictionary.best_responses) > len(dictionary.weights)
        return Exploration(1, [basis] if basis else [], [basis] if is_degenerate else [], children)

    def _reduced_cost(self, dictionary: Dictionary, nonbasic: int) -> int:
        """A variable's reduced cost, times the positive denominator of its column."""
        ((numerators, denominator),) = dictionary.columns([nonbasic])
        own = self._coefficient(nonbasic) * denominator if nonbasic in self._objective else 0
        basic = zip(dictionary.support, numerators, strict=False)
        return own - sum(self._coefficient(label) * numerator for label, numerator in basic)

    def _coefficient(self, strategy: int) -> int:
        _, scale = self._polytope.column(strategy)
        return int(self._objective[strategy] * scale)


def _shifted_as_in_the_kernel(payoffs: Matrix) -> Matrix:
    """The payoffs, shifted as the kernel shifts them. Another shift would give another tree."""
    numerators, denominators = payoffs.block(ALL, ALL)
    low, span = scale_of(FractionMatrix(numerators, denominators))
    shift, numerators, denominators = span - low, numerators.astype(object), denominators.astype(object)
    return FractionMatrix(
        numerators * shift.denominator + denominators * shift.numerator, denominators * shift.denominator
    )
