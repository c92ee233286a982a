"""Reverse search (Avis and Fukuda, 1992) in exact arithmetic: a basis goes in, and its children come out.

This is the tree that `kernel/enumeration` walks, on the same polytope with the same objective, so either can
go on where the other stops.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, Floats, FractionMatrix, Matrix
from lhtui.engine.pivoting.basis import P
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary
from lhtui.engine.pivoting.masks import Mask, labels_in
from lhtui.engine.pivoting.polytope import Polytope, scale_of


class Exploration(NamedTuple):
    """What came of going some way into subtrees."""

    bases: int
    candidates: list[Mask]
    """The bases whose vertices may be part of an equilibrium."""
    degenerate: list[Mask]
    """One of them at least, if any vertex was degenerate."""
    unexplored: list[Mask]
    close_calls: Sequence[Mask] = ()
    """Unexplored bases that are beyond the kernel."""


def generic_objective(strategies: int) -> Floats:
    """Numbers in [1, 2) with no simple relation among them, so that reduced costs do not tie."""
    objective: Floats = draws.uniform(np.arange(1, strategies + 1, dtype=np.uint64) * draws.GOLDEN)
    return objective


class ExactTree:
    def __init__(self, game: Game, side: int) -> None:
        shifted = _shifted_as_in_the_kernel(game.B if side == P else game.A)
        self._polytope = Polytope(Game(shifted, shifted), side)
        whole = (generic_objective(game.shape[side]) * 2.0**52).astype(np.int64).tolist()
        self._objective = dict(zip(self._polytope.strategies, whole, strict=True))

    def explore(self, basis: Mask) -> Exploration:
        """One basis. Any vertex but the origin is a candidate."""
        labels = frozenset(labels_in(basis))
        dictionary, nonbasic = Dictionary(self._polytope, labels), self._polytope.nonbasic(labels)
        dictionary.columns([VALUES, *nonbasic])  # Solved together, they share one denominator.
        costs = {label: self._reduced_cost(dictionary, label) for label in nonbasic}
        children = []
        for entering in (label for label in nonbasic if costs[label] > 0):
            leaving = dictionary.ratio_test(entering).leaving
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
        """Times the positive number that the column's numerators are over."""
        ((numerators, denominator),) = dictionary.columns([nonbasic])
        own = self._coefficient(nonbasic) * denominator if nonbasic in self._objective else 0
        basic = zip(dictionary.support, numerators, strict=False)
        return own - sum(self._coefficient(label) * numerator for label, numerator in basic)

    def _coefficient(self, strategy: int) -> int:
        _, scale = self._polytope.column(strategy)
        return int(self._objective[strategy] * scale)


def _shifted_as_in_the_kernel(payoffs: Matrix) -> Matrix:
    """Another shift would keep the polytope's vertices and edges, but not the order of their objectives."""
    numerators, denominators = payoffs.block(ALL, ALL)
    low, span = scale_of(FractionMatrix(numerators, denominators))
    shift, numerators, denominators = span - low, numerators.astype(object), denominators.astype(object)
    return FractionMatrix(
        numerators * shift.denominator + denominators * shift.numerator, denominators * shift.denominator
    )
