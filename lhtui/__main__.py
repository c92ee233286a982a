"""The entry point of `lhtui` and `python -m lhtui`, which joins the command line to the explorer."""

import gc
import sys
from argparse import Namespace

from lhtui.cli.main import run_process
from lhtui.common import posix
from lhtui.common.errors import GameError


def explore(options: Namespace) -> int:
    if not posix.IS_POSIX:
        raise GameError("the explorer needs WSL, or SSH to Linux or macOS; the commands in --help work here")
    gc.disable()  # Collecting garbage now would delay the first frame.
    from lhtui.tui.main import run

    try:
        return run(options)
    finally:
        gc.enable()


def main() -> int:
    return run_process(explore)


if __name__ == "__main__":
    sys.exit(main())
