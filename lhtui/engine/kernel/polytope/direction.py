"""The entering variable's column of the tableau, d."""

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.columns import fetch_column
from lhtui.engine.kernel.polytope.side import Side, by_slot, inverse_row, vectors
from lhtui.engine.kernel.vectors import (
    TRIPLE,
    WIDTH,
    Lanes,
    Pointer,
    accumulate,
    everywhere,
    load,
    reals,
    store,
    total,
    wholes,
)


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
    k, tight, direction = side.size, wholes(side.tight), by_slot(side, side.direction)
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
    columns, height = wholes(side.columns), side.height
    width = WIDTH * len(zeros)
    for start in range(0, height, width):
        at, sums = min(start, height - width), zeros  # The last group overlaps the one before.
        for slot in range(count):
            sums = accumulate(sums, reals(columns[slot]), at, -weights[slot])
        store(out, at, sums)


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
