"""The end of a path: checking it against the payoffs, and giving it in floats with a bound on their error.

The guard has proved that the bases are an equilibrium's. What is left is to tell which basic strategies are
exactly 0, and to compute the others well.
"""

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.basis import combine_rarely, refresh
from lhtui.engine.kernel.polytope.integer_columns import whole_values
from lhtui.engine.kernel.polytope.refinement import small_value
from lhtui.engine.kernel.polytope.state import (
    EPSILON,
    RESCALED,
    Side,
    by_slot,
    inverse_row,
    payoff_of,
    side_at,
)
from lhtui.engine.kernel.records import Layout, Record
from lhtui.engine.kernel.vectors import Pointer, float_array, fused, int_array

# The record through which Python gives the kernel its work, and reads what came of it.


Job = Record

WALK, SEARCH, CERTIFY, NEIGHBOURS = range(4)
"""The operations."""

# Why an operation returned.
ENDED, AT_LIMIT, IN_DOUBT, OUT_OF_SLOTS, PAUSED, TOO_EXTREME = range(6)
"""PAUSED: the budget is used up, or the stop flag is set. TOO_EXTREME: the payoffs do not suit floats."""

AS_IT_IS = -1
UNFOLLOWED = 0
"""The bit, which is no label's, that marks a path whose end was not reached."""
RULE_FIELDS, RESULT_FIELDS = 4, 4

_COMMON = [
    "p",  # the address of each side
    "q",
    "game",  # its index
    "limit",  # in steps
    "budget",  # the work of both sides at which to pause
    "why",
]
_WALK = [
    "p_size",  # of the basis to rebuild first, or AS_IT_IS
    "q_size",
    "side",  # of the first pivot
    "entering",
    "dropped",
    "picked",  # int[limit]: the labels picked up
    "steps",
]
_SEARCH = [
    "rules",  # int[rule_count][RULE_FIELDS]: pattern, first, cap, doubles
    "rule_count",
    "games",  # how many to solve, from `game` on; afterwards, how many are done
    "results",  # int[games][rule_count][RESULT_FIELDS]: steps, label, fallback, support size
    "charges",  # double[rule_count]: the work that each rule would have done alone
    "reach",  # int[labels + 1]: a path's length, or minus the steps that it is known to exceed
    "supports",  # int[labels + 1]: the support size at its end
    "step_costs",  # double[labels + 1]: its work for each step
    "at_end_of",  # the label whose end the sides stand at, or 0
    "wants_answer",  # whether to leave the sides at the last rule's end point, and to certify it
]
_NEIGHBOURS = [
    "words",  # of a mask
    "starts",  # mask[start_count]
    "start_count",
    "ends",  # mask[start_count][labels]
]
_END_POINT = [
    "answer",  # double[labels + 4]: x, y, both payoffs and both regrets
    "certified",
]

JOB = Layout([*_COMMON, *_WALK, *_SEARCH, *_NEIGHBOURS, *_END_POINT], ["charge"])
job_at = JOB.at


TOLERANCE = 1e-9
"""Of the independent check of an end point, on payoffs in [1, 2]. One that fails it goes to FLINT."""
ACCURACY = 0.9e-12
"""Of a certified probability, and of a payoff over the payoffs' range. TINY and rounding take the rest."""
TINY = 1e-14


@inlined
def confirm(p: Side, q: Side) -> int:
    """Fill both sides' `weights`. Returns the support size, or 0 if the end point is in doubt."""
    of_p, of_q = _confirm_side(p, q), _confirm_side(q, p)
    return of_p + of_q if of_p and of_q else 0


@called
def _confirm_side(side: Side, other: Side) -> int:
    while True:
        played = _find_weights(side)
        if played and _is_answered_best(side, other):
            return played
        if side.fresh or not refresh(side):
            return 0


@inlined
def _find_weights(side: Side) -> int:
    """The values, with 0 just where they are exactly that. Returns how many are not, or 0 if in doubt."""
    values, weights, played, denominator = by_slot(side, side.values), float_array(side.weights), 0, -1.0
    for slot in range(side.size):
        weights[slot] = values[slot]
        if not values[slot] > side.gain * side.drift:
            if denominator < 0.0:
                denominator = whole_values(side)
            weights[slot] = small_value(side, side.height + slot, denominator)
            if weights[slot] < 0.0:
                return 0
        played += weights[slot] > 0.0
    return played


@inlined
def _is_answered_best(side: Side, other: Side) -> bool:
    """Whether `other` plays only best responses to this side's strategy."""
    earned, holds = float_array(side.direction), True
    combine_rarely(side, float_array(side.weights), side.size, earned)
    for row in range(side.slacks):
        holds &= -earned[row] < 1.0 + TOLERANCE
    for slot in range(other.size):
        holds &= -earned[int_array(other.support)[slot]] > 1.0 - TOLERANCE
    return holds


