"""The exact sign of a row of the tableau, by iterative refinement with whole numbers, after Wan (2006).

Each variable is f = c − R·z/grid, with a whole row R. To write f in terms of a basis's nonbasic variables
f_g,

    scale·f = constant + Σ coefficient_g·f_g − remainder·z/grid

is kept exact, starting from remainder = R. Each round multiplies it by a whole number, finds from X in floats
the multiples of the nonbasic rows that about make up the remainder, rounds those, and subtracts them. The
remainder stays small while the scale grows, so the coefficients gain some 35 bits a round. It ends when

- the first entry that is not 0 is larger than the remainder could change;
- an entry is less than 1 over Hadamard's bound on the determinant, which proves that it is 0; or
- the remainder is 0. A row that depends on a few others, as twins do, gets there in one round.

The remainder is computed twice: in floats, and modulo 2^64. Together these fix it, as long as the floats'
error is below 2^61, and that is checked.
"""

from math import log2
from typing import NamedTuple

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined, seldom
from lhtui.engine.kernel.polytope.basis import NO_SLOT, absolute_sum, combine_rarely, largest_in_tight_rows
from lhtui.engine.kernel.polytope.integer_columns import (
    common_denominator,
    next_tight_row,
    whole_slack_column,
    whole_values,
)
from lhtui.engine.kernel.polytope.ratio import Edge, longest_step, may_leave
from lhtui.engine.kernel.polytope.state import (
    ABSENT,
    EPSILON,
    NO_ROW,
    Side,
    by_slot,
    cell_of,
    entry_of,
    inverse_row,
    rounding,
    vectors,
)
from lhtui.engine.kernel.vectors import (
    WIDTH,
    Pointer,
    everywhere,
    float_array,
    int_array,
    load,
    multiply_add,
    peek,
    total,
    uint_array,
)

# Narrowing a ratio test down to the rows that floats cannot tell apart.
#
# At a very degenerate vertex hundreds of rows have the value 0, and 0 in the first few slacks' columns too.
# Those columns are simple even where d is not. So they are made exact, and floats decide in the first that is
# not all 0.


@called
def narrow(side: Side, edge: Edge) -> int:
    """Fill `candidates` with rows, in order, among which the leaving one is.

    Returns how many; 0 is a failure.
    """
    candidates, count, tight_row = int_array(side.candidates), 0, NO_ROW
    for row in range(side.height + side.size):
        may_fall = float_array(side.direction)[row] >= -side.gain * edge.residual
        candidates[count] = row
        count += may_fall & (float_array(side.values)[row] < 0.5 * ABSENT)
    count = _keep_close(side, edge, float_array(side.values), side.gain * side.drift, count)
    all_zero = (
        count > 1 and whole_values(side) > 0.0 and _all_zero(side, float_array(side.whole_values), count)
    )
    while all_zero:
        tight_row = next_tight_row(side, tight_row, edge.entering)
        count, is_at_column = _pass_own_columns(side, edge, tight_row, count)
        if count == 1 or not is_at_column:
            break
        column = float_array(side.whole_column)
        count = _keep_close(side, edge, column, _slack_column(side, tight_row), count)
        all_zero = (
            count > 1 and whole_slack_column(side, tight_row, 1.0) > 0.0 and _all_zero(side, column, count)
        )
    return count


@called
def _keep_close(side: Side, edge: Edge, column: Pointer, error: float, count: int) -> int:
    """Drop the candidates whose column ÷ d surely exceeds another's, if their d is positive at all."""
    candidates, direction = int_array(side.candidates), float_array(side.direction)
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
        zeros += column[int_array(side.candidates)[at]] == 0.0
    return zeros == count


@inlined
def _pass_own_columns(side: Side, edge: Edge, tight_row: int, count: int) -> tuple[int, bool]:
    """A basic slack loses in its own column to any later row that may leave.

    Returns how many are left, and whether no such column remains before that of the tight row.
    """
    candidates, last = int_array(side.candidates), count - 1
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
    column, line = float_array(side.whole_column), inverse_row(side, int_array(side.tight_slot)[tight_row])
    for slot in range(side.size):
        by_slot(side, side.whole_column)[slot] = line[slot]
    combine_rarely(side, line, side.size, column)
    column[tight_row] += 1.0
    residual = largest_in_tight_rows(side, column) + rounding(side, side.size, absolute_sum(line, side.size))
    return float(side.gain * residual)


