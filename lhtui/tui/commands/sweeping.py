"""Starting and opening sweeps, moving over their charts, and opening one of their games."""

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
from lhtui.formats.flags import FLAGS, Setting
from lhtui.formats.load import open_built_in, open_game
from lhtui.formats.parsing import LoadedGame, ReadOptions
from lhtui.sweeps import analysis
from lhtui.sweeps.options import generator_option_names, option_help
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
from lhtui.views.sweep.histograms import Bin
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, line, wrapped_each

FILES, READ_AS = "files", "read_as"
"""The fields of the settings form for a sweep over the user's files."""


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
    """Ask for every option of a sweep, starting from the current one's."""

    def accept(values: dict[str, str]) -> None:
        if request := _pop_file_request(values):
            _start_on_files(explorer, request, values)
        else:
            explorer.sweep.start_new(make_plan(values))
            explorer.show_sweep(afresh=True)

    def remark(typed: FormValues) -> str:
        return "" if typed[FILES] else family_summary(typed)

    explorer.ask(Form("Start a sweep", _settings_fields(explorer.sweep.results.plan), accept, remark))


def _settings_fields(plan: Plan) -> list[Field]:
    """Make the form's fields. While files are named, those for generated games are hidden."""

    def applies(name: str, typed: FormValues) -> bool:
        is_replaced_by_files = typed[FILES] and name in generator_option_names()
        return not is_replaced_by_files and option_applies(name, FAMILIES, METHODS)(typed)

    values, fields = plan.options(), []
    for name, about, _ in option_help():
        hint = size_hint(about) if name == "size" else about
        fields.append(Field(name, values.get(name, ""), hint, partial(applies, name)))
    paths = ways = ""
    if plan.files:
        request = plan.files.request
        paths = shlex.join(map(request.location, request.paths))
        ways = ", ".join(flag.removeprefix("--") for flag in request.read_options.flags)
    return [
        *fields,
        Field(FILES, paths, "your files or folders, in place of a family"),
        Field(READ_AS, ways, "flags, like zero-sum, header, drop NAME", lambda typed: bool(typed[FILES])),
    ]


def _pop_file_request(values: dict[str, str]) -> FileRequest | None:
    """Remove the fields for files from the form's values, and return what they ask for."""
    paths, flags = values.pop(FILES, ""), values.pop(READ_AS, "")
    return make_request(_paths(paths), _read_options(flags)) if paths else None


def _read_options(typed: str) -> ReadOptions:
    """Read flags that are parted by commas or spaces. Their dashes may be left out."""
    lexer = shlex.shlex(typed, posix=True)
    lexer.whitespace, lexer.whitespace_split, lexer.commenters = " ,=", True, ""
    try:
        words = iter(list(lexer))
    except ValueError as error:
        raise GameError(f"read-as: {str(error).lower()}") from None
    flags = {name.removeprefix("--"): flag for name, flag in FLAGS.items()}
    settings: list[Setting] = []
    for word in words:
        flag = flags[read_choice("way to read", word.lstrip("-"), list(flags))]
        for earlier, _ in settings:
            if earlier.field == flag.field and earlier != flag:
                raise GameError(f"choose one of {earlier.name[2:]} and {flag.name[2:]}")
        settings.append((flag, next(words, "") if flag.argument else ""))
    return ReadOptions().with_settings(settings)


def _paths(typed: str) -> list[str]:
    """Split and expand typed paths as a shell would, unless the whole text names one file."""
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
    """Check the options, read the files in the background, and only then replace the current sweep."""
    plan = make_plan(options)

    def read(worker: Worker) -> FileSource:
        files = read_files(request, lambda count, _: worker.on_progress_when_idle(count))
        return files.accepted_by(plan.solvers)

    def begin(files: FileSource) -> None:
        explorer.sweep.start_new(plan.for_files(files))
        explorer.show_sweep(afresh=True)
        if files.left_out or files.warnings:
            explorer.ask(Page(f"Sweeping {counted(len(files.games), 'file')}", partial(_file_notes, files)))

    explorer.jobs.start(LOAD_JOB, "reading the files", read, begin)


