"""Suggesting `doubling` when long paths hold up a sweep, or outlast its limit."""

from time import monotonic

from lhtui.cli.console import Status
from lhtui.engine.methods.doubling import DOUBLING
from lhtui.sweeps.analysis import can_fall_back, is_one_path
from lhtui.sweeps.run.runner import Progress
from lhtui.sweeps.summary import Results
from lhtui.views.path.advice import ON_THE_COMMAND_LINE

STALL_SECONDS = 5.0


class Adviser:
    def __init__(self, results: Results, status: Status) -> None:
        solvers, self._status = results.plan.solvers, status
        self._is_news = all(solver.method != DOUBLING for solver in solvers)
        self._only_paths_stall = all(is_one_path(each) or can_fall_back(each) for each in solvers)
        self._share, self._moved_at = results.progress, monotonic()

    def see(self, progress: Progress) -> None:
        if progress.note or progress.results.progress != self._share:
            self._share, self._moved_at = progress.results.progress, monotonic()
        elif self._only_paths_stall and monotonic() - self._moved_at >= STALL_SECONDS:
            self._status.advise(f"a long path may be holding up the sweep; {ON_THE_COMMAND_LINE}")

    def see_end(self, results: Results) -> None:
        cut_off = (point for point in results.points if point.summary.unfinished)
        if self._is_news and any(is_one_path(point.solver) or point.summary.fallbacks for point in cut_off):
            self._status.advise(f"some paths outlasted max-steps; {ON_THE_COMMAND_LINE}")
