"""The support search: `pairs` lists the pairs of supports, `feasibility` tests one, and `search` runs it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import combinations
from operator import and_
from time import monotonic

from lhtui.common.stopping import ProgressCallback, checkpoint, reporting_to
from lhtui.engine.kernel.loading import (
    COMPILE_TIMEOUT,
    SUPPORT,
    compile_ahead,
    is_compiled,
    is_loaded,
    prepare,
)
from lhtui.engine.methods.method import MethodResult, Task
from lhtui.engine.methods.walkers import is_small
from lhtui.engine.pivoting.linear import Vector, weighted_sum
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.strategies import Weights

# The pairs of supports that conditional dominance leaves, in the search's order. For small games.
#
# The search takes equal sizes first, and never gets beyond them. At the end of any path of Lemke and Howson
# there are as many basic rows as basic columns, and all are best responses. Since zeros are allowed, that
# pair passes the test, in a degenerate game too.


Pair = tuple[Sequence[int], Sequence[int]]
"""The labels of some rows, and of as many columns."""


class Dominance:
    """Among the replies to the strategies of a polytope's player."""

    def __init__(self, polytope: Polytope) -> None:
        self._better: dict[int, dict[int, int]] = {reply: {} for reply in polytope.slacks}
        """For a reply and a strategy, a bit for each reply that earns more against that strategy."""
        for strategy in polytope.strategies:
            payoffs, _ = polytope.column(strategy)
            for reply, own in zip(polytope.slacks, payoffs, strict=True):
                self._better[reply][strategy] = sum(1 << at for at, its in enumerate(payoffs) if its > own)

    def is_beaten(self, reply: int, support: Sequence[int]) -> bool:
        """Whether one other reply earns strictly more against each strategy of the support."""
        return bool(reduce(and_, map(self._better[reply].__getitem__, support)))

    def beats_any(self, replies: Sequence[int], support: Sequence[int]) -> bool:
        return any(self.is_beaten(reply, support) for reply in replies)


def pairs_to_test(p: Polytope, q: Polytope) -> Iterator[Pair]:
    """By size, then by rows, then by columns, each in lexicographic order."""
    among_columns, among_rows = Dominance(p), Dominance(q)
    for size in range(1, min(p.game.shape) + 1):
        for rows in combinations(p.strategies, size):
            checkpoint()
            kept = [column for column in q.strategies if not among_columns.is_beaten(column, rows)]
            if len(kept) < size or among_rows.beats_any(rows, kept):
                continue
            for columns in combinations(kept, size):
                checkpoint()
                if not among_rows.beats_any(rows, columns):
                    yield rows, columns


# The exact test of a pair of supports: a linear feasibility problem for each player.
#
# A point z of the polytope Mz ≤ 1 makes some replies best if their rows hold with equality. So the simplex
# method maximises the sum of those rows, and the test is passed if each reaches 1. This needs no special
# case for a singular system or for a probability of 0.
#
# `programs/simplex` can tell the same, but works on all rows of M, and is several times slower on the many
# small pairs that are tested here. In a degenerate game it may also pick another strategy.


def equilibrium_on(
    sides: tuple[Polytope, Polytope], rows: Sequence[int], columns: Sequence[int]
) -> tuple[Weights, Weights] | None:
    """Strategies within these supports, against which all of the other's support is a best response."""
    p, q = sides
    y = _strategy_on(q, columns, rows)
    x = _strategy_on(p, rows, columns) if y else None
    return (x, y) if x and y else None


def _strategy_on(polytope: Polytope, support: Sequence[int], replies: Sequence[int]) -> Weights | None:
    """The row of any other reply joins the program only once a solution has violated it."""
    columns, scales = zip(*map(polytope.column, support), strict=True)
    rows = [reply - polytope.slacks.start for reply in replies]
    while True:
        program = FeasibilityProgram([[column[row] for column in columns] for row in rows], len(replies))
        program.maximise()
        if program.objective < len(replies) * program.denominator:
            return None
        point = program.point()
        earned = weighted_sum(columns, polytope.bits, point)
        if max(earned) <= program.denominator:
            return {label: z * scale for label, z, scale in zip(support, point, scales, strict=True) if z}
        rows.append(earned.index(max(earned)))


