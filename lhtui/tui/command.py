"""The bare command: check the terminal and the options, then open the explorer."""

import os
import sys
from argparse import Namespace
from dataclasses import replace

from lhtui.cli import console, streams
from lhtui.cli.arguments import command_list
from lhtui.common.errors import GameError, whole
from lhtui.engine.methods.registry import METHODS
from lhtui.engine.methods.replaying import Route
from lhtui.engine.paths.remembered import LONGEST
from lhtui.formats.load import open_game
from lhtui.formats.reading import Found, LoneMatrix
from lhtui.formats.samples import NAMES
from lhtui.views.path.forms import TableauForm

FIRST_LABEL = "2"
"""Of the first sample's paths, this one is the textbook's, and visits both polytopes twice."""


def run(options: Namespace) -> int:
    """Open the game at the place that the options name. A lone matrix is asked about on screen."""
    question = None
    if _is_bare(options):
        options.label = FIRST_LABEL
    try:
        loaded = open_game(
            NAMES[0] if options.game is None else options.game, console.chosen_meaning(options)
        )
    except LoneMatrix as lone:
        loaded, question = open_game(NAMES[0]), _with_costs(lone.found, options)
        options.label = options.prior = None  # They need not fit the game that stands in.
    start, onward = (filter(None, labels.split(",")) for labels in (options.start, options.then))
    route = Route.checked(loaded.game, console.chosen_solver(loaded.game, options), start, onward)
    step = whole("step", options.step, 0, LONGEST)
    _require_terminal()
    from lhtui.tui.launch import launch

    plain = options.ascii or not streams.locale_is_utf8()
    return launch(
        loaded,
        route,
        step,
        question=question,
        theme=options.theme,
        form=TableauForm(options.tableau),
        ascii_only=plain,
    )


def _is_bare(options: Namespace) -> bool:
    """Whether neither a game nor a path is asked for."""
    choices = ("game", "method", *METHODS.options)
    return all(getattr(options, name) is None for name in choices) and not (options.start or options.then)


def _with_costs(found: Found, options: Namespace) -> Found:
    return replace(found, matrices=[each.negated() for each in found.matrices]) if options.costs else found


def _require_terminal() -> None:
    if os.environ.get("TERM", "dumb") in ("", "dumb"):
        fault = "TERM says that this terminal cannot draw"
    elif not (sys.stdout.isatty() and sys.stderr.isatty() and _keyboard()):
        fault = "there is none (over SSH, use ssh -t)"
    else:
        return
    raise GameError(
        f"the explorer needs a terminal, but {fault}. These commands work here:\n{command_list()}"
    )


def _keyboard() -> bool:
    """If standard input brought the game, the keys must come from the terminal itself."""
    if not os.isatty(0):
        try:
            os.dup2(os.open("/dev/tty", os.O_RDWR), 0)
        except OSError:
            return False
    return True
