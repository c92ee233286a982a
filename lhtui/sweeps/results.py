"""The results of a sweep. They are counts that add up, so threads, clusters and resuming all just merge."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import ceil, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lhtui.common.errors import GameError
from lhtui.common.options import Registry
from lhtui.common.text import listed
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.batches import Outcomes
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import METHODS
from lhtui.sweeps.options import sweep_options_of
from lhtui.sweeps.plan import Plan, solver_parameters
from lhtui.sweeps.sources import FileNote, Parameters, Source

QUANTILES = ("0.25", "0.5", "0.75", "0.95", "0.995")

Int64Array = NDArray[np.int64]


def _empty() -> Int64Array:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Histogram:
    """How many games gave each value, with the index of the first such game as an example.

    The statistics need at least one game.
    """

    values: Int64Array = field(default_factory=_empty)
    counts: Int64Array = field(default_factory=_empty)
    examples: Int64Array = field(default_factory=_empty)

    @classmethod
    def of(cls, values: Int64Array, games: Int64Array) -> Histogram:
        """Count the values. `games` holds the index of each value's game, in ascending order."""
        if values.max(initial=0) > 20 * len(values):
            distinct, first, counts = np.unique(values, return_index=True, return_counts=True)
            return cls(distinct, counts, games[first])
        counts = np.bincount(values)  # Counting is several times quicker than sorting.
        examples, distinct = np.full(len(counts), np.iinfo(np.int64).max), np.flatnonzero(counts)
        np.minimum.at(examples, values, games)
        return cls(distinct, counts[distinct], examples[distinct])

    def merged(self, later: Histogram) -> Histogram:
        """Add the histogram of later games."""
        values = np.concatenate((self.values, later.values))
        distinct, first, position = np.unique(values, return_index=True, return_inverse=True)
        counts = np.zeros(len(distinct), np.int64)
        np.add.at(counts, position, np.concatenate((self.counts, later.counts)))
        return Histogram(distinct, counts, np.concatenate((self.examples, later.examples))[first])

    @cached_property
    def total(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def mean(self) -> float:
        return float((self.values * self.counts.astype(float)).sum() / self.total)

    @cached_property
    def standard_error(self) -> float:
        """The standard error of the mean, which is 0 for one game."""
        spread = float(((self.values - self.mean) ** 2 * self.counts).sum())
        return sqrt(spread / max(self.total - 1, 1) / self.total)

    def power_sum(self, power: int) -> int:
        """Return the exact sum, over the games, of the value raised to this power."""
        pairs = zip(self.values.tolist(), self.counts.tolist(), strict=True)
        return sum(value**power * count for value, count in pairs)

    @property
    def mode(self) -> int:
        return int(self.values[self.counts.argmax()])

    @property
    def max(self) -> int:
        return int(self.values[-1])

    def quantile(self, share: str) -> int:
        """Return the least value that at least this share of the games do not exceed."""
        return int(self.values[np.searchsorted(self.counts.cumsum(), ceil(Fraction(share) * self.total))])


@dataclass(frozen=True, eq=False)
class Summary:
    """The step counts and support sizes of one solver on some games.

    An unfinished game counts with the steps that it was allowed, and has no support.
    """

    steps: Histogram = field(default_factory=Histogram)
    supports: Histogram = field(default_factory=Histogram)
    fallbacks: int = 0
    seconds: float = 0.0
    """The time spent solving, summed over the workers."""
    products: Mapping[int, int] = field(default_factory=dict)
    """For each earlier cap, the sum over the games of this solver's steps times that cap's steps.

    Caps share their games, so the difference of two means is less noisy than either mean, and these sums
    give its standard error. Being integers, they add up over batches to the same value in any order.
    """

    @classmethod
    def of(cls, outcomes: Outcomes, first: int, seconds: float, products: Mapping[int, int]) -> Summary:
        games, finished = np.arange(first, first + len(outcomes.steps)), outcomes.support > 0
        supports = Histogram.of(outcomes.support[finished], games[finished])
        steps = Histogram.of(outcomes.steps, games)
        return cls(steps, supports, int(outcomes.fallback.sum()), seconds, products)

    def merged(self, later: Summary) -> Summary:
        """Add the summary of later games. If an old save has no products, they stay unknown."""
        products = {cap: total + later.products.get(cap, 0) for cap, total in self.products.items()}
        return Summary(
            self.steps.merged(later.steps),
            self.supports.merged(later.supports),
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
    """One solver on one source of games, with its results so far."""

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
        """Return the fields that identify the point in CSV and JSON, with None where one does not apply."""
        parameters, (rows, columns) = self.parameters, self.source.shape or (None, None)

        def options_of(registry: Registry[Any]) -> dict[str, object]:
            options = sweep_options_of(registry)
            return {option.column: parameters.get(name) for name, option in options.items()}

        game = {"family": parameters.get("family"), "rows": rows, "columns": columns, **options_of(FAMILIES)}
        return {**game, "method": self.solver.name, **options_of(METHODS), "seed": parameters.get("seed")}


@dataclass(frozen=True, eq=False)
class Results:
    """The points of a sweep at one moment. All points of a source have counted the same first games."""

    plan: Plan
    points: tuple[SweepPoint, ...]

    @classmethod
    def empty(cls, plan: Plan) -> Results:
        pairs = product(plan.sources, plan.solvers)
        return cls(plan, tuple(SweepPoint(source, solver, Summary()) for source, solver in pairs))

    @cached_property
    def started(self) -> list[SweepPoint]:
        """The points that have counted at least one game."""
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

    def outdated_files(self) -> list[FileNote]:
        """List the files that were counted, and have since changed, gone or become unreadable."""
        files = self.plan.files
        if files is None:
            return []
        counted = range(self.points[0].summary.games)
        return [FileNote(files.name(index), why) for index in counted if (why := files.why_outdated(index))]

    def outdated_messages(self) -> list[str]:
        """Name the outdated files of a complete sweep. An incomplete one is refused when it runs."""
        notes = self.outdated_files() if self.complete else []
        return [f"the counts are out of date for {note}" for note in notes]

    def left_out_messages(self) -> list[str]:
        return [f"left out {note}" for note in self.plan.files.left_out] if self.plan.files else []


def require_unchanged(results: Results) -> None:
    """Refuse to build on counts whose files have changed, since a game cannot be taken out of a count."""
    if notes := results.outdated_files():
        raise GameError(
            f"files that the sweep has counted differ now ({listed(notes)}); "
            "restore them, or start a new sweep"
        )
