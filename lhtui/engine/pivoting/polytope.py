"""A player's best-response polytope, written as w = 1 − M z (von Stengel, 2007).

For P, z is x, the slacks w are s, and M is Bᵀ. For Q they are y, r and A. It gives the columns of M exactly.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from math import floor, gcd, prod

import numpy as np

from lhtui.common.stopping import checkpoint, stoppable_slices
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, Floats, Index, Integers, Matrix
from lhtui.engine.pivoting.basis import Basis, P, Q
from lhtui.engine.pivoting.linear import common_multiple, product_cost

# Mapping exact payoffs into [1, 2]. No shift or positive factor changes a path.


def scale_of(payoffs: Matrix) -> tuple[Fraction, Fraction]:
    """`low` and `span`, so that 1 + (payoff − low)/span lies in [1, 2]."""
    low, high = payoffs.bounds
    return low, high - low or Fraction(1)


def rescaled(payoffs: Matrix) -> Floats:
    """Those values to within 2^-52, whatever the scale and the offset.

    It takes a microsecond a cell or more.
    """
    (low, span), cells = scale_of(payoffs), np.empty(payoffs.shape)
    for rows in payoffs.row_chunks():
        numerators, denominators = (part.astype(object) for part in payoffs.block(rows, ALL))
        offset = numerators * low.denominator - denominators * low.numerator
        cells[rows] = offset * span.denominator / (denominators * (low.denominator * span.numerator)) + 1.0
    return cells


READING = 2000
"""Nanoseconds to read a payoff exactly, if it is a float whose decimal must be found."""
FIRST_REPLIES = 8
"""Only a column of M that starts with so many zeros is read whole, to see whether it is all zero."""
FEW_CELLS = 2500
"""So many payoffs can all be read within a key press."""


def columns_kept(height: int) -> int:
    """How many exact columns of this height are worth their memory."""
    return max(64, 2_000_000 // height)


class Polytope:
    """P or Q of a game, with its payoffs shifted as far as boundedness needs."""

    def __init__(self, game: Game, side: int) -> None:
        m, n = game.shape
        self.game, self.side = game, side
        self.payoffs = game.B if side == P else game.A
        rows, columns = range(1, m + 1), range(m + 1, m + n + 1)
        self.strategies, self.slacks = (rows, columns) if side == P else (columns, rows)
        self.column = lru_cache(maxsize=columns_kept(len(self.slacks)))(self._column)
        self.bits = 1
        """The length of the longest entry in the columns that have been asked for."""

    @property
    def constants(self) -> list[int]:
        return [1] * len(self.slacks)

    @cached_property
    def shift(self) -> int:
        """What is added to each payoff: 0, unless one is negative or a column of M is all zero."""
        low, high = self.payoffs.bounds
        if low > 0 or (low == 0 < high and not any(map(self._is_all_zero, self._starting_with_zeros()))):
            return 0
        return floor(-low) + 1

    @cached_property
    def minors_denominator(self) -> int:
        """A factor that makes every minor of M whole. It is 1 for whole payoffs, and in a large game."""
        if len(self.strategies) * len(self.slacks) > FEW_CELLS:
            return 1
        columns = map(self.column, self.strategies)
        scales = [scale // gcd(scale, *column) for column, scale in columns]  # 2.5 may be stored as 25/10.
        # A minor takes each column at most once, and no more columns than there are rows.
        product = prod(scales)
        return gcd(product, pow(common_multiple(scales), len(self.slacks), product))

    def _starting_with_zeros(self) -> Iterator[int]:
        for own in stoppable_slices(len(self.strategies), FIRST_REPLIES * READING):
            numerators, _ = self._block(own, slice(FIRST_REPLIES))
            for at in np.flatnonzero(~numerators.astype(bool).any(axis=1)).tolist():
                yield self.strategies[own][at]

    def _is_all_zero(self, strategy: int) -> bool:
        return not any(numerators.any() for numerators, _ in self.payoffs_in_pieces(strategy))

    def _block(self, own: slice, replies: Index) -> tuple[Integers, Integers]:
        """With a row for each of this player's strategies."""
        if self.side == P:
            return self.payoffs.block(own, replies)
        numerators, denominators = self.payoffs.block(replies, own)
        return numerators.T, denominators.T

    def payoffs_in_pieces(self, strategy: int) -> Iterator[tuple[Integers, Integers]]:
        """The other player's unshifted payoffs against a strategy, as numerators and denominators."""
        own = strategy - self.strategies.start
        for replies in stoppable_slices(len(self.slacks), READING):
            checkpoint()
            numerators, denominators = self._block(slice(own, own + 1), replies)
            yield numerators[0], denominators[0]

    def _column(self, strategy: int) -> tuple[list[int], int]:
        """A column of M in whole numbers, and the factor that made them whole."""
        numerators: list[int] = []
        denominators: list[int] = []
        scale, shift = 1, self.shift
        for more_numerators, more_denominators in self.payoffs_in_pieces(strategy):
            numerators += more_numerators.tolist()
            denominators += more_denominators.tolist()
            scale = common_multiple(set(more_denominators.tolist()), scale)
        if scale == 1 and shift == 0:
            column = numerators
        else:
            column = []
            for rows in stoppable_slices(len(numerators), 2 * product_cost(scale.bit_length(), 64)):
                cells = zip(numerators[rows], denominators[rows], strict=True)
                column += [(a + shift * b) * (scale // b) for a, b in cells]
        self.bits = max(self.bits, max(column).bit_length())
        return column, scale

    def nonbasic(self, basis: Basis) -> list[int]:
        return sorted(basis.symmetric_difference(self.strategies))


class PartialPolytope(Polytope):
    """A polytope with only some of its slacks. They keep their order, and take the first slacks' labels."""

    def __init__(self, whole: Polytope, slacks: Iterable[int]) -> None:
        super().__init__(whole.game, whole.side)
        self._kept = np.array(sorted(slacks)) - whole.slacks.start
        self.slacks, self.shift = whole.slacks[: len(self._kept)], whole.shift

    def _block(self, own: slice, replies: Index) -> tuple[Integers, Integers]:
        return super()._block(own, self._kept[replies])

    def own_label(self, label: int) -> int:
        """For a label of the whole polytope."""
        if label in self.strategies:
            return label
        return self.slacks[int(np.searchsorted(self._kept, label - self.slacks.start))]

    def whole_labels(self, slacks_or_strategies: Iterable[int]) -> list[int]:
        """The reverse of `own_label`."""
        first = self.slacks.start
        return [
            label if label in self.strategies else first + int(self._kept[label - first])
            for label in slacks_or_strategies
        ]


def polytopes(game: Game) -> tuple[Polytope, Polytope]:
    return Polytope(game, P), Polytope(game, Q)


# Best-response regions of a strategy segment or triangle, in floats: they serve only to be drawn.


TOLERANCE = 1e-13


def regions(polytope: Polytope) -> dict[int, Floats]:
    """For each of the other player's best responses, the corners of its region, in order."""
    payoffs = rescaled(polytope.payoffs)
    replies = payoffs.T if polytope.side == P else payoffs
    found = {}
    for label, own in zip(polytope.slacks, replies, strict=True):
        checkpoint()
        corners, leads = np.eye(len(own)), own - replies
        for _ in replies:
            worst = (leads @ corners.T).min(axis=1)
            if worst.min() >= -TOLERANCE or not len(corners := _clip(corners, leads[worst.argmin()])):
                break
        if len(corners):
            found[label] = corners
    return found


def _clip(corners: Floats, lead: Floats) -> Floats:
    """The part of a polygon where lead·point ≥ 0."""
    kept = []
    for here, there in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        near, far = lead @ here, lead @ there
        if near >= -TOLERANCE:
            kept.append(here)
        if min(near, far) < -TOLERANCE and max(near, far) > TOLERANCE:
            kept.append(here + (there - here) * near / (near - far))
    return np.array(kept)
