"""One batch of a sweep: the unit of work for a thread or a cluster's worker."""

from collections.abc import Mapping
from dataclasses import dataclass
from time import perf_counter
from typing import NamedTuple

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.stopping import StopFlag, reporting_to
from lhtui.engine.games.game import Game
from lhtui.engine.methods.batches import Outcomes, TimedOutcomes, solve_batch
from lhtui.engine.methods.method import Solver
from lhtui.sweeps import results
from lhtui.sweeps.results import Summary
from lhtui.sweeps.sources import Source


class Batch(NamedTuple):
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
    """For each solver, a summary and, if they were to be kept, the single games."""

    summaries: list[Summary]
    outcomes: list[Outcomes]
    seconds: float
    left_out: Mapping[int, str]
    """The cause for each file that gave no result. In the summaries, the games after it have moved up."""


def run_batch(batch: Batch, stop: StopFlag) -> BatchResult:
    began = perf_counter()
    left_out: dict[int, str] = {}
    if batch.source.spec:
        solved = solve_batch(batch.source, batch.solvers, batch.indices, batch.limit, stop)
    else:
        solved = _solve_singly(batch, stop, left_out)
    if not solved:
        return BatchResult([], [], perf_counter() - began, left_out)
    products = results.step_products(batch.solvers, [each.outcomes.steps for each in solved])
    summaries = [
        Summary.of(outcomes, batch.first, seconds, sums)
        for (outcomes, seconds), sums in zip(solved, products, strict=True)
    ]
    kept = [each.outcomes for each in solved] if batch.keep_games else []
    return BatchResult(summaries, kept, perf_counter() - began, left_out)


@dataclass(frozen=True)
class _OneGame:
    only: Game
    spec: None = None

    def game(self, index: int) -> Game:
        return self.only


def _solve_singly(batch: Batch, stop: StopFlag, left_out: dict[int, str]) -> list[TimedOutcomes]:
    """Each game is read once for all solvers, and off their clocks. Empty if all are left out."""
    by_game = []
    for index in batch.indices:
        try:
            with reporting_to(stop.on_progress):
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
