"""Exchanging the entering and the leaving variable in X and in the slots."""

from lhtui.engine.kernel.compiling import inlined
from lhtui.engine.kernel.polytope.direction import absolute_sum
from lhtui.engine.kernel.polytope.side import ABSENT, Side, by_slot, inverse_row, vectors
from lhtui.engine.kernel.vectors import (
    Lanes,
    Pointer,
    everywhere,
    load,
    multiply_add,
    reals,
    store,
    total,
    wholes,
)

NO_SLOT = -1


@inlined
def exchange(side: Side, freed: int, leaving: int, count: int) -> None:
    """Update X and the slots. `freed` is the tight slot of an entering slack, or NO_SLOT."""
    k, slot = side.size, leaving - side.height
    reciprocal = 1.0 / reals(side.direction)[leaving]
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
    columns, payoffs, direction = wholes(side.columns), reals(side.scratch), by_slot(side, side.direction)
    for slot in range(count):
        payoffs[slot] = reals(columns[slot])[row] * reciprocal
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
    wholes(side.tight)[tight_slot], wholes(side.tight_slot)[row] = row, tight_slot
    line, direction = inverse_row(side, tight_slot), by_slot(side, side.direction)
    for at in vectors(count):
        store(line, at, load(direction, at) * -reciprocal)
    return absolute_sum(line, count)


@inlined
def _loosen(side: Side, tight_slot: int, count: int) -> None:
    """Drop the line of X of a slack that has entered. The last line moves into its place."""
    side.size = last = count - 1
    row = wholes(side.tight)[last]
    wholes(side.tight)[tight_slot], wholes(side.tight_slot)[row] = row, tight_slot
    for at in vectors(count):
        store(inverse_row(side, tight_slot), at, load(inverse_row(side, last), at))


@inlined
def _vacate(side: Side, slot: int, last: int) -> None:
    columns, support, values = wholes(side.columns), wholes(side.support), by_slot(side, side.values)
    columns[slot], columns[last] = columns[last], columns[slot]
    support[slot] = support[last]
    values[slot] = values[last]
    values[last] = ABSENT
