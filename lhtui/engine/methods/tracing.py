"""The method `tracing`: Lemke's algorithm from a prior (van den Elzen and Talman, 1991).

Each player best responds to t·(the other's prior) + the other's play, whose probabilities sum to 1 − t. With
positive costs A* = K − A and B* = K − B, and the prior x̄, ȳ:

    r = A* y + t·A* ȳ − u ≥ 0, complementary to x ≥ 0       Σy + t − 1 ≥ 0, complementary to v ≥ 0
    s = B*ᵀx + t·B*ᵀx̄ − v ≥ 0, complementary to y ≥ 0       Σx + t − 1 ≥ 0, complementary to u ≥ 0

t enters first. After that the complement of whatever left enters, until t leaves at 0. This is the linear
tracing procedure of Harsanyi and Selten. Ties go to the lexicographic rule, over the slacks in the order
r, s, Σy, Σx, except that t leaves as soon as it can.

In a stag hunt, the uniform prior leads to the risk-dominant equilibrium:

>>> import lhtui
>>> [str(p) for p in lhtui.solve(lhtui.Game([[4, 0], [3, 3]], [[4, 3], [0, 3]]), "tracing").x]
['0', '1']
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from math import floor, lcm
from time import perf_counter
from typing import TYPE_CHECKING

from lhtui.common.stopping import ProgressCallback, checkpoint
from lhtui.engine.kernel.loading import TRACING, is_loaded, prepare
from lhtui.engine.methods.lemke_howson import MinimumRatio, least_ratios, ratio_test
from lhtui.engine.methods.method import MethodResult, SeriesTask, Task
from lhtui.engine.methods.options import PRIOR, prior_for
from lhtui.engine.methods.walkers import TIME_SLICE, Walker, is_small
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.dictionary import BaseDictionary
from lhtui.engine.pivoting.lemke import LemkeCursor, Prior, lemke_start
from lhtui.engine.pivoting.polytope import Polytope, column_cache_size
from lhtui.engine.pivoting.strategies import Weights
from lhtui.engine.pivoting.turns import UNDECIDED

if TYPE_CHECKING:
    from lhtui.engine.kernel.tracing.workspace import TracingWorkspace


class LemkeSystem:
    """The equations above, as `slacks = constants − M·(x, y, v, u, t)`."""

    def __init__(self, sides: tuple[Polytope, Polytope], prior: Prior) -> None:
        self._sides, self.prior = sides, prior
        self.numbering = numbering = lemke_start(sides[P].game.shape).numbering
        self.strategies = range(1, numbering.t + 1)
        self.slacks = range(numbering.complement(1), numbering.complement(numbering.u) + 1)
        self.column = lru_cache(maxsize=column_cache_size(len(self.slacks)))(self._column)
        self.bits = 1

    @property
    def constants(self) -> list[int]:
        return [0] * self.numbering.labels + [-1, -1]

    def _column(self, variable: int) -> tuple[list[int], int]:
        """A column of M as integers, and the factor by which it was scaled to make them so."""
        numbering = self.numbering
        m, n = numbering.rows, numbering.labels - numbering.rows
        if variable == numbering.u:
            return [1] * m + [0] * (n + 2), 1
        if variable == numbering.v:
            return [0] * m + [1] * n + [0, 0], 1
        if variable == numbering.t:
            (of_rows, row_scale), (of_columns, column_scale) = map(self._against_prior, (Q, P))
            scale = lcm(row_scale, column_scale)
            column = [each * (scale // row_scale) for each in of_rows]
            column += [each * (scale // column_scale) for each in of_columns]
            column += [-scale, -scale]
        elif variable <= m:
            of_columns, scale = self._negative_costs(P, variable)
            column = [0] * m + of_columns + [0, -scale]
        else:
            of_rows, scale = self._negative_costs(Q, variable)
            column = of_rows + [0] * n + [-scale, 0]
        self.bits = max(self.bits, min(column).bit_length())
        return column, scale

    def ceiling(self, side: int) -> int:
        """The constant K, which exceeds all payoffs of the replies to this side."""
        return floor(self._sides[side].payoffs.bounds[1]) + 1

    def _negative_costs(self, side: int, strategy: int) -> tuple[list[int], int]:
        """Minus the cost of each reply to a strategy, as integers, and their scale factor."""
        polytope = self._sides[side]
        payoffs, scale = polytope.column(strategy)
        ceiling = (self.ceiling(side) + polytope.shift) * scale
        return [payoff - ceiling for payoff in payoffs], scale

    def _against_prior(self, side: int) -> tuple[list[int], int]:
        """Minus the cost of each reply to this side's prior, as integers, and their scale factor."""
        polytope = self._sides[side]
        weights = self.prior[side] if self.prior else dict.fromkeys(polytope.strategies, 1)
        sums, unit = [0] * len(polytope.slacks), 1
        for strategy, weight in weights.items():
            checkpoint()
            costs, scale = self._negative_costs(side, strategy)
            common = lcm(unit, scale)
            before, added = common // unit, weight * (common // scale)
            sums, unit = [a * before + b * added for a, b in zip(sums, costs, strict=True)], common
        return sums, unit * sum(weights.values())

    def ratio_test(self, cursor: LemkeCursor) -> MinimumRatio:
        """Find the variable that leaves. At first t rises until both sums are met, and Σx wins that tie."""
        numbering = self.numbering
        if cursor.steps == 0:
            return MinimumRatio(numbering.complement(numbering.u), (numbering.complement(numbering.u),), None)
        dictionary = BaseDictionary(self, cursor.basis)
        if numbering.t in (tied := least_ratios(dictionary, cursor.entering)):
            return MinimumRatio(numbering.t, tied, None)
        return ratio_test(dictionary, cursor.entering)

    def weights(self, cursor: LemkeCursor) -> tuple[Weights, Weights]:
        """The row player's and the column player's play."""
        played = BaseDictionary(self, cursor.basis).weights
        x, y = (
            {label: played[label] for label in played if label in side.strategies} for side in self._sides
        )
        return x, y


