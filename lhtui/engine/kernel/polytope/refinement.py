"""Deciding a ratio test by iterative refinement with integers, after Wan (2006).

The test is first narrowed to the rows that floats cannot tell apart. Those are then compared in pairs, by the
exact sign that one row has after a pivot on the other.

Each variable is f = c − R·z/grid, with an integer row R. To write f in terms of a basis's nonbasic variables
f_g,

    scale·f = constant + Σ coefficient_g·f_g − remainder·z/grid

is kept exact, starting from remainder = R. Each round multiplies it by an integer, finds from X in floats
the multiples of the nonbasic rows that about make up the remainder, rounds those, and subtracts them. The
remainder stays small while the scale grows, so the coefficients gain some 35 bits a round. It ends when

- the first entry that is not 0 is larger than the remainder could change;
- an entry is less than 1 over Hadamard's bound on the determinant, which proves that it is 0; or
- the remainder is 0. A row that depends on a few others, as a duplicate does, gets there in one round.

The remainder is computed twice: in floats, and modulo 2^64. Together these fix it, as long as the floats'
error is below 2^61, and that is checked.
"""

from math import log2
from typing import NamedTuple

import numpy as np

from lhtui.engine.kernel.compiling import cold, inlined, not_inlined
from lhtui.engine.kernel.polytope.basis import NO_SLOT, absolute_sum, combine_columns, largest_in_tight_rows
from lhtui.engine.kernel.polytope.integer_columns import (
    common_denominator,
    integer_slack_column,
    integer_values,
    next_tight_row,
)
from lhtui.engine.kernel.polytope.ratio import Edge, direction_error, longest_step, may_leave
from lhtui.engine.kernel.polytope.state import (
    ABSENT,
    EPSILON,
    NO_ROW,
    PolytopeState,
    by_slot,
    cell_of,
    entry_of,
    error_after_step,
    inverse_row,
    rounding,
    value_error,
    vector_starts,
)
from lhtui.engine.kernel.vectors import (
    WIDTH,
    Pointer,
    atomic_load,
    broadcast,
    lane_sum,
    load,
    multiply_add,
    uint_array,
)

UNKNOWN = 2
"""The result in place of a sign that could not be proved."""
MAX_WORK = 20_000_000
"""The work allowed for one ratio test. Beyond it FLINT is faster."""
MAX_MULTIPLES = 2.0**44
MAX_ERROR = 2.0**61
SIMPLE_FRACTION = 1e-11
"""How near a multiple must be to a fraction, for that to be tried in the first round."""


class TrialBasis(NamedTuple):
    """The basis at which a sign is wanted: that after a pivot, or the present one if `leaving` is NO_ROW."""

    leaving: int
    freed: int
    slots: int
    step: float
    value_error: float
    """A bound on the error of each strategy's value at this basis."""
    amplification: float
    """A bound on the entries of its inverse."""
    work_limit: int


@not_inlined
def leaving_by_refinement(poly: PolytopeState, edge: Edge) -> int:
    """Return the row whose pivot leaves all rows lexicographically positive, or NO_ROW."""
    candidates, count = poly.candidates, _narrow_candidates(poly, edge)
    leaving, longest, work_limit = NO_ROW, np.inf, poly.work + MAX_WORK
    for i in range(count):
        row = candidates[i]
        step = longest_step(poly, edge, row, poly.amplification)
        if may_leave(poly, edge, row, poly.amplification) and step < longest:
            leaving, longest = row, step
    if leaving == NO_ROW:
        return NO_ROW
    for i in range(count - 1, -1, -1):  # Later rows win most ties, so they come first.
        row = candidates[i]
        if row != leaving:
            sign = _sign(poly, row, _after_pivot(poly, edge, leaving, longest, work_limit), True)
            if sign == UNKNOWN or (sign < 0 and not may_leave(poly, edge, row, poly.amplification)):
                return NO_ROW
            if sign < 0:
                leaving, longest = row, longest_step(poly, edge, row, poly.amplification)
    return leaving


@cold
def small_value(poly: PolytopeState, row: int, denominator: float) -> float:
    """Return a basic value that its error could hide: exactly 0, or near 0, or −1 if it is unknown.

    `denominator` is what `integer_values` has returned at this basis.
    """
    if denominator:
        return float(poly.integer_values[row] / (denominator * (poly.grid if row < poly.height else 1.0)))
    if not poly.grid:
        return -1.0
    error = value_error(poly) + rounding(poly, poly.size, 1.0)
    present = TrialBasis(NO_ROW, NO_SLOT, poly.size, 0.0, error, poly.amplification, poly.work + MAX_WORK)
    sign = _sign(poly, row, present, False)
    if sign == 0:
        return 0.0
    return float(poly.refined_value) if sign == 1 and poly.refined_value > 0.0 else -1.0


