"""Lemke-Howson in one polytope, for a game with B = Aᵀ:  w = 1 − A z.

That is Q, with y as z and r as w. Variables keep their numbers from Q, so w(k) is k and z(k) is n + k. Both
have label k, and each is the other's complement.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, FloatMatrix
from lhtui.engine.pivoting.basis import ARTIFICIAL, Basis, Cursor, PathPivot, Q, Variable, variable
from lhtui.engine.pivoting.edges import Edges
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.stepping.recorded import Advancing, LemkeHowsonPath, RecordedPath


def first_asymmetry(game: Game) -> tuple[int, int] | None:
    """In a square game, an i and j with A[i, j] ≠ B[j, i]. The corner comes before any checkpoint."""
    corner = slice(0, 8)  # Most games fail there, however large they are.
    for rows, columns in chain([(corner, corner)], ((band, ALL) for band in game.A.row_chunks())):
        differing = np.argwhere(_differences(game, rows, columns))
        if len(differing):
            return rows.start + int(differing[0, 0]), int(differing[0, 1])
    return None


def _differences(game: Game, rows: slice, columns: slice) -> NDArray[np.bool_]:
    """Where a block of A differs from that of B transposed."""
    if isinstance(game.A, FloatMatrix) and isinstance(game.B, FloatMatrix):  # No decimals are needed.
        (a, _), (b, _) = game.A.as_array, game.B.as_array
        return np.asarray(a[rows, columns] != b.T[rows, columns])
    a_numerators, a_denominators = game.A.block(rows, columns)
    b_numerators, b_denominators = (part.T for part in game.B.block(columns, rows))
    if np.array_equal(a_denominators, b_denominators):
        return np.asarray(a_numerators != b_numerators)
    return np.asarray(
        a_numerators.astype(object) * b_denominators != b_numerators.astype(object) * a_denominators
    )


def is_symmetric(game: Game) -> bool:
    """Whether B is A transposed."""
    return game.shape[0] == game.shape[1] and first_asymmetry(game) is None


def label_of(number: int, size: int) -> int:
    return number - size if number > size else number


def complement(number: int, size: int) -> int:
    return number - size if number > size else number + size


class SymmetricCursor(NamedTuple):
    """A place on a path: all that is needed to walk on."""

    size: int
    """Each player's number of strategies."""
    dropped: int
    entering: int
    basis: Basis = ARTIFICIAL
    steps: int = 0

    @classmethod
    def origin(cls, size: int, dropped: int) -> SymmetricCursor:
        return cls(size, dropped, entering=size + dropped)

    @property
    def ended(self) -> bool:
        return self.steps > 0 and label_of(self.entering, self.size) == self.dropped

    def as_cursor(self) -> Cursor:
        entering = self.dropped if self.ended else self.entering
        return Cursor((self.basis, self.basis), Q, entering, self.dropped, self.steps)

    def after(self, left: Sequence[int], /) -> SymmetricCursor:
        basis, entering = set(self.basis), self.entering
        for leaving in left:
            basis ^= {entering, leaving}
            entering = complement(leaving, self.size)
        return self._replace(entering=entering, basis=frozenset(basis), steps=self.steps + len(left))


class SymmetricWalker(NamedTuple):
    """Makes every decision exactly, and only one at a time."""

    edges: Edges

    def advance(self, vertex: SymmetricCursor, most: int = 1, /) -> tuple[list[int], SymmetricCursor]:
        left = [] if vertex.ended else [self.edges.leaving(vertex.basis, vertex.entering)]
        return left, vertex.after(left)


class _Renamed(Variable):
    """A variable of Q, shown by another name."""

    name: str

    def __str__(self) -> str:
        return self.name


def symmetric_variable(number: int, size: int) -> Variable:
    renamed = _Renamed(*variable(Q, number, size))
    renamed.name = f"{'w' if renamed.is_slack else 'z'}{label_of(number, size)}"
    return renamed


class SymmetricPath(LemkeHowsonPath):
    """Seen as a path whose pivots are all in Q."""

    def __init__(self, game: Game, label: int) -> None:
        self._size = game.shape[0]
        super().__init__(self._size, ARTIFICIAL, label)
        self._vertices = RecordedPath(SymmetricCursor.origin(self._size, label))
        self._walker = SymmetricWalker(Edges(Polytope(game, Q)))
        self.end = self._vertices.end.as_cursor()

    def extend(self, walker: Advancing[Cursor], steps: int) -> None:
        """That walker would alternate between P and Q, so the path uses its own."""
        with self._lock:
            self._vertices.extend(self._walker, steps)
            self.end = self._vertices.end.as_cursor()

    def cursor(self, step: int) -> Cursor:
        return self._vertices.cursor(step).as_cursor()

    def pivot(self, step: int) -> PathPivot:
        size, before, after = self._size, self._vertices.cursor(step - 1), self._vertices.cursor(step)
        return PathPivot(
            symmetric_variable(before.entering, size),
            symmetric_variable(complement(after.entering, size), size),
            self.label,
        )
