"""Opening another game: from a file, a sample, a family, a paste, or a saved place."""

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
from lhtui.formats.load import (
    A_SPEC,
    BUILT_IN,
    SAMPLE_NAMES,
    SPEC_PATTERN,
    open_built_in,
    open_game,
    read_text,
)
from lhtui.formats.parsing import LoadedGame, LoneMatrix, ParsedGame, build_game
from lhtui.sweeps.results import Results
from lhtui.sweeps.saved import load_sweep
from lhtui.tui.commands import saving
from lhtui.tui.commands.prompts import family_summary, file_items, matching_entries, option_applies, size_hint
from lhtui.tui.model import saved_state
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import LOAD_JOB
from lhtui.tui.model.requests import Field, Form, FormValues, Menu, MenuItem, PasteBox
from lhtui.tui.state import PASTED, Document

SHORT_TEXT = 20_000
"""The longest text from the paste dialog that is read without a job."""
UNENDED_PASTE = "The end of the paste has not come, so the game may be cut short."

Marker = Callable[[LoadedGame], LoadedGame]
"""Adds to a game that has been read a note of where it came from, such as a paste."""


def show_game(explorer: Explorer, loaded: LoadedGame, solver: Solver | None = None, notice: str = "") -> None:
    """Make a game the open one, once the user has agreed to lose any unsaved edits."""

    def proceed() -> None:
        explorer.bring_stepper_forward()
        explorer.open(Document(loaded), RunSpec(solver or explorer.plain_solver()))
        if message := notice or describe_reading(loaded):
            explorer.tell(message, is_warning=bool(loaded.warnings))

    document = explorer.document
    if (
        UNENDED_PASTE in document.loaded.warnings and not document.history
    ):  # This may be the rest of that paste.
        proceed()
    else:
        saving.confirm_unsaved_edits(explorer, proceed)


def describe_reading(loaded: LoadedGame) -> str:
    """Say how a game was read. A sample or a spec can be read in only one way, and gets no words."""
    if loaded.form in BUILT_IN and not loaded.read_options.costs:
        return ""
    form = f"{loaded.form}, as costs" if loaded.read_options.costs else loaded.form
    rows, columns = loaded.game.shape
    return " ".join([f"Read as {form}: {rows}×{columns}.", *map(as_sentence, loaded.warnings)])


def _read(read: Callable[[], LoadedGame]) -> LoadedGame | ParsedGame:
    """Call a reader, and return the game or else the lone matrix that it found."""
    try:
        return read()
    except LoneMatrix as lone:
        return lone.parsed


def _show_or_ask(explorer: Explorer, mark: Marker, found: LoadedGame | ParsedGame) -> None:
    if isinstance(found, ParsedGame):
        ask_about_lone_matrix(explorer, found, mark)
    else:
        show_game(explorer, mark(found))


def _load(explorer: Explorer, read: Callable[[], LoadedGame], mark: Marker = lambda loaded: loaded) -> None:
    """Read a game in the background, since it may be large. If that fails, the open game stays."""
    done = partial(_show_or_ask, explorer, mark)
    explorer.jobs.start_call(LOAD_JOB, "reading the game", partial(_read, read), done)


def ask_about_lone_matrix(explorer: Explorer, parsed: ParsedGame, mark: Marker = lambda game: game) -> None:
    def choose(kind: str) -> None:
        show_game(explorer, mark(build_game(parsed, kind)))

    kinds = {"zero-sum": "the column player gets the negative: B = -A"}
    if len(set(parsed.matrices[0].shape)) == 1:
        kinds["symmetric"] = "the players swap roles: B = A transposed"
    items = [MenuItem(kind, about, partial(choose, kind)) for kind, about in kinds.items()]
    items.append(MenuItem("neither", "keep the open game"))
    explorer.ask(Menu("There is only one matrix. What kind of game is it?", items))


