"""Starting the explorer in a terminal, and ending it whatever happens to that terminal."""

import asyncio
import gc
import os
import signal
import sys
from contextlib import suppress
from functools import partial

from lhtui.engine.kernel.loading import LEMKE_HOWSON, compile_ahead
from lhtui.engine.methods.replaying import Route
from lhtui.formats.reading import Found, Loaded
from lhtui.tui.app import ExplorerApp
from lhtui.tui.terminal import drivers

GRACE = 1.0
"""Seconds for restoring a terminal that may no longer listen."""


def launch(
    loaded: Loaded, route: Route, step: int, *, question: Found | None, theme: str, ascii_only: bool
) -> int:
    """Run the explorer until it is quit or signalled, and return the exit code."""
    drivers.ignore_stray_bytes()
    sys.setswitchinterval(0.001)  # Keys should not wait long behind a busy thread.
    gc.freeze()  # Nor for collections among the objects of imported modules.
    app = ExplorerApp(
        loaded,
        route,
        step,
        question=question,
        theme=theme,
        driver=drivers.AsciiDriver if ascii_only else drivers.DiffingDriver,
        after_first_frame=partial(compile_ahead, LEMKE_HOWSON),
    )

    def on_signal() -> None:
        app.wind_up()
        signal.setitimer(signal.ITIMER_REAL, GRACE)
        app.exit()

    async def run() -> None:
        for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, on_signal)
            # The loop still hears of the signal, but only once it is free.
            signal.signal(number, lambda *_: app.foreground.end())
        await app.run_async(mouse=False)

    signal.signal(signal.SIGALRM, lambda *_: os._exit(0))
    try:
        with suppress(OSError):  # The terminal has gone.
            asyncio.run(run())
    finally:
        app.wind_up()
    return app.return_code or 0
