"""The compiled tracing procedure: following its path, in rounds of the three moves."""

from lhtui.engine.kernel.compiling import entry, inlined, not_inlined
from lhtui.engine.kernel.polytope.basis import combine_columns, exchange
from lhtui.engine.kernel.polytope.pivot import STALE_RESIDUAL, edge_of, label_of, row_amplification
from lhtui.engine.kernel.polytope.ratio import SAFETY_FACTOR, Edge, move, steepest_row, try_move
from lhtui.engine.kernel.polytope.state import (
    ABSENT,
    CHECK_TOLERANCE,
    EPSILON,
    NO_ROW,
    PolytopeState,
    by_slot,
    pivot_work,
    polytope_at,
    select_game,
    value_error,
)
from lhtui.engine.kernel.records import (
    AT_LIMIT,
    CLOSE_CALL,
    ENDED,
    OUT_OF_SLOTS,
    PAUSED,
    RUNNING,
    TOO_EXTREME,
    SharedState,
)
from lhtui.engine.kernel.tracing import slopes
from lhtui.engine.kernel.tracing.slopes import TracingPlayer, player_at, state_at
from lhtui.engine.kernel.vectors import atomic_load, int_array, offset_by
from lhtui.engine.pivoting.turns import UNDECIDED

WALK, TRACE_GAMES = range(2)
"""The operations."""
NOT_STARTED = 0
"""The `anchor` that asks to begin at the start of the path."""
OPENING_PIVOTS = 4
"""The pivots in which t, u, a first x and v enter."""
MOVE_T, PIVOT, REPLACE_ANCHOR = range(3)
"""The three moves of a round."""
UNPROVEN, T_LEAVES = 0, -1
"""What a move returns in place of the label that leaves."""


@entry
def run(operation: int, address: int) -> int:
    state = state_at(address)
    if operation == WALK:
        return _trace(state)
    state.games_done = 0
    while state.games_done < state.games:
        state.anchor, state.game = NOT_STARTED, state.indices[state.games_done]
        status = _trace(state)
        if status in (TOO_EXTREME, OUT_OF_SLOTS):
            return status
        support = 2 * (polytope_at(state.p).size - 1) if status == ENDED else 0
        outcome, state.games_done = offset_by(state.outcomes, 2 * state.games_done), state.games_done + 1
        outcome[0], outcome[1] = state.steps, UNDECIDED if status == CLOSE_CALL else support
    return ENDED


@not_inlined
def _trace(state: SharedState) -> int:
    """Follow the path from its start, or else from the bases in `target`. Return the status."""
    p, q = polytope_at(state.p), polytope_at(state.q)
    p.work = state.steps = 0
    if not (select_game(p, state.game) and select_game(q, state.game)):
        return TOO_EXTREME
    for address in (state.p_player, state.q_player):
        if not slopes.compute_prior_column(player_at(address)):
            return PAUSED
    if not (_begin(state) if state.anchor == NOT_STARTED else slopes.set_up(state, state.size)):
        return CLOSE_CALL
    status = _walk(state)
    if status == ENDED and not (_plays_best_responses(p, q) and _plays_best_responses(q, p)):
        state.steps -= 1
        return CLOSE_CALL
    return status


@inlined
def _plays_best_responses(poly: PolytopeState, other: PolytopeState) -> bool:
    """Whether `other` plays only best responses, checked against the payoffs themselves.

    Slot 0 holds u, so the sums are the slacks.
    """
    slacks, holds = poly.direction, True
    combine_columns(poly, by_slot(poly, poly.values), poly.size, slacks)
    for row in range(poly.slacks):
        holds &= slacks[row] > -CHECK_TOLERANCE
    for slot in range(1, other.size):
        holds &= slacks[other.support[slot]] < CHECK_TOLERANCE
    return holds


@inlined
def _begin(state: SharedState) -> bool:
    """Make the opening pivots. Each player then plays the best response to the prior, with weight 0."""
    p, q = polytope_at(state.p), polytope_at(state.q)
    row = slopes.best_response_to_prior(player_at(state.q_player))
    column = slopes.best_response_to_prior(player_at(state.p_player))
    if row < 0 or column < 0 or state.limit < OPENING_PIVOTS:
        return False
    _target_pure_basis(p, row, column)
    _target_pure_basis(q, column, row)
    state.anchored, state.anchor, state.t = state.q_player, q.first_strategy + column, 1.0
    _record_leaving(state, 2 * _number_of_t(state) - 1)
    _record_leaving_label(state, q, q.first_slack + row)
    _record_leaving(state, 2 * _number_of_t(state) - 2)
    _record_leaving_label(state, p, p.first_slack + column)
    return slopes.set_up(state, 2)


