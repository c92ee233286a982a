"""Testing one player's half of a pair of supports, by a linear program in floats and a proof of its verdict.

The half is feasible if some z ≥ 0 has Mz ≤ 1, with equality in the rows of the other's support. M lies in
[1, 2]. The simplex method is not trusted: a verdict holds whatever errors it made. Errors are summed, so that
a NaN fails every comparison that it should.
"""

import numpy as np

from lhtui.engine.kernel.compiling import inlined, not_inlined
from lhtui.engine.kernel.polytope.state import PolytopeState, entry_of, polytope_at, rounding, vector_starts
from lhtui.engine.kernel.records import SharedState
from lhtui.engine.kernel.support.pairs import SupportPlayer, best_response
from lhtui.engine.kernel.vectors import Pointer, load, offset_by, store

REFUTED, UNDECIDED, FULLY_MIXED = range(3)
"""The verdicts, from worst to best. In the best there is just one z, and all of it is positive."""
NEGLIGIBLE = 1e-11
OBJECTIVE = -1
"""The objective's row in the tableau."""
NONE = -1


@not_inlined
def judge_player(state: SharedState, player: SupportPlayer, other: SupportPlayer) -> int:
    """Return the verdict on a player's half of the pair.

    The row of a response outside the other's support joins the program once a solution has violated it.
    """
    poly, responses = polytope_at(player.polytope), state.responses
    for row in range(state.size):
        responses[row] = other.chosen[row]
    state.response_count = state.size
    while True:
        _maximise(state, poly)
        if _is_refuted(state, poly):
            return REFUTED
        response, earned = _best_outside_support(state, player)
        if not earned > 1.0 + NEGLIGIBLE or state.response_count == state.max_responses:
            return FULLY_MIXED if _is_fully_mixed(state, poly, earned) else UNDECIDED
        responses[state.response_count] = response
        state.response_count += 1


@inlined
def _best_outside_support(state: SharedState, player: SupportPlayer) -> tuple[int, float]:
    for row in range(state.size):
        player.present[state.responses[row]] = 0.0
    best = best_response(state, player, polytope_at(player.polytope).columns)
    for row in range(state.size):
        player.present[state.responses[row]] = 1.0
    return best


@inlined
def _is_refuted(state: SharedState, poly: PolytopeState) -> bool:
    """Whether Farkas's lemma proves that there is no z, with multipliers u read off the objective.

    They are not negative outside the other's support, so a feasible z has uᵀMz ≤ Σu. It also has ½ ≤ Σz ≤ 1.
    So there is none if every entry of uᵀM, and its half too, exceeds Σu.
    """
    size, multipliers, objective = state.size, state.multipliers, _tableau_row(state, OBJECTIVE)
    for row in range(state.response_count):
        multipliers[row] = -1.0 if row < size else 0.0
    for slot in range(size):
        if state.nonbasic[slot] >= size and objective[slot] > 0.0:
            multipliers[state.nonbasic[slot] - size] += objective[slot]
    total = weight = 0.0
    for row in range(state.response_count):
        total, weight = total + multipliers[row], weight + abs(multipliers[row])
    bar = total + 4.0 * rounding(poly, state.response_count, weight)
    for slot in range(size):
        combined = 0.0
        for row in range(state.response_count):
            combined += multipliers[row] * entry_of(poly, state.responses[row], slot)
        if not (combined > bar and 0.5 * combined > bar):
            return False
    return True


@inlined
def _is_fully_mixed(state: SharedState, poly: PolytopeState, best_outside: float) -> bool:
    """Whether the solution is surely unique and positive, and earns less against all other responses.

    The true z is within ‖inverse‖·‖residual‖ of the computed one, which must clear every bound by more.
    """
    size, weights = state.size, state.weights
    if state.response_count > size:
        return False
    weight = 0.0
    for slot in range(size):
        if state.basic[slot] >= size:
            return False
        weight += abs(weights[slot])
    noise, residual = 2.0 * rounding(poly, size, weight), 0.0
    for row in range(size):
        earned = 0.0
        for slot in range(size):
            earned += weights[slot] * entry_of(poly, state.responses[row], slot)
        residual += abs(1.0 - earned) + noise
    norm, defect = _measure_inverse(state, poly)
    error = 4.0 * norm * residual
    is_proved = defect < 0.5 and best_outside + 2.0 * size * error + noise < 1.0
    for slot in range(size):
        is_proved &= weights[slot] > error
    return bool(is_proved)


