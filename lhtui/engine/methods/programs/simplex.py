"""The best exact strategy on a pair of supports, by the simplex method in a best-response polytope.

The supports may differ in size and their equations may be singular, as in a degenerate game.
"""

from fractions import Fraction

from lhtui.engine.pivoting.dictionary import Dictionary, is_perturbed_vertex
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import ARTIFICIAL
from lhtui.engine.pivoting.regret import Weights


def best_strategy(polytope: Polytope, supports: frozenset[int]) -> Weights | None:
    """A mixture of this player's labels in `supports`, to which all the other player's are best responses.

    Of all such, it pays the other player most. None if there is none.

    The sum of those responses' slacks is minimised first, and then the sum of the strategies, which is one
    over that payoff. The lexicographic ratio test rules out cycles.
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
        basis = basis ^ {entering, dictionary.ratio_test(entering).leaving}


def _rates(dictionary: Dictionary, entering: int, responses: frozenset[int]) -> tuple[Fraction, Fraction]:
    """How fast the two sums grow with a nonbasic variable."""

    def growth(summed: frozenset[int], basic: frozenset[int]) -> Fraction:
        own_part = Fraction(entering in summed)
        return own_part - sum(dictionary.entry(label, entering) for label in basic)

    support = frozenset(dictionary.support)
    strategies = support | {entering} if entering in dictionary.polytope.strategies else support
    return growth(responses, responses.difference(dictionary.tight)), growth(strategies, support)
