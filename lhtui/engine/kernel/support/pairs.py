"""Going through the pairs of supports, smallest first, and skipping those with a dominated strategy.

The order is that of the exact search. It advances in short moves and keeps its place in the shared record, so
that it can pause anywhere. Dominance only compares payoffs, through floats that have their exact order.
"""

from typing import Any

import numpy as np

from lhtui.engine.kernel.compiling import inlined, not_inlined
from lhtui.engine.kernel.polytope.state import fetch_column, polytope_at, vector_starts
from lhtui.engine.kernel.records import COMMON_FIELDS, RecordLayout, SharedState
from lhtui.engine.kernel.vectors import (
    WIDTH,
    Pointer,
    all_lanes,
    broadcast,
    float_array,
    from_integers,
    lane_numbers,
    load,
    store,
    where,
)

SupportPlayer = Any
"""A record with the fields of `PLAYER`."""

PLAYER = RecordLayout("""
    address polytope      # supplies the columns of M: the other's payoffs against this one's strategies
    address order         # double[strategies][slacks], ordered as the exact payoffs are; 0 if M itself is
    double* present       # [height]: 1 for a response, and 0 for padding
    int* chosen           # [max_size + 1]: the support
    address* compared     # [strategies]: the columns that are compared or summed
""")
player_at = PLAYER.at

STATE = RecordLayout(f"""{COMMON_FIELDS}
    address rows, columns  # each player's record
    int size, max_size    # of each support
    int phase
    int best_column       # the column that is likely to dominate the most others on the chosen rows
    int filtered          # how many columns have been looked at
    int* kept             # [n]: those among them that no column dominates
    int kept_count
    int* positions        # [max_size + 1]: where the chosen columns stand in `kept`
    int steps, limit      # in pairs that are tested
    int support_size      # of the last pair that was tested, or UNKNOWN_SIZE
    int work              # in about nanoseconds
    int games             # how many are left in a series
    int* results          # [2]: where the next game's steps and support size go

    # The linear program of `feasibility`
    double* tableau       # [max_responses + 1][width]: the objective's row, then one for each response
    int width             # `size` entries and a value, padded to whole vectors
    int* responses        # [max_responses]: the other's support, then responses that were found to be better
    int response_count, max_responses
    int* basic, nonbasic  # a variable is an index in the support, or `size` + an index in `responses`
    double* weights       # [max_size]: z
    double* multipliers   # [max_responses]
    double* scratch       # [2·WIDTH]
""")
state_at = STATE.at

NEW_GAME, NEW_ROWS, FILTERING, PAIRING, AWAITING_CHECK = range(5)
"""The phases of the search. In the last Python has a candidate, and asks for more only if that fails."""
UNKNOWN_SIZE = -1
"""The `support_size` of a pair that is not surely an equilibrium."""
WORK_PER_CALL = 10_000_000
"""The work after which the kernel returns to Python."""


