"""The method `auto`, which returns an equilibrium by whatever finds one soonest.

It promises an answer and not a path, so it may search carelessly and check what it finds. It tries

1. one scan for a pure equilibrium;
2. a linear program, if B is a falling affine function of A;
3. `doubling`, `tracing` and one plain path in turn, each afresh with four times the work of the round before.

The simplex method and the Lemke-Howson paths run without the guard, and a tiny perturbation breaks their
ties. If their proposals keep failing the check, only the guarded methods go on, and those always end. A small
game uses only the guarded methods, which take the same steps with and without a kernel.

Turns are measured in work and never in seconds, so the same game always gets the same answer.

>>> import lhtui
>>> run = lhtui.solve(lhtui.load("matching-pennies"), "auto")
>>> [str(p) for p in run.x], run.found_by
(['1/2', '1/2'], 'lh')
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import count
from math import gcd
from typing import TYPE_CHECKING

import numpy as np

from lhtui.engine.families.drawn import drawn_pair
from lhtui.engine.games.matrix import Precision
from lhtui.engine.games.structure import pure_equilibria
from lhtui.engine.kernel import loading
from lhtui.engine.methods import lemke_howson, tracing
from lhtui.engine.methods.method import MethodResult, SeriesTask, Task
from lhtui.engine.methods.options import CAP
from lhtui.engine.methods.walkers import EXACT_CELLS, KernelWalker, is_small, workspace_class
from lhtui.engine.pivoting.basis import Position
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.pivoting.strategies import ReportedEquilibrium, is_equilibrium
from lhtui.engine.pivoting.turns import DOUBLING, LH, LP, PURE, TRACING, UNDECIDED, Turn

if TYPE_CHECKING:
    from lhtui.engine.kernel.tracing.workspace import TracingWorkspace

GROWTH = 4
"""The factor from the work of one round to that of the next."""
PERTURBATIONS = (1e-10, 1e-8, 1e-11, 1e-9, 1e-7, 3e-11)
"""The sizes of perturbation. Each failed proposal moves on to the next, until none is left."""
WORK_PER_CELL, LEAST_WORK = 4, 20_000
"""The work of the first round, which is about what reading the game has cost already."""
TRACING_SETUP, SMALL_PIVOT_WORK = 300_000, 200
"""The work of setting up the tracing kernel, below which it gets no turn, and of a small game's pivot."""
EXACT_WORK_PER_CELL = 1000
"""The work of a guarded pivot if it has to be made exactly."""


def turns(shape: tuple[int, int], failures: list[str]) -> Iterator[Turn]:
    """The turns for a game of this shape. The caller adds the means of each undecided turn to `failures`."""
    cells, labels = shape[0] * shape[1], sum(shape)
    yield Turn(PURE, budget=WORK_PER_CELL * cells)
    if cells > EXACT_CELLS:
        yield from _unguarded_rounds(cells, labels, failures)
    for number in count():
        yield from _guarded_round(4 * labels * GROWTH**number, label=1 + number % labels)


def _guarded_round(limit: int, label: int) -> Iterator[Turn]:
    yield Turn(LH, limit, label=label)
    yield Turn(DOUBLING, limit, cap=CAP.default)
    if limit * SMALL_PIVOT_WORK > TRACING_SETUP:
        yield Turn(TRACING, limit)


