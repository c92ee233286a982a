"""The exact dictionary of a basis, derived from the game and that basis alone.

With k basic strategies z, k slacks w are zero, and the k×k *core* of M (those rows by those columns) settles
everything: one solve with it gives the basic strategies' part of any column, and one product with M gives the
slacks' part. Ties go to the lexicographic rule of Dantzig, Orden and Wolfe (1955).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from heapq import nsmallest
from math import inf, log, prod
from typing import Generic, NamedTuple, Protocol, TypeVar

from lhtui.common.stopping import checkpoint
from lhtui.engine.pivoting.basis import Basis
from lhtui.engine.pivoting.linear import LONG_BITS, LinearSystem
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.strategies import probabilities, shares

VALUES = 0
"""Stands for the column of values where a nonbasic variable's label is expected."""


class ExactColumn(NamedTuple):
    """A column of a tableau, in the units of the whole-number columns of M."""

    numerators: list[int]
    """The basic strategies' entries, then every slack's. Those of nonbasic slacks are 0."""
    denominator: int


class MinimumRatio(NamedTuple):
    """Which variable leaves, and why."""

    leaving: int
    tied: tuple[int, ...]
    """The labels of all rows with the least ratio."""
    tie_breaker: int | None
    """The slack whose column broke the tie."""


class Equations(Protocol):
    """w = constants − M z, where z are the `strategies` and w the `slacks`. A `Polytope` is such."""

    strategies: range
    slacks: range
    bits: int

    @property
    def constants(self) -> list[int]: ...
    @property
    def column(self) -> Callable[[int], tuple[list[int], int]]: ...


Given = TypeVar("Given", bound=Equations)


class BaseDictionary(Generic[Given]):
    """The tableau of one basis, in the form `basic + Σ entry·nonbasic = value`. Columns come on demand."""

    def __init__(self, polytope: Given, basis: Basis) -> None:
        self.polytope = polytope
        self.support = sorted(label for label in basis if label in polytope.strategies)
        self.tight = sorted(label for label in basis if label in polytope.slacks)
        self._columns: dict[int, ExactColumn] = {}
        played = [polytope.column(label)[0] for label in self.support]
        self._system = LinearSystem(played, [label - polytope.slacks.start for label in self.tight])

    def columns(self, labels: Iterable[int]) -> list[ExactColumn]:
        """The columns of these nonbasic variables, or of VALUES. Asking for many at once is cheaper."""
        labels = list(labels)
        if wanted := [label for label in labels if label not in self._columns]:
            solved = [self._original(label) for label in wanted]
            denominator = 1
            if self.support:
                solved, denominator = self._system.solve(solved, self.polytope.bits)
            for label, numerators in zip(wanted, solved, strict=True):
                self._columns[label] = ExactColumn(numerators, denominator)
        return [self._columns[label] for label in labels]

    def _original(self, label: int) -> list[int]:
        """A column of the tableau at the origin."""
        polytope = self.polytope
        if label in polytope.strategies:
            return polytope.column(label)[0]
        if label == VALUES:
            return polytope.constants
        checkpoint()
        unit = [0] * len(polytope.slacks)
        unit[label - polytope.slacks.start] = 1
        return unit

    def _label(self, row: int) -> int:
        k = len(self.support)
        return self.support[row] if row < k else self.polytope.slacks[row - k]

    def _row(self, label: int) -> int:
        slacks = self.polytope.slacks
        return len(self.support) + label - slacks.start if label in slacks else self.support.index(label)

    def _scale(self, label: int) -> int:
        return self.polytope.column(label)[1] if label in self.polytope.strategies else 1

    def numerator(self, basic: int, nonbasic: int) -> int:
        """An entry as its column holds it, which has its sign. It is 0 for a slack that is not basic."""
        column = self._columns.get(nonbasic) or self.columns([nonbasic])[0]
        return column.numerators[self._row(basic)]

    def entry(self, basic: int, nonbasic: int) -> Fraction:
        checkpoint()
        column = self._columns.get(nonbasic) or self.columns([nonbasic])[0]
        numerator = column.numerators[self._row(basic)] * self._scale(basic)
        return Fraction(numerator, column.denominator * self._scale(nonbasic))

    def least_ratios(self, entering: int) -> tuple[int, ...]:
        """The labels of the rows with the least ratio. In a part of a polytope there may be none."""
        values, entries = (column.numerators for column in self.columns([VALUES, entering]))
        rows = [row for row, entry in enumerate(entries) if entry > 0]
        return tuple(map(self._label, _least(rows, values, entries))) if rows else ()

    def low_ratios(self, entering: int, count: int) -> list[int]:
        """The labels of so many rows, from the least ratio up. Only for showing: near ties may swap."""
        values, entries = (column.numerators for column in self.columns([VALUES, entering]))
        rows = (row for row, entry in enumerate(entries) if entry > 0)
        lowest = nsmallest(
            count, rows, lambda row: log(values[row]) - log(entries[row]) if values[row] else -inf
        )
        return list(map(self._label, lowest))

    def determinant(self) -> Fraction:
        """Of the basis, without its sign."""
        whole = self._system.determinant(self.polytope.bits)
        return Fraction(abs(whole), prod(map(self._scale, self.support)))

    def ratio_test(self, entering: int) -> MinimumRatio:
        """The lexicographic minimum ratio: by value, then by each slack's column in label order."""
        tied, tie_breaker = self.least_ratios(entering), None
        if len(tied) == 1:
            return MinimumRatio(tied[0], tied, None)
        rows, entries = set(map(self._row, tied)), self._columns[entering].numerators
        tight = set(self.tight)
        for tie_breaker in sorted(tight.union(tied).difference(self.support)):
            if tie_breaker in tight:
                rows = set(_least(list(rows), self.columns([tie_breaker])[0].numerators, entries))
            else:  # A basic slack's column is 1 in its own row and 0 elsewhere, so that row loses.
                rows.discard(self._row(tie_breaker))
            if len(rows) == 1:
                break
        return MinimumRatio(self._label(rows.pop()), tied, tie_breaker)

    def is_lexicographically_positive(self, basic: int) -> bool:
        """Whether a row's first entry other than 0 is positive: its value, then the slacks' columns."""
        is_slack = basic in self.polytope.slacks  # Then its own column has a 1, and later ones do not matter.
        for column in (VALUES, *(slack for slack in self.tight if not is_slack or slack < basic)):
            if entry := self.numerator(basic, column):
                return entry > 0
        return True

    @cached_property
    def weights(self) -> dict[int, int]:
        """The strategies that are played, with whole numbers in proportion to their probabilities."""
        values = self.columns([VALUES])[0].numerators
        return {
            label: value * self._scale(label)
            for label, value in zip(self.support, values, strict=False)
            if value
        }


