"""The explorer's sweep: starting, stopping and saving it."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from time import monotonic

from lhtui.common.background import cores
from lhtui.common.errors import GameError
from lhtui.formats.streams import is_stream
from lhtui.formats.writing import InUseError, Output
from lhtui.sweeps.paper.figures import Figure
from lhtui.sweeps.plan import Plan, make_plan
from lhtui.sweeps.run.pools import make_pool
from lhtui.sweeps.run.room import check_memory
from lhtui.sweeps.run.runner import Progress, Runner
from lhtui.sweeps.store.saved import load_sweep, save_sweep
from lhtui.sweeps.summary import Results
from lhtui.tui.model import folders
from lhtui.tui.model.jobs import Jobs, Worker
from lhtui.views.text import plot

SWEEP_JOB = "sweep"
FIRST_SWEEP = {"size": 100, "method": "lh,capped", "cap": "2:30", "games": 4000}


class _SweepFile:
    """The file of a running sweep. One that cannot be saved still runs, unless another writer has it."""

    def __init__(self, path: Path, on_failure: Callable[[GameError], None]) -> None:
        self._path, self._on_failure = path, on_failure
        self._out: Output | None = None

    def take_up(self, shown: Results) -> Results:
        """The results to go on from. The file may have been taken further since they were read."""
        if not os.path.exists(self._path):
            return shown
        try:
            self._out = Output(self._path)
        except InUseError:
            raise
        except GameError as error:
            self._on_failure(error)
        saved = load_sweep(self._path)
        return shown if saved.plan == shown.plan and saved.progress < shown.progress else saved

    def save(self, results: Results) -> None:
        if not results.started:
            return
        try:
            folders.make(self._path.parent)
            if self._out is None and os.path.exists(self._path):
                return  # It could not be held, so others may have added to it.
            self._out = self._out or Output(self._path)
            save_sweep(results, self._out)
        except InUseError:
            raise
        except GameError as error:
            self._on_failure(error)

    def close(self) -> None:
        if self._out:
            self._out.close()


class Laboratory:
    def __init__(self, jobs: Jobs, warn: Callable[[GameError], None]) -> None:
        self._jobs, self._warn = jobs, warn
        self.results = Results.empty(make_plan(FIRST_SWEEP))
        self.path: Path | None = None
        """Where the sweep is saved."""
        self.figure: Figure | None = None
        self.note = ""
        self.began = self.reported = self.begun_at = 0.0
        self._save_failed = False

    @property
    def running(self) -> bool:
        job = self._jobs.running.get(SWEEP_JOB)
        return job is not None and not job.stop.is_set()

    def show(self, results: Results, path: Path | None = None, figure: Figure | None = None) -> None:
        self._jobs.cancel(SWEEP_JOB)
        self.results, self.figure = results, figure
        self.path = None if path and is_stream(path) else path

    def start_afresh(self, plan: Plan, figure: Figure | None = None) -> None:
        check_memory(plan, cores())  # A plan that is refused must leave the present sweep alone.
        self.show(Results.empty(plan), figure=figure)
        self.go_on()

    def go_on(self) -> None:
        """Run the sweep in the background from where it stands."""
        shown = self.results
        path = self.path = self.path or folders.new_file("sweeps")
        self.note, self.began, self.begun_at = "loading the kernel", monotonic(), shown.progress
        self._save_failed = False

        def work(worker: Worker) -> None:
            def report(progress: Progress) -> None:
                worker.post(partial(self._take, progress))

            def warn(error: GameError) -> None:
                worker.post_anyway(partial(self._warn_once, error))

            with closing(_SweepFile(path, warn)) as file:
                results = file.take_up(shown)
                worker.post(partial(self._begin_at, results))
                plot.preload()
                pool = make_pool(results.plan)
                runner = Runner(results, pool, stop=worker.stop, report=report, save=file.save)
                try:
                    runner.run()
                finally:
                    report(Progress(runner.results))

        self._jobs.start(SWEEP_JOB, "sweeping", work, writes=True)

    def stop(self, wait: float = 0) -> None:
        """The job lives on for a moment, to save and to report its last results."""
        if job := self._jobs.running.get(SWEEP_JOB):
            job.stop.set()
            job.thread.join(wait)

    def _begin_at(self, results: Results) -> None:
        if results.plan != self.results.plan:
            self.figure = None
        self.results, self.begun_at = results, results.progress

    def _take(self, progress: Progress) -> None:
        self.results, self.note = progress
        self.reported = monotonic()
        if self.results.progress == self.begun_at:  # Loading is no part of the pace.
            self.began = self.reported

    def _warn_once(self, error: GameError) -> None:
        if not self._save_failed:
            self._warn(GameError(f"{error}. The sweep goes on without being saved"))
        self._save_failed = True
