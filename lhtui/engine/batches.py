"""Solving many games of one family: the kernel for most, and exact arithmetic where it asks."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import cache
from threading import Event, Thread
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lhtui.engine.errors import Stopped, Watch
from lhtui.engine.families import generate
from lhtui.engine.methods import CUT, METHODS
from lhtui.engine.solve import Method, checked_end
from lhtui.engine.specs import Spec
from lhtui.engine.walkers import FloatWalker, Follower, Walker

COMPILING = "compiling the kernel, once only"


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


class _Loading:
    """A compilation cannot be interrupted, so it gets a thread of its own, which waiters can abandon."""

    def __init__(self, *, batches: bool) -> None:
        self.done: Future[None] = Future()
        self.compiling = Event()
        Thread(target=self._load, args=[batches], name="kernel", daemon=True).start()

    def _load(self, batches: bool) -> None:
        try:
            from lhtui.engine.kernel import machine

            (machine.load_solve_games if batches else machine.load_walk)(self.compiling.set)
            self.done.set_result(None)
        except BaseException as error:
            self.done.set_exception(error)


_loading = cache(_Loading)


def prepare(watch: Watch, on_compile: Callable[[], None] = lambda: None, *, batches: bool = False) -> None:
    """Load the kernel for single paths, or for batches too. `on_compile` is called while it compiles."""
    for kind in (True, False) if batches else (False,):
        loading = _loading(batches=kind)
        while not wait([loading.done], 0.1).done:
            watch(0)
            if loading.compiling.is_set():
                on_compile()
        loading.done.result()


def memory_needed(spec: Spec, support: int) -> int:
    """Bytes for one worker whose supports grow to so many strategies a player."""
    slots = max(support, 72)
    return 8 * (spec.rows + spec.columns + 2 * slots) * (slots + 50) + 16 * min(
        spec.rows * spec.columns, 1500**2
    )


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
            done += self._machine.solve_games(
                first + done, code, method.cap, limit, FloatWalker.haste, results[done:]
            )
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
