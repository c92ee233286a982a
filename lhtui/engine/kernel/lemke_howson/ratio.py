"""The ratio test: propose a leaving row, move along the edge, and prove that no error could change it."""

import numpy as np

from lhtui.engine.families.draws import as_bits
from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.lemke_howson.direction import absolute_sum, largest_in_tight_rows
from lhtui.engine.kernel.lemke_howson.side import (
    ABSENT,
    EPSILON,
    Side,
    by_slot,
    inverse_row,
    rounding,
    vectors,
)
from lhtui.engine.kernel.vectors import (
    TRIPLE,
    WIDTH,
    Lanes,
    every,
    everywhere,
    greatest,
    lane_numbers,
    load,
    multiply_add,
    reals,
    store,
    where,
    wholes,
)

SURE = 1024.0
"""How many times its own error a quantity must be, to be relied on."""

Candidates = tuple[Lanes, Lanes, Lanes]
"""Rows in the ratio test: their entries of d, their values and their numbers."""


@inlined
def steepest_row(side: Side, rows: int) -> int:
    """The row with the greatest d ÷ value, which is the least ratio. Only a proposal: `move` proves it."""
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
def move(side: Side, entering: int, leaving: int, count: int) -> bool:
    """Go along d until `leaving` is zero. True if every other row surely stays positive."""
    values, direction = reals(side.values), reals(side.direction)
    weight = absolute_sum(by_slot(side, side.direction), count)
    residual = _residual(side, entering) + rounding(count, weight)
    value, entry, drift = values[leaving], direction[leaving], side.drift
    step, longest = value / entry, _longest_step(value, entry, side.gain * drift, side.gain * residual)

    values[leaving] = ABSENT
    proven = _step_along(side, side.height + count, step, longest, side.gain * (drift + longest * residual))
    side.drift = drift + abs(step) * residual + 4.0 * EPSILON
    inverse_is_sound = SURE * side.gain * residual < 1.0 + weight
    if not proven and inverse_is_sound:
        proven = _clear_by_own_gains(side, leaving, value, count, drift + 4.0 * EPSILON, residual)
    values[entering] = step
    return proven


@inlined
def _residual(side: Side, entering: int) -> float:
    """How far d is from 0 in the tight rows."""
    direction = reals(side.direction)
    if entering < side.height:
        direction[entering] += 1.0  # An entering slack's own d is −1.
    return largest_in_tight_rows(side, direction)


@inlined
def _step_along(side: Side, rows: int, step: float, longest: float, margin: float) -> bool:
    """Move the values by `step`. True if even the `longest` step leaves each of them above `margin`."""
    values, direction = reals(side.values), reals(side.direction)
    clear = everywhere(longest) > 0.0
    for at in vectors(rows):
        before, entries = load(values, at), load(direction, at)
        store(values, at, multiply_add(entries, -step, before))
        clear = clear & (multiply_add(entries, -longest, before) > margin)
    return bool(every(clear))


@inlined
def _longest_step(value: float, entry: float, value_error: float, entry_error: float) -> float:
    """The most that value ÷ entry can truly be, or −1 if this row may not bound the step at all."""
    longest = (value + value_error) / (entry - entry_error)
    # No variable of the polytope exceeds 1, so a longer step means that an absent row was proposed.
    return longest if (entry > SURE * entry_error) & (longest < 2.0) else -1.0


@called
def _clear_by_own_gains(
    side: Side, leaving: int, value: float, count: int, drift: float, residual: float
) -> bool:
    """A second look after the move. The few rows that are close get their own gains, at k² each."""
    values, direction, gain = reals(side.values), reals(side.direction), _gain_of_row(side, leaving)
    longest = _longest_step(value, direction[leaving], gain * drift, gain * residual)
    further, error = longest - value / direction[leaving], drift + longest * residual
    if not longest > 0.0:
        return False
    for row in range(side.height + count):
        left = values[row] - further * direction[row]
        if not (left > side.gain * error or (left > 0.0 and left > _gain_of_row(side, row) * error)):
            return False
    return True


@inlined
def _gain_of_row(side: Side, row: int) -> float:
    """The absolute sum of a row of the tableau over the slacks' columns, doubled for X's own error."""
    columns, total = wholes(side.columns), 1.0
    for tight_slot in range(side.size):
        line, entry = inverse_row(side, tight_slot), 0.0
        if row < side.height:
            for slot in range(side.size):
                entry += line[slot] * reals(columns[slot])[row]
        else:
            entry = line[row - side.height]
        total += abs(entry)
    result: float = max(2.0 * total, side.gain / SURE)
    return result
