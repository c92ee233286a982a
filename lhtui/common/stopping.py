"""Reporting the progress of long work, and stopping it.

Long work calls an `on_progress` callback, which ends it by raising `Stopped`. Code that is too deep to be
handed the callback calls `checkpoint` instead.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

ProgressCallback = Callable[[int], None]
"""Called many times a second with the amount of work done so far, or with 0 if that is not counted."""

CHECKPOINT_INTERVAL = 20_000_000
"""Nanoseconds of work between two checkpoints, roughly."""
_ONE_SLICE = (slice(None),)


class Stopped(Exception):
    """Long work was asked to stop."""


def ignore_progress(_: int) -> None:
    """The default `on_progress` callback."""


def ignore_compile() -> None:
    """The default for `on_compile`, a callback that is told when work waits for a kernel to compile."""


_current_callback: ContextVar[ProgressCallback] = ContextVar("on_progress", default=ignore_progress)


@contextmanager
def reporting_to(on_progress: ProgressCallback) -> Iterator[None]:
    """Make every `checkpoint` in this thread call `on_progress`."""
    token = _current_callback.set(on_progress)
    try:
        yield
    finally:
        _current_callback.reset(token)


def checkpoint() -> None:
    """Give slow work a chance to stop, by reporting 0 to this thread's callback. May raise `Stopped`."""
    _current_callback.get()(0)


def stoppable_slices(count: int, cost: int) -> Iterable[slice]:
    """Split `count` items, which take `cost` nanoseconds each, into slices with checkpoints between them."""
    if count * cost <= CHECKPOINT_INTERVAL:
        return _ONE_SLICE
    return _checked_slices(count, max(1, CHECKPOINT_INTERVAL // cost))


def _checked_slices(count: int, length: int) -> Iterator[slice]:
    for start in range(0, count, length):
        checkpoint()
        yield slice(start, start + length)


class StopFlag:
    """A flag that any thread can set to stop work. It is held in an array, which the kernel reads too."""

    def __init__(self) -> None:
        self.cell = array("q", [0])

    def set(self) -> None:
        self.cell[0] = 1

    def clear(self) -> None:
        self.cell[0] = 0

    def is_set(self) -> bool:
        return bool(self.cell[0])

    def raise_if_set(self, _: int = 0) -> None:
        """Raise `Stopped` if the flag is set. This can serve as a `ProgressCallback`."""
        if self.cell[0]:
            raise Stopped
