"""The exact dictionary (the tableau) of a basis, derived from the game and that basis alone.

No tableau is updated from pivot to pivot. With k basic strategies z, k slacks w are zero. Those k rows and k
columns of M form its *core*. One solve with the core gives the basic strategies' part of any column, and one
product with M gives the slacks' part.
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
from lhtui.engine.pivoting.linear import LinearSystem
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.strategies import played_probabilities, probabilities

VALUES = 0
"""Stands for the column of values where a nonbasic variable's label is expected."""


class ExactColumn(NamedTuple):
    """A column of a dictionary, in the units of the integer columns of M."""

    numerators: list[int]
    """The basic strategies' entries, then every slack's. Those of nonbasic slacks are 0."""
    denominator: int


class Equations(Protocol):
    """The equations w = constants − M z, with z the `strategies` and w the `slacks`, as in a `Polytope`."""

    strategies: range
    slacks: range
    bits: int

    @property
    def constants(self) -> list[int]: ...
    @property
    def column(self) -> Callable[[int], tuple[list[int], int]]: ...


AnyEquations = TypeVar("AnyEquations", bound=Equations)


class BaseDictionary(Generic[AnyEquations]):
    """The equations solved for one basis, in the form `basic + Σ entry·nonbasic = value`.

    Columns are computed on demand. `support` lists the basic strategies, and `tight` the nonbasic slacks.
    """

    def __init__(self, polytope: AnyEquations, basis: Basis) -> None:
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
            solved = [self._initial_column(label) for label in wanted]
            denominator = 1
            if self.support:
                solved, denominator = self._system.solve(solved, self.polytope.bits)
            for label, numerators in zip(wanted, solved, strict=True):
                self._columns[label] = ExactColumn(numerators, denominator)
        return [self._columns[label] for label in labels]

    def _initial_column(self, label: int) -> list[int]:
        """A column of the dictionary at the origin."""
        polytope = self.polytope
        if label in polytope.strategies:
            return polytope.column(label)[0]
        if label == VALUES:
            return polytope.constants
        checkpoint()
        unit = [0] * len(polytope.slacks)
        unit[label - polytope.slacks.start] = 1
        return unit

    def label_of_row(self, row: int) -> int:
        k = len(self.support)
        return self.support[row] if row < k else self.polytope.slacks[row - k]

    def row_of_label(self, label: int) -> int:
        slacks = self.polytope.slacks
        return len(self.support) + label - slacks.start if label in slacks else self.support.index(label)

    def _scale(self, label: int) -> int:
        return self.polytope.column(label)[1] if label in self.polytope.strategies else 1

    def numerator(self, basic: int, nonbasic: int) -> int:
        """An entry's numerator, which has the entry's sign. It is 0 in the row of a nonbasic slack."""
        column = self._columns.get(nonbasic) or self.columns([nonbasic])[0]
        return column.numerators[self.row_of_label(basic)]

    def entry(self, basic: int, nonbasic: int) -> Fraction:
        checkpoint()
        column = self._columns.get(nonbasic) or self.columns([nonbasic])[0]
        numerator = column.numerators[self.row_of_label(basic)] * self._scale(basic)
        return Fraction(numerator, column.denominator * self._scale(nonbasic))

    def low_ratios(self, entering: int, count: int) -> list[int]:
        """The labels of `count` rows, from the least ratio up. Only for display: near ties may swap."""
        values, entries = (column.numerators for column in self.columns([VALUES, entering]))
        rows = (row for row, entry in enumerate(entries) if entry > 0)
        lowest = nsmallest(
            count, rows, lambda row: log(values[row]) - log(entries[row]) if values[row] else -inf
        )
        return list(map(self.label_of_row, lowest))

    def determinant(self) -> Fraction:
        """The absolute value of the basis's determinant."""
        scaled = self._system.determinant(self.polytope.bits)
        return Fraction(abs(scaled), prod(map(self._scale, self.support)))

    def is_lexicographically_positive(self, basic: int) -> bool:
        """Whether a row's first entry other than 0 is positive: its value, then the slacks' columns."""
        is_slack = basic in self.polytope.slacks  # Then its own column has a 1, and later ones do not matter.
        for column in (VALUES, *(slack for slack in self.tight if not is_slack or slack < basic)):
            if entry := self.numerator(basic, column):
                return entry > 0
        return True

    @cached_property
    def weights(self) -> dict[int, int]:
        """The strategies that are played, with integers in proportion to their probabilities."""
        values = self.columns([VALUES])[0].numerators
        return {
            label: value * self._scale(label)
            for label, value in zip(self.support, values, strict=False)
            if value
        }


class Dictionary(BaseDictionary[Polytope]):
    """The dictionary of a vertex of P or Q, and the mixed strategy that the vertex stands for."""

    @cached_property
    def best_responses(self) -> frozenset[int]:
        """The other player's strategies whose slack is zero."""
        values = self.columns([VALUES])[0].numerators[len(self.support) :]
        return frozenset(
            label for label, value in zip(self.polytope.slacks, values, strict=True) if not value
        )

    def mixed(self) -> dict[int, Fraction]:
        """The probability of each strategy that is played."""
        return played_probabilities(self.weights)

    def probabilities(self) -> tuple[Fraction, ...]:
        """The mixed strategy; all zeros at the origin."""
        return probabilities(self.polytope.strategies, self.weights)

    def best_payoff(self) -> Fraction:
        """What a best response to this strategy earns, in the game's own units."""
        shifted = Fraction(self.columns([VALUES])[0].denominator, sum(self.weights.values()))
        return shifted - self.polytope.shift

    def core_sign(self) -> int:
        """The sign of the core's determinant: 0 if the basis is singular."""
        return self._system.sign(self.polytope.bits)


def is_perturbed_vertex(polytope: Polytope, basis: Basis) -> bool:
    """Whether a basis is lexicographically feasible. Paths visit only such bases."""
    tight = [label for label in basis if label in polytope.slacks]
    if 2 * len(tight) != len(basis):
        return False
    dictionary = Dictionary(polytope, basis)
    if dictionary.core_sign() == 0:
        return False
    loose = [label for label in polytope.slacks if label not in basis]
    return all(map(dictionary.is_lexicographically_positive, (*dictionary.support, *loose)))
