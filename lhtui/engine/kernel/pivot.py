"""One pivot: propose a leaving row, prove it, and exchange the two variables."""

import numpy as np

from lhtui.engine.draws import as_bits
from lhtui.engine.kernel.direction import (
    absolute_sum,
    combine_columns,
    enter_slack,
    enter_strategy,
    largest_in_tight_rows,
)
from lhtui.engine.kernel.jit import inlined
from lhtui.engine.kernel.lanes import (
    TRIPLE,
    WIDTH,
    Lanes,
    Pointer,
    every,
    everywhere,
    greatest,
    lane_numbers,
    load,
    multiply_add,
    reals,
    store,
    total,
    where,
    wholes,
)
from lhtui.engine.kernel.side import ABSENT, EPSILON, Side, by_slot, inverse_row, rounding, vectors

UNPROVEN = 0
NO_SLOT = -1

Candidates = tuple[Lanes, Lanes, Lanes]
"""Rows in the ratio test: their entries of d, their values and their numbers."""


@inlined
def pivot(side: Side, label: int) -> int:
    """Let a variable enter, and return the label that leaves. After UNPROVEN the side must be rebuilt."""
    k, strategy = side.size, label - side.first_strategy
    if np.uint64(strategy) < np.uint64(side.strategies):
        enter_strategy(side, strategy)
        count, freed, entering = k + 1, NO_SLOT, side.height + k
    else:
        entering = label - side.first_slack
        count, freed = k, wholes(side.tight_slot)[entering]
        enter_slack(side, freed)
    combine_columns(side, by_slot(side, side.direction), count)
    leaving = _steepest_row(side, side.height + count)
    if not _move(side, entering, leaving, count):
        return UNPROVEN
    picked: int = (
        side.first_slack + leaving
        if leaving < side.height
        else side.first_strategy + wholes(side.support)[leaving - side.height]
    )
    exchange(side, freed, leaving, count)
    return picked


@inlined
def _steepest_row(side: Side, rows: int) -> int:
    """The row with the greatest d ÷ value, which is the least ratio. Only a proposal: `_move` proves it."""
    best = _candidates(side, 0)
    for at in range(WIDTH, rows, TRIPLE):
        pair = _steeper(_candidates(side, at), _candidates(side, at + WIDTH))
        best = _steeper(best, _steeper(pair, _candidates(side, at + 2 * WIDTH)))
    entry, value, row = best
    # The row number rides in the low bits of its quotient.
    row_bits = np.uint64(side.row_bits)
    return int(np.int64(greatest(as_bits(entry / value) & ~row_bits | row) & row_bits))


@inlined
def _candidates(side: Side, at: int) -> Candidates:
    return load(reals(side.direction), at), load(reals(side.values), at), lane_numbers() + np.uint64(at)


@inlined
def _steeper(one: Candidates, two: Candidates) -> Candidates:
    second = two[0] * one[1] > one[0] * two[1]
    return where(second, two[0], one[0]), where(second, two[1], one[1]), where(second, two[2], one[2])


@inlined
def _move(side: Side, entering: int, leaving: int, count: int) -> bool:
    """Go along d until `leaving` is zero. True if every other row surely stays positive."""
    values, direction = reals(side.values), reals(side.direction)
    if entering < side.height:
        direction[entering] += 1.0  # Its d is −1: leave only the residual, as in the other tight rows.
    slip = largest_in_tight_rows(side, direction)
    slip += rounding(count, absolute_sum(by_slot(side, side.direction), count))
    value_error, entry_error = side.gain * side.drift, side.gain * slip
    value, entry = values[leaving], direction[leaving]
    step, longest_step = value / entry, (value + value_error) / (entry - entry_error)
    margin = value_error + longest_step * entry_error

    values[leaving] = ABSENT
    clear = everywhere(longest_step) > 0.0
    for at in vectors(side.height + count):
        before, entries = load(values, at), load(direction, at)
        store(values, at, multiply_add(entries, -step, before))
        clear = clear & (multiply_add(entries, -longest_step, before) > margin)
    values[entering] = step
    side.drift += abs(step) * slip + 4.0 * EPSILON
    # No variable of the polytope exceeds 1, so a longer step means that an absent row was proposed.
    return bool(every(clear) & (entry > 1024.0 * entry_error) & (longest_step < 2.0))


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
