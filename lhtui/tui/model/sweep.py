"""The explorer's sweep: running and saving it, and choosing which of its charts are in view."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.system import cores
from lhtui.files.writing import InUseError, OutputFile, is_stream
from lhtui.sweeps import analysis
from lhtui.sweeps.paper import PaperFigure
from lhtui.sweeps.plan import Plan, make_plan
from lhtui.sweeps.results import Results, SweepPoint
from lhtui.sweeps.runner import Progress, Runner, check_memory, make_pool
from lhtui.sweeps.saved import load_sweep, save_sweep
from lhtui.tui.model import saved_state
from lhtui.tui.model.jobs import Jobs, Worker
from lhtui.tui.state import ChartSettings
from lhtui.views.sweep import charts, histograms, report
from lhtui.views.sweep.charts import ChartSpec
from lhtui.views.text import plot

SWEEP_JOB = "sweep"
DEFAULT_SWEEP = {"size": 100, "method": "lh,capped", "cap": "2:30", "games": 4000}
TWO_CHART_WIDTH = 72
"""The least width for two charts side by side."""
MIN_TEXT_ROWS = 6
"""The rows that two charts, one above the other, must leave for the panel's title and findings."""
CELL_ASPECT = 2.2
"""How many times as high as wide a character is."""


class _SweepFile:
    """The file of a running sweep. A failed save does not stop the sweep, but another writer does."""

    def __init__(self, path: Path, on_failure: Callable[[GameError], None]) -> None:
        self._path, self._on_failure = path, on_failure
        self._out: OutputFile | None = None

    def resume(self, shown: Results) -> Results:
        """Lock the file and return the results to go on from. It may now hold more than those shown."""
        if not os.path.exists(self._path):
            return shown
        try:
            self._out = OutputFile(self._path)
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
            saved_state.make_folder(self._path.parent)
            if self._out is None and os.path.exists(self._path):
                return  # It could not be locked, so others may have added to it.
            self._out = self._out or OutputFile(self._path)
            save_sweep(results, self._out)
        except InUseError:
            raise
        except GameError as error:
            self._on_failure(error)

    def close(self) -> None:
        if self._out:
            self._out.close()


class SweepController:
    """Starts and stops the explorer's one sweep, and holds its latest results."""

    def __init__(self, jobs: Jobs, warn: Callable[[GameError], None]) -> None:
        self._jobs, self._warn = jobs, warn
        self.results = Results.empty(make_plan(DEFAULT_SWEEP))
        self.path: Path | None = None
        """Where the sweep is saved."""
        self.figure: PaperFigure | None = None
        self.note = ""
        """What the sweep is waiting for, if anything."""
        self.start_time = self.report_time = self.start_progress = 0.0
        """When this run began and last reported, and the share of the games that were done before it."""
        self._save_failed = False

    @property
    def running(self) -> bool:
        job = self._jobs.running.get(SWEEP_JOB)
        return job is not None and not job.stop.is_set()

    def show(self, results: Results, path: Path | None = None, figure: PaperFigure | None = None) -> None:
        """Replace the present sweep by one that is not running."""
        self._jobs.cancel(SWEEP_JOB)
        self.results, self.figure = results, figure
        self.path = None if path and is_stream(path) else path

    def start_new(self, plan: Plan, figure: PaperFigure | None = None) -> None:
        check_memory(plan, cores())  # A plan that is refused must leave the present sweep alone.
        self.show(Results.empty(plan), figure=figure)
        self.resume()

    def resume(self) -> None:
        """Run the sweep in the background from where it stands."""
        shown = self.results
        path = self.path = self.path or saved_state.new_file("sweeps")
        self.note, self.start_time, self.start_progress = "loading the solver", monotonic(), shown.progress
        self._save_failed = False

        def work(worker: Worker) -> None:
            def report(progress: Progress) -> None:
                worker.post(partial(self._on_report, progress))

            def warn(error: GameError) -> None:
                worker.post_even_if_cancelled(partial(self._warn_once, error))

            with closing(_SweepFile(path, warn)) as file:
                results = file.resume(shown)
                worker.post(partial(self._on_start, results))
                plot.preload()
                pool = make_pool(results.plan)
                runner = Runner(results, pool, stop=worker.stop, report=report, save=file.save)
                try:
                    runner.run()
                finally:
                    report(Progress(runner.results))

        self._jobs.start(SWEEP_JOB, "sweeping", work, writes=True)

    def stop(self, wait: float = 0) -> None:
        """Ask the sweep to stop. Its job lives on for a moment, to save and to report its last results."""
        if job := self._jobs.running.get(SWEEP_JOB):
            job.stop.set()
            job.thread.join(wait)

    def _on_start(self, results: Results) -> None:
        if results.plan != self.results.plan:
            self.figure = None
        self.results, self.start_progress = results, results.progress

    def _on_report(self, progress: Progress) -> None:
        self.results, self.note = progress
        self.report_time = monotonic()
        if self.results.progress == self.start_progress:
            self.start_time = self.report_time  # The time spent loading does not count towards the speed.

    def _warn_once(self, error: GameError) -> None:
        if not self._save_failed:
            self._warn(GameError(f"{error}. The sweep goes on without being saved"))
        self._save_failed = True


class SweepView(NamedTuple):
    """A sweep with the settings of its charts. The methods need a sweep that has results."""

    results: Results
    chart: ChartSettings
    figure: PaperFigure | None

    @property
    def kinds(self) -> list[str]:
        kinds = ["overview", *charts.kinds(self.results), "table"]
        return [*kinds, "paper"] if self.figure else kinds

    @property
    def point(self) -> SweepPoint:
        chosen = self.results.points[self.chart.point] if self.chart.point is not None else None
        return chosen if chosen and chosen.summary.games else analysis.default_point(self.results)

    @property
    def axis(self) -> str:
        axes = analysis.swept_axes(self.results.plan)
        return axes[self.chart.axis % len(axes)] if axes else ""

    def chart_spec(self, kind: str) -> ChartSpec:
        return ChartSpec(kind, self.point, self.axis, self.chart.log)

    @property
    def _overview(self) -> list[str]:
        """The two kinds of chart that say most about this sweep."""
        if self.axis == "cap":
            return ["means", "race" if self.results.plan.mixes_step_kinds else "tails"]
        if self.results.plan.mixes_step_kinds:
            return ["seconds" if self.axis else "race", "steps"]
        if self.axis:
            return ["means", "steps"]
        if "methods" in self.kinds:
            return ["methods", "steps"]
        return ["steps", "supports"]

    def in_view(self, width: int, height: int) -> list[tuple[str, int]]:
        """The kind and width of each chart in a panel. Two that are narrower than it stand side by side."""
        if self.chart.kind != "overview":
            return [(self.chart.kind, width)]
        if width >= TWO_CHART_WIDTH and width > CELL_ASPECT * height:
            return [(kind, (width - 1) // 2) for kind in self._overview]
        if sum(self.good_height(kind, width) for kind in self._overview) + MIN_TEXT_ROWS <= height:
            return [(kind, width) for kind in self._overview]
        return [(self._overview[0], width)]

    def good_height(self, kind: str, width: int) -> int:
        return report.good_height(self.results, self.chart_spec(kind), width)

    def histogram(self, width: int, height: int) -> list[histograms.Bin] | None:
        """The bars that the cursor moves over, or None if no histogram is in view."""
        for kind, room in self.in_view(width, height):
            if kind in histograms.KINDS:
                return histograms.bins(self.point, kind, room, log=self.chart.log)
        return None
