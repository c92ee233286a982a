"""Running sweeps, and going from their charts to games."""

import glob
import os
import shlex
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from lhtui.common.errors import GameError, read_choice
from lhtui.common.text import as_sentence, counted, quoted
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import METHODS
from lhtui.files.reading import as_path
from lhtui.formats.load import open_built_in, open_game
from lhtui.formats.parsing import LoadedGame, ReadOptions
from lhtui.sweeps import analysis
from lhtui.sweeps import options as sweep_options
from lhtui.sweeps.options import generator_option_names
from lhtui.sweeps.paper import FIGURES, PaperFigure
from lhtui.sweeps.plan import Plan, make_plan
from lhtui.sweeps.results import Results, SweepPoint
from lhtui.sweeps.saved import load_sweep, peek_sweep
from lhtui.sweeps.sources import FileRequest, FileSource, make_request, read_files
from lhtui.tui.commands import opening, prompts
from lhtui.tui.commands.prompts import family_summary, option_applies, size_hint
from lhtui.tui.model import saved_state
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import LOAD_JOB, Worker
from lhtui.tui.model.requests import Field, Form, FormValues, Menu, MenuItem, Page
from lhtui.tui.model.sweep import SweepView
from lhtui.tui.state import SWEEP, ChartSettings
from lhtui.views.sweep import findings, histograms
from lhtui.views.sweep import findings as units
from lhtui.views.sweep.histograms import Bin
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, line, wrapped_each


def start_or_stop(explorer: Explorer) -> None:
    sweep = explorer.sweep
    if sweep.running:
        sweep.stop()
    elif sweep.results.complete and (files := sweep.results.plan.files):
        _start_on_files(explorer, files.request, sweep.results.plan.options())
    elif sweep.results.complete:
        sweep.start_new(sweep.results.plan, sweep.figure)
    else:
        sweep.resume()
    explorer.show_sweep()


def settings_dialog(explorer: Explorer) -> None:
    """Ask for every option of a sweep, starting from the present one's."""
    plan = explorer.sweep.results.plan
    present = plan.options()

    def accept(values: dict[str, str]) -> None:
        if request := _pop_file_request(values):
            _start_on_files(explorer, request, values)
        else:
            explorer.sweep.start_new(make_plan(values))
            explorer.show_sweep(afresh=True)

    fields = [
        Field(
            name,
            present.get(name, ""),
            size_hint(about) if name == "size" else about,
            option_applies(name, FAMILIES, METHODS),
        )
        for name, about, _ in sweep_options.option_help()
    ]
    explorer.ask(_with_file_fields(Form("Start a sweep", fields, accept, family_summary), plan))


def presets_dialog(explorer: Explorer) -> None:
    def start(figure: PaperFigure) -> None:
        explorer.sweep.start_new(figure.plan(), figure)
        explorer.show_sweep()
        explorer.change(chart=ChartSettings(figure.chart, figure.log))

    options = [
        MenuItem(figure.name, f"{figure.place}: {figure.title}", partial(start, figure))
        for figure in FIGURES.values()
    ]
    explorer.ask(Menu("The experiments of Codenotti, De Rossi and Pagan", options))


def open_dialog(explorer: Explorer) -> None:
    """Offer the explorer's own saved sweeps, and the files that fit what is typed."""

    def show(path: Path, results: Results) -> None:
        explorer.sweep.show(results, path)
        explorer.show_sweep(afresh=True)

    def load(name: str | Path) -> None:
        path = as_path(name)
        explorer.jobs.start(LOAD_JOB, "reading the sweep", lambda _: load_sweep(path), partial(show, path))

    own = []
    for path, changed in saved_state.newest_first("sweeps")[:200]:
        head = peek_sweep(path)
        about = (
            f"{findings.describe_plan(head[0])} · {head[1]:.0%} of {head[0].games:,} games"
            if head
            else "damaged"
        )
        own.append(MenuItem(saved_state.format_time(changed), about, partial(load, path)))

    def options(typed: str) -> list[MenuItem]:
        found = [option for option in own if typed.lower() in f"{option.name} {option.about}".lower()]
        found += prompts.file_items(typed, load, ".json")
        direct = os.path.isfile(as_path(typed)) or (typed and not found)
        return [MenuItem(typed, "open this", partial(load, typed)), *found] if direct else found

    explorer.ask(Menu("Open a saved sweep", options, "type to filter, or give a file"))


