"""Running Lemke-Howson on one game a few milliseconds at a time, so that it can report and be stopped.

A `Walker` runs the exact code of `lemke_howson`. A `KernelWalker` makes the same pivots in the compiled
kernel, and falls back on the exact code where floats cannot decide.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property
from itertools import count, islice
from time import perf_counter
from typing import TYPE_CHECKING

from lhtui.common.errors import read_choice
from lhtui.common.stopping import ProgressCallback, checkpoint, ignore_progress
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import LEMKE_HOWSON, is_loaded, prepare
from lhtui.engine.methods.lemke_howson import drop, search, walk
from lhtui.engine.pivoting.basis import Cursor, P, Position, Q
from lhtui.engine.pivoting.dictionary import Dictionary
from lhtui.engine.pivoting.polytope import Polytope, polytopes
from lhtui.engine.pivoting.restarts import CUT, FLOAT_DEEPENING, RestartRule
from lhtui.engine.pivoting.strategies import ReportedEquilibrium, Weights

if TYPE_CHECKING:
    from lhtui.engine.kernel.lemke_howson.workspace import LemkeHowsonWorkspace

ARITHMETICS = ("exact", "float")
EXACT_CELLS = 900
"""Up to this many cells, exact arithmetic is usually done before the kernel has loaded."""
SMALL_GAMES_WITHOUT_KERNEL = 20
"""After this many small games in floats, the kernel is worth loading even if it must compile."""
TIME_SLICE = 0.01
"""Seconds after which `advance` returns, so that its caller can report or stop."""

_small_float_games = count(1)


SearchEnd = tuple[int, int, bool, ReportedEquilibrium | None, Position | None]
"""A search's steps, label and fallback, and then the equilibrium in floats or else its position."""


class Walker:
    """Makes every pivot exactly. `arithmetic` says only whether the answer is in fractions or floats."""

    deepening = 0
    uses_kernel = False
    flint_decisions = 0

    def __init__(self, game: Game, arithmetic: str = "exact") -> None:
        self.game, self.arithmetic = game, arithmetic

    @cached_property
    def sides(self) -> tuple[Polytope, Polytope]:
        return polytopes(self.game)

    def advance(self, cursor: Cursor, most: int) -> tuple[list[int], Cursor]:
        """Make up to `most` pivots, or fewer if slow. Returns the labels picked up and the new cursor."""
        picked: list[int] = []
        deadline = perf_counter() + TIME_SLICE
        if not cursor.ended:
            for label in islice(walk(self.sides, cursor), most):
                picked.append(label)
                if perf_counter() >= deadline:
                    break
        self.flint_decisions += len(picked)
        return picked, cursor.after(picked)

    def search(self, rule: RestartRule, limit: int, on_progress: ProgressCallback) -> SearchEnd:
        """Follow paths from the artificial equilibrium by a restart rule, for at most `limit` steps."""
        return PathFollower(self, on_progress).search(rule, limit)

    def certified(self, position: Position) -> ReportedEquilibrium | None:
        """The equilibrium at the end of a path, if floats are wanted and the kernel can certify them."""
        return None

    def strategies(self, position: Position) -> tuple[Weights, Weights]:
        """The mixed strategies at a position, derived exactly from its bases."""
        return Dictionary(self.sides[P], position[P]).weights, Dictionary(self.sides[Q], position[Q]).weights

    def finish(self) -> int:
        """Release any memory in the kernel, and return the number of exact decisions that were made."""
        return self.flint_decisions