@called
def certify(job: Job) -> None:
    """After `confirm`: fill `answer`, if it can be had to ACCURACY."""
    p, q, answer = side_at(job.p), side_at(job.q), float_array(job.answer)
    labels = p.strategies + q.strategies
    job.certified = _settle(p, answer) and _settle(q, answer)
    if job.certified:
        answer[labels], answer[labels + 2] = _best_payoff(q), _regret(q, answer)
        answer[labels + 1], answer[labels + 3] = _best_payoff(p), _regret(p, answer)


@called
def _settle(side: Side, answer: Pointer) -> bool:
    """Make the weights accurate, exactly if they have a small denominator, and write the probabilities."""
    k, weights = side.size, float_array(side.weights)
    if side.source == RESCALED:  # The payoffs' own units are not at hand.
        return False
    if whole_values(side):
        for slot in range(k):
            weights[slot] = by_slot(side, side.whole_values)[slot]
    elif not _refine(side):
        return False
    total = _sum(weights, k)
    for strategy in range(side.strategies):
        answer[side.first_strategy - 1 + strategy] = 0.0
    for slot in range(k):
        answer[side.first_strategy - 1 + int_array(side.support)[slot]] = weights[slot] / total
    return True


@inlined
def _refine(side: Side) -> bool:
    """One round of iterative refinement against the payoffs themselves. True if that is surely enough."""
    k, weights = side.size, float_array(side.weights)
    residuals, corrections = float_array(side.remainder), float_array(side.multiples)
    for slot in range(k):
        residuals[slot], corrections[slot] = _residual(side, int_array(side.tight)[slot]), 0.0
    for tight_slot in range(k):
        for slot in range(k):
            corrections[slot] += inverse_row(side, tight_slot)[slot] * residuals[tight_slot]
    combine_rarely(side, corrections, k, float_array(side.direction))
    left_over = size = 0.0
    for slot in range(k):
        left_over = max(
            left_over, abs(residuals[slot] + float_array(side.direction)[int_array(side.tight)[slot]])
        )
        size += abs(corrections[slot])
        corrected = weights[slot] + corrections[slot]
        if weights[slot]:  # A correction must not change which are 0.
            weights[slot] = corrected if corrected > TINY else min(weights[slot], TINY)
    total = _sum(weights, k)
    error = (
        left_over + (k + side.noise) * EPSILON * (2.0 * size + side.noise * EPSILON) + side.cell_error * total
    )
    gain_of_one, gain_of_total = _gains(side)
    return bool(max((gain_of_one + gain_of_total) / total, gain_of_total / total**2) * error < ACCURACY)


@inlined
def _residual(side: Side, row: int) -> float:
    """1 − M·z in a tight row, in twice the precision."""
    high, low = side.span, 0.0
    for slot in range(side.size):
        weight = float_array(side.weights)[slot]
        high, low = _add_product(high, low, side.low, weight)
        high, low = _add_product(high, low, -side.span, weight)
        high, low = _add_product(high, low, -payoff_of(side, row, slot), weight)
    return float((high + low) / side.span)


@inlined
def _add_product(high: float, low: float, a: float, b: float) -> tuple[float, float]:
    """Add a·b to high + low, with the rounding errors in `low`: Dot2 of Ogita, Rump and Oishi (2005)."""
    product = a * b
    added = high + product
    part = added - high
    return added, low + fused(a, b, -product) + (high - (added - part)) + (product - part)


@inlined
def _gains(side: Side) -> tuple[float, float]:
    """How far an error in the equations can move any one weight, and their total.

    Doubled for X's own error.
    """
    of_one = of_total = 0.0
    for first in range(side.size):
        along_strategy = along_slack = 0.0
        for second in range(side.size):
            along_strategy += abs(inverse_row(side, second)[first])
            along_slack += inverse_row(side, first)[second]
        of_one, of_total = max(of_one, along_strategy), of_total + abs(along_slack)
    return 2.0 * of_one, 2.0 * of_total


@called
def _sum(array: Pointer, count: int) -> float:
    high = low = 0.0
    for at in range(count):
        high, low = _add_product(high, low, array[at], 1.0)
    return high + low


@called
def _best_payoff(side: Side) -> float:
    """What the other player earns from a best response: its mean payoff under the weights."""
    weights, row, high, low = float_array(side.weights), int_array(side.tight)[0], 0.0, 0.0
    for slot in range(side.size):
        high, low = _add_product(high, low, payoff_of(side, row, slot), weights[slot])
    total = _sum(weights, side.size)
    rough = (high + low) / total
    return float(rough + (fused(-rough, total, high) + low) / total)


@called
def _regret(side: Side, answer: Pointer) -> float:
    """The other player's, in floats, for the probabilities as they are reported."""
    chances, losses = float_array(side.scratch), float_array(side.direction)
    for slot in range(side.size):
        chances[slot] = answer[side.first_strategy - 1 + int_array(side.support)[slot]]
    combine_rarely(side, chances, side.size, losses)
    least, regret = losses[0], 0.0
    for row in range(side.slacks):
        least = min(least, losses[row])
    for row in range(side.slacks):
        regret += answer[side.first_slack - 1 + row] * (losses[row] - least)
    return float(regret * side.span)
