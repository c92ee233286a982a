"""Work that cannot be interrupted, on a thread that nobody has to wait for."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import TypeVar

from lhtui.common.stopping import checkpoint

Result = TypeVar("Result")


def in_background(work: Callable[[], Result]) -> Future[Result]:
    """Whoever waits for the result can walk away, and the program can end."""
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return future


def awaited(future: Future[Result]) -> Result:
    """The result, unless this thread's work is stopped first."""
    while not wait([future], 0.03).done:
        checkpoint()
    return future.result()
