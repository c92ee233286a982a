"""Paths that are followed as far as someone asks, and remembered at four bytes a pivot."""

from array import array
from threading import Lock

from lhtui.common.errors import GameError
from lhtui.engine.paths.walkers import Walker
from lhtui.engine.pivoting.position import Basis, Cursor, Step, drop, variable

LONGEST = 100_000_000
CHECKPOINT = 1 << 14


class Path:
    """The labels picked up so far. One thread may extend a path while another reads it."""

    def __init__(self, rows: int, start: Basis, label: int) -> None:
        self.label, self._rows = label, rows
        self.end = drop(label, rows, start)
        """The furthest place reached so far."""
        self._picked = array("i")
        self._checkpoints = [self.end]
        self._lock = Lock()

    def extend(self, walker: Walker, steps: int) -> None:
        """Walk towards step `steps`, for a few milliseconds at most."""
        with self._lock:
            if self.end.steps >= LONGEST:
                raise GameError(
                    f"only the first {LONGEST:,} pivots of a path are kept; `lhtui solve` has no limit"
                )
            if most := max(0, min(steps - self.end.steps, CHECKPOINT - self.end.steps % CHECKPOINT)):
                picked, end = walker.advance(self.end, most)
                self._picked.extend(picked)
                if picked and end.steps % CHECKPOINT == 0:
                    self._checkpoints.append(end)
                self.end = end

    def cursor(self, step: int) -> Cursor:
        """The place after so many pivots."""
        nearest = self._checkpoints[step // CHECKPOINT]
        return nearest.after(self._picked[nearest.steps : step])

    def pivot(self, step: int) -> Step:
        """The pivot that leads to this step, counting from 1."""
        side = (self._checkpoints[0].side + step - 1) % 2
        entering = self._picked[step - 2] if step > 1 else self.label
        leaving = self._picked[step - 1]
        return Step(variable(side, entering, self._rows), variable(side, leaving, self._rows), self.label)


class Paths(dict[tuple[Basis, int], Path]):
    """A game's paths by their start and label."""

    def __init__(self, rows: int) -> None:
        super().__init__()
        self._rows = rows

    def __missing__(self, key: tuple[Basis, int]) -> Path:
        return self.setdefault(key, Path(self._rows, *key))
