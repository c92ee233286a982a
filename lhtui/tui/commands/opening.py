"""Opening another game: from a file, a sample, a family, a paste, or a saved place."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.text import as_sentence
from lhtui.engine.families.drawn import INTEGER
from lhtui.engine.families.family import SEED, Spec, format_size
from lhtui.engine.families.registry import FAMILIES, read_spec
from lhtui.engine.methods.method import Solver
from lhtui.engine.stepping.replay import RunSpec
from lhtui.formats.flags import Setting, format_setting, recommended_in
from lhtui.formats.load import (
    A_SPEC,
    BUILT_IN,
    SAMPLE_NAMES,
    SPEC_PATTERN,
    Reader,
    open_built_in,
    read_pasted,
    reader_of,
)
from lhtui.formats.parsing import DEFAULT_READ_OPTIONS, LoadedGame, ReadOptions
from lhtui.sweeps.results import Results
from lhtui.sweeps.saved import load_sweep
from lhtui.tui.commands import saving
from lhtui.tui.commands.prompts import family_summary, file_items, matching_entries, option_applies, size_hint
from lhtui.tui.model import saved_state
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import LOAD_JOB
from lhtui.tui.model.requests import Field, Form, FormValues, Menu, MenuItem, PasteBox, Question
from lhtui.tui.state import PASTED, Document

SHORT_TEXT = 20_000
"""The longest text from the paste dialog that is read without a job."""
UNENDED_PASTE = "The end of the paste has not come, so the game may be cut short."
KEEP_OPEN_GAME = MenuItem("cancel", "keep the open game")


class Reading(NamedTuple):
    """An attempt to read a game, with what is needed to read it in another way."""

    reader: Reader
    options: ReadOptions
    result: LoadedGame | GameError

    @classmethod
    def of(cls, reader: Reader, options: ReadOptions = DEFAULT_READ_OPTIONS) -> Reading:
        """Read the game. A refusal is raised only if it offers no flag that could help."""
        try:
            return cls(reader, options, reader(options))
        except GameError as error:
            refused = cls(reader, options, error)
            if not refused.choices:
                raise
            return refused

    @property
    def message(self) -> str:
        """The refusal, or the warnings."""
        if isinstance(self.result, GameError):
            return f"{str(self.result).removesuffix('.')}."
        return " ".join(map(as_sentence, self.result.warnings))

    @property
    def choices(self) -> list[tuple[Setting, ...]]:
        """The flags that the message offers, except those that are in force already."""
        in_force = set(self.options.settings)
        return [choice for choice in recommended_in(self.message) if not in_force.issuperset(choice)]


def show_game(
    explorer: Explorer,
    loaded: LoadedGame,
    solver: Solver | None = None,
    notice: str = "",
    then: Callable[[], None] = lambda: None,
    replaces: LoadedGame | None = None,
) -> None:
    """Make a game the open one, once the user has agreed to lose any unsaved edits.

    `replaces` is an earlier reading of the same text, which is no loss. `then` runs once the game is open.
    """

    def proceed() -> None:
        explorer.bring_stepper_forward()
        explorer.open(Document(loaded), RunSpec(solver or explorer.plain_solver()))
        if message := notice or describe_reading(loaded):
            explorer.tell(message, is_warning=bool(loaded.warnings))
        then()

    document = explorer.document
    # After a paste that has not ended, this game may be the rest of it.
    is_same_text = document.loaded is replaces or UNENDED_PASTE in document.loaded.warnings
    if is_same_text and not document.history:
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


def _show_or_ask(explorer: Explorer, reading: Reading, replaces: LoadedGame | None = None) -> None:
    if isinstance(reading.result, GameError):
        offer_choices(explorer, reading, replaces)
    elif UNENDED_PASTE in reading.result.warnings:  # A dialog would catch the rest of the paste.
        show_game(explorer, reading.result, replaces=replaces)
    else:
        show_game(explorer, reading.result, then=partial(offer_choices, explorer, reading), replaces=replaces)


def _load(explorer: Explorer, read: Callable[[], Reading], replaces: LoadedGame | None = None) -> None:
    """Read a game in the background, since it may be large. If that fails, the open game stays."""
    done = partial(_show_or_ask, explorer, replaces=replaces)
    explorer.jobs.start_call(LOAD_JOB, "reading the game", read, done)


def offer_choices(
    explorer: Explorer,
    reading: Reading,
    replaces: LoadedGame | None = None,
    way_back: MenuItem = KEEP_OPEN_GAME,
) -> None:
    """Offer the flags that a refusal or warning names, if there are any, and read again with those chosen."""
    shown = reading.result if isinstance(reading.result, LoadedGame) else None

    def choose(choice: tuple[Setting, ...]) -> None:
        """Ask for any argument that the message leaves to the user, and then read the game."""
        for at, (flag, argument) in enumerate(choice):
            if argument and argument == flag.argument:
                question = f"{flag.summary.capitalize()}:"
                return explorer.ask(Question(question, partial(fill_in, choice, at)))
        options = reading.options.with_settings(choice)
        return _load(explorer, partial(Reading.of, reading.reader, options), shown or replaces)

    def fill_in(choice: tuple[Setting, ...], at: int, typed: str) -> None:
        choose((*choice[:at], (choice[at][0], typed), *choice[at + 1 :]))

    items = [
        MenuItem(
            " ".join(map(format_setting, choice)),
            "; ".join(dict.fromkeys(flag.summary for flag, _ in choice)),
            partial(choose, choice),
        )
        for choice in reading.choices
    ]
    if items:
        items = [MenuItem("as shown", "keep this reading"), *items] if shown else [*items, way_back]
        explorer.ask(Menu("How should this game be read?", items, text=reading.message))


def open_dialog(explorer: Explorer) -> None:
    def open_source(source: str) -> None:
        if source == "-":
            raise GameError("standard input is the keyboard here; v pastes a game")
        _load(explorer, lambda: Reading.of(reader_of(source)))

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


def _read_paste(text: str, options: ReadOptions, *, has_ended: bool = True) -> LoadedGame:
    loaded = read_pasted(text, options)
    warnings = loaded.warnings if has_ended else (UNENDED_PASTE, *loaded.warnings)
    return loaded._replace(form=loaded.form + PASTED, warnings=warnings)


def paste(explorer: Explorer, text: str, *, has_ended: bool = True) -> None:
    _load(explorer, partial(Reading.of, partial(_read_paste, text, has_ended=has_ended)))


def paste_dialog(explorer: Explorer, value: str = "") -> None:
    def accept(text: str) -> None:
        if len(text) > SHORT_TEXT:
            return paste(explorer, text)
        # Read at once, so that an error appears while the text can still be corrected.
        reading = Reading.of(partial(_read_paste, text))
        if isinstance(reading.result, LoadedGame):
            return _show_or_ask(explorer, reading)
        edit = MenuItem("edit", "go back to the text", partial(paste_dialog, explorer, text))
        return offer_choices(explorer, reading, way_back=edit)

    explorer.ask(PasteBox("Paste or type a game", accept, value))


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
