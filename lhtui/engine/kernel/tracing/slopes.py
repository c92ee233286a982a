"""The players' basic values as linear functions of t: setting them up, updating them, and their errors."""

from typing import Any

import numpy as np

from lhtui.engine.kernel.compiling import cold, inlined, not_inlined
from lhtui.engine.kernel.polytope.basis import (
    absolute_sum,
    combine_columns,
    go_to_origin,
    invert_core,
    largest_in_tight_rows,
    solve_core,
    target_present_basis,
)
from lhtui.engine.kernel.polytope.pivot import row_amplification
from lhtui.engine.kernel.polytope.ratio import SAFETY_FACTOR, Edge, steepest_row
from lhtui.engine.kernel.polytope.state import (
    ABSENT,
    EPSILON,
    PolytopeState,
    by_slot,
    error_after_step,
    fetch_column,
    pivot_work,
    polytope_at,
    rounding,
    vector_starts,
)
from lhtui.engine.kernel.records import COMMON_FIELDS, SERIES_FIELDS, RecordLayout, SharedState
from lhtui.engine.kernel.vectors import (
    TRIPLE,
    Pointer,
    all_lanes,
    atomic_load,
    broadcast,
    lane_numbers,
    load,
    multiply_add,
    store,
)

TracingPlayer = Any
"""A record with the fields of `PLAYER`."""

PLAYER = RecordLayout("""
    address polytope
    double* prior          # [strategies]: z̄
    double* prior_column   # [height]: M z̄, and 1 in the row of the sum
    int prior_game         # the game whose `prior_column` that is
    double* slopes         # laid out like `values`: how fast each falls as t goes in `t_direction`
    double slope_residual  # like `residual_bound`, for the slopes
    double steepest        # a bound on the size of any slope
    double* constants      # [height]: room for a right-hand side
""")
player_at = PLAYER.at

STATE = RecordLayout(f"""{COMMON_FIELDS}{SERIES_FIELDS}
    address p_player, q_player
    double t
    double t_direction     # 1 while t rises, and −1 while it falls
    address anchored       # the player with the anchor
    int anchor             # its label
    int size               # of both bases in `target`
    int steps, limit
    int budget             # the work at which to pause
    address left           # int[limit]: the variables that left, in the numbering of Lemke's system; or 0
""")
state_at = STATE.at

# Setting up from scratch, which sheds all the error gathered so far


@not_inlined
def compute_prior_column(player: TracingPlayer) -> bool:
    """Fill `prior_column`, which reads the whole game. Return False if that was stopped."""
    poly, column = polytope_at(player.polytope), player.prior_column
    if player.prior_game == poly.game:
        return True
    go_to_origin(poly)
    for i in vector_starts(poly.height):
        store(column, i, 0.0)
    for strategy in range(poly.strategies):
        if atomic_load(poly.stop):
            return False
        if player.prior[strategy]:
            payoffs, weight = fetch_column(poly, strategy), player.prior[strategy]
            for i in vector_starts(poly.height):
                store(column, i, multiply_add(load(payoffs, i), weight, load(column, i)))
    column[poly.slacks], player.prior_game = 1.0, poly.game
    return True


@inlined
def _prior_error(poly: PolytopeState) -> float:
    return rounding(poly, poly.strategies, 1.0)


@not_inlined
def best_response_to_prior(player: TracingPlayer) -> int:
    """Return the other player's best response, counting from 0, or −1 if it is too close to call."""
    poly, column = polytope_at(player.polytope), player.prior_column
    best = close = 0
    for row in range(poly.slacks):
        if column[row] > column[best]:
            best = row
    for row in range(poly.slacks):
        close += not column[row] < column[best] - 2.0 * _prior_error(poly)
    return best if close == 1 else -1


@not_inlined
def set_up(state: SharedState, size: int) -> bool:
    """Go to the bases in `target`, and to the t at which the anchor is 0. Return False if floats cannot.

    With a `size` of 0, both bases keep their sizes.
    """
    for address in (state.p_player, state.q_player):
        player = player_at(address)
        if not _set_slopes(player, size if size else polytope_at(player.polytope).size):
            return False
    anchored = player_at(state.anchored)
    poly = polytope_at(anchored.polytope)
    row, step, state.t_direction = row_of(poly, state.anchor), 0.0, 1.0
    for _ in range(2):  # The first round may start far from the right t.
        for address in (state.p_player, state.q_player):
            _set_values(player_at(address), state.t)
        step = poly.values[row] / anchored.slopes[row]
        state.t += step
    if not abs(step) < 1e-6:
        state.t = 0.0
        return False
    shift_values(player_at(state.p_player), step)
    shift_values(player_at(state.q_player), step)
    poly.values[row] = 0.0
    return True


