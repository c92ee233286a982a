"""Lemke's algorithm from a prior (van den Elzen and Talman, 1991), in exact arithmetic.

Each player best responds to t·(the other's prior) + the other's play, whose probabilities sum to 1 − t. With
positive costs A* = K − A and B* = K − B, and the prior x̄, ȳ:

    r = A* y + t·A* ȳ − u ≥ 0, complementary to x ≥ 0       Σy + t − 1 ≥ 0, complementary to v ≥ 0
    s = B*ᵀx + t·B*ᵀx̄ − v ≥ 0, complementary to y ≥ 0       Σx + t − 1 ≥ 0, complementary to u ≥ 0

t enters first. After that the complement of whatever left enters, until t leaves at 0. This is the linear
tracing procedure of Harsanyi and Selten. Ties go to the lexicographic rule, over the slacks in the order
r, s, Σy, Σx, except that t leaves as soon as it can.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import floor, lcm
from typing import NamedTuple

import numpy as np

from lhtui.common.stopping import checkpoint
from lhtui.engine.pivoting.basis import Basis, P, Q
from lhtui.engine.pivoting.dictionary import BaseDictionary, MinimumRatio
from lhtui.engine.pivoting.polytope import Polytope, columns_kept
from lhtui.engine.pivoting.strategies import Weights

Prior = tuple[Weights, Weights] | None
"""x̄ and ȳ. None is uniform."""
ENDED = 0
"""In place of the entering variable, once t has left."""


class LemkeVariables(NamedTuple):
    """The variables as numbers: x and y by their labels, then v, u and t, and then the others' slacks."""

    rows: int
    labels: int

    @property
    def v(self) -> int:
        return self.labels + 1

    @property
    def u(self) -> int:
        return self.labels + 2

    @property
    def t(self) -> int:
        return self.labels + 3

    def complement(self, variable: int) -> int:
        """That of t is ENDED."""
        return variable - self.t if variable >= self.t else variable + self.t

    def name(self, variable: int) -> str:
        is_slack = variable > self.t
        label = variable - self.t if is_slack else variable
        if label <= self.rows:
            return f"r{label}" if is_slack else f"x{label}"
        if label <= self.labels:
            return f"s{label}" if is_slack else f"y{label}"
        names = {self.v: "Σy", self.u: "Σx"} if is_slack else {self.v: "v", self.u: "u", self.t: "t"}
        return names[label]


class LemkeCursor(NamedTuple):
    """A place on the path: all that is needed to walk on."""

    numbering: LemkeVariables
    basis: Basis
    """The variables that have changed sides since the start, at which all slacks are basic."""
    entering: int
    steps: int = 0

    @property
    def ended(self) -> bool:
        return self.entering == ENDED

    def after(self, left: Sequence[int]) -> LemkeCursor:
        """The place after pivots in which these variables left."""
        if not len(left):
            return self
        numbering, leaving = self.numbering, np.asarray(left)
        following = np.where(leaving >= numbering.t, leaving - numbering.t, leaving + numbering.t)
        moved, times = np.unique(
            np.concatenate(([self.entering], following[:-1], leaving)), return_counts=True
        )
        basis = self.basis.symmetric_difference(moved[times % 2 == 1].tolist())
        return LemkeCursor(numbering, basis, int(following[-1]), self.steps + len(left))


def first_vertex(shape: tuple[int, int]) -> LemkeCursor:
    numbering = LemkeVariables(shape[0], sum(shape))
    return LemkeCursor(numbering, frozenset(), numbering.t)


class LemkeSystem:
    """The equations above, as `slacks = constants − M·(x, y, v, u, t)`."""

    def __init__(self, sides: tuple[Polytope, Polytope], prior: Prior) -> None:
        self._sides, self.prior = sides, prior
        self.numbering = numbering = first_vertex(sides[P].game.shape).numbering
        self.strategies = range(1, numbering.t + 1)
        self.slacks = range(numbering.complement(1), numbering.complement(numbering.u) + 1)
        self.column = lru_cache(maxsize=columns_kept(len(self.slacks)))(self._column)
        self.bits = 1

    @property
    def constants(self) -> list[int]:
        return [0] * self.numbering.labels + [-1, -1]

    def _column(self, variable: int) -> tuple[list[int], int]:
        """A column of M in whole numbers, and the factor that made them whole."""
        numbering = self.numbering
        m, n = numbering.rows, numbering.labels - numbering.rows
        if variable == numbering.u:
            return [1] * m + [0] * (n + 2), 1
        if variable == numbering.v:
            return [0] * m + [1] * n + [0, 0], 1
        if variable == numbering.t:
            (of_rows, row_scale), (of_columns, column_scale) = map(self._against_prior, (Q, P))
            scale = lcm(row_scale, column_scale)
            column = [each * (scale // row_scale) for each in of_rows]
            column += [each * (scale // column_scale) for each in of_columns]
            column += [-scale, -scale]
        elif variable <= m:
            of_columns, scale = self._negative_costs(P, variable)
            column = [0] * m + of_columns + [0, -scale]
        else:
            of_rows, scale = self._negative_costs(Q, variable)
            column = of_rows + [0] * n + [-scale, 0]
        self.bits = max(self.bits, min(column).bit_length())
        return column, scale

    def ceiling(self, side: int) -> int:
        """K, for the payoffs of the replies to this side."""
        return floor(self._sides[side].payoffs.bounds[1]) + 1

    def _negative_costs(self, side: int, strategy: int) -> tuple[list[int], int]:
        """Of the other player's replies to a strategy, in whole numbers, and the factor that made them so."""
        polytope = self._sides[side]
        payoffs, scale = polytope.column(strategy)
        ceiling = (self.ceiling(side) + polytope.shift) * scale
        return [payoff - ceiling for payoff in payoffs], scale

    def _against_prior(self, side: int) -> tuple[list[int], int]:
        polytope = self._sides[side]
        weights = self.prior[side] if self.prior else dict.fromkeys(polytope.strategies, 1)
        sums, unit = [0] * len(polytope.slacks), 1
        for strategy, weight in weights.items():
            checkpoint()
            costs, scale = self._negative_costs(side, strategy)
            common = lcm(unit, scale)
            before, added = common // unit, weight * (common // scale)
            sums, unit = [a * before + b * added for a, b in zip(sums, costs, strict=True)], common
        return sums, unit * sum(weights.values())

    def ratio_test(self, vertex: LemkeCursor) -> MinimumRatio:
        """At first t rises until both sums are met. Σx is met last, by the tie rule."""
        numbering = self.numbering
        if vertex.steps == 0:
            return MinimumRatio(numbering.complement(numbering.u), (numbering.complement(numbering.u),), None)
        entries = BaseDictionary(self, vertex.basis)
        if numbering.t in (tied := entries.least_ratios(vertex.entering)):
            return MinimumRatio(numbering.t, tied, None)
        return entries.ratio_test(vertex.entering)

    def weights(self, vertex: LemkeCursor) -> tuple[Weights, Weights]:
        """The row player's and the column player's play."""
        played = BaseDictionary(self, vertex.basis).weights
        x, y = (
            {label: played[label] for label in played if label in side.strategies} for side in self._sides
        )
        return x, y
