"""The one function of this kernel that Python calls."""

from collections.abc import Callable

from lhtui.engine.kernel.compiling import called, compile_now, entry, inlined
from lhtui.engine.kernel.lemke_howson.end_point import TOLERANCE
from lhtui.engine.kernel.polytope.basis import combine_rarely, exchange
from lhtui.engine.kernel.polytope.pivot import WORN, edge_of, gain_of_row, label_of
from lhtui.engine.kernel.polytope.ratio import SURE, Edge, steepest_row, try_move
from lhtui.engine.kernel.polytope.ratio import move as move_along
from lhtui.engine.kernel.polytope.state import (
    ABSENT,
    EPSILON,
    NO_ROW,
    Side,
    by_slot,
    choose_game,
    pivot_work,
    side_at,
)
from lhtui.engine.kernel.tracing import slopes
from lhtui.engine.kernel.tracing.slopes import (
    AT_LIMIT,
    ENDED,
    GOING,
    IN_DOUBT,
    NOT_BEGUN,
    OPENING,
    OUT_OF_SLOTS,
    PAUSED,
    TOO_EXTREME,
    WALK,
    Job,
    Player,
    best_response_to_prior,
    first_to_fall,
    job_at,
    pivot_slopes,
    player_at,
    refresh,
    row_of,
    set_up,
    slope_error,
    stays_positive,
    turn,
    view,
    want_pure,
    weigh_prior,
)
from lhtui.engine.kernel.vectors import float_array, int_array, peek

# Following the path, in rounds of the three moves.


MOVE_T, PIVOT, REPLACE_ANCHOR = range(3)
UNPROVEN, T_LEAVES = 0, -1
"""What a move returns in place of the label that leaves."""


@inlined
def _t(job: Job) -> int:
    """Its number, which is also how far a slack's lies beyond its label."""
    side = side_at(player_at(job.p).side)
    return int(side.strategies + side.slacks + 3)


@inlined
def _count(job: Job, variable: int) -> None:
    if job.left:
        int_array(job.left)[job.steps] = variable
    job.steps += 1


@inlined
def _count_label(job: Job, side: Side, label: int) -> None:
    is_slack = 0 <= label - side.first_slack < side.slacks
    _count(job, label + _t(job) if is_slack else label)


@inlined
def begin(job: Job) -> bool:
    """The opening pivots, after which each player plays the best response to the prior, with weight 0."""
    p, q = side_at(player_at(job.p).side), side_at(player_at(job.q).side)
    row, column = best_response_to_prior(player_at(job.q)), best_response_to_prior(player_at(job.p))
    if row < 0 or column < 0 or job.limit < OPENING:
        return False
    want_pure(p, row, column)
    want_pure(q, column, row)
    job.anchored, job.anchor, job.t = job.q, q.first_strategy + column, 1.0
    _count(job, 2 * _t(job) - 1)
    _count_label(job, q, q.first_slack + row)
    _count(job, 2 * _t(job) - 2)
    _count_label(job, p, p.first_slack + column)
    return set_up(job, 2)


@called
def walk(job: Job) -> int:
    """From a place where t is to move. Returns why it stopped. It pauses only at such a place."""
    p, q = side_at(player_at(job.p).side), side_at(player_at(job.q).side)
    move, left, is_fresh = MOVE_T, UNPROVEN, True
    while True:
        why = _reason_to_stop(job, p, q, move)
        if why != GOING:
            return why
        label = _move_t(job) if move == MOVE_T else _enter(job, job.anchor if move == PIVOT else left, move)
        if label == T_LEAVES:
            _count(job, _t(job))
            return ENDED
        if label != UNPROVEN:
            move, left, is_fresh = MOVE_T if move == REPLACE_ANCHOR else move + 1, label, False
        elif is_fresh or not refresh(job):
            return IN_DOUBT
        else:
            is_fresh = True


@inlined
def _reason_to_stop(job: Job, p: Side, q: Side, move: int) -> int:
    if job.steps == job.limit:
        return AT_LIMIT
    if move != MOVE_T:
        return GOING
    if max(p.size, q.size) + 1 >= p.slots:
        return OUT_OF_SLOTS
    p.work += 3 * pivot_work(p)
    return PAUSED if peek(int_array(p.stop)) or (job.steps and p.work > job.budget) else GOING


@inlined
def _move_t(job: Job) -> int:
    """In the direction in which the anchor rises, until the next anchor is 0."""
    anchored, p, q = player_at(job.anchored), player_at(job.p), player_at(job.q)
    row = row_of(side_at(anchored.side), job.anchor)
    slope = float_array(anchored.slopes)[row]
    if not _is_surely_not_zero(side_at(anchored.side), row, slope, anchored.slope_drift):
        return UNPROVEN
    if slope > 0.0:
        job.heading = -job.heading
        turn(p)
        turn(q)
    in_p, in_q = first_to_fall(p), first_to_fall(q)
    address, row = (job.p, in_p) if _rate_of_fall(p, in_p) > _rate_of_fall(q, in_q) else (job.q, in_q)
    player, other = player_at(address), player_at(job.p + job.q - address)
    side = side_at(player.side)
    step = float_array(side.values)[row] / float_array(player.slopes)[row]
    if job.heading < 0.0 and not (float_array(player.slopes)[row] > 0.0 and step < job.t):
        if not (_clears(p, job.t, NO_ROW) and _clears(q, job.t, NO_ROW)):
            return UNPROVEN
        _slide_both(job, job.t)
        return T_LEAVES
    if not _falls_first(player, row, other, job.t if job.heading < 0.0 else 2.0):
        return UNPROVEN
    _slide_both(job, step)
    float_array(side.values)[row], job.anchored, job.anchor = 0.0, address, label_of(side, row)
    _count_label(job, side, job.anchor)
    return int(job.anchor)


