"""One player's values as functions of t."""

from typing import Any

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined, seldom
from lhtui.engine.kernel.polytope.basis import (
    absolute_sum,
    combine_rarely,
    invert_core,
    largest_in_tight_rows,
    restart,
    solve_core,
)
from lhtui.engine.kernel.polytope.pivot import gain_of_row
from lhtui.engine.kernel.polytope.ratio import SURE, Edge, steepest_row
from lhtui.engine.kernel.polytope.state import (
    ABSENT,
    EPSILON,
    Side,
    by_slot,
    fetch_column,
    pivot_work,
    rounding,
    side_at,
    vectors,
)
from lhtui.engine.kernel.records import Layout
from lhtui.engine.kernel.vectors import (
    TRIPLE,
    Pointer,
    every,
    everywhere,
    float_array,
    int_array,
    lane_numbers,
    load,
    multiply_add,
    peek,
    store,
)

# The records through which Python gives the kernel its work, and reads what came of it.


Job = Any
Player = Any

WALK, TRACE_GAMES = range(2)
"""The operations."""
GOING, ENDED, AT_LIMIT, IN_DOUBT, OUT_OF_SLOTS, PAUSED, TOO_EXTREME = range(7)
"""Why an operation returned."""
NOT_BEGUN = 0
"""In place of an anchor."""
OPENING = 4
"""The pivots in which t, u, a first x and v enter."""

_PLAYER = [
    "side",
    "prior",  # double[strategies]: z̄
    "prior_column",  # double[height]: M z̄, and 1 in the row of the sum
    "prior_game",  # the game whose `prior_column` that is
    "slopes",  # laid out like `values`: how fast each falls as t goes in the job's `heading`
    "constants",  # double[height]: room for a right-hand side
]
_PLAYER_REALS = [
    "slope_drift",  # like `drift`, for the slopes
    "steepest",  # a bound on the size of any slope
]
PLAYER = Layout(_PLAYER, _PLAYER_REALS)
player_at = PLAYER.at

_JOB = [
    "p",  # the address of each player
    "q",
    "game",
    "limit",  # in steps
    "budget",  # the work at which to pause
    "why",
    "steps",
    "left",  # int[limit]: the variables that left, as `lemke.Numbering` has them; or 0
    "anchored",  # the address of the player with the anchor
    "anchor",  # its label
    "size",  # of both bases in `wanted`
    "games",  # how many to trace, from `game` on; afterwards, how many are done
    "results",  # int[games][2]: steps and support size
]
JOB = Layout(_JOB, ["t", "heading"])
"""`heading` is 1 while t rises, and −1 while it falls."""
job_at = JOB.at


@inlined
def row_of(side: Side, label: int) -> int:
    """Of a basic variable."""
    strategy = label - side.first_strategy
    if not 0 <= strategy < side.strategies:
        return int(label - side.first_slack)
    slot = side.size - 1
    while int_array(side.support)[slot] != strategy:
        slot -= 1
    return int(side.height + slot)


@inlined
def slope_error(player: Player) -> float:
    return float(side_at(player.side).gain * player.slope_drift)


@called
def first_to_fall(player: Player) -> int:
    """Propose the row that gets to 0 first as t moves on."""
    side = side_at(player.side)
    direction, side.direction = side.direction, player.slopes
    row = steepest_row(side, side.height + side.size)
    side.direction = direction
    return row


@called
def stays_positive(player: Player, step: float, apart_from: int) -> bool:
    """Whether all rows but one surely are so after t has gone this far."""
    side = side_at(player.side)
    margin, clear = side.gain * (side.drift + step * player.slope_drift), everywhere(1.0) > 0.0
    for at in vectors(side.height + side.size):
        left = multiply_add(load(float_array(player.slopes), at), -step, load(float_array(side.values), at))
        clear = clear & ((left > margin) | (lane_numbers() == np.uint64(apart_from - at)))
    return bool(every(clear))


@called
def view(player: Player, step: float) -> None:
    """Follow t."""
    side = side_at(player.side)
    values = float_array(side.values)
    for at in vectors(side.height + side.size):
        store(values, at, multiply_add(load(float_array(player.slopes), at), -step, load(values, at)))
    side.drift += abs(step) * player.slope_drift + 6.0 * EPSILON


