"""Narrowing a ratio test down to the rows that floats cannot tell apart.

At a very degenerate vertex hundreds of rows have the value 0, and 0 in the first few slacks' columns too.
Those columns are simple even where d is not. So they are made exact, and floats decide in the first that is
not all 0.
"""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.direction import absolute_sum, combine_rarely, largest_in_tight_rows
from lhtui.engine.kernel.polytope.ratio import Edge, may_leave
from lhtui.engine.kernel.polytope.side import ABSENT, EPSILON, NO_ROW, Side, by_slot, inverse_row, rounding
from lhtui.engine.kernel.polytope.whole_columns import next_tight_row, whole_slack_column, whole_values
from lhtui.engine.kernel.vectors import Pointer, reals, wholes


@called
def narrow(side: Side, edge: Edge) -> int:
    """Fill `candidates` with rows, in order, among which the leaving one is.

    Returns how many; 0 is a failure.
    """
    candidates, count, tight_row = wholes(side.candidates), 0, NO_ROW
    for row in range(side.height + side.size):
        may_fall = reals(side.direction)[row] >= -side.gain * edge.residual
        candidates[count] = row
        count += may_fall & (reals(side.values)[row] < 0.5 * ABSENT)
    count = _keep_close(side, edge, reals(side.values), side.gain * side.drift, count)
    all_zero = count > 1 and whole_values(side) > 0.0 and _all_zero(side, reals(side.whole_values), count)
    while all_zero:
        tight_row = next_tight_row(side, tight_row, edge.entering)
        count, is_at_column = _pass_own_columns(side, edge, tight_row, count)
        if count == 1 or not is_at_column:
            break
        column = reals(side.whole_column)
        count = _keep_close(side, edge, column, _slack_column(side, tight_row), count)
        all_zero = (
            count > 1 and whole_slack_column(side, tight_row, 1.0) > 0.0 and _all_zero(side, column, count)
        )
    return count


@called
def _keep_close(side: Side, edge: Edge, column: Pointer, error: float, count: int) -> int:
    """Drop the candidates whose column ÷ d surely exceeds another's, if their d is positive at all."""
    candidates, direction = wholes(side.candidates), reals(side.direction)
    least, entry_error = np.inf, side.gain * edge.residual
    for at in range(count):
        row = candidates[at]
        if may_leave(side, edge, row, side.gain):
            most = column[row] + error
            least = min(
                least, max(most / (direction[row] - entry_error), most / (direction[row] + entry_error))
            )
    if least == np.inf:
        return 0
    least, kept = least + 4.0 * EPSILON * abs(least), 0
    for at in range(count):
        row = candidates[at]
        to_beat = max(least * (direction[row] + entry_error), least * max(direction[row] - entry_error, 0.0))
        candidates[kept] = row
        kept += not column[row] - error > to_beat
    return kept


@inlined
def _all_zero(side: Side, column: Pointer, count: int) -> bool:
    zeros = 0
    for at in range(count):
        zeros += column[wholes(side.candidates)[at]] == 0.0
    return zeros == count


@inlined
def _pass_own_columns(side: Side, edge: Edge, tight_row: int, count: int) -> tuple[int, bool]:
    """A basic slack loses in its own column to any later row that may leave.

    Returns how many are left, and whether no such column remains before that of the tight row.
    """
    candidates, last = wholes(side.candidates), count - 1
    while last > 0 and not may_leave(side, edge, candidates[last], side.gain):
        last -= 1
    first = 0
    while first < last and candidates[first] < tight_row:
        first += 1
    for at in range(first, count):
        candidates[at - first] = candidates[at]
    return count - first, candidates[0] > tight_row and tight_row < side.height


@inlined
def _slack_column(side: Side, tight_row: int) -> float:
    """Put a tight slack's column of the tableau in `whole_column`, in floats.

    Returns a bound on their error.
    """
    column, line = reals(side.whole_column), inverse_row(side, wholes(side.tight_slot)[tight_row])
    for slot in range(side.size):
        by_slot(side, side.whole_column)[slot] = line[slot]
    combine_rarely(side, line, side.size, column)
    column[tight_row] += 1.0
    residual = largest_in_tight_rows(side, column) + rounding(side, side.size, absolute_sum(line, side.size))
    return float(side.gain * residual)
