"""The drivers through which Textual reads and writes the terminal.

They override private parts of Textual. If one of those is gone, Textual's own driver takes their place.
"""

import codecs
import os
import select
import signal
import sys
import termios
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any

from textual import events
from textual.app import App
from textual.driver import Driver
from textual.message import Message

from lhtui.common.errors import GameError
from lhtui.tui.terminal.pastes import PAUSE, PasteFinder
from lhtui.tui.terminal.screen_diff import ScreenDiff
from lhtui.views.text.ascii import to_ascii

try:
    from textual._xterm_parser import XTermParser
    from textual.drivers.linux_driver import LinuxDriver

    _missing_parts = [name for name in ("feed", "tick") if not hasattr(XTermParser, name)]
except ImportError as error:
    LinuxDriver, _missing_parts = Driver, [f"a part of {error.name}"]  # type: ignore[misc, assignment]

_DRIVER_PARTS = (
    "_key_thread", "_loop", "_sigcont_application", "_sigtstp_application", "_writer_thread",
    "attrs_before", "exit_event", "fileno", "run_input_thread",
)  # fmt: skip
"""What the drivers below use or override of Textual's, beyond the public `Driver`."""
POLL_SECONDS = 0.1
"""How often to look for the foreground, since `fg` sends no signal to a job that is running."""
_RESTORE_SCREEN = b"\x1b[?2026l\x1b[0m\x1b[?2004l\x1b[?2048l\x1b[?7h\x1b[<u\x1b[?1049l\x1b[?25h\x1b[?1004l"


class JobControlDriver(LinuxDriver):
    """Shares the terminal with a shell, through Ctrl+Z, `fg`, `bg` and SIGSTOP.

    It holds the terminal only in the foreground; in the background the app runs on unseen. Textual would take
    the terminal again on every SIGCONT, and mistake its own raw mode for the shell's.
    """

    def __new__(cls, app: App[None], **options: Any) -> Any:
        """Return Textual's own driver instead, and say so, if that lacks a part which this one needs."""
        own = app.get_driver_class()(app, **options)
        if missing := _missing_parts or [name for name in _DRIVER_PARTS if not hasattr(own, name)]:
            notice = f"this Textual lacks {missing[0]}, so its own driver is used; slow links will lag more"
            print(f"lhtui: {notice}", file=sys.__stderr__)
            return own
        return super().__new__(cls)

    def __init__(self, *arguments: Any, **options: Any) -> None:
        self._wanted = self._holding = False
        self._raw_modes: list[Any] | None = None
        super().__init__(*arguments, **options)

    @property
    def in_foreground(self) -> bool:
        return self._foreground_job() in (None, os.getpgrp())

    @property
    def has_shell(self) -> bool:
        """Whether a shell could resume us. There is none under `ssh -t host lhtui`."""
        return self._foreground_job() == os.getpgrp() != os.getsid(0)

    def _foreground_job(self) -> int | None:
        try:
            return os.tcgetpgrp(self.fileno)
        except OSError:
            return None

    def _modes(self) -> list[Any] | None:
        try:
            return termios.tcgetattr(self.fileno)
        except termios.error:
            return None

    def start_application_mode(self) -> None:
        self._wanted = True
        self._acquire()

    def stop_application_mode(self) -> None:
        self._wanted = False
        if self._holding and self.in_foreground:
            self.disable_input()
            with suppress(termios.error):  # Keys that were meant for the app must not reach the shell.
                termios.tcflush(self.fileno, termios.TCIFLUSH)
        self._release()

    def disable_input(self) -> None:
        """Stop reading keys. Unlike Textual's method, this drops no input, which may be the shell's."""
        signal.signal(signal.SIGWINCH, signal.SIG_DFL)
        self.exit_event.set()
        if self._key_thread:
            self._key_thread.join()
        self.exit_event.clear()

    def write(self, data: str) -> None:
        if self._holding:
            super().write(data)

    def _acquire(self) -> None:
        if self._holding or not self._wanted:
            return
        if not self.in_foreground:
            self._loop.call_later(POLL_SECONDS, self._acquire)
            return
        self._holding = True
        super().start_application_mode()  # type: ignore[no-untyped-call]
        self._raw_modes = self._modes()
        for number in (signal.SIGTTIN, signal.SIGTTOU):  # They would stop us before we had tidied up.
            signal.signal(number, signal.SIG_IGN)

    def _release(self) -> None:
        if not self._holding:
            return
        if self._shell_has_set_modes():
            self.attrs_before = None
        super().stop_application_mode()
        self.close()
        self._holding, self._writer_thread = False, None

    def _shell_has_set_modes(self) -> bool:
        return not self.in_foreground and self._modes() != self._raw_modes

    def suspend(self, *, whole_job: bool = False) -> None:
        """Stop until `fg`. `whole_job` also stops a script that started us, so that the shell takes over."""
        self._release()
        handler = signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        os.kill(0 if whole_job else os.getpid(), signal.SIGTSTP)
        signal.signal(signal.SIGTSTP, handler)
        self._acquire()

    def _reacquire(self) -> None:
        self._release()
        self._acquire()

    def _sigtstp_application(self, *_: object) -> None:
        if self._wanted:
            self._loop.call_soon_threadsafe(self.suspend)

    def _sigcont_application(self, *_: object) -> None:
        if self._holding:  # It was SIGSTOP, and a shell may have used the terminal since.
            self._loop.call_soon_threadsafe(self._reacquire)

    def abandon(self) -> None:
        """Restore the terminal without the event loop, just before the process ends. This may block."""
        if not self._holding:
            return
        with suppress(OSError, termios.error):
            if self.attrs_before and not self._shell_has_set_modes():
                termios.tcsetattr(self.fileno, termios.TCSANOW, self.attrs_before)
            terminal = os.dup(2)
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # Where Textual's waiting frames now go.
            termios.tcflush(terminal, termios.TCOFLUSH)  # This makes room in a stalled terminal.
            os.write(terminal, _RESTORE_SCREEN)


