"""The variables and bases of a game's two best-response polytopes, and a position on a path through them.

    P:  s = 1 - Bᵀx     x1..xm, slacks s(m+1)..s(m+n)
    Q:  r = 1 - A y     y(m+1)..y(m+n), slacks r1..rm

Each label names one variable of P and one of Q. A `side` is one of the two polytopes.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

P, Q = 0, 1

Basis = frozenset[int]
"""A basis, given by how it differs from the origin's: the labels of basic strategies and nonbasic slacks."""

ARTIFICIAL: Basis = frozenset()
"""The basis of the artificial equilibrium. Every equilibrium has the same basis in P and in Q."""

Position = tuple[Basis, Basis]
"""The basis of P and the basis of Q."""


class Variable(NamedTuple):
    """A variable of P or Q, such as `x2`, `s5`, `y4` or `r1`."""

    letter: str
    label: int

    def __str__(self) -> str:
        return f"{self.letter}{self.label}"

    @property
    def side(self) -> int:
        return P if self.letter in "xs" else Q

    @property
    def is_slack(self) -> bool:
        return self.letter in "sr"


def variable(side: int, label: int, rows: int) -> Variable:
    """The variable with this label in P or Q, in a game with this number of rows."""
    for_row, for_column = ("x", "s") if side == P else ("r", "y")
    return Variable(for_row if label <= rows else for_column, label)


def has_label(position: Position, side: int, label: int, rows: int) -> bool:
    """Whether x (side P) or y (side Q) has the label, that is, whether its variable is nonbasic."""
    return variable(side, label, rows).is_slack == (label in position[side])


@dataclass(frozen=True, slots=True)
class PathPivot:
    """One pivot. `leaving` becomes nonbasic, so the path picks up its label."""

    entering: Variable
    leaving: Variable
    dropped: int

    @property
    def missing(self) -> int | None:
        """The label that neither x nor y has after this pivot; None at the end of the path."""
        return None if self.leaving.label == self.dropped else self.dropped

    @property
    def duplicate(self) -> int | None:
        """The label that both x and y have after this pivot; None at the end of the path."""
        return None if self.leaving.label == self.dropped else self.leaving.label


class Cursor(NamedTuple):
    """A point on a Lemke-Howson path, with all that is needed to continue from there."""

    position: Position
    side: int
    """The polytope of the next pivot."""
    entering: int
    dropped: int
    steps: int = 0

    @property
    def ended(self) -> bool:
        return self.steps > 0 and self.entering == self.dropped

    def after(self, picked: Sequence[int]) -> Cursor:
        """Skip over pivots that have already been decided, given the label that left the basis in each."""
        if not picked:
            return self
        bases = list(self.position)
        # Each label leaves one polytope's basis and then enters the other's.
        if len(picked) < 32:  # NumPy is slower for so few.
            for turn, pair in enumerate(zip((self.entering, *picked), picked, strict=False)):
                bases[(self.side + turn) % 2] ^= frozenset(pair)
        else:
            labels = np.concatenate(([self.entering], picked))
            for turn in (0, 1):
                moved = np.concatenate((labels[turn:-1:2], labels[turn + 1 :: 2]))
                bases[(self.side + turn) % 2] ^= frozenset(np.flatnonzero(np.bincount(moved) & 1).tolist())
        side = (self.side + len(picked)) % 2
        return Cursor((bases[P], bases[Q]), side, picked[-1], self.dropped, self.steps + len(picked))
