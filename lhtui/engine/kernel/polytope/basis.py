"""The linear algebra of a basis: computing the direction d, updating the inverse X, and rebuilding both.

The symbols are those of this package's docstring.
"""

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.kernel.compiling import cold, inlined, not_inlined
from lhtui.engine.kernel.polytope.state import (
    ABSENT,
    PolytopeState,
    by_slot,
    fetch_column,
    inverse_row,
    pivot_work,
    rounding,
    vector_starts,
)
from lhtui.engine.kernel.vectors import (
    TRIPLE,
    WIDTH,
    Lanes,
    Pointer,
    accumulate,
    as_floats,
    atomic_load,
    broadcast,
    float_array,
    lane_numbers,
    lane_sum,
    load,
    multiply_add,
    offset_by,
    store,
)

NO_SLOT = -1

# The direction of an entering variable


@inlined
def enter_strategy(poly: PolytopeState, strategy: int) -> None:
    """Compute the strategies' part of d for an entering strategy, which takes the next slot."""
    k = poly.size
    if k % WIDTH == 0:  # The slot begins a vector of X, which may hold remains of another basis.
        for tight_slot in range(k):
            store(inverse_row(poly, tight_slot), k, 0.0)
    solve_core(poly, fetch_column(poly, strategy), k + 1)
    by_slot(poly, poly.direction)[k] = -1.0


@inlined
def solve_core(poly: PolytopeState, column: Pointer, count: int) -> None:
    """Set the strategies' part of d to X·column[T]."""
    k, tight, direction = poly.size, poly.tight, by_slot(poly, poly.direction)
    zero = broadcast(0.0)
    for i in range(0, count, TRIPLE):  # Lanes past the last vector of `count` are never read.
        sums = (zero, zero, zero)
        for tight_slot in range(k):
            sums = accumulate(sums, inverse_row(poly, tight_slot), i, column[tight[tight_slot]])
        store(direction, i, sums)


@inlined
def enter_slack(poly: PolytopeState, tight_slot: int) -> None:
    """Compute the strategies' part of d for an entering slack."""
    row, direction = inverse_row(poly, tight_slot), by_slot(poly, poly.direction)
    for i in vector_starts(poly.size):
        store(direction, i, load(row, i))


@inlined
def combine_columns_inline(poly: PolytopeState, weights: Pointer, count: int, out: Pointer) -> None:
    """Set `out` to −M[:, S]·weights, which for the strategies' part of d is its slacks' part."""
    zero = broadcast(0.0)
    if poly.height < 7 * WIDTH:
        _combine_in_groups(poly, weights, count, out, (zero, zero, zero))
    else:
        _combine_in_groups(poly, weights, count, out, (zero, zero, zero, zero, zero, zero, zero))


@not_inlined
def combine_columns(poly: PolytopeState, weights: Pointer, count: int, out: Pointer) -> None:
    """Do as `combine_columns_inline`. This is compiled once, for all callers but the pivot itself."""
    combine_columns_inline(poly, weights, count, out)


@inlined
def _combine_in_groups(
    poly: PolytopeState, weights: Pointer, count: int, out: Pointer, zeros: tuple[Lanes, ...]
) -> None:
    columns, height = poly.columns, poly.height
    width = WIDTH * len(zeros)
    for start in range(0, height, width):
        i, sums = min(start, height - width), zeros  # The last group overlaps the one before.
        for slot in range(count):
            sums = accumulate(sums, float_array(columns[slot]), i, -weights[slot])
        store(out, i, sums)


@inlined
def largest_in_tight_rows(poly: PolytopeState, array: Pointer) -> float:
    tight, largest = poly.tight, 0.0
    for tight_slot in range(poly.size):
        largest = max(largest, abs(array[tight[tight_slot]]))
    return largest


@inlined
def absolute_sum(array: Pointer, count: int) -> float:
    sums = broadcast(0.0)
    for i in vector_starts(count):
        sums = sums + abs(load(array, i))
    return lane_sum(sums)


# Exchanging the entering and the leaving variable


@inlined
def exchange(poly: PolytopeState, freed: int, leaving: int, count: int) -> None:
    """Update X and the slots. `freed` is the tight slot of an entering slack, or NO_SLOT."""
    k, slot = poly.size, leaving - poly.height
    reciprocal = 1.0 / poly.direction[leaving]
    if slot < 0:
        size_of_inverse = _eliminate_by_slack(poly, leaving, count, reciprocal)
        size_of_inverse += _add_tight_row(poly, k if freed == NO_SLOT else freed, leaving, count, reciprocal)
        poly.size = count
    else:
        if freed != NO_SLOT:
            _remove_tight_row(poly, freed, count)
        size_of_inverse = _eliminate_by_strategy(poly, slot, count, reciprocal)
        _free_slot(poly, slot, count - 1)
    # Two rows of M differ by at most 1 in each entry, so no row of the tableau sums to more than this.
    poly.amplification = 2.0 * (2.0 + size_of_inverse)
    poly.fresh = 0


