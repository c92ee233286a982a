"""Taking up another game: from a file, a sample, a family, a paste, or an earlier explorer."""

import os
from collections.abc import Callable
from functools import partial
from itertools import islice

from lhtui.common.errors import GameError
from lhtui.common.text import as_sentence
from lhtui.engine.families.drawn import INTEGER
from lhtui.engine.families.family import SEED, Spec, format_size
from lhtui.engine.families.registry import FAMILIES, read_spec
from lhtui.engine.methods.method import Solver
from lhtui.engine.stepping.replay import RunSpec
from lhtui.formats import load
from lhtui.formats.load import A_SPEC, BUILT_IN, SPEC_PATTERN, open_built_in, open_game, read_text
from lhtui.formats.parsing import LoadedGame, LoneMatrix, ParsedGame, build_game
from lhtui.sweeps.results import Results
from lhtui.sweeps.saved import load_sweep
from lhtui.tui.commands import prompts, saving
from lhtui.tui.commands.prompts import family_summary, matching_entries, option_applies, size_hint
from lhtui.tui.model import saved_state
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import LOAD_JOB, Worker
from lhtui.tui.model.requests import Field, Form, FormValues, Menu, MenuItem, PasteBox
from lhtui.tui.state import PASTED, Document

SHORT_TEXT = 20_000
UNENDED = "The end of the paste has not come, so the game may be cut short."


def show_game(explorer: Explorer, loaded: LoadedGame, solver: Solver | None = None, notice: str = "") -> None:
    def proceed() -> None:
        explorer.bring_stepper_forward()
        explorer.open(Document(loaded), RunSpec(solver or explorer.plain_solver()))
        if told := notice or describe_reading(loaded):
            explorer.tell(told, is_warning=bool(loaded.warnings))

    document = explorer.document
    if UNENDED in document.loaded.warnings and not document.history:  # This may be the rest of that paste.
        proceed()
    else:
        saving.confirm_unsaved_edits(explorer, proceed)


def describe_reading(loaded: LoadedGame) -> str:
    """Empty for a sample or a spec, which can be read in only one way."""
    if loaded.form in BUILT_IN and not loaded.read_options.costs:
        return ""
    form = f"{loaded.form}, as costs" if loaded.read_options.costs else loaded.form
    return " ".join(
        ["Read as {}: {}×{}.".format(form, *loaded.game.shape), *map(as_sentence, loaded.warnings)]
    )


def _load(
    explorer: Explorer,
    read: Callable[[], LoadedGame],
    finish: Callable[[LoadedGame], LoadedGame] = lambda loaded: loaded,
) -> None:
    """In the background, since a file may be large. If it fails, the open game stays."""

    def work(worker: Worker) -> LoadedGame | ParsedGame:
        worker.report_if_slow()
        try:
            return read()
        except LoneMatrix as lone:
            return lone.parsed

    def done(outcome: LoadedGame | ParsedGame) -> None:
        if isinstance(outcome, ParsedGame):
            ask_about_lone_matrix(explorer, outcome, finish)
        else:
            show_game(explorer, finish(outcome))

    explorer.jobs.start(LOAD_JOB, "reading the game", work, done)


def ask_about_lone_matrix(
    explorer: Explorer, parsed: ParsedGame, finish: Callable[[LoadedGame], LoadedGame] = lambda loaded: loaded
) -> None:
    def choose(read_options: str) -> None:
        show_game(explorer, finish(build_game(parsed, read_options)))

    meanings = {
        "zero-sum": "the column player gets the negative: B = -A",
        "symmetric": "the players swap roles: B = A transposed",
    }
    if len(set(parsed.matrices[0].shape)) > 1:
        del meanings["symmetric"]
    options = [MenuItem(name, about, partial(choose, name)) for name, about in meanings.items()]
    explorer.ask(
        Menu(
            "There is only one matrix. What kind of game is it?",
            [*options, MenuItem("neither", "keep the open game")],
        )
    )


def open_dialog(explorer: Explorer) -> None:
    offered = [
        MenuItem(name, open_built_in(name).game.comment, partial(_open_source, explorer, name))
        for name in load.SAMPLE_NAMES
    ]

    def options(typed: str) -> list[MenuItem]:
        files = prompts.file_items(typed, partial(_open_source, explorer))
        parsed = [option for option in offered if typed.lower() in option.name] + files
        exact = os.path.isfile(os.path.expanduser(typed)) or SPEC_PATTERN.fullmatch(typed)
        return (
            [MenuItem(typed, "open this", partial(_open_source, explorer, typed)), *parsed]
            if typed and (exact or not parsed)
            else parsed
        )

    explorer.ask(Menu("Open a game", options, "a sample, a file, or a spec such as uniform:20"))