@inlined
def _measure_inverse(state: SharedState, poly: PolytopeState) -> tuple[float, float]:
    """Return bounds on ‖X‖ and ‖I − XM‖, for the rough inverse X in a tableau with all of z basic.

    If the second is below ½, the true inverse exists and is at most twice as large as X.
    """
    size, norm, defect = state.size, 0.0, 0.0
    for row in range(size):
        entries = _tableau_row(state, row)
        for slot in range(size):
            product = -1.0 if state.basic[row] == slot else 0.0
            for column in range(size):
                response = state.responses[state.nonbasic[column] - size]
                product += entries[column] * entry_of(poly, response, slot)
            norm, defect = norm + abs(entries[slot]), defect + abs(product)
    return norm, defect + 4.0 * size * rounding(poly, size, norm)


# The simplex method


@inlined
def _maximise(state: SharedState, poly: PolytopeState) -> None:
    """Maximise the sum of Mz over the other's support, and leave z in `weights`.

    It gives up after many pivots, since ties could make it cycle.
    """
    _set_up(state, poly)
    for _ in range(8 * state.response_count):
        column = _entering(state)
        row = NONE if column == NONE else _leaving(state, column)
        if row == NONE:
            break
        _pivot(state, row, column)
    for slot in range(state.size):
        state.weights[slot] = 0.0
    for row in range(state.response_count):
        if state.basic[row] < state.size:
            state.weights[state.basic[row]] = _tableau_row(state, row)[state.size]


@inlined
def _tableau_row(state: SharedState, row: int) -> Pointer:
    return offset_by(state.tableau, state.width * (row + 1))


@inlined
def _set_up(state: SharedState, poly: PolytopeState) -> None:
    size, objective = state.size, _tableau_row(state, OBJECTIVE)
    for i in vector_starts(state.width * (state.response_count + 1)):
        store(objective, i, 0.0)
    for row in range(state.response_count):
        entries = _tableau_row(state, row)
        for slot in range(size):
            entries[slot] = entry_of(poly, state.responses[row], slot)
            objective[slot] -= entries[slot] if row < size else 0.0
        entries[size], state.basic[row] = 1.0, size + row
    for slot in range(size):
        state.nonbasic[slot] = slot


@inlined
def _entering(state: SharedState) -> int:
    objective, column, least = _tableau_row(state, OBJECTIVE), NONE, -NEGLIGIBLE
    for slot in range(state.size):
        if objective[slot] < least:
            column, least = slot, objective[slot]
    return column


@inlined
def _leaving(state: SharedState, column: int) -> int:
    leaving, least = NONE, np.inf
    for row in range(state.response_count):
        entries = _tableau_row(state, row)
        ratio = entries[state.size] / entries[column] if entries[column] > NEGLIGIBLE else np.inf
        if ratio < least:
            leaving, least = row, ratio
    return leaving


@inlined
def _pivot(state: SharedState, row: int, column: int) -> None:
    pivot_entries = _tableau_row(state, row)
    scale = 1.0 / pivot_entries[column]
    for other in range(OBJECTIVE, state.response_count):
        entries = _tableau_row(state, other)
        if other != row:
            factor = -scale * entries[column]
            for i in vector_starts(state.width):
                store(entries, i, load(entries, i) + load(pivot_entries, i) * factor)
            entries[column] = factor
    for i in vector_starts(state.width):
        store(pivot_entries, i, load(pivot_entries, i) * scale)
    pivot_entries[column] = scale
    basic, nonbasic = state.basic, state.nonbasic
    basic[row], nonbasic[column] = nonbasic[column], basic[row]
    state.work += state.response_count * state.width
