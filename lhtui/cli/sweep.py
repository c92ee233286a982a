"""`lhtui sweep`: run methods on many games. `lhtui reproduce` shares its progress bar and `--plot`."""

import json
import os
import shlex
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing, redirect_stdout
from pathlib import Path
from time import monotonic

from lhtui.cli import console, streams
from lhtui.cli.main import BAD_INPUT
from lhtui.cli.streams import warn
from lhtui.common.errors import GameError
from lhtui.common.stopping import Stopped
from lhtui.common.text import counted, printable
from lhtui.engine.methods.registry import AUTO
from lhtui.files.reading import as_path, file_error
from lhtui.files.writing import TempFile, check_writable, is_standard_output, is_stream, write_atomically
from lhtui.sweeps.csv_rows import writing_rows
from lhtui.sweeps.options import option_help
from lhtui.sweeps.results import Results
from lhtui.sweeps.resume import OpenSweep, is_same_file, start_or_resume
from lhtui.sweeps.runner import Progress, Runner, make_pool
from lhtui.sweeps.saved import saving, to_document
from lhtui.views.steps.advice import ON_THE_COMMAND_LINE, SLOW_SECONDS, auto_can_replace
from lhtui.views.sweep import chart_files, findings, report
from lhtui.views.sweep.chart_files import CaptionedChart

_OTHER_IMAGE_ENDINGS = (".jpg", ".jpeg", ".gif", ".eps", ".tif", ".tiff", ".webp", ".bmp")


def run(options: Namespace) -> int:
    """Run the sweep and print its report. The exit code is 2 if any file was left out or is out of date."""
    given = {name: value for name, *_ in option_help() if (value := getattr(options, name)) is not None}
    _warn_of_wrong_flag(options.out)
    plot = prepare_plot(options.plot, (options.out, options.csv, options.resume))
    with ExitStack() as locks:
        sweep = _open_sweep(given, options, locks)
        console.warn_of_unused(given, sweep.results.plan.solvers)
        files, outdated = sweep.results.plan.files, sweep.results.outdated_messages()
        left_out_before = sweep.results.left_out_messages()
        for message in (*(files.warnings if files else ()), *left_out_before):
            warn(message)
        out, csv = (file.path if file else None for file in (sweep.out, sweep.csv))
        in_place = out and options.resume and is_same_file(out, as_path(options.resume))
        for path in (csv, None if in_place else out):
            console.confirm_replacing(path)
        if options.resume and not out and not sweep.results.complete:
            warn(f"{printable(options.resume)} is a stream, so nothing is saved without --out")
        results, stopped = run_with_progress(sweep, options)
    if stopped and out and not is_stream(out):
        warn(f"saved; continue with: lhtui sweep --resume {shlex.quote(printable(str(out)))}")
    try:
        _show(results, options, out, csv)
    finally:  # A reader that closes the pipe early must not cost the charts.
        if plot:
            write_plot(plot, report.captioned_charts(results, report.report_charts(results, log=options.log)))
    left_out = results.left_out_messages()
    sys.stdout.flush()
    for message in (*left_out[len(left_out_before) :], *outdated):
        warn(message)
    if stopped:
        raise Stopped
    if left_out:
        warn(f"{len(left_out):,} left out, and {counted(results.plan.games, 'file')} swept")
    return BAD_INPUT if left_out or outdated else 0


def _open_sweep(given: dict[str, object], options: Namespace, locks: ExitStack) -> OpenSweep:
    """Start or resume the sweep, showing progress while its files are read."""
    status = console.StatusLine()

    def show_progress(read: int, of: int) -> None:
        if read % (1 + of // 200) == 0:
            status.update(f"reading file {read + 1:,} of {of:,}")

    paths = options.out, options.csv, options.resume
    files, read_options = options.files or None, console.chosen_read_options(options)
    try:
        return locks.enter_context(start_or_resume(given, *paths, files, read_options, show_progress))
    finally:
        status.clear()


def _show(results: Results, options: Namespace, out: Path | None, csv: Path | None) -> None:
    """Print the report or the JSON, without mixing it with a file that went to standard output."""
    out_shown, csv_shown = (path and is_standard_output(path) for path in (out, csv))
    if not options.json:
        with redirect_stdout(streams.Output(sys.stderr) if out_shown or csv_shown else sys.stdout):
            console.show(report.sweep_report(results, console.width(), log=options.log))
    elif not out_shown:
        print(json.dumps(to_document(results)))


def run_with_progress(sweep: OpenSweep, options: Namespace, name: str = "") -> tuple[Results, bool]:
    """Run a sweep under a progress bar. Return its results, and whether it was stopped.

    If slow runs hold the sweep up, `auto` is suggested, unless it is an experiment with a `name`.
    """
    results, solvers = sweep.results, sweep.results.plan.solvers
    began = moved_at = monotonic()
    begun_at = share = results.progress
    may_advise = not name and all(each.method != AUTO for each in solvers)

    def show_progress(progress: Progress) -> None:
        nonlocal share, moved_at
        bar = findings.progress_bar(progress.results, monotonic() - began, begun_at, console.width() - 30)
        status.update(f"{name} {progress.note or bar.plain}".lstrip())
        if options.scheduler:
            status.log(progress.note)
        if progress.note or progress.results.progress != share:
            share, moved_at = progress.results.progress, monotonic()
        elif may_advise and monotonic() - moved_at >= stall and any(map(auto_can_replace, solvers)):
            status.advise(f"a slow run is holding up the sweep; {ON_THE_COMMAND_LINE}")

    pool = make_pool(results.plan, options.workers, options.scheduler)
    stall = SLOW_SECONDS + 2 * pool.batch_seconds
    try:
        with (
            console.status_line() as status,
            writing_rows(results, sweep.csv) as rows,
            saving(sweep.out) as save,
        ):
            runner = Runner(results, pool, stop=status.stop, report=show_progress, save=save, rows=rows)
            moved_at = monotonic()
            results = runner.run()
            if may_advise and _has_cut_runs(results):
                status.advise(f"some runs outlasted max-steps; {ON_THE_COMMAND_LINE}")
            return results, False
    except Stopped:
        return runner.results, True


def _has_cut_runs(results: Results) -> bool:
    """Whether the step limit ended a run that `auto` could replace."""
    return any(point.summary.unfinished and auto_can_replace(point.solver) for point in results.points)


def prepare_plot(name: str | None, others: Iterable[str | None] = ()) -> Path | None:
    """Check that the charts can be written to this file, before hours of work go into them."""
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


def write_plot(path: Path, charts: Sequence[CaptionedChart]) -> None:
    if not charts:
        warn(f"no game is done, so {printable(str(path))} was not written")
        return
    picture = chart_files.render(charts, path)
    with write_atomically(path) as file:
        file.write(picture)


def _warn_of_wrong_flag(out: str | None) -> None:
    """Warn if the ending of --out suggests that --csv or --plot was meant."""
    stem, ending = os.path.splitext(printable(out or ""))
    if ending.lower() in (".csv", ".tsv"):
        advice = f"for a table of the games, use --csv {shlex.quote(f'{stem}.csv')}"
    elif ending.lower() in (*chart_files.ENDINGS, *_OTHER_IMAGE_ENDINGS):
        ending = ending if ending.lower() in chart_files.ENDINGS else ".png"
        advice = f"for charts, use --plot {shlex.quote(stem + ending)}"
    else:
        return
    warn(f"--out saves the sweep as JSON, whatever the file's ending; {advice}")
