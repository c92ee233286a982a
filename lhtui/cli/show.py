"""`lhtui show`: print a game as it was read, and how it was read."""

from argparse import Namespace

from lhtui.cli import console
from lhtui.formats.load import open_game
from lhtui.views import reading


def run(options: Namespace) -> int:
    loaded = open_game(options.game, console.chosen_read_options(options))
    console.show(reading.report(loaded, console.width()))
    return 0
