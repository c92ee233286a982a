"""Saving the game, exporting its path, copying to the clipboard, and quitting.

No file is replaced and no edit is lost without a question.
"""

import os
import re
import shlex
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.engine.games.matrix import check_size
from lhtui.engine.methods.registry import METHODS
from lhtui.files import reading, writing
from lhtui.formats.save import check_suffix, save_game, writers
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import QUICK_CELLS, WRITE_JOB, Result, Worker
from lhtui.tui.model.requests import AppRequest, Copy, Menu, MenuItem, Question
from lhtui.tui.state import SWEEP
from lhtui.views.export import documents
from lhtui.views.export.exercise import exercise_class
from lhtui.views.export.formats import FORMATS
from lhtui.views.steps.registry import require_steppable
from lhtui.views.steps.view import StepView, TableauCache
from lhtui.views.tableaux.forms import TableauForm
from lhtui.views.text.lines import shortened

MAX_COPY_BYTES = 4000
"""The most bytes that are copied unasked. Terminals silently cut or drop long copies."""


def confirm_unsaved_edits(explorer: Explorer, proceed: Callable[[], None]) -> None:
    if not explorer.document.unsaved:
        return proceed()
    items = [
        MenuItem("save", "write the game to a file, then go on", partial(save_dialog, explorer, proceed)),
        MenuItem("discard", "go on without saving", proceed),
        MenuItem("cancel", "stay with this game"),
    ]
    return explorer.ask(Menu("This game has unsaved changes", items))


def quit_explorer(explorer: Explorer) -> None:
    """Quit, once any file that is being written is finished. If that fails or is stopped, stay."""
    job = explorer.jobs.running.get(WRITE_JOB)
    if job is None:
        return confirm_unsaved_edits(explorer, partial(explorer.ask, AppRequest.QUIT))
    job.then, job.doing = partial(quit_explorer, explorer), "quitting once the file is written"
    return job.set_status()


def _stem(explorer: Explorer) -> str:
    """The start of the file names that are suggested for the open game."""
    name = explorer.document.loaded.name
    words = Path(name).stem if name else explorer.game.title
    return re.sub(r"\W+", "-", words.lower()).strip("-")[:40] or "game"


def ask_path(
    explorer: Explorer,
    question: str,
    suggestion: str,
    write: Callable[[Path], None],
    check: Callable[[Path], object] = str,
) -> None:
    """Ask for a file's name until it is new, or the user agrees to replace the file."""

    def accept(text: str) -> None:
        path = reading.as_path(text)
        check(path)
        if os.path.isdir(path):
            raise GameError(f"{text} is a folder")
        if not os.path.isdir(path.parent):
            raise GameError(f"there is no folder {path.parent}")
        writing.check_writable(path)
        if writing.is_stream(path) or not os.path.lexists(path):
            return write(path)
        again = partial(ask_path, explorer, question, text, write, check)
        items = [
            MenuItem("keep it", "choose another name", again),
            MenuItem("replace it", "its content is lost", partial(write, path)),
        ]
        return explorer.ask(Menu(f"{shortened(path.name, 40)} exists", items))

    explorer.ask(Question(question, accept, suggestion))


def start_writing(
    explorer: Explorer, doing: str, work: Callable[[Worker], Result], done: Callable[[Result], None]
) -> None:
    if WRITE_JOB in explorer.jobs.running:
        raise GameError("another file is still being written; wait for it, or stop it with x")

    def write(worker: Worker) -> Result:
        worker.report_if_slow()
        try:
            return work(worker)
        except BrokenPipeError:
            raise GameError("the pipe's reader has gone") from None

    explorer.jobs.start(WRITE_JOB, doing, write, done, writes=True)


def _write_pieces(path: Path, pieces: Iterable[str]) -> None:
    with writing.write_atomically(path, stoppable=True) as file:
        file.writelines(piece.encode() for piece in pieces)


def save_dialog(explorer: Explorer, then: Callable[[], None] = lambda: None) -> None:
    """Ask for a file and write the game to it. Call `then` if the file holds all of the game."""
    game = explorer.game
    check_size(*game.shape)

    def write(path: Path) -> None:
        def done(warnings: list[str]) -> None:
            explorer.tell("; ".join([f"Saved {path}", *warnings]))
            if explorer.game is game and not warnings:  # A file that lost something does not count as saved.
                explorer.document = replace(explorer.document, saved=(game, str(path)))
                then()

        start_writing(explorer, "saving the game", lambda _: save_game(game, path), done)

    question = f"Save the game as ({' '.join(writers())}):"
    ask_path(explorer, question, f"{_stem(explorer)}.nfg", write, check_suffix)


