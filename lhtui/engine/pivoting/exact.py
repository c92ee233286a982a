"""Exact tableaux, derived from the game and a basis alone.

Write either polytope as w = 1 − M z. With k basic strategies z, k slacks w are zero, and the k×k
*core* of M (those rows by those columns) settles everything: one solve with it gives the basic
strategies' part of any column of the tableau, and one product with M gives the slacks' part.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import chain
from math import floor, lcm
from typing import Any, NamedTuple

from flint import fmpz_mat

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL
from lhtui.engine.pivoting.position import Basis, P, Q

VALUES = 0
"""Stands for the column of values where a nonbasic variable's label is expected."""

REMEMBERED_PIVOTS = 1 << 17
"""Paths cross the same edge of one polytope many times; this many answers are kept in a small game."""


class Polytope:
    """P or Q of a game, with its payoffs shifted as far as boundedness needs."""

    def __init__(self, game: Game, side: int) -> None:
        m, n = game.shape
        self.side = side
        self.payoffs = game.B if side == P else game.A
        rows, columns = range(1, m + 1), range(m + 1, m + n + 1)
        self.strategies, self.slacks = (rows, columns) if side == P else (columns, rows)
        self.column = lru_cache(maxsize=max(64, 2_000_000 // len(self.slacks)))(self._column)
        self._edges: dict[tuple[Basis, int], int] = {}
        self._most_edges = REMEMBERED_PIVOTS if m + n <= 32 else 0

    @cached_property
    def shift(self) -> int:
        """What is added to each payoff: 0, unless one is negative or a column of M is all zero."""
        low, high = self.payoffs.bounds
        if low > 0 or (low == 0 < high and all(map(self._has_positive_entry, self.strategies))):
            return 0
        return floor(-low) + 1

    def _has_positive_entry(self, strategy: int) -> bool:
        return any(self.payoffs_against(strategy, part)[0].any() for part in (slice(64), slice(64, None)))

    def payoffs_against(self, strategy: int, replies: slice = ALL) -> tuple[Any, Any]:
        """The other player's unshifted payoffs against a strategy, as numerators and denominators."""
        own = slice(strategy - self.strategies.start, strategy - self.strategies.start + 1)
        above, below = (
            self.payoffs.block(own, replies) if self.side == P else self.payoffs.block(replies, own)
        )
        return above.ravel(), below.ravel()

    def _column(self, strategy: int) -> tuple[list[int], int]:
        """A column of M in whole numbers, and the factor that made them whole."""
        above, below = (part.tolist() for part in self.payoffs_against(strategy))
        scale, shift = lcm(*set(below)), self.shift
        return [(a + shift * b) * (scale // b) for a, b in zip(above, below, strict=True)], scale

    def leaving(self, basis: Basis, entering: int, vertex: Vertex | None = None) -> int:
        """The label that leaves. Pass the basis's vertex if it is at hand."""
        leaving = self._edges.get((basis, entering))
        if leaving is None:
            leaving = (vertex or Vertex(self, basis)).ratio_test(entering).leaving
            if len(self._edges) >= self._most_edges:
                self._edges.clear()
            self._edges[basis, entering] = leaving
            self._edges[basis ^ {entering, leaving}, leaving] = entering
        return leaving

    def knows(self, basis: Basis, entering: int) -> bool:
        return (basis, entering) in self._edges

    def nonbasic(self, basis: Basis) -> list[int]:
        return sorted(basis.symmetric_difference(self.strategies))


def polytopes(game: Game) -> tuple[Polytope, Polytope]:
    return Polytope(game, P), Polytope(game, Q)


class Column(NamedTuple):
    """A column of a tableau, in the units of the whole-number columns of M."""

    numerators: list[int]
    """The basic strategies' entries, then every slack's. Those of nonbasic slacks are 0."""
    denominator: int


class RatioTest(NamedTuple):
    """Which variable leaves, and why."""

    leaving: int
    tied: tuple[int, ...]
    """The labels of all rows with the least ratio."""
    decider: int | None
    """The slack whose column broke the tie."""


class Vertex:
    """The tableau of one basis, in the form `basic + Σ entry·nonbasic = value`. Columns come on demand."""

    def __init__(self, polytope: Polytope, basis: Basis) -> None:
        self.polytope = polytope
        self.support = sorted(label for label in basis if label in polytope.strategies)
        self.tight = sorted(label for label in basis if label in polytope.slacks)
        self._tight_rows = [label - polytope.slacks.start for label in self.tight]
        self._columns: dict[int, Column] = {}
        k, played = len(self.support), [polytope.column(label)[0] for label in self.support]
        self._played = fmpz_mat(k, len(polytope.slacks), list(chain.from_iterable(played)))
        self._core = fmpz_mat(k, k, [column[row] for row in self._tight_rows for column in played])

    def columns(self, labels: Iterable[int]) -> list[Column]:
        """The columns of these nonbasic variables, or of VALUES. Asking for many at once is cheaper."""
        labels = list(labels)
        if wanted := [label for label in labels if label not in self._columns]:
            self._columns.update(
                zip(wanted, self._solve([self._original(label) for label in wanted]), strict=True)
            )
        return [self._columns[label] for label in labels]

    def _original(self, label: int) -> list[int]:
        """A column of the tableau at the origin."""
        polytope = self.polytope
        if label in polytope.strategies:
            return polytope.column(label)[0]
        return [int(label in (VALUES, slack)) for slack in polytope.slacks]

    def _solve(self, originals: Sequence[list[int]]) -> list[Column]:
        if not self.support:
            return [Column(original, 1) for original in originals]
        k, count = len(self.support), len(originals)
        right = fmpz_mat(k, count, [original[row] for row in self._tight_rows for original in originals])
        solved, denominator = self._core.solve(right).numer_denom()
        solved = solved.transpose()
        slacks = fmpz_mat(list(originals)) * denominator - solved * self._played
        return [
            Column(list(map(int, chain(top, bottom))), int(denominator))
            for top, bottom in zip(solved.tolist(), slacks.tolist(), strict=True)
        ]

    def _label(self, row: int) -> int:
        k = len(self.support)
        return self.support[row] if row < k else self.polytope.slacks[row - k]

    def _row(self, label: int) -> int:
        slacks = self.polytope.slacks
        return len(self.support) + label - slacks.start if label in slacks else self.support.index(label)

    def _scale(self, label: int) -> int:
        return self.polytope.column(label)[1] if label in self.polytope.strategies else 1

    def entry(self, basic: int, nonbasic: int) -> Fraction:
        column = self._columns.get(nonbasic) or self.columns([nonbasic])[0]
        above = column.numerators[self._row(basic)] * self._scale(basic)
        return Fraction(above, column.denominator * self._scale(nonbasic))

    def ratio_test(self, entering: int) -> RatioTest:
        """The lexicographic minimum ratio: by value, then by each slack's column in label order."""
        values, entries = (column.numerators for column in self.columns([VALUES, entering]))
        rows = _least([row for row, entry in enumerate(entries) if entry > 0], values, entries)
        tied, decider = tuple(map(self._label, rows)), None
        if len(rows) > 1:
            for decider in sorted({*self.tight, *tied}.difference(self.support)):
                if decider in self.tight:
                    rows = _least(rows, self.columns([decider])[0].numerators, entries)
                else:  # A basic slack's column is 1 in its own row and 0 elsewhere, so that row loses.
                    rows = [row for row in rows if self._label(row) != decider]
                if len(rows) == 1:
                    break
        return RatioTest(self._label(rows[0]), tied, decider)

    @cached_property
    def weights(self) -> dict[int, int]:
        """The strategies that are played, with whole numbers in proportion to their probabilities."""
        values = self.columns([VALUES])[0].numerators
        return {
            label: value * self._scale(label)
            for label, value in zip(self.support, values, strict=False)
            if value
        }

    @cached_property
    def best_responses(self) -> frozenset[int]:
        """The other player's strategies whose slack is zero."""
        values = self.columns([VALUES])[0].numerators[len(self.support) :]
        return frozenset(
            label for label, value in zip(self.polytope.slacks, values, strict=True) if not value
        )

    def mixed(self) -> dict[int, Fraction]:
        """The probability of each strategy that is played."""
        total = sum(self.weights.values())
        return {label: Fraction(weight, total) for label, weight in self.weights.items()}

    def probabilities(self) -> tuple[Fraction, ...]:
        """The mixed strategy; all zeros at the origin."""
        mixed, zero = self.mixed(), Fraction(0)
        return tuple(mixed.get(label, zero) for label in self.polytope.strategies)

    def best_payoff(self) -> Fraction:
        """What a best response to this strategy earns, in the game's own units."""
        return (
            Fraction(self.columns([VALUES])[0].denominator, sum(self.weights.values())) - self.polytope.shift
        )

    def core_sign(self) -> int:
        return 1 if self._core.det() > 0 else -1


def starts_paths(polytope: Polytope, basis: Basis) -> bool:
    """Whether a basis is a vertex of the perturbed polytope: each row's first entry that is not 0 is
    positive.
    """
    if 2 * sum(label in polytope.slacks for label in basis) != len(basis):
        return False
    vertex = Vertex(polytope, basis)
    try:
        for basic in (*vertex.support, *(label for label in polytope.slacks if label not in basis)):
            before_own = (slack for slack in vertex.tight if basic in vertex.support or slack < basic)
            if next(filter(None, (vertex.entry(basic, column) for column in (VALUES, *before_own))), 1) < 0:
                return False
    except ZeroDivisionError:  # The core is singular.
        return False
    return True


def _least(rows: list[int], above: list[int], below: list[int]) -> list[int]:
    """The rows where above ÷ below is least."""
    least = rows[:1]
    top, bottom = above[rows[0]], below[rows[0]]
    for row in rows[1:]:
        difference = above[row] * bottom - top * below[row]
        if difference < 0:
            least, top, bottom = [row], above[row], below[row]
        elif difference == 0:
            least.append(row)
    return least
