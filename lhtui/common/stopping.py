"""Long work in other threads: watching it, and stopping it."""

from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread
from typing import TypeVar

import numpy as np

Result = TypeVar("Result")

Watch = Callable[[int], None]
"""Told the work done so far, many times a second. It ends the work by raising `Stopped`."""


class Stopped(Exception):
    """Long work was asked to stop."""


def unwatched(_: int) -> None:
    """The `Watch` of work that nobody follows."""


class StopFlag:
    """Set from any thread, it ends a batch within a pivot, also inside the kernel."""

    def __init__(self) -> None:
        self.cell = np.zeros(1, np.int64)

    def set(self) -> None:
        self.cell[0] = 1

    def is_set(self) -> bool:
        return bool(self.cell[0])

    def watch(self, _: int = 0) -> None:
        if self.cell[0]:
            raise Stopped


def in_background(work: Callable[[], Result]) -> Future[Result]:
    """For work that cannot be interrupted: whoever waits for it can walk away, and the program can end."""
    future: Future[Result] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return future