def show_charts(explorer: Explorer) -> SweepView:
    if not explorer.sweep.results.started:
        running = explorer.sweep.running
        raise GameError(
            "The sweep has no results yet." if running else "There is no sweep yet. s starts one."
        )
    explorer.show_sweep()
    return explorer.charts


def _change_chart(explorer: Explorer, **changes: Any) -> None:
    explorer.change(chart=replace(explorer.state.chart, **changes))


def next_chart(explorer: Explorer) -> None:
    view = show_charts(explorer)
    _change_chart(
        explorer, kind=view.kinds[(view.kinds.index(view.chart.kind) + 1) % len(view.kinds)], bar=None
    )


def toggle_log(explorer: Explorer) -> None:
    _change_chart(explorer, log=not show_charts(explorer).chart.log, bar=None)


def next_axis(explorer: Explorer) -> None:
    view = show_charts(explorer)
    if len(analysis.swept_axes(view.results.plan)) < 2:
        raise GameError("This needs a sweep over two quantities, such as size and cap. S sets one up.")
    _change_chart(explorer, axis=view.chart.axis + 1)


def _bins(explorer: Explorer) -> list[Bin]:
    """The bars of the histogram in view, which is brought up if there is none."""
    box = explorer.boxes.get(SWEEP)
    if box and show_charts(explorer).histogram(*box.inside) is None:
        _change_chart(explorer, kind="steps")
    found = box and show_charts(explorer).histogram(*box.inside)
    if not found:
        raise GameError("No game has finished, so there are no bars.")
    return found


def move(explorer: Explorer, down: int, across: int) -> None:
    view = show_charts(explorer)
    points = view.results.started
    if down and len(points) == 1:
        raise GameError("This sweep has only one point. ← and → move over its histogram.")
    point = points[max(0, min(points.index(view.point) + down, len(points) - 1))]
    _change_chart(explorer, point=view.results.points.index(point))
    if across:
        last, bar = len(_bins(explorer)) - 1, view.chart.bar
        if bar is None:
            _change_chart(explorer, bar=0 if across > 0 else last)
        else:
            _change_chart(explorer, bar=max(0, min(min(bar, last) + across, last)))


def open_bar(explorer: Explorer) -> None:
    view = show_charts(explorer)
    if view.chart.bar is None:
        move(explorer, 0, 1)
        explorer.tell("← and → choose a bar, and Enter opens a game of it.")
        return
    bins = _bins(explorer)
    chosen = bins[min(view.chart.bar, len(bins) - 1)]
    if chosen.example is None:
        raise GameError("No game falls in this bar.")
    what = histograms.span_in_words(
        chosen, view.chart.kind, units.steps_name(view.point.solver, view.results.plan)
    )
    _open_game(explorer, view.point, chosen.example, f"A game with {what}")


def open_longest(explorer: Explorer) -> None:
    view = show_charts(explorer)
    point, plan = view.point, view.results.plan
    steps, whose = point.summary.steps, analysis.point_name(point, plan)
    run = f"The longest run of {whose}" if whose else "The longest run"
    reach = "was cut at" if point.summary.unfinished else "took"
    length = counted(steps.max, units.step_name(point.solver, plan), units.steps_name(point.solver, plan))
    _open_game(explorer, point, steps.examples[-1], f"{run}, which {reach} {length}")


def _open_game(explorer: Explorer, point: SweepPoint, index: int, what: str) -> None:
    if isinstance(point.source, FileSource):
        _open_swept_file(explorer, point.source, int(index), point.solver, what)
        return
    loaded = open_built_in(point.source.name(int(index)))
    opening.show_game(explorer, loaded, point.solver, f"{what}: {loaded.name}. End runs it.")


