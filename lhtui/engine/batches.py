"""Solving many games of one family: the kernel for most, and exact arithmetic where it asks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lhtui.engine.errors import Stopped
from lhtui.engine.families import generate
from lhtui.engine.methods import CUT, METHODS
from lhtui.engine.solve import Method, checked_end
from lhtui.engine.specs import Spec
from lhtui.engine.walkers import FloatWalker, Follower, Walker


class StopFlag:
    """Set from any thread, it ends a batch within a pivot, also inside the kernel."""

    def __init__(self) -> None:
        self.cell = np.zeros(1, np.int64)

    def set(self) -> None:
        self.cell[0] = 1

    def is_set(self) -> bool:
        return bool(self.cell[0])

    def watch(self, _: int = 0) -> None:
        if self.cell[0]:
            raise Stopped


class Outcomes(NamedTuple):
    """One entry for each game. An unfinished game has label 0 and support 0."""

    steps: NDArray[np.int64]
    label: NDArray[np.int64]
    fallback: NDArray[np.int64]
    support: NDArray[np.int64]


def prepare(on_compile: Callable[[], None] = lambda: None, *, batches: bool = True) -> None:
    """Load the kernel now. `on_compile` is called first if it is not in the cache."""
    from lhtui.engine.kernel import machine

    if batches:
        machine.load_solve_games(on_compile)
    machine.load_walk(on_compile)


def memory_needed(spec: Spec) -> int:
    """Bytes for one worker while supports stay below 72 strategies, as they do under a cap."""
    return (spec.rows + spec.columns) * 2000 + min(spec.rows * spec.columns, 1500**2) * 16


class BatchSolver:
    """Solves games `spec.index` = first, first + 1, …. It serves one thread."""

    def __init__(self, spec: Spec, stop: StopFlag) -> None:
        from lhtui.engine.kernel.machine import Machine

        self._spec, self._stop = spec, stop
        self._machine = None if spec.family == "hard" else Machine.for_family(spec, stop.cell)

    def solve(self, method: Method, first: int, count: int, limit: int) -> Outcomes:
        results = np.empty((count, 4), np.int64)
        if self._machine is None:  # The family has one game of each size.
            results[:] = self._solve_one(FloatWalker(generate(self._spec)), method, limit)
            return Outcomes(*results.T)
        done, code = 0, METHODS.index(method.name)
        while done < count:
            done += self._machine.solve_games(first + done, code, method.cap, limit, FloatWalker.haste, results[done:])
            self._stop.watch()
            if done < count:
                game = generate(replace(self._spec, index=first + done))
                results[done] = self._solve_one(FloatWalker(game, self._machine), method, limit)
                done += 1
        return Outcomes(*results.T)

    def _solve_one(self, walker: Walker, method: Method, limit: int) -> tuple[int, int, bool, int]:
        follower = Follower(walker, self._stop.watch)
        steps, label, fallback = method.search(follower, limit)
        if label == CUT:
            return steps, label, fallback, 0
        p, q = checked_end(walker, follower.cursors[label])
        return steps, label, fallback, len(p.weights) + len(q.weights)