@called
def turn(player: Player) -> None:
    """For when t changes its heading."""
    side, slopes = side_at(player.side), float_array(player.slopes)
    for at in vectors(side.height + side.size):
        store(slopes, at, load(slopes, at) * -1.0)


@inlined
def pivot_slopes(player: Player, edge: Edge, leaving: int) -> None:
    """The slopes are t's column of the tableau, and change as any column does."""
    side, slopes = side_at(player.side), float_array(player.slopes)
    direction, steepest_before = float_array(side.direction), player.steepest
    factor = slopes[leaving] / direction[leaving]
    for at in vectors(side.height + edge.slots):
        store(slopes, at, multiply_add(load(direction, at), -factor, load(slopes, at)))
    slopes[edge.entering], slopes[leaving] = factor, 0.0
    if leaving >= side.height:  # The last slot moves into its place.
        last = side.height + edge.slots - 1
        slopes[leaving] = slopes[last]
        slopes[last] = 0.0
    measure_slopes(player, edge.slots)
    player.slope_drift += abs(factor) * edge.residual + 4.0 * EPSILON * (steepest_before + player.steepest)


@inlined
def measure_slopes(player: Player, slots: int) -> None:
    """A slack's slope is that of its row less a tight one, and those differ by at most 1 in each entry."""
    player.steepest = 1.0 + absolute_sum(by_slot(side_at(player.side), player.slopes), slots)


# Tests that were too close for the gain of a whole side. The few rows that matter get their own.


@inlined
def error_of_t(anchored: Player, row: int, gain: float) -> float:
    """The true t is where the anchor is truly 0."""
    slope = abs(float_array(anchored.slopes)[row]) - gain * anchored.slope_drift
    return float(gain * side_at(anchored.side).drift / slope) if slope > 0.0 else 1.0


@inlined
def _value_error(player: Player, row: int, gain: float, t_error: float) -> float:
    slope = abs(float_array(player.slopes)[row]) + gain * player.slope_drift
    return float(gain * side_at(player.side).drift + t_error * slope)


@called
def longest_step(player: Player, falls: int, residual: float, row: int, t_error: float) -> float:
    """The most that a row's ratio can truly be, as the values fall by the array `falls`."""
    side = side_at(player.side)
    gain, fall = gain_of_row(side, row), float_array(falls)[row]
    if not fall > SURE * gain * residual:
        return np.inf
    return float(
        (float_array(side.values)[row] + _value_error(player, row, gain, t_error)) / (fall - gain * residual)
    )


@called
def others_stay_positive(
    player: Player, falls: int, residual: float, step: float, apart_from: int, t_error: float
) -> bool:
    side = side_at(player.side)
    for row in range(side.height + side.size):
        left, error = float_array(side.values)[row] - step * float_array(falls)[row], step * residual
        if row != apart_from and not left > _value_error(player, row, side.gain, t_error) + side.gain * error:
            gain = gain_of_row(side, row)
            if not left > _value_error(player, row, gain, t_error) + gain * error:
                return False
    return True


@seldom
def surely_leaves(player: Player, edge: Edge, leaving: int, anchored: Player, anchor_row: int) -> bool:
    """In the pivot of the side without the anchor. An entering strategy's own row only rises."""
    direction = side_at(player.side).direction
    t_error = error_of_t(anchored, anchor_row, gain_of_row(side_at(anchored.side), anchor_row))
    step = longest_step(player, direction, edge.residual, leaving, t_error)
    return step < 2.0 and others_stay_positive(player, direction, edge.residual, step, leaving, t_error)


# Putting both sides at a place of the path from scratch, which sheds all the error gathered so far.


@called
def weigh_prior(player: Player) -> bool:
    """Fill `prior_column`. It is the only time that the whole game is read. False if it was stopped."""
    side, column = side_at(player.side), float_array(player.prior_column)
    if player.prior_game == side.game:
        return True
    restart(side)
    for at in vectors(side.height):
        store(column, at, 0.0)
    for strategy in range(side.strategies):
        if peek(int_array(side.stop)):
            return False
        if float_array(player.prior)[strategy]:
            payoffs, weight = fetch_column(side, strategy), float_array(player.prior)[strategy]
            for at in vectors(side.height):
                store(column, at, multiply_add(load(payoffs, at), weight, load(column, at)))
    column[side.slacks], player.prior_game = 1.0, side.game
    return True


