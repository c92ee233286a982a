"""One pivot: find the direction, test the ratios, move along the edge, and exchange the two variables."""

import numpy as np

from lhtui.engine.kernel.compiling import cold, inlined, not_inlined
from lhtui.engine.kernel.polytope.basis import (
    NO_SLOT,
    combine_columns,
    combine_columns_inline,
    enter_slack,
    enter_strategy,
    exchange,
    largest_in_tight_rows,
    solve_core,
)
from lhtui.engine.kernel.polytope.integer_columns import leaving_by_integer_columns
from lhtui.engine.kernel.polytope.ratio import (
    SAFETY_FACTOR,
    Edge,
    longest_step,
    may_leave,
    measure_edge,
    move,
    steepest_row,
    try_move,
)
from lhtui.engine.kernel.polytope.refinement import leaving_by_refinement
from lhtui.engine.kernel.polytope.state import (
    EPSILON,
    NO_ROW,
    PolytopeState,
    by_slot,
    entry_of,
    inverse_row,
    vector_starts,
)
from lhtui.engine.kernel.vectors import load, store

UNPROVEN = 0
"""The result of a pivot that floats could not prove."""
STALE_RESIDUAL = 2.0**-36
"""The `residual_bound` beyond which a rebuild is cheaper than refining, and likely to decide."""
REFINED_RESIDUAL, MOST_REFINEMENTS = 1e-12, 3
"""Without the guard, d is refined to this relative residual. If that takes more rounds, X is rebuilt."""


@inlined
def pivot(poly: PolytopeState, label: int) -> int:
    """Let a variable enter, and return the label that leaves. After UNPROVEN the basis is as it was."""
    edge = edge_of(poly, label)
    leaving = steepest_row(poly, poly.height + edge.slots)
    if not try_move(poly, edge, leaving):
        leaving = _resolve_close_call(poly, edge, leaving)
        if leaving == NO_ROW:
            return UNPROVEN
    picked = label_of(poly, leaving)
    exchange(poly, edge.freed, leaving, edge.slots)
    return picked


@inlined
def edge_of(poly: PolytopeState, label: int) -> Edge:
    """Compute the direction d of an entering variable, and return its edge."""
    k, strategy = poly.size, label - poly.first_strategy
    if np.uint64(strategy) < np.uint64(poly.strategies):
        enter_strategy(poly, strategy)
        count, freed, entering = k + 1, NO_SLOT, poly.height + k
    else:
        entering = label - poly.first_slack
        count, freed = k, poly.tight_slot[entering]
        enter_slack(poly, freed)
    combine_columns_inline(poly, by_slot(poly, poly.direction), count, poly.direction)
    return measure_edge(poly, entering, freed, count)


@inlined
def label_of(poly: PolytopeState, row: int) -> int:
    """Return the label of the basic variable in a row."""
    if row < poly.height:
        return int(poly.first_slack + row)
    return int(poly.first_strategy + poly.support[row - poly.height])


@cold
def _resolve_close_call(poly: PolytopeState, edge: Edge, proposed: int) -> int:
    """Find the leaving row and move there, or else stay and return NO_ROW."""
    if poly.perturbation:
        return _move_unguarded(poly, edge)
    leaving = leaving_in_close_call(poly, edge, proposed)
    if leaving != NO_ROW:
        move(poly, edge, leaving)
    return leaving


@inlined
def _move_unguarded(poly: PolytopeState, edge: Edge) -> int:
    """Move to the row that floats propose and return it, or return NO_ROW if X needs a rebuild."""
    values, rows = poly.values, poly.height + edge.slots
    refinements = 0
    while largest_in_tight_rows(poly, poly.direction) > REFINED_RESIDUAL * (1.0 + edge.weight):
        if refinements == MOST_REFINEMENTS:
            return NO_ROW
        _refine_direction(poly, edge)
        refinements += 1
    for i in vector_starts(rows):  # Rounding may have left a value at 0 or just below.
        store(values, i, abs(load(values, i)) + EPSILON**2)
    leaving = steepest_row(poly, rows)
    if not values[leaving] < 2.0 * poly.direction[leaving]:
        return NO_ROW
    move(poly, edge, leaving)
    return leaving


@inlined
def _refine_direction(poly: PolytopeState, edge: Edge) -> None:
    """Make one round of iterative refinement of d, whose residual stands in the tight rows."""
    of_strategies = by_slot(poly, poly.direction)
    for slot in range(edge.slots):
        poly.scratch[slot] = of_strategies[slot]
    solve_core(poly, poly.direction, edge.slots)
    for slot in range(edge.slots):
        of_strategies[slot] += poly.scratch[slot]
    combine_columns(poly, of_strategies, edge.slots, poly.direction)
    if edge.entering < poly.height:
        poly.direction[edge.entering] += 1.0


@cold
def leaving_in_close_call(poly: PolytopeState, edge: Edge, proposed: int) -> int:
    """Return the leaving row of a test that was too close for the guard, or NO_ROW. Nothing moves."""
    least_reliable = SAFETY_FACTOR * poly.amplification * edge.residual
    if not least_reliable < 1.0 + edge.weight:  # X is too poor to be asked for more.
        return NO_ROW
    leaving = leaving_by_integer_columns(poly, edge)
    if leaving == NO_ROW:
        if _wins_by_row_bounds(poly, edge, proposed):
            return proposed
        if poly.grid and (poly.fresh or poly.residual_bound < STALE_RESIDUAL):
            leaving = leaving_by_refinement(poly, edge)
    # X cannot be updated by dividing by an entry that is lost in its own error.
    if leaving == NO_ROW or not poly.direction[leaving] > least_reliable:
        return NO_ROW
    poly.exact_decisions += 1
    return leaving


@inlined
def _wins_by_row_bounds(poly: PolytopeState, edge: Edge, leaving: int) -> bool:
    """Whether the row wins once each close row has its own amplification.

    Those cost k² each, so it is first tried whether the least that they could be would help.
    """
    may_win = _wins(poly, edge, leaving, poly.amplification / SAFETY_FACTOR, False)
    return may_win and _wins(poly, edge, leaving, row_amplification(poly, leaving), True)


@not_inlined
def _wins(poly: PolytopeState, edge: Edge, leaving: int, amplification: float, uses_row_bounds: bool) -> bool:
    """Whether the row surely wins the test. Without `uses_row_bounds`, only False can be relied on."""
    values, direction = poly.values, poly.direction
    if not may_leave(poly, edge, leaving, amplification):
        return False
    longest = longest_step(poly, edge, leaving, amplification)
    error = poly.residual_bound + longest * edge.residual
    for row in range(poly.height + edge.slots):
        left = values[row] - longest * direction[row]
        if row != leaving and not left > poly.amplification * error:
            own = row_amplification(poly, row) if uses_row_bounds else poly.amplification / SAFETY_FACTOR
            if not left > own * error:
                return False
    return True


@not_inlined
def row_amplification(poly: PolytopeState, row: int) -> float:
    """Return the absolute sum of a tableau's row over the slacks' columns, doubled for X's own error."""
    total = 1.0
    for tight_slot in range(poly.size):
        x_row, entry = inverse_row(poly, tight_slot), 0.0
        if row < poly.height:
            for slot in range(poly.size):
                entry += x_row[slot] * entry_of(poly, row, slot)
        else:
            entry = x_row[row - poly.height]
        total += abs(entry)
    result: float = max(2.0 * total, poly.amplification / SAFETY_FACTOR)
    return result
