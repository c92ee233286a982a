"""The exact vertex of a basis, as a mixed strategy. Many small bases are solved at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import checkpoint
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary
from lhtui.engine.pivoting.linear import LONG
from lhtui.engine.pivoting.masks import Mask, labels_in, mask_of
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.regret import probabilities

Integers = NDArray[np.int64]

MANY = 24
"""Bases of one size, from which on NumPy is quicker than FLINT."""
AT_ONCE = 512
SMALL_PAYOFF, SMALL_MINOR = 2**20, 2**31
"""Below these, no product or sum here leaves 64 bits."""
MOST_LABELS = 62
"""So that a mask fits in a signed word."""
_ZERO = Fraction(0)


class Vertex(NamedTuple):
    """A vertex other than the origin."""

    support: Mask
    best_responses: Mask
    weights: Sequence[int]
    """Of each strategy, in proportion to its probability."""
    level: int
    """What a best response earns from those weights, with the payoffs shifted."""
    sign: int
    """Of the core of the basis that it was found at."""

    @property
    def labelling(self) -> Mask:
        """No two vertices of a polytope share it."""
        return self.support | self.best_responses

    @property
    def is_degenerate(self) -> bool:
        return self.best_responses.bit_count() > self.support.bit_count()


class Vertices:
    """Those of one polytope."""

    def __init__(self, polytope: Polytope) -> None:
        self.polytope = polytope

    def at(self, bases: Sequence[Mask]) -> list[Vertex | None]:
        """None for a basis that is singular or infeasible."""
        found: dict[Mask, Vertex | None] = {}
        by_size: defaultdict[int, list[Mask]] = defaultdict(list)
        for basis in bases:
            by_size[basis.bit_count() // 2].append(basis)
        for k, group in by_size.items():
            if len(group) >= MANY and self._small_columns is not None:
                for start in range(0, len(group), AT_ONCE):
                    checkpoint()
                    found |= self._at_once(group[start : start + AT_ONCE], k, *self._small_columns)
        return [found[basis] if basis in found else self._at_one(basis) for basis in bases]

    def is_singular(self, basis: Mask) -> bool:
        return not Dictionary(self.polytope, frozenset(labels_in(basis))).core_sign()

    def _at_one(self, basis: Mask) -> Vertex | None:
        dictionary = Dictionary(self.polytope, frozenset(labels_in(basis)))
        if not (sign := dictionary.core_sign()):
            return None
        ((values, level),) = dictionary.columns([VALUES])
        if min(values) < 0:
            return None
        weights = [0] * len(self.polytope.strategies)
        for label, weight in dictionary.weights.items():
            weights[label - self.polytope.strategies.start] = weight
        return Vertex(mask_of(dictionary.weights), mask_of(dictionary.best_responses), weights, level, sign)

    @cached_property
    def _small_columns(self) -> tuple[Integers, Integers] | None:
        """M by strategy and slack in whole numbers, and each column's scale, if all are small."""
        polytope = self.polytope
        if len(polytope.strategies) + len(polytope.slacks) > MOST_LABELS:
            return None
        columns, scales = zip(*map(polytope.column, polytope.strategies), strict=True)
        is_small = max(*scales, *map(max, columns)) < SMALL_PAYOFF
        return (np.array(columns), np.array(scales)) if is_small else None

    def _at_once(
        self, bases: list[Mask], k: int, columns: Integers, scales: Integers
    ) -> dict[Mask, Vertex | None]:
        """A basis whose minors grow too large is left out."""
        strategy_bits, slack_bits = (
            1 << np.array(own) for own in (self.polytope.strategies, self.polytope.slacks)
        )
        masks, each = np.array(bases)[:, None], np.arange(len(bases))[:, None]
        support, tight = (np.nonzero(masks & bits)[1].reshape(-1, k) for bits in (strategy_bits, slack_bits))
        solved, determinants, fits = _solve_for_ones(columns[support[:, None, :], tight[:, :, None]])
        signs, levels = np.sign(determinants), np.abs(determinants)
        values = np.zeros((len(bases), len(columns)), np.int64)
        values[each, support] = solved * signs[:, None]
        slacks = levels[:, None] - values @ columns
        is_vertex = (signs != 0) & (values.min(1) >= 0) & (slacks.min(1) >= 0)
        parts = (values > 0) @ strategy_bits, (slacks == 0) @ slack_bits, values * scales, levels, signs
        vertices = map(Vertex._make, zip(*(part.tolist() for part in parts), strict=True))
        return {
            basis: vertex if holds else None
            for basis, vertex, holds, is_exact in zip(
                bases, vertices, is_vertex.tolist(), fits.tolist(), strict=True
            )
            if is_exact
        }


def _solve_for_ones(cores: Integers) -> tuple[Integers, Integers, NDArray[np.bool_]]:
    """Gauss-Jordan elimination without fractions (Bareiss, 1968), of many systems core·z = 1 side by side.

    Returns z times the determinant, the determinant, and whether all numbers stayed small enough.
    """
    count, k, _ = cores.shape
    # By row, column and system: NumPy is quickest along a long last axis.
    rows = np.ones((k, k + 1, count), np.int64)
    rows[:, :k] = cores.transpose(1, 2, 0)
    last_pivot, signs, fits = np.ones(count, np.int64), np.ones(count, np.int64), np.ones(count, bool)
    for step in range(k):
        stuck = np.flatnonzero(rows[step, 0] == 0)
        other = step + (rows[step:, 0, stuck] != 0).argmax(0)
        rows[step, :, stuck], rows[other, :, stuck] = rows[other, :, stuck], rows[step, :, stuck]
        pivot, pivot_row = rows[step, 0], rows[step, 1:]
        # A swap turns the sign. Where it brought no pivot either, the core is singular, and the sign is 0.
        signs[stuck] *= -np.sign(np.abs(pivot[stuck]))
        # The division is in floats, which get a quotient right if it is small.
        quotients = np.rint((rows[:, 1:] * pivot - rows[:, :1] * pivot_row) / last_pivot)
        quotients[step] = pivot_row
        fits &= np.abs(quotients).max((0, 1)) < SMALL_MINOR
        quotients[:, :, ~fits] = 0
        rows, last_pivot = quotients.astype(np.int64), np.where(pivot == 0, 1, pivot)
    return (rows[:, 0] * signs).T, last_pivot * signs, fits


def mixed_strategy(vertex: Vertex) -> tuple[Fraction, ...]:
    weights, total = vertex.weights, sum(vertex.weights)
    if total.bit_length() > LONG:  # Then reducing the fractions takes long enough to need checkpoints.
        return probabilities(range(len(weights)), {at: weight for at, weight in enumerate(weights) if weight})
    return tuple([Fraction(weight, total) if weight else _ZERO for weight in weights])


def best_payoff(vertex: Vertex, polytope: Polytope) -> Fraction:
    """The other player's, in the game's own units."""
    total = sum(vertex.weights)
    return Fraction(vertex.level - polytope.shift * total, total)