@inlined
def _target_pure_basis(poly: PolytopeState, strategy: int, response: int) -> None:
    target = poly.target
    target[0], target[1] = poly.strategies, strategy
    target[poly.slots], target[poly.slots + 1] = poly.slacks, response


@not_inlined
def _walk(state: SharedState) -> int:
    """Make moves from a place where t is to move, and return the status. It pauses only at such a place."""
    p, q = polytope_at(state.p), polytope_at(state.q)
    phase, left, is_fresh = MOVE_T, UNPROVEN, True
    while True:
        status = _reason_to_stop(state, p, q, phase)
        if status != RUNNING:
            return status
        entering = state.anchor if phase == PIVOT else left
        label = _move_t(state) if phase == MOVE_T else _enter(state, entering, phase)
        if label == T_LEAVES:
            _record_leaving(state, _number_of_t(state))
            return ENDED
        if label != UNPROVEN:
            phase, left, is_fresh = MOVE_T if phase == REPLACE_ANCHOR else phase + 1, label, False
        elif is_fresh or not slopes.set_up_again(state):
            return CLOSE_CALL
        else:
            is_fresh = True


@inlined
def _reason_to_stop(state: SharedState, p: PolytopeState, q: PolytopeState, phase: int) -> int:
    if state.steps == state.limit:
        return AT_LIMIT
    if phase != MOVE_T:
        return RUNNING
    if max(p.size, q.size) + 1 >= p.slots:
        return OUT_OF_SLOTS
    p.work += 3 * pivot_work(p)
    return PAUSED if atomic_load(p.stop) or (state.steps and p.work > state.budget) else RUNNING


@inlined
def _move_t(state: SharedState) -> int:
    """Move t in the direction in which the anchor rises, until the next anchor is 0. Return its label."""
    anchored, p, q = player_at(state.anchored), player_at(state.p_player), player_at(state.q_player)
    row = slopes.row_of(polytope_at(anchored.polytope), state.anchor)
    slope = anchored.slopes[row]
    if not _is_surely_not_zero(polytope_at(anchored.polytope), row, slope, anchored.slope_residual):
        return UNPROVEN
    if slope > 0.0:
        state.t_direction = -state.t_direction
        slopes.negate_slopes(p)
        slopes.negate_slopes(q)
    in_p, in_q = slopes.first_to_fall(p), slopes.first_to_fall(q)
    is_p_first = _rate_of_fall(p, in_p) > _rate_of_fall(q, in_q)
    address, row = (state.p_player, in_p) if is_p_first else (state.q_player, in_q)
    player, other = player_at(address), player_at(state.p_player + state.q_player - address)
    poly = polytope_at(player.polytope)
    step = poly.values[row] / player.slopes[row]
    if state.t_direction < 0.0 and not (player.slopes[row] > 0.0 and step < state.t):
        if not (_survives_step(p, state.t, NO_ROW) and _survives_step(q, state.t, NO_ROW)):
            return UNPROVEN
        _move_t_by(state, state.t)
        return T_LEAVES
    if not _falls_first(player, row, other, state.t if state.t_direction < 0.0 else 2.0):
        return UNPROVEN
    _move_t_by(state, step)
    poly.values[row], state.anchored, state.anchor = 0.0, address, label_of(poly, row)
    _record_leaving_label(state, poly, state.anchor)
    return int(state.anchor)


@inlined
def _is_surely_not_zero(poly: PolytopeState, row: int, entry: float, residual: float) -> bool:
    return bool(
        abs(entry) > SAFETY_FACTOR * poly.amplification * residual
        or abs(entry) > SAFETY_FACTOR * row_amplification(poly, row) * residual
    )


