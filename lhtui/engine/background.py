"""Work in other threads: stopping it, and loading the kernel without blocking."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from threading import Event, Thread
from time import monotonic, sleep
from typing import TypeVar

import numpy as np

from lhtui.engine.errors import Stopped, Watch

Result = TypeVar("Result")

COMPILING = "compiling the kernel, once only"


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


class _Turns:
    """Python runs one thread at a time, so work in Python that can wait does so while keys come."""

    _reserved_until = 0.0

    def reserve(self) -> None:
        self._reserved_until = monotonic() + 0.1

    def give_way(self, stop: StopFlag) -> None:
        while monotonic() < self._reserved_until and not stop.is_set():
            sleep(0.02)
        stop.watch()


INTERPRETER = _Turns()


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


@cache
def _loading(*, batches: bool) -> tuple[Future[None], Event]:
    """The event is set if the kernel was not in the cache."""
    compiling = Event()

    def load() -> None:
        from lhtui.engine.kernel import machine

        (machine.load_solve_games if batches else machine.load_walk)(compiling.set)

    return in_background(load), compiling


def prepare(watch: Watch, on_compile: Callable[[], None] = lambda: None, *, batches: bool = False) -> None:
    """Load the kernel for single paths, or for batches too. `on_compile` is called while it compiles."""
    for kind in (True, False) if batches else (False,):
        loaded, compiling = _loading(batches=kind)
        while not wait([loaded], 0.1).done:
            watch(0)
            if compiling.is_set():
                on_compile()
        loaded.result()
