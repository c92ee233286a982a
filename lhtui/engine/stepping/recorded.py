"""Paths that are followed only as far as someone asks, and recorded at four bytes a pivot."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from threading import Lock
from typing import Generic, Protocol, TypeVar

from lhtui.common.errors import GameError
from lhtui.engine.games.game import Game
from lhtui.engine.methods.lemke_howson import drop, leaving_label
from lhtui.engine.methods.symmetric import after_pivots, complement, symmetric_start, symmetric_variable
from lhtui.engine.pivoting.basis import Basis, Cursor, PathPivot, Q, variable
from lhtui.engine.pivoting.lemke import LemkeCursor
from lhtui.engine.pivoting.polytope import Polytope

MAX_RECORDED_PIVOTS = 100_000_000
CHECKPOINT = 1 << 14
"""The pivots between two stored cursors, and so the most that a look-up has to replay."""


AnyCursor = TypeVar("AnyCursor", Cursor, LemkeCursor)


class _WalkerLike(Protocol[AnyCursor]):
    """A `Walker` or a `Tracer`."""

    def advance(self, cursor: AnyCursor, most: int, /) -> tuple[list[int], AnyCursor]: ...


class RecordedPath(Generic[AnyCursor]):
    """The variables that have left the basis so far. One thread may extend a path while another reads it."""

    def __init__(self, start: AnyCursor) -> None:
        self.end: AnyCursor = start
        """The furthest cursor reached so far."""
        self._left = array("i")
        self._checkpoints: list[AnyCursor] = [start]
        self._lock = Lock()

    def extend(self, walker: _WalkerLike[AnyCursor], steps: int) -> None:
        """Walk towards step `steps`, for a few milliseconds at most, and never beyond the end."""
        with self._lock:
            if self.end.steps >= MAX_RECORDED_PIVOTS:
                raise GameError(
                    f"only the first {MAX_RECORDED_PIVOTS:,} pivots of a path are kept; "
                    "`lhtui solve` has no limit"
                )
            most = min(steps - self.end.steps, CHECKPOINT - self.end.steps % CHECKPOINT)
            if most > 0 and not self.end.ended:
                left, end = walker.advance(self.end, most)
                self._left.extend(left)
                if left and end.steps % CHECKPOINT == 0:
                    self._checkpoints.append(end)
                self.end = end

    def cursor(self, step: int) -> AnyCursor:
        """The cursor after this number of pivots."""
        nearest = self._checkpoints[step // CHECKPOINT]
        return self._after(nearest, self._left[nearest.steps : step])

    def _after(self, cursor: AnyCursor, left: Sequence[int]) -> AnyCursor:
        return cursor.after(left)


class TracedPath(RecordedPath[LemkeCursor]):
    """A path of Lemke's algorithm from a prior."""

    def pivot(self, step: int) -> tuple[int, int]:
        """The variables that enter and leave in the pivot that leads to this step, counting from 1."""
        start = self._checkpoints[0]
        entering = start.numbering.complement(self._left[step - 2]) if step > 1 else start.entering
        return entering, self._left[step - 1]


class LemkeHowsonPath(RecordedPath[Cursor]):
    def __init__(self, rows: int, start: Cursor) -> None:
        super().__init__(start)
        self.label, self._rows = start.dropped, rows

    def pivot(self, step: int) -> PathPivot:
        """The pivot that leads to this step, counting from 1."""
        side, rows = (self._checkpoints[0].side + step - 1) % 2, self._rows
        entering = self._left[step - 2] if step > 1 else self.label
        leaving = self._left[step - 1]
        return PathPivot(variable(side, entering, rows), variable(side, leaving, rows), self.label)


class SymmetricPath(LemkeHowsonPath):
    """A path of the method `symmetric`. No kernel walks those, so it makes its own pivots."""

    def __init__(self, game: Game, label: int) -> None:
        super().__init__(game.shape[0], symmetric_start(label, game.shape[0]))
        self._polytope = Polytope(game, Q)

    def extend(self, walker: _WalkerLike[Cursor], steps: int) -> None:
        super().extend(self, steps)

    def advance(self, cursor: Cursor, most: int, /) -> tuple[list[int], Cursor]:
        left = [leaving_label(self._polytope, cursor.position[Q], cursor.entering)]
        return left, self._after(cursor, left)

    def _after(self, cursor: Cursor, left: Sequence[int]) -> Cursor:
        return after_pivots(cursor, left, self._rows)

    def pivot(self, step: int) -> PathPivot:
        size = self._rows
        entering = complement(self._left[step - 2] if step > 1 else self.label, size)
        leaving = self._left[step - 1]
        return PathPivot(symmetric_variable(entering, size), symmetric_variable(leaving, size), self.label)


class PathCache(dict[tuple[Basis, int], LemkeHowsonPath]):
    """A game's paths by their starting basis and dropped label. Each is created on first use."""

    def __init__(self, rows: int) -> None:
        super().__init__()
        self._rows = rows

    def __missing__(self, key: tuple[Basis, int]) -> LemkeHowsonPath:
        start, label = key
        return self.setdefault(key, LemkeHowsonPath(self._rows, drop(label, self._rows, start)))
