"""Finding the exact equilibrium that rounded probabilities stand for.

Once the supports are fixed, the players can be treated apart: each needs a strategy within the rounding, to
which the other's whole support is a best response. That is a linear program, but cheaper guesses come first.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from math import isqrt

from flint import nmod_mat

from lhtui.common.stopping import checkpoint
from lhtui.engine.equilibria.profiles import GivenStrategy
from lhtui.engine.methods.support import strategy_on
from lhtui.engine.pivoting.dictionary import Dictionary
from lhtui.engine.pivoting.linear import Vector, solve_cost
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.strategies import Weights, as_weights, played_probabilities, scaled_earnings

MAX_NEAR_ZERO = 6
"""If at most this many probabilities may or may not stand for 0, every choice among them is tried."""
MAX_WORK = 25_000_000_000
"""The estimated nanoseconds after which the search gives up. Two supports of about 500 still fit."""
PRIME = 2**61 - 1


class Undecided(Exception):
    """The search has found no equilibrium, but ruling one out would take too much work."""


def equilibrium_within(
    sides: tuple[Polytope, Polytope], given: tuple[GivenStrategy, GivenStrategy]
) -> tuple[Weights, Weights] | None:
    """An exact equilibrium in which each probability is within its tolerance of the given one.

    Returns None only if there surely is none, and otherwise raises `Undecided`.
    """
    (p, q), (x, y), spent = sides, given, 0

    def count_work(work: int) -> None:
        nonlocal spent
        if (spent := spent + work) > MAX_WORK:
            raise Undecided

    for_x, for_y = _Search(p, x, count_work), _Search(q, y, count_work)
    playable = {*for_x.nearly_best, *for_y.nearly_best}
    rounded, tolerances = x.probabilities | y.probabilities, x.tolerances | y.tolerances
    played = {label for label, probability in rounded.items() if probability}
    possible = played | playable
    near_zero = [k for k, most in tolerances.items() if most and rounded[k] <= most and k in possible]
    if not played.difference(near_zero) <= playable:
        return None
    changes = [(), tuple(played.intersection(near_zero))]
    if len(near_zero) <= MAX_NEAR_ZERO:
        changes += (each for size in range(len(near_zero)) for each in combinations(near_zero, size + 1))
    for changed in dict.fromkeys(changes):
        support = sorted(played.symmetric_difference(changed))
        rows, columns = ([label for label in support if label in side.strategies] for side in sides)
        is_playable = rows and columns and playable.issuperset(support)
        if is_playable and (first := for_x.find(rows, columns)) and (second := for_y.find(columns, rows)):
            return first, second
    if len(near_zero) > MAX_NEAR_ZERO:
        raise Undecided
    return None


class _Search:
    """The search for one player's strategy within the rounding."""

    def __init__(self, polytope: Polytope, given: GivenStrategy, count_work: Callable[[int], None]) -> None:
        self._polytope, self._given, self._count_work = polytope, given, count_work
        numerators, unit = scaled_earnings(polytope, as_weights(given.probabilities))
        earned, (low, high) = dict(zip(polytope.slacks, numerators, strict=True)), polytope.payoffs.bounds
        least = max(numerators) - 2 * (high - low) * sum(given.tolerances.values()) * unit / given.total
        self.nearly_best = sorted((k for k in earned if earned[k] >= least), key=lambda k: -earned[k])
        """The replies that rounding alone may keep from being best responses, the best first."""

    def find(self, support: list[int], replies: list[int]) -> Weights | None:
        """A mixture of `support` within the rounding, to which all `replies` are best responses, or None."""
        for weights in self._candidates(support, replies):
            if weights and min(weights.values()) > 0 and set(weights) <= set(support):
                earned, _ = scaled_earnings(self._polytope, weights)
                least = min(earned[reply - self._polytope.slacks.start] for reply in replies)
                if least == max(earned) and not self._too_far(weights):
                    return weights
        return None

    def _too_far(self, weights: Weights) -> list[int]:
        """The labels whose probabilities differ from the given ones by more than their tolerance."""
        mixed, (rounded, tolerances) = played_probabilities(weights), self._given
        return [label for label, p in rounded.items() if abs(mixed.get(label, 0) - p) > tolerances[label]]

    def _candidates(self, support: list[int], replies: list[int]) -> Iterator[Weights | None]:
        """Yield simple fractions, the given numbers, a vertex of the polytope, and the program's solution."""
        polytope, (rounded, tolerances) = self._polytope, self._given
        simple = {
            label: p.limit_denominator(isqrt(int(1 / tolerances[label]))) if tolerances[label] else p
            for label, p in rounded.items()
        }
        if sum(simple.values()) == 1:
            yield as_weights(simple)
        yield as_weights(rounded)
        likely_tight = list(dict.fromkeys(replies + self.nearly_best))[: len(replies) + 2 * len(support)]
        self._count_work(solve_cost(min(len(support), len(likely_tight)), polytope.bits, 1))
        tight = _independent(polytope, support, likely_tight)
        is_vertex = len(tight) == len(support)
        if is_vertex:
            yield Dictionary(polytope, frozenset(support + tight)).weights
        if not (is_vertex and set(tight) <= set(replies)):  # The equations leave a choice.
            bounds = partial(self._violated_bounds, support)
            yield strategy_on(polytope, support, replies, bounds, self._count_work)

    def _violated_bounds(self, support: list[int], weights: Weights) -> list[Vector]:
        """The bounds on probabilities that these weights violate, each as the c of c·weights ≤ 0."""
        (rounded, tolerances), bounds = self._given, []
        for far in self._too_far(weights):
            sign = 1 if weights.get(far, 0) > rounded[far] * sum(weights.values()) else -1
            top, bottom = (rounded[far] + sign * tolerances[far]).as_integer_ratio()
            bounds.append([sign * (bottom - top if label == far else -top) for label in support])
        return bounds


def _independent(polytope: Polytope, support: list[int], replies: list[int]) -> list[int]:
    """The first replies whose equations are independent modulo a prime, and so also as they are."""
    columns, start = [polytope.column(label)[0] for label in support], polytope.slacks.start
    checkpoint()
    residues = [[column[reply - start] % PRIME for reply in replies] for column in columns]
    reduced, rank = nmod_mat(residues, PRIME).rref()
    echelon = reduced.tolist()[:rank]
    return [replies[next(at for at, entry in enumerate(row) if int(entry))] for row in echelon]
