"""What has become of a sweep's files: those that differ from what was counted, and those left out."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import ceil, hypot, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lhtui.common.errors import GameError
from lhtui.common.options import Registry
from lhtui.common.text import listed
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.batches import Outcomes
from lhtui.engine.methods.method import CAP, Solver
from lhtui.engine.methods.registry import METHODS
from lhtui.sweeps.options import sweep_options_of
from lhtui.sweeps.plan import Plan, solver_parameters
from lhtui.sweeps.sources import FileNote, Parameters, Source

# What a sweep has found: counts that add up, so that threads, clusters and resuming are one merge.


QUANTILES = ("0.25", "0.5", "0.75", "0.95", "0.995")

Wholes = NDArray[np.int64]


def _nothing() -> Wholes:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Histogram:
    """How many games gave each value, and the first game that did. Statistics need a game or more."""

    values: Wholes = field(default_factory=_nothing)
    counts: Wholes = field(default_factory=_nothing)
    examples: Wholes = field(default_factory=_nothing)

    @classmethod
    def of(cls, values: Wholes, games: Wholes) -> Histogram:
        """`games` are the values' indices, in order."""
        if values.max(initial=0) > 20 * len(values):
            distinct, first, counts = np.unique(values, return_index=True, return_counts=True)
            return cls(distinct, counts, games[first])
        counts = np.bincount(values)  # Counting is several times quicker than sorting.
        examples, distinct = np.full(len(counts), np.iinfo(np.int64).max), np.flatnonzero(counts)
        np.minimum.at(examples, values, games)
        return cls(distinct, counts[distinct], examples[distinct])

    def then(self, later: Histogram) -> Histogram:
        """The sum with a histogram of later games."""
        values = np.concatenate((self.values, later.values))
        distinct, first, place = np.unique(values, return_index=True, return_inverse=True)
        counts = np.zeros(len(distinct), np.int64)
        np.add.at(counts, place, np.concatenate((self.counts, later.counts)))
        return Histogram(distinct, counts, np.concatenate((self.examples, later.examples))[first])

    @cached_property
    def total(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def mean(self) -> float:
        return float((self.values * self.counts.astype(float)).sum() / self.total)

    @cached_property
    def standard_error(self) -> float:
        """Of the mean; 0 for one game."""
        spread = float(((self.values - self.mean) ** 2 * self.counts).sum())
        return sqrt(spread / max(self.total - 1, 1) / self.total)

    def power_sum(self, power: int) -> int:
        """The exact sum of each game's value to this power."""
        pairs = zip(self.values.tolist(), self.counts.tolist(), strict=True)
        return sum(value**power * count for value, count in pairs)

    @property
    def mode(self) -> int:
        return int(self.values[self.counts.argmax()])

    @property
    def max(self) -> int:
        return int(self.values[-1])

    def quantile(self, share: str) -> int:
        """The least value that at least this share of the games do not exceed."""
        return int(self.values[np.searchsorted(self.counts.cumsum(), ceil(Fraction(share) * self.total))])


@dataclass(frozen=True, eq=False)
class Summary:
    """An unfinished game counts with the steps that it was allowed, and has no support."""

    steps: Histogram = field(default_factory=Histogram)
    supports: Histogram = field(default_factory=Histogram)
    fallbacks: int = 0
    seconds: float = 0.0
    """Summed over the workers."""
    products: Mapping[int, int] = field(default_factory=dict)
    """By cap, the sum over all its games of its steps times that cap's: see `pairing`."""

    @classmethod
    def of(cls, outcomes: Outcomes, first: int, seconds: float, products: Mapping[int, int]) -> Summary:
        games, finished = np.arange(first, first + len(outcomes.steps)), outcomes.support > 0
        supports = Histogram.of(outcomes.support[finished], games[finished])
        steps = Histogram.of(outcomes.steps, games)
        return cls(steps, supports, int(outcomes.fallback.sum()), seconds, products)

    def then(self, later: Summary) -> Summary:
        """Products that a save lacks stay unknown."""
        products = {cap: total + later.products.get(cap, 0) for cap, total in self.products.items()}
        return Summary(
            self.steps.then(later.steps),
            self.supports.then(later.supports),
            self.fallbacks + later.fallbacks,
            self.seconds + later.seconds,
            products if self.games else later.products,
        )

    @property
    def games(self) -> int:
        return self.steps.total

    @property
    def seconds_per_game(self) -> float:
        return self.seconds / self.games

    @property
    def unfinished(self) -> int:
        return self.games - self.supports.total


@dataclass(frozen=True, eq=False)
class SweepPoint:
    """One solver on one source of games."""

    source: Source
    solver: Solver
    summary: Summary

    @cached_property
    def parameters(self) -> Parameters:
        return self.source.parameters | solver_parameters(self.solver)

    @property
    def longest(self) -> str:
        """The name of the first game with the most steps."""
        return self.source.name(int(self.summary.steps.examples[-1]))

    def columns(self) -> dict[str, object]:
        """Which point it is, as a CSV row and the JSON document say it. None where one does not apply."""
        parameters, (rows, columns) = self.parameters, self.source.shape or (None, None)

        def options_of(registry: Registry[Any]) -> dict[str, object]:
            return {
                option.column: parameters.get(name) for name, option in sweep_options_of(registry).items()
            }

        game = {"family": parameters.get("family"), "rows": rows, "columns": columns, **options_of(FAMILIES)}
        return {**game, "method": self.solver.name, **options_of(METHODS), "seed": parameters.get("seed")}


@dataclass(frozen=True, eq=False)
class Results:
    """A sweep at one moment. The points of a source always hold the same games: 0, 1, …."""

    plan: Plan
    points: tuple[SweepPoint, ...]

    @classmethod
    def empty(cls, plan: Plan) -> Results:
        return cls(
            plan,
            tuple(
                SweepPoint(source, solver, Summary()) for source in plan.sources for solver in plan.solvers
            ),
        )

    @cached_property
    def started(self) -> list[SweepPoint]:
        return [point for point in self.points if point.summary.games]

    @property
    def progress(self) -> float:
        return sum(point.summary.games for point in self.points) / (len(self.points) * self.plan.games)

    @property
    def complete(self) -> bool:
        return all(point.summary.games == self.plan.games for point in self.points)

    @property
    def unfinished(self) -> int:
        return sum(point.summary.unfinished for point in self.points)


# Caps share their games, so the noise of a difference between two is less than that of either.
#
# What gives that noise is the sum, over the games, of one cap's steps times the other's. Being a whole
# number, it adds up over batches to the same value in any order.


MOST_PAIRED = 100
"""A cap is paired with so many before it, since all pairs of thousands would outweigh the sweep."""


def step_products(solvers: Sequence[Solver], steps: Sequence[Wholes]) -> Iterator[dict[int, int]]:
    """For each solver, the sums with the earlier ones that differ from it only in their cap."""
    earlier: defaultdict[Solver, deque[tuple[int, Wholes]]] = defaultdict(lambda: deque(maxlen=MOST_PAIRED))
    for solver, own in zip(solvers, steps, strict=True):
        if not solver.uses(CAP):
            yield {}
            continue
        may_overflow = len(own) * int(own.max(initial=0)) ** 2 >= 2**63
        own = np.ascontiguousarray(own, object if may_overflow else np.int64)
        others = earlier[solver.changed(CAP, CAP.default)]
        yield {cap: int(own @ theirs) for cap, theirs in others}
        others.append((solver[CAP], own))


def _product(one: SweepPoint, other: SweepPoint) -> int | None:
    return one.summary.products.get(other.solver[CAP], other.summary.products.get(one.solver[CAP]))


def are_paired(one: SweepPoint, other: SweepPoint) -> bool:
    return _product(one, other) is not None


def error_of_difference(one: SweepPoint, other: SweepPoint) -> float:
    """The standard error of the difference of two caps' means. Unpaired, they are taken as independent."""
    first, second, product = one.summary.steps, other.summary.steps, _product(one, other)
    if product is None:
        return hypot(first.standard_error, second.standard_error)
    games, total = first.total, first.power_sum(1) - second.power_sum(1)
    squares = first.power_sum(2) + second.power_sum(2) - 2 * product
    return sqrt(max(games * squares - total**2, 0) / max(games - 1, 1)) / games


def _outdated(results: Results) -> list[FileNote]:
    """The files that are counted, and have since changed, gone or become unreadable."""
    files = results.plan.files
    if files is None:
        return []
    faults = ((index, files.why_outdated(index)) for index in range(results.points[0].summary.games))
    return [FileNote(files.name(index), why_outdated) for index, why_outdated in faults if why_outdated]


def left_out_messages(results: Results) -> list[str]:
    """A sentence for each file."""
    files = results.plan.files
    return [f"left out {remark}" for remark in files.left_out] if files else []


def out_of_date_messages(results: Results) -> list[str]:
    """The same for a finished sweep that is only shown. One that has to go on is refused instead."""
    return (
        [f"the counts are out of date for {remark}" for remark in _outdated(results)]
        if results.complete
        else []
    )


def require_unchanged(results: Results) -> None:
    """Counts cannot give a game back, so nothing may build on them once one of theirs is out of date."""
    if remarks := _outdated(results):
        raise GameError(
            f"files that the sweep has counted differ now ({listed(remarks)}); "
            "restore them, or start a new sweep"
        )
