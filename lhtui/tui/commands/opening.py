"""Taking up another game: from a file, a sample, a family, a paste, or an earlier explorer."""

import os
from collections.abc import Callable
from functools import partial
from itertools import islice

from lhtui.common.errors import GameError
from lhtui.common.text import as_sentence
from lhtui.engine.families.family import SEED, Spec, spell_size
from lhtui.engine.families.integer import INTEGER
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.families.specs import read_spec
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.replaying import Route
from lhtui.formats import samples
from lhtui.formats.load import A_SPEC, BUILT_IN, SPEC, open_built_in, open_game, read_text
from lhtui.formats.reading import Found, Loaded, LoneMatrix, complete
from lhtui.sweeps.store.saved import load_sweep
from lhtui.sweeps.summary import Results
from lhtui.tui.commands import picking, sharing
from lhtui.tui.commands.fields import about_family, about_size, meant, while_meant
from lhtui.tui.model import folders, memory
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import LOAD_JOB, Worker
from lhtui.tui.model.requests import Choose, Field, Form, Option, Paste, Typed
from lhtui.tui.model.state import PASTED, Document

SHORT_TEXT = 20_000
UNENDED = "The end of the paste has not come, so the game may be cut short."


def take_up(explorer: Explorer, loaded: Loaded, solver: Solver | None = None, notice: str = "") -> None:
    def proceed() -> None:
        explorer.bring_stepper_forward()
        explorer.open(Document(loaded), Route(solver or explorer.plain_solver()))
        if told := notice or read_as(loaded):
            explorer.tell(told, with_care=bool(loaded.cautions))

    document = explorer.document
    if UNENDED in document.loaded.cautions and not document.history:  # This may be the rest of that paste.
        proceed()
    else:
        sharing.unless_edits_are_lost(explorer, proceed)


def read_as(loaded: Loaded) -> str:
    """Empty for a sample or a spec, which can be read in only one way."""
    if loaded.form in BUILT_IN and not loaded.meaning.costs:
        return ""
    form = f"{loaded.form}, as costs" if loaded.meaning.costs else loaded.form
    return " ".join(
        ["Read as {}: {}×{}.".format(form, *loaded.game.shape), *map(as_sentence, loaded.cautions)]
    )


def _load(
    explorer: Explorer, read: Callable[[], Loaded], finish: Callable[[Loaded], Loaded] = lambda loaded: loaded
) -> None:
    """In the background, since a file may be large. If it fails, the open game stays."""

    def work(worker: Worker) -> Loaded | Found:
        worker.announce()
        try:
            return read()
        except LoneMatrix as lone:
            return lone.found

    def done(outcome: Loaded | Found) -> None:
        if isinstance(outcome, Found):
            ask_about_lone(explorer, outcome, finish)
        else:
            take_up(explorer, finish(outcome))

    explorer.jobs.start(LOAD_JOB, "reading the game", work, done)


def ask_about_lone(
    explorer: Explorer, found: Found, finish: Callable[[Loaded], Loaded] = lambda loaded: loaded
) -> None:
    def choose(meaning: str) -> None:
        take_up(explorer, finish(complete(found, meaning)))

    meanings = {
        "zero-sum": "the column player gets the negative: B = -A",
        "symmetric": "the players swap roles: B = A transposed",
    }
    if len(set(found.matrices[0].shape)) > 1:
        del meanings["symmetric"]
    options = [Option(name, about, partial(choose, name)) for name, about in meanings.items()]
    explorer.ask(
        Choose(
            "There is only one matrix. What kind of game is it?",
            [*options, Option("neither", "keep the open game")],
        )
    )