@inlined
def _is_surely_not_zero(side: Side, row: int, entry: float, residual: float) -> bool:
    return bool(
        abs(entry) > SURE * side.gain * residual or abs(entry) > SURE * gain_of_row(side, row) * residual
    )


@inlined
def _falls_first(player: Player, row: int, other: Player, farthest: float) -> bool:
    """Whether a row surely gets to 0 before any other does, and before t has gone `farthest`."""
    side, slope, error = side_at(player.side), float_array(player.slopes)[row], slope_error(player)
    if slope > SURE * error:
        step = (float_array(side.values)[row] + side.gain * side.drift) / (slope - error)
        if step < farthest and stays_positive(player, step, row) and stays_positive(other, step, NO_ROW):
            return True
    if _is_worn(player, other):
        return False
    step = slopes.longest_step(player, player.slopes, player.slope_drift, row, 0.0)
    return step < farthest and _clears(player, step, row) and _clears(other, step, NO_ROW)


@inlined
def _is_worn(one: Player, other: Player) -> bool:
    """Then rebuilding is likely to end the doubt, and the next ones too."""
    return bool(max(side_at(one.side).drift, side_at(other.side).drift) > WORN)


@inlined
def _clears(player: Player, step: float, apart_from: int) -> bool:
    return slopes.others_stay_positive(player, player.slopes, player.slope_drift, step, apart_from, 0.0)


@inlined
def _rate_of_fall(player: Player, row: int) -> float:
    return float(float_array(player.slopes)[row] / float_array(side_at(player.side).values)[row])


@inlined
def _slide_both(job: Job, step: float) -> None:
    job.t += job.heading * step
    view(player_at(job.p), step)
    view(player_at(job.q), step)


@inlined
def _enter(job: Job, label: int, move: int) -> int:
    """Both moves in which a variable enters a side's basis. Returns the label that leaves it."""
    anchored = player_at(job.anchored)
    anchor_row = row_of(side_at(anchored.side), job.anchor)
    player = player_at(job.p + job.q - job.anchored if move == PIVOT else job.anchored)
    side = side_at(player.side)
    edge = edge_of(side, label)
    if move == PIVOT:
        leaving = steepest_row(side, side.height + edge.slots)
        if not _go_along(player, edge, leaving, anchored, anchor_row):
            return UNPROVEN
        _count_label(job, side, label_of(side, leaving))
    else:
        leaving = anchor_row
        if not _is_surely_not_zero(side, leaving, float_array(side.direction)[leaving], edge.residual):
            return UNPROVEN
        float_array(side.values)[leaving], float_array(side.values)[edge.entering], job.anchor = (
            ABSENT,
            0.0,
            label,
        )
    left = label_of(side, leaving)
    pivot_slopes(player, edge, leaving)
    exchange(side, edge.freed, leaving, edge.slots)
    return left


@inlined
def _go_along(player: Player, edge: Edge, leaving: int, anchored: Player, anchor_row: int) -> bool:
    """Move until `leaving` is 0, if that is surely right. For once, the error of t counts as drift too."""
    side, t_error = side_at(player.side), slopes.error_of_t(anchored, anchor_row, side_at(anchored.side).gain)
    from_t = t_error * (player.steepest + slope_error(player)) / side.gain
    side.drift += from_t
    has_moved = try_move(side, edge, leaving)
    side.drift -= from_t * (1.0 - 4.0 * EPSILON)
    if has_moved or _is_worn(player, anchored):
        return has_moved
    if leaving >= side.height + side.size or not slopes.surely_leaves(
        player, edge, leaving, anchored, anchor_row
    ):
        return False
    move_along(side, edge, leaving)
    return True


@entry
def run(operation: int, address: int) -> None:
    job = job_at(address)
    if operation == WALK:
        job.why = _trace(job)
        return
    wanted, job.games = job.games, 0
    while job.games < wanted:
        job.anchor = NOT_BEGUN
        job.why = _trace(job)
        if job.why != ENDED and job.why != AT_LIMIT:
            return
        result, played = int_array(job.results + 16 * job.games), side_at(player_at(job.p).side).size - 1
        result[0], result[1] = job.steps, 2 * played if job.why == ENDED else 0
        job.games, job.game = job.games + 1, job.game + 1


@called
def _trace(job: Job) -> int:
    """From the start, or else from the bases in `wanted`."""
    p, q = side_at(player_at(job.p).side), side_at(player_at(job.q).side)
    p.work = job.steps = 0
    if not (choose_game(p, job.game) and choose_game(q, job.game)):
        return TOO_EXTREME
    if not (weigh_prior(player_at(job.p)) and weigh_prior(player_at(job.q))):
        return PAUSED
    if not (begin(job) if job.anchor == NOT_BEGUN else set_up(job, job.size)):
        return IN_DOUBT
    why = walk(job)
    if why == ENDED and not (_is_answered_best(p, q) and _is_answered_best(q, p)):
        job.steps -= 1
        return IN_DOUBT
    return why


@inlined
def _is_answered_best(side: Side, other: Side) -> bool:
    """An independent check of the end against the payoffs. Slot 0 holds u, so the sums are the slacks."""
    slacks, holds = float_array(side.direction), True
    combine_rarely(side, by_slot(side, side.values), side.size, slacks)
    for row in range(side.slacks):
        holds &= slacks[row] > -TOLERANCE
    for slot in range(1, other.size):
        holds &= slacks[int_array(other.support)[slot]] < TOLERANCE
    return holds


def load(on_compile: Callable[[], None]) -> None:
    compile_now(run, (0, 0), on_compile)
