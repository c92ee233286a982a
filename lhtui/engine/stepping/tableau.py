"""The tableau of a basis for display. Only the entries that are asked for are computed."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain
from operator import attrgetter
from typing import overload

import numpy as np

from lhtui.common.numbers import Number
from lhtui.engine.games.matrix import Index, Integers
from lhtui.engine.methods.lemke_howson import MinimumRatio, least_ratios, ratio_test
from lhtui.engine.methods.symmetric import symmetric_variable
from lhtui.engine.pivoting.basis import Basis, Variable, variable
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.stepping.float_dictionary import FloatDictionary

MAX_EXACT_SUPPORT = 20
"""Above this support, exact entries take longer than a key press should."""
LOW_RATIOS = 24
"""The number of rows that `low_ratios` ranks."""
TALL = 1000
"""Above this number of slacks, whole columns take longer than a key press should."""
BAND = 10_000
"""The number of rows that a pass over a tall tableau takes at once."""


def tableau_of(polytope: Polytope, basis: Basis, *, exact: bool = False, symmetric: bool = False) -> Tableau:
    """The tableau of a basis. With `symmetric`, its variables are called z and w."""
    kind = TallTableau if len(polytope.slacks) > TALL else Tableau
    return kind(polytope, basis, exact=exact, symmetric=symmetric)


class Tableau:
    """The rows `basic = value + Σ coefficient·nonbasic`, for the payoffs as shifted by `polytope.shift`.

    With a large support, numbers are floats where they are surely good to four digits.
    """

    def __init__(
        self, polytope: Polytope, basis: Basis, *, exact: bool = False, symmetric: bool = False
    ) -> None:
        self.polytope, self._basis, self._wants_exact, self._symmetric = polytope, basis, exact, symmetric
        self.support = sorted(label for label in basis if label in polytope.strategies)
        """The basic strategies."""
        self.tight = sorted(label for label in basis if label in polytope.slacks)
        """The nonbasic slacks."""
        self._tests: dict[int, MinimumRatio] = {}

    @cached_property
    def _floats(self) -> FloatDictionary | None:
        if self._wants_exact or len(self.support) <= MAX_EXACT_SUPPORT:
            return None
        return FloatDictionary.attempt(self.polytope, self._basis)

    @cached_property
    def _exact(self) -> Dictionary:
        return Dictionary(self.polytope, self._basis)

    @cached_property
    def rows(self) -> LabelRanges:
        """The basic variables' labels. Strategies stand in the rows of the slacks that have left."""
        first, *others = _ranges_between(self.polytope.slacks, self.tight)
        return LabelRanges(chain([first], *zip(map(_range_of, self.support), others, strict=True)))

    @cached_property
    def columns(self) -> LabelRanges:
        """The nonbasic variables' labels, in order: the labels that this point has."""
        runs = [*_ranges_between(self.polytope.strategies, self.support), *map(_range_of, self.tight)]
        return LabelRanges(sorted(runs, key=attrgetter("start")))

    def exactly(self) -> Tableau:
        """The same tableau without floats. It shares the exact columns that a tie has needed."""
        copy = Tableau(self.polytope, self._basis, exact=True, symmetric=self._symmetric)
        copy._exact = self._exact
        return copy

    def variable(self, label: int) -> Variable:
        rows = self.polytope.game.shape[0]
        if self._symmetric:
            return symmetric_variable(label, rows)
        return variable(self.polytope.side, label, rows)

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
        in_floats = self._floats.entry(basic, nonbasic) if self._floats else None
        return self._exact.entry(basic, nonbasic) if in_floats is None else in_floats

    def ratio_test(self, entering: int) -> MinimumRatio:
        if entering not in self._tests:
            in_floats = self._floats.ratio_test(entering) if self._floats else None
            self._tests[entering] = in_floats or ratio_test(self._exact, entering)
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
        """The absolute value of the basis's determinant."""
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
        """What a best response to this strategy earns, in the game's own units."""
        return 1 / self._floats.total - self.polytope.shift if self._floats else self._exact.best_payoff()


