"""Walking along a path of Lemke and Howson (1964), in exact arithmetic or in floats that defer to it.

A walker takes a cursor, and returns the labels that the next pivots pick up with the cursor after them.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING

from lhtui.common.errors import one_of
from lhtui.common.stopping import Watch, unwatched
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.dictionary import Dictionary
from lhtui.engine.pivoting.edges import Edges
from lhtui.engine.pivoting.polytope import polytopes
from lhtui.engine.pivoting.position import Cursor, P, Position, Q, drop
from lhtui.engine.pivoting.regret import Weights
from lhtui.engine.pivoting.restarts import CUT, FLOAT_DEEPENING

if TYPE_CHECKING:
    from lhtui.engine.kernel.lemke_howson.workspace import Workspace

ARITHMETICS = ("exact", "float")
EXACT_CELLS = 900
"""Up to this many cells, exact arithmetic is usually done before the kernel has loaded."""
SLICE = 0.01
"""Seconds after which `advance` returns, so that its caller can report or stop."""


class Walker:
    """Makes every decision exactly."""

    arithmetic = "exact"
    deepening = 0
    uses_kernel = False

    def __init__(self, game: Game) -> None:
        self.game = game
        self.sides = polytopes(game)
        self.edges = Edges(self.sides[P]), Edges(self.sides[Q])
        self.exact_decisions = 0

    def advance(self, cursor: Cursor, most: int) -> tuple[list[int], Cursor]:
        """Make up to `most` pivots, or fewer if they take long. Returns the labels picked up."""
        picked: list[int] = []
        deadline = perf_counter() + SLICE
        while len(picked) < most and not cursor.ended and (not picked or perf_counter() < deadline):
            picked.append(self.edges[cursor.side].leaving(cursor.position[cursor.side], cursor.entering))
            cursor = cursor.after(picked[-1:])
        self.exact_decisions += len(picked)
        return picked, cursor

    def strategies(self, position: Position) -> tuple[Weights, Weights]:
        """The mixed strategies at a position, derived exactly from its bases."""
        return Dictionary(self.sides[P], position[P]).weights, Dictionary(self.sides[Q], position[Q]).weights


class FloatWalker(Walker):
    """Lets the kernel decide where its error bound allows, and decides exactly where it does not."""

    arithmetic = "float"
    deepening = FLOAT_DEEPENING
    uses_kernel = True

    def __init__(self, game: Game, workspace: Workspace | None = None) -> None:
        super().__init__(game)
        if workspace is not None:
            self.workspace = workspace
        # Exact pivots still to make before floats get another try, and how many the last doubt cost.
        self._owed = self._stint = 0

    @cached_property
    def workspace(self) -> Workspace:
        from lhtui.engine.kernel.lemke_howson.workspace import Workspace

        return Workspace.for_game(self.game)

    def advance(self, cursor: Cursor, most: int) -> tuple[list[int], Cursor]:
        if self._owed:
            picked, cursor = super().advance(cursor, min(most, self._owed))
            self._owed -= len(picked)
            return picked, cursor
        picked, cursor, in_doubt = self.workspace.walk(cursor, most)
        if in_doubt:
            # Where floats keep failing at once, asking them less and less often saves their time.
            self._owed = self._stint = 1 if picked else min(self._stint + 1 + self._stint // 4, 64)
        return picked, cursor


def choose_walker(game: Game, arithmetic: str | None = None) -> Walker:
    """The walker for this arithmetic, or for the game's size if none is given."""
    if arithmetic is None:
        arithmetic = "exact" if game.shape[0] * game.shape[1] <= EXACT_CELLS else "float"
    return Walker(game) if one_of("arithmetic", arithmetic, ARITHMETICS) == "exact" else FloatWalker(game)


def walk_to(walker: Walker, cursor: Cursor, limit: int, count: Callable[[int], None]) -> Cursor:
    """Walk to step `limit` or to the end of the path. `count` is told of each batch of pivots."""
    while not cursor.ended and cursor.steps < limit:
        picked, cursor = walker.advance(cursor, limit - cursor.steps)
        count(len(picked))
    return cursor


class Follower:
    """Follows paths from the artificial equilibrium for a method. No pivot is made twice."""

    def __init__(self, walker: Walker, watch: Watch = unwatched) -> None:
        self.walker, self._watch = walker, watch
        self.cursors: dict[int, Cursor] = {}
        self.pivots = 0

    def follow(self, label: int, limit: int) -> int:
        cursor = self.cursors.get(label) or drop(label, self.walker.game.shape[0])
        cursor = self.cursors[label] = walk_to(self.walker, cursor, limit, self._count)
        return cursor.steps if cursor.ended and cursor.steps <= limit else CUT

    def _count(self, pivots: int) -> None:
        self.pivots += pivots
        self._watch(self.pivots)
