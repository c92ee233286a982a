"""Going to a side's basis: by its mask of labels (see `pivoting/masks`), or by a copy of its state."""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined, seldom
from lhtui.engine.kernel.polytope.state import (
    ABSENT,
    Side,
    by_slot,
    fetch_column,
    inverse_row,
    pivot_work,
    rounding,
    vectors,
)
from lhtui.engine.kernel.vectors import (
    TRIPLE,
    WIDTH,
    Lanes,
    Pointer,
    accumulate,
    everywhere,
    float_array,
    int_array,
    load,
    multiply_add,
    peek,
    store,
    total,
    uint_array,
)

# The entering variable's column of the tableau, d.


@inlined
def enter_strategy(side: Side, strategy: int) -> None:
    """The strategies' part of d for an entering strategy, which takes the next slot."""
    k = side.size
    if k % WIDTH == 0:  # The slot begins a vector of X, which may hold remains of another basis.
        for tight_slot in range(k):
            store(inverse_row(side, tight_slot), k, 0.0)
    solve_core(side, fetch_column(side, strategy), k + 1)
    by_slot(side, side.direction)[k] = -1.0


@inlined
def solve_core(side: Side, column: Pointer, count: int) -> None:
    """Set the strategies' part of d to X·column[T]."""
    k, tight, direction = side.size, int_array(side.tight), by_slot(side, side.direction)
    zero = everywhere(0.0)
    for at in range(0, count, TRIPLE):  # Lanes past the last vector of `count` are never read.
        sums = (zero, zero, zero)
        for tight_slot in range(k):
            sums = accumulate(sums, inverse_row(side, tight_slot), at, column[tight[tight_slot]])
        store(direction, at, sums)


@inlined
def enter_slack(side: Side, tight_slot: int) -> None:
    """The strategies' part of d for an entering slack."""
    row, direction = inverse_row(side, tight_slot), by_slot(side, side.direction)
    for at in vectors(side.size):
        store(direction, at, load(row, at))


@inlined
def combine_columns(side: Side, weights: Pointer, count: int, out: Pointer) -> None:
    """Set `out` to −M[:, S]·weights, which for the strategies' part of d is its slacks' part."""
    zero = everywhere(0.0)
    if side.height < 7 * WIDTH:
        _combine_in_groups(side, weights, count, out, (zero, zero, zero))
    else:
        _combine_in_groups(side, weights, count, out, (zero, zero, zero, zero, zero, zero, zero))


@called
def combine_rarely(side: Side, weights: Pointer, count: int, out: Pointer) -> None:
    """The same, compiled once for all callers but the pivot itself."""
    combine_columns(side, weights, count, out)


@inlined
def _combine_in_groups(
    side: Side, weights: Pointer, count: int, out: Pointer, zeros: tuple[Lanes, ...]
) -> None:
    columns, height = int_array(side.columns), side.height
    width = WIDTH * len(zeros)
    for start in range(0, height, width):
        at, sums = min(start, height - width), zeros  # The last group overlaps the one before.
        for slot in range(count):
            sums = accumulate(sums, float_array(columns[slot]), at, -weights[slot])
        store(out, at, sums)


@inlined
def largest_in_tight_rows(side: Side, array: Pointer) -> float:
    tight, largest = int_array(side.tight), 0.0
    for tight_slot in range(side.size):
        largest = max(largest, abs(array[tight[tight_slot]]))
    return largest


@inlined
def absolute_sum(array: Pointer, count: int) -> float:
    sums = everywhere(0.0)
    for at in vectors(count):
        sums = sums + abs(load(array, at))
    result: float = total(sums)
    return result


# Exchanging the entering and the leaving variable in X and in the slots.


NO_SLOT = -1


@inlined
def exchange(side: Side, freed: int, leaving: int, count: int) -> None:
    """Update X and the slots. `freed` is the tight slot of an entering slack, or NO_SLOT."""
    k, slot = side.size, leaving - side.height
    reciprocal = 1.0 / float_array(side.direction)[leaving]
    if slot < 0:
        size_of_inverse = _eliminate_by_slack(side, leaving, count, reciprocal)
        size_of_inverse += _tighten(side, k if freed == NO_SLOT else freed, leaving, count, reciprocal)
        side.size = count
    else:
        if freed != NO_SLOT:
            _loosen(side, freed, count)
        size_of_inverse = _eliminate_by_strategy(side, slot, count, reciprocal)
        _vacate(side, slot, count - 1)
    # Two rows of M differ by at most 1 in each entry, so no row of the tableau sums to more than this.
    side.gain = 2.0 * (2.0 + size_of_inverse)
    side.fresh = 0