def _open_source(explorer: Explorer, source: str) -> None:
    if source == "-":
        raise GameError("standard input is the keyboard here; v pastes a game")
    _load(explorer, partial(open_game, source))


def generate_dialog(explorer: Explorer) -> None:
    """Ask for a family and its options. If the open game is a random one, its next seed is offered."""
    loaded = explorer.document.loaded
    spec = read_spec(loaded.name) if loaded.form == A_SPEC else None
    fields = _spec_fields(spec if spec and spec.family.random else None)

    def accept(values: dict[str, str]) -> None:
        family = FAMILIES.named(values.get("family", ""))
        given = [option.name for option in family.spec_options if option.name in values]
        settings = "".join(f",{name}={values[name]}" for name in given)
        spec = str(read_spec(f"{family.name}:{values.get('size', '')}{settings}"))

        def generate(worker: Worker) -> LoadedGame:
            worker.report_if_slow()
            return open_built_in(spec)

        done = partial(show_game, explorer, notice=f"This game is {spec}")
        explorer.jobs.start(LOAD_JOB, "generating the game", generate, done)

    explorer.ask(Form("Generate a game", fields, accept, family_summary))


def _spec_fields(last: Spec | None) -> list[Field]:
    def is_random(typed: FormValues) -> bool:
        return any(family.random for family in matching_entries(FAMILIES, typed))

    seed = last[SEED] + 1 if last else SEED.default
    fields = [
        Field("family", last.family.name if last else INTEGER.name, ", ".join(FAMILIES)),
        Field("size", format_size(last.size) if last else "3x3", size_hint("like 20 or 3x4")),
        Field("seed", str(seed), "another seed gives another game", is_random),
    ]
    for name, option in FAMILIES.options.items():
        value = (
            option.format_value(last[option]) if last and option in last.family.options else option.example
        )
        fields.append(Field(name, value, option.summary, option_applies(name, FAMILIES)))
    return fields


def _as_pasted(loaded: LoadedGame) -> LoadedGame:
    return loaded._replace(form=loaded.form + PASTED)


def _as_unended_paste(loaded: LoadedGame) -> LoadedGame:
    return _as_pasted(loaded)._replace(warnings=(UNENDED, *loaded.warnings))


def paste(explorer: Explorer, text: str, *, has_ended: bool = True) -> None:
    _load(explorer, partial(read_text, text), _as_pasted if has_ended else _as_unended_paste)


def paste_dialog(explorer: Explorer) -> None:
    def accept(text: str) -> None:
        """A short text is read at once, since a fault is best mended with the text still there."""
        if len(text) > SHORT_TEXT:
            paste(explorer, text)
            return
        try:
            show_game(explorer, _as_pasted(read_text(text)))
        except LoneMatrix as lone:
            ask_about_lone_matrix(explorer, lone.parsed, _as_pasted)

    explorer.ask(PasteBox(accept))


def resume(explorer: Explorer) -> None:
    records = list(islice(saved_state.saved_places(), 100))
    if not records:
        raise GameError("There is no earlier place to go on from.")
    options = [
        MenuItem(saved_state.format_time(record.changed), record.summary, partial(_restore, explorer, record))
        for record in records
    ]
    if len(records) == 1 or explorer.offer == records[0]:
        _restore(explorer, records[0])
    else:
        explorer.ask(Menu("Go on from an earlier place", options))


def _restore(explorer: Explorer, record: saved_state.PlaceFile) -> None:
    """Read a saved place and its sweep in the background. A damaged sweep does not cost the place."""
    explorer.offer = None

    def work(worker: Worker) -> tuple[saved_state.Place, Results | GameError | None]:
        worker.report_if_slow()
        place = saved_state.load_place(record.path)
        try:
            return place, load_sweep(place.sweep) if place.sweep and os.path.exists(place.sweep) else None
        except GameError as error:
            return place, error

    def proceed(place: saved_state.Place, sweep: Results | GameError | None) -> None:
        explorer.bring_stepper_forward()
        explorer.change(form=place.form)
        explorer.open(place.document, place.run_spec, place.step, checked=True)
        explorer.tell(f"Back at {record.summary}. r again lists earlier places.")
        if isinstance(sweep, GameError):
            explorer.warn(sweep)
        elif sweep:
            explorer.show_sweep(in_front=False, afresh=True)
            explorer.sweep.show(sweep, place.sweep)
            if place.sweeping and not sweep.complete:
                explorer.sweep.resume()

    explorer.jobs.start(
        LOAD_JOB,
        "reading the saved place",
        work,
        lambda parsed: saving.confirm_unsaved_edits(explorer, partial(proceed, *parsed)),
    )
