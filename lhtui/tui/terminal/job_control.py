"""Sharing the terminal with a shell: Ctrl+Z, `fg`, `bg`, and a stop that comes without warning."""

import os
import signal
import termios
from contextlib import suppress
from typing import Any

from textual.drivers.linux_driver import LinuxDriver

LOOK_SECONDS = 0.1
"""How often to look for the foreground, since `fg` sends no signal to a job that is running."""
_SHELLS_SCREEN = b"\x1b[?2026l\x1b[0m\x1b[?2004l\x1b[?2048l\x1b[?7h\x1b[<u\x1b[?1049l\x1b[?25h\x1b[?1004l"


class JobControlDriver(LinuxDriver):
    """Holds the terminal only in the foreground. In the background the app runs on unseen.

    Textual would take the terminal again on every SIGCONT, and mistake its own raw mode for the shell's.
    """

    def __init__(self, *arguments: Any, **options: Any) -> None:
        self._wanted = self._holding = False
        self._raw_modes: list[Any] | None = None
        super().__init__(*arguments, **options)

    @property
    def in_foreground(self) -> bool:
        return self._foreground_job() in (None, os.getpgrp())

    @property
    def has_shell(self) -> bool:
        """Not so under `ssh -t host lhtui`, where nothing could resume the job that leads the session."""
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
        self._take()

    def stop_application_mode(self) -> None:
        self._wanted = False
        if self._holding and self.in_foreground:
            self.disable_input()
            with suppress(termios.error):  # Keys that were meant for the app must not reach the shell.
                termios.tcflush(self.fileno, termios.TCIFLUSH)
        self._give_back()

    def disable_input(self) -> None:
        """Unlike Textual's, this drops no input, which may be the shell's."""
        signal.signal(signal.SIGWINCH, signal.SIG_DFL)
        self.exit_event.set()
        if self._key_thread:
            self._key_thread.join()
        self.exit_event.clear()

    def write(self, data: str) -> None:
        if self._holding:
            super().write(data)

    def _take(self) -> None:
        if self._holding or not self._wanted:
            return
        if not self.in_foreground:
            self._loop.call_later(LOOK_SECONDS, self._take)
            return
        self._holding = True
        super().start_application_mode()  # type: ignore[no-untyped-call]
        self._raw_modes = self._modes()
        for number in (signal.SIGTTIN, signal.SIGTTOU):  # They would stop us before we had tidied up.
            signal.signal(number, signal.SIG_IGN)

    def _give_back(self) -> None:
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
        """The shell takes over only once a script that started us has stopped too: that is `whole_job`."""
        self._give_back()
        handler = signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        os.kill(0 if whole_job else os.getpid(), signal.SIGTSTP)
        signal.signal(signal.SIGTSTP, handler)
        self._take()

    def _take_afresh(self) -> None:
        self._give_back()
        self._take()

    def _sigtstp_application(self, *_: object) -> None:
        if self._wanted:
            self._loop.call_soon_threadsafe(self.suspend)

    def _sigcont_application(self, *_: object) -> None:
        if self._holding:  # It was SIGSTOP, and a shell may have used the terminal since.
            self._loop.call_soon_threadsafe(self._take_afresh)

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
            os.write(terminal, _SHELLS_SCREEN)
