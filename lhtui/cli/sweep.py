"""`lhtui sweep`."""

import json
import shlex
import sys
from argparse import Namespace
from contextlib import ExitStack, redirect_stdout
from pathlib import Path
from time import monotonic

from lhtui.cli import console, plotting
from lhtui.cli.long_paths import Adviser
from lhtui.cli.main import BAD_INPUT
from lhtui.cli.streams import say
from lhtui.common.stopping import Stopped
from lhtui.common.text import counted, printable
from lhtui.formats.files import as_path
from lhtui.formats.streams import is_standard_output, is_stream
from lhtui.sweeps.files import changes
from lhtui.sweeps.options import settings
from lhtui.sweeps.run.pools import make_pool
from lhtui.sweeps.run.runner import Progress, Runner
from lhtui.sweeps.store.rows import writing_rows
from lhtui.sweeps.store.saved import saving, to_document
from lhtui.sweeps.store.taking_up import GameFiles, Start, is_same_file, taking_up
from lhtui.sweeps.summary import Results
from lhtui.views.sweep import findings, report


def run(options: Namespace) -> int:
    """Sweep and report. Files that are left out or out of date are named, and make it bad input."""
    given = {name: value for name, *_ in settings() if (value := getattr(options, name)) is not None}
    plotting.point_to_the_right_flag(options.out)
    plot = plotting.prepare(options.plot, (options.out, options.csv, options.resume))
    with ExitStack() as held:
        start = _take_up(given, options, held)
        console.warn_of_unused(given, start.results.plan.solvers)
        files, outdated = start.results.plan.files, changes.out_of_date(start.results)
        told = changes.left_out(start.results)
        for remark in (*(files.cautions if files else ()), *told):
            say(f"lhtui: {remark}")
        out, csv = (file.path if file else None for file in (start.out, start.csv))
        in_place = out and options.resume and is_same_file(out, as_path(options.resume))
        for path in (csv, None if in_place else out):
            console.confirm_replacing(path)
        if options.resume and not out and not start.results.complete:
            say(f"lhtui: {printable(options.resume)} is a stream, so nothing is saved without --out")
        results, stopped = follow(start, options)
    if stopped and out and not is_stream(out):
        say(f"lhtui: saved; continue with: lhtui sweep --resume {shlex.quote(printable(str(out)))}")
    try:
        _show(results, options, out, csv)
    finally:  # A reader that closes the pipe early must not cost the charts.
        if plot:
            plotting.write(plot, report.panels(results, report.reported(results, log=options.log)))
    left_out = changes.left_out(results)
    sys.stdout.flush()
    for remark in (*left_out[len(told) :], *outdated):
        say(f"lhtui: {remark}")
    if stopped:
        raise Stopped
    if left_out:
        say(f"lhtui: {len(left_out):,} left out, and {counted(results.plan.games, 'file')} swept")
    return BAD_INPUT if left_out or outdated else 0


def _take_up(given: dict[str, object], options: Namespace, held: ExitStack) -> Start:
    status = console.Status()

    def tell(read: int, of: int) -> None:
        if read % (1 + of // 200) == 0:
            status.tell(f"reading file {read + 1:,} of {of:,}")

    files = GameFiles(options.files or None, console.chosen_meaning(options), tell)
    try:
        return held.enter_context(taking_up(given, options.out, options.csv, options.resume, files))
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


def follow(start: Start, options: Namespace, name: str = "") -> tuple[Results, bool]:
    """Run a sweep under a progress bar. Returns its results, and whether it was stopped."""
    results = start.results
    began, begun_at = monotonic(), results.progress

    def tell(progress: Progress) -> None:
        bar = findings.progress(progress.results, monotonic() - began, begun_at, console.width() - 30).plain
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