# Narrowing the test down


@not_inlined
def _narrow_candidates(poly: PolytopeState, edge: Edge) -> int:
    """Fill `candidates` with the rows that may be the leaving one, in order. Return how many, or 0.

    At a very degenerate vertex hundreds of rows have the value 0, and 0 in the first few slacks' columns too.
    Those columns are simple even where d is not. So they are made exact, and floats decide in the first that
    is not all 0.
    """
    candidates, count, tight_row = poly.candidates, 0, NO_ROW
    for row in range(poly.height + poly.size):
        may_fall = poly.direction[row] >= -direction_error(poly, edge)
        candidates[count] = row
        count += may_fall & (poly.values[row] < 0.5 * ABSENT)
    count = _keep_close(poly, edge, poly.values, value_error(poly), count)
    all_zero = count > 1 and integer_values(poly) > 0.0 and _all_zero(poly, poly.integer_values, count)
    while all_zero:
        tight_row = next_tight_row(poly, tight_row, edge.entering)
        count, is_at_column = _apply_unit_columns(poly, edge, tight_row, count)
        if count == 1 or not is_at_column:
            break
        column = poly.integer_column
        count = _keep_close(poly, edge, column, _slack_column(poly, tight_row), count)
        all_zero = (
            count > 1 and integer_slack_column(poly, tight_row, 1.0) > 0.0 and _all_zero(poly, column, count)
        )
    return count


@not_inlined
def _keep_close(poly: PolytopeState, edge: Edge, column: Pointer, error: float, count: int) -> int:
    """Drop the candidates whose column ÷ d surely exceeds another's, if their d is positive at all."""
    candidates, direction = poly.candidates, poly.direction
    least, entry_error = np.inf, direction_error(poly, edge)
    for i in range(count):
        row = candidates[i]
        if may_leave(poly, edge, row, poly.amplification):
            most = column[row] + error
            least = min(
                least, max(most / (direction[row] - entry_error), most / (direction[row] + entry_error))
            )
    if least == np.inf:
        return 0
    least, kept = least + 4.0 * EPSILON * abs(least), 0
    for i in range(count):
        row = candidates[i]
        to_beat = max(least * (direction[row] + entry_error), least * max(direction[row] - entry_error, 0.0))
        candidates[kept] = row
        kept += not column[row] - error > to_beat
    return kept


@inlined
def _all_zero(poly: PolytopeState, column: Pointer, count: int) -> bool:
    zeros = 0
    for i in range(count):
        zeros += column[poly.candidates[i]] == 0.0
    return zeros == count


@inlined
def _apply_unit_columns(poly: PolytopeState, edge: Edge, tight_row: int, count: int) -> tuple[int, bool]:
    """Drop the basic slacks that lose, in their own unit columns, to a later row that may leave.

    Return how many candidates are left, and whether no such column remains before that of the tight row.
    """
    candidates, last = poly.candidates, count - 1
    while last > 0 and not may_leave(poly, edge, candidates[last], poly.amplification):
        last -= 1
    first = 0
    while first < last and candidates[first] < tight_row:
        first += 1
    for i in range(first, count):
        candidates[i - first] = candidates[i]
    return count - first, candidates[0] > tight_row and tight_row < poly.height


@inlined
def _slack_column(poly: PolytopeState, tight_row: int) -> float:
    """Put a tight slack's column of the tableau in `integer_column`, as floats. Return their error bound."""
    column, x_row = poly.integer_column, inverse_row(poly, poly.tight_slot[tight_row])
    for slot in range(poly.size):
        by_slot(poly, poly.integer_column)[slot] = x_row[slot]
    combine_columns(poly, x_row, poly.size, column)
    column[tight_row] += 1.0
    residual = largest_in_tight_rows(poly, column) + rounding(poly, poly.size, absolute_sum(x_row, poly.size))
    return float(poly.amplification * residual)


# The exact sign of one row


@inlined
def _after_pivot(
    poly: PolytopeState, edge: Edge, leaving: int, longest: float, work_limit: int
) -> TrialBasis:
    entry = poly.direction[leaving]
    step = poly.values[leaving] / entry
    error = error_after_step(poly, longest, edge.residual) + 2.0 * (longest - step) * edge.weight
    error += rounding(poly, edge.slots, 1.0 + longest * edge.weight)
    amplification = poly.amplification * (1.0 + 2.0 * (1.0 + edge.weight) / entry)
    return TrialBasis(leaving, edge.freed, edge.slots, step, error, amplification, work_limit)


