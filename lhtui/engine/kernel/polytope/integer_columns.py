"""The ratio test in whole numbers, for tableaux whose denominators are small.

A column in floats is rounded to fractions with one denominator, found by continued fractions. Its numerators
are then put into the equations, where every term is a whole number too small to be rounded. If the equations
hold, this is the exact column, however poor the floats were.
"""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.basis import absolute_sum, combine_rarely, largest_in_tight_rows
from lhtui.engine.kernel.polytope.ratio import Edge
from lhtui.engine.kernel.polytope.state import (
    EPSILON,
    NO_ROW,
    Side,
    by_slot,
    inverse_row,
    pivot_work,
    rounding,
    vectors,
)
from lhtui.engine.kernel.vectors import Pointer, float_array, fused, int_array, load, store

ALL_ROWS = -2
"""Stands for the right-hand side, which has a 1 in every row."""
LIKELY_SHARE = 1 / 64
"""Of an error's bound, what the error seldom exceeds. A wrong guess costs only time."""


@called
def leaving_by_whole_columns(side: Side, edge: Edge) -> int:
    """The row with the lexicographic minimum ratio, or NO_ROW if a column has no small denominator."""
    denominator = whole_values(side)
    own_row = edge.entering if edge.entering < side.height else NO_ROW
    if denominator:
        d, error = by_slot(side, side.direction), side.gain * edge.residual
        denominator = _to_whole(side, d, edge.slots, error, own_row, denominator, side.whole_entries)
    if not denominator:
        return NO_ROW
    candidates, count = int_array(side.candidates), 0
    for row in range(side.height + side.size):
        candidates[count] = row
        count += float_array(side.whole_entries)[row] > 0.0
    count = _keep_least(side, float_array(side.whole_values), 0, count)
    return _break_tie(side, edge, count, denominator) if count else NO_ROW


@inlined
def whole_values(side: Side) -> float:
    """Fill `whole_values`, and return their denominator, or 0."""
    error = side.gain * (side.drift + EPSILON)
    return _to_whole(side, by_slot(side, side.values), side.size, error, ALL_ROWS, 1.0, side.whole_values)


@inlined
def whole_slack_column(side: Side, tight_row: int, known_factor: float) -> float:
    """Fill `whole_column` with a tight slack's column, and return its denominator, or 0."""
    line = inverse_row(side, int_array(side.tight_slot)[tight_row])
    error = side.gain * rounding(side, side.size, absolute_sum(line, side.size))
    return _to_whole(side, line, side.size, error, tight_row, known_factor, side.whole_column)


@inlined
def _break_tie(side: Side, edge: Edge, end: int, denominator: float) -> int:
    """Compare the candidates in each slack's column, in label order.

    They stand in the order of their rows.
    """
    candidates, start, tight_row = int_array(side.candidates), 0, NO_ROW
    while True:
        tight_row = next_tight_row(side, tight_row, edge.entering)
        # A basic slack's column is 1 in its own row and 0 elsewhere, so that row loses.
        while start + 1 < end and candidates[start] < tight_row:
            start += 1
        if start + 1 == end:
            return int(candidates[start])
        if tight_row == side.height:
            return NO_ROW
        denominator = whole_slack_column(side, tight_row, denominator)
        if not denominator:
            return NO_ROW
        end = _keep_least(side, float_array(side.whole_column), start, end)


@inlined
def next_tight_row(side: Side, after: int, entering: int) -> int:
    """`height` if there is none. The entering slack's column is the same ratio for all, so it is left out."""
    following: int = side.height
    for tight_slot in range(side.size):
        row = int_array(side.tight)[tight_slot]
        if after < row < following and row != entering:
            following = row
    return following


@called
def _keep_least(side: Side, column: Pointer, start: int, end: int) -> int:
    """Keep the candidates from `start` on whose column ÷ entry is least. Returns their new end."""
    candidates, entries, kept = (
        int_array(side.candidates),
        float_array(side.whole_entries),
        min(start + 1, end),
    )
    for at in range(start + 1, end):
        row, least = candidates[at], candidates[start]
        excess = product_difference(column[row], entries[least], column[least], entries[row])
        if excess <= 0.0:
            kept = start if excess < 0.0 else kept
            candidates[kept] = row
            kept += 1
    return kept


@inlined
def product_difference(a: float, b: float, c: float, d: float) -> float:
    """A number with the exact sign of a·b − c·d. Equal rounded products are told apart by their errors."""
    first, second = a * b, c * d
    difference: float = first - second if first != second else fused(a, b, -first) - fused(c, d, -second)
    return difference


@called
def _to_whole(
    side: Side, floats: Pointer, count: int, error: float, unit_row: int, known_factor: float, out: int
) -> float:
    """Make a column of the tableau exact, from its strategies' part. Returns its denominator, or 0.

    At the origin the column had a 1 in `unit_row`. Slacks come out `grid` times as large as strategies, which
    changes no ratio.
    """
    if not _is_exact(side, count, 1.0):
        return 0.0
    denominator = common_denominator(floats, count, LIKELY_SHARE * error, known_factor)
    numerators, column, weight = by_slot(side, out), float_array(out), denominator
    for slot in range(count):
        numerators[slot] = np.rint(floats[slot] * denominator)
        weight += abs(numerators[slot])
    if not (denominator and _is_exact(side, count, weight)):
        return 0.0
    combine_rarely(side, numerators, count, column)
    if unit_row >= 0:
        column[unit_row] += denominator
    constant, grid = denominator if unit_row == ALL_ROWS else 0.0, side.grid
    for at in vectors(side.height):
        store(column, at, np.rint((load(column, at) + constant) * grid))
    for row in range(side.slacks, side.height):
        column[row] = 0.0
    side.work += pivot_work(side)
    return denominator if largest_in_tight_rows(side, column) == 0.0 else 0.0


@inlined
def _is_exact(side: Side, count: int, weight: float) -> bool:
    """Whether grid·M·z is a whole number that its rounding errors cannot hide."""
    return bool(0.0 < side.grid * rounding(side, count, weight) < 0.25)


@called
def common_denominator(floats: Pointer, count: int, error: float, known_factor: float) -> float:
    """A guess at a small multiple of `known_factor` that makes all the floats whole, or 0."""
    denominator = known_factor
    for at in range(count):
        scaled, tolerance = floats[at] * denominator, error * denominator
        fraction = abs(scaled - np.rint(scaled))
        if fraction > tolerance:
            denominator *= _denominator_of(fraction, tolerance)
            if not denominator:
                return 0.0
    return denominator


@inlined
def _denominator_of(fraction: float, tolerance: float) -> float:
    """That of the first convergent within the tolerance, by Euclid's algorithm on 1 and the fraction."""
    earlier, earlier_miss, denominator, miss = 0.0, 1.0, 1.0, fraction
    while miss > denominator * tolerance:
        quotient = np.floor(earlier_miss / miss)
        earlier, denominator = denominator, earlier + quotient * denominator
        earlier_miss, miss = miss, earlier_miss - quotient * miss
        if not denominator * denominator * tolerance < 0.25:  # Any number has such a fraction near it.
            return 0.0
    return denominator
