"""`lhtui trace`."""

import sys
from argparse import Namespace

from lhtui.cli import console, streams
from lhtui.engine.methods.replaying import Route
from lhtui.engine.methods.solving import step_limit
from lhtui.views.export.documents import Export
from lhtui.views.path.forms import TableauForm


def run(options: Namespace) -> int:
    game = console.chosen_game(options)
    export = Export(
        game,
        Route(console.chosen_solver(game, options)),
        step_limit(options.max_steps),
        tableau=TableauForm(options.tableau),
    )
    streams.set_encoding(ascii_asked=options.ascii, document=options.format != "text")
    for piece in export.text(options.format):
        sys.stdout.write(piece)
    return 0 if export.finished else 1
