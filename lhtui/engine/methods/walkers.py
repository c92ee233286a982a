"""Walking along a path of Lemke and Howson (1964), in exact arithmetic or in floats that defer to it.

A walker takes a cursor, and returns the labels that the next pivots pick up with the cursor after them.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property
from itertools import count
from time import perf_counter
from typing import TYPE_CHECKING

from lhtui.common.errors import read_choice
from lhtui.common.stopping import ProgressCallback, checkpoint, ignore_progress
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import LEMKE_HOWSON, is_loaded, prepare
from lhtui.engine.pivoting.basis import Cursor, P, Position, Q, drop
from lhtui.engine.pivoting.dictionary import Dictionary
from lhtui.engine.pivoting.edges import Edges
from lhtui.engine.pivoting.polytope import Polytope, polytopes
from lhtui.engine.pivoting.restarts import CUT, FLOAT_DEEPENING, RestartRule, search
from lhtui.engine.pivoting.strategies import ReportedEquilibrium, Weights

if TYPE_CHECKING:
    from lhtui.engine.kernel.lemke_howson.workspace import LemkeHowsonWorkspace

ARITHMETICS = ("exact", "float")
EXACT_CELLS = 900
"""Up to this many cells, exact arithmetic is usually done before the kernel has loaded."""
SMALL_GAMES_WITHOUT_KERNEL = 20
"""Whoever asks for floats in more small games than this gains from the kernel, even if it must compile."""
TIME_SLICE = 0.01
"""Seconds after which `advance` returns, so that its caller can report or stop."""

_small_float_games = count(1)


Ending = tuple[int, int, bool, ReportedEquilibrium | None, Position | None]
"""A restart rule's steps, label and fallback, and then its end's point or else its position."""


class Walker:
    """Makes every decision with FLINT. `arithmetic` is only what the answer is given in."""

    deepening = 0
    uses_kernel = False
    flint_decisions = 0

    def __init__(self, game: Game, arithmetic: str = "exact") -> None:
        self.game, self.arithmetic = game, arithmetic

    @cached_property
    def sides(self) -> tuple[Polytope, Polytope]:
        return polytopes(self.game)

    @cached_property
    def edges(self) -> tuple[Edges, Edges]:
        return Edges(self.sides[P]), Edges(self.sides[Q])

    def advance(self, cursor: Cursor, most: int) -> tuple[list[int], Cursor]:
        """Make up to `most` pivots, or fewer if they take long. Returns the labels picked up."""
        picked: list[int] = []
        deadline = perf_counter() + TIME_SLICE
        while len(picked) < most and not cursor.ended and (not picked or perf_counter() < deadline):
            picked.append(self.edges[cursor.side].leaving(cursor.position[cursor.side], cursor.entering))
            cursor = cursor.after(picked[-1:])
        self.flint_decisions += len(picked)
        return picked, cursor

    def search(self, rule: RestartRule, limit: int, on_progress: ProgressCallback) -> Ending:
        return PathFollower(self, on_progress).search(rule, limit)

    def certified(self, position: Position) -> ReportedEquilibrium | None:
        """The end of a path, if it is wanted in floats and they can be had without exact arithmetic."""
        return None

    def strategies(self, position: Position) -> tuple[Weights, Weights]:
        """The mixed strategies at a position, derived exactly from its bases."""
        return Dictionary(self.sides[P], position[P]).weights, Dictionary(self.sides[Q], position[Q]).weights

    def finish(self) -> int:
        """Say that nothing more will be walked. Returns the exact decisions that were made."""
        return self.flint_decisions


class KernelWalker(Walker):
    """Lets the kernel decide where it can, and FLINT where it cannot."""

    deepening = FLOAT_DEEPENING
    uses_kernel = True
    # Pivots that FLINT is to make before the kernel gets another try, and how many the last doubt cost.
    _flint_pivots_due = _backoff = 0

    def __init__(
        self, game: Game, arithmetic: str = "float", workspace: LemkeHowsonWorkspace | None = None
    ) -> None:
        self.game, self.arithmetic, self._workspace = game, arithmetic, workspace

    @property
    def workspace(self) -> LemkeHowsonWorkspace:
        if self._workspace is None:
            self._workspace = workspace_class().for_game(self.game)
        return self._workspace

    def advance(self, cursor: Cursor, most: int) -> tuple[list[int], Cursor]:
        if cursor.ended:  # The kernel would drop the label again, and walk back.
            return [], cursor
        if self._flint_pivots_due:
            picked, cursor = super().advance(cursor, min(most, self._flint_pivots_due))
            self._flint_pivots_due -= len(picked)
            return picked, cursor
        picked, cursor, in_doubt = self.workspace.walk(cursor, most)
        if in_doubt:
            # Where the kernel keeps failing at once, asking it less and less often saves its time.
            self._backoff = 1 if picked else min(self._backoff + 1 + self._backoff // 4, 64)
            self._flint_pivots_due = self._backoff
        return picked, cursor

    def search(self, rule: RestartRule, limit: int, on_progress: ProgressCallback) -> Ending:
        workspace = self.workspace
        result = workspace.search(rule, limit)
        if result is None:
            return super().search(rule, limit, on_progress)
        steps, label, fallback, support = result
        point = workspace.point() if support and self.arithmetic == "float" else None
        return steps, label, bool(fallback), point, workspace.position() if support and not point else None

    def certified(self, position: Position) -> ReportedEquilibrium | None:
        return self.workspace.certify(position) if self.arithmetic == "float" else None

    def finish(self) -> int:
        workspace, self._workspace = self._workspace, None
        return self.flint_decisions + (workspace.release() if workspace else 0)


@cache
def workspace_class() -> type[LemkeHowsonWorkspace]:
    """It waits for the kernel to load."""
    prepare(LEMKE_HOWSON, lambda _: checkpoint())
    from lhtui.engine.kernel.lemke_howson.workspace import LemkeHowsonWorkspace

    return LemkeHowsonWorkspace


def is_small(game: Game) -> bool:
    """Whether it is solved without waiting for a kernel to load."""
    return game.shape[0] * game.shape[1] <= EXACT_CELLS


def choose_walker(game: Game, arithmetic: str | None = None) -> Walker:
    """Without an arithmetic, the game's size chooses. A small game does not wait for the kernel to load."""
    if arithmetic is None:
        arithmetic = "exact" if is_small(game) else "float"
    elif arithmetic not in ARITHMETICS:
        arithmetic = read_choice("arithmetic", arithmetic, ARITHMETICS)
    if is_loaded(LEMKE_HOWSON):
        return KernelWalker(game, arithmetic)
    if arithmetic == "exact" or (is_small(game) and next(_small_float_games) <= SMALL_GAMES_WITHOUT_KERNEL):
        return Walker(game, arithmetic)
    return KernelWalker(game, arithmetic)


