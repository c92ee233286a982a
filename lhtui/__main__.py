"""The entry point of `lhtui` and `python -m lhtui`, which joins the command line to the explorer."""

import sys
from argparse import Namespace

from lhtui.cli.main import run_process


def explore(options: Namespace) -> int:
    from lhtui.tui.main import run

    return run(options)


def main() -> int:
    return run_process(explore)


if __name__ == "__main__":
    sys.exit(main())
