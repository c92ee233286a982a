"""`lhtui` without a command, and `lhtui learn`: check the options and the terminal, then start."""

import os
import sys
from argparse import Namespace
from typing import Any

from lhtui.cli import console, streams
from lhtui.cli.arguments import command_list
from lhtui.common.errors import GameError, read_int
from lhtui.engine.methods.registry import METHODS
from lhtui.engine.stepping.recorded import MAX_RECORDED_PIVOTS
from lhtui.engine.stepping.replay import RunSpec
from lhtui.files.reading import as_path
from lhtui.formats.load import SAMPLE_NAMES, open_game, reader_of
from lhtui.tui.commands import learning
from lhtui.tui.commands.opening import Reading
from lhtui.tui.model import progress, saved_state
from lhtui.views.tableaux.forms import TableauForm
from lhtui.views.text.lines import table

FIRST_LABEL = "2"
"""The label to drop in the first sample. Its path is the textbook's, and visits both polytopes twice."""


def run(options: Namespace) -> int:
    """Open the game at the step that the options name, and return the exit code when the explorer ends."""
    if options.command == "learn":
        return _learn(options)
    if _is_bare(options):
        options.label = FIRST_LABEL
    reader = reader_of(SAMPLE_NAMES[0] if options.game is None else options.game)
    reading = Reading.of(reader, console.chosen_read_options(options))
    loaded = reading.result
    if isinstance(loaded, GameError):
        if _why_no_terminal():
            raise loaded
        loaded = open_game(SAMPLE_NAMES[0])  # It is shown behind the dialog that offers the choices.
        options.label = options.prior = None  # They need not fit the sample.
    basis, later_labels = (filter(None, labels.split(",")) for labels in (options.start, options.then))
    run_spec = RunSpec.checked(loaded.game, console.chosen_solver(loaded.game, options), basis, later_labels)
    step = read_int("step", options.step, 0, MAX_RECORDED_PIVOTS)
    offer = next(saved_state.saved_places(), None)
    return _launch(
        options,
        loaded=loaded,
        run_spec=run_spec,
        step=step,
        reading=reading,
        form=TableauForm(options.tableau),
        offer=offer,
        greeting=_greeting(offer, is_game_named=options.game is not None),
    )


def _greeting(offer: saved_state.PlaceFile | None, *, is_game_named: bool) -> str:
    if offer:
        return "" if is_game_named else f"Last time: {offer.summary}. Press r to go on from there."
    return (
        "" if progress.pages_done() else "New to the Lemke-Howson algorithm? Press ! for ten short lessons."
    )


def _learn(options: Namespace) -> int:
    """List the lessons, or open one: by its number, from a file, or else the first that is not done."""
    from lhtui.tui.panes.registry import PANES  # Textual is slow to import.

    lessons = learning.built_in_lessons(PANES)
    if options.list:
        done = progress.pages_done()
        rows = [[str(each.number), each.title, progress.describe(each, done)] for each in lessons]
        console.show(table(rows, "><<"))
        return 0
    if options.lesson is None:
        lesson = learning.first_unfinished(lessons)
    elif options.lesson.lstrip("-").isdecimal():
        lesson = lessons[read_int("the lesson's number", options.lesson, 1, len(lessons)) - 1]
    else:
        lesson = learning.open_lesson(as_path(options.lesson), PANES)
    first = lesson.pages[0]
    return _launch(options, loaded=first.loaded, run_spec=first.run_spec, lesson=lesson)


def _launch(options: Namespace, **start: Any) -> int:
    """Run the explorer with these fields of its `StartOptions`."""
    if reason := _why_no_terminal():
        raise GameError(
            f"the explorer needs a terminal, but {reason}. These commands work here:\n"
            + command_list(without="learn")
        )
    from lhtui.tui.app import StartOptions  # Textual is slow to import.
    from lhtui.tui.launch import launch

    ascii_only = options.ascii or not streams.locale_is_utf8()
    return launch(StartOptions(theme=options.theme, **start), ascii_only=ascii_only)


def _is_bare(options: Namespace) -> bool:
    """Whether the command line names neither a game nor a path."""
    choices = ("game", "method", *METHODS.options)
    return all(getattr(options, name) is None for name in choices) and not (options.start or options.then)


def _why_no_terminal() -> str:
    if os.environ.get("TERM", "dumb") in ("", "dumb"):
        return "TERM says that this terminal cannot draw"
    if not (sys.stdout.isatty() and sys.stderr.isatty() and _has_keyboard()):
        return "there is none (over SSH, use ssh -t)"
    return ""


def _has_keyboard() -> bool:
    """Whether keys can be read. If standard input brought the game, it is reopened on the terminal."""
    if not os.isatty(0):
        try:
            os.dup2(os.open("/dev/tty", os.O_RDWR), 0)
        except OSError:
            return False
    return True
