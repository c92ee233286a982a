"""Our drivers for Textual: what they send, and what they get."""

import codecs
import os
import select
import signal
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any

from textual import events
from textual._xterm_parser import XTermParser
from textual.app import App
from textual.message import Message

from lhtui.common.errors import GameError
from lhtui.tui.terminal.job_control import JobControlDriver
from lhtui.tui.terminal.pastes import PAUSE, PasteFinder
from lhtui.tui.terminal.screen_diff import ScreenDiff
from lhtui.views.text.ascii import to_ascii


class PasteFindingDriver(JobControlDriver):
    """Reads the terminal, and keeps pastes away from Textual's parser."""

    def run_input_thread(self) -> None:
        # With Textual's strict decoder, one byte that is not UTF-8 would end the app (its issue 6456).
        decode = codecs.getincrementaldecoder("utf-8")(errors="ignore").decode
        pastes, parser = PasteFinder(), XTermParser()
        while not self.exit_event.is_set():
            text = decode(self._read())
            for piece in pastes.feed(text, monotonic()) if text else pastes.tick(monotonic()):
                for message in parser.feed(piece) if isinstance(piece, str) else [piece]:
                    self.process_message(message)
            for message in parser.tick():
                self.process_message(message)

    def _read(self) -> bytes:
        if not select.select([self.fileno], [], [], PAUSE / 2)[0]:
            return b""
        with suppress(OSError):
            if self.in_foreground and (data := os.read(self.fileno, 1 << 16)):
                return data
        if self.in_foreground:  # The terminal has gone, and not every shell passes that on.
            os.kill(os.getpid(), signal.SIGHUP)
        self.exit_event.wait(PAUSE)
        return b""


class DiffingDriver(PasteFindingDriver):
    """Sends only the cells that change."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._screen_diff = ScreenDiff()
        self.on_key: Callable[[str], None] = lambda _: None

    def process_message(self, message: Message) -> None:
        if isinstance(message, events.Key):
            self.on_key(message.key)
        super().process_message(message)

    def write_last_line(self, text: str, row: int) -> None:
        super().write(f"\x1b[{row};1H\x1b[0;7m{text}\x1b[0m\x1b[K")

    def write(self, data: str) -> None:
        if needed := self._screen_diff.rewrite(data):
            super().write(needed)

    def forget_screen(self) -> None:
        self._screen_diff.forget()


class AsciiDriver(DiffingDriver):
    def write(self, data: str) -> None:
        super().write(to_ascii(data))


def repaint(app: App[None]) -> None:
    """Send every cell again. Textual has no public way to reach its driver."""
    if isinstance(driver := app._driver, DiffingDriver):
        driver.forget_screen()
    app.refresh()


def see_keys_early(app: App[None], on_key: Callable[[str], None]) -> None:
    """Have the thread that reads the terminal tell of each key, even while the event loop is busy."""
    if isinstance(driver := app._driver, DiffingDriver):
        driver.on_key = on_key


def say_at_once(app: App[None], text: str) -> None:
    """Write over the footer without the event loop. `repaint` takes it away."""
    if isinstance(driver := app._driver, DiffingDriver):
        driver.write_last_line(text[: app.size.width - 1], app.size.height)


def suspend(app: App[None]) -> None:
    """Go back to the shell until `fg`."""
    driver = app._driver
    if not (isinstance(driver, JobControlDriver) and driver.has_shell):
        raise GameError("There is no shell to go back to. q quits, and keeps your place.")
    driver.suspend(whole_job=True)


def abandon_terminal(app: App[None]) -> None:
    if isinstance(driver := app._driver, JobControlDriver):
        driver.abandon()


def trust_the_terminals_size() -> None:
    """Exported sizes would win over the terminal's own. They stay for a terminal that knows none."""
    with suppress(OSError):
        if all(os.get_terminal_size()):
            for name in ("COLUMNS", "LINES"):
                os.environ.pop(name, None)
