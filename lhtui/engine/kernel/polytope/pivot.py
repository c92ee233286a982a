"""One pivot: find the direction, test the ratios, move along the edge, and exchange the two variables."""

import numpy as np

from lhtui.engine.kernel.compiling import inlined
from lhtui.engine.kernel.polytope.direction import combine_columns, enter_slack, enter_strategy
from lhtui.engine.kernel.polytope.doubt import resolve
from lhtui.engine.kernel.polytope.exchange import NO_SLOT, exchange
from lhtui.engine.kernel.polytope.ratio import Edge, measure_edge, steepest_row, try_move
from lhtui.engine.kernel.polytope.side import NO_ROW, Side, by_slot
from lhtui.engine.kernel.vectors import reals, wholes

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
        count, freed = k, wholes(side.tight_slot)[entering]
        enter_slack(side, freed)
    combine_columns(side, by_slot(side, side.direction), count, reals(side.direction))
    return measure_edge(side, entering, freed, count)


@inlined
def label_of(side: Side, row: int) -> int:
    if row < side.height:
        return int(side.first_slack + row)
    return int(side.first_strategy + wholes(side.support)[row - side.height])
