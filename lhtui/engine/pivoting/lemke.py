"""The variables of Lemke's algorithm, and a point on its path. `methods/tracing` has the equations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lhtui.engine.pivoting.basis import Basis
from lhtui.engine.pivoting.strategies import Weights

Prior = tuple[Weights, Weights] | None
"""The prior beliefs about the row player and the column player. None stands for uniform ones."""
ENDED = 0
"""Stands in place of the entering variable once t has left."""


class LemkeVariables(NamedTuple):
    """The numbers of the variables: x and y by their labels, then v, u and t, and then the slacks."""

    rows: int
    labels: int

    @property
    def v(self) -> int:
        return self.labels + 1

    @property
    def u(self) -> int:
        return self.labels + 2

    @property
    def t(self) -> int:
        return self.labels + 3

    def complement(self, variable: int) -> int:
        """The complementary variable. That of t is ENDED."""
        return variable - self.t if variable >= self.t else variable + self.t

    def name(self, variable: int) -> str:
        is_slack = variable > self.t
        label = variable - self.t if is_slack else variable
        if label <= self.rows:
            return f"r{label}" if is_slack else f"x{label}"
        if label <= self.labels:
            return f"s{label}" if is_slack else f"y{label}"
        names = {self.v: "Σy", self.u: "Σx"} if is_slack else {self.v: "v", self.u: "u", self.t: "t"}
        return names[label]


class LemkeCursor(NamedTuple):
    """A point on the path of Lemke's algorithm, with all that is needed to continue from there."""

    numbering: LemkeVariables
    basis: Basis
    """The variables that have entered or left since the start, at which all slacks are basic."""
    entering: int
    steps: int = 0

    @property
    def ended(self) -> bool:
        return self.entering == ENDED

    def after(self, left: Sequence[int]) -> LemkeCursor:
        """The cursor after pivots in which these variables left."""
        if not len(left):
            return self
        numbering, leaving = self.numbering, np.asarray(left)
        following = np.where(leaving >= numbering.t, leaving - numbering.t, leaving + numbering.t)
        moved, times = np.unique(
            np.concatenate(([self.entering], following[:-1], leaving)), return_counts=True
        )
        basis = self.basis.symmetric_difference(moved[times % 2 == 1].tolist())
        return LemkeCursor(numbering, basis, int(following[-1]), self.steps + len(left))


def lemke_start(shape: tuple[int, int]) -> LemkeCursor:
    numbering = LemkeVariables(shape[0], sum(shape))
    return LemkeCursor(numbering, frozenset(), numbering.t)
