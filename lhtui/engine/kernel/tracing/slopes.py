"""One player's values as functions of t."""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.direction import absolute_sum
from lhtui.engine.kernel.polytope.ratio import Edge, steepest_row
from lhtui.engine.kernel.polytope.side import EPSILON, Side, by_slot, side_at, vectors
from lhtui.engine.kernel.tracing.records import Player
from lhtui.engine.kernel.vectors import (
    every,
    everywhere,
    lane_numbers,
    load,
    multiply_add,
    reals,
    store,
    wholes,
)


@inlined
def row_of(side: Side, label: int) -> int:
    """Of a basic variable."""
    strategy = label - side.first_strategy
    if not 0 <= strategy < side.strategies:
        return int(label - side.first_slack)
    slot = side.size - 1
    while wholes(side.support)[slot] != strategy:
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
        left = multiply_add(load(reals(player.slopes), at), -step, load(reals(side.values), at))
        clear = clear & ((left > margin) | (lane_numbers() == np.uint64(apart_from - at)))
    return bool(every(clear))


@called
def slide(player: Player, step: float) -> None:
    """Follow t."""
    side = side_at(player.side)
    values = reals(side.values)
    for at in vectors(side.height + side.size):
        store(values, at, multiply_add(load(reals(player.slopes), at), -step, load(values, at)))
    side.drift += abs(step) * player.slope_drift + 6.0 * EPSILON


@called
def turn(player: Player) -> None:
    """For when t changes its heading."""
    side, slopes = side_at(player.side), reals(player.slopes)
    for at in vectors(side.height + side.size):
        store(slopes, at, load(slopes, at) * -1.0)


@inlined
def pivot_slopes(player: Player, edge: Edge, leaving: int) -> None:
    """The slopes are t's column of the tableau, and change as any column does."""
    side, slopes = side_at(player.side), reals(player.slopes)
    direction, steepest_before = reals(side.direction), player.steepest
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