UNKNOWN = 2
"""In place of a sign."""
MOST_WORK = 20_000_000
"""For one ratio test. Beyond it FLINT is faster."""
MOST_MULTIPLES = 2.0**44
MOST_ERROR = 2.0**61
SIMPLE_FRACTION = 1e-11
"""How near a multiple must be to a fraction, for that to be tried in the first round."""


class Neighbour(NamedTuple):
    """The basis after a pivot, or with NO_ROW as `leaving` the present one."""

    leaving: int
    freed: int
    slots: int
    step: float
    value_error: float
    """Of each strategy's value there."""
    gain: float
    """No entry of its inverse is larger."""
    work_limit: int


@called
def leaving_by_refinement(side: Side, edge: Edge) -> int:
    """The leaving row, or NO_ROW. It is the one whose pivot leaves all rows lexicographically positive."""
    candidates, count = int_array(side.candidates), narrow(side, edge)
    leaving, longest, work_limit = NO_ROW, np.inf, side.work + MOST_WORK
    for at in range(count):
        row = candidates[at]
        if may_leave(side, edge, row, side.gain) and longest_step(side, edge, row, side.gain) < longest:
            leaving, longest = row, longest_step(side, edge, row, side.gain)
    if leaving == NO_ROW:
        return NO_ROW
    for at in range(count - 1, -1, -1):  # Later rows win most ties, so they come first.
        row = candidates[at]
        if row != leaving:
            sign = _sign(side, row, _after_pivot(side, edge, leaving, longest, work_limit), True)
            if sign == UNKNOWN or (sign < 0 and not may_leave(side, edge, row, side.gain)):
                return NO_ROW
            if sign < 0:
                leaving, longest = row, longest_step(side, edge, row, side.gain)
    return leaving


@seldom
def small_value(side: Side, row: int, denominator: float) -> float:
    """A basic variable's value where its error could hide it: exactly 0, or near 0, or −1 if unknown.

    `denominator` is what `whole_values` has returned at this basis.
    """
    if denominator:
        return float(
            float_array(side.whole_values)[row] / (denominator * (side.grid if row < side.height else 1.0))
        )
    if not side.grid:
        return -1.0
    error = side.gain * side.drift + rounding(side, side.size, 1.0)
    sign = _sign(
        side, row, Neighbour(NO_ROW, NO_SLOT, side.size, 0.0, error, side.gain, side.work + MOST_WORK), False
    )
    if sign == 0:
        return 0.0
    return float(side.refined_value) if sign == 1 and side.refined_value > 0.0 else -1.0


@inlined
def _after_pivot(side: Side, edge: Edge, leaving: int, longest: float, work_limit: int) -> Neighbour:
    entry = float_array(side.direction)[leaving]
    step = float_array(side.values)[leaving] / entry
    error = side.gain * (side.drift + longest * edge.residual) + 2.0 * (longest - step) * edge.weight
    error += rounding(side, edge.slots, 1.0 + longest * edge.weight)
    gain = side.gain * (1.0 + 2.0 * (1.0 + edge.weight) / entry)
    return Neighbour(leaving, edge.freed, edge.slots, step, error, gain, work_limit)


