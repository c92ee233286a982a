"""The tableau of a polytope with very many slacks, worked out in parts.

A row depends on no other rows than those of the nonbasic slacks. So an entry costs what the support costs,
however large the game is. Only the ratio test and the best responses need a pass over all rows.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property

from lhtui.common.numbers import Number
from lhtui.engine.pivoting.approximate import FloatDictionary
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary, RatioTest
from lhtui.engine.pivoting.polytope import Part, Polytope
from lhtui.engine.pivoting.position import Basis
from lhtui.engine.pivoting.tableau import LOW_RATIOS, Tableau

TALL = 1000
"""The slacks above which whole columns take longer than a key press should."""
BAND = 10_000
"""The rows that a pass takes at once."""


def tableau_of(polytope: Polytope, basis: Basis, *, exact: bool = False) -> Tableau:
    kind = TallTableau if len(polytope.slacks) > TALL else Tableau
    return kind(polytope, basis, exact=exact)


class TallTableau(Tableau):
    def __init__(self, polytope: Polytope, basis: Basis, *, exact: bool = False) -> None:
        super().__init__(polytope, basis, exact=exact)
        self._parts: dict[int, tuple[Part, Tableau]] = {}
        """For each row that has been asked for, a part that has it."""
        self._low_ratios: dict[int, list[int]] = {}

    def exactly(self) -> Tableau:
        return TallTableau(self.polytope, self._basis, exact=True)

    def _part_with(self, rows: Iterable[int]) -> tuple[Part, Basis]:
        slacks = self.polytope.slacks
        part = Part(self.polytope, {slacks[0], *self.tight, *(row for row in rows if row in slacks)})
        return part, frozenset(map(part.own_label, self._basis))

    def _tableau_with(self, rows: Iterable[int]) -> tuple[Part, Tableau]:
        part, basis = self._part_with(rows)
        return part, Tableau(part, basis, exact=self._wants_exact)

    def prepare(self, rows: Iterable[int], columns: Iterable[int]) -> None:
        if new := [row for row in rows if row not in self._parts]:
            part, tableau = shared = self._tableau_with(new)
            self._parts.update(dict.fromkeys(new, shared))
            tableau.prepare((), map(part.own_label, columns))

    def _entry(self, basic: int, nonbasic: int) -> Number:
        self.prepare([basic], ())
        part, tableau = self._parts[basic]
        column = VALUES if nonbasic == VALUES else part.own_label(nonbasic)
        return tableau._entry(part.own_label(basic), column)

    @cached_property
    def _core(self) -> Tableau:
        return self._tableau_with(())[1]

    @cached_property
    def mixed(self) -> dict[int, Number]:
        return self._core.mixed if self.support else {}

    def best_payoff(self) -> Number:
        return self._core.best_payoff()

    @property
    def is_rounded(self) -> bool:
        return self._core.is_rounded

    @cached_property
    def determinant(self) -> Fraction:
        return self._core.determinant

    def low_ratios(self, entering: int) -> list[int]:
        self.ratio_test(entering)  # One pass serves both.
        return self._low_ratios[entering]

    def _bands(self) -> Iterator[tuple[Part, FloatDictionary | None, Basis]]:
        slacks = self.polytope.slacks
        for start in range(0, len(slacks), BAND):
            part, basis = self._part_with(slacks[start : start + BAND])
            yield part, FloatDictionary.attempt(part, basis) if basis else None, basis

    def ratio_test(self, entering: int) -> RatioTest:
        """Among the rows that have the lowest ratios of their band."""
        if entering not in self._tests:
            contenders: list[int] = []
            for part, floats, basis in self._bands():
                column = part.own_label(entering)
                near = floats.ratio_test(column) if floats else None
                if floats and near:
                    lowest = [*near.tied, *floats.low_ratios(column, LOW_RATIOS)]
                else:
                    exact = Dictionary(part, basis)
                    lowest = [*exact.least_ratios(column), *exact.low_ratios(column, LOW_RATIOS)]
                contenders += part.whole_labels(lowest)
            part, tableau = self._tableau_with(contenders)
            test = tableau.ratio_test(part.own_label(entering))
            leaving, *tied = part.whole_labels([test.leaving, *test.tied])
            decider = part.whole_labels([test.decider])[0] if test.decider else None
            self._low_ratios[entering] = part.whole_labels(tableau.low_ratios(part.own_label(entering)))
            self._tests[entering] = RatioTest(leaving, tuple(tied), decider)
        return self._tests[entering]

    @cached_property
    def best_responses(self) -> frozenset[int]:
        found = set(self.tight)
        if self.support:
            for part, floats, basis in self._bands():
                if floats is None:
                    found.update(part.whole_labels(Dictionary(part, basis).best_responses))
        return frozenset(found)