@inlined
def begin_size(state: SharedState, size: int) -> None:
    state.size, state.width, state.phase = size, (size // WIDTH + 1) * WIDTH, NEW_ROWS
    _first_subset(player_at(state.rows).chosen, size)


@inlined
def take_rows(state: SharedState) -> None:
    """Fetch the payoffs against the chosen rows, and begin to filter the columns."""
    rows = player_at(state.rows)
    for slot in range(state.size):
        rows.compared[slot] = _ordered_column(state, rows, slot, rows.chosen[slot])
        state.weights[slot] = 1.0
    state.best_column, _ = best_response(state, rows, rows.compared)
    state.filtered, state.kept_count, state.phase = 0, 0, FILTERING


@inlined
def filter_columns(state: SharedState) -> None:
    """Keep the columns that none dominates on the chosen rows.

    On a single row, `best_column` dominates all the columns that any does.
    """
    rows, columns, size = player_at(state.rows), player_at(state.columns), state.size
    count = polytope_at(rows.polytope).slacks
    for column in range(state.filtered, count):
        if _dominates(rows, size, state.best_column, column):
            continue
        if state.work >= WORK_PER_CALL:
            state.filtered = column
            return
        state.work += 1 if size == 1 else count * size // WIDTH
        if size == 1 or not _is_dominated(rows, size, column):
            state.kept[state.kept_count] = column
            state.kept_count += 1
    if state.kept_count < size or _is_dominated_on_all_kept(state, columns):
        _next_rows(state)
    else:
        _first_subset(state.positions, size)
        state.phase = PAIRING


@inlined
def _is_dominated_on_all_kept(state: SharedState, columns: SupportPlayer) -> bool:
    """Whether a chosen row is dominated on all kept columns, and so on any of them. It saves time."""
    if state.size == 1 or not polytope_at(columns.polytope).matrix:
        return False
    for i in range(state.kept_count):
        columns.compared[i] = _ordered_column(state, columns, 0, state.kept[i])
    return _is_any_row_dominated(state, state.kept_count)


@not_inlined
def _is_any_row_dominated(state: SharedState, count: int) -> bool:
    slot, chosen = 0, player_at(state.rows).chosen
    while slot < state.size and not _is_dominated(player_at(state.columns), count, chosen[slot]):
        slot += 1
    return bool(slot < state.size)


@inlined
def take_columns(state: SharedState) -> bool:
    """Fetch the payoffs against the chosen columns. Return whether the pair is worth testing."""
    columns = player_at(state.columns)
    for slot in range(state.size):
        column = columns.chosen[slot] = state.kept[state.positions[slot]]
        columns.compared[slot] = _ordered_column(state, columns, slot, column)
    return not _is_any_row_dominated(state, state.size)


@inlined
def next_columns(state: SharedState) -> None:
    state.phase = PAIRING
    if not _next_subset(state.positions, state.size, state.kept_count):
        _next_rows(state)


@not_inlined
def _next_rows(state: SharedState) -> None:
    rows, state.phase = player_at(state.rows), NEW_ROWS
    if not _next_subset(rows.chosen, state.size, polytope_at(rows.polytope).strategies):
        begin_size(state, state.size + 1)


@inlined
def _first_subset(subset: Pointer, size: int) -> None:
    for i in range(size):
        subset[i] = i


@inlined
def _next_subset(subset: Pointer, size: int, count: int) -> bool:
    """Step to the next subset of range(count), in lexicographic order. Return False after the last."""
    moved = size - 1
    while moved >= 0 and subset[moved] == count - size + moved:
        moved -= 1
    if moved < 0:
        return False
    subset[moved] += 1
    for i in range(moved + 1, size):
        subset[i] = subset[i - 1] + 1
    return True


@not_inlined
def _ordered_column(state: SharedState, player: SupportPlayer, slot: int, strategy: int) -> int:
    """Fetch a strategy's column of M into a slot. Return the address of floats in that column's order."""
    poly = polytope_at(player.polytope)
    if poly.matrix or poly.support[slot] != strategy:
        poly.size = slot
        fetch_column(poly, strategy)
    state.work += poly.height
    return int(player.order + 8 * poly.slacks * strategy if player.order else poly.columns[slot])


@not_inlined
def _is_dominated(player: SupportPlayer, count: int, response: int) -> bool:
    """Whether one other response earns strictly more in each of the first `count` compared columns."""
    for i in vector_starts(polytope_at(player.polytope).slacks):
        is_better = load(player.present, i)
        for slot in range(count):
            entries = float_array(player.compared[slot])
            is_better = where(load(entries, i) > entries[response], is_better, 0.0)
        if not all_lanes(broadcast(0.5) > is_better):
            return True
    return False


@inlined
def _dominates(player: SupportPlayer, count: int, rival: int, response: int) -> bool:
    is_better = True
    for slot in range(count):
        entries = float_array(player.compared[slot])
        is_better &= entries[rival] > entries[response]
    return is_better


@not_inlined
def best_response(state: SharedState, player: SupportPlayer, compared: Pointer) -> tuple[int, float]:
    """Return the present response with the greatest sum of these columns times `weights`, and that sum."""
    bests, responses, numbers = broadcast(-np.inf), broadcast(0.0), from_integers(lane_numbers())
    for i in vector_starts(polytope_at(player.polytope).slacks):
        sums = broadcast(0.0)
        for slot in range(state.size):
            sums = sums + load(float_array(compared[slot]), i) * state.weights[slot]
        is_better = (sums > bests) & (load(player.present, i) > 0.5)
        bests, responses = where(is_better, sums, bests), where(is_better, numbers, responses)
        numbers = numbers + float(WIDTH)
    lanes, best = state.scratch, 0
    store(lanes, 0, (bests, responses))
    for lane in range(1, WIDTH):
        if lanes[lane] > lanes[best]:
            best = lane
    return int(lanes[WIDTH + best]), lanes[best]
