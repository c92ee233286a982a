"""`lhtui convert`: write a game in another format."""

from argparse import Namespace

from lhtui.cli import console
from lhtui.cli.streams import warn
from lhtui.files.reading import as_path
from lhtui.files.writing import check_writable
from lhtui.formats.save import check_suffix, save_game


def run(options: Namespace) -> int:
    path = as_path(options.out)
    check_suffix(path)
    game = console.chosen_game(options, as_stored=True)
    check_writable(path)
    console.confirm_replacing(path)
    with console.status_line():
        warnings = save_game(game, path)
    for warning in warnings:
        warn(warning)
    return 0
