"""Running a sweep: handing out batches, and merging them in order.

Batches are sized by the clock, but each series takes them in the order of its games. So the result
never depends on timing, and what is saved is always games 0 to some count.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field, replace
from time import monotonic, sleep
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.stopping import StopFlag, watching
from lhtui.common.text import printable
from lhtui.engine.kernel.loading import COMPILING
from lhtui.sweeps.files.changes import require_unchanged
from lhtui.sweeps.files.source import Remark
from lhtui.sweeps.run.pools import Pool
from lhtui.sweeps.run.work import Batch, Done
from lhtui.sweeps.sources import Source
from lhtui.sweeps.store.rows import GameRows
from lhtui.sweeps.summary import Point, Results, Summary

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
class _Series:
    """Its games keep the numbers that they had when this run began, even if some are left out."""

    source: Source
    points: list[Point]
    resumed: int
    """Games that were counted before this run."""
    issued: int
    merged: int
    left_out: int = 0
    batch_size: int = 1
    waiting: dict[int, tuple[Batch, Done]] = field(default_factory=dict)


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
        rows: GameRows | None = None,
    ) -> None:
        self._plan, self._pool, self._stop = results.plan, pool, stop or StopFlag()
        self._games = results.plan.games
        self._report, self._saver, self._rows = report, save, rows
        self._running: dict[Future[Done], tuple[_Series, Batch]] = {}
        self._series = []
        for at in range(0, len(results.points), len(self._plan.solvers)):
            points = list(results.points[at : at + len(self._plan.solvers)])
            done = points[0].summary.games
            first = 0 if rows else done  # A save holds no single games, so their rows are computed again.
            self._series.append(_Series(points[0].source, points, done, first, first))

    @property
    def results(self) -> Results:
        return Results(self._plan, tuple(point for series in self._series for point in series.points))

    def run(self) -> Results:
        """Raises Stopped if the stop flag is set."""
        try:
            self._save()
            if self._unmerged():
                with watching(self._stop.watch):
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
            self._stop.watch()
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

    def _take(self, future: Future[Done]) -> None:
        """Merge a batch, and every later one that was waiting for it."""
        series, batch = self._running.pop(future)
        done = self._result(future)
        series.batch_size = self._next_size(series, batch, done)
        series.waiting[batch.first] = batch, done
        while series.merged in series.waiting:
            self._merge(series, *series.waiting.pop(series.merged))

    def _result(self, future: Future[Done]) -> Done:
        try:
            return future.result()
        except (GameError, MemoryError, ArithmeticError):
            raise
        except Exception as error:
            self._stop.watch()
            raise GameError(f"a batch of the sweep failed: {printable(repr(error))[:300]}") from error

    def _next_size(self, series: _Series, batch: Batch, done: Done) -> int:
        """As many games as fit the pool's time for a batch, but growing no more than eightfold."""
        seconds = max(done.seconds, 1e-6)
        fitting = int(batch.games * self._pool.batch_seconds / seconds)
        largest = min(
            8 * max(batch.games, series.batch_size // 8),
            LARGEST_BATCH // (len(batch.solvers) if self._rows else 1),
        )
        return max(1, min(fitting, largest))

    def _merge(self, series: _Series, batch: Batch, done: Done) -> None:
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

    def _leave_out(self, series: _Series, causes: Mapping[int, str]) -> None:
        """From here on, the plan is as if these files had never been read."""
        first = min(causes)
        if first < series.resumed or self._plan.files is None:
            raise GameError(str(Remark(series.source.name(first), causes[first])))
        files = self._plan.files.without({index - series.left_out: cause for index, cause in causes.items()})
        self._plan = self._plan.over(files)
        series.points = [replace(point, source=files) for point in series.points]
        series.left_out += len(causes)


def _moved_up(summary: Summary, places: int) -> Summary:
    steps, supports = (
        replace(each, examples=each.examples - places) for each in (summary.steps, summary.supports)
    )
    return replace(summary, steps=steps, supports=supports)
