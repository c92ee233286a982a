"""Timing several methods on one game, in one thread, so that none disturbs another's clock.

They take turns. A method that outlasts its turn is stopped, and starts afresh in a longer one. So an endless
run holds up no other.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from time import perf_counter
from typing import NamedTuple

from lhtui.common.background import in_background
from lhtui.common.errors import GameError
from lhtui.common.stopping import Watch, watching
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import compile_ahead, prepare
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.solving import run_solver
from lhtui.engine.paths.walkers import KernelWalker, Walker, is_small
from lhtui.engine.pivoting.restarts import UNLIMITED

FIRST_TURN, GROWTH = 0.1, 4
"""Seconds, and the factor from one turn to the next."""
WORTH_REPEATING = 0.5
"""A quicker run is made twice and the better time counts, since a first run also loads and warms things."""


class Timing(NamedTuple):
    seconds: float = 0.0
    """What the method took, or how long it is known to go on."""
    steps: int | None = None
    """None until it has ended."""
    failure: str = ""
    is_loading: bool = False

    @property
    def is_final(self) -> bool:
        return self.steps is not None or bool(self.failure)


class _TurnOver(Exception):
    pass


class Turns:
    """In a game that needs kernels, that of Lemke-Howson is to be loaded first."""

    def __init__(
        self,
        game: Game,
        known: Mapping[Solver, Timing],
        watch: Watch,
        tell: Callable[[Solver, Timing], None],
    ) -> None:
        self._game, self._watch, self._tell = game, watch, tell
        self._uses_kernels = not is_small(game)
        self._timings = dict(known)
        self._waiting = deque(solver for solver, timing in known.items() if not timing.is_final)
        kernels = {solver.method.kernel for solver in self._waiting} - {""} if self._uses_kernels else set()
        self._kernels = {kernel: _loading(kernel) for kernel in kernels}
        self._next_turn = 0.0

    def take_if_due(self) -> None:
        """For other work in this thread to call often. That work gets half of the time."""
        if self._waiting and (began := perf_counter()) >= self._next_turn:
            self._take_turn()
            self._next_turn = 2 * perf_counter() - began

    def finish(self) -> None:
        while self._waiting:
            self._watch(0)
            self._take_turn()

    def _take_turn(self) -> None:
        solver = self._waiting.popleft()
        before = self._timings[solver]
        try:
            timing = self._time(solver, before)
        except GameError as error:
            timing = Timing(failure=str(error))
        except MemoryError:
            timing = Timing(failure="there is not enough memory")
        if not timing.is_final:
            self._waiting.append(solver)
        if timing != before:
            self._timings[solver] = timing
            self._tell(solver, timing)

    def _time(self, solver: Solver, before: Timing) -> Timing:
        if loading := self._kernels.get(solver.method.kernel):
            if not wait([loading], FIRST_TURN).done:
                return before._replace(is_loading=True)
            loading.result()
        solver.method.warm_up()
        allowed = max(FIRST_TURN, GROWTH * before.seconds)
        first = self._run(solver, allowed)
        if first.steps is None or first.seconds >= WORTH_REPEATING:
            return first
        return first._replace(seconds=min(first.seconds, self._run(solver, allowed).seconds))

    def _run(self, solver: Solver, allowed: float) -> Timing:
        walker = KernelWalker(self._game) if self._uses_kernels else Walker(self._game)
        began = perf_counter()

        def watch(_: int) -> None:
            if perf_counter() - began > allowed:
                raise _TurnOver
            self._watch(0)

        try:
            with watching(watch):
                steps = run_solver(walker, solver, UNLIMITED, watch).steps
        except _TurnOver:
            return Timing(allowed)
        return Timing(perf_counter() - began, steps)


def _loading(kernel: str) -> Future[None]:
    compile_ahead(kernel)
    return in_background(lambda: prepare(kernel))
