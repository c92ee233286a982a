"""Solving one batch of a sweep's games, which is the unit of work for a thread or a cluster's worker."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import NamedTuple

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.stopping import StopFlag, reporting_to
from lhtui.engine.games.game import Game
from lhtui.engine.methods.batches import Outcomes, TimedOutcomes, solve_batch
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.options import CAP
from lhtui.sweeps.results import Int64Array, Summary
from lhtui.sweeps.sources import Source

MOST_PAIRED = 100
"""How many earlier caps a cap is paired with. All pairs of thousands would cost more than the sweep."""


class Batch(NamedTuple):
    """Consecutive games of one source, to be solved by every solver."""

    source: Source
    solvers: tuple[Solver, ...]
    first: int
    games: int
    limit: int
    keep_games: bool

    @property
    def indices(self) -> range:
        return range(self.first, self.first + self.games)


class BatchResult(NamedTuple):
    """A summary for each solver, and its outcome in each game if the batch has `keep_games`."""

    summaries: list[Summary]
    outcomes: list[Outcomes]
    seconds: float
    left_out: Mapping[int, str]
    """Why a file gave no result, by its index. The summaries number the games as if it were not there."""


def run_batch(batch: Batch, stop: StopFlag) -> BatchResult:
    began = perf_counter()
    left_out: dict[int, str] = {}
    if batch.source.spec:
        solved = solve_batch(batch.source, batch.solvers, batch.indices, batch.limit, stop)
    else:
        solved = _solve_one_by_one(batch, stop, left_out)
    if not solved:
        return BatchResult([], [], perf_counter() - began, left_out)
    products = step_products(batch.solvers, [each.outcomes.steps for each in solved])
    summaries = [
        Summary.of(outcomes, batch.first, seconds, sums)
        for (outcomes, seconds), sums in zip(solved, products, strict=True)
    ]
    kept = [each.outcomes for each in solved] if batch.keep_games else []
    return BatchResult(summaries, kept, perf_counter() - began, left_out)


@dataclass(frozen=True)
class _OneGame:
    """A game that is already read, in the form that `solve_batch` takes."""

    only: Game
    spec: None = None

    def game(self, index: int) -> Game:
        return self.only


def _solve_one_by_one(batch: Batch, stop: StopFlag, left_out: dict[int, str]) -> list[TimedOutcomes]:
    """Solve games from files, reading each once and outside the timing. Failures go into `left_out`."""
    by_game = []
    for index in batch.indices:
        try:
            with reporting_to(stop.raise_if_set):
                series = _OneGame(batch.source.game(index))
            by_game.append(solve_batch(series, batch.solvers, range(1), batch.limit, stop))
        except GameError as error:
            left_out[index] = str(error)
    return [
        TimedOutcomes(
            Outcomes(*np.hstack([each.outcomes for each in parts])), sum(each.seconds for each in parts)
        )
        for parts in zip(*by_game, strict=True)
    ]


def step_products(solvers: Sequence[Solver], steps: Sequence[Int64Array]) -> Iterator[dict[int, int]]:
    """Yield each solver's `Summary.products`, with the earlier solvers that differ only in their cap."""
    earlier: dict[Solver, deque[tuple[int, Int64Array]]] = defaultdict(lambda: deque(maxlen=MOST_PAIRED))
    for solver, own in zip(solvers, steps, strict=True):
        if not solver.uses(CAP):
            yield {}
            continue
        may_overflow = len(own) * int(own.max(initial=0)) ** 2 >= 2**63
        own = np.ascontiguousarray(own, object if may_overflow else np.int64)
        others = earlier[solver.changed(CAP, CAP.default)]
        yield {cap: int(own @ theirs) for cap, theirs in others}
        others.append((solver[CAP], own))
