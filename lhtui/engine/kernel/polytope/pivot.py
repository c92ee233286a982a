"""One pivot: find the direction, test the ratios, move along the edge, and exchange the two variables."""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined, seldom
from lhtui.engine.kernel.polytope.basis import NO_SLOT, combine_columns, enter_slack, enter_strategy, exchange
from lhtui.engine.kernel.polytope.integer_columns import leaving_by_whole_columns
from lhtui.engine.kernel.polytope.ratio import (
    SURE,
    Edge,
    longest_step,
    may_leave,
    measure_edge,
    move,
    steepest_row,
    try_move,
)
from lhtui.engine.kernel.polytope.refinement import leaving_by_refinement
from lhtui.engine.kernel.polytope.state import NO_ROW, Side, by_slot, entry_of, inverse_row
from lhtui.engine.kernel.vectors import float_array, int_array

# A ratio test that was too close for the guard: the rungs of the ladder, in turn.


WORN = 2.0**-36
"""With more drift than this, rebuilding is likely to end the doubt, and is cheaper than refining."""


@seldom
def resolve(side: Side, edge: Edge, proposed: int) -> int:
    """Find the leaving row and move there, or else stay and return NO_ROW."""
    leaving = leaving_row(side, edge, proposed)
    if leaving != NO_ROW:
        move(side, edge, leaving)
    return leaving


@seldom
def leaving_row(side: Side, edge: Edge, proposed: int) -> int:
    """The leaving row, or NO_ROW. The side stays where it is."""
    if not SURE * side.gain * edge.residual < 1.0 + edge.weight:  # X is too poor to be asked for more.
        return NO_ROW
    leaving = leaving_by_whole_columns(side, edge)
    if leaving == NO_ROW:
        if _wins_by_own_gains(side, edge, proposed):
            return proposed
        if side.grid and (side.fresh or side.drift < WORN):
            leaving = leaving_by_refinement(side, edge)
    # X cannot be updated by dividing by an entry that is lost in its own error.
    if leaving == NO_ROW or not float_array(side.direction)[leaving] > SURE * side.gain * edge.residual:
        return NO_ROW
    side.exact_decisions += 1
    return leaving


@inlined
def _wins_by_own_gains(side: Side, edge: Edge, leaving: int) -> bool:
    """The few rows that are close get their own gains, at k² each, unless even the least would not help."""
    least_gain = side.gain / SURE
    return _wins(side, edge, leaving, least_gain, False) and _wins(
        side, edge, leaving, gain_of_row(side, leaving), True
    )


@called
def _wins(side: Side, edge: Edge, leaving: int, leaving_gain: float, uses_own_gains: bool) -> bool:
    """Without their own gains, close rows get the least that any could have. That only rules a win out."""
    values, direction = float_array(side.values), float_array(side.direction)
    if not may_leave(side, edge, leaving, leaving_gain):
        return False
    longest = longest_step(side, edge, leaving, leaving_gain)
    error = side.drift + longest * edge.residual
    for row in range(side.height + edge.slots):
        left = values[row] - longest * direction[row]
        if row != leaving and not left > side.gain * error:
            gain = gain_of_row(side, row) if uses_own_gains else side.gain / SURE
            if not left > gain * error:
                return False
    return True


@called
def gain_of_row(side: Side, row: int) -> float:
    """The absolute sum of a row of the tableau over the slacks' columns, doubled for X's own error."""
    total = 1.0
    for tight_slot in range(side.size):
        line, entry = inverse_row(side, tight_slot), 0.0
        if row < side.height:
            for slot in range(side.size):
                entry += line[slot] * entry_of(side, row, slot)
        else:
            entry = line[row - side.height]
        total += abs(entry)
    result: float = max(2.0 * total, side.gain / SURE)
    return result


UNPROVEN = 0


@inlined
def pivot(side: Side, label: int) -> int:
    """Let a variable enter, and return the label that leaves. After UNPROVEN the basis is as it was."""
    edge = edge_of(side, label)
    leaving = steepest_row(side, side.height + edge.slots)
    if not try_move(side, edge, leaving):
        leaving = resolve(side, edge, leaving)
        if leaving == NO_ROW:
            return UNPROVEN
    picked = label_of(side, leaving)
    exchange(side, edge.freed, leaving, edge.slots)
    return picked


@inlined
def edge_of(side: Side, label: int) -> Edge:
    """Compute d for an entering variable."""
    k, strategy = side.size, label - side.first_strategy
    if np.uint64(strategy) < np.uint64(side.strategies):
        enter_strategy(side, strategy)
        count, freed, entering = k + 1, NO_SLOT, side.height + k
    else:
        entering = label - side.first_slack
        count, freed = k, int_array(side.tight_slot)[entering]
        enter_slack(side, freed)
    combine_columns(side, by_slot(side, side.direction), count, float_array(side.direction))
    return measure_edge(side, entering, freed, count)


@inlined
def label_of(side: Side, row: int) -> int:
    if row < side.height:
        return int(side.first_slack + row)
    return int(side.first_strategy + int_array(side.support)[row - side.height])