def walk_to(walker: Walker, cursor: Cursor, limit: int, tell: Callable[[int], None]) -> Cursor:
    """Walk to step `limit` or to the end of the path. `tell` is told of each batch of pivots."""
    while not cursor.ended and cursor.steps < limit:
        picked, cursor = walker.advance(cursor, limit - cursor.steps)
        tell(len(picked))
    return cursor


class PathFollower:
    """Follows paths from the artificial equilibrium for a method. No pivot is made twice."""

    def __init__(self, walker: Walker, on_progress: ProgressCallback = ignore_progress) -> None:
        self.walker, self._on_progress = walker, on_progress
        self.cursors: dict[int, Cursor] = {}
        self.pivots = 0

    def follow(self, label: int, limit: int) -> int:
        cursor = self.cursors.get(label) or drop(label, self.walker.game.shape[0])
        cursor = self.cursors[label] = walk_to(self.walker, cursor, limit, self._count)
        return cursor.steps if cursor.ended and cursor.steps <= limit else CUT

    def search(self, rule: RestartRule, limit: int) -> Ending:
        result = search(self, rule, limit, self.walker.deepening)
        if result.label == CUT:
            return *result, None, None
        position = self.cursors[result.label].position
        return *result, self.walker.certified(position), position

    def _count(self, pivots: int) -> None:
        self.pivots += pivots
        self._on_progress(self.pivots)