@not_inlined
def _sign(poly: PolytopeState, row: int, basis: TrialBasis, lexicographic: bool) -> int:
    """Return the sign of a row's value, or UNKNOWN. A `lexicographic` sign goes on past a 0."""
    count = basis.slots
    constant, size = _start_refinement(poly, row, basis)
    # Subtracting one row of the core from the others leaves entries of at most `grid`.
    bits_needed = count * log2(poly.grid * np.sqrt(count + 1.0)) + 2.0
    is_first_round, value, scale = True, UNKNOWN, 1.0
    while True:
        negligible = 2.0**-bits_needed if bits_needed < 1000.0 else 0.0
        if value == UNKNOWN:
            estimate = constant - _at_vertex(poly, basis)
            value = _sign_within(estimate, size * basis.value_error, negligible)
            poly.refined_value = estimate / scale
        sign = value
        if value == 0 and lexicographic:
            sign = _first_entry_sign(poly, row, count, size * basis.amplification, negligible)
        if sign != UNKNOWN or poly.work > basis.work_limit or atomic_load(poly.stop):
            return sign
        factor = _choose_multiples(poly, basis, size, is_first_round)
        constant, smaller = _subtract_multiples(poly, count, factor, constant, size)
        is_converging = is_first_round or smaller < factor * size / 16.0
        if not (is_converging and smaller * basis.amplification < 2.0**50):
            return UNKNOWN
        size, scale, bits_needed, is_first_round = smaller, scale * factor, bits_needed - log2(factor), False


@inlined
def _start_refinement(poly: PolytopeState, row: int, basis: TrialBasis) -> tuple[float, float]:
    """List the nonbasic rows, and start with the row itself. Return its constant and its size."""
    nonbasic = poly.nonbasic
    for slot in range(basis.slots):
        nonbasic[slot] = poly.tight[slot]
        poly.remainder[slot], poly.coefficients[slot] = 0.0, 0.0
        poly.remainder_residues[slot] = np.uint64(0)
    if basis.leaving != NO_ROW:
        nonbasic[_leaving_slot(poly, basis)] = basis.leaving
    _add_row(poly, row, basis.slots, 1.0)
    return (1.0 if row < poly.height else 0.0), _correct_remainder(poly, basis.slots)


@inlined
def _leaving_slot(poly: PolytopeState, basis: TrialBasis) -> int:
    return int(poly.size) if basis.freed == NO_SLOT else basis.freed


@inlined
def _at_vertex(poly: PolytopeState, basis: TrialBasis) -> float:
    """Return remainder·z/grid at the basis."""
    values, direction, product = by_slot(poly, poly.values), by_slot(poly, poly.direction), 0.0
    for slot in range(basis.slots):
        value = values[slot] if slot < poly.size else 0.0
        product += poly.remainder[slot] * (value - basis.step * direction[slot] if basis.step else value)
    return float(product / poly.grid)


@inlined
def _sign_within(estimate: float, error: float, negligible: float) -> int:
    """Return the sign of a number that is known to be 0 or at least `negligible`, or else UNKNOWN."""
    if abs(estimate) > error:
        return 1 if estimate > 0.0 else -1
    return 0 if error == 0.0 or abs(estimate) + error < negligible else UNKNOWN


@inlined
def _first_entry_sign(poly: PolytopeState, row: int, count: int, error: float, negligible: float) -> int:
    """Return the sign of the row's first entry that is not 0, over the slacks' columns in label order.

    An entry is minus a coefficient, and a slack has 1 in its own column.
    """
    first, first_sign = min(row, poly.height), 1
    for slot in range(count):
        sign = _sign_within(-poly.coefficients[slot], error, negligible)
        if sign and poly.nonbasic[slot] < first:
            first, first_sign = poly.nonbasic[slot], sign
    return first_sign


@inlined
def _choose_multiples(poly: PolytopeState, basis: TrialBasis, size: float, is_first_round: bool) -> float:
    """Fill `multiples`, and return the integer by which they and the equation are to be multiplied."""
    weight = _solve_multiples(poly, basis) + size
    room = min(MAX_MULTIPLES, MAX_ERROR / (8.0 * poly.grid * rounding(poly, basis.slots, 0.0))) / weight
    if is_first_round:
        denominator = common_denominator(poly.multiples, basis.slots, SIMPLE_FRACTION, 1.0)
        if 0.0 < denominator < room:
            return denominator
    return float(2.0 ** np.floor(log2(max(room, 1.0))))


