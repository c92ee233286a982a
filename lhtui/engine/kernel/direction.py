"""The entering variable's column of the tableau, d."""

import numpy as np

from lhtui.engine.kernel.columns import fetch_column
from lhtui.engine.kernel.jit import inlined
from lhtui.engine.kernel.lanes import (
    WIDTH,
    Pointer,
    everywhere,
    lane_numbers,
    load,
    multiply_add,
    reals,
    store,
    total,
    where,
    wholes,
)
from lhtui.engine.kernel.side import Side, by_slot, inverse_row, vectors

GROUP = 3 * WIDTH
"""Rows summed at once: independent sums keep the multipliers busy."""


@inlined
def enter_strategy(side: Side, strategy: int) -> None:
    """The strategies' part of d for an entering strategy, which takes the next slot."""
    k = side.size
    if k % WIDTH == 0:  # The slot begins a vector of X, which may hold remains of another basis.
        for tight_slot in range(k):
            store(inverse_row(side, tight_slot), k, 0.0)
    solve_core(side, fetch_column(side, strategy), k + 1)


@inlined
def solve_core(side: Side, column: Pointer, count: int) -> None:
    """Set the strategies' part of d to X·column[T], followed by −1 in the free slot."""
    k, tight, direction = side.size, wholes(side.tight), by_slot(side, side.direction)
    for at in vectors(count):
        part = where(lane_numbers() == np.uint64(k - at), everywhere(-1.0), everywhere(0.0))
        for tight_slot in range(k):
            part = multiply_add(load(inverse_row(side, tight_slot), at), column[tight[tight_slot]], part)
        store(direction, at, part)


@inlined
def enter_slack(side: Side, tight_slot: int) -> None:
    """The strategies' part of d for an entering slack."""
    row, direction = inverse_row(side, tight_slot), by_slot(side, side.direction)
    for at in vectors(side.size):
        store(direction, at, load(row, at))


@inlined
def combine_columns(side: Side, weights: Pointer, count: int) -> None:
    """Set the slacks' part of d to −M[:, S]·weights."""
    columns, direction, height = wholes(side.columns), reals(side.direction), side.height
    at = 0
    while at + GROUP <= height:
        first = second = third = everywhere(0.0)
        for slot in range(count):
            column, weight = reals(columns[slot]), -everywhere(weights[slot])
            first = multiply_add(load(column, at), weight, first)
            second = multiply_add(load(column, at + WIDTH), weight, second)
            third = multiply_add(load(column, at + 2 * WIDTH), weight, third)
        store(direction, at, first)
        store(direction, at + WIDTH, second)
        store(direction, at + 2 * WIDTH, third)
        at += GROUP
    while at < height:
        rest = everywhere(0.0)
        for slot in range(count):
            rest = multiply_add(load(reals(columns[slot]), at), -everywhere(weights[slot]), rest)
        store(direction, at, rest)
        at += WIDTH


@inlined
def largest_in_tight_rows(side: Side, array: Pointer) -> float:
    tight, largest = wholes(side.tight), 0.0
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
