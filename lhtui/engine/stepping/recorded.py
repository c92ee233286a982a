"""Following a path: `walkers` make the pivots of Lemke-Howson, and a `remembered` path keeps them.

`tracers` do the same for Lemke's algorithm from a prior, and `symmetric` for a path in one polytope.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from threading import Lock
from typing import Generic, Protocol, Self, TypeVar

from lhtui.common.errors import GameError
from lhtui.engine.pivoting.basis import Basis, Cursor, PathPivot, drop, variable
from lhtui.engine.pivoting.lemke import LemkeCursor

# Paths that are followed as far as someone asks, and remembered at four bytes a pivot.


MAX_RECORDED_PIVOTS = 100_000_000
CHECKPOINT = 1 << 14
"""After every so many pivots the place is kept whole, so that no look-up replays more."""


class _Place(Protocol):
    @property
    def steps(self) -> int: ...
    @property
    def ended(self) -> bool: ...
    def after(self, left: Sequence[int], /) -> Self: ...


Place = TypeVar("Place", bound=_Place)


class Advancing(Protocol[Place]):
    """A `Walker` or a `Tracer`."""

    def advance(self, place: Place, most: int, /) -> tuple[list[int], Place]: ...


class RecordedPath(Generic[Place]):
    """What has left the basis so far. One thread may extend a path while another reads it."""

    def __init__(self, start: Place) -> None:
        self.end = start
        """The furthest place reached so far."""
        self._left = array("i")
        self._checkpoints = [start]
        self._lock = Lock()

    def extend(self, walker: Advancing[Place], steps: int) -> None:
        """Walk towards step `steps`, for a few milliseconds at most, and never beyond the end."""
        with self._lock:
            if self.end.steps >= MAX_RECORDED_PIVOTS:
                raise GameError(
                    f"only the first {MAX_RECORDED_PIVOTS:,} pivots of a path are kept; `lhtui solve` has no limit"
                )
            most = min(steps - self.end.steps, CHECKPOINT - self.end.steps % CHECKPOINT)
            if most > 0 and not self.end.ended:
                left, end = walker.advance(self.end, most)
                self._left.extend(left)
                if left and end.steps % CHECKPOINT == 0:
                    self._checkpoints.append(end)
                self.end = end

    def cursor(self, step: int) -> Place:
        """The place after so many pivots."""
        nearest = self._checkpoints[step // CHECKPOINT]
        return nearest.after(self._left[nearest.steps : step])


class TracedPath(RecordedPath[LemkeCursor]):
    """Of Lemke's algorithm from a prior."""

    def pivot(self, step: int) -> tuple[int, int]:
        """The variables that enter and leave in the pivot that leads to this step, counting from 1."""
        start = self._checkpoints[0]
        entering = start.numbering.complement(self._left[step - 2]) if step > 1 else start.entering
        return entering, self._left[step - 1]


class LemkeHowsonPath(RecordedPath[Cursor]):
    """Of Lemke-Howson."""

    def __init__(self, rows: int, start: Basis, label: int) -> None:
        super().__init__(drop(label, rows, start))
        self.label, self._rows = label, rows

    def pivot(self, step: int) -> PathPivot:
        """The pivot that leads to this step, counting from 1."""
        side = (self._checkpoints[0].side + step - 1) % 2
        entering = self._left[step - 2] if step > 1 else self.label
        leaving = self._left[step - 1]
        return PathPivot(
            variable(side, entering, self._rows), variable(side, leaving, self._rows), self.label
        )


class PathCache(dict[tuple[Basis, int], LemkeHowsonPath]):
    """A game's paths by their start and label."""

    def __init__(self, rows: int) -> None:
        super().__init__()
        self._rows = rows

    def __missing__(self, key: tuple[Basis, int]) -> LemkeHowsonPath:
        return self.setdefault(key, LemkeHowsonPath(self._rows, *key))
