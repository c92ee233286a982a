"""Writing a sweep's charts, or its games, to a file."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from lhtui.common.text import counted
from lhtui.formats.writing import Output, replacing
from lhtui.sweeps.files.changes import require_unchanged
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.run.pools import make_pool
from lhtui.sweeps.run.runner import Runner
from lhtui.sweeps.store.rows import writing_all_rows
from lhtui.sweeps.summary import Results
from lhtui.tui.commands import sharing, sweeping
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import Worker
from lhtui.tui.model.requests import Choose, Option
from lhtui.tui.model.state import SWEEP
from lhtui.views.sweep import charts, pictures, report
from lhtui.views.sweep.charts import Choice


def export(explorer: Explorer) -> None:
    """What is written is the sweep as it stands when the file is named."""
    view, box = sweeping.in_view(explorer), explorer.boxes.get(SWEEP)
    kinds = [kind for kind, _ in view.in_view(*box.inside)] if box else [view.chart.kind]
    drawn = [view.choice(kind) for kind in kinds if kind in charts.kinds(view.results)]
    offers = [(charts.describe(view.results, choice).title, choice.kind, [choice]) for choice in drawn]
    offers.append(("all charts", "charts", report.reported(view.results, view.point, log=view.chart.log)))
    options = [
        Option(name, "SVG, PNG or PDF", partial(_ask_for_picture, explorer, view.results, stem, choices))
        for name, stem, choices in offers
    ]
    write_rows = partial(_write_rows, explorer, view.results)
    ask_for_rows = partial(sharing.ask_path, explorer, "Write the games to:", "sweep.csv", write_rows)
    options.append(Option("a row for each game", "CSV", ask_for_rows))
    explorer.ask(Choose("Write the sweep to a file", options))


def _as_it_stands(explorer: Explorer, shown: Results) -> Results:
    """The sweep may have gone on behind the dialogs. If another has taken its place, it stays as it was."""
    present = explorer.laboratory.results
    is_same = (present.plan.sources, present.plan.solvers) == (shown.plan.sources, shown.plan.solvers)
    return present if is_same and present.progress >= shown.progress else shown


def _ask_for_picture(explorer: Explorer, shown: Results, stem: str, choices: Sequence[Choice]) -> None:
    pictures.check_installed()

    def write(path: Path) -> None:
        results = _as_it_stands(explorer, shown)
        present = {(point.source, point.solver): point for point in results.points}
        fresh = [each._replace(point=present[each.point.source, each.point.solver]) for each in choices]

        def work(_: Worker) -> list[str]:
            picture = pictures.render(report.panels(results, fresh), path)
            with replacing(path, stoppable=True) as file:
                file.write(picture)
            return []

        told = f"Wrote {counted(len(choices), 'chart')} to {path}"
        sharing.start_writing(explorer, "drawing", work, lambda _: explorer.tell(told))

    question, usual = f"Write to ({' '.join(pictures.ENDINGS)}):", f"sweep-{stem.replace(' ', '-')}.svg"
    sharing.ask_path(explorer, question, usual, write, pictures.check_ending)


def _write_rows(explorer: Explorer, shown: Results, path: Path) -> None:
    """A sweep keeps no single games, so those that it has reached are solved again."""
    results = _as_it_stands(explorer, shown)
    plan = replace(results.plan, games=max(point.summary.games for point in results.points))
    told = f"Wrote the rows of {counted(plan.games * len(plan.sources), 'game')} to {path}"
    work = partial(_solve_again, results, plan, path)
    sharing.start_writing(explorer, "writing rows", work, lambda _: explorer.tell(told))


def _solve_again(shown: Results, plan: Plan, path: Path, worker: Worker) -> list[str]:
    require_unchanged(shown)
    with closing(Output(path)) as out, writing_all_rows(plan, out) as rows:
        Runner(
            Results.empty(plan),
            make_pool(plan),
            stop=worker.stop,
            report=lambda _: worker.watch(rows.count),
            rows=rows,
        ).run()
    return []
