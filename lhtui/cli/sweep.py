"""`lhtui sweep`."""

import json
import os
import shlex
from argparse import Namespace
from pathlib import Path
from time import monotonic

from lhtui.cli import console
from lhtui.cli.streams import say
from lhtui.common.stopping import Stopped
from lhtui.common.text import printable
from lhtui.formats.files import as_path
from lhtui.sweeps.api import begin
from lhtui.sweeps.options import settings
from lhtui.sweeps.run.pools import make_pool
from lhtui.sweeps.run.runner import Progress, Runner
from lhtui.sweeps.store.rows import writing_rows
from lhtui.sweeps.store.saved import saver, to_document
from lhtui.sweeps.summary import Results
from lhtui.views.sweep import findings, report


def run(options: Namespace) -> int:
    given = {name: value for name, *_ in settings() if (value := getattr(options, name)) is not None}
    results, out, csv = begin(given, options.out, options.csv, options.resume)
    console.warn_of_unused(given, results.plan.solvers)
    in_place = out and options.resume and os.path.realpath(out) == os.path.realpath(as_path(options.resume))
    for path in (csv, None if in_place else out):
        console.confirm_replacing(path)
    results, stopped = follow(results, options, out, csv)
    if stopped and out:
        say(f"lhtui: saved; continue with: lhtui sweep --resume {shlex.quote(printable(str(out)))}")
    if options.json:
        print(json.dumps(to_document(results)))
    else:
        console.show(report.sweep_report(results, console.width(), log=options.log))
    if stopped:
        raise Stopped
    return 0


def follow(
    results: Results, options: Namespace, out: Path | None = None, csv: Path | None = None, name: str = ""
) -> tuple[Results, bool]:
    """Run a sweep under a progress bar. Returns its results, and whether it was stopped."""
    began, begun_at = monotonic(), results.progress

    def tell(progress: Progress) -> None:
        bar = findings.progress(progress.results, monotonic() - began, begun_at, console.width() - 30).plain
        status.tell(f"{name} {progress.note or bar}".lstrip())
        if options.scheduler:
            status.log(progress.note)

    pool = make_pool(results.plan, options.workers, options.scheduler)
    try:
        with console.status_line() as status, writing_rows(results.plan, csv) as rows:
            runner = Runner(results, pool, stop=status.stop, report=tell, save=saver(out), rows=rows)
            return runner.run(), False
    except Stopped:
        return runner.results, True