@called
def _sign(side: Side, row: int, basis: Neighbour, lexicographic: bool) -> int:
    """The sign of a row's value. If that is 0, a `lexicographic` sign goes on to its entries."""
    count = basis.slots
    constant, size = _begin(side, row, basis)
    # Subtracting one row of the core from the others leaves entries of at most `grid`.
    bits_needed = count * log2(side.grid * np.sqrt(count + 1.0)) + 2.0
    is_first_round, value, scale = True, UNKNOWN, 1.0
    while True:
        negligible = 2.0**-bits_needed if bits_needed < 1000.0 else 0.0
        if value == UNKNOWN:
            estimate = constant - _at_vertex(side, basis)
            value = _sign_within(estimate, size * basis.value_error, negligible)
            side.refined_value = estimate / scale
        sign = value
        if value == 0 and lexicographic:
            sign = _first_entry_sign(side, row, count, size * basis.gain, negligible)
        if sign != UNKNOWN or side.work > basis.work_limit or peek(int_array(side.stop)):
            return sign
        factor = _choose_multiples(side, basis, size, is_first_round)
        constant, smaller = _subtract_multiples(side, count, factor, constant, size)
        if not (is_first_round or smaller < factor * size / 16.0) or not smaller * basis.gain < 2.0**50:
            return UNKNOWN
        size, scale, bits_needed, is_first_round = smaller, scale * factor, bits_needed - log2(factor), False


@inlined
def _begin(side: Side, row: int, basis: Neighbour) -> tuple[float, float]:
    """List the nonbasic rows, and start with the row itself. Returns its constant and its size."""
    nonbasic = int_array(side.nonbasic)
    for slot in range(basis.slots):
        nonbasic[slot] = int_array(side.tight)[slot]
        float_array(side.remainder)[slot], float_array(side.coefficients)[slot] = 0.0, 0.0
        uint_array(side.remainder_residues)[slot] = np.uint64(0)
    if basis.leaving != NO_ROW:
        nonbasic[_leaving_slot(side, basis)] = basis.leaving
    _add_row(side, row, basis.slots, 1.0)
    return (1.0 if row < side.height else 0.0), _sharpen(side, basis.slots)


@inlined
def _leaving_slot(side: Side, basis: Neighbour) -> int:
    return int(side.size) if basis.freed == NO_SLOT else basis.freed


@inlined
def _at_vertex(side: Side, basis: Neighbour) -> float:
    """remainder·z/grid at the basis."""
    values, direction, product = by_slot(side, side.values), by_slot(side, side.direction), 0.0
    for slot in range(basis.slots):
        value = values[slot] if slot < side.size else 0.0
        product += float_array(side.remainder)[slot] * (
            value - basis.step * direction[slot] if basis.step else value
        )
    return float(product / side.grid)


@inlined
def _sign_within(estimate: float, error: float, negligible: float) -> int:
    """Of a number that is either 0 or at least `negligible`."""
    if abs(estimate) > error:
        return 1 if estimate > 0.0 else -1
    return 0 if error == 0.0 or abs(estimate) + error < negligible else UNKNOWN


@inlined
def _first_entry_sign(side: Side, row: int, count: int, error: float, negligible: float) -> int:
    """Over the slacks' columns in label order. An entry is minus a coefficient, and a slack's own is 1."""
    first, first_sign = min(row, side.height), 1
    for slot in range(count):
        sign = _sign_within(-float_array(side.coefficients)[slot], error, negligible)
        if sign and int_array(side.nonbasic)[slot] < first:
            first, first_sign = int_array(side.nonbasic)[slot], sign
    return first_sign


@inlined
def _choose_multiples(side: Side, basis: Neighbour, size: float, is_first_round: bool) -> float:
    """Fill `multiples`, and return the whole number by which they and the equation are to be multiplied."""
    weight = _solve_multiples(side, basis) + size
    room = min(MOST_MULTIPLES, MOST_ERROR / (8.0 * side.grid * rounding(side, basis.slots, 0.0))) / weight
    if is_first_round:
        denominator = common_denominator(float_array(side.multiples), basis.slots, SIMPLE_FRACTION, 1.0)
        if 0.0 < denominator < room:
            return denominator
    return float(2.0 ** np.floor(log2(max(room, 1.0))))


