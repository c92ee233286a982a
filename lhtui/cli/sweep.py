"""`lhtui sweep`."""

import json
import os
import shlex
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing, redirect_stdout
from pathlib import Path
from time import monotonic

from lhtui.cli import console
from lhtui.cli.console import StatusLine
from lhtui.cli.main import BAD_INPUT
from lhtui.cli.streams import print_to_stderr
from lhtui.common.errors import GameError
from lhtui.common.stopping import Stopped
from lhtui.common.text import counted, printable
from lhtui.engine.methods.registry import DOUBLING
from lhtui.files.reading import as_path, file_error
from lhtui.files.writing import TempFile, check_writable, is_standard_output, is_stream, write_atomically
from lhtui.sweeps import results as changes
from lhtui.sweeps.analysis import can_fall_back, is_one_path
from lhtui.sweeps.csv_rows import writing_rows
from lhtui.sweeps.options import option_help
from lhtui.sweeps.results import Results
from lhtui.sweeps.resume import GameFiles, OpenSweep, is_same_file, start_or_resume
from lhtui.sweeps.runner import Progress, Runner, make_pool
from lhtui.sweeps.saved import saving, to_document
from lhtui.views.steps.advice import ON_THE_COMMAND_LINE
from lhtui.views.sweep import chart_files, findings, report
from lhtui.views.sweep.chart_files import CaptionedChart


def run(options: Namespace) -> int:
    """Sweep and report. Files that are left out or out of date are named, and make it bad input."""
    given = {name: value for name, *_ in option_help() if (value := getattr(options, name)) is not None}
    point_to_the_right_flag(options.out)
    plot = prepare_plot(options.plot, (options.out, options.csv, options.resume))
    with ExitStack() as held:
        start = _take_up(given, options, held)
        console.warn_of_unused(given, start.results.plan.solvers)
        files, outdated = start.results.plan.files, changes.out_of_date_messages(start.results)
        told = changes.left_out_messages(start.results)
        for remark in (*(files.warnings if files else ()), *told):
            print_to_stderr(f"lhtui: {remark}")
        out, csv = (file.path if file else None for file in (start.out, start.csv))
        in_place = out and options.resume and is_same_file(out, as_path(options.resume))
        for path in (csv, None if in_place else out):
            console.confirm_replacing(path)
        if options.resume and not out and not start.results.complete:
            print_to_stderr(
                f"lhtui: {printable(options.resume)} is a stream, so nothing is saved without --out"
            )
        results, stopped = run_with_progress(start, options)
    if stopped and out and not is_stream(out):
        print_to_stderr(
            f"lhtui: saved; continue with: lhtui sweep --resume {shlex.quote(printable(str(out)))}"
        )
    try:
        _show(results, options, out, csv)
    finally:  # A reader that closes the pipe early must not cost the charts.
        if plot:
            write_plot(plot, report.captioned_charts(results, report.report_charts(results, log=options.log)))
    left_out = changes.left_out_messages(results)
    sys.stdout.flush()
    for remark in (*left_out[len(told) :], *outdated):
        print_to_stderr(f"lhtui: {remark}")
    if stopped:
        raise Stopped
    if left_out:
        print_to_stderr(f"lhtui: {len(left_out):,} left out, and {counted(results.plan.games, 'file')} swept")
    return BAD_INPUT if left_out or outdated else 0


def _take_up(given: dict[str, object], options: Namespace, held: ExitStack) -> OpenSweep:
    status = console.StatusLine()

    def tell(read: int, of: int) -> None:
        if read % (1 + of // 200) == 0:
            status.tell(f"reading file {read + 1:,} of {of:,}")

    files = GameFiles(options.files or None, console.chosen_read_options(options), tell)
    try:
        return held.enter_context(start_or_resume(given, options.out, options.csv, options.resume, files))
    finally:
        status.clear()


def _show(results: Results, options: Namespace, out: Path | None, csv: Path | None) -> None:
    """A file that went to standard output is not mixed with the report, nor repeated."""
    out_shown, csv_shown = (path and is_standard_output(path) for path in (out, csv))
    if not options.json:
        with redirect_stdout(sys.stderr if out_shown or csv_shown else sys.stdout):
            console.show(report.sweep_report(results, console.width(), log=options.log))
    elif not out_shown:
        print(json.dumps(to_document(results)))


def run_with_progress(start: OpenSweep, options: Namespace, name: str = "") -> tuple[Results, bool]:
    """Run a sweep under a progress bar. Returns its results, and whether it was stopped."""
    results = start.results
    began, begun_at = monotonic(), results.progress

    def tell(progress: Progress) -> None:
        bar = findings.progress_bar(
            progress.results, monotonic() - began, begun_at, console.width() - 30
        ).plain
        status.tell(f"{name} {progress.note or bar}".lstrip())
        if options.scheduler:
            status.log(progress.note)
        if adviser:
            adviser.see(progress)

    pool = make_pool(results.plan, options.workers, options.scheduler)
    try:
        with (
            console.status_line() as status,
            writing_rows(results, start.csv) as rows,
            saving(start.out) as save,
        ):
            adviser = None if name else Adviser(results, status)  # An experiment's methods are fixed.
            runner = Runner(results, pool, stop=status.stop, report=tell, save=save, rows=rows)
            results = runner.run()
            if adviser:
                adviser.see_end(results)
            return results, False
    except Stopped:
        return runner.results, True


# Suggesting `doubling` when long paths hold up a sweep, or outlast its limit.


STALL_SECONDS = 5.0


class Adviser:
    def __init__(self, results: Results, status: StatusLine) -> None:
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


# `--plot`, for the commands that run sweeps.


_OTHER_PICTURES = (".jpg", ".jpeg", ".gif", ".eps", ".tif", ".tiff", ".webp", ".bmp")


def prepare_plot(name: str | None, others: Iterable[str | None] = ()) -> Path | None:
    """Find now what would keep the charts from being written after hours of work."""
    if name is None:
        return None
    path = as_path(name)
    chart_files.check_ending(path)
    if any(is_same_file(path, as_path(other)) for other in others if other):
        raise GameError("plot needs a file of its own, apart from out, csv and resume")
    if os.path.isdir(path):
        raise GameError(f"{printable(name)} is a folder")
    check_writable(path)
    if not is_stream(path):
        try:
            with closing(TempFile(Path(os.path.realpath(path)))):
                pass
        except OSError as error:
            raise file_error(path, error, "write") from None
    chart_files.load()
    console.confirm_replacing(path)
    return path


def write_plot(path: Path, panels: Sequence[CaptionedChart]) -> None:
    if not panels:
        print_to_stderr(f"lhtui: no game is done, so {printable(str(path))} was not written")
        return
    picture = chart_files.render(panels, path)
    with write_atomically(path) as file:
        file.write(picture)


def point_to_the_right_flag(out: str | None) -> None:
    """A save may have any name, so this is no refusal."""
    stem, ending = os.path.splitext(printable(out or ""))
    if ending.lower() in (".csv", ".tsv"):
        advice = f"for a table of the games, use --csv {shlex.quote(f'{stem}.csv')}"
    elif ending.lower() in (*chart_files.ENDINGS, *_OTHER_PICTURES):
        ending = ending if ending.lower() in chart_files.ENDINGS else ".png"
        advice = f"for charts, use --plot {shlex.quote(stem + ending)}"
    else:
        return
    print_to_stderr(f"lhtui: --out saves the sweep as JSON, whatever the file's ending; {advice}")
