"""Long work in other threads: watching it, and stopping it."""

from array import array
from collections.abc import Callable

Watch = Callable[[int], None]
"""Told the work done so far, many times a second. It ends the work by raising `Stopped`."""


class Stopped(Exception):
    """Long work was asked to stop."""


def unwatched(_: int) -> None:
    """The `Watch` of work that nobody follows."""


class StopFlag:
    """Set from any thread, it ends a batch within a pivot, also inside the kernel."""

    def __init__(self) -> None:
        self.cell = array("q", [0])

    def set(self) -> None:
        self.cell[0] = 1

    def is_set(self) -> bool:
        return bool(self.cell[0])

    def watch(self, _: int = 0) -> None:
        if self.cell[0]:
            raise Stopped
