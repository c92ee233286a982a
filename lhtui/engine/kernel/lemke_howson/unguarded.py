"""What `auto` does without the guard: a scan for a pure equilibrium, the simplex method, and polishing.

All of it only proposes a pair of bases. `polish` then checks the proposal against the payoffs.
"""

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.kernel.compiling import inlined, not_inlined
from lhtui.engine.kernel.lemke_howson.end_point import accurate_sum, write_answer
from lhtui.engine.kernel.polytope.basis import combine_columns, go_to_origin, rebuild, refresh, solve_values
from lhtui.engine.kernel.polytope.pivot import UNPROVEN, pivot
from lhtui.engine.kernel.polytope.state import (
    PolytopeState,
    by_slot,
    entry_of,
    fetch_column,
    inverse_row,
    pivot_work,
    polytope_at,
)
from lhtui.engine.kernel.records import AT_LIMIT, CLOSE_CALL, ENDED, OUT_OF_SLOTS, PAUSED, SharedState
from lhtui.engine.kernel.vectors import (
    WIDTH,
    Pointer,
    atomic_load,
    broadcast,
    lane_max,
    lane_sum,
    load,
    multiply_add,
)

SAMPLED_CELLS = 48
OPPOSED_TOLERANCE = 1e-9
"""How far a game may be from constant-sum, over the range of its payoffs, to count as a linear program."""
COST_TOLERANCE = 1e-11
"""The simplex method ends when no reduced cost is greater."""
MAX_COST_ERROR = 0.1
"""The relative error of a reduced cost at which all are computed afresh."""
MAX_DEVEX_WEIGHT = 1e12
"""The Devex weights only grow, so they are reset when one passes this."""
NEGLIGIBLE_WEIGHT = 1e-11
"""A polished weight below this is first taken to be a rounded 0."""


@not_inlined
def polish(state: SharedState) -> int:
    """Solve the proposed bases afresh. Return the support size, or 0 if the answer fails its check.

    The perturbation is kept only where the bases are too ill-conditioned to stay feasible without it.
    """
    p, q = polytope_at(state.p), polytope_at(state.q)
    if not (p.size and (p.fresh or refresh(p)) and (q.fresh or refresh(q))):
        return 0
    for address in (state.p, state.q):
        poly = polytope_at(address)
        for slot in range(poly.size):
            poly.saved[slot] = by_slot(poly, poly.values)[slot]
        solve_values(poly)
    for is_perturbed, least in ((False, NEGLIGIBLE_WEIGHT), (False, 0.0), (True, 0.0)):
        played = 0
        for address in (state.p, state.q):
            poly = polytope_at(address)
            values = poly.saved if is_perturbed else by_slot(poly, poly.values)
            for slot in range(poly.size):
                poly.weights[slot] = values[slot] if values[slot] > least else 0.0
                played += values[slot] > least
        if write_answer(state):
            return played
    return 0


@inlined
def scan_for_pure_equilibrium(p: PolytopeState, q: PolytopeState) -> int:
    """Go to the first pure equilibrium by rows, and return ENDED if there is one. This is for drawn games."""
    go_to_origin(p)
    go_to_origin(q)
    for row in range(p.strategies):
        if atomic_load(p.stop):
            return PAUSED
        of_b = fetch_column(p, row)
        best = _greatest(of_b, p.slacks)
        for column in range(p.slacks):
            if of_b[column] == best:
                of_a = fetch_column(q, column)
                if of_a[row] == _greatest(of_a, q.slacks):
                    p.target[0], p.target[p.slots], q.target[0], q.target[q.slots] = row, column, column, row
                    return ENDED if rebuild(p, 1) and rebuild(q, 1) else CLOSE_CALL
    return AT_LIMIT


@not_inlined
def _greatest(column: Pointer, count: int) -> float:
    """Return the greatest of `count` positive numbers, whose bits are ordered as they are."""
    greatest = np.uint64(0)
    for i in range(0, count - WIDTH + 1, WIDTH):
        greatest = max(greatest, lane_max(draws.as_bits(load(column, i))))
    result: float = np.uint64(greatest).view(np.float64)
    for i in range(count - count % WIDTH, count):
        result = max(result, column[i])
    return result


@inlined
def solve_linear_program(state: SharedState) -> int:
    """If B is a falling affine function of A, maximise Σy over Q by the simplex method. Return the status.

    The optimal basis is an equilibrium's. The variable to enter is chosen by Devex pricing (Harris, 1973),
    which takes a third to a tenth as many pivots as the greatest reduced cost does.
    """
    p, q = polytope_at(state.p), polytope_at(state.q)
    p.perturbation = 0.0  # P's values will be the reduced costs, which are not perturbed.
    go_to_origin(p)
    go_to_origin(q)
    if sampled_correlation(p, q) > -1.0:
        return AT_LIMIT
    for label in range(1, q.first_strategy + q.strategies):
        state.costs[label], state.devex_weights[label] = label >= q.first_strategy, 1.0
    for slot in range(p.slots):
        p.support[slot] = -1  # P holds no column yet.
    has_fresh_costs = True
    while True:
        entering = _best_to_enter(state, q)
        is_over = state.pivots == state.limit or p.work + q.work > state.budget or atomic_load(q.stop) != 0
        if entering and is_over:
            return PAUSED
        if q.size == q.slots:
            return OUT_OF_SLOTS
        slots = q.size + (entering >= q.first_strategy)
        leaving = pivot(q, entering) if entering else UNPROVEN
        if leaving != UNPROVEN:
            state.pivots, q.work, has_fresh_costs = state.pivots + 1, q.work + 2 * pivot_work(q), False
            # The direction of the pivot gives its true cost, and so shows the error of the costs.
            error = state.costs[entering] + accurate_sum(by_slot(q, q.direction), slots)
            is_inaccurate = abs(error) > MAX_COST_ERROR * state.costs[entering]
            _update_costs(state, entering, leaving)
            if not is_inaccurate:
                continue
        elif has_fresh_costs:
            return CLOSE_CALL if entering else ENDED
        if not ((leaving != UNPROVEN or refresh(q)) and _compute_costs(state)):
            return CLOSE_CALL
        has_fresh_costs = True


