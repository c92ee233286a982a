"""`lhtui reproduce`."""

import sys
from argparse import Namespace

from rich.text import Text

from lhtui.cli import console, plotting
from lhtui.cli.sweep import follow
from lhtui.common.errors import one_of
from lhtui.common.stopping import Stopped
from lhtui.sweeps.paper.figures import FIGURES
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.store.taking_up import Start
from lhtui.sweeps.summary import Results
from lhtui.views.sweep import report
from lhtui.views.text import styles
from lhtui.views.text.lines import table


def run(options: Namespace) -> int:
    """Print each experiment as it ends."""
    figures = [FIGURES[one_of("figure", name, list(FIGURES))] for name in options.figures or FIGURES]
    if options.list:
        console.show(
            table([[(figure.name, styles.KEY), figure.place, figure.title] for figure in figures], "<<<")
        )
        return 0
    plot, panels = plotting.prepare(options.plot), []
    done: dict[Plan, Results] = {}  # Some figures show two sides of one sweep.
    try:
        for figure in figures:
            plan = figure.plan(full=options.full)
            if plan not in done:
                done[plan], stopped = follow(Start(Results.empty(plan)), options, name=figure.name)
                if stopped:
                    raise Stopped
            panels += report.panels(done[plan], [report.figure_chart(figure, done[plan])])
            console.show([*report.figure_report(figure, done[plan], console.width()), Text()])
            sys.stdout.flush()
    finally:  # The figures that are done are written, however the rest ends.
        if plot and panels:
            plotting.write(plot, panels)
    return 0
