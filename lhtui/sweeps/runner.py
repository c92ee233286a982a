"""Running a sweep: handing out batches, and merging them in order.

Batches are sized by the clock, but each series takes them in the order of its games. So the result
never depends on timing, and what is saved is always games 0 to some count.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from math import exp, log
from time import monotonic, sleep
from typing import NamedTuple, Protocol

from lhtui.common import system
from lhtui.common.background import cores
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

# Where batches run: on this machine's threads, or on a Dask cluster.


class Pool(Protocol):
    batch_seconds: float
    """How long a batch should take: long enough to hide the cost of sending it."""

    def start(self, stop: StopFlag, on_compile: Callable[[], None]) -> None: ...
    def width(self) -> int:
        """How many batches can run at once."""

    def check(self) -> str:
        """What is being waited for, if anything. Raises GameError if the pool cannot go on."""

    def submit(self, batch: Batch) -> Future[BatchResult]: ...
    def close(self) -> None:
        """End all batches."""


def make_pool(plan: Plan, workers: object = None, scheduler: str | None = None) -> Pool:
    if scheduler is not None:
        if workers is not None:
            raise GameError(
                "workers is for this machine; a cluster's threads are set by `dask worker --nthreads`"
            )
        return ClusterPool(scheduler)
    count = cores() if workers is None else read_int("workers", workers, 1, 1024)
    check_memory(plan, count)
    return ThreadPool(count, kernels_for(plan.solvers))


class ThreadPool:
    batch_seconds = 0.15

    def __init__(self, count: int, kernels: list[str]) -> None:
        self._count, self._kernels, self._stop = count, kernels, StopFlag()
        self._executor = ThreadPoolExecutor(count, "sweep")

    def start(self, stop: StopFlag, on_compile: Callable[[], None]) -> None:
        self._stop = stop
        for kernel in self._kernels:
            prepare(kernel, stop.on_progress, on_compile)

    def width(self) -> int:
        return self._count

    def check(self) -> str:
        return ""

    def submit(self, batch: Batch) -> Future[BatchResult]:
        return self._executor.submit(run_batch, batch, self._stop)

    def close(self) -> None:
        self._stop.set()
        self._executor.shutdown(wait=False, cancel_futures=True)


# Refusing a sweep that cannot be expected to fit in memory.
#
# This is a forecast. A path that outgrows it is stopped with a message when the kernel makes room for it.


DECAY = 0.85
"""Each further pivot divides the share of large uniform games with no path so short by about e to this."""
SHARE_BEYOND_TWO = exp(-1)
"""Of games without a pure equilibrium, and so without a path of two pivots."""


def check_memory(plan: Plan, workers: int) -> None:
    needs = {shape: _needed(plan, shape) for shape in {source.shape for source in plan.sources} if shape}
    for spec in (source.spec for source in plan.sources if source.spec):
        needs[spec.shape] = max(needs[spec.shape], _needed(plan, spec.shape) + spec.memory_needed)
    if needs:
        largest = max(needs, key=needs.__getitem__)
        needed = needs[largest] * min(workers, plan.games * len(plan.sources))
        system.require_memory(needed, "size {:,}×{:,} is too large".format(*largest), MEMORY_ADVICE)


def _needed(plan: Plan, shape: tuple[int, int]) -> int:
    """For one worker. A path's support may grow to half the game, or to half its length."""
    labels = sum(shape)
    rules = [rule for solver in plan.solvers if (rule := solver.rule(labels))]
    deepest = min(plan.limit, max((_deepest(rule, plan) for rule in rules), default=0))
    in_a_race = labels if any(rule.pattern != ATTEMPTS for rule in rules) else 0
    return memory_needed(shape, min(*shape, deepest) // 2) + in_a_race * BYTES_PER_LABEL


def _deepest(rule: RestartRule, plan: Plan) -> int:
    """A fallback is a plain path.

    It counts if so many games are likely to have one, and it can be reached.
    """
    longest_shortest_path = 2 + round(log(max(1, SHARE_BEYOND_TWO * plan.games)) / DECAY)
    if rule.pattern != ATTEMPTS:
        return longest_shortest_path
    if rule.cap >= longest_shortest_path:
        return rule.cap
    if rule.has_fallback:
        return max(rule.cap, plan.limit - rule.cap * (rule.labels - 1))
    return 2 * longest_shortest_path


SAVE_SECONDS = 1.0
REPORT_SECONDS = 0.3
LARGEST_BATCH = 100_000
MOST_WAITING = 1000
"""Batches that may wait behind one long game before its series pauses."""


class Progress(NamedTuple):
    results: Results
    note: str = ""
    """Why nothing moves, if there is a reason."""


@dataclass
class _SourceState:
    """Its games keep the numbers that they had when this run began, even if some are left out."""

    source: Source
    points: list[SweepPoint]
    resumed: int
    """Games that were counted before this run."""
    issued: int
    merged: int
    left_out: int = 0
    batch_size: int = 1
    waiting: dict[int, tuple[Batch, BatchResult]] = field(default_factory=dict)


class Runner:
    """Continues `results`. They stay readable here, and are given to `save`, however `run` ends."""

    def __init__(
        self,
        results: Results,
        pool: Pool,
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
        self._series = []
        for at in range(0, len(results.points), len(self._plan.solvers)):
            points = list(results.points[at : at + len(self._plan.solvers)])
            done = points[0].summary.games
            first = 0 if rows else done  # A save holds no single games, so their rows are computed again.
            self._series.append(_SourceState(points[0].source, points, done, first, first))

    @property
    def results(self) -> Results:
        return Results(self._plan, tuple(point for series in self._series for point in series.points))

    def run(self) -> Results:
        """Raises Stopped if the stop flag is set."""
        try:
            self._save()
            if self._unmerged():
                with reporting_to(self._stop.on_progress):
                    require_unchanged(self.results)
                self._pool.start(self._stop, lambda: self._tell(COMPILING))
                self._work()
        except MemoryError:
            raise GameError("the sweep ran out of memory; use fewer workers or a lower max-steps") from None
        finally:
            try:
                self._save()
            finally:
                self._pool.close()
        return self.results

    def _unmerged(self) -> bool:
        return any(series.merged < self._games for series in self._series)

    def _tell(self, note: str) -> None:
        self._report(Progress(self.results, note))

    def _save(self) -> None:
        if self._saver:
            self._saver(self.results)

    def _work(self) -> None:
        next_report, next_save = 0.0, monotonic() + SAVE_SECONDS
        while self._running or self._unmerged():
            width = self._pool.width()
            while len(self._running) < 2 * width and self._submit(width):
                pass
            if not self._running:
                sleep(0.05)
            for future in wait(self._running, 0.05, FIRST_COMPLETED).done:
                self._take(future)
            self._stop.on_progress()
            if monotonic() >= next_report:
                self._tell(self._pool.check())
                next_report = monotonic() + (REPORT_SECONDS if next_report else REPORT_SECONDS / 3)
            if monotonic() >= next_save:
                self._save()
                next_save = monotonic() + SAVE_SECONDS

    def _submit(self, width: int) -> bool:
        """Hand out a batch of the series that is furthest behind, if one can take it."""
        plan = self._plan
        ready = (
            each for each in self._series if each.issued < self._games and len(each.waiting) < MOST_WAITING
        )
        series = min(ready, key=lambda each: each.issued, default=None)
        if series is None:
            return False
        left = (series.resumed if series.issued < series.resumed else self._games) - series.issued
        games = series.source.fitting(series.issued, min(series.batch_size, -(-left // width)))
        batch = Batch(series.source, plan.solvers, series.issued, games, plan.limit, bool(self._rows))
        self._running[self._pool.submit(batch)] = series, batch
        series.issued += games
        return True

    def _take(self, future: Future[BatchResult]) -> None:
        """Merge a batch, and every later one that was waiting for it."""
        series, batch = self._running.pop(future)
        done = self._result(future)
        series.batch_size = self._next_size(series, batch, done)
        series.waiting[batch.first] = batch, done
        while series.merged in series.waiting:
            self._merge(series, *series.waiting.pop(series.merged))

    def _result(self, future: Future[BatchResult]) -> BatchResult:
        try:
            return future.result()
        except (GameError, MemoryError, ArithmeticError):
            raise
        except Exception as error:
            self._stop.on_progress()
            raise GameError(f"a batch of the sweep failed: {printable(repr(error))[:300]}") from error

    def _next_size(self, series: _SourceState, batch: Batch, done: BatchResult) -> int:
        """As many games as fit the pool's time for a batch, but growing no more than eightfold."""
        seconds = max(done.seconds, 1e-6)
        fitting = int(batch.games * self._pool.batch_seconds / seconds)
        largest = min(
            8 * max(batch.games, series.batch_size // 8),
            LARGEST_BATCH // (len(batch.solvers) if self._rows else 1),
        )
        return max(1, min(fitting, largest))

    def _merge(self, series: _SourceState, batch: Batch, done: BatchResult) -> None:
        earlier = series.left_out
        if done.left_out:
            self._leave_out(series, done.left_out)
        if kept := batch.games - len(done.left_out):
            if self._rows:
                source = series.points[0].source
                self._rows.add(
                    batch._replace(source=source, first=batch.first - earlier, games=kept), done.outcomes
                )
            if batch.first >= series.resumed:
                pairs = zip(series.points, (_moved_up(each, earlier) for each in done.summaries), strict=True)
                series.points = [replace(point, summary=point.summary.then(more)) for point, more in pairs]
        series.merged += batch.games

    def _leave_out(self, series: _SourceState, causes: Mapping[int, str]) -> None:
        """From here on, the plan is as if these files had never been read."""
        first = min(causes)
        if first < series.resumed or self._plan.files is None:
            raise GameError(str(FileNote(series.source.name(first), causes[first])))
        files = self._plan.files.without({index - series.left_out: cause for index, cause in causes.items()})
        self._plan = self._plan.for_files(files)
        series.points = [replace(point, source=files) for point in series.points]
        series.left_out += len(causes)


def _moved_up(summary: Summary, places: int) -> Summary:
    steps, supports = (
        replace(each, examples=each.examples - places) for each in (summary.steps, summary.supports)
    )
    return replace(summary, steps=steps, supports=supports)


# Running a sweep: batches, the pools that work on them, and the runner that merges them.
