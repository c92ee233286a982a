"""The method `mip`: HiGHS proposes supports in floats, and exact arithmetic decides.

Within its tolerance, HiGHS may propose supports that hold no equilibrium, above all where payoffs differ
vastly in size. Those are ruled out, and it is asked again. It runs in a child process, since only there can
it be stopped at any moment. `mip_program` states the program. A step is a node of HiGHS's search.
"""

from fractions import Fraction

from lhtui.common.background import in_child
from lhtui.common.errors import GameError
from lhtui.common.stopping import reporting_to
from lhtui.engine.methods.lemke_howson import ratio_test
from lhtui.engine.methods.method import MethodResult, Task, Unsolved
from lhtui.engine.methods.mip_program import (
    Exclusion,
    HighsStatus,
    MixedIntegerProgram,
    Proposal,
    load_highs,
    propose,
)
from lhtui.engine.methods.options import OBJECTIVE, WELFARE
from lhtui.engine.pivoting.basis import ARTIFICIAL
from lhtui.engine.pivoting.dictionary import Dictionary, is_perturbed_vertex
from lhtui.engine.pivoting.polytope import Polytope, rescaled
from lhtui.engine.pivoting.strategies import Weights, both_earnings

MAX_CELLS = 1_000_000
"""Beyond this, HiGHS takes gigabytes before its first node."""
MAX_PROPOSALS = 100
TOLERANCE = 1e-6
"""How far the welfare may fall short, as a share of the sum of both players' ranges of payoffs."""


def start_highs() -> None:
    in_child(load_highs)


def find(task: Task) -> MethodResult:
    m, n = task.walker.game.shape
    if m * n > MAX_CELLS:
        raise GameError(f"the game is too large for mip, which takes up to {MAX_CELLS:,} cells")
    with reporting_to(task.on_progress):
        return _MipSearch(task).run()


class _MipSearch:
    def __init__(self, task: Task) -> None:
        game, self._task = task.walker.game, task
        self._for_welfare = task.solver[OBJECTIVE] == WELFARE
        self._labels = frozenset(game.labels)
        bounds = game.A.bounds, game.B.bounds
        self._least_welfare = sum(low for low, _ in bounds)
        self._range = sum(high - low for low, high in bounds) or Fraction(1)
        row_weight, column_weight = (float((high - low) / self._range) for low, high in bounds)
        weights = (row_weight, column_weight) if self._for_welfare else (0.0, 0.0)
        self._program = MixedIntegerProgram(rescaled(game.A) - 1, rescaled(game.B) - 1, weights)
        self._best: tuple[Weights, Weights] | None = None
        self._best_welfare = Fraction(0)
        """The welfare of the best equilibrium so far, on the program's scale from 0 to 1."""

    def run(self) -> MethodResult:
        """Ask HiGHS for supports until they hold an exact equilibrium that is good enough."""
        nodes, limit = 0, self._task.limit
        for _ in range(MAX_PROPOSALS):
            proposal = in_child(propose, self._program, limit - nodes)
            nodes += proposal.nodes
            if proposal.status is HighsStatus.SOLVED:
                self._examine(proposal)
            if self._best and self._is_settled(proposal):
                return MethodResult(nodes, self._best)
            if nodes >= limit:
                return MethodResult(limit)
            if proposal.status is not HighsStatus.SOLVED:
                break
            self._task.on_progress(nodes)
        wanted = "an exact equilibrium of the greatest welfare" if self._best else "an exact equilibrium"
        raise Unsolved(
            f"mip has no answer: HiGHS works in floats, and its supports did not lead to {wanted}. "
            "Some payoffs may differ by too little for their range. The other methods decide exactly",
            nodes,
        )

    def _is_settled(self, proposal: Proposal) -> bool:
        if not self._for_welfare or proposal.status is HighsStatus.INFEASIBLE:
            return True
        return proposal.status is HighsStatus.SOLVED and self._best_welfare >= proposal.bound - TOLERANCE

    def _examine(self, proposal: Proposal) -> None:
        """Keep the best equilibrium on the proposed supports, and rule them out for the next proposal."""
        p, q = self._task.walker.sides
        for supports in dict.fromkeys([proposal.played, proposal.allowed]):
            x, y = best_strategy(p, supports), best_strategy(q, supports)
            if x and y:
                self._keep(x, y)
                if self._is_settled(proposal):
                    return
                self._exclude(Exclusion(supports, self._labels - supports))
            for side, strategy in ((p, x), (q, y)):
                if strategy is None and supports.intersection(side.slacks):
                    self._exclude(_widest_exclusion(side, supports))

    def _keep(self, x: Weights, y: Weights) -> None:
        welfare = sum(player.actual for player in both_earnings(self._task.walker.sides, x, y))
        scaled = (welfare - self._least_welfare) / self._range
        if self._best is None or scaled > self._best_welfare:
            self._best, self._best_welfare = (x, y), scaled

    def _exclude(self, exclusion: Exclusion) -> None:
        self._program = self._program._replace(exclusions=(*self._program.exclusions, exclusion))


def _widest_exclusion(side: Polytope, supports: frozenset[int]) -> Exclusion:
    """Rule out supports on which a player has no strategy, and as many others as follow from that.

    Fewer labels to mix, or more responses to balance, give no strategy either. So responses are dropped and
    labels are added for as long as there still is none.
    """
    for label in (*supports.intersection(side.slacks), *set(side.strategies).difference(supports)):
        wider = supports ^ {label}
        if wider.intersection(side.slacks) and best_strategy(side, wider) is None:
            supports = wider
    return Exclusion(supports.intersection(side.slacks), frozenset(side.strategies) - supports)


def best_strategy(polytope: Polytope, supports: frozenset[int]) -> Weights | None:
    """A mixture of this player's labels in `supports`, to which all the other player's are best responses.

    Of all such, it pays the other player most. None if there is none. The supports may differ in size and
    their equations may be singular, as in a degenerate game.

    The simplex method first minimises the sum of those responses' slacks, and then the sum of the strategies,
    which is one over that payoff. The lexicographic ratio test rules out cycles.
    """
    own = {label for label in supports if label in polytope.strategies}
    responses = supports - own
    if not own or not responses:
        return None
    basis = supports if is_perturbed_vertex(polytope, supports) else ARTIFICIAL
    while True:
        dictionary = Dictionary(polytope, basis)
        candidates = sorted(own.difference(dictionary.support).union(dictionary.tight))
        dictionary.columns(candidates)
        rates = {label: _rates(dictionary, label, responses) for label in candidates}
        entering = min(candidates, key=rates.__getitem__)
        if rates[entering] >= (Fraction(0), Fraction(0)):
            return dictionary.weights if responses <= dictionary.best_responses else None
        basis = basis ^ {entering, ratio_test(dictionary, entering).leaving}


def _rates(dictionary: Dictionary, entering: int, responses: frozenset[int]) -> tuple[Fraction, Fraction]:
    """How fast the two sums of `best_strategy` grow with a nonbasic variable."""

    def growth(summed: frozenset[int], basic: frozenset[int]) -> Fraction:
        own_part = Fraction(entering in summed)
        return own_part - sum(dictionary.entry(label, entering) for label in basic)

    support = frozenset(dictionary.support)
    strategies = support | {entering} if entering in dictionary.polytope.strategies else support
    return growth(responses, responses.difference(dictionary.tight)), growth(strategies, support)
