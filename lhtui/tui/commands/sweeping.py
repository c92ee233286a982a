"""Running sweeps, and going from their charts to games."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from lhtui.common.errors import GameError
from lhtui.common.text import counted
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.registry import METHODS
from lhtui.formats.files import as_path
from lhtui.formats.load import open_built_in
from lhtui.sweeps import analysis
from lhtui.sweeps import options as sweep_options
from lhtui.sweeps.files.source import Files
from lhtui.sweeps.paper.figures import FIGURES, Figure
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.store.saved import load_sweep, peek_sweep
from lhtui.sweeps.summary import Point, Results
from lhtui.tui.commands import opening, picking, sweeping_files
from lhtui.tui.commands.fields import about_family, about_size, while_meant
from lhtui.tui.model import folders
from lhtui.tui.model.charts import Charts
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import LOAD_JOB
from lhtui.tui.model.requests import Choose, Field, Form, Option
from lhtui.tui.model.state import SWEEP, Chart
from lhtui.views.sweep import findings, histograms, units
from lhtui.views.sweep.histograms import Bin


def start_or_stop(explorer: Explorer) -> None:
    laboratory = explorer.laboratory
    if laboratory.running:
        laboratory.stop()
    elif laboratory.results.complete and (files := laboratory.results.plan.files):
        sweeping_files.start(explorer, files.request, laboratory.results.plan.options())
    elif laboratory.results.complete:
        laboratory.start_afresh(laboratory.results.plan, laboratory.figure)
    else:
        laboratory.go_on()
    explorer.show_sweep()


def settings(explorer: Explorer) -> None:
    """Ask for every option of a sweep, starting from the present one's."""
    plan = explorer.laboratory.results.plan
    present = plan.options()

    def accept(values: dict[str, str]) -> None:
        if request := sweeping_files.take_request(values):
            sweeping_files.start(explorer, request, values)
        else:
            explorer.laboratory.start_afresh(make_plan(values))
            explorer.show_sweep(afresh=True)

    fields = [
        Field(
            name,
            present.get(name, ""),
            about_size(about) if name == "size" else about,
            while_meant(name, FAMILIES, METHODS),
        )
        for name, about, _ in sweep_options.settings()
    ]
    explorer.ask(sweeping_files.with_files(Form("Start a sweep", fields, accept, about_family), plan))


def presets(explorer: Explorer) -> None:
    def start(figure: Figure) -> None:
        explorer.laboratory.start_afresh(figure.plan(), figure)
        explorer.show_sweep()
        explorer.change(chart=Chart(figure.chart, figure.log))

    options = [
        Option(figure.name, f"{figure.place}: {figure.title}", partial(start, figure))
        for figure in FIGURES.values()
    ]
    explorer.ask(Choose("The experiments of Codenotti, De Rossi and Pagan", options))


def saved(explorer: Explorer) -> None:
    """Offer the explorer's own saved sweeps, and the files that fit what is typed."""

    def show(path: Path, results: Results) -> None:
        explorer.laboratory.show(results, path)
        explorer.show_sweep(afresh=True)

    def load(name: str | Path) -> None:
        path = as_path(name)
        explorer.jobs.start(LOAD_JOB, "reading the sweep", lambda _: load_sweep(path), partial(show, path))

    own = []
    for path, changed in folders.newest_first("sweeps")[:200]:
        head = peek_sweep(path)
        about = (
            f"{findings.describe(head[0])} · {head[1]:.0%} of {head[0].games:,} games" if head else "damaged"
        )
        own.append(Option(folders.when(changed), about, partial(load, path)))

    def options(typed: str) -> list[Option]:
        found = [option for option in own if typed.lower() in f"{option.name} {option.about}".lower()]
        found += picking.files(typed, load, ".json")
        direct = os.path.isfile(as_path(typed)) or (typed and not found)
        return [Option(typed, "open this", partial(load, typed)), *found] if direct else found

    explorer.ask(Choose("Open a saved sweep", options, "type to filter, or give a file"))


def in_view(explorer: Explorer) -> Charts:
    if not explorer.laboratory.results.started:
        running = explorer.laboratory.running
        raise GameError(
            "The sweep has no results yet." if running else "There is no sweep yet. s starts one."
        )
    explorer.show_sweep()
    return explorer.charts


def _change(explorer: Explorer, **changes: Any) -> None:
    explorer.change(chart=replace(explorer.state.chart, **changes))


def next_chart(explorer: Explorer) -> None:
    view = in_view(explorer)
    _change(explorer, kind=view.kinds[(view.kinds.index(view.chart.kind) + 1) % len(view.kinds)], bar=None)


def toggle_log(explorer: Explorer) -> None:
    _change(explorer, log=not in_view(explorer).chart.log, bar=None)


def next_axis(explorer: Explorer) -> None:
    view = in_view(explorer)
    if len(analysis.swept(view.results.plan)) < 2:
        raise GameError("This needs a sweep over two quantities, such as size and cap. S sets one up.")
    _change(explorer, axis=view.chart.axis + 1)


def _bins(explorer: Explorer) -> list[Bin]:
    """The bars of the histogram in view, which is brought up if there is none."""
    box = explorer.boxes.get(SWEEP)
    if box and in_view(explorer).histogram(*box.inside) is None:
        _change(explorer, kind="steps")
    found = box and in_view(explorer).histogram(*box.inside)
    if not found:
        raise GameError("No game has finished, so there are no bars.")
    return found


def move(explorer: Explorer, down: int, across: int) -> None:
    view = in_view(explorer)
    points = view.results.started
    if down and len(points) == 1:
        raise GameError("This sweep has only one point. ← and → move over its histogram.")
    point = points[max(0, min(points.index(view.point) + down, len(points) - 1))]
    _change(explorer, point=view.results.points.index(point))
    if across:
        last, bar = len(_bins(explorer)) - 1, view.chart.bar
        if bar is None:
            _change(explorer, bar=0 if across > 0 else last)
        else:
            _change(explorer, bar=max(0, min(min(bar, last) + across, last)))


def open_bar(explorer: Explorer) -> None:
    view = in_view(explorer)
    if view.chart.bar is None:
        move(explorer, 0, 1)
        explorer.tell("← and → choose a bar, and Enter opens a game of it.")
        return
    bins = _bins(explorer)
    chosen = bins[min(view.chart.bar, len(bins) - 1)]
    if chosen.example is None:
        raise GameError("No game falls in this bar.")
    what = histograms.span_in_words(
        chosen, view.chart.kind, units.steps(view.point.solver, view.results.plan)
    )
    _open_game(explorer, view.point, chosen.example, f"A game with {what}")


def open_longest(explorer: Explorer) -> None:
    view = in_view(explorer)
    point, plan = view.point, view.results.plan
    steps, whose = point.summary.steps, analysis.distinction(point, plan)
    run = f"The longest run of {whose}" if whose else "The longest run"
    reach = "was cut at" if point.summary.unfinished else "took"
    length = counted(steps.max, units.step(point.solver, plan), units.steps(point.solver, plan))
    _open_game(explorer, point, steps.examples[-1], f"{run}, which {reach} {length}")


def _open_game(explorer: Explorer, point: Point, index: int, what: str) -> None:
    if isinstance(point.source, Files):
        sweeping_files.open_file(explorer, point.source, int(index), point.solver, what)
        return
    loaded = open_built_in(point.source.name(int(index)))
    opening.take_up(explorer, loaded, point.solver, f"{what}: {loaded.name}. End runs it.")
