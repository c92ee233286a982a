"""Tests that were too close for the gain of a whole side. The few rows that matter get their own."""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined, seldom
from lhtui.engine.kernel.polytope.doubt import gain_of_row
from lhtui.engine.kernel.polytope.ratio import SURE, Edge
from lhtui.engine.kernel.polytope.side import side_at
from lhtui.engine.kernel.tracing.records import Player
from lhtui.engine.kernel.vectors import reals


@inlined
def error_of_t(anchored: Player, row: int, gain: float) -> float:
    """The true t is where the anchor is truly 0."""
    slope = abs(reals(anchored.slopes)[row]) - gain * anchored.slope_drift
    return float(gain * side_at(anchored.side).drift / slope) if slope > 0.0 else 1.0


@inlined
def _value_error(player: Player, row: int, gain: float, t_error: float) -> float:
    slope = abs(reals(player.slopes)[row]) + gain * player.slope_drift
    return float(gain * side_at(player.side).drift + t_error * slope)


@called
def longest_step(player: Player, falls: int, residual: float, row: int, t_error: float) -> float:
    """The most that a row's ratio can truly be, as the values fall by the array `falls`."""
    side = side_at(player.side)
    gain, fall = gain_of_row(side, row), reals(falls)[row]
    if not fall > SURE * gain * residual:
        return np.inf
    return float(
        (reals(side.values)[row] + _value_error(player, row, gain, t_error)) / (fall - gain * residual)
    )


@called
def others_stay_positive(
    player: Player, falls: int, residual: float, step: float, apart_from: int, t_error: float
) -> bool:
    side = side_at(player.side)
    for row in range(side.height + side.size):
        left, error = reals(side.values)[row] - step * reals(falls)[row], step * residual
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
