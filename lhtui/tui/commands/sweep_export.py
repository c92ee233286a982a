"""Writing a sweep's charts, or its games, to a file."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from lhtui.common.text import counted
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
    """What is written is the sweep as it stands when the file is named."""
    view, box = sweeping.show_charts(explorer), explorer.boxes.get(SWEEP)
    kinds = [kind for kind, _ in view.in_view(*box.inside)] if box else [view.chart.kind]
    drawn = [view.choice(kind) for kind in kinds if kind in charts.kinds(view.results)]
    offers = [(charts.chart_data(view.results, choice).title, choice.kind, [choice]) for choice in drawn]
    offers.append(
        ("all charts", "charts", report.report_charts(view.results, view.point, log=view.chart.log))
    )
    options = [
        MenuItem(name, "SVG, PNG or PDF", partial(_ask_for_picture, explorer, view.results, stem, choices))
        for name, stem, choices in offers
    ]
    write_rows = partial(_write_rows, explorer, view.results)
    ask_for_rows = partial(saving.ask_path, explorer, "Write the games to:", "sweep.csv", write_rows)
    options.append(MenuItem("a row for each game", "CSV", ask_for_rows))
    explorer.ask(Menu("Write the sweep to a file", options))


def _as_it_stands(explorer: Explorer, shown: Results) -> Results:
    """The sweep may have gone on behind the dialogs. If another has taken its place, it stays as it was."""
    present = explorer.sweep.results
    is_same = (present.plan.sources, present.plan.solvers) == (shown.plan.sources, shown.plan.solvers)
    return present if is_same and present.progress >= shown.progress else shown


def _ask_for_picture(explorer: Explorer, shown: Results, stem: str, choices: Sequence[ChartSpec]) -> None:
    chart_files.check_installed()

    def write(path: Path) -> None:
        results = _as_it_stands(explorer, shown)
        present = {(point.source, point.solver): point for point in results.points}
        fresh = [each._replace(point=present[each.point.source, each.point.solver]) for each in choices]

        def work(_: Worker) -> list[str]:
            picture = chart_files.render(report.captioned_charts(results, fresh), path)
            with write_atomically(path, stoppable=True) as file:
                file.write(picture)
            return []

        told = f"Wrote {counted(len(choices), 'chart')} to {path}"
        saving.start_writing(explorer, "drawing", work, lambda _: explorer.tell(told))

    question, usual = f"Write to ({' '.join(chart_files.ENDINGS)}):", f"sweep-{stem.replace(' ', '-')}.svg"
    saving.ask_path(explorer, question, usual, write, chart_files.check_ending)


def _write_rows(explorer: Explorer, shown: Results, path: Path) -> None:
    """A sweep keeps no single games, so those that it has reached are solved again."""
    results = _as_it_stands(explorer, shown)
    plan = replace(results.plan, games=max(point.summary.games for point in results.points))
    told = f"Wrote the rows of {counted(plan.games * len(plan.sources), 'game')} to {path}"
    work = partial(_solve_again, results, plan, path)
    saving.start_writing(explorer, "writing rows", work, lambda _: explorer.tell(told))


def _solve_again(shown: Results, plan: Plan, path: Path, worker: Worker) -> list[str]:
    require_unchanged(shown)
    with closing(OutputFile(path)) as out, writing_all_rows(plan, out) as rows:
        Runner(
            Results.empty(plan),
            make_pool(plan),
            stop=worker.stop,
            report=lambda _: worker.on_progress(rows.count),
            rows=rows,
        ).run()
    return []