@inlined
def _prior_error(side: Side) -> float:
    return rounding(side, side.strategies, 1.0)


@called
def best_response_to_prior(player: Player) -> int:
    """The other player's, counting from 0, or −1 if it is in doubt."""
    side, column = side_at(player.side), float_array(player.prior_column)
    best = close = 0
    for row in range(side.slacks):
        if column[row] > column[best]:
            best = row
    for row in range(side.slacks):
        close += not column[row] < column[best] - 2.0 * _prior_error(side)
    return best if close == 1 else -1


@inlined
def want_pure(side: Side, strategy: int, response: int) -> None:
    wanted = int_array(side.wanted)
    wanted[0], wanted[1] = side.strategies, strategy
    wanted[side.slots], wanted[side.slots + 1] = side.slacks, response


@called
def set_up(job: Job, size: int) -> bool:
    """Go to the bases in `wanted`, and to the t at which the anchor is 0. False if floats cannot.

    With a `size` of 0, both bases keep theirs.
    """
    for address in (job.p, job.q):
        if not _set_slopes(player_at(address), size if size else side_at(player_at(address).side).size):
            return False
    anchored = player_at(job.anchored)
    side = side_at(anchored.side)
    row, step, job.heading = row_of(side, job.anchor), 0.0, 1.0
    for _ in range(2):  # The first round may start far from the right t.
        for address in (job.p, job.q):
            _set_values(player_at(address), job.t)
        step = float_array(side.values)[row] / float_array(anchored.slopes)[row]
        job.t += step
    if not abs(step) < 1e-6:
        job.t = 0.0
        return False
    view(player_at(job.p), step)
    view(player_at(job.q), step)
    float_array(side.values)[row] = 0.0
    return True


@inlined
def refresh(job: Job) -> bool:
    """Set up the present place again."""
    for address in (job.p, job.q):
        side = side_at(player_at(address).side)
        wanted = int_array(side.wanted)
        for slot in range(side.size):
            wanted[slot], wanted[side.slots + slot] = (
                int_array(side.support)[slot],
                int_array(side.tight)[slot],
            )
    return set_up(job, 0)


@inlined
def _set_slopes(player: Player, size: int) -> bool:
    side = side_at(player.side)
    restart(side)
    if not invert_core(side, size):
        return False
    side.work += size * pivot_work(side)
    for at in vectors(side.slots + TRIPLE):
        store(by_slot(side, player.slopes), at, 0.0)
    player.slope_drift = _solve(side, float_array(player.prior_column), player.slopes)
    measure_slopes(player, size)
    return True


@inlined
def _set_values(player: Player, t: float) -> None:
    side, constants = side_at(player.side), float_array(player.constants)
    for at in vectors(side.height):
        store(constants, at, load(float_array(player.prior_column), at) * -t)
    constants[side.slacks] += 1.0
    side.drift = _solve(side, constants, side.values) * (1.0 + abs(t))
    for row in range(side.slacks, side.height):
        float_array(side.values)[row] = ABSENT
    for slot in range(side.size):
        float_array(side.values)[int_array(side.tight)[slot]] = ABSENT


@called
def _solve(side: Side, original: Pointer, out: int) -> float:
    """A column of the tableau, with one round of iterative refinement. Returns a bound on its residual."""
    k, slacks, played = side.size, float_array(out), by_slot(side, out)
    for slot in range(k):
        played[slot] = 0.0
    for at in vectors(side.height):
        store(slacks, at, load(original, at))
    weight = 0.0
    for _ in range(2):
        solve_core(side, slacks, k)
        weight = 0.0
        for slot in range(k):
            played[slot] += by_slot(side, side.direction)[slot]
            weight += abs(played[slot])
        combine_rarely(side, played, k, slacks)
        for at in vectors(side.height):
            store(slacks, at, load(slacks, at) + load(original, at))
    return largest_in_tight_rows(side, slacks) + rounding(side, k, 1.0 + weight) + _prior_error(side)
