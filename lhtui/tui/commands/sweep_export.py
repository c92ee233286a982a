"""Writing a sweep's charts, or its games, to a file."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from lhtui.common.text import counted, listed
from lhtui.files.writing import OutputFile, write_atomically
from lhtui.sweeps.csv_rows import writing_all_rows
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.results import Results, require_unchanged
from lhtui.sweeps.runner import Runner, make_pool
from lhtui.tui.commands import saving, sweeping
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import Worker
from lhtui.tui.model.requests import Menu, MenuItem
from lhtui.tui.state import SWEEP
from lhtui.views.sweep import chart_files, charts, report
from lhtui.views.sweep.charts import ChartSpec


def export_dialog(explorer: Explorer) -> None:
    """Offer the charts in view, all charts, or a CSV file. The latest results are written."""
    view, box = sweeping.show_charts(explorer), explorer.boxes.get(SWEEP)
    kinds = [kind for kind, _ in view.in_view(*box.inside)] if box else [view.chart.kind]
    drawn = [view.chart_spec(kind) for kind in kinds if kind in charts.kinds(view.results)]
    offers = [(charts.chart_data(view.results, spec).title, spec.kind, [spec]) for spec in drawn]
    everything = report.report_charts(view.results, view.point, log=view.chart.log)
    offers.append(("all charts", "charts", everything))
    items = [
        MenuItem(name, "SVG, PNG or PDF", partial(_ask_for_chart_file, explorer, view.results, stem, specs))
        for name, stem, specs in offers
    ]
    write_rows = partial(_write_rows, explorer, view.results)
    ask_for_rows = partial(saving.ask_path, explorer, "Write the games to:", "sweep.csv", write_rows)
    items.append(MenuItem("a row for each game", "CSV", ask_for_rows))
    explorer.ask(Menu("Write the sweep to a file", items))


def _latest_results(explorer: Explorer, shown: Results) -> Results:
    """The latest results of the sweep that was shown, which may have run on or been replaced since."""
    current = explorer.sweep.results
    is_same = (current.plan.sources, current.plan.solvers) == (shown.plan.sources, shown.plan.solvers)
    return current if is_same and current.progress >= shown.progress else shown


def _ask_for_chart_file(explorer: Explorer, shown: Results, stem: str, specs: Sequence[ChartSpec]) -> None:
    """Ask for a file, and draw the charts into it in the background."""
    chart_files.check_installed()

    def write(path: Path) -> None:
        results = _latest_results(explorer, shown)
        current = {(point.source, point.solver): point for point in results.points}
        fresh = [each._replace(point=current[each.point.source, each.point.solver]) for each in specs]

        def work(_: Worker) -> None:
            picture = chart_files.render(report.captioned_charts(results, fresh), path)
            with write_atomically(path, stoppable=True) as file:
                file.write(picture)

        message = f"Wrote {counted(len(specs), 'chart')} to {path}"
        saving.start_writing(explorer, "drawing", work, lambda _: explorer.tell(message))

    question, usual = (
        f"Write to a {listed(chart_files.ENDINGS, conjunction='or')} file:",
        f"sweep-{stem.replace(' ', '-')}.svg",
    )
    saving.ask_path(explorer, question, usual, write, chart_files.check_ending)


def _write_rows(explorer: Explorer, shown: Results, path: Path) -> None:
    """Write a row for each game so far. A sweep keeps no single games, so they are solved again."""
    results = _latest_results(explorer, shown)
    plan = replace(results.plan, games=max(point.summary.games for point in results.points))
    message = f"Wrote the rows of {counted(plan.games * len(plan.sources), 'game')} to {path}"
    work = partial(_solve_again, results, plan, path)
    saving.start_writing(explorer, "writing rows", work, lambda _: explorer.tell(message))


def _solve_again(shown: Results, plan: Plan, path: Path, worker: Worker) -> None:
    require_unchanged(shown)
    with closing(OutputFile(path)) as out, writing_all_rows(plan, out) as rows:
        Runner(
            Results.empty(plan),
            make_pool(plan),
            stop=worker.stop,
            report=lambda _: worker.on_progress(rows.count),
            rows=rows,
        ).run()
