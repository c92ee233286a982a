"""Starting the explorer in a terminal, and ending it whatever happens to that terminal."""

import asyncio
import gc
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from threading import Thread
from time import sleep

from lhtui.engine.kernel.loading import LEMKE_HOWSON, compile_ahead
from lhtui.engine.stepping.replay import RunSpec
from lhtui.files.writing import remove_temp_files
from lhtui.formats.parsing import LoadedGame, ParsedGame
from lhtui.tui.app import ExplorerApp
from lhtui.tui.terminal import drivers
from lhtui.views.tableaux.forms import TableauForm

ENDING_SIGNALS = (signal.SIGHUP, signal.SIGTERM, signal.SIGINT)
GRACE = 1.0
"""Seconds to wait for an event loop or a terminal that may no longer listen."""
LONGEST_SAVE = 10.0
"""Seconds to wait for a disk."""


def launch(
    loaded: LoadedGame,
    run_spec: RunSpec,
    step: int,
    *,
    question: ParsedGame | None,
    theme: str,
    form: TableauForm,
    ascii_only: bool,
) -> int:
    """Run the explorer until it is quit or signalled, and return the exit code."""
    drivers.ignore_exported_size()
    sys.setswitchinterval(0.001)  # Keys should not wait long behind a busy thread.
    gc.freeze()  # Nor for collections among the objects of imported modules.
    app = ExplorerApp(
        loaded,
        run_spec,
        step,
        question=question,
        theme=theme,
        form=form,
        driver=drivers.AsciiDriver if ascii_only else drivers.DiffingDriver,
        after_first_frame=partial(compile_ahead, LEMKE_HOWSON),
    )

    async def run() -> None:
        Thread(
            target=_end_on_signal,
            args=(app, _hear_signals(), asyncio.get_running_loop()),
            name="signals",
            daemon=True,
        ).start()
        await app.run_async(mouse=False)

    try:
        with suppress(OSError):  # The terminal has gone.
            asyncio.run(run())
    finally:
        app.shut_down()
    return app.return_code or 0


def _hear_signals() -> int:
    """A pipe that gets each signal's number. Python's handlers would wait for the main thread."""
    heard, told = os.pipe()
    os.set_blocking(told, False)
    signal.set_wakeup_fd(told, warn_on_full_buffer=False)
    for number in ENDING_SIGNALS:
        signal.signal(number, lambda *_: None)
    return heard


def _end_on_signal(app: ExplorerApp, signals: int, loop: asyncio.AbstractEventLoop) -> None:
    """Ask the event loop to end the app. If the process is still there after that, do without the loop."""

    def in_loop(call: Callable[[], None]) -> None:
        with suppress(RuntimeError):  # It has closed.
            loop.call_soon_threadsafe(call)

    def end() -> None:
        app.shut_down()
        app.exit()

    while os.read(signals, 1)[0] not in ENDING_SIGNALS:
        in_loop(lambda: None)  # The handlers of other signals run only once the main thread wakes.
    app.foreground.end()
    in_loop(end)
    sleep(GRACE)
    _wait_for(app.shut_down, LONGEST_SAVE)
    sleep(GRACE / 2)  # The loop may have been saving, and not stuck.
    _wait_for(remove_temp_files, GRACE)
    _wait_for(partial(drivers.abandon_terminal, app), GRACE)
    os._exit(0)


def _wait_for(work: Callable[[], None], seconds: float) -> None:
    thread = Thread(target=work, daemon=True)
    thread.start()
    thread.join(seconds)