def open_dialog(explorer: Explorer) -> None:
    offered = [
        Option(name, open_built_in(name).game.comment, partial(_open_source, explorer, name))
        for name in samples.NAMES
    ]

    def options(typed: str) -> list[Option]:
        files = picking.files(typed, partial(_open_source, explorer))
        found = [option for option in offered if typed.lower() in option.name] + files
        exact = os.path.isfile(os.path.expanduser(typed)) or SPEC.fullmatch(typed)
        return (
            [Option(typed, "open this", partial(_open_source, explorer, typed)), *found]
            if typed and (exact or not found)
            else found
        )

    explorer.ask(Choose("Open a game", options, "a sample, a file, or a spec such as uniform:20"))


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

        def generate(worker: Worker) -> Loaded:
            worker.announce()
            return open_built_in(spec)

        done = partial(take_up, explorer, notice=f"This game is {spec}")
        explorer.jobs.start(LOAD_JOB, "generating the game", generate, done)

    explorer.ask(Form("Generate a game", fields, accept, about_family))


def _spec_fields(last: Spec | None) -> list[Field]:
    def is_random(typed: Typed) -> bool:
        return any(family.random for family in meant(FAMILIES, typed))

    seed = last[SEED] + 1 if last else SEED.default
    fields = [
        Field("family", last.family.name if last else INTEGER.name, ", ".join(FAMILIES)),
        Field("size", spell_size(last.size) if last else "3x3", about_size("like 20 or 3x4")),
        Field("seed", str(seed), "another seed gives another game", is_random),
    ]
    for name, option in FAMILIES.options.items():
        value = option.spell(last[option]) if last and option in last.family.options else option.example
        fields.append(Field(name, value, option.summary, while_meant(name, FAMILIES)))
    return fields


def _as_pasted(loaded: Loaded) -> Loaded:
    return loaded._replace(form=loaded.form + PASTED)


def _as_unended_paste(loaded: Loaded) -> Loaded:
    return _as_pasted(loaded)._replace(cautions=(UNENDED, *loaded.cautions))


def paste(explorer: Explorer, text: str, *, has_ended: bool = True) -> None:
    _load(explorer, partial(read_text, text), _as_pasted if has_ended else _as_unended_paste)


def paste_dialog(explorer: Explorer) -> None:
    def accept(text: str) -> None:
        """A short text is read at once, since a fault is best mended with the text still there."""
        if len(text) > SHORT_TEXT:
            paste(explorer, text)
            return
        try:
            take_up(explorer, _as_pasted(read_text(text)))
        except LoneMatrix as lone:
            ask_about_lone(explorer, lone.found, _as_pasted)

    explorer.ask(Paste(accept))


def resume(explorer: Explorer) -> None:
    records = list(islice(memory.records(), 100))
    if not records:
        raise GameError("There is no earlier place to go on from.")
    options = [
        Option(folders.when(record.changed), record.summary, partial(_recall, explorer, record))
        for record in records
    ]
    if len(records) == 1 or explorer.offer == records[0]:
        _recall(explorer, records[0])
    else:
        explorer.ask(Choose("Go on from an earlier place", options))


def _recall(explorer: Explorer, record: memory.Record) -> None:
    """Read a saved place and its sweep in the background. A damaged sweep does not cost the place."""
    explorer.offer = None

    def work(worker: Worker) -> tuple[memory.Place, Results | GameError | None]:
        worker.announce()
        place = memory.recall(record.path)
        try:
            return place, load_sweep(place.sweep) if place.sweep and os.path.exists(place.sweep) else None
        except GameError as error:
            return place, error

    def proceed(place: memory.Place, sweep: Results | GameError | None) -> None:
        explorer.bring_stepper_forward()
        explorer.change(form=place.form)
        explorer.open(place.document, place.route, place.step, checked=True)
        explorer.tell(f"Back at {record.summary}. r again lists earlier places.")
        if isinstance(sweep, GameError):
            explorer.warn(sweep)
        elif sweep:
            explorer.show_sweep(in_front=False, afresh=True)
            explorer.laboratory.show(sweep, place.sweep)
            if place.sweeping and not sweep.complete:
                explorer.laboratory.go_on()

    explorer.jobs.start(
        LOAD_JOB,
        "reading the saved place",
        work,
        lambda found: sharing.unless_edits_are_lost(explorer, partial(proceed, *found)),
    )
