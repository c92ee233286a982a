"""Starting the explorer in a terminal, and ending it whatever happens to that terminal."""

import asyncio
import gc
import os
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from threading import Thread
from time import sleep

from lhtui.cli import streams
from lhtui.engine.kernel.loading import LEMKE_HOWSON, compile_ahead
from lhtui.files.writing import remove_temp_files
from lhtui.tui.app import ExplorerApp, StartOptions
from lhtui.tui.terminal import drivers

ENDING_SIGNALS = (signal.SIGHUP, signal.SIGTERM, signal.SIGINT)
GRACE_SECONDS = 1.0
"""Seconds to wait for an event loop or a terminal that may no longer listen."""
SAVE_TIMEOUT = 10.0
"""Seconds to wait for a disk."""


def launch(start: StartOptions, *, ascii_only: bool) -> int:
    """Run the explorer until it is quit or signalled, and return the exit code."""
    drivers.ignore_exported_size()
    sys.setswitchinterval(0.001)  # Keys should not wait long behind a busy thread.
    driver = drivers.AsciiDriver if ascii_only else drivers.TerminalDriver
    app = ExplorerApp(start, driver, after_first_frame=_after_first_frame)

    async def run() -> None:
        arguments = app, _signal_pipe(), asyncio.get_running_loop()
        Thread(target=_end_on_signal, args=arguments, name="signals", daemon=True).start()
        await app.run_async(mouse=False)

    try:
        # The screen would hide a warning, so it is shown afterwards. An OSError means the terminal has gone.
        with warnings.catch_warnings(record=True) as caught, suppress(OSError):
            asyncio.run(run())
    finally:
        app.shut_down()
    for message in dict.fromkeys(str(each.message) for each in caught if each.category is RuntimeWarning):
        streams.warn(message)
    return app.return_code or 0


def _after_first_frame() -> None:
    gc.freeze()  # Keys should not wait for collections among the objects of imported modules.
    gc.enable()  # It was off for a quick start.
    compile_ahead(LEMKE_HOWSON)


def _signal_pipe() -> int:
    """Return a pipe that gets each signal's number. Python's handlers would wait for the main thread."""
    read_end, write_end = os.pipe()
    os.set_blocking(write_end, False)
    signal.set_wakeup_fd(write_end, warn_on_full_buffer=False)
    for number in ENDING_SIGNALS:
        signal.signal(number, lambda *_: None)
    return read_end


def _end_on_signal(app: ExplorerApp, signals: int, loop: asyncio.AbstractEventLoop) -> None:
    """Wait for a signal and ask the event loop to end the app. If the loop is stuck, save and exit here."""

    def in_loop(call: Callable[[], None]) -> None:
        with suppress(RuntimeError):  # It has closed.
            loop.call_soon_threadsafe(call)

    def end() -> None:
        app.shut_down()
        app.exit()

    while os.read(signals, 1)[0] not in ENDING_SIGNALS:
        in_loop(lambda: None)  # The handlers of other signals run only once the main thread wakes.
    app.foreground.ending = True
    in_loop(end)
    sleep(GRACE_SECONDS)
    _wait_for(app.shut_down, SAVE_TIMEOUT)
    sleep(GRACE_SECONDS / 2)  # The loop may have been saving, and not stuck.
    _wait_for(remove_temp_files, GRACE_SECONDS)
    _wait_for(partial(drivers.abandon_terminal, app), GRACE_SECONDS)
    os._exit(0)


def _wait_for(work: Callable[[], None], seconds: float) -> None:
    thread = Thread(target=work, daemon=True)
    thread.start()
    thread.join(seconds)