@inlined
def _eliminate_by_slack(poly: PolytopeState, row: int, count: int, reciprocal: float) -> float:
    """Update X when a slack leaves, and return its absolute sum. The pivot row is −M[row, S]·X."""
    columns, payoffs, direction = (poly.columns, poly.scratch, by_slot(poly, poly.direction))
    for slot in range(count):
        payoffs[slot] = float_array(columns[slot])[row] * reciprocal
    sums = broadcast(0.0)
    for tight_slot in range(poly.size):
        x_row, products = inverse_row(poly, tight_slot), broadcast(0.0)
        for i in vector_starts(count):
            products = multiply_add(load(x_row, i), load(payoffs, i), products)
        sums = sums + _add_multiple(x_row, direction, lane_sum(products), count)
    return lane_sum(sums)


@inlined
def _eliminate_by_strategy(poly: PolytopeState, slot: int, count: int, reciprocal: float) -> float:
    """Update X when a strategy leaves, and return its absolute sum. The last slot takes its place."""
    direction, last, sums = by_slot(poly, poly.direction), count - 1, broadcast(0.0)
    for tight_slot in range(last):
        x_row = inverse_row(poly, tight_slot)
        sums = sums + _add_multiple(x_row, direction, -x_row[slot] * reciprocal, count)
        x_row[slot] = x_row[last]
        x_row[last] = 0.0
    return lane_sum(sums)


@inlined
def _add_multiple(x_row: Pointer, direction: Pointer, factor: float, count: int) -> Lanes:
    """Add factor·direction to a row of X. Return lanes that add up to the row's absolute sum."""
    sums = broadcast(0.0)
    for i in vector_starts(count):
        updated = multiply_add(load(direction, i), factor, load(x_row, i))
        store(x_row, i, updated)
        sums = sums + abs(updated)
    return sums


@inlined
def _add_tight_row(poly: PolytopeState, tight_slot: int, row: int, count: int, reciprocal: float) -> float:
    """Give a slack that has left its row of X, and return that row's absolute sum."""
    poly.tight[tight_slot], poly.tight_slot[row] = row, tight_slot
    x_row, direction = inverse_row(poly, tight_slot), by_slot(poly, poly.direction)
    for i in vector_starts(count):
        store(x_row, i, load(direction, i) * -reciprocal)
    return absolute_sum(x_row, count)


@inlined
def _remove_tight_row(poly: PolytopeState, tight_slot: int, count: int) -> None:
    """Drop the row of X of a slack that has entered. The last row takes its place."""
    poly.size = last = count - 1
    row = poly.tight[last]
    poly.tight[tight_slot], poly.tight_slot[row] = row, tight_slot
    for i in vector_starts(count):
        store(inverse_row(poly, tight_slot), i, load(inverse_row(poly, last), i))


@inlined
def _free_slot(poly: PolytopeState, slot: int, last: int) -> None:
    columns, support, values = poly.columns, poly.support, by_slot(poly, poly.values)
    columns[slot], columns[last] = columns[last], columns[slot]
    support[slot] = support[last]
    values[slot] = values[last]
    values[last] = ABSENT


# Rebuilding a basis from scratch, which sheds all the error gathered on the way to it


@inlined
def _set_right_hand_sides(poly: PolytopeState) -> None:
    """Give the slacks their values at the origin."""
    values = poly.values
    for i in vector_starts(poly.height):
        store(values, i, 1.0)
    for i in range(poly.slacks, poly.height, WIDTH):
        store(values, i, ABSENT)


@not_inlined
def _perturb(poly: PolytopeState) -> None:
    """Raise each slack by its own pseudo-random multiple of `perturbation`, between 1 and 2."""
    counter = (lane_numbers() + np.uint64(poly.first_slack)) * draws.GOLDEN
    for i in vector_starts(poly.height):
        store(poly.values, i, load(poly.values, i) + draws.uniform(counter) * poly.perturbation)
        counter = counter + np.uint64(WIDTH) * draws.GOLDEN


@inlined
def go_to_origin(poly: PolytopeState) -> None:
    values = poly.values
    _set_right_hand_sides(poly)
    if poly.perturbation:
        _perturb(poly)
    for i in vector_starts(poly.size + 1):
        store(values, poly.height + i, ABSENT)
    poly.size, poly.residual_bound, poly.amplification, poly.fresh = 0, 0.0, 1.0, 1


@inlined
def target_present_basis(poly: PolytopeState) -> None:
    target = poly.target
    for slot in range(poly.size):
        target[slot], target[poly.slots + slot] = poly.support[slot], poly.tight[slot]


@cold
def refresh(poly: PolytopeState) -> bool:
    """Rebuild the present basis.

    Perturbed values are kept. Their rounding errors act as a part of the perturbation, and without them an
    ill-conditioned basis may not be feasible.
    """
    target_present_basis(poly)
    if not poly.perturbation:
        return rebuild(poly, poly.size)
    rows = poly.height + poly.size
    _copy_array(poly.values, poly.saved, rows, True)
    is_regular = rebuild(poly, poly.size)
    _copy_array(poly.values, poly.saved, rows, False)
    return is_regular