class TerminalDriver(JobControlDriver):
    """Keeps pastes away from Textual's parser, and sends only the cells that change."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.screen_diff = ScreenDiff()
        self.on_key: Callable[[str], None] = lambda _: None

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

    def process_message(self, message: Message) -> None:
        if isinstance(message, events.Key):
            self.on_key(message.key)
        super().process_message(message)

    def write_last_line(self, text: str, row: int) -> None:
        super().write(f"\x1b[{row};1H\x1b[0;7m{text}\x1b[0m\x1b[K")

    def write(self, data: str) -> None:
        if needed := self.screen_diff.rewrite(data):
            super().write(needed)


class AsciiDriver(TerminalDriver):
    def write(self, data: str) -> None:
        super().write(to_ascii(data))


def _driver_of(app: App[None]) -> Driver | None:
    """Return the app's driver, which Textual has no public way to reach."""
    return getattr(app, "_driver", None)


def repaint(app: App[None]) -> None:
    """Send every cell again."""
    if isinstance(driver := _driver_of(app), TerminalDriver):
        driver.screen_diff.forget()
    app.refresh()


def see_keys_early(app: App[None], on_key: Callable[[str], None]) -> None:
    """Have the thread that reads the terminal tell of each key, even while the event loop is busy."""
    if isinstance(driver := _driver_of(app), TerminalDriver):
        driver.on_key = on_key


def write_over_footer(app: App[None], text: str) -> None:
    """Write over the footer without the event loop. `repaint` takes it away."""
    if isinstance(driver := _driver_of(app), TerminalDriver):
        driver.write_last_line(text[: app.size.width - 1], app.size.height)


def suspend(app: App[None]) -> None:
    """Go back to the shell until `fg`."""
    driver = _driver_of(app)
    if isinstance(driver, JobControlDriver) and driver.has_shell:
        driver.suspend(whole_job=True)
    elif isinstance(driver, JobControlDriver) or (driver and not driver.can_suspend):
        raise GameError("There is no shell to go back to. q quits, and keeps your place.")
    else:
        raise GameError("This version of Textual does not let lhtui suspend. q quits, and keeps your place.")


def abandon_terminal(app: App[None]) -> None:
    if isinstance(driver := _driver_of(app), JobControlDriver):
        driver.abandon()


def ignore_exported_size() -> None:
    """Unset COLUMNS and LINES, which would override the terminal's size, unless it has none."""
    with suppress(OSError):
        if all(os.get_terminal_size()):
            for name in ("COLUMNS", "LINES"):
                os.environ.pop(name, None)
