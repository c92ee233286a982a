"""A tableau as people read it: a dictionary, of which only the wanted entries are computed."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from lhtui.common.numbers import Number
from lhtui.engine.pivoting.approximate import FloatDictionary
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary, RatioTest
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import Basis, P, Variable, variable

EXACT_CORE = 20
"""Above this support, exact entries take longer than a key press should."""


class Tableau:
    """`basic = value + Σ coefficient·nonbasic`, for the payoffs as shifted by `polytope.shift`.

    With a large support, numbers are floats where they are surely good to four digits.
    """

    def __init__(self, polytope: Polytope, basis: Basis, *, exact: bool = False) -> None:
        self.polytope, self._basis = polytope, basis
        self._floats = (
            None if exact or len(basis) <= 2 * EXACT_CORE else FloatDictionary.attempt(polytope, basis)
        )
        self._tests: dict[int, RatioTest] = {}

    @cached_property
    def _exact(self) -> Dictionary:
        return Dictionary(self.polytope, self._basis)

    @cached_property
    def rows(self) -> list[int]:
        """The basic variables' labels. Strategies stand in the rows of the slacks that have left."""
        played = iter(sorted(label for label in self._basis if label in self.polytope.strategies))
        return [next(played) if label in self._basis else label for label in self.polytope.slacks]

    @cached_property
    def columns(self) -> list[int]:
        """The nonbasic variables' labels: the labels that this point has."""
        return self.polytope.nonbasic(self._basis)

    def variable(self, label: int) -> Variable:
        polytope = self.polytope
        return variable(
            polytope.side, label, len(polytope.strategies if polytope.side == P else polytope.slacks)
        )

    def prepare(self, columns: Iterable[int]) -> None:
        """Compute these columns together, which is faster than one by one."""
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

    @cached_property
    def mixed(self) -> dict[int, Number]:
        """The probability of each strategy that is played. Empty at the origin."""
        if self._floats is None:
            return dict(self._exact.mixed())
        return {label: self.value(label) / self._floats.total for label in self._floats.support}

    @property
    def best_responses(self) -> frozenset[int]:
        """The other player's best responses to this strategy."""
        return frozenset(self._floats.tight) if self._floats else self._exact.best_responses

    def best_payoff(self) -> Number:
        """What those responses earn, in the game's own units."""
        return 1 / self._floats.total - self.polytope.shift if self._floats else self._exact.best_payoff()
