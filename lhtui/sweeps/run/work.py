"""One batch of a sweep: the unit of work for a thread or a cluster's worker."""

import os
import resource
from contextlib import suppress
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.stopping import StopFlag
from lhtui.engine.kernel.footprint import memory_needed
from lhtui.engine.methods.batches import Outcomes, solve_batch
from lhtui.engine.methods.method import CAP, Solver
from lhtui.engine.pivoting.restarts import ATTEMPTS
from lhtui.sweeps.plan import Plan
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
    summaries = [Summary.of(outcomes, batch.first, seconds) for outcomes, seconds in solved]
    kept = [each.outcomes for each in solved] if batch.keep_games else []
    return Done(summaries, kept, perf_counter() - began)


def check_memory(plan: Plan, workers: int) -> None:
    """Refuse a sweep that cannot fit.

    A plain path's support may grow to half the game, or to half its limit.
    """
    needs = {
        shape: memory_needed(shape, min(*shape, _deepest(plan, sum(shape))) // 2)
        for shape in {source.shape for source in plan.sources}
        if shape
    }
    if not needs:
        return
    rows, columns = largest = max(needs, key=needs.__getitem__)
    needed, available = needs[largest] * min(workers, plan.games * len(plan.sources)), _memory_available()
    if needed > available:
        raise GameError(
            f"size {rows:,}×{columns:,} is too large: it may "
            f"need {needed / 2**30:,.1f} GB of memory, and "
            f"{available / 2**30:,.1f} GB are there. "
            "Use fewer workers, a lower max-steps, or the method capped"
        )


def _deepest(plan: Plan, labels: int) -> int:
    """How far a path is usually followed. A race ends about as soon as a capped path does."""
    rules = [rule for solver in plan.solvers if (rule := solver.rule(labels))]
    return min(plan.limit, max((rule.cap for rule in rules if rule.pattern == ATTEMPTS), default=CAP.default))


def _memory_available() -> int:
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    limits += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    with suppress(OSError, ValueError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(limit for limit in limits if limit > 0)