@not_inlined
def rebuild(poly: PolytopeState, k: int) -> bool:
    """Go to the basis of size k in `target`. Return False if floats cannot tell its core from singular."""
    go_to_origin(poly)
    if k == 0:
        return True
    if not invert_core(poly, k):
        return False
    solve_values(poly)
    poly.work += k * pivot_work(poly)
    poly.fresh = 1
    return True


@inlined
def invert_core(poly: PolytopeState, k: int) -> bool:
    """Compute X by Gaussian elimination with partial pivoting: each strategy enters in its best row."""
    strategies, rows = poly.target, offset_by(poly.target, poly.slots)
    direction = poly.direction
    for done in range(k):
        if atomic_load(poly.stop):
            return False
        enter_strategy(poly, strategies[done])
        combine_columns(poly, by_slot(poly, poly.direction), done + 1, direction)
        for other in range(done + 1, k):
            if abs(direction[rows[other]]) > abs(direction[rows[done]]):
                rows[done], rows[other] = rows[other], rows[done]
        if not abs(direction[rows[done]]) > 1e-12:
            return False
        exchange(poly, NO_SLOT, rows[done], done + 1)
    return True


@not_inlined
def solve_values(poly: PolytopeState) -> None:
    """Compute the values z = X·1, with one round of iterative refinement."""
    k, values, direction = poly.size, poly.values, poly.direction
    played, weights = by_slot(poly, poly.values), by_slot(poly, poly.direction)
    _set_right_hand_sides(poly)
    for slot in range(k):
        played[slot] = 0.0
    for _ in range(2):
        solve_core(poly, values, k)
        for slot in range(k):
            played[slot] += weights[slot]
        combine_columns(poly, played, k, direction)
        for row in range(poly.slacks):
            values[row] = 1.0 + direction[row]
    weight = 0.0
    for slot in range(k):
        weight += abs(played[slot])
    poly.residual_bound = largest_in_tight_rows(poly, values) + rounding(poly, k, weight)
    for slot in range(k):
        values[poly.tight[slot]] = ABSENT


# Bases as bit masks of labels. A mask is an array of `length` words.


@inlined
def has_label(mask: Pointer, label: int) -> bool:
    return bool(mask[label >> 6] >> np.uint64(label & 63) & np.uint64(1))


@inlined
def flip_label(mask: Pointer, label: int) -> None:
    mask[label >> 6] ^= np.uint64(1) << np.uint64(label & 63)


@inlined
def copy_mask(source: Pointer, target: Pointer, length: int) -> None:
    for word in range(length):
        target[word] = source[word]


@inlined
def clear_mask(mask: Pointer, length: int) -> None:
    for word in range(length):
        mask[word] = np.uint64(0)


@not_inlined
def write_basis(poly: PolytopeState, mask: Pointer, length: int) -> None:
    clear_mask(mask, length)
    for slot in range(poly.size):
        flip_label(mask, poly.first_strategy + poly.support[slot])
        flip_label(mask, poly.first_slack + poly.tight[slot])


@not_inlined
def go_to_basis(poly: PolytopeState, mask: Pointer) -> bool:
    """Rebuild the basis that a mask gives. Return False if floats cannot tell its core from singular."""
    target, played, tight = poly.target, 0, 0
    for strategy in range(poly.strategies):
        target[played] = strategy
        played += has_label(mask, poly.first_strategy + strategy)
    for row in range(poly.slacks):
        target[poly.slots + tight] = row
        tight += has_label(mask, poly.first_slack + row)
    return rebuild(poly, played)


# Saving a basis, to return to it without a rebuild


@not_inlined
def save_basis(poly: PolytopeState) -> None:
    """Copy the basis into `saved`. The polytope must be one that keeps all its columns."""
    header = poly.saved
    header[0], header[1] = poly.size, poly.fresh
    header[2], header[3] = poly.residual_bound, poly.amplification
    _copy_state(poly, True)


@not_inlined
def restore_basis(poly: PolytopeState) -> None:
    header = poly.saved
    for slot in range(int(header[0]), poly.size):
        by_slot(poly, poly.values)[slot] = ABSENT
    poly.size, poly.fresh = int(header[0]), int(header[1])
    poly.residual_bound, poly.amplification = header[2], header[3]
    _copy_state(poly, False)
    for slot in range(poly.size):
        poly.tight_slot[poly.tight[slot]] = slot


@not_inlined
def _copy_state(poly: PolytopeState, is_saving: bool) -> None:
    k = poly.size
    saved = _copy_array(poly.values, offset_by(poly.saved, WIDTH), poly.height + k, is_saving)
    for array in (poly.support, poly.tight, poly.columns):
        saved = _copy_array(as_floats(array), saved, k, is_saving)
    for tight_slot in range(k):
        saved = _copy_array(inverse_row(poly, tight_slot), saved, k, is_saving)


@inlined
def _copy_array(array: Pointer, saved: Pointer, count: int, is_saving: bool) -> Pointer:
    """Copy an array to or from `saved`, and return the place for the next."""
    source, target = (array, saved) if is_saving else (saved, array)
    for i in vector_starts(count):
        store(target, i, load(source, i))
    return offset_by(saved, WIDTH * ((count + WIDTH - 1) // WIDTH))
