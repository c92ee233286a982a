"""`lhtui convert`."""

from argparse import Namespace

from lhtui.cli import console
from lhtui.cli.streams import say
from lhtui.formats.files import as_path
from lhtui.formats.load import open_game
from lhtui.formats.save import check_suffix, save_game


def run(options: Namespace) -> int:
    path = as_path(options.out)
    check_suffix(path)
    game = open_game(options.game, options.lone).game
    console.confirm_replacing(path)
    for warning in save_game(game, path):
        say(f"lhtui: {warning}")
    return 0