# Sweeps over files in the explorer: their fields of the form, reading them, and opening one of them.


FILES, READ_AS = "files", "read_as"
_MEANINGS = ("zero-sum", "symmetric", "costs")


def _with_file_fields(form: Form, present: Plan) -> Form:
    """Adds the fields for files. While some are named, those for generated games are hidden."""
    paths = read_options = ""
    if present.files:
        request = present.files.request
        paths = shlex.join(map(request.location, request.paths))
        read_options = ",".join(flag.lstrip("-") for flag in request.read_options.flags)
    fields = [
        *(_unless_files(field) if field.name in generator_option_names() else field for field in form.fields),
        Field(FILES, paths, "your files or folders, in place of a family"),
        Field(READ_AS, read_options, f"if need be: {', '.join(_MEANINGS)}", _names_files),
    ]
    return replace(
        form, fields=fields, remark=lambda typed: "" if _names_files(typed) else form.remark(typed)
    )


def _names_files(typed: FormValues) -> bool:
    return bool(typed[FILES])


def _unless_files(field: Field) -> Field:
    return field._replace(applies=lambda typed: not _names_files(typed) and field.applies(typed))


def _pop_file_request(values: dict[str, str]) -> FileRequest | None:
    """Takes the fields for files out of the form's values."""
    paths, words = values.pop(FILES, ""), values.pop(READ_AS, "")
    if not paths:
        return None
    said = {
        read_choice("way to read", word.lstrip("-"), _MEANINGS) for word in words.replace(",", " ").split()
    }
    read_options = ReadOptions.of(
        zero_sum="zero-sum" in said, symmetric="symmetric" in said, costs="costs" in said
    )
    return make_request(_paths(paths), read_options)


def _paths(typed: str) -> list[str]:
    """As a shell would split and expand them, unless all of it is one name."""
    try:
        words = [typed] if os.path.exists(os.path.expanduser(typed)) else shlex.split(typed)
    except ValueError as error:
        raise GameError(f"files: {str(error).lower()}") from None
    paths = []
    for word in map(os.path.expanduser, words):
        found = [word] if os.path.lexists(word) else sorted(glob.glob(word))
        if not found:
            raise GameError(f"there is no file or folder {quoted(word, 200)}")
        paths += found
    return paths


def _start_on_files(explorer: Explorer, request: FileRequest, options: Mapping[str, str]) -> None:
    """The options are checked at once. The present sweep stays until the files are read."""
    plan = make_plan(options)

    def read(worker: Worker) -> FileSource:
        files = read_files(request, lambda count, _: worker.on_progress_when_idle(count))
        return files.accepted_by(plan.solvers)

    def begin(files: FileSource) -> None:
        explorer.sweep.start_new(plan.for_files(files))
        explorer.show_sweep(afresh=True)
        if files.left_out or files.warnings:
            explorer.ask(Page(f"Sweeping {counted(len(files.games), 'file')}", partial(_remarks, files)))

    explorer.jobs.start(LOAD_JOB, "reading the files", read, begin)


def _remarks(files: FileSource, width: int) -> Lines:
    kinds = (("left out ", files.left_out), ("read with a doubt ", files.warnings))
    return wrapped_each(
        [line((kind, styles.WARNING), str(remark)) for kind, remarks in kinds for remark in remarks], width
    )


def _open_swept_file(explorer: Explorer, files: FileSource, index: int, solver: Solver, what: str) -> None:
    def read(worker: Worker) -> LoadedGame:
        worker.report_if_slow()
        loaded = open_game(Path(files.location(index)), files.request.read_options)
        if why_outdated := files.why_outdated(index):
            return loaded._replace(warnings=(f"{why_outdated}, so its steps may differ", *loaded.warnings))
        return loaded

    def show(loaded: LoadedGame) -> None:
        notice = [f"{what}: {loaded.name}.", *map(as_sentence, loaded.warnings), "End runs it."]
        opening.show_game(explorer, loaded, solver, " ".join(notice))

    explorer.jobs.start(LOAD_JOB, "reading the game", read, show)