def open_dialog(explorer: Explorer) -> None:
    def open_source(source: str) -> None:
        if source == "-":
            raise GameError("standard input is the keyboard here; v pastes a game")
        _load(explorer, partial(open_game, source))

    def items(typed: str) -> list[MenuItem]:
        found = [item for item in samples if typed.lower() in item.name] + file_items(typed, open_source)
        is_exact = os.path.isfile(os.path.expanduser(typed)) or SPEC_PATTERN.fullmatch(typed)
        if typed and (is_exact or not found):
            found.insert(0, MenuItem(typed, "open this", partial(open_source, typed)))
        return found

    samples = [
        MenuItem(name, open_built_in(name).game.comment, partial(open_source, name)) for name in SAMPLE_NAMES
    ]
    explorer.ask(Menu("Open a game", items, "a sample, a file, or a spec such as uniform:20"))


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
        done = partial(show_game, explorer, notice=f"This game is {spec}")
        explorer.jobs.start_call(LOAD_JOB, "generating the game", partial(open_built_in, spec), done)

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
        value = option.example
        if last and option in last.family.options:
            value = option.format_value(last[option])
        fields.append(Field(name, value, option.summary, option_applies(name, FAMILIES)))
    return fields


def _as_pasted(loaded: LoadedGame) -> LoadedGame:
    return loaded._replace(form=loaded.form + PASTED)


def _as_unended_paste(loaded: LoadedGame) -> LoadedGame:
    return _as_pasted(loaded)._replace(warnings=(UNENDED_PASTE, *loaded.warnings))


def paste(explorer: Explorer, text: str, *, has_ended: bool = True) -> None:
    _load(explorer, partial(read_text, text), _as_pasted if has_ended else _as_unended_paste)


def paste_dialog(explorer: Explorer) -> None:
    def accept(text: str) -> None:
        if len(text) > SHORT_TEXT:
            paste(explorer, text)
        else:  # Read at once, so that an error appears while the text can still be corrected.
            _show_or_ask(explorer, _as_pasted, _read(partial(read_text, text)))

    explorer.ask(PasteBox("Paste or type a game", accept))


def resume(explorer: Explorer) -> None:
    """Go to the place that was offered at the start, or else list the saved places."""
    files = list(islice(saved_state.saved_places(), 100))
    if not files:
        raise GameError("There is no earlier place to go on from.")
    items = [
        MenuItem(saved_state.format_time(file.changed), file.summary, partial(_restore, explorer, file))
        for file in files
    ]
    if len(files) == 1 or explorer.offer == files[0]:
        _restore(explorer, files[0])
    else:
        explorer.ask(Menu("Go on from an earlier place", items))


def _restore(explorer: Explorer, file: saved_state.PlaceFile) -> None:
    """Read a saved place and its sweep in the background. If the sweep is damaged, the place still opens."""
    explorer.offer = None

    def read() -> tuple[saved_state.Place, Results | GameError | None]:
        place = saved_state.load_place(file.path)
        try:
            return place, load_sweep(place.sweep) if place.sweep and os.path.exists(place.sweep) else None
        except GameError as error:
            return place, error

    def proceed(place: saved_state.Place, sweep: Results | GameError | None) -> None:
        explorer.bring_stepper_forward()
        explorer.change(form=place.form)
        explorer.open(place.document, place.run_spec, place.step, checked=True)
        explorer.tell(f"Back at {file.summary}. r again lists earlier places.")
        if isinstance(sweep, GameError):
            explorer.warn(sweep)
        elif sweep:
            explorer.show_sweep(in_front=False, afresh=True)
            explorer.sweep.show(sweep, place.sweep)
            if place.sweeping and not sweep.complete:
                explorer.sweep.resume()

    def done(found: tuple[saved_state.Place, Results | GameError | None]) -> None:
        saving.confirm_unsaved_edits(explorer, partial(proceed, *found))

    explorer.jobs.start_call(LOAD_JOB, "reading the saved place", read, done)