class Dictionary(BaseDictionary[Polytope]):
    """A vertex of a best-response polytope, and what it says of the game."""

    @cached_property
    def best_responses(self) -> frozenset[int]:
        """The other player's strategies whose slack is zero."""
        values = self.columns([VALUES])[0].numerators[len(self.support) :]
        return frozenset(
            label for label, value in zip(self.polytope.slacks, values, strict=True) if not value
        )

    def mixed(self) -> dict[int, Fraction]:
        """The probability of each strategy that is played."""
        return shares(self.weights)

    def probabilities(self) -> tuple[Fraction, ...]:
        """The mixed strategy; all zeros at the origin."""
        return probabilities(self.polytope.strategies, self.weights)

    def best_payoff(self) -> Fraction:
        """What a best response to this strategy earns, in the game's own units."""
        shifted = Fraction(self.columns([VALUES])[0].denominator, sum(self.weights.values()))
        return shifted - self.polytope.shift

    def core_sign(self) -> int:
        """Of the core's determinant: 0 if the basis is singular."""
        return self._system.sign(self.polytope.bits)


def is_perturbed_vertex(polytope: Polytope, basis: Basis) -> bool:
    """Whether a basis is a vertex of the polytope as the tie rule perturbs it. Paths visit only those."""
    tight = [label for label in basis if label in polytope.slacks]
    if 2 * len(tight) != len(basis):
        return False
    dictionary = Dictionary(polytope, basis)
    if dictionary.core_sign() == 0:
        return False
    loose = [label for label in polytope.slacks if label not in basis]
    return all(map(dictionary.is_lexicographically_positive, (*dictionary.support, *loose)))


def _least(rows: list[int], numerators: list[int], divisors: list[int]) -> list[int]:
    """The rows where the quotient is least."""
    least = rows[:1]
    is_slow = len(rows) > 10_000 or divisors[rows[0]].bit_length() > LONG_BITS
    for row in rows[1:]:
        if is_slow:
            checkpoint()
        difference = numerators[row] * divisors[least[0]] - numerators[least[0]] * divisors[row]
        if difference < 0:
            least = [row]
        elif difference == 0:
            least.append(row)
    return least