@inlined
def _solve_multiples(side: Side, basis: Neighbour) -> float:
    """The leaving row takes what the remainder changes along d, and X gives the rest. Returns Σ|multiple|."""
    k, rest, multiples = side.size, float_array(side.scratch), float_array(side.multiples)
    of_leaving = 0.0
    for slot in range(basis.slots):
        rest[slot] = float_array(side.remainder)[slot] / side.grid
    if basis.leaving != NO_ROW:
        for slot in range(basis.slots):
            of_leaving -= rest[slot] * by_slot(side, side.direction)[slot]
        of_leaving /= float_array(side.direction)[basis.leaving]
        for slot in range(k):
            rest[slot] -= of_leaving * _row_entry(side, basis.leaving, slot)
    for slot in range(k, k + WIDTH):
        rest[slot] = 0.0
    for tight_slot in range(k):
        products = everywhere(0.0)
        for at in vectors(k):
            products = multiply_add(load(inverse_row(side, tight_slot), at), load(rest, at), products)
        multiples[tight_slot] = total(products)
    if basis.leaving != NO_ROW:
        multiples[_leaving_slot(side, basis)] = of_leaving
    side.work += 100 + k * k // 4
    weight = 0.0
    for slot in range(basis.slots):
        weight += abs(multiples[slot])
    return weight


@inlined
def _subtract_multiples(
    side: Side, count: int, factor: float, constant: float, size: float
) -> tuple[float, float]:
    """Multiply the equation by `factor`, and subtract the rounded multiples of the nonbasic rows.

    Returns the new constant and the remainder's size, which is infinite if it is not certain.
    """
    weight, factor_residue = factor * size, _residue(factor)
    for slot in range(count):
        float_array(side.remainder)[slot] *= factor
        uint_array(side.remainder_residues)[slot] *= factor_residue
    taken = 0.0
    for slot in range(count):
        multiple, row = np.rint(factor * float_array(side.multiples)[slot]), int_array(side.nonbasic)[slot]
        float_array(side.coefficients)[slot] = factor * float_array(side.coefficients)[slot] + multiple
        if multiple:
            _add_row(side, row, count, -multiple)
            weight += abs(multiple)
            taken += multiple if row < side.height else 0.0
    is_certain = (
        weight < 4.0 * MOST_MULTIPLES and 2.0 * side.grid * rounding(side, count, weight) < MOST_ERROR
    )
    return factor * constant - taken, _sharpen(side, count) if is_certain else np.inf


@inlined
def _row_entry(side: Side, row: int, slot: int) -> float:
    """R/grid. A strategy's variable is 0 − (−1)·z."""
    if row < side.height:
        return entry_of(side, row, slot)
    return -1.0 if row - side.height == slot else 0.0


@called
def _add_row(side: Side, row: int, count: int, multiple: float) -> None:
    """remainder += multiple·R, in floats and modulo 2^64."""
    remainder, residues = float_array(side.remainder), uint_array(side.remainder_residues)
    scaled, multiple_residue = multiple * side.grid, _residue(multiple)
    if row >= side.height:
        remainder[row - side.height] -= scaled
        residues[row - side.height] -= multiple_residue * side.grid_residue
        return
    for slot in range(count):
        entry = entry_of(side, row, slot)
        if side.residues:
            residue = uint_array(side.residues)[cell_of(side, row, slot)]
        else:
            residue = np.uint64(np.int64(np.rint(entry * side.grid)))
        remainder[slot] += scaled * entry
        residues[slot] += multiple_residue * residue
    side.work += 2 * count


@called
def _sharpen(side: Side, count: int) -> float:
    """Correct the remainder's floats by its residues. Returns its size, Σ|remainder|/grid."""
    remainder, residues, size = float_array(side.remainder), uint_array(side.remainder_residues), 0.0
    for slot in range(count):
        near = np.rint(remainder[slot]) if abs(remainder[slot]) >= 2.0 * MOST_ERROR else 0.0
        remainder[slot] = near + np.int64(residues[slot] - _residue(near))
        size += abs(remainder[slot])
    return float(size / side.grid)


@inlined
def _residue(whole: float) -> np.uint64:
    """A whole float modulo 2^64, in two halves so that each converts exactly."""
    high = np.rint(whole * 2.0**-32)
    low, high = whole - high * 2.0**32, high - np.rint(high * 2.0**-32) * 2.0**32
    return (np.uint64(np.int64(high)) << np.uint64(32)) + np.uint64(np.int64(low))