@inlined
def set_up_again(state: SharedState) -> bool:
    target_present_basis(polytope_at(state.p))
    target_present_basis(polytope_at(state.q))
    return set_up(state, 0)


@inlined
def _set_slopes(player: TracingPlayer, size: int) -> bool:
    poly = polytope_at(player.polytope)
    go_to_origin(poly)
    if not invert_core(poly, size):
        return False
    poly.work += size * pivot_work(poly)
    for i in vector_starts(poly.slots + TRIPLE):
        store(by_slot(poly, player.slopes), i, 0.0)
    player.slope_residual = _solve(poly, player.prior_column, player.slopes)
    _measure_slopes(player, size)
    return True


@inlined
def _set_values(player: TracingPlayer, t: float) -> None:
    poly, constants = polytope_at(player.polytope), player.constants
    for i in vector_starts(poly.height):
        store(constants, i, load(player.prior_column, i) * -t)
    constants[poly.slacks] += 1.0
    poly.residual_bound = _solve(poly, constants, poly.values) * (1.0 + abs(t))
    for row in range(poly.slacks, poly.height):
        poly.values[row] = ABSENT
    for slot in range(poly.size):
        poly.values[poly.tight[slot]] = ABSENT


@not_inlined
def _solve(poly: PolytopeState, original: Pointer, column: Pointer) -> float:
    """Compute a column of the tableau, with one round of refinement. Return a bound on its residual."""
    k, played = poly.size, by_slot(poly, column)
    for slot in range(k):
        played[slot] = 0.0
    for i in vector_starts(poly.height):
        store(column, i, load(original, i))
    weight = 0.0
    for _ in range(2):
        solve_core(poly, column, k)
        weight = 0.0
        for slot in range(k):
            played[slot] += by_slot(poly, poly.direction)[slot]
            weight += abs(played[slot])
        combine_columns(poly, played, k, column)
        for i in vector_starts(poly.height):
            store(column, i, load(column, i) + load(original, i))
    return largest_in_tight_rows(poly, column) + rounding(poly, k, 1.0 + weight) + _prior_error(poly)


# Following t and the pivots


@inlined
def row_of(poly: PolytopeState, label: int) -> int:
    """Return the row of a basic variable."""
    strategy = label - poly.first_strategy
    if not 0 <= strategy < poly.strategies:
        return int(label - poly.first_slack)
    slot = poly.size - 1
    while poly.support[slot] != strategy:
        slot -= 1
    return int(poly.height + slot)


@not_inlined
def first_to_fall(player: TracingPlayer) -> int:
    """Propose the row that gets to 0 first as t moves on."""
    poly = polytope_at(player.polytope)
    direction, poly.direction = poly.direction, player.slopes
    row = steepest_row(poly, poly.height + poly.size)
    poly.direction = direction
    return row


@not_inlined
def shift_values(player: TracingPlayer, step: float) -> None:
    """Update the values for a step of t."""
    poly = polytope_at(player.polytope)
    values = poly.values
    for i in vector_starts(poly.height + poly.size):
        store(values, i, multiply_add(load(player.slopes, i), -step, load(values, i)))
    poly.residual_bound += abs(step) * player.slope_residual + 6.0 * EPSILON


@not_inlined
def negate_slopes(player: TracingPlayer) -> None:
    """Update the slopes for a change of t's direction."""
    poly, slopes = polytope_at(player.polytope), player.slopes
    for i in vector_starts(poly.height + poly.size):
        store(slopes, i, load(slopes, i) * -1.0)


