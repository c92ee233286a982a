"""The method `support`: the search of Porter, Nudelman and Shoham (2008) over pairs of supports.

Small supports come first, and conditional dominance prunes them. In a large game the kernel rules most pairs
out, but every answer comes from the exact test here.

Only supports of equal size are needed. At the end of any Lemke-Howson path there are as many basic rows as
basic columns, and all are best responses. Since zeros are allowed, that pair passes the test, even in a
degenerate game.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import combinations
from operator import and_
from time import monotonic

from lhtui.common.stopping import ProgressCallback, checkpoint, ignore_progress, reporting_to
from lhtui.engine.kernel.loading import (
    COMPILE_TIMEOUT,
    SUPPORT,
    compile_ahead,
    is_compiled,
    is_loaded,
    prepare,
)
from lhtui.engine.methods.method import MethodResult, SeriesTask, Task
from lhtui.engine.methods.walkers import is_small
from lhtui.engine.pivoting.linear import Vector, product_cost, weighted_sum
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.strategies import Weights

Pair = tuple[Sequence[int], Sequence[int]]
"""The labels of some rows, and of as many columns."""


class ConditionalDominance:
    """Tells which of the other player's replies are dominated, given a support of the polytope's player."""

    def __init__(self, polytope: Polytope) -> None:
        self._better: dict[int, dict[int, int]] = {reply: {} for reply in polytope.slacks}
        """For a reply and a strategy, a bit for each reply that earns more against that strategy."""
        for strategy in polytope.strategies:
            payoffs, _ = polytope.column(strategy)
            for reply, own in zip(polytope.slacks, payoffs, strict=True):
                self._better[reply][strategy] = sum(1 << at for at, pay in enumerate(payoffs) if pay > own)

    def is_dominated(self, reply: int, support: Sequence[int]) -> bool:
        """Whether one other reply earns strictly more against each strategy of the support."""
        return bool(reduce(and_, map(self._better[reply].__getitem__, support)))

    def any_dominated(self, replies: Sequence[int], support: Sequence[int]) -> bool:
        return any(self.is_dominated(reply, support) for reply in replies)


def pairs_to_test(p: Polytope, q: Polytope) -> Iterator[Pair]:
    """The pairs that dominance leaves: by size, then by rows, then by columns, in lexicographic order."""
    among_columns, among_rows = ConditionalDominance(p), ConditionalDominance(q)
    for size in range(1, min(p.game.shape) + 1):
        for rows in combinations(p.strategies, size):
            checkpoint()
            kept = [column for column in q.strategies if not among_columns.is_dominated(column, rows)]
            if len(kept) < size or among_rows.any_dominated(rows, kept):
                continue
            for columns in combinations(kept, size):
                checkpoint()
                if not among_rows.any_dominated(rows, columns):
                    yield rows, columns


def _equilibrium_on(task: Task, pair: Pair) -> tuple[Weights, Weights] | None:
    """An equilibrium within these supports in which all their strategies are best responses, if any."""
    task.walker.flint_decisions += 1
    (p, q), (rows, columns) = task.walker.sides, pair
    y = strategy_on(q, columns, rows)
    x = strategy_on(p, rows, columns) if y else None
    return (x, y) if x and y else None


def strategy_on(
    polytope: Polytope,
    support: Sequence[int],
    replies: Sequence[int],
    violated_bounds: Callable[[Weights], list[Vector]] = lambda _: [],
    count_work: Callable[[int], None] = ignore_progress,
) -> Weights | None:
    """A mixture of `support` to which all `replies` are best responses, or None.

    A point z of Mz ≤ 1 makes replies best if their rows hold with equality. So the simplex method maximises
    the sum of those rows, and each must reach 1. This needs no special case for a singular system or a
    probability of 0. Any other row joins the program only once a solution has violated it.

    `violated_bounds` gives the further conditions c·weights ≤ 0 that a solution fails. A reply's row r has
    r·z = 1, so each joins as (c + r)·z ≤ 1. `count_work` is told roughly how many nanoseconds a pivot takes.

    `mip.best_strategy` can tell the same, but works on all rows of M, which is several times slower on small
    supports. In a degenerate game it may also pick another strategy.
    """
    columns, scales = zip(*map(polytope.column, support), strict=True)
    rows = [[column[reply - polytope.slacks.start] for column in columns] for reply in replies]
    while True:
        program = _FeasibilityProgram(rows, len(replies))
        program.maximise(count_work)
        if program.objective < len(replies) * program.denominator:
            return None
        point = program.point()
        earned = weighted_sum(columns, polytope.bits, point)
        if max(earned) > program.denominator:
            best = earned.index(max(earned))
            rows.append([column[best] for column in columns])
            continue
        weights = {label: z * scale for label, z, scale in zip(support, point, scales, strict=True) if z}
        if not (bounds := violated_bounds(weights)):
            return weights
        for bound in bounds:
            rows.append([c * scale + r for c, scale, r in zip(bound, scales, rows[0], strict=True)])


class _FeasibilityProgram:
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

    def maximise(self, count_work: Callable[[int], None]) -> None:
        """Run the simplex method with Bland's rule, which cannot cycle: the lowest variable goes first."""
        while gains := [(each, at) for at, each in enumerate(self._nonbasic) if self._lines[-1][at] < 0]:
            _, column = min(gains)
            *_, row = min(
                (Fraction(line[-1], line[column]), self._basic[at], at)
                for at, line in enumerate(self._lines[:-1])
                if line[column] > 0
            )
            bits = self._lines[row][column].bit_length()
            count_work(3 * len(self._lines) * len(self._nonbasic) * product_cost(bits, bits))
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