def _file_notes(files: FileSource, width: int) -> Lines:
    kinds = (("left out ", files.left_out), ("check how it was read: ", files.warnings))
    return wrapped_each(
        [line((kind, styles.WARNING), str(remark)) for kind, remarks in kinds for remark in remarks], width
    )


def presets_dialog(explorer: Explorer) -> None:
    def start(figure: PaperFigure) -> None:
        explorer.sweep.start_new(figure.plan(), figure)
        explorer.show_sweep()
        explorer.change(chart=ChartSettings(figure.chart, figure.log))

    items = [
        MenuItem(figure.name, f"{figure.place}: {figure.title}", partial(start, figure))
        for figure in FIGURES.values()
    ]
    explorer.ask(Menu("The experiments of Codenotti, De Rossi and Pagan", items))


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
        about = "damaged"
        if head := peek_sweep(path):
            plan, progress = head
            about = f"{findings.describe_plan(plan)} · {progress:.0%} of {counted(plan.games, 'game')}"
        own.append(MenuItem(saved_state.format_time(changed), about, partial(load, path)))

    def items(typed: str) -> list[MenuItem]:
        found = [item for item in own if typed.lower() in f"{item.name} {item.about}".lower()]
        found += prompts.file_items(typed, load, ".json")
        direct = os.path.isfile(as_path(typed)) or (typed and not found)
        return [MenuItem(typed, "open this file", partial(load, typed)), *found] if direct else found

    explorer.ask(Menu("Open a saved sweep", items, "type to filter, or give a file"))


def show_charts(explorer: Explorer) -> SweepView:
    """Bring the sweep into view and return it. Refuse if it has no results."""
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
    kind = view.kinds[(view.kinds.index(view.chart.kind) + 1) % len(view.kinds)]
    _change_chart(explorer, kind=kind, bar=None)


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
    """Move the cursor down over the sweep's points, and across over the histogram's bars."""
    view = show_charts(explorer)
    points = view.results.started
    if down and len(points) == 1:
        raise GameError("This sweep's table has only one row. ← and → move over its histogram.")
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
    unit = findings.steps_name(view.point.solver, view.results.plan)
    what = histograms.span_in_words(chosen, view.chart.kind, unit)
    _open_game(explorer, view.point, chosen.example, f"A game with {what}")


def open_longest(explorer: Explorer) -> None:
    view = show_charts(explorer)
    point, plan = view.point, view.results.plan
    steps, whose = point.summary.steps, analysis.point_name(point, plan)
    run = f"The longest run of {whose}" if whose else "The longest run"
    reach = "was cut at" if point.summary.unfinished else "took"
    length = counted(
        steps.max, findings.step_name(point.solver, plan), findings.steps_name(point.solver, plan)
    )
    _open_game(explorer, point, steps.examples[-1], f"{run}, which {reach} {length}")


def _open_game(explorer: Explorer, point: SweepPoint, index: int, what: str) -> None:
    if isinstance(point.source, FileSource):
        _open_swept_file(explorer, point.source, int(index), point.solver, what)
        return
    loaded = open_built_in(point.source.name(int(index)))
    opening.show_game(explorer, loaded, point.solver, f"{what}: {loaded.name}. Press End to run it.")


def _open_swept_file(explorer: Explorer, files: FileSource, index: int, solver: Solver, what: str) -> None:
    def read() -> LoadedGame:
        loaded = open_game(Path(files.location(index)), files.request.read_options)
        if why_outdated := files.why_outdated(index):
            return loaded._replace(warnings=(f"{why_outdated}, so its steps may differ", *loaded.warnings))
        return loaded

    def show(loaded: LoadedGame) -> None:
        notice = [f"{what}: {loaded.name}.", *map(as_sentence, loaded.warnings), "Press End to run it."]
        opening.show_game(explorer, loaded, solver, " ".join(notice))

    explorer.jobs.start_call(LOAD_JOB, "reading the game", read, show)