class FeasibilityProgram:
    """Maximises the sum of the first rows of Mz, for Mz ≤ 1 and z ≥ 0, by integer pivoting.

    Each line reads `basic + Σ entry·nonbasic = value`, over `denominator`. The objective's is the last.
    The variables are numbered from 0: first those of z, then the slacks.
    """

    def __init__(self, rows: Sequence[Vector], summed: int) -> None:
        size = len(rows[0])
        self._lines = [[*row, 1] for row in rows]
        self._lines.append([*(-sum(column) for column in zip(*rows[:summed], strict=True)), 0])
        self._nonbasic, self._basic = list(range(size)), list(range(size, size + len(rows)))
        self.denominator = 1

    @property
    def objective(self) -> int:
        return self._lines[-1][-1]

    def point(self) -> Vector:
        values = {variable: line[-1] for variable, line in zip(self._basic, self._lines, strict=False)}
        return [values.get(variable, 0) for variable in range(len(self._nonbasic))]

    def maximise(self) -> None:
        """Bland's rule cannot cycle: among equals, the lowest variable enters and the lowest leaves."""
        while gains := [(each, at) for at, each in enumerate(self._nonbasic) if self._lines[-1][at] < 0]:
            _, column = min(gains)
            *_, row = min(
                (Fraction(line[-1], line[column]), self._basic[at], at)
                for at, line in enumerate(self._lines[:-1])
                if line[column] > 0
            )
            self._pivot(row, column)

    def _pivot(self, row: int, column: int) -> None:
        pivot_line, before = self._lines[row], self.denominator
        pivot = pivot_line[column]
        for line in self._lines:
            if line is not pivot_line:
                checkpoint()
                factor = line[column]
                line[:] = [(a * pivot - b * factor) // before for a, b in zip(line, pivot_line, strict=True)]
                line[column] = -factor
        pivot_line[column], self.denominator = before, pivot
        self._basic[row], self._nonbasic[column] = self._nonbasic[column], self._basic[row]


# Running the support search on one game. The kernel only passes over pairs; every answer is exact.


_FRUITLESS = "the support search found no equilibrium: a fault in lhtui"
HEAD_START = 0.5
"""Seconds for which a small game is searched before anyone thinks of the kernel. Loading takes as long."""


class _KernelIsReady(Exception):
    """It ends the search in Python, which the kernel will overtake at once."""


def search(task: Task) -> MethodResult:
    if is_small(task.walker.game) and not (task.walker.uses_kernel and is_loaded(SUPPORT)):
        with suppress(_KernelIsReady):
            return search_exactly(task._replace(on_progress=_until_compiled(task.on_progress)))
    return search_in_kernel(task)


def _until_compiled(on_progress: ProgressCallback) -> ProgressCallback:
    """A small game never waits for a compile: a child makes it, while the exact search goes on."""
    began = monotonic()
    due = began + HEAD_START

    def watch_both(steps: int) -> None:
        nonlocal due
        on_progress(steps)
        if (now := monotonic()) >= due:
            if is_compiled(SUPPORT) or now > began + COMPILE_TIMEOUT:
                raise _KernelIsReady
            compile_ahead(SUPPORT)
            due = now + HEAD_START

    return watch_both


def search_exactly(task: Task) -> MethodResult:
    with reporting_to(task.on_progress):
        for steps, pair in enumerate(pairs_to_test(*task.walker.sides), 1):
            task.on_progress(steps)
            strategies = _test(task, pair)
            if strategies or steps == task.limit:
                return MethodResult(steps, strategies)
    raise ArithmeticError(_FRUITLESS)


def search_in_kernel(task: Task) -> MethodResult:
    prepare(SUPPORT, task.on_progress, task.on_compile)
    from lhtui.engine.kernel.support.workspace import SupportWorkspace

    workspace = SupportWorkspace(task.walker.game.A, task.walker.game.B)
    with reporting_to(task.on_progress):
        for pair in workspace.candidates(task.walker.sides, task.limit, task.on_progress):
            if strategies := _test(task, pair):
                return MethodResult(workspace.steps, strategies)
    if workspace.steps < task.limit:
        raise ArithmeticError(_FRUITLESS)
    return MethodResult(workspace.steps)


def _test(task: Task, pair: Pair) -> tuple[Weights, Weights] | None:
    task.walker.flint_decisions += 1
    return equilibrium_on(task.walker.sides, *pair)
