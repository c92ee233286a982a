"""Long work in other threads: watching it, and stopping it."""

from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

ProgressCallback = Callable[[int], None]
"""Told the work done so far, many times a second. It ends the work by raising `Stopped`. A report of 0
says only that the work goes on."""

CHECKPOINT_INTERVAL = 20_000_000
"""Nanoseconds of work between two checkpoints, roughly."""
_WHOLE = (slice(None),)


class Stopped(Exception):
    """Long work was asked to stop."""


def ignore_progress(_: int) -> None:
    """The `ProgressCallback` of work that nobody follows."""


def ignore_compile() -> None:
    """The `on_compile` of such work: nobody is told that it waits for a kernel to compile."""


_present_watch: ContextVar[ProgressCallback] = ContextVar("watch", default=ignore_progress)


@contextmanager
def reporting_to(on_progress: ProgressCallback) -> Iterator[None]:
    """Let `checkpoint` reach this watch, from however deep in this thread's work."""
    token = _present_watch.set(on_progress)
    try:
        yield
    finally:
        _present_watch.reset(token)


def checkpoint() -> None:
    """For slow work that counts nothing, such as one exact solve. It reports 0, and may raise `Stopped`."""
    _present_watch.get()(0)


def stoppable_slices(count: int, cost: int) -> Iterable[slice]:
    """Slices of so many items, which take `cost` nanoseconds each. Long work gets checkpoints."""
    return (
        _WHOLE
        if count * cost <= CHECKPOINT_INTERVAL
        else _checked_slices(count, max(1, CHECKPOINT_INTERVAL // cost))
    )


def _checked_slices(count: int, length: int) -> Iterator[slice]:
    for start in range(0, count, length):
        checkpoint()
        yield slice(start, start + length)


class StopFlag:
    """Set from any thread, it ends a batch within a pivot, also inside the kernel."""

    def __init__(self) -> None:
        self.cell = array("q", [0])

    def set(self) -> None:
        self.cell[0] = 1

    def clear(self) -> None:
        self.cell[0] = 0

    def is_set(self) -> bool:
        return bool(self.cell[0])

    def on_progress(self, _: int = 0) -> None:
        if self.cell[0]:
            raise Stopped