_NOT_FOUND = "the support search found no equilibrium: a fault in lhtui"
HEAD_START = 0.5
"""Seconds for which a small game is searched without the kernel, which takes as long to load."""


class _KernelIsReady(Exception):
    """Ends the search in Python, because the kernel will overtake it at once."""


def find(task: Task) -> MethodResult:
    if is_small(task.walker.game) and not (task.walker.uses_kernel and is_loaded(SUPPORT)):
        with suppress(_KernelIsReady):
            return search_exactly(task._replace(on_progress=_until_compiled(task.on_progress)))
    return search_in_kernel(task)


def _until_compiled(on_progress: ProgressCallback) -> ProgressCallback:
    """Wrap a callback so that it starts compiling the kernel in a child, and raises once that is done."""
    began = monotonic()
    due = began + HEAD_START

    def report_and_poll(steps: int) -> None:
        nonlocal due
        on_progress(steps)
        if (now := monotonic()) >= due:
            if is_compiled(SUPPORT) or now > began + COMPILE_TIMEOUT:
                raise _KernelIsReady
            compile_ahead(SUPPORT)
            due = now + HEAD_START

    return report_and_poll


def search_exactly(task: Task) -> MethodResult:
    with reporting_to(task.on_progress):
        for steps, pair in enumerate(pairs_to_test(*task.walker.sides), 1):
            task.on_progress(steps)
            strategies = _equilibrium_on(task, pair)
            if strategies or steps == task.limit:
                return MethodResult(steps, strategies)
    raise ArithmeticError(_NOT_FOUND)


def search_in_kernel(task: Task) -> MethodResult:
    if not prepare(SUPPORT, task.on_progress, task.on_compile):
        return search_exactly(task)
    from lhtui.engine.kernel.support.workspace import SupportWorkspace

    workspace = SupportWorkspace(task.walker.game.A, task.walker.game.B)
    with reporting_to(task.on_progress):
        for pair in workspace.candidates(task.walker.sides, task.limit, task.on_progress):
            if strategies := _equilibrium_on(task, pair):
                return MethodResult(workspace.steps, strategies)
    if workspace.steps < task.limit:
        raise ArithmeticError(_NOT_FOUND)
    return MethodResult(workspace.steps)


def find_series(task: SeriesTask) -> Iterable[tuple[int, int] | None]:
    from lhtui.engine.kernel.support.workspace import SupportWorkspace

    return SupportWorkspace(*task.payoffs).search_games(task.games, task.limit, task.stop.raise_if_set)
