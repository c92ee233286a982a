"""The end of a path: checking it against the payoffs, and giving it in floats with a bound on their error.

The guard has proved that the bases are an equilibrium's. What is left is to tell which basic strategies are
exactly 0, and to compute the others well.
"""

import numpy as np

from lhtui.engine.kernel.compiling import inlined, not_inlined
from lhtui.engine.kernel.polytope.basis import combine_columns, refresh
from lhtui.engine.kernel.polytope.integer_columns import integer_values
from lhtui.engine.kernel.polytope.refinement import small_value
from lhtui.engine.kernel.polytope.state import (
    CHECK_TOLERANCE,
    EPSILON,
    RESCALED,
    PolytopeState,
    by_slot,
    inverse_row,
    payoff_of,
    polytope_at,
    value_error,
)
from lhtui.engine.kernel.records import SharedState
from lhtui.engine.kernel.vectors import Pointer, fma

ACCURACY = 0.9e-12
"""The error allowed in a probability, and in a payoff over the payoffs' range.

TINY and rounding take the rest of the promised 10⁻¹².
"""
TINY = 1e-14
"""The most that a weight is given when refinement would make it vanish."""
RELATIVE_TOLERANCE = 0.5e-9
"""The tolerance of the last check of an answer in floats. Rounding takes the rest of the promised 10⁻⁹."""
UPSCALE = 2.0**400
"""A factor that keeps every product of a payoff and a probability from underflowing in that check."""


@inlined
def check_end_point(p: PolytopeState, q: PolytopeState) -> int:
    """Fill both polytopes' `weights`. Return the support size, or 0 if floats cannot confirm the end."""
    of_p, of_q = _check_polytope(p, q), _check_polytope(q, p)
    return of_p + of_q if of_p and of_q else 0


@not_inlined
def _check_polytope(poly: PolytopeState, other: PolytopeState) -> int:
    while True:
        played = _find_weights(poly)
        if played and _plays_best_responses(poly, other):
            return played
        if poly.fresh or not refresh(poly):
            return 0


@inlined
def _find_weights(poly: PolytopeState) -> int:
    """Copy the values to `weights`, with 0 just where they are exactly 0. Return how many are not, or 0."""
    values, weights, played, denominator = by_slot(poly, poly.values), poly.weights, 0, -1.0
    for slot in range(poly.size):
        weights[slot] = values[slot]
        if not values[slot] > value_error(poly):
            if denominator < 0.0:
                denominator = integer_values(poly)
            weights[slot] = small_value(poly, poly.height + slot, denominator)
            if weights[slot] < 0.0:
                return 0
        played += weights[slot] > 0.0
    return played


@inlined
def _plays_best_responses(poly: PolytopeState, other: PolytopeState) -> bool:
    """Whether `other` plays only best responses to the strategy of `poly`."""
    earned, holds = poly.direction, True
    combine_columns(poly, poly.weights, poly.size, earned)
    for row in range(poly.slacks):
        holds &= -earned[row] < 1.0 + CHECK_TOLERANCE
    for slot in range(other.size):
        holds &= -earned[other.support[slot]] > 1.0 - CHECK_TOLERANCE
    return holds


@inlined
def certify(state: SharedState) -> None:
    """Fill `answer` from a checked end point, if that can be done to ACCURACY."""
    if _make_accurate(polytope_at(state.p)) and _make_accurate(polytope_at(state.q)):
        write_answer(state)


@not_inlined
def write_answer(state: SharedState) -> bool:
    """Fill `answer` from both polytopes' weights. Set and return `certified`: whether it passes its check."""
    p, q, answer = polytope_at(state.p), polytope_at(state.q), state.answer
    labels, state.certified = p.strategies + q.strategies, False
    if p.source != RESCALED and q.source != RESCALED:  # Otherwise the payoffs' own units are not at hand.
        _write_probabilities(p, answer)
        _write_probabilities(q, answer)
        answer[labels], answer[labels + 2] = _best_payoff(q), _regret(q, answer)
        answer[labels + 1], answer[labels + 3] = _best_payoff(p), _regret(p, answer)
        state.certified = (
            answer[labels + 2] <= RELATIVE_TOLERANCE * q.span
            and answer[labels + 3] <= RELATIVE_TOLERANCE * p.span
            and _is_exact_for_nearby_payoffs(p, answer)
            and _is_exact_for_nearby_payoffs(q, answer)
        )
    return bool(state.certified)


@not_inlined
def _write_probabilities(poly: PolytopeState, answer: Pointer) -> None:
    total = accurate_sum(poly.weights, poly.size)
    for strategy in range(poly.strategies):
        answer[poly.first_strategy - 1 + strategy] = 0.0
    for slot in range(poly.size):
        answer[poly.first_strategy - 1 + poly.support[slot]] = poly.weights[slot] / total


