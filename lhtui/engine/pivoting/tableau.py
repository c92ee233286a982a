"""A tableau as people read it: a dictionary, of which only the wanted entries are computed."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from itertools import chain
from operator import attrgetter

from lhtui.common.numbers import Number
from lhtui.engine.pivoting.approximate import FloatDictionary
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary, RatioTest
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import Basis, Variable, variable
from lhtui.engine.pivoting.runs import Runs, alone, between

EXACT_CORE = 20
"""Above this support, exact entries take longer than a key press should."""
LOW_RATIOS = 24
"""The rows that `low_ratios` ranks."""


class Tableau:
    """`basic = value + Σ coefficient·nonbasic`, for the payoffs as shifted by `polytope.shift`.

    With a large support, numbers are floats where they are surely good to four digits.
    """

    def __init__(self, polytope: Polytope, basis: Basis, *, exact: bool = False) -> None:
        self.polytope, self._basis, self._wants_exact = polytope, basis, exact
        self.support = sorted(label for label in basis if label in polytope.strategies)
        """The basic strategies."""
        self.tight = sorted(label for label in basis if label in polytope.slacks)
        """The nonbasic slacks."""
        self._tests: dict[int, RatioTest] = {}

    @cached_property
    def _floats(self) -> FloatDictionary | None:
        if self._wants_exact or len(self.support) <= EXACT_CORE:
            return None
        return FloatDictionary.attempt(self.polytope, self._basis)

    @cached_property
    def _exact(self) -> Dictionary:
        return Dictionary(self.polytope, self._basis)

    @cached_property
    def rows(self) -> Runs:
        """The basic variables' labels. Strategies stand in the rows of the slacks that have left."""
        first, *others = between(self.polytope.slacks, self.tight)
        return Runs(chain([first], *zip(map(alone, self.support), others, strict=True)))

    @cached_property
    def columns(self) -> Runs:
        """The nonbasic variables' labels, in order: the labels that this point has."""
        runs = [*between(self.polytope.strategies, self.support), *map(alone, self.tight)]
        return Runs(sorted(runs, key=attrgetter("start")))

    def exactly(self) -> Tableau:
        """The same tableau without floats. It shares the exact columns that a tie has needed."""
        twin = Tableau(self.polytope, self._basis, exact=True)
        twin._exact = self._exact
        return twin

    def variable(self, label: int) -> Variable:
        return variable(self.polytope.side, label, self.polytope.game.shape[0])

    def prepare(self, rows: Iterable[int], columns: Iterable[int]) -> None:
        """Compute these entries together, which is faster than one by one."""
        if self._floats is None:
            self._exact.columns([VALUES, *columns])

    def value(self, basic: int) -> Number:
        return self._entry(basic, VALUES)

    def coefficient(self, basic: int, nonbasic: int) -> Number:
        return -self._entry(basic, nonbasic)

    def ratio(self, basic: int, entering: int) -> Number | None:
        """How far `entering` can grow before `basic` is zero; None if it sets no bound."""
        entry = self._entry(basic, entering)
        return self.value(basic) / entry if entry > 0 else None

    def _entry(self, basic: int, nonbasic: int) -> Number:
        near = self._floats.entry(basic, nonbasic) if self._floats else None
        return self._exact.entry(basic, nonbasic) if near is None else near

    def ratio_test(self, entering: int) -> RatioTest:
        if entering not in self._tests:
            near = self._floats.ratio_test(entering) if self._floats else None
            self._tests[entering] = near or self._exact.ratio_test(entering)
        return self._tests[entering]

    def low_ratios(self, entering: int) -> list[int]:
        """The rows that come nearest to leaving, from the least ratio up."""
        return (self._floats or self._exact).low_ratios(entering, LOW_RATIOS)

    @property
    def is_rounded(self) -> bool:
        """Whether `determinant` comes from floats."""
        return self._floats is not None

    @cached_property
    def determinant(self) -> Fraction:
        """Of the basis, without its sign."""
        return (self._floats or self._exact).determinant()

    @cached_property
    def mixed(self) -> dict[int, Number]:
        """The probability of each strategy that is played. Empty at the origin."""
        if not self.support:
            return {}
        if self._floats is None:
            return dict(self._exact.mixed())
        return {label: self.value(label) / self._floats.total for label in self._floats.support}

    @cached_property
    def best_responses(self) -> frozenset[int]:
        """The other player's best responses to this strategy."""
        return frozenset(self._floats.tight) if self._floats else self._exact.best_responses

    def best_payoff(self) -> Number:
        """What those responses earn, in the game's own units."""
        return 1 / self._floats.total - self.polytope.shift if self._floats else self._exact.best_payoff()
