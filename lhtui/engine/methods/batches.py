"""Solving many games: a series of games and a solver go in, and a few numbers for each game come out.

The kernel does what it can by itself. Any other game is solved as a single one is.
"""

from __future__ import annotations

from contextlib import nullcontext
from threading import Lock
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import StopFlag
from lhtui.engine.families.drawn import drawn_pair
from lhtui.engine.families.family import Spec
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import Solver, Task
from lhtui.engine.methods.solving import find
from lhtui.engine.paths.walkers import FloatWalker

if TYPE_CHECKING:
    from lhtui.engine.kernel.lemke_howson.workspace import Workspace

_ONE_AT_A_TIME = Lock()
"""A small game with ties is solved mostly in Python. Two threads at it take twice as long as one."""


class Series(Protocol):
    """Games 0, 1, 2, …."""

    @property
    def spec(self) -> Spec | None:
        """That of game 0, if they are a family's."""

    def game(self, index: int) -> Game: ...


class Outcomes(NamedTuple):
    """One entry for each game."""

    steps: NDArray[np.int64]
    label: NDArray[np.int64]
    """0 where no labelled path ended."""
    fallback: NDArray[np.int64]
    support: NDArray[np.int64]
    """0 for an unfinished game."""


class BatchSolver:
    """It serves one thread."""

    def __init__(self, series: Series, stop: StopFlag) -> None:
        from lhtui.engine.kernel.lemke_howson.workspace import Workspace

        self._series, self._stop = series, stop
        drawn = series.spec and drawn_pair(*series.spec.family.generate(series.spec))
        self._workspace = Workspace.for_drawn(*drawn, stop) if drawn else None

    def solve(self, solver: Solver, first: int, count: int, limit: int) -> Outcomes:
        """Games `first`, `first` + 1, …."""
        results, spec = np.empty((count, 4), np.int64), self._series.spec
        if spec and not spec.family.random:
            results[:] = self._solve_one(first, solver, limit)
            return Outcomes(*results.T)
        done, rule = 0, solver.rule(sum(spec.shape)) if spec else None
        while done < count:
            if self._workspace and rule:
                done += self._workspace.solve_games(first + done, rule, limit, results[done:])
            self._stop.watch()
            if done < count:
                results[done] = self._solve_one(
                    first + done, solver, limit, self._workspace if rule else None
                )
                done += 1
        return Outcomes(*results.T)

    def _solve_one(
        self, index: int, solver: Solver, limit: int, workspace: Workspace | None = None
    ) -> tuple[int, int, bool, int]:
        game = self._series.game(index)
        with _ONE_AT_A_TIME if len(game.labels) <= 100 else nullcontext():
            found = find(Task(FloatWalker(game, workspace), solver, limit, self._stop.watch))
        return found.steps, found.label or 0, found.fallback, sum(map(len, found.strategies or ()))
