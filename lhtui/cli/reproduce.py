"""`lhtui reproduce`: repeat the paper's experiments, and compare the results with its claims."""

import sys
from argparse import Namespace

from rich.text import Text

from lhtui.cli import console
from lhtui.cli.sweep import prepare_plot, run_with_progress, write_plot
from lhtui.common.errors import read_choice
from lhtui.common.stopping import Stopped
from lhtui.sweeps.paper import FIGURES
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.results import Results
from lhtui.sweeps.resume import OpenSweep
from lhtui.views.sweep import report
from lhtui.views.text import styles
from lhtui.views.text.lines import table


def run(options: Namespace) -> int:
    """Run the experiments, and print each as it ends."""
    figures = [FIGURES[read_choice("figure", name, list(FIGURES))] for name in options.figures or FIGURES]
    if options.list:
        console.show(
            table([[(figure.name, styles.KEY), figure.place, figure.title] for figure in figures], "<<<")
        )
        return 0
    plot, charts = prepare_plot(options.plot), []
    done: dict[Plan, Results] = {}  # Some figures share a sweep.
    try:
        for figure in figures:
            plan = figure.plan(full=options.full)
            if plan not in done:
                sweep = OpenSweep(Results.empty(plan))
                done[plan], stopped = run_with_progress(sweep, options, name=figure.name)
                if stopped:
                    raise Stopped
            charts += report.captioned_charts(done[plan], [report.figure_chart(figure, done[plan])])
            console.show([*report.figure_report(figure, done[plan], console.width()), Text()])
            sys.stdout.flush()
    finally:  # The figures that are done are written, however the rest ends.
        if plot and charts:
            write_plot(plot, charts)
    return 0