class KernelWalker(Walker):
    """Lets the kernel pivot where it can, and pivots exactly with FLINT where it cannot."""

    deepening = FLOAT_DEEPENING
    uses_kernel = True
    # Pivots that FLINT is to make before the kernel gets another try, and how many it made the last time.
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
        if not has_kernel():
            return super().advance(cursor, most)
        if self._flint_pivots_due:
            picked, cursor = super().advance(cursor, min(most, self._flint_pivots_due))
            self._flint_pivots_due -= len(picked)
            return picked, cursor
        picked, cursor, has_close_call = self.workspace.walk(cursor, most)
        if has_close_call:
            # Where the kernel keeps failing at once, asking it less and less often saves its time.
            self._backoff = 1 if picked else min(self._backoff + 1 + self._backoff // 4, 64)
            self._flint_pivots_due = self._backoff
        return picked, cursor

    def search(self, rule: RestartRule, limit: int, on_progress: ProgressCallback) -> SearchEnd:
        if not has_kernel():
            return super().search(rule, limit, on_progress)
        workspace = self.workspace
        result = workspace.search(rule, limit)
        if result is None:
            return super().search(rule, limit, on_progress)
        steps, label, fallback, support = result
        point = workspace.point() if support and self.arithmetic == "float" else None
        return steps, label, bool(fallback), point, workspace.position() if support and not point else None

    def certified(self, position: Position) -> ReportedEquilibrium | None:
        return self.workspace.certify(position) if self.arithmetic == "float" and has_kernel() else None

    def finish(self) -> int:
        workspace, self._workspace = self._workspace, None
        return self.flint_decisions + (workspace.release() if workspace else 0)


@cache
def has_kernel() -> bool:
    """Whether the Lemke-Howson kernel works here. This waits until it has loaded."""
    return prepare(LEMKE_HOWSON, lambda _: checkpoint())


@cache
def workspace_class() -> type[LemkeHowsonWorkspace]:
    """Return the kernel's workspace class, waiting until it has loaded."""
    has_kernel()
    from lhtui.engine.kernel.lemke_howson.workspace import LemkeHowsonWorkspace

    return LemkeHowsonWorkspace


def is_small(game: Game) -> bool:
    """Whether a game is solved without waiting for a kernel to load."""
    return game.shape[0] * game.shape[1] <= EXACT_CELLS


def choose_walker(game: Game, arithmetic: str | None = None) -> Walker:
    """The quickest walker for a game. By default, the game's size chooses the arithmetic."""
    if arithmetic is None:
        arithmetic = "exact" if is_small(game) else "float"
    elif arithmetic not in ARITHMETICS:
        arithmetic = read_choice("arithmetic", arithmetic, ARITHMETICS)
    if is_loaded(LEMKE_HOWSON):
        return KernelWalker(game, arithmetic)
    if arithmetic == "exact" or (is_small(game) and next(_small_float_games) <= SMALL_GAMES_WITHOUT_KERNEL):
        return Walker(game, arithmetic)
    return KernelWalker(game, arithmetic)


def walk_to(walker: Walker, cursor: Cursor, limit: int, on_pivots: Callable[[int], None]) -> Cursor:
    """Walk to step `limit` or to the end of the path, passing the size of each batch to `on_pivots`."""
    while not cursor.ended and cursor.steps < limit:
        picked, cursor = walker.advance(cursor, limit - cursor.steps)
        on_pivots(len(picked))
    return cursor


class PathFollower:
    """Follows paths from the artificial equilibrium for `lemke_howson.search`. No pivot is made twice."""

    def __init__(self, walker: Walker, on_progress: ProgressCallback = ignore_progress) -> None:
        self.walker, self._on_progress = walker, on_progress
        self.cursors: dict[int, Cursor] = {}
        self.pivots = 0

    def follow(self, label: int, limit: int) -> int:
        cursor = self.cursors.get(label) or drop(label, self.walker.game.shape[0])
        cursor = self.cursors[label] = walk_to(self.walker, cursor, limit, self._count)
        return cursor.steps if cursor.ended and cursor.steps <= limit else CUT

    def search(self, rule: RestartRule, limit: int) -> SearchEnd:
        result = search(self, rule, limit, self.walker.deepening)
        if result.label == CUT:
            return *result, None, None
        position = self.cursors[result.label].position
        return *result, self.walker.certified(position), position

    def _count(self, pivots: int) -> None:
        self.pivots += pivots
        self._on_progress(self.pivots)