def _unguarded_rounds(cells: int, labels: int, failures: list[str]) -> Iterator[Turn]:
    """The turns of a large game, until too many of their proposals have failed."""
    # On a grid, neighbouring labels have much the same path. The golden ratio spreads the attempts evenly.
    stride = next(each for each in count(int(0.618 * labels)) if gcd(each, labels) == 1)
    programs = 0
    for number in count():
        budget = min(max(WORK_PER_CELL * cells, LEAST_WORK) * GROWTH**number, UNLIMITED // 2)
        sizes = PERTURBATIONS[len(failures) - failures.count(TRACING) :]
        if not sizes:
            return
        if programs == failures.count(LP):
            programs += 1
            yield Turn(LP, 20 * labels, 20 * labels * cells, perturbation=sizes[0])
        # Tracing fails at a tie. That is a sign of structure, where long paths do better than short ones.
        if number and budget > TRACING_SETUP and TRACING not in failures:
            yield Turn(TRACING, budget=budget)
        is_tied = TRACING in failures
        for_attempts = budget // GROWTH if is_tied else budget
        for_path = budget // GROWTH if budget > TRACING_SETUP and not is_tied else budget
        first, cap = 2 + 7 * number % (labels - 1), CAP.default * (3 if is_tied else 2) ** min(number, 20)
        yield Turn(DOUBLING, UNLIMITED, for_attempts, first, cap, stride, sizes[0])
        yield Turn(LH, budget=for_path, perturbation=sizes[0])
        if (limit := budget // (EXACT_WORK_PER_CELL * cells)) > labels:  # In case those paths are cycling.
            yield from _guarded_round(limit, label=1)


def find(task: Task) -> MethodResult:
    return _Search(task).run()


class _Search:
    """The turns of one game."""

    def __init__(self, task: Task) -> None:
        self._task, self._walker, self._game = task, task.walker, task.walker.game
        self._steps = 0
        self._failures: list[str] = []

    def run(self) -> MethodResult:
        task = self._task
        try:
            for turn in turns(self._game.shape, self._failures):
                found = self._take(turn._replace(limit=min(turn.limit, task.limit - self._steps)))
                self._steps += found.steps
                if found.strategies or found.point:
                    return MethodResult(self._steps, found.strategies, point=found.point, found_by=turn.means)
                if self._steps == task.limit:
                    break
                self._on_progress(0)
            return MethodResult(self._steps)
        finally:
            if self._walker is not task.walker:
                task.walker.flint_decisions += self._walker.finish()

    def _on_progress(self, steps_in_turn: int) -> None:
        self._task.on_progress(self._steps + steps_in_turn)

    def _take(self, turn: Turn) -> MethodResult:
        if turn.means == PURE:
            is_drawn = drawn_pair(self._game.A, self._game.B)
            if (
                not is_drawn
                or (is_small(self._game) and not self._walker.uses_kernel)
                or not self._load(turn)
            ):
                return self._scan()
        elif turn.budget == UNLIMITED:
            return self._take_guarded(turn)
        elif not self._load(turn):
            self._failures.append(turn.means)
            return MethodResult(0)
        return self._take_in_kernel(turn)

    def _load(self, turn: Turn) -> bool:
        """Wait for the kernels that a turn needs, and return whether they work here."""
        kernels = [loading.LEMKE_HOWSON, loading.TRACING] if turn.means == TRACING else [loading.LEMKE_HOWSON]
        callbacks = self._task.on_progress, self._task.on_compile
        return all(loading.is_loaded(kernel) or loading.prepare(kernel, *callbacks) for kernel in kernels)

    def _scan(self) -> MethodResult:
        """Find the first pure equilibrium of a stored game, row by row."""
        (m, n), marks = self._game.shape, pure_equilibria(self._game)
        row, column = divmod(int(marks.argmax()), n)
        if not marks[row, column]:
            return MethodResult(0)
        (a, of_a), (b, of_b) = self._game.A.as_array, self._game.B.as_array
        if self._walker.arithmetic == "exact" or Precision.ROUNDED in (of_a, of_b):
            return MethodResult(0, ({row + 1: 1}, {m + column + 1: 1}))
        x, y = [0.0] * m, [0.0] * n
        x[row] = y[column] = 1.0
        payoffs = float(a[row, column]), float(b[row, column])
        return MethodResult(0, point=ReportedEquilibrium(tuple(x), tuple(y), payoffs, 0.0))

    def _take_guarded(self, turn: Turn) -> MethodResult:
        """Run one of the other methods as it is, up to the turn's limit."""
        walker = self._walker
        if turn.means == TRACING:
            return tracing.follow_path(walker, None, turn.limit, self._on_progress, self._task.on_compile)
        rule = lemke_howson.doubling(sum(self._game.shape), turn.label, turn.cap)
        steps, _, _, point, position = walker.search(rule, turn.limit, self._on_progress)
        return MethodResult(
            steps, walker.strategies(position) if position and not point else None, point=point
        )

    def _take_in_kernel(self, turn: Turn) -> MethodResult:
        """Let a kernel take the turn alone. What it proposes counts only if it passes a check."""
        walker, point, position = self._kernel_walker, None, None
        workspace = walker.workspace
        if turn.means == TRACING:
            steps, support = self._tracing.take_turn(turn, self._on_progress)
            if support > 0:
                position = (self._tracing.support(),) * 2
                point = walker.certified(position)
        else:
            steps, support = workspace.take_turn(turn, self._on_progress)
            if support > 0 and walker.arithmetic == "float":
                point = workspace.point()
            elif support > 0 or (support == UNDECIDED and workspace.has_unchecked_end()):
                position = workspace.position()
        if point:
            return MethodResult(steps, point=point)
        if position and (found := self._derive_exactly(position, steps)):
            return found
        if support:
            self._failures.append(turn.means)
        return MethodResult(steps)

    def _derive_exactly(self, position: Position, steps: int) -> MethodResult | None:
        try:
            strategies = self._walker.strategies(position)
        except ZeroDivisionError:  # Rounding has hidden that the basis is singular.
            return None
        return MethodResult(steps, strategies) if is_equilibrium(self._walker.sides, *strategies) else None

    @cached_property
    def _kernel_walker(self) -> KernelWalker:
        """A walker with a kernel, which a large game waits for even in exact arithmetic."""
        if not isinstance(self._walker, KernelWalker):
            self._walker = KernelWalker(self._game, self._walker.arithmetic)
        return self._walker

    @cached_property
    def _tracing(self) -> TracingWorkspace:
        from lhtui.engine.kernel.tracing.workspace import TracingWorkspace

        return TracingWorkspace(self._game.A, self._game.B)


def find_series(task: SeriesTask) -> Iterator[tuple[int, int] | None]:
    """Give each turn to all unsolved games at once. A game that is undecided or long is left to `find`."""
    from lhtui.engine.kernel.tracing.workspace import TracingWorkspace

    paths, tracer = workspace_class()(*task.payoffs, task.stop), TracingWorkspace(*task.payoffs, task.stop)
    games = np.array(task.games)
    steps, supports = np.zeros((2, len(games)), np.int64)
    for turn in turns(paths.shape, []):
        unsolved = np.flatnonzero((supports == 0) & (steps < task.limit))
        if not len(unsolved):
            break
        if turn.budget == UNLIMITED and paths.shape[0] * paths.shape[1] > EXACT_CELLS:
            supports[unsolved] = UNDECIDED
            break
        turn = turn._replace(limit=min(turn.limit, task.limit))
        if turn.means == TRACING:
            outcomes = tracer.trace_games(games[unsolved], turn.limit, turn.budget)
        else:
            outcomes = paths.take_turns(turn, games[unsolved])
        steps[unsolved] += outcomes[:, 0]
        supports[unsolved] = outcomes[:, 1]
    for taken, support in zip(steps.tolist(), supports.tolist(), strict=True):
        if support == UNDECIDED:
            yield None
        else:
            yield (taken, support) if taken <= task.limit else (task.limit, 0)