def export_dialog(explorer: Explorer) -> None:
    """Ask for a format and a file, and write the whole path or its exercise to it in the background."""
    game, run_spec, tableau = explorer.game, explorer.state.run_spec, explorer.state.form
    require_steppable(run_spec.solver.method)

    def write(form: str, what: str, path: Path) -> None:
        titled = game if form == "json" else replace(game, title=explorer.document.title)

        def work(worker: Worker) -> None:
            document = documents.TraceExport(
                titled,
                run_spec,
                on_progress=worker.on_progress_when_idle,
                tableau=tableau,
                exercise=what == "exercise",
            )
            _write_pieces(path, document.text(form))

        start_writing(explorer, "writing step", work, lambda _: explorer.tell(f"Wrote the {what} to {path}"))

    def choose(form: str, what: str = "path") -> None:
        if what == "exercise":
            exercise_class(game, run_spec.solver.method)  # It refuses before a file is asked for.
        suggestion = f"{_stem(explorer)}-{what}{FORMATS[form].ending}"
        ask_path(explorer, f"Write the {what} to:", suggestion, partial(write, form, what))

    items = [MenuItem(name, form.summary, partial(choose, name)) for name, form in FORMATS.items()]
    items += [
        MenuItem(f"{name} exercise", "with blanks to fill in", partial(choose, name, "exercise"))
        for name, form in FORMATS.items()
        if form.has_blanks
    ]
    explorer.ask(Menu("Write the path with its tableaux and sentences", items))


def _copy(explorer: Explorer, what: str, text: str) -> None:
    """Copy a short text. For a long one, offer a file."""

    def send(message: str) -> None:
        explorer.ask(Copy(text))
        explorer.tell(message)

    def write(path: Path) -> None:
        start_writing(
            explorer,
            f"writing the {what}",
            lambda _: _write_pieces(path, [text, "\n"]),
            lambda _: explorer.tell(f"Wrote the {what} to {path}"),
        )

    if len(text.encode()) <= MAX_COPY_BYTES:
        return send(f"Copied: {shortened(text, 200)}")
    to_file = partial(ask_path, explorer, f"Write the {what} to:", f"{_stem(explorer)}-{what}.txt", write)
    anyway = partial(send, f"Sent {len(text):,} characters to the terminal. Check that all of them arrived.")
    items = [
        MenuItem("write a file", f"it holds the whole {what}", to_file),
        MenuItem("copy anyway", "the terminal may cut or drop it", anyway),
    ]
    return explorer.ask(Menu(f"{len(text):,} characters are too many to copy safely", items))


def copy_equilibrium(explorer: Explorer) -> None:
    if not explorer.view.is_nash:
        raise GameError("This step is not a Nash equilibrium. Press End to go to one.")
    view = explorer.view
    is_quick = len(explorer.game.labels) <= QUICK_CELLS

    def work() -> str:
        return _in_full(view if is_quick else view.for_worker(TableauCache(view.game)))

    done = partial(_copy, explorer, "equilibrium")
    explorer.compute("copy", "writing out the equilibrium", work, done, is_quick=is_quick)


def _in_full(view: StepView) -> str:
    return ", ".join(f"{name} = ({', '.join(numbers)})" for name, numbers in view.in_full().items())


def copy_command(explorer: Explorer) -> None:
    """Copy the command for the sweep if that is in front, and otherwise for the game at this step."""
    if explorer.state.focus == SWEEP or list(explorer.boxes) == [SWEEP]:
        return _copy(explorer, "command", explorer.sweep.results.plan.command())
    document, run_spec = explorer.document, explorer.state.run_spec
    if not document.name:
        raise GameError("No command can open this game until it is in a file. W saves it.")
    solver, from_file = run_spec.solver, os.path.isfile(document.name)
    flags = {
        "method": "" if solver.method == METHODS.default else solver.name,
        **solver.formatted_options(),
        "start": ",".join(map(str, sorted(run_spec.start))),
        "then": ",".join(map(str, run_spec.later_labels)),
        "step": explorer.state.step,
        "tableau": "" if explorer.state.form is TableauForm.DICTIONARY else explorer.state.form,
    }
    words = [os.path.abspath(document.name) if from_file else document.name]
    if document.name == document.loaded.name and not document.saved:
        words += document.loaded.read_options.arguments
    words += [word for name, value in flags.items() if value for word in (f"--{name}", str(value))]
    return _copy(explorer, "command", printable(shlex.join(["lhtui", *words])))