@inlined
def _falls_first(player: TracingPlayer, row: int, other: TracingPlayer, farthest: float) -> bool:
    """Whether a row surely gets to 0 before any other does, and before t has gone `farthest`."""
    poly, slope, error = polytope_at(player.polytope), player.slopes[row], slopes.slope_error(player)
    if slope > SAFETY_FACTOR * error:
        step = (poly.values[row] + value_error(poly)) / (slope - error)
        if (
            step < farthest
            and slopes.stays_positive(player, step, row)
            and slopes.stays_positive(other, step, NO_ROW)
        ):
            return True
    if _is_stale(player, other):
        return False
    step = slopes.longest_fall(player, player.slopes, player.slope_residual, row, 0.0)
    return step < farthest and _survives_step(player, step, row) and _survives_step(other, step, NO_ROW)


@inlined
def _is_stale(one: TracingPlayer, other: TracingPlayer) -> bool:
    """Whether so much error has gathered that a rebuild is likely to decide this close call and the next."""
    residual = max(polytope_at(one.polytope).residual_bound, polytope_at(other.polytope).residual_bound)
    return bool(residual > STALE_RESIDUAL)


@inlined
def _survives_step(player: TracingPlayer, step: float, skipped_row: int) -> bool:
    return slopes.others_stay_positive(player, player.slopes, player.slope_residual, step, skipped_row, 0.0)


@inlined
def _rate_of_fall(player: TracingPlayer, row: int) -> float:
    return float(player.slopes[row] / polytope_at(player.polytope).values[row])


@inlined
def _move_t_by(state: SharedState, step: float) -> None:
    state.t += state.t_direction * step
    slopes.shift_values(player_at(state.p_player), step)
    slopes.shift_values(player_at(state.q_player), step)


@inlined
def _enter(state: SharedState, label: int, phase: int) -> int:
    """Let a variable enter, in the move PIVOT or REPLACE_ANCHOR. Return the label that leaves."""
    anchored = player_at(state.anchored)
    anchor_row = slopes.row_of(polytope_at(anchored.polytope), state.anchor)
    player = player_at(state.p_player + state.q_player - state.anchored if phase == PIVOT else state.anchored)
    poly = polytope_at(player.polytope)
    edge = edge_of(poly, label)
    if phase == PIVOT:
        leaving = steepest_row(poly, poly.height + edge.slots)
        if not _move_along_edge(player, edge, leaving, anchored, anchor_row):
            return UNPROVEN
        _record_leaving_label(state, poly, label_of(poly, leaving))
    else:
        leaving = anchor_row
        if not _is_surely_not_zero(poly, leaving, poly.direction[leaving], edge.residual):
            return UNPROVEN
        poly.values[leaving], poly.values[edge.entering], state.anchor = (ABSENT, 0.0, label)
    left = label_of(poly, leaving)
    slopes.pivot_slopes(player, edge, leaving)
    exchange(poly, edge.freed, leaving, edge.slots)
    return left


@inlined
def _move_along_edge(
    player: TracingPlayer, edge: Edge, leaving: int, anchored: TracingPlayer, anchor_row: int
) -> bool:
    """Move until `leaving` is 0, if that is surely right. Here the error of t counts as a residual too."""
    poly = polytope_at(player.polytope)
    t_error = slopes.error_of_t(anchored, anchor_row, polytope_at(anchored.polytope).amplification)
    from_t = t_error * (player.steepest + slopes.slope_error(player)) / poly.amplification
    poly.residual_bound += from_t
    has_moved = try_move(poly, edge, leaving)
    poly.residual_bound -= from_t * (1.0 - 4.0 * EPSILON)
    if has_moved or _is_stale(player, anchored):
        return has_moved
    is_basic = leaving < poly.height + poly.size
    if not (is_basic and slopes.leaves_by_row_bounds(player, edge, leaving, anchored, anchor_row)):
        return False
    move(poly, edge, leaving)
    return True


@inlined
def _number_of_t(state: SharedState) -> int:
    """Return t's number as a variable. A slack's number is its label plus this."""
    poly = polytope_at(state.p)
    return int(poly.strategies + poly.slacks + 3)


@inlined
def _record_leaving(state: SharedState, variable: int) -> None:
    if state.left:
        int_array(state.left)[state.steps] = variable
    state.steps += 1


@inlined
def _record_leaving_label(state: SharedState, poly: PolytopeState, label: int) -> None:
    is_slack = 0 <= label - poly.first_slack < poly.slacks
    _record_leaving(state, label + _number_of_t(state) if is_slack else label)