@inlined
def _solve_multiples(poly: PolytopeState, basis: TrialBasis) -> float:
    """Fill `multiples`, and return their absolute sum.

    The leaving row takes what the remainder changes along d, and X gives the rest.
    """
    k, rest, multiples = poly.size, poly.scratch, poly.multiples
    of_leaving = 0.0
    for slot in range(basis.slots):
        rest[slot] = poly.remainder[slot] / poly.grid
    if basis.leaving != NO_ROW:
        for slot in range(basis.slots):
            of_leaving -= rest[slot] * by_slot(poly, poly.direction)[slot]
        of_leaving /= poly.direction[basis.leaving]
        for slot in range(k):
            rest[slot] -= of_leaving * _row_entry(poly, basis.leaving, slot)
    for slot in range(k, k + WIDTH):
        rest[slot] = 0.0
    for tight_slot in range(k):
        products = broadcast(0.0)
        for i in vector_starts(k):
            products = multiply_add(load(inverse_row(poly, tight_slot), i), load(rest, i), products)
        multiples[tight_slot] = lane_sum(products)
    if basis.leaving != NO_ROW:
        multiples[_leaving_slot(poly, basis)] = of_leaving
    poly.work += 100 + k * k // 4
    weight = 0.0
    for slot in range(basis.slots):
        weight += abs(multiples[slot])
    return weight


@inlined
def _subtract_multiples(
    poly: PolytopeState, count: int, factor: float, constant: float, size: float
) -> tuple[float, float]:
    """Multiply the equation by `factor`, and subtract the rounded multiples of the nonbasic rows.

    Return the new constant and the remainder's size, which is infinite if it is not certain.
    """
    weight, factor_residue = factor * size, _residue(factor)
    for slot in range(count):
        poly.remainder[slot] *= factor
        poly.remainder_residues[slot] *= factor_residue
    taken = 0.0
    for slot in range(count):
        multiple, row = np.rint(factor * poly.multiples[slot]), poly.nonbasic[slot]
        poly.coefficients[slot] = factor * poly.coefficients[slot] + multiple
        if multiple:
            _add_row(poly, row, count, -multiple)
            weight += abs(multiple)
            taken += multiple if row < poly.height else 0.0
    is_certain = weight < 4.0 * MAX_MULTIPLES and 2.0 * poly.grid * rounding(poly, count, weight) < MAX_ERROR
    return factor * constant - taken, _correct_remainder(poly, count) if is_certain else np.inf


@inlined
def _row_entry(poly: PolytopeState, row: int, slot: int) -> float:
    """Return an entry of R/grid. A strategy's variable is 0 − (−1)·z."""
    if row < poly.height:
        return entry_of(poly, row, slot)
    return -1.0 if row - poly.height == slot else 0.0


@not_inlined
def _add_row(poly: PolytopeState, row: int, count: int, multiple: float) -> None:
    """Add multiple·R to the remainder, in floats and modulo 2^64."""
    remainder, residues = poly.remainder, poly.remainder_residues
    scaled, multiple_residue = multiple * poly.grid, _residue(multiple)
    if row >= poly.height:
        remainder[row - poly.height] -= scaled
        residues[row - poly.height] -= multiple_residue * poly.grid_residue
        return
    for slot in range(count):
        entry = entry_of(poly, row, slot)
        if poly.residues:
            residue = uint_array(poly.residues)[cell_of(poly, row, slot)]
        else:
            residue = np.uint64(np.int64(np.rint(entry * poly.grid)))
        remainder[slot] += scaled * entry
        residues[slot] += multiple_residue * residue
    poly.work += 2 * count


@not_inlined
def _correct_remainder(poly: PolytopeState, count: int) -> float:
    """Correct the remainder's floats by its residues. Return its size, Σ|remainder|/grid."""
    remainder, residues, size = poly.remainder, poly.remainder_residues, 0.0
    for slot in range(count):
        near = np.rint(remainder[slot]) if abs(remainder[slot]) >= 2.0 * MAX_ERROR else 0.0
        remainder[slot] = near + np.int64(residues[slot] - _residue(near))
        size += abs(remainder[slot])
    return float(size / poly.grid)


@inlined
def _residue(integer: float) -> np.uint64:
    """Return an integer float modulo 2^64. It is split in two halves, so that each converts exactly."""
    high = np.rint(integer * 2.0**-32)
    low, high = integer - high * 2.0**32, high - np.rint(high * 2.0**-32) * 2.0**32
    return (np.uint64(np.int64(high)) << np.uint64(32)) + np.uint64(np.int64(low))
