"""A player's best-response polytope, written as w = 1 − M z (von Stengel, 2007).

For P, z is x, the slacks w are s, and M is Bᵀ. For Q they are y, r and A. It gives the columns of M exactly.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from math import floor, lcm

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, Integers
from lhtui.engine.pivoting.position import Basis, P, Q


class Polytope:
    """P or Q of a game, with its payoffs shifted as far as boundedness needs."""

    def __init__(self, game: Game, side: int) -> None:
        m, n = game.shape
        self.side = side
        self.payoffs = game.B if side == P else game.A
        rows, columns = range(1, m + 1), range(m + 1, m + n + 1)
        self.strategies, self.slacks = (rows, columns) if side == P else (columns, rows)
        self.column = lru_cache(maxsize=max(64, 2_000_000 // len(self.slacks)))(self._column)

    @cached_property
    def shift(self) -> int:
        """What is added to each payoff: 0, unless one is negative or a column of M is all zero."""
        low, high = self.payoffs.bounds
        if low > 0 or (low == 0 < high and all(map(self._has_positive_entry, self.strategies))):
            return 0
        return floor(-low) + 1

    def _has_positive_entry(self, strategy: int) -> bool:
        return any(self.payoffs_against(strategy, part)[0].any() for part in (slice(64), slice(64, None)))

    def payoffs_against(self, strategy: int, replies: slice = ALL) -> tuple[Integers, Integers]:
        """The other player's unshifted payoffs against a strategy, as numerators and denominators."""
        own = slice(strategy - self.strategies.start, strategy - self.strategies.start + 1)
        numerators, denominators = (
            self.payoffs.block(own, replies) if self.side == P else self.payoffs.block(replies, own)
        )
        return numerators.ravel(), denominators.ravel()

    def _column(self, strategy: int) -> tuple[list[int], int]:
        """A column of M in whole numbers, and the factor that made them whole."""
        numerators, denominators = (part.tolist() for part in self.payoffs_against(strategy))
        scale, shift = lcm(*set(denominators)), self.shift
        return [(a + shift * b) * (scale // b) for a, b in zip(numerators, denominators, strict=True)], scale

    def nonbasic(self, basis: Basis) -> list[int]:
        return sorted(basis.symmetric_difference(self.strategies))


def polytopes(game: Game) -> tuple[Polytope, Polytope]:
    return Polytope(game, P), Polytope(game, Q)
