"""Asking HiGHS for supports until they hold an exact equilibrium.

Within its tolerance HiGHS may take supports that hold none, above all where payoffs differ vastly in size.
Those are ruled out, and it is asked again. It runs in a child process, since only there can it be stopped at
any moment.
"""

from fractions import Fraction
from typing import NamedTuple

from lhtui.common.children import in_child
from lhtui.common.errors import GameError
from lhtui.common.stopping import watching
from lhtui.engine.methods.method import Finding, Task, Unsolved
from lhtui.engine.methods.programs.formulation import (
    Exclusion,
    Program,
    Proposal,
    Status,
    load_highs,
    propose,
)
from lhtui.engine.methods.programs.simplex import best_strategy
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.regret import Weights, both_earnings
from lhtui.engine.pivoting.rescale import rescaled

MOST_CELLS = 1_000_000
"""Beyond this, HiGHS takes gigabytes before its first node."""
MOST_PROPOSALS = 100
TOLERANCE = 1e-6
"""Of the welfare, as a share of the sum of both players' ranges of payoffs."""


class _Equilibrium(NamedTuple):
    strategies: tuple[Weights, Weights]
    welfare: Fraction
    """On the program's scale, from 0 to 1."""


def start_highs() -> None:
    in_child(load_highs)


def find(task: Task, *, for_welfare: bool) -> Finding:
    m, n = task.walker.game.shape
    if m * n > MOST_CELLS:
        raise GameError(f"the game is too large for mip, which takes up to {MOST_CELLS:,} cells")
    with watching(task.watch):
        return _Search(task, for_welfare=for_welfare).run()


class _Search:
    def __init__(self, task: Task, *, for_welfare: bool) -> None:
        game, self._task, self._for_welfare = task.walker.game, task, for_welfare
        self._labels = frozenset(game.labels)
        bounds = game.A.bounds, game.B.bounds
        self._least_welfare = sum(low for low, _ in bounds)
        self._range = sum(high - low for low, high in bounds) or Fraction(1)
        row_weight, column_weight = (float((high - low) / self._range) for low, high in bounds)
        weights = (row_weight, column_weight) if for_welfare else (0.0, 0.0)
        self._program = Program(rescaled(game.A) - 1, rescaled(game.B) - 1, weights)
        self._best: _Equilibrium | None = None

    def run(self) -> Finding:
        nodes, limit = 0, self._task.limit
        for _ in range(MOST_PROPOSALS):
            proposal = in_child(propose, self._program, limit - nodes)
            nodes += proposal.nodes
            if proposal.status is Status.SOLVED:
                self._examine(proposal)
            if self._best and self._is_settled(self._best, proposal):
                return Finding(nodes, self._best.strategies)
            if nodes >= limit:
                return Finding(limit)
            if proposal.status is not Status.SOLVED:
                break
            self._task.watch(nodes)
        wanted = "an exact equilibrium of the greatest welfare" if self._best else "an exact equilibrium"
        raise Unsolved(
            f"mip has no answer: HiGHS works in floats, and its supports did not lead to {wanted}. "
            "Some payoffs may differ by too little for their range. The other methods decide exactly",
            nodes,
        )

    def _is_settled(self, best: _Equilibrium, proposal: Proposal) -> bool:
        if not self._for_welfare or proposal.status is Status.INFEASIBLE:
            return True
        return proposal.status is Status.SOLVED and best.welfare >= proposal.bound - TOLERANCE

    def _examine(self, proposal: Proposal) -> None:
        """Keep the best equilibrium on the proposed supports, and rule them out for the next proposal."""
        p, q = self._task.walker.sides
        for supports in dict.fromkeys([proposal.played, proposal.allowed]):
            x, y = best_strategy(p, supports), best_strategy(q, supports)
            if x and y:
                self._keep(x, y)
                if self._best and self._is_settled(self._best, proposal):
                    return
                self._exclude(Exclusion(supports, self._labels - supports))
            for side, strategy in ((p, x), (q, y)):
                if strategy is None and supports.intersection(side.slacks):
                    self._exclude(_widest_exclusion(side, supports))

    def _keep(self, x: Weights, y: Weights) -> None:
        welfare = sum(player.actual for player in both_earnings(self._task.walker.sides, x, y))
        found = _Equilibrium((x, y), (welfare - self._least_welfare) / self._range)
        if self._best is None or found.welfare > self._best.welfare:
            self._best = found

    def _exclude(self, exclusion: Exclusion) -> None:
        self._program = self._program._replace(exclusions=(*self._program.exclusions, exclusion))


def _widest_exclusion(side: Polytope, supports: frozenset[int]) -> Exclusion:
    """Where a player has no strategy, fewer labels to mix or more responses to balance give none either.

    So the exclusion is widened first: responses are dropped, and labels added, while there still is none.
    """
    for label in (*supports.intersection(side.slacks), *set(side.strategies).difference(supports)):
        wider = supports ^ {label}
        if wider.intersection(side.slacks) and best_strategy(side, wider) is None:
            supports = wider
    return Exclusion(supports.intersection(side.slacks), frozenset(side.strategies) - supports)