@inlined
def _eliminate_by_slack(side: Side, row: int, count: int, reciprocal: float) -> float:
    """The row operations on X when a slack leaves. Its row of the tableau is −M[row, S]·X."""
    columns, payoffs, direction = (
        int_array(side.columns),
        float_array(side.scratch),
        by_slot(side, side.direction),
    )
    for slot in range(count):
        payoffs[slot] = float_array(columns[slot])[row] * reciprocal
    sums = everywhere(0.0)
    for tight_slot in range(side.size):
        line, products = inverse_row(side, tight_slot), everywhere(0.0)
        for at in vectors(count):
            products = multiply_add(load(line, at), load(payoffs, at), products)
        sums = sums + _add_multiple(line, direction, total(products), count)
    size: float = total(sums)
    return size


@inlined
def _eliminate_by_strategy(side: Side, slot: int, count: int, reciprocal: float) -> float:
    """The row operations on X when a strategy leaves. The last slot moves into its place."""
    direction, last, sums = by_slot(side, side.direction), count - 1, everywhere(0.0)
    for tight_slot in range(last):
        line = inverse_row(side, tight_slot)
        sums = sums + _add_multiple(line, direction, -line[slot] * reciprocal, count)
        line[slot] = line[last]
        line[last] = 0.0
    size: float = total(sums)
    return size


@inlined
def _add_multiple(line: Pointer, direction: Pointer, factor: float, count: int) -> Lanes:
    """line += factor·direction. Returns lanes that add up to the line's absolute sum."""
    sums = everywhere(0.0)
    for at in vectors(count):
        updated = multiply_add(load(direction, at), factor, load(line, at))
        store(line, at, updated)
        sums = sums + abs(updated)
    return sums


@inlined
def _tighten(side: Side, tight_slot: int, row: int, count: int, reciprocal: float) -> float:
    """Give a slack that has left its line of X."""
    int_array(side.tight)[tight_slot], int_array(side.tight_slot)[row] = row, tight_slot
    line, direction = inverse_row(side, tight_slot), by_slot(side, side.direction)
    for at in vectors(count):
        store(line, at, load(direction, at) * -reciprocal)
    return absolute_sum(line, count)


@inlined
def _loosen(side: Side, tight_slot: int, count: int) -> None:
    """Drop the line of X of a slack that has entered. The last line moves into its place."""
    side.size = last = count - 1
    row = int_array(side.tight)[last]
    int_array(side.tight)[tight_slot], int_array(side.tight_slot)[row] = row, tight_slot
    for at in vectors(count):
        store(inverse_row(side, tight_slot), at, load(inverse_row(side, last), at))


@inlined
def _vacate(side: Side, slot: int, last: int) -> None:
    columns, support, values = int_array(side.columns), int_array(side.support), by_slot(side, side.values)
    columns[slot], columns[last] = columns[last], columns[slot]
    support[slot] = support[last]
    values[slot] = values[last]
    values[last] = ABSENT


# Setting a side to a basis from scratch, which sheds all the error gathered on the way there.


@inlined
def restart(side: Side) -> None:
    """Go to the origin."""
    values = float_array(side.values)
    for at in vectors(side.height):
        store(values, at, 1.0)
    for at in range(side.slacks, side.height, WIDTH):
        store(values, at, ABSENT)
    for at in vectors(side.size + 1):
        store(values, side.height + at, ABSENT)
    side.size, side.drift, side.gain, side.fresh = 0, 0.0, 1.0, 1


@seldom
def refresh(side: Side) -> bool:
    """Rebuild the present basis."""
    wanted = int_array(side.wanted)
    for slot in range(side.size):
        wanted[slot], wanted[side.slots + slot] = int_array(side.support)[slot], int_array(side.tight)[slot]
    return rebuild(side, side.size)


@called
def rebuild(side: Side, k: int) -> bool:
    """Go to the basis in `wanted`. False if floats cannot tell its core from a singular one."""
    restart(side)
    if k == 0:
        return True
    if not invert_core(side, k):
        return False
    _solve_values(side)
    side.work += k * pivot_work(side)
    side.fresh = 1
    return True


