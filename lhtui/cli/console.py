"""What the commands share: styled output, a status line, signals, and reading the common flags."""

from __future__ import annotations

import os
import shutil
import signal
import sys
from argparse import Namespace
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from time import monotonic
from typing import TYPE_CHECKING

from lhtui.cli.streams import print_to_stderr, warn
from lhtui.common import posix
from lhtui.common.errors import GameError
from lhtui.common.stopping import StopFlag, reporting_to
from lhtui.common.text import printable
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import COMPILING
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import METHODS, read_solver
from lhtui.files.writing import is_stream
from lhtui.formats.load import open_game
from lhtui.formats.parsing import ReadOptions
from lhtui.views.steps import advice

if TYPE_CHECKING:
    from rich.text import Text


def width() -> int:
    """Return the width to which output is wrapped."""
    return max(40, min(shutil.get_terminal_size((100, 24)).columns, 120))


def show(lines: Iterable[Text]) -> None:
    from rich.console import Console

    console = Console(highlight=False, soft_wrap=True)
    with console.capture() as captured:
        for line in lines:
            line.rstrip()
            console.print(line)
    sys.stdout.write(captured.get())


class StatusLine:
    """A line of progress on standard error, and the stop flag that Ctrl+C, SIGTERM and a hang-up set."""

    def __init__(self) -> None:
        self.stop = StopFlag()
        self._is_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._next_update = monotonic() + 0.5
        self._shown = False
        self._logged = ""
        self._advised = False
        self._advice_if_slow, self._began = "", monotonic()
        self.steps = "pivots"
        """The word for what `on_progress` counts."""

    def update(self, text: str) -> None:
        if self._is_terminal:
            print_to_stderr(f"\r{text[: width() - 1]}\x1b[K", end="")
            self._shown = True

    def log(self, note: str) -> None:
        """Print a note when it first arises, if there is no terminal to show it in the status line."""
        if note and note != self._logged and not self._is_terminal:
            warn(note)
        self._logged = note

    def advise(self, text: str) -> None:
        """Print advice on a line of its own, at most once."""
        if not self._advised:
            self._advised = True
            self.clear()
            warn(text)

    def advise_if_slow(self, solver: Solver, text: str) -> None:
        """Give this advice if the work from now on is slow, and `auto` could do it instead."""
        self._advice_if_slow = text if advice.auto_can_replace(solver) else ""
        self._began = monotonic()

    @contextmanager
    def not_timed(self) -> Iterator[None]:
        """Leave a block's time out of what makes the work count as slow."""
        paused = monotonic()
        yield
        self._began += monotonic() - paused

    def clear(self) -> None:
        if self._shown:
            print_to_stderr("\r\x1b[K", end="")
            self._shown = False

    def on_progress(self, work: int) -> None:
        self.stop.raise_if_set()
        if self._advice_if_slow and monotonic() - self._began >= advice.SLOW_SECONDS:
            self.advise(self._advice_if_slow)
        if work and monotonic() >= self._next_update:
            self._next_update = monotonic() + 0.25
            self.update(f"{work:,} {self.steps} so far; Ctrl+C stops")

    def on_compile(self) -> None:
        self._began = monotonic()
        self.update(COMPILING)


@contextmanager
def status_line() -> Iterator[StatusLine]:
    """Show progress during a block. A signal sets the stop flag, and a second Ctrl+C interrupts at once."""
    status = StatusLine()

    def handle(*_: object) -> None:
        if status.stop.is_set():
            raise KeyboardInterrupt
        status.stop.set()

    numbers = [signal.SIGINT, signal.SIGTERM, *posix.hang_up_signals()]
    before = [
        signal.signal(number, handle if number == signal.SIGINT else lambda *_: status.stop.set())
        for number in numbers
    ]
    try:
        with reporting_to(status.on_progress):
            yield status
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)
        status.clear()


def chosen_read_options(options: Namespace) -> ReadOptions:
    return ReadOptions.of(vars(options))


def chosen_game(options: Namespace, *, as_stored: bool = False) -> Game:
    """Open GAME and print any warnings. If it has no title it gets its file's name, unless `as_stored`."""
    loaded = open_game(options.game, chosen_read_options(options))
    for warning in loaded.warnings:
        warn(f"{printable(options.game)}: {printable(warning)}")
    return loaded.game if as_stored or loaded.game.title else replace(loaded.game, title=loaded.title)


def chosen_solver(game: Game, options: Namespace) -> Solver:
    """Read the method and its options. Without --method, the options that are given imply it."""
    given = {name: value for name in METHODS.options if (value := getattr(options, name)) is not None}
    name = METHODS.implied_by(given).name if options.method is None else options.method
    solver = read_solver(name, given, len(game.labels))
    warn_of_unused(given, [solver])
    return solver


def warn_of_unused(given: Collection[str], solvers: Sequence[Solver]) -> None:
    from lhtui.engine.methods.solving import unused_options

    for message in unused_options(given, solvers):
        warn(f"--{message}")


def confirm_replacing(path: Path | None) -> None:
    """Ask before replacing a file, if a person is at the terminal. A script is not asked."""
    at_terminal = sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()
    if path and at_terminal and os.path.isfile(path) and not is_stream(path):
        print_to_stderr(f"{printable(str(path))} exists. Replace it? [y/N] ", end="")
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            raise GameError(f"{printable(str(path))} was left as it is")