@not_inlined
def sampled_correlation(p: PolytopeState, q: PolytopeState) -> float:
    """Return the correlation of A and B in a sample of cells. Both polytopes must be at the origin.

    It is −1 only if the two matrices M add up to 3 there, as when B is a falling affine function of A.
    """
    sum_a = sum_b = squares_a = squares_b = products = misfit = 0.0
    for number in range(1, SAMPLED_CELLS + 1):
        cell = np.int64(draws.mix(np.uint64(number)) >> np.uint64(1))
        row, column = cell % p.strategies, cell // p.strategies % q.strategies
        a, b = fetch_column(q, column)[row], fetch_column(p, row)[column]
        sum_a, sum_b, misfit = sum_a + a, sum_b + b, max(misfit, abs(a + b - 3.0))
        squares_a, squares_b, products = squares_a + a * a, squares_b + b * b, products + a * b
    if misfit < OPPOSED_TOLERANCE:
        return -1.0
    spread = (SAMPLED_CELLS * squares_a - sum_a**2) * (SAMPLED_CELLS * squares_b - sum_b**2)
    return max((SAMPLED_CELLS * products - sum_a * sum_b) / spread**0.5, -0.999) if spread > 0.0 else 0.0


@inlined
def _best_to_enter(state: SharedState, q: PolytopeState) -> int:
    """Return the label with the greatest squared cost over its weight, or 0 if the basis is optimal."""
    costs, weights, best, best_score = state.costs, state.devex_weights, 0, 0.0
    for label in range(1, q.first_strategy + q.strategies):
        if costs[label] > COST_TOLERANCE and costs[label] ** 2 > best_score * weights[label]:
            best, best_score = label, costs[label] ** 2 / weights[label]
    return best


@inlined
def _compute_costs(state: SharedState) -> bool:
    """Take P to Q's basis, and compute the reduced costs afresh from its values."""
    p, q = polytope_at(state.p), polytope_at(state.q)
    for slot in range(q.size):
        p.target[slot], p.target[p.slots + slot] = q.tight[slot], q.support[slot]
    if not rebuild(p, q.size):
        return False
    factor = -1.0 / (3.0 * accurate_sum(by_slot(p, p.values), p.size) - 1.0)
    for column in range(q.strategies):
        state.costs[q.first_strategy + column] = factor * p.values[column]
    for slot in range(q.size):
        state.costs[q.first_slack + q.tight[slot]] = factor * by_slot(p, p.values)[slot]
        state.costs[q.first_strategy + q.support[slot]] = 0.0
    return True


@inlined
def _update_costs(state: SharedState, entered: int, left: int) -> None:
    """Update the reduced costs and the Devex weights, from the pivot row after a pivot in Q."""
    p, q, costs, weights = polytope_at(state.p), polytope_at(state.q), state.costs, state.devex_weights
    total, cost, weight = _compute_row(p, q, entered), costs[entered], weights[entered]
    costs[left], weights[left], weights[entered] = 0.0, 1.0, np.inf  # So a basic variable is never chosen.
    for number in range(q.strategies + q.size):
        if number < q.strategies:
            label, entry = q.first_strategy + number, total + q.direction[number]
        else:
            label, entry = q.first_slack + q.tight[number - q.strategies], q.scratch[number - q.strategies]
        costs[label] -= cost * entry
        is_reset = weight > MAX_DEVEX_WEIGHT and weights[label] < np.inf
        weights[label] = 1.0 if is_reset else max(weights[label], entry * entry * weight)


@inlined
def _compute_row(p: PolytopeState, q: PolytopeState, basic: int) -> float:
    """Compute a basic variable's row of Q's tableau.

    The entries for the tight slacks go to `scratch`. Those for the strategies follow by combining rows of M.
    Each such row is 3 less a column of P's matrix, so P combines them: the entries are `direction` plus the
    number that is returned.
    """
    k, entries, is_slack = q.size, q.scratch, basic < q.first_strategy
    row, own_slot, size_of_p = basic - q.first_slack, 0, p.size
    for slot in range(k):
        q.multiples[slot] = entry_of(q, row, slot) if is_slack else 0.0
        own_slot = slot if q.first_strategy + q.support[slot] == basic else own_slot
    for slot in range(k):
        x_row = inverse_row(q, slot)
        entries[slot] = -_dot(x_row, q.multiples, k) if is_slack else x_row[own_slot]
    entries[k], total = 1.0, 0.0  # A basic slack's own row of M comes last.
    for slot in range(k + is_slack):
        wanted, p.size = q.tight[slot] if slot < k else row, slot
        if p.support[slot] != wanted:
            fetch_column(p, wanted)
        total += 3.0 * entries[slot]
    p.size = size_of_p
    combine_columns(p, entries, k + is_slack, q.direction)
    return total


@inlined
def _dot(one: Pointer, other: Pointer, count: int) -> float:
    sums = broadcast(0.0)
    for i in range(0, count - WIDTH + 1, WIDTH):
        sums = multiply_add(load(one, i), load(other, i), sums)
    total: float = lane_sum(sums)
    for i in range(count - count % WIDTH, count):
        total += one[i] * other[i]
    return total