@inlined
def pivot_slopes(player: TracingPlayer, edge: Edge, leaving: int) -> None:
    """Update the slopes for a pivot. They are t's column of the tableau, and change as any column does."""
    poly, slopes = polytope_at(player.polytope), player.slopes
    direction, steepest_before = poly.direction, player.steepest
    factor = slopes[leaving] / direction[leaving]
    for i in vector_starts(poly.height + edge.slots):
        store(slopes, i, multiply_add(load(direction, i), -factor, load(slopes, i)))
    slopes[edge.entering], slopes[leaving] = factor, 0.0
    if leaving >= poly.height:  # The last slot moves into its place.
        last = poly.height + edge.slots - 1
        slopes[leaving] = slopes[last]
        slopes[last] = 0.0
    _measure_slopes(player, edge.slots)
    player.slope_residual += abs(factor) * edge.residual + 4.0 * EPSILON * (steepest_before + player.steepest)


@inlined
def _measure_slopes(player: TracingPlayer, slots: int) -> None:
    """Set `steepest`, the bound on the size of any slope.

    A slack's slope is that of its row less a tight one, and those differ by at most 1 in each entry.
    """
    player.steepest = 1.0 + absolute_sum(by_slot(polytope_at(player.polytope), player.slopes), slots)


# Error bounds. A test that is too close for a whole polytope's amplification is tried again with the
# amplifications of the few rows that matter.


@inlined
def slope_error(player: TracingPlayer) -> float:
    return float(polytope_at(player.polytope).amplification * player.slope_residual)


@not_inlined
def stays_positive(player: TracingPlayer, step: float, skipped_row: int) -> bool:
    """Whether all rows but one are surely positive after a step of t."""
    poly = polytope_at(player.polytope)
    margin, clear = error_after_step(poly, step, player.slope_residual), broadcast(1.0) > 0.0
    for i in vector_starts(poly.height + poly.size):
        left = multiply_add(load(player.slopes, i), -step, load(poly.values, i))
        clear = clear & ((left > margin) | (lane_numbers() == np.uint64(skipped_row - i)))
    return all_lanes(clear)


@inlined
def error_of_t(anchored: TracingPlayer, row: int, amplification: float) -> float:
    """Bound the error of t. The true t is where the anchor is truly 0."""
    slope = abs(anchored.slopes[row]) - amplification * anchored.slope_residual
    error = amplification * polytope_at(anchored.polytope).residual_bound
    return float(error / slope) if slope > 0.0 else 1.0


@inlined
def _value_error(player: TracingPlayer, row: int, amplification: float, t_error: float) -> float:
    slope = abs(player.slopes[row]) + amplification * player.slope_residual
    return float(amplification * polytope_at(player.polytope).residual_bound + t_error * slope)


@not_inlined
def longest_fall(player: TracingPlayer, falls: Pointer, residual: float, row: int, t_error: float) -> float:
    """Bound a row's true ratio from above, as the values fall by the array `falls`."""
    poly = polytope_at(player.polytope)
    amplification, fall = row_amplification(poly, row), falls[row]
    if not fall > SAFETY_FACTOR * amplification * residual:
        return np.inf
    greatest_value = poly.values[row] + _value_error(player, row, amplification, t_error)
    return float(greatest_value / (fall - amplification * residual))


@not_inlined
def others_stay_positive(
    player: TracingPlayer, falls: Pointer, residual: float, step: float, skipped_row: int, t_error: float
) -> bool:
    """Whether all rows but one are surely positive after falling by `step` times `falls`."""
    poly = polytope_at(player.polytope)
    for row in range(poly.height + poly.size):
        left, error = poly.values[row] - step * falls[row], step * residual
        margin = _value_error(player, row, poly.amplification, t_error) + poly.amplification * error
        if row != skipped_row and not left > margin:
            amplification = row_amplification(poly, row)
            if not left > _value_error(player, row, amplification, t_error) + amplification * error:
                return False
    return True


@cold
def leaves_by_row_bounds(
    player: TracingPlayer, edge: Edge, leaving: int, anchored: TracingPlayer, anchor_row: int
) -> bool:
    """Whether a row surely leaves in the pivot of the player without the anchor.

    An entering strategy's own row only rises.
    """
    direction = polytope_at(player.polytope).direction
    t_error = error_of_t(anchored, anchor_row, row_amplification(polytope_at(anchored.polytope), anchor_row))
    step = longest_fall(player, direction, edge.residual, leaving, t_error)
    return step < 2.0 and others_stay_positive(player, direction, edge.residual, step, leaving, t_error)