@inlined
def invert_core(side: Side, k: int) -> bool:
    """Gaussian elimination with partial pivoting: each strategy enters in its best wanted row."""
    strategies, rows = int_array(side.wanted), int_array(side.wanted + 8 * side.slots)
    direction = float_array(side.direction)
    for done in range(k):
        if peek(int_array(side.stop)):
            return False
        enter_strategy(side, strategies[done])
        combine_rarely(side, by_slot(side, side.direction), done + 1, direction)
        for other in range(done + 1, k):
            if abs(direction[rows[other]]) > abs(direction[rows[done]]):
                rows[done], rows[other] = rows[other], rows[done]
        if not abs(direction[rows[done]]) > 1e-12:
            return False
        exchange(side, NO_SLOT, rows[done], done + 1)
    return True


@inlined
def _solve_values(side: Side) -> None:
    """z = X·1, and again for what is left in the tight rows: one round of iterative refinement."""
    k, values, direction = side.size, float_array(side.values), float_array(side.direction)
    played, weights = by_slot(side, side.values), by_slot(side, side.direction)
    for slot in range(k):
        played[slot] = 0.0
    for _ in range(2):
        solve_core(side, values, k)
        for slot in range(k):
            played[slot] += weights[slot]
        combine_rarely(side, played, k, direction)
        for row in range(side.slacks):
            values[row] = 1.0 + direction[row]
    weight = 0.0
    for slot in range(k):
        weight += abs(played[slot])
    side.drift = largest_in_tight_rows(side, values) + rounding(side, k, weight)
    for slot in range(k):
        values[int_array(side.tight)[slot]] = ABSENT


@inlined
def has(mask: int, label: int) -> bool:
    return bool(uint_array(mask)[label >> 6] >> np.uint64(label & 63) & np.uint64(1))


@inlined
def flip(mask: int, label: int) -> None:
    uint_array(mask)[label >> 6] ^= np.uint64(1) << np.uint64(label & 63)


@inlined
def copy(source: int, target: int, length: int) -> None:
    for word in range(length):
        uint_array(target)[word] = uint_array(source)[word]


@inlined
def clear(mask: int, length: int) -> None:
    for word in range(length):
        uint_array(mask)[word] = np.uint64(0)


@called
def write_basis(side: Side, mask: int, length: int) -> None:
    clear(mask, length)
    for slot in range(side.size):
        flip(mask, side.first_strategy + int_array(side.support)[slot])
        flip(mask, side.first_slack + int_array(side.tight)[slot])


@called
def go_to(side: Side, mask: int) -> bool:
    """Rebuild at a basis. False if floats cannot tell its core from a singular one."""
    wanted, played, tight = int_array(side.wanted), 0, 0
    for strategy in range(side.strategies):
        wanted[played] = strategy
        played += has(mask, side.first_strategy + strategy)
    for row in range(side.slacks):
        wanted[side.slots + tight] = row
        tight += has(mask, side.first_slack + row)
    return rebuild(side, played)


@called
def save(side: Side) -> None:
    """Keep a copy of the basis, to come back to. The side must keep its columns."""
    header = float_array(side.saved)
    header[0], header[1], header[2], header[3] = side.size, side.drift, side.gain, side.fresh
    _transfer(side, True)


@called
def restore(side: Side) -> None:
    header = float_array(side.saved)
    for slot in range(int(header[0]), side.size):
        by_slot(side, side.values)[slot] = ABSENT
    side.size, side.drift, side.gain, side.fresh = int(header[0]), header[1], header[2], int(header[3])
    _transfer(side, False)
    for slot in range(side.size):
        int_array(side.tight_slot)[int_array(side.tight)[slot]] = slot


@called
def _transfer(side: Side, is_saving: bool) -> None:
    k = side.size
    at = _transfer_array(side.values, side.saved + 8 * WIDTH, side.height + k, is_saving)
    for array in (side.support, side.tight, side.columns):
        at = _transfer_array(array, at, k, is_saving)
    for tight_slot in range(k):
        at = _transfer_array(side.inverse + 8 * side.slots * tight_slot, at, k, is_saving)


@inlined
def _transfer_array(array: int, saved: int, count: int, is_saving: bool) -> int:
    """Returns where the next copy starts."""
    source, target = (array, saved) if is_saving else (saved, array)
    for at in vectors(count):
        store(float_array(target), at, load(float_array(source), at))
    return saved + 8 * WIDTH * ((count + WIDTH - 1) // WIDTH)