class Tracer:
    """Makes the pivots of Lemke's algorithm: in the kernel if it is used and can decide, or else exactly."""

    ended_in_kernel = False
    """Whether the kernel made the last pivot, in which case the equilibrium is nondegenerate."""

    def __init__(self, walker: Walker, prior: Prior, *, uses_kernel: bool = False) -> None:
        self._walker, self._uses_kernel, self._has_close_call = walker, uses_kernel, False
        self.system = LemkeSystem(walker.sides, prior)

    @cached_property
    def _workspace(self) -> TracingWorkspace:
        from lhtui.engine.kernel.tracing.workspace import TracingWorkspace

        return TracingWorkspace(self._walker.game.A, self._walker.game.B, prior=self.system.prior)

    def advance(self, cursor: LemkeCursor, most: int) -> tuple[list[int], LemkeCursor]:
        """Make up to `most` pivots, or fewer if slow. Returns the variables that left and the new cursor."""
        if self._uses_kernel:
            if not (self._has_close_call or cursor.ended) and (walked := self._workspace.walk(cursor, most)):
                cursor = cursor.after(walked)
                self._has_close_call, self.ended_in_kernel = self._workspace.has_close_call, cursor.ended
                return walked, cursor
            self._has_close_call, most = False, 1  # After one exact pivot the kernel tries again.
        left: list[int] = []
        deadline = perf_counter() + TIME_SLICE
        while len(left) < most and not cursor.ended and (not left or perf_counter() < deadline):
            left.append(self.system.ratio_test(cursor).leaving)
            cursor = cursor.after(left[-1:])
        self._walker.flint_decisions += len(left)
        return left, cursor


def choose_tracer(
    walker: Walker, prior: Prior, on_progress: ProgressCallback, on_compile: Callable[[], None]
) -> Tracer:
    """The quickest tracer for the walker's game. Only a large game waits for the kernel to load."""
    if not walker.uses_kernel or (is_small(walker.game) and not is_loaded(TRACING)):
        return Tracer(walker, prior)
    return Tracer(walker, prior, uses_kernel=prepare(TRACING, on_progress, on_compile))


def find(task: Task) -> MethodResult:
    prior = prior_for(task.walker.game.shape, task.solver[PRIOR])
    return follow_path(task.walker, prior, task.limit, task.on_progress, task.on_compile)


def follow_path(
    walker: Walker, prior: Prior, limit: int, on_progress: ProgressCallback, on_compile: Callable[[], None]
) -> MethodResult:
    """Follow the path from a prior, for at most `limit` pivots."""
    tracer, cursor = choose_tracer(walker, prior, on_progress, on_compile), lemke_start(walker.game.shape)
    while not cursor.ended:
        if cursor.steps == limit:
            return MethodResult(cursor.steps)
        _, cursor = tracer.advance(cursor, limit - cursor.steps)
        on_progress(cursor.steps)
    support = frozenset(variable for variable in cursor.basis if variable <= cursor.numbering.labels)
    if tracer.ended_in_kernel and (point := walker.certified((support, support))):
        return MethodResult(cursor.steps, point=point)
    return MethodResult(cursor.steps, tracer.system.weights(cursor))


def find_series(task: SeriesTask) -> Iterable[tuple[int, int] | None]:
    from lhtui.engine.kernel.tracing.workspace import TracingWorkspace

    outcomes = TracingWorkspace(*task.payoffs, task.stop).trace_games(task.games, task.limit)
    return [None if support == UNDECIDED else (steps, support) for steps, support in outcomes.tolist()]
