"""One batch of a sweep: the unit of work for a thread or a cluster's worker."""

from time import perf_counter
from typing import NamedTuple

from lhtui.common.stopping import StopFlag
from lhtui.engine.methods.batches import Outcomes, solve_batch
from lhtui.engine.methods.method import Solver
from lhtui.sweeps import pairing
from lhtui.sweeps.sources import Source
from lhtui.sweeps.summary import Summary


class Batch(NamedTuple):
    source: Source
    solvers: tuple[Solver, ...]
    first: int
    games: int
    limit: int
    keep_games: bool


class Done(NamedTuple):
    """For each solver, a summary and, if they were to be kept, the single games."""

    summaries: list[Summary]
    outcomes: list[Outcomes]
    seconds: float


def run_batch(batch: Batch, stop: StopFlag) -> Done:
    began, games = perf_counter(), range(batch.first, batch.first + batch.games)
    solved = solve_batch(batch.source, batch.solvers, games, batch.limit, stop)
    products = pairing.products(batch.solvers, [each.outcomes.steps for each in solved])
    summaries = [
        Summary.of(outcomes, batch.first, seconds, sums)
        for (outcomes, seconds), sums in zip(solved, products, strict=True)
    ]
    kept = [each.outcomes for each in solved] if batch.keep_games else []
    return Done(summaries, kept, perf_counter() - began)
