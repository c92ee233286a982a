"""What `auto` does without the guard: a scan for a pure equilibrium, the simplex method, and polishing.

All of it only proposes a pair of bases. `polish` then checks the proposal against the payoffs.
"""

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.kernel.compiling import inlined, not_inlined
from lhtui.engine.kernel.lemke_howson.end_point import write_answer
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

OBJECTIVE = 0
"""Stands in place of a label for the row of the objective."""
SAMPLED_CELLS = 24
"""The cells that must look constant-sum for the simplex method to be tried."""
OPPOSED_TOLERANCE = 1e-9
LEAST_GAIN = 1e-11
"""The simplex method ends when no reduced cost is greater."""
GREATEST_WEIGHT = 1e12
"""The Devex weights only grow, so they are reset when one passes this."""
NOISE = 1e-11
"""A polished weight below this is first taken to be a rounded 0."""


@not_inlined
def polish(state: SharedState) -> int:
    """Solve the proposed bases afresh. Return the support size, or 0 if the answer fails its check.

    The perturbation is kept only where the bases are too ill-conditioned to stay feasible without it.
    """
    p, q = polytope_at(state.p), polytope_at(state.q)
    if not (p.size and (p.fresh or refresh(p)) and (q.fresh or refresh(q))):
        return 0
    in_p = p.perturbation
    for perturbation, least in ((0.0, NOISE), (0.0, 0.0), (state.perturbation, 0.0)):
        p.perturbation, q.perturbation = min(perturbation, in_p), perturbation
        played = _keep_weights_above(p, least) + _keep_weights_above(q, least)
        if write_answer(state):
            return played
    return 0


@not_inlined
def _keep_weights_above(poly: PolytopeState, least: float) -> int:
    solve_values(poly)
    played = 0
    for slot in range(poly.size):
        value = by_slot(poly, poly.values)[slot]
        poly.weights[slot] = value if value > least else 0.0
        played += value > least
    return played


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
    """Return the greatest of so many positive numbers. Their bits have the same order."""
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
    if not _looks_opposed(p, q):
        return AT_LIMIT
    for slot in range(p.slots):
        p.support[slot] = -1
    for label in range(1, q.first_strategy + q.strategies):
        state.devex_weights[label] = 1.0
    entering = OBJECTIVE
    while True:
        entering = _price(state, entering)
        if not entering and q.fresh:
            break
        if state.pivots == state.limit or q.work > state.budget or atomic_load(q.stop):
            return PAUSED
        if q.size + 1 == q.slots:
            return OUT_OF_SLOTS
        leaving = pivot(q, entering) if entering else UNPROVEN
        if leaving != UNPROVEN:
            state.pivots, q.work = state.pivots + 1, q.work + 2 * pivot_work(q)
            state.costs[leaving], state.devex_weights[leaving] = 0.0, 1.0
        elif not q.fresh and refresh(q):
            entering = OBJECTIVE
        else:
            return CLOSE_CALL
    for slot in range(q.size):
        p.target[slot], p.target[p.slots + slot] = q.tight[slot], q.support[slot]
    return ENDED if rebuild(p, q.size) else CLOSE_CALL


@inlined
def _looks_opposed(p: PolytopeState, q: PolytopeState) -> bool:
    """Whether the two matrices M add up to 3 in a sample of cells. Both map their payoffs onto [1, 2]."""
    for number in range(1, SAMPLED_CELLS + 1):
        cell = np.int64(draws.mix(np.uint64(number)) >> np.uint64(1))
        row, column = cell % p.strategies, cell // p.strategies % q.strategies
        if not abs(fetch_column(p, row)[column] + fetch_column(q, column)[row] - 3.0) < OPPOSED_TOLERANCE:
            return False
    return True


@inlined
def _price(state: SharedState, entered: int) -> int:
    """Update the reduced costs and Devex weights after a pivot in Q. Return the next to enter, or 0.

    For OBJECTIVE the costs are computed afresh.
    """
    p, q, costs, weights = polytope_at(state.p), polytope_at(state.q), state.costs, state.devex_weights
    total = _compute_row(p, q, entered)
    cost, weight = costs[entered], weights[entered]
    weights[entered] = np.inf  # So a basic variable is never chosen.
    best, best_gain = 0, 0.0
    for number in range(q.strategies + q.size):
        if number < q.strategies:
            label, entry = q.first_strategy + number, total + q.direction[number]
        else:
            label, entry = q.first_slack + q.tight[number - q.strategies], q.scratch[number - q.strategies]
        if entered == OBJECTIVE:
            costs[label] = entry
        else:
            costs[label] -= cost * entry
            is_reset = weight > GREATEST_WEIGHT and weights[label] < np.inf
            weights[label] = 1.0 if is_reset else max(weights[label], entry * entry * weight)
        if costs[label] > LEAST_GAIN and costs[label] ** 2 > best_gain * weights[label]:
            best, best_gain = label, costs[label] ** 2 / weights[label]
    return best


@inlined
def _compute_row(p: PolytopeState, q: PolytopeState, basic: int) -> float:
    """Compute the row of Q's tableau for a basic variable, or the reduced costs for OBJECTIVE.

    The entries for the tight slacks go to `scratch`. Those for the strategies follow by combining rows of M.
    Each such row is 3 less a column of P's matrix, so P combines them: the entries are `direction` plus the
    number that is returned.
    """
    k, entries, is_slack = q.size, q.scratch, OBJECTIVE < basic < q.first_strategy
    row, own_slot = basic - q.first_slack, -1
    for slot in range(k):
        q.multiples[slot] = entry_of(q, row, slot) if is_slack else 1.0
        own_slot = slot if q.first_strategy + q.support[slot] == basic else own_slot
    for slot in range(k):
        x_row = inverse_row(q, slot)
        entries[slot] = x_row[own_slot] if own_slot >= 0 else -_dot(x_row, q.multiples, k)
    entries[k], total = 1.0, 1.0 if basic == OBJECTIVE else 0.0  # A basic slack's own row of M comes last.
    for slot in range(k + is_slack):
        wanted, p.size = q.tight[slot] if slot < k else row, slot
        if p.support[slot] != wanted:
            fetch_column(p, wanted)
        total += 3.0 * entries[slot]
    p.size = 0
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
