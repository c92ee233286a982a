"""The explorer's sweep: starting, stopping and saving it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import monotonic

from lhtui.common.background import cores
from lhtui.common.errors import GameError
from lhtui.sweeps.paper.figures import Figure
from lhtui.sweeps.plan import Plan, make_plan
from lhtui.sweeps.run.pools import make_pool
from lhtui.sweeps.run.room import check_memory
from lhtui.sweeps.run.runner import Progress, Runner
from lhtui.sweeps.store.saved import save_sweep
from lhtui.sweeps.summary import Results
from lhtui.tui.model import folders
from lhtui.tui.model.jobs import Jobs, Worker
from lhtui.views.text import plot

SWEEP_JOB = "sweep"
FIRST_SWEEP = {"size": 100, "method": "capped", "cap": "2:30", "games": 12_000}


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
        self.results, self.path, self.figure = results, path, figure

    def start_afresh(self, plan: Plan, figure: Figure | None = None) -> None:
        check_memory(plan, cores())  # A plan that is refused must leave the present sweep alone.
        self.show(Results.empty(plan), figure=figure)
        self.go_on()

    def go_on(self) -> None:
        """Run the sweep in the background from where it stands."""
        pool, results = make_pool(self.results.plan), self.results
        path = self.path = self.path or folders.new_file("sweeps")
        self.note, self.began, self.begun_at = "loading the kernel", monotonic(), results.progress
        self._save_failed = False
        earlier = self._jobs.running.get(SWEEP_JOB)

        def work(worker: Worker) -> None:
            if earlier:  # Its last save must not come after our first.
                earlier.thread.join()
            plot.preload()

            def report(progress: Progress) -> None:
                worker.post(partial(self._take, progress))

            save = partial(self._save, path, worker)
            runner = Runner(results, pool, stop=worker.stop, report=report, save=save)
            try:
                runner.run()
            finally:
                report(Progress(runner.results))

        self._jobs.start(SWEEP_JOB, "sweeping", work)

    def stop(self, wait: float = 0) -> None:
        """The job lives on for a moment, to save and to report its last results."""
        if job := self._jobs.running.get(SWEEP_JOB):
            job.stop.set()
            job.thread.join(wait)

    def _take(self, progress: Progress) -> None:
        self.results, self.note = progress
        self.reported = monotonic()
        if self.results.progress == self.begun_at:  # Loading is no part of the pace.
            self.began = self.reported

    def _save(self, path: Path, worker: Worker, results: Results) -> None:
        """A sweep that cannot be saved still runs."""
        if not results.started:
            return
        try:
            folders.make(path.parent)
            save_sweep(results, path)
        except GameError as error:
            worker.post_anyway(partial(self._warn_once, error))

    def _warn_once(self, error: GameError) -> None:
        if not self._save_failed:
            self._warn(GameError(f"{error}. The sweep goes on without being saved"))
        self._save_failed = True
