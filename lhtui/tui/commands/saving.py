"""Taking things away: the game, the path, the equilibrium, the command.

Nothing is replaced or lost unasked.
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
from lhtui.files.writing import is_stream
from lhtui.formats.save import check_suffix, save_game, writers
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import QUICK_CELLS, WRITE_JOB, JobProgress, Worker
from lhtui.tui.model.requests import Copy, Menu, MenuItem, Question, Quit
from lhtui.tui.state import SWEEP
from lhtui.views.export import documents
from lhtui.views.export.formats import FORMATS
from lhtui.views.steps.registry import presenter_of
from lhtui.views.steps.view import StepView
from lhtui.views.tableaux.forms import TableauForm
from lhtui.views.text.lines import shortened

LONGEST_COPY = 4000
"""Bytes. Terminals cut or drop long copies without a word, each at a length of its own."""


def confirm_unsaved_edits(explorer: Explorer, proceed: Callable[[], None]) -> None:
    if not explorer.document.unsaved:
        return proceed()
    options = [
        MenuItem("save", "write the game to a file, then go on", partial(save_dialog, explorer, proceed)),
        MenuItem("discard", "go on without saving", proceed),
        MenuItem("cancel", "stay with this game"),
    ]
    return explorer.ask(Menu("This game has unsaved changes", options))


def quit_explorer(explorer: Explorer) -> None:
    """A file that is being written is finished first. If that fails or is stopped, the explorer stays."""
    job = explorer.jobs.running.get(WRITE_JOB)
    if job is None:
        return confirm_unsaved_edits(explorer, partial(explorer.ask, Quit()))
    job.then, job.doing = partial(quit_explorer, explorer), "quitting once the file is written"
    return job.take(JobProgress())


def _stem(explorer: Explorer) -> str:
    words = (
        explorer.game.title if not explorer.document.loaded.name else Path(explorer.document.loaded.name).stem
    )
    return re.sub(r"\W+", "-", words.lower()).strip("-")[:40] or "game"


def ask_path(
    explorer: Explorer,
    question: str,
    usual: str,
    write: Callable[[Path], None],
    check: Callable[[Path], object] = str,
) -> None:
    """Ask for a file's name until it is new, or the user agrees to replace the file."""

    def accept(text: str) -> None:
        path = reading.as_path(text)
        check(path)
        if os.path.isdir(path) or not os.path.isdir(path.parent):
            raise GameError(
                f"{text} is a folder" if os.path.isdir(path) else f"there is no folder {path.parent}"
            )
        writing.check_writable(path)
        if is_stream(path) or not os.path.lexists(path):
            return write(path)
        again = partial(ask_path, explorer, question, text, write, check)
        options = [
            MenuItem("keep it", "choose another name", again),
            MenuItem("replace it", "its content is lost", partial(write, path)),
        ]
        return explorer.ask(Menu(f"{shortened(path.name, 40)} exists", options))

    explorer.ask(Question(question, accept, usual))


def start_writing(
    explorer: Explorer, doing: str, work: Callable[[Worker], list[str]], done: Callable[[list[str]], None]
) -> None:
    if WRITE_JOB in explorer.jobs.running:
        raise GameError("another file is still being written; wait for it, or stop it with x")

    def write(worker: Worker) -> list[str]:
        worker.report_if_slow()
        try:
            return work(worker)
        except BrokenPipeError:
            raise GameError("the pipe's reader has gone") from None

    explorer.jobs.start(WRITE_JOB, doing, write, done, writes=True)


def _write_pieces(path: Path, pieces: Iterable[str]) -> list[str]:
    with writing.write_atomically(path, stoppable=True) as file:
        file.writelines(piece.encode() for piece in pieces)
    return []


def save_dialog(explorer: Explorer, then: Callable[[], None] = lambda: None) -> None:
    game = explorer.game
    check_size(*game.shape)

    def write(path: Path) -> None:
        def done(warnings: list[str]) -> None:
            explorer.tell("; ".join([f"Saved {path}", *warnings]))
            if explorer.game is game and not warnings:  # A file that lost something does not count as saved.
                explorer.document = replace(explorer.document, saved=(game, str(path)))
                then()

        start_writing(explorer, "saving the game", lambda _: save_game(game, path), done)

    ask_path(
        explorer,
        f"Save the game as ({' '.join(writers())}):",
        f"{_stem(explorer)}.nfg",
        write,
        check_suffix,
    )


def export_dialog(explorer: Explorer) -> None:
    """Ask for a form and a file, and write the whole path to it in the background."""
    game, run_spec, tableau = explorer.game, explorer.state.run_spec, explorer.state.form

    def write(form: str, path: Path) -> None:
        def work(worker: Worker) -> list[str]:
            document = documents.TraceExport(
                game, run_spec, on_progress=worker.on_progress_when_idle, tableau=tableau
            )
            return _write_pieces(path, document.text(form))

        start_writing(explorer, "writing step", work, lambda _: explorer.tell(f"Wrote the path to {path}"))

    def choose(form: str) -> None:
        ask_path(
            explorer,
            "Write the path to:",
            f"{_stem(explorer)}-path{FORMATS[form].ending}",
            partial(write, form),
        )

    options = [MenuItem(name, form.summary, partial(choose, name)) for name, form in FORMATS.items()]
    explorer.ask(Menu("Write the path with its tableaux and sentences", options))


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

    if len(text.encode()) <= LONGEST_COPY:
        return send(f"Copied: {shortened(text, 200)}")
    to_file = partial(ask_path, explorer, f"Write the {what} to:", f"{_stem(explorer)}-{what}.txt", write)
    anyway = partial(send, f"Sent {len(text):,} characters to the terminal. Check that all of them arrived.")
    options = [
        MenuItem("write a file", f"it holds the whole {what}", to_file),
        MenuItem("copy anyway", "the terminal may cut or drop it", anyway),
    ]
    return explorer.ask(Menu(f"{len(text):,} characters are too many to copy safely", options))


def copy_equilibrium(explorer: Explorer) -> None:
    if not explorer.view.is_nash:
        raise GameError("This is no Nash equilibrium yet. End goes to one.")
    view, run_spec = explorer.view, explorer.state.run_spec
    if len(explorer.game.labels) <= QUICK_CELLS:
        _copy(explorer, "equilibrium", _in_full(view))
        return

    def work(worker: Worker) -> str:
        worker.report_if_slow()
        presenter = presenter_of(run_spec.solver.method)(view.game)  # The explorer's is for its own thread.
        return _in_full(presenter.view(view.game, view.replay, view.step))

    explorer.jobs.start("copy", "spelling out the equilibrium", work, partial(_copy, explorer, "equilibrium"))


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
        words += document.loaded.read_options.flags
    words += [word for name, value in flags.items() if value for word in (f"--{name}", str(value))]
    return _copy(explorer, "command", printable(shlex.join(["lhtui", *words])))
