"""`lhtui samples`: list the sample games."""

from argparse import Namespace

from lhtui.cli import console
from lhtui.formats.load import SAMPLE_NAMES, open_built_in
from lhtui.views.text import styles
from lhtui.views.text.lines import line, wrapped


def run(_: Namespace) -> int:
    for name in SAMPLE_NAMES:
        game = open_built_in(name).game
        heading = line((name, styles.KEY), "  {} ({}×{})".format(game.title, *game.shape))
        console.show([heading, *(line("    ", row) for row in wrapped(game.comment, console.width() - 4))])
    return 0
