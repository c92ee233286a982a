"""A player's best-response polytope, written as w = 1 − M z (von Stengel, 2007).

For P, z is x, the slacks w are s, and M is Bᵀ. For Q they are y, r and A. `Polytope` gives the columns of M
exactly. The functions after it give payoffs and best-response regions in floats.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, lru_cache
from math import floor, gcd, prod

import numpy as np

from lhtui.common.stopping import checkpoint, stoppable_slices
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, Floats, Index, Integers, Matrix
from lhtui.engine.pivoting.basis import Basis, P, Q
from lhtui.engine.pivoting.linear import common_multiple, product_cost

READ_COST = 2000
"""Nanoseconds to read a payoff exactly, if it is a float whose decimal must be found."""
SAMPLED_ROWS = 8
"""Only a column of M that starts with so many zeros is read whole, to see whether it is all zero."""
FEW_CELLS = 2500
"""The number of payoffs that can be read without delaying a key press."""
MAX_EDGES, MAX_LABELS_FOR_EDGES = 1 << 17, 32
"""How many edges are remembered, in a game of up to so many labels. A larger game keeps only the last."""
REGION_TOLERANCE = 1e-13


def column_cache_size(height: int) -> int:
    """How many exact columns of this height are worth their memory."""
    return max(64, 2_000_000 // height)


class Polytope:
    """P or Q of a game, with its payoffs shifted just enough to make it bounded.

    `strategies` are the labels of z, and `slacks` those of w.
    """

    def __init__(self, game: Game, side: int) -> None:
        m, n = game.shape
        self.game, self.side = game, side
        self.payoffs = game.B if side == P else game.A
        rows, columns = range(1, m + 1), range(m + 1, m + n + 1)
        self.strategies, self.slacks = (rows, columns) if side == P else (columns, rows)
        self.column = lru_cache(maxsize=column_cache_size(len(self.slacks)))(self._column)
        self.bits = 1
        """The length of the longest entry in the columns that have been asked for."""
        self.edges: dict[tuple[Basis, int], int] = {}
        """The edges crossed so far: for a basis and the label that enters, the label that leaves."""
        self._max_edges = MAX_EDGES if m + n <= MAX_LABELS_FOR_EDGES else 0

    def remember_edge(self, basis: Basis, entering: int, leaving: int) -> None:
        if len(self.edges) >= self._max_edges:
            self.edges.clear()
        self.edges[basis, entering] = leaving
        self.edges[basis ^ {entering, leaving}, leaving] = entering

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
        for own in stoppable_slices(len(self.strategies), SAMPLED_ROWS * READ_COST):
            numerators, _ = self._block(own, slice(SAMPLED_ROWS))
            for at in np.flatnonzero(~numerators.astype(bool).any(axis=1)).tolist():
                yield self.strategies[own][at]

    def _is_all_zero(self, strategy: int) -> bool:
        return not any(numerators.any() for numerators, _ in self.payoffs_in_pieces(strategy))

    def _block(self, own: slice, replies: Index) -> tuple[Integers, Integers]:
        """A block of payoffs as numerators and denominators, with a row for each own strategy."""
        if self.side == P:
            return self.payoffs.block(own, replies)
        numerators, denominators = self.payoffs.block(replies, own)
        return numerators.T, denominators.T

    def payoffs_in_pieces(self, strategy: int) -> Iterator[tuple[Integers, Integers]]:
        """The other player's unshifted payoffs against a strategy, as numerators and denominators."""
        own = strategy - self.strategies.start
        for replies in stoppable_slices(len(self.slacks), READ_COST):
            checkpoint()
            numerators, denominators = self._block(slice(own, own + 1), replies)
            yield numerators[0], denominators[0]

    def _column(self, strategy: int) -> tuple[list[int], int]:
        """A column of M as integers, and the factor by which it was scaled to make them so."""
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


def polytopes(game: Game) -> tuple[Polytope, Polytope]:
    return Polytope(game, P), Polytope(game, Q)


def scale_of(payoffs: Matrix) -> tuple[Fraction, Fraction]:
    """Return `low` and `span` such that 1 + (payoff − low)/span lies in [1, 2]."""
    low, high = payoffs.bounds
    return low, high - low or Fraction(1)


def rescaled(payoffs: Matrix) -> Floats:
    """The payoffs mapped into [1, 2], to within 2^-52 whatever their scale and offset.

    No shift or positive factor changes a path. This takes a microsecond a cell or more.
    """
    (low, span), cells = scale_of(payoffs), np.empty(payoffs.shape)
    for rows in payoffs.row_chunks():
        numerators, denominators = (part.astype(object) for part in payoffs.block(rows, ALL))
        offset = numerators * low.denominator - denominators * low.numerator
        cells[rows] = offset * span.denominator / (denominators * (low.denominator * span.numerator)) + 1.0
    return cells


def regions(polytope: Polytope) -> dict[int, Floats]:
    """The corners, in order, of each best-response region of a strategy segment or triangle.

    They are floats, and serve only for drawing.
    """
    payoffs = rescaled(polytope.payoffs)
    replies = payoffs.T if polytope.side == P else payoffs
    found = {}
    for label, own in zip(polytope.slacks, replies, strict=True):
        checkpoint()
        corners, leads = np.eye(len(own)), own - replies
        for _ in replies:
            worst = (leads @ corners.T).min(axis=1)
            if worst.min() >= -REGION_TOLERANCE or not len(corners := _clip(corners, leads[worst.argmin()])):
                break
        if len(corners):
            found[label] = corners
    return found


def _clip(corners: Floats, lead: Floats) -> Floats:
    """The part of a polygon where lead·point ≥ 0."""
    kept = []
    for here, there in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        near, far = lead @ here, lead @ there
        if near >= -REGION_TOLERANCE:
            kept.append(here)
        if min(near, far) < -REGION_TOLERANCE and max(near, far) > REGION_TOLERANCE:
            kept.append(here + (there - here) * near / (near - far))
    return np.array(kept)
