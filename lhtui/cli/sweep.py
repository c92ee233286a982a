"""`lhtui sweep`."""

import json
import shlex
import sys
from argparse import Namespace
from contextlib import redirect_stdout
from pathlib import Path
from time import monotonic

from lhtui.cli import console, plotting
from lhtui.cli.streams import say
from lhtui.common.stopping import Stopped
from lhtui.common.text import printable
from lhtui.formats.files import as_path
from lhtui.formats.streams import is_standard_output, is_stream
from lhtui.sweeps.options import settings
from lhtui.sweeps.run.pools import make_pool
from lhtui.sweeps.run.runner import Progress, Runner
from lhtui.sweeps.store.rows import writing_rows
from lhtui.sweeps.store.saved import saving, to_document
from lhtui.sweeps.store.taking_up import Start, is_same_file, taking_up
from lhtui.sweeps.summary import Results
from lhtui.views.sweep import findings, report


def run(options: Namespace) -> int:
    given = {name: value for name, *_ in settings() if (value := getattr(options, name)) is not None}
    plotting.point_to_the_right_flag(options.out)
    plot = plotting.prepare(options.plot, (options.out, options.csv, options.resume))
    with taking_up(given, options.out, options.csv, options.resume) as start:
        console.warn_of_unused(given, start.results.plan.solvers)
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
    if stopped:
        raise Stopped
    return 0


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

    pool = make_pool(results.plan, options.workers, options.scheduler)
    try:
        with (
            console.status_line() as status,
            writing_rows(results, start.csv) as rows,
            saving(start.out) as save,
        ):
            runner = Runner(results, pool, stop=status.stop, report=tell, save=save, rows=rows)
            return runner.run(), False
    except Stopped:
        return runner.results, True