class TallTableau(Tableau):
    """The tableau of a polytope with very many slacks, computed a few rows at a time.

    A row depends on no other rows than those of the nonbasic slacks. So an entry's cost grows with the
    support, and not with the game. Only the ratio test and the best responses need a pass over all rows.
    """

    def __init__(
        self, polytope: Polytope, basis: Basis, *, exact: bool = False, symmetric: bool = False
    ) -> None:
        super().__init__(polytope, basis, exact=exact, symmetric=symmetric)
        self._parts: dict[int, tuple[PartialPolytope, Tableau]] = {}
        """For each row that has been asked for, a part that has it."""
        self._low_ratios: dict[int, list[int]] = {}

    def exactly(self) -> Tableau:
        return TallTableau(self.polytope, self._basis, exact=True, symmetric=self._symmetric)

    def _part_with(self, rows: Iterable[int]) -> tuple[PartialPolytope, Basis]:
        slacks = self.polytope.slacks
        kept = {slacks[0], *self.tight, *(row for row in rows if row in slacks)}
        part = PartialPolytope(self.polytope, kept)
        return part, frozenset(map(part.local_label, self._basis))

    def _tableau_with(self, rows: Iterable[int]) -> tuple[PartialPolytope, Tableau]:
        part, basis = self._part_with(rows)
        return part, Tableau(part, basis, exact=self._wants_exact)

    def prepare(self, rows: Iterable[int], columns: Iterable[int]) -> None:
        if new := [row for row in rows if row not in self._parts]:
            part, tableau = shared = self._tableau_with(new)
            self._parts.update(dict.fromkeys(new, shared))
            tableau.prepare((), map(part.local_label, columns))

    def _entry(self, basic: int, nonbasic: int) -> Number:
        self.prepare([basic], ())
        part, tableau = self._parts[basic]
        column = VALUES if nonbasic == VALUES else part.local_label(nonbasic)
        return tableau._entry(part.local_label(basic), column)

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

    def _bands(self) -> Iterator[tuple[PartialPolytope, FloatDictionary | None, Basis]]:
        slacks = self.polytope.slacks
        for start in range(0, len(slacks), BAND):
            part, basis = self._part_with(slacks[start : start + BAND])
            yield part, FloatDictionary.attempt(part, basis) if basis else None, basis

    def ratio_test(self, entering: int) -> MinimumRatio:
        """The ratio test, made among the rows that have the lowest ratios of their band."""
        if entering not in self._tests:
            contenders: list[int] = []
            for part, floats, basis in self._bands():
                column = part.local_label(entering)
                in_floats = floats.ratio_test(column) if floats else None
                if floats and in_floats:
                    lowest = [*in_floats.tied, *floats.low_ratios(column, LOW_RATIOS)]
                else:
                    exact = Dictionary(part, basis)
                    lowest = [*least_ratios(exact, column), *exact.low_ratios(column, LOW_RATIOS)]
                contenders += part.original_labels(lowest)
            part, tableau = self._tableau_with(contenders)
            test = tableau.ratio_test(part.local_label(entering))
            leaving, *tied = part.original_labels([test.leaving, *test.tied])
            tie_breaker = part.original_labels([test.tie_breaker])[0] if test.tie_breaker else None
            self._low_ratios[entering] = part.original_labels(tableau.low_ratios(part.local_label(entering)))
            self._tests[entering] = MinimumRatio(leaving, tuple(tied), tie_breaker)
        return self._tests[entering]

    @cached_property
    def best_responses(self) -> frozenset[int]:
        found = set(self.tight)
        if self.support:
            for part, floats, basis in self._bands():
                if floats is None:
                    found.update(part.original_labels(Dictionary(part, basis).best_responses))
        return frozenset(found)


class PartialPolytope(Polytope):
    """A polytope with only some of its slacks. They keep their order, and take the first slacks' labels."""

    def __init__(self, whole: Polytope, slacks: Iterable[int]) -> None:
        super().__init__(whole.game, whole.side)
        self._kept = np.array(sorted(slacks)) - whole.slacks.start
        self.slacks, self.shift = whole.slacks[: len(self._kept)], whole.shift

    def _block(self, own: slice, replies: Index) -> tuple[Integers, Integers]:
        return super()._block(own, self._kept[replies])

    def local_label(self, label: int) -> int:
        """The label here of a variable of the whole polytope."""
        if label in self.strategies:
            return label
        return self.slacks[int(np.searchsorted(self._kept, label - self.slacks.start))]

    def original_labels(self, slacks_or_strategies: Iterable[int]) -> list[int]:
        """The labels in the whole polytope of these variables."""
        first = self.slacks.start
        return [
            label if label in self.strategies else first + int(self._kept[label - first])
            for label in slacks_or_strategies
        ]


class LabelRanges(Sequence[int]):
    """A long list of labels, stored as runs of consecutive ones. Its costs grow only with the runs."""

    def __init__(self, runs: Iterable[range]) -> None:
        self._runs = [run for run in runs if run]
        self._starts = [0, *accumulate(map(len, self._runs))]

    def __len__(self) -> int:
        return self._starts[-1]

    @overload
    def __getitem__(self, at: int) -> int: ...
    @overload
    def __getitem__(self, at: slice) -> list[int]: ...
    def __getitem__(self, at: int | slice) -> int | list[int]:
        places = range(len(self))[at]
        if isinstance(places, range):
            return [self[place] for place in places]
        run = bisect_right(self._starts, places) - 1
        return self._runs[run][places - self._starts[run]]

    def __contains__(self, label: object) -> bool:
        return any(label in run for run in self._runs)

    def index(self, label: int, start: int = 0, stop: int | None = None) -> int:
        for before, run in zip(self._starts, self._runs, strict=False):
            if label in run:
                return before + run.index(label)
        raise ValueError(f"label {label} is not in the list")


def _ranges_between(labels: range, gaps: Sequence[int]) -> list[range]:
    """The runs before, between and after the gaps, which are in order."""
    starts, stops = [labels.start, *(gap + 1 for gap in gaps)], [*gaps, labels.stop]
    return list(map(range, starts, stops))


def _range_of(label: int) -> range:
    return range(label, label + 1)