@not_inlined
def _is_exact_for_nearby_payoffs(poly: PolytopeState, answer: Pointer) -> bool:
    """Whether the other player's strategies would be best responses if each payoff changed by a tiny share.

    A small regret alone would hide a wrong answer in a game whose payoffs are of very different sizes.
    """
    best, worst_played = -np.inf, np.inf
    for row in range(poly.slacks):
        earned = size = 0.0
        for slot in range(poly.size):
            term = payoff_of(poly, row, slot) * (UPSCALE * poly.weights[slot])
            earned, size = earned + term, size + abs(term)
        best = max(best, earned - RELATIVE_TOLERANCE * size)
        if answer[poly.first_slack - 1 + row]:
            worst_played = min(worst_played, earned + RELATIVE_TOLERANCE * size)
    return bool(best <= worst_played)


@not_inlined
def _make_accurate(poly: PolytopeState) -> bool:
    """Make the weights accurate, and exact if they have a small denominator. Return False if that fails."""
    if not integer_values(poly):
        return _refine(poly)
    for slot in range(poly.size):
        poly.weights[slot] = by_slot(poly, poly.integer_values)[slot]
    return True


@inlined
def _refine(poly: PolytopeState) -> bool:
    """Refine the weights once against the payoffs themselves. Return whether that is surely enough."""
    k, weights = poly.size, poly.weights
    residuals, corrections = poly.remainder, poly.multiples
    for slot in range(k):
        residuals[slot], corrections[slot] = _residual(poly, poly.tight[slot]), 0.0
    for tight_slot in range(k):
        for slot in range(k):
            corrections[slot] += inverse_row(poly, tight_slot)[slot] * residuals[tight_slot]
    combine_columns(poly, corrections, k, poly.direction)
    left_over = size = 0.0
    for slot in range(k):
        left_over = max(left_over, abs(residuals[slot] + poly.direction[poly.tight[slot]]))
        size += abs(corrections[slot])
        corrected = weights[slot] + corrections[slot]
        if weights[slot]:  # A correction must not change which are 0.
            weights[slot] = corrected if corrected > TINY else min(weights[slot], TINY)
    total = accurate_sum(weights, k)
    error = (
        left_over + (k + poly.noise) * EPSILON * (2.0 * size + poly.noise * EPSILON) + poly.cell_error * total
    )
    of_one, of_total = _amplifications(poly)
    return bool(max((of_one + of_total) / total, of_total / total**2) * error < ACCURACY)


@inlined
def _residual(poly: PolytopeState, row: int) -> float:
    """Return 1 − M·z in a tight row, computed in twice the precision."""
    high, low = poly.span, 0.0
    for slot in range(poly.size):
        weight = poly.weights[slot]
        high, low = _add_product(high, low, poly.low, weight)
        high, low = _add_product(high, low, -poly.span, weight)
        high, low = _add_product(high, low, -payoff_of(poly, row, slot), weight)
    return float((high + low) / poly.span)


@inlined
def _add_product(high: float, low: float, a: float, b: float) -> tuple[float, float]:
    """Add a·b to high + low, with the rounding errors in `low`: Dot2 of Ogita, Rump and Oishi (2005)."""
    product = a * b
    added = high + product
    part = added - high
    return added, low + fma(a, b, -product) + (high - (added - part)) + (product - part)


@inlined
def _amplifications(poly: PolytopeState) -> tuple[float, float]:
    """Return how far an error in the equations can move one weight, and their total.

    Both are doubled for X's own error.
    """
    of_one = of_total = 0.0
    for first in range(poly.size):
        along_strategy = along_slack = 0.0
        for second in range(poly.size):
            along_strategy += abs(inverse_row(poly, second)[first])
            along_slack += inverse_row(poly, first)[second]
        of_one, of_total = max(of_one, along_strategy), of_total + abs(along_slack)
    return 2.0 * of_one, 2.0 * of_total


@not_inlined
def accurate_sum(array: Pointer, count: int) -> float:
    high = low = 0.0
    for i in range(count):
        high, low = _add_product(high, low, array[i], 1.0)
    return high + low


@not_inlined
def _best_payoff(poly: PolytopeState) -> float:
    """Return what the other player earns from a best response: its mean payoff under the weights."""
    weights, row, high, low = poly.weights, poly.tight[0], 0.0, 0.0
    for slot in range(poly.size):
        high, low = _add_product(high, low, payoff_of(poly, row, slot), weights[slot])
    total = accurate_sum(weights, poly.size)
    rough = (high + low) / total
    return float(rough + (fma(-rough, total, high) + low) / total)


@not_inlined
def _regret(poly: PolytopeState, answer: Pointer) -> float:
    """Return the other player's regret, in floats, for the probabilities as they are reported."""
    probabilities, losses = poly.scratch, poly.direction
    for slot in range(poly.size):
        probabilities[slot] = answer[poly.first_strategy - 1 + poly.support[slot]]
    combine_columns(poly, probabilities, poly.size, losses)
    least, regret = losses[0], 0.0
    for row in range(poly.slacks):
        least = min(least, losses[row])
    for row in range(poly.slacks):
        regret += answer[poly.first_slack - 1 + row] * (losses[row] - least)
    return float(regret * poly.span)
