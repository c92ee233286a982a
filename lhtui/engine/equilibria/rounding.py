"""Finding the exact equilibrium that rounded probabilities stand for.

Once the supports are fixed, the players can be treated apart: each needs a strategy within the rounding, to
which the other's whole support is a best response. That is a linear program, but cheaper guesses come first.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from math import isqrt

from flint import nmod_mat

from lhtui.common.stopping import checkpoint
from lhtui.engine.equilibria.profiles import GivenStrategy
from lhtui.engine.methods.support import FeasibilityProgram
from lhtui.engine.pivoting.dictionary import Dictionary
from lhtui.engine.pivoting.linear import common_multiple, weighted_sum
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.strategies import Weights, played_probabilities

MAX_DOUBTFUL = 6
"""With up to so many probabilities that may or may not stand for 0, every choice among them is tried."""
PRIME = 2**61 - 1

Mixed = dict[int, Fraction]
"""The probability of each label that is played."""


def as_weights(mixed: Mixed) -> Weights:
    scale = common_multiple({p.denominator for p in mixed.values()})
    return {label: p.numerator * (scale // p.denominator) for label, p in mixed.items() if p}


def scaled_earnings(polytope: Polytope, weights: Weights) -> tuple[dict[int, int], int]:
    """The shifted payoff of each reply to a strategy, as numerators by label, and their denominator."""
    columns, scales = zip(*map(polytope.column, weights), strict=True)
    common = common_multiple(set(scales))
    factors = [weight * (common // scale) for weight, scale in zip(weights.values(), scales, strict=True)]
    earned = weighted_sum(columns, polytope.bits, factors)
    return dict(zip(polytope.slacks, earned, strict=True)), common * sum(weights.values())


def equilibrium_within(
    sides: tuple[Polytope, Polytope], given: tuple[GivenStrategy, GivenStrategy]
) -> tuple[Weights, Weights] | None:
    """An exact equilibrium in which each probability is within its tolerance of the given one, or None."""
    (p, q), (x, y) = sides, given
    rounded, tolerances = x.probabilities | y.probabilities, x.tolerances | y.tolerances
    played = {label for label, probability in rounded.items() if probability}
    doubtful = [label for label, tolerance in tolerances.items() if tolerance and rounded[label] <= tolerance]
    changes = [(), tuple(played.intersection(doubtful))]
    if len(doubtful) <= MAX_DOUBTFUL:
        changes += (each for size in range(len(doubtful)) for each in combinations(doubtful, size + 1))
    for changed in dict.fromkeys(changes):
        support = sorted(played.symmetric_difference(changed))
        rows, columns = ([label for label in support if label in side.strategies] for side in sides)
        if rows and columns:
            searches = _Search(p, x, rows, columns), _Search(q, y, columns, rows)
            is_possible = all(each.is_possible for each in searches)
            if is_possible and (first := searches[0].find()) and (second := searches[1].find()):
                return first, second
    return None


class _Search:
    """The search for a mixture of `support`, within the rounding, to which all `replies` are best."""

    def __init__(
        self, polytope: Polytope, given: GivenStrategy, support: list[int], replies: list[int]
    ) -> None:
        self._polytope, self._given, self._support, self._replies = polytope, given, support, replies
        earned, unit = scaled_earnings(polytope, as_weights(given.probabilities))
        low, high = polytope.payoffs.bounds
        # Rounding cannot put a best response further behind than this.
        least = max(earned.values()) - 2 * (high - low) * sum(given.tolerances.values()) * unit / given.total
        nearly_best = [label for label in earned if earned[label] >= least]
        self.is_possible = set(replies) <= set(nearly_best)
        self._others = sorted(set(nearly_best) - set(replies), key=lambda label: -earned[label])

    def find(self) -> Weights | None:
        return next(filter(self._is_answer, self._candidates()), None)

    def _is_answer(self, weights: Weights) -> bool:
        if min(weights.values(), default=0) <= 0 or not set(weights) <= set(self._support):
            return False
        earned, _ = scaled_earnings(self._polytope, weights)
        best = max(earned.values())
        return all(earned[reply] == best for reply in self._replies) and not self._too_far(weights)

    def _too_far(self, weights: Weights) -> list[int]:
        """The labels whose probabilities differ from the given ones by more than their tolerance."""
        mixed, (rounded, tolerances) = played_probabilities(weights), self._given
        return [label for label, p in rounded.items() if abs(mixed.get(label, 0) - p) > tolerances[label]]

    def _candidates(self) -> Iterator[Weights]:
        """Yield simple fractions, the given numbers, a vertex of the polytope, and the program's solution."""
        rounded, tolerances = self._given
        simple = {
            label: p.limit_denominator(isqrt(int(1 / tolerances[label]))) if tolerances[label] else p
            for label, p in rounded.items()
        }
        if sum(simple.values()) == 1:
            yield as_weights(simple)
        yield as_weights(rounded)
        tight = self._independent(self._replies + self._others[: 2 * len(self._support)])
        is_vertex = len(tight) == len(self._support)
        if is_vertex:
            yield Dictionary(self._polytope, frozenset(self._support + tight)).weights
        if not (is_vertex and set(tight) <= set(self._replies)):  # The equations leave a choice.
            yield self._solve_program()

    def _independent(self, replies: list[int]) -> list[int]:
        """The first replies whose equations are independent modulo a prime, and so also as they are."""
        columns = [self._polytope.column(label)[0] for label in self._support]
        start = self._polytope.slacks.start
        checkpoint()
        residues = [[column[reply - start] % PRIME for reply in replies] for column in columns]
        reduced, rank = nmod_mat(residues, PRIME).rref()
        return [
            replies[next(at for at, entry in enumerate(row) if int(entry))] for row in reduced.tolist()[:rank]
        ]

    def _solve_program(self) -> Weights:
        """Solve the program of `methods/support`, with a row for each condition that a solution has violated.

        A bound on a probability reads c·z ≤ 0. A reply's row r has r·z = 1, so that is (c + r)·z ≤ 1.
        """
        polytope, support, (rounded, tolerances) = self._polytope, self._support, self._given
        columns, scales = zip(*map(polytope.column, support), strict=True)

        def row_of(reply: int) -> list[int]:
            return [column[reply - polytope.slacks.start] for column in columns]

        rows = list(map(row_of, self._replies))
        while True:
            program = FeasibilityProgram(rows, len(self._replies))
            program.maximise()
            if program.objective < len(self._replies) * program.denominator:
                return {}
            point = zip(support, program.point(), scales, strict=True)
            weights = {label: z * scale for label, z, scale in point if z}
            earned, _ = scaled_earnings(polytope, weights)
            best = max(earned, key=earned.__getitem__)
            if earned[best] > earned[self._replies[0]]:
                rows.append(row_of(best))
                continue
            if not (too_far := self._too_far(weights)):
                return weights
            for far in too_far:
                sign = 1 if weights.get(far, 0) > rounded[far] * sum(weights.values()) else -1
                top, bottom = (rounded[far] + sign * tolerances[far]).as_integer_ratio()
                bound = [bottom - top if label == far else -top for label in support]
                rows.append(
                    [sign * c * scale + r for c, scale, r in zip(bound, scales, rows[0], strict=True)]
                )
