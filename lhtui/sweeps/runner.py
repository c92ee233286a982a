"""Running a sweep: handing batches to a pool of workers, and merging their results.

Batches are sized by the clock, but those of each source are merged in the order of their games. So the result
never depends on timing, and a save always holds games 0 to some count.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from math import exp, log
from time import monotonic, sleep
from typing import NamedTuple

from lhtui.common import system
from lhtui.common.errors import GameError, read_int
from lhtui.common.stopping import StopFlag, reporting_to
from lhtui.common.text import printable
from lhtui.engine.kernel.footprint import BYTES_PER_LABEL, MEMORY_ADVICE, memory_needed
from lhtui.engine.kernel.loading import COMPILING, prepare
from lhtui.engine.methods.batches import kernels_for
from lhtui.engine.pivoting.restarts import ATTEMPTS, RestartRule
from lhtui.sweeps.batch import Batch, BatchResult, run_batch
from lhtui.sweeps.cluster import ClusterPool
from lhtui.sweeps.csv_rows import CsvRows
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.results import Results, Summary, SweepPoint, require_unchanged
from lhtui.sweeps.sources import FileNote, Source

SAVE_SECONDS = 1.0
REPORT_SECONDS = 0.3
LARGEST_BATCH = 100_000
MOST_WAITING = 1000
"""How many finished batches may wait behind one long game before its source pauses."""


class Progress(NamedTuple):
    results: Results
    note: str = ""
    """What the sweep is waiting for, if anything."""


@dataclass
class _SourceState:
    """How far a run has come with one source: the games `issued` to the pool, and those `merged`.

    The games keep the indices that they had when the run began, even if some are left out.
    """

    source: Source
    points: list[SweepPoint]
    resumed: int
    """How many games were counted before this run."""
    issued: int
    merged: int
    left_out: int = 0
    batch_size: int = 1
    waiting: dict[int, tuple[Batch, BatchResult]] = field(default_factory=dict)


class Runner:
    """Continues a sweep from `results`.

    However `run` ends, the latest results are saved and stay readable.
    """

    def __init__(
        self,
        results: Results,
        pool: ThreadPool | ClusterPool,
        *,
        stop: StopFlag | None = None,
        report: Callable[[Progress], None] = lambda _: None,
        save: Callable[[Results], None] | None = None,
        rows: CsvRows | None = None,
    ) -> None:
        self._plan, self._pool, self._stop = results.plan, pool, stop or StopFlag()
        self._games = results.plan.games
        self._report, self._saver, self._rows = report, save, rows
        self._running: dict[Future[BatchResult], tuple[_SourceState, Batch]] = {}
        self._states = []
        for at in range(0, len(results.points), len(self._plan.solvers)):
            points = list(results.points[at : at + len(self._plan.solvers)])
            counted = points[0].summary.games
            first = 0 if rows else counted  # A save holds no single games, so their rows are computed again.
            self._states.append(_SourceState(points[0].source, points, counted, first, first))

    @property
    def results(self) -> Results:
        return Results(self._plan, tuple(point for state in self._states for point in state.points))

    def run(self) -> Results:
        """Run the sweep to its end. Raises Stopped if the stop flag is set."""
        try:
            self._save()
            if self._has_work():
                with reporting_to(self._stop.raise_if_set):
                    require_unchanged(self.results)
                self._pool.start(self._stop, lambda: self._report(Progress(self.results, COMPILING)))
                self._work()
        except MemoryError:
            raise GameError("the sweep ran out of memory; use fewer workers or a lower max-steps") from None
        finally:
            try:
                self._save()
            finally:
                self._pool.close()
        return self.results

    def _has_work(self) -> bool:
        return any(state.merged < self._games for state in self._states)

    def _save(self) -> None:
        if self._saver:
            self._saver(self.results)

    def _work(self) -> None:
        next_report, next_save = 0.0, monotonic() + SAVE_SECONDS
        while self._running or self._has_work():
            capacity = self._pool.capacity()
            while len(self._running) < 2 * capacity and self._submit(capacity):
                pass
            if not self._running:
                sleep(0.05)
            for future in wait(self._running, 0.05, FIRST_COMPLETED).done:
                self._collect(future)
            self._stop.raise_if_set()
            if monotonic() >= next_report:
                self._report(Progress(self.results, self._pool.check()))
                next_report = monotonic() + (REPORT_SECONDS if next_report else REPORT_SECONDS / 3)
            if monotonic() >= next_save:
                self._save()
                next_save = monotonic() + SAVE_SECONDS

    def _submit(self, capacity: int) -> bool:
        """Hand out a batch of the source that is furthest behind. Return False if no source is ready."""
        plan = self._plan
        ready = (
            each for each in self._states if each.issued < self._games and len(each.waiting) < MOST_WAITING
        )
        state = min(ready, key=lambda each: each.issued, default=None)
        if state is None:
            return False
        left = (state.resumed if state.issued < state.resumed else self._games) - state.issued
        games = state.source.batch_capacity(state.issued, min(state.batch_size, -(-left // capacity)))
        batch = Batch(state.source, plan.solvers, state.issued, games, plan.limit, bool(self._rows))
        self._running[self._pool.submit(batch)] = state, batch
        state.issued += games
        return True

    def _collect(self, future: Future[BatchResult]) -> None:
        """Merge a finished batch if it is next in order, and every later one that was waiting for it."""
        state, batch = self._running.pop(future)
        result = self._result(future)
        state.batch_size = self._next_size(state, batch, result)
        state.waiting[batch.first] = batch, result
        while state.merged in state.waiting:
            self._merge(state, *state.waiting.pop(state.merged))

    def _result(self, future: Future[BatchResult]) -> BatchResult:
        try:
            return future.result()
        except (GameError, MemoryError, ArithmeticError):
            raise
        except Exception as error:
            self._stop.raise_if_set()
            raise GameError(f"a batch of the sweep failed: {printable(repr(error))[:300]}") from error

    def _next_size(self, state: _SourceState, batch: Batch, result: BatchResult) -> int:
        """Return how many games fit the pool's time for a batch, growing at most eightfold."""
        seconds = max(result.seconds, 1e-6)
        fitting = int(batch.games * self._pool.batch_seconds / seconds)
        largest = min(
            8 * max(batch.games, state.batch_size // 8),
            LARGEST_BATCH // (len(batch.solvers) if self._rows else 1),
        )
        return max(1, min(fitting, largest))

    def _merge(self, state: _SourceState, batch: Batch, result: BatchResult) -> None:
        earlier = state.left_out
        if result.left_out:
            self._leave_out(state, result.left_out)
        if kept := batch.games - len(result.left_out):
            if self._rows:
                source, first = state.points[0].source, batch.first - earlier
                self._rows.add(batch._replace(source=source, first=first, games=kept), result.outcomes)
            if batch.first >= state.resumed:
                pairs = zip(
                    state.points, (_renumbered(each, earlier) for each in result.summaries), strict=True
                )
                state.points = [replace(point, summary=point.summary.merged(more)) for point, more in pairs]
        state.merged += batch.games

    def _leave_out(self, state: _SourceState, causes: Mapping[int, str]) -> None:
        """Drop files that failed from the plan, as if they had never been read."""
        first = min(causes)
        if first < state.resumed or self._plan.files is None:
            raise GameError(str(FileNote(state.source.name(first), causes[first])))
        files = self._plan.files.without({index - state.left_out: cause for index, cause in causes.items()})
        self._plan = self._plan.for_files(files)
        state.points = [replace(point, source=files) for point in state.points]
        state.left_out += len(causes)


def _renumbered(summary: Summary, shift: int) -> Summary:
    """Lower the indices of the example games, because this many earlier files were left out."""
    steps, supports = (
        replace(each, examples=each.examples - shift) for each in (summary.steps, summary.supports)
    )
    return replace(summary, steps=steps, supports=supports)


def make_pool(plan: Plan, workers: object = None, scheduler: object = None) -> ThreadPool | ClusterPool:
    if scheduler is not None:
        if workers is not None:
            raise GameError(
                "workers is for this machine; a cluster's threads are set by `dask worker --nthreads`"
            )
        return ClusterPool(scheduler)
    count = system.cores() if workers is None else read_int("workers", workers, 1, 1024)
    check_memory(plan, count)
    return ThreadPool(count, kernels_for(plan.solvers))


class ThreadPool:
    """Runs batches on this machine's threads. `ClusterPool` has the same methods."""

    batch_seconds = 0.15
    """How long a batch should take: long enough to hide the cost of sending it."""

    def __init__(self, count: int, kernels: list[str]) -> None:
        self._count, self._kernels, self._stop = count, kernels, StopFlag()
        self._executor = ThreadPoolExecutor(count, "sweep")

    def start(self, stop: StopFlag, on_compile: Callable[[], None]) -> None:
        self._stop = stop
        for kernel in self._kernels:
            prepare(kernel, stop.raise_if_set, on_compile)

    def capacity(self) -> int:
        """Return how many batches can run at once."""
        return self._count

    def check(self) -> str:
        """Say what the pool is waiting for, which for threads is nothing."""
        return ""

    def submit(self, batch: Batch) -> Future[BatchResult]:
        return self._executor.submit(run_batch, batch, self._stop)

    def close(self) -> None:
        self._stop.set()
        self._executor.shutdown(wait=False, cancel_futures=True)


def check_memory(plan: Plan, workers: int) -> None:
    """Refuse a sweep that cannot be expected to fit in memory.

    This is only a forecast. A path that outgrows it is stopped with a message when the kernel allocates.
    """
    needs = {
        shape: _bytes_per_worker(plan, shape) for shape in {source.shape for source in plan.sources} if shape
    }
    for spec in (source.spec for source in plan.sources if source.spec):
        needs[spec.shape] = max(needs[spec.shape], _bytes_per_worker(plan, spec.shape) + spec.memory_needed)
    if needs:
        largest = max(needs, key=needs.__getitem__)
        needed = needs[largest] * min(workers, plan.games * len(plan.sources))
        system.require_memory(needed, "size {:,}×{:,} is too large".format(*largest), MEMORY_ADVICE)


def _bytes_per_worker(plan: Plan, shape: tuple[int, int]) -> int:
    """Estimate one worker's memory. A path's support may grow to half the game, or to half its length."""
    labels = sum(shape)
    rules = [rule for solver in plan.solvers if (rule := solver.rule(labels))]
    longest = min(plan.limit, max((_longest_path(rule, plan) for rule in rules), default=0))
    open_paths = labels if any(rule.pattern != ATTEMPTS for rule in rules) else 0
    return memory_needed(shape, min(*shape, longest) // 2) + open_paths * BYTES_PER_LABEL


def _longest_path(rule: RestartRule, plan: Plan) -> int:
    """Estimate the most pivots that a rule will make along one path, in any game of the plan.

    Of large uniform games, a share of 1/e has no pure equilibrium, and so no path of two pivots. Each further
    pivot divides the share with no path that short by about e^0.85. A fallback, which is a path without a
    cap, counts only if some game is likely to need it and the step limit lets it be reached.
    """
    longest_shortest_path = 2 + round(log(max(1, exp(-1) * plan.games)) / 0.85)
    if rule.pattern != ATTEMPTS:
        return longest_shortest_path
    if rule.cap >= longest_shortest_path:
        return rule.cap
    if rule.has_fallback:
        return max(rule.cap, plan.limit - rule.cap * (rule.labels - 1))
    return 2 * longest_shortest_path
