"""A tableau as people read it: a dictionary, of which only the wanted entries are computed."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from lhtui.common.numbers import Number
from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.exact import VALUES, Polytope, RatioTest, Vertex
from lhtui.engine.pivoting.position import Basis, P, Variable, variable

EXACT_CORE = 20
"""Above this support, exact entries take longer than a key press should."""


class Tableau:
    """`basic = value + Σ coefficient·nonbasic`, for the payoffs as shifted by `polytope.shift`.

    With a large support, numbers are floats where they are surely good to four digits.
    """

    def __init__(self, polytope: Polytope, basis: Basis, *, exact: bool = False) -> None:
        self.polytope, self._basis = polytope, basis
        self._rough = None if exact or len(basis) <= 2 * EXACT_CORE else _Rough.attempt(polytope, basis)
        self._tests: dict[int, RatioTest] = {}

    @cached_property
    def _vertex(self) -> Vertex:
        return Vertex(self.polytope, self._basis)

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
        if self._rough is None:
            self._vertex.columns([VALUES, *columns])

    def value(self, basic: int) -> Number:
        return self._entry(basic, VALUES)

    def coefficient(self, basic: int, nonbasic: int) -> Number:
        return -self._entry(basic, nonbasic)

    def ratio(self, basic: int, entering: int) -> Number | None:
        """How far `entering` can grow before `basic` is zero; None if it sets no bound."""
        entry = self._entry(basic, entering)
        return self.value(basic) / entry if entry > 0 else None

    def _entry(self, basic: int, nonbasic: int) -> Number:
        rough = self._rough.entry(basic, nonbasic) if self._rough else None
        return self._vertex.entry(basic, nonbasic) if rough is None else rough

    def ratio_test(self, entering: int) -> RatioTest:
        if entering not in self._tests:
            rough = self._rough.ratio_test(entering) if self._rough else None
            self._tests[entering] = rough or self._vertex.ratio_test(entering)
        return self._tests[entering]

    @cached_property
    def mixed(self) -> dict[int, Number]:
        """The probability of each strategy that is played. Empty at the origin."""
        if self._rough is None:
            return dict(self._vertex.mixed())
        return {label: self.value(label) / self._rough.total for label in self._rough.support}

    @property
    def best_responses(self) -> frozenset[int]:
        """The other player's best responses to this strategy."""
        return frozenset(self._rough.tight) if self._rough else self._vertex.best_responses

    def best_payoff(self) -> Number:
        """What those responses earn, in the game's own units."""
        return 1 / self._rough.total - self.polytope.shift if self._rough else self._vertex.best_payoff()


class _Rough:
    """A nondegenerate vertex in floats. Each answer is None where its error could show."""

    DIGITS = 1e5

    def __init__(self, polytope: Polytope, basis: Basis) -> None:
        self._polytope = polytope
        self.support = sorted(label for label in basis if label in polytope.strategies)
        self.tight = sorted(basis.difference(self.support))
        self._labels = [*self.support, *polytope.slacks]
        self._row = {label: row for row, label in enumerate(self._labels)}
        self._tight_rows = np.array(self.tight) - polytope.slacks.start
        self._played = np.array([self._original(label) for label in self.support]).T
        self._core = self._played[self._tight_rows]
        inverse = np.linalg.inv(self._core)
        self._gains = np.concatenate((np.abs(inverse).sum(1), 1 + np.abs(self._played @ inverse).sum(1)))
        self._columns: dict[int, tuple[Floats, Floats]] = {}
        self.total = float(self._column(VALUES)[0][: len(self.support)].sum())

    @classmethod
    def attempt(cls, polytope: Polytope, basis: Basis) -> _Rough | None:
        try:
            with np.errstate(all="raise"):
                rough = cls(polytope, basis)
        except (ArithmeticError, np.linalg.LinAlgError):
            return None
        values, errors = rough._column(VALUES)
        return rough if np.count_nonzero(values > cls.DIGITS * errors) == len(polytope.slacks) else None

    def _original(self, label: int) -> Floats:
        polytope = self._polytope
        if label in polytope.strategies:
            above, below = polytope.payoffs_against(label)
            return np.asarray(
                (above.astype(object) + polytope.shift * below.astype(object)) / below, np.float64
            )
        return np.array([label in (VALUES, slack) for slack in polytope.slacks], np.float64)

    def _column(self, label: int) -> tuple[Floats, Floats]:
        """The entries, and an estimate of each one's error."""
        if label not in self._columns:
            original = self._original(label)
            top = np.linalg.solve(self._core, original[self._tight_rows])
            bottom = original - self._played @ top
            rounding = 2.0**-50 * (original + self._played @ np.abs(top)).max()
            slip = np.abs(bottom[self._tight_rows]).max() + rounding
            bottom[self._tight_rows] = 0
            self._columns[label] = np.concatenate((top, bottom)), self._gains * slip
        return self._columns[label]

    def entry(self, basic: int, nonbasic: int) -> float | None:
        entry, error = (float(part[self._row[basic]]) for part in self._column(nonbasic))
        return entry if abs(entry) > self.DIGITS * error else None

    def ratio_test(self, entering: int) -> RatioTest | None:
        (values, value_errors), (entries, entry_errors) = self._column(VALUES), self._column(entering)
        rows = np.flatnonzero(values)
        gentlest = (entries - entry_errors)[rows] / (values + value_errors)[rows]
        steepest = (entries + entry_errors)[rows] / (values - value_errors)[rows]
        if gentlest.max() <= 0 or np.count_nonzero(steepest >= gentlest.max()) != 1:
            return None
        leaving = self._labels[rows[gentlest.argmax()]]
        return RatioTest(leaving, (leaving,), None)
