"""Solving many games of one family: the kernel for most, and exact arithmetic where it asks."""

from __future__ import annotations

from contextlib import nullcontext
from dataclasses import replace
from threading import Lock
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import INTERPRETER, StopFlag
from lhtui.engine.families.generating import generate
from lhtui.engine.families.specs import Spec
from lhtui.engine.methods.solving import Method, checked_end
from lhtui.engine.paths.walkers import FloatWalker, Follower, Walker
from lhtui.engine.pivoting.restarts import CUT, METHODS

_ONE_AT_A_TIME = Lock()
"""A small game with ties is solved mostly in Python. Two threads at it take twice as long as one."""


class Outcomes(NamedTuple):
    """One entry for each game. An unfinished game has label 0 and support 0."""

    steps: NDArray[np.int64]
    label: NDArray[np.int64]
    fallback: NDArray[np.int64]
    support: NDArray[np.int64]


class BatchSolver:
    """Solves games `spec.index` = first, first + 1, …. It serves one thread."""

    def __init__(self, spec: Spec, stop: StopFlag) -> None:
        from lhtui.engine.kernel.lemke_howson.machine import Machine

        self._spec, self._stop = spec, stop
        self._machine = None if spec.family == "hard" else Machine.for_family(spec, stop.cell)

    def solve(self, method: Method, first: int, count: int, limit: int) -> Outcomes:
        results = np.empty((count, 4), np.int64)
        if self._machine is None:  # The family has one game of each size.
            results[:] = self._solve_one(FloatWalker(generate(self._spec)), method, limit)
            return Outcomes(*results.T)
        done, code = 0, METHODS.index(method.name)
        while done < count:
            done += self._machine.solve_games(
                first + done, code, method.cap, limit, FloatWalker.haste, results[done:]
            )
            self._stop.watch()
            if done < count:
                game = generate(replace(self._spec, index=first + done))
                with _ONE_AT_A_TIME if len(game.labels) <= 100 else nullcontext():
                    results[done] = self._solve_one(FloatWalker(game, self._machine), method, limit)
                done += 1
        return Outcomes(*results.T)

    def _solve_one(self, walker: Walker, method: Method, limit: int) -> tuple[int, int, bool, int]:
        follower = Follower(walker, lambda _: INTERPRETER.give_way(self._stop))
        steps, label, fallback = method.search(follower, limit)
        if label == CUT:
            return steps, label, fallback, 0
        p, q = checked_end(walker, follower.cursors[label])
        return steps, label, fallback, len(p.weights) + len(q.weights)
