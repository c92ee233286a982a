"""The ratio test in integers, for tableaux whose denominators are small.

A column in floats is rounded to fractions with one denominator, found by continued fractions. Its numerators
are then put into the equations, where every term is an integer too small to be rounded. If the equations
hold, this is the exact column, however poor the floats were.
"""

import numpy as np

from lhtui.engine.kernel.compiling import inlined, not_inlined
from lhtui.engine.kernel.polytope.basis import absolute_sum, combine_columns, largest_in_tight_rows
from lhtui.engine.kernel.polytope.ratio import Edge, direction_error
from lhtui.engine.kernel.polytope.state import (
    EPSILON,
    NO_ROW,
    PolytopeState,
    by_slot,
    inverse_row,
    pivot_work,
    rounding,
    vector_starts,
)
from lhtui.engine.kernel.vectors import Pointer, fma, load, store

ALL_ROWS = -2
"""The `unit_row` of the right-hand side, which has a 1 in every row."""
LIKELY_SHARE = 1 / 64
"""The share of its bound that an error seldom exceeds. A wrong guess costs only time."""


@not_inlined
def leaving_by_integer_columns(poly: PolytopeState, edge: Edge) -> int:
    """Return the row of lexicographically least ratio, or NO_ROW if a denominator is too large."""
    denominator = integer_values(poly)
    own_row = edge.entering if edge.entering < poly.height else NO_ROW
    if denominator:
        d, error = by_slot(poly, poly.direction), direction_error(poly, edge)
        denominator = _to_integers(poly, d, edge.slots, error, own_row, denominator, poly.integer_direction)
    if not denominator:
        return NO_ROW
    candidates, count = poly.candidates, 0
    for row in range(poly.height + poly.size):
        candidates[count] = row
        count += poly.integer_direction[row] > 0.0
    count = _keep_least(poly, poly.integer_values, 0, count)
    return _break_tie(poly, edge, count, denominator) if count else NO_ROW


@inlined
def integer_values(poly: PolytopeState) -> float:
    """Put the exact values' numerators in `integer_values`. Return their denominator, or 0."""
    values, error = by_slot(poly, poly.values), poly.amplification * (poly.residual_bound + EPSILON)
    return _to_integers(poly, values, poly.size, error, ALL_ROWS, 1.0, poly.integer_values)


@inlined
def integer_slack_column(poly: PolytopeState, tight_row: int, known_factor: float) -> float:
    """Fill `integer_column` with a tight slack's column, and return its denominator, or 0."""
    x_row = inverse_row(poly, poly.tight_slot[tight_row])
    error = poly.amplification * rounding(poly, poly.size, absolute_sum(x_row, poly.size))
    return _to_integers(poly, x_row, poly.size, error, tight_row, known_factor, poly.integer_column)


@inlined
def _break_tie(poly: PolytopeState, edge: Edge, end: int, denominator: float) -> int:
    """Compare the candidates, which are sorted by row, in each slack's column in label order."""
    candidates, start, tight_row = poly.candidates, 0, NO_ROW
    while True:
        tight_row = next_tight_row(poly, tight_row, edge.entering)
        # A basic slack's column is 1 in its own row and 0 elsewhere, so that row loses.
        while start + 1 < end and candidates[start] < tight_row:
            start += 1
        if start + 1 == end:
            return int(candidates[start])
        if tight_row == poly.height:
            return NO_ROW
        denominator = integer_slack_column(poly, tight_row, denominator)
        if not denominator:
            return NO_ROW
        end = _keep_least(poly, poly.integer_column, start, end)


@inlined
def next_tight_row(poly: PolytopeState, after: int, entering: int) -> int:
    """Return the first tight row after a given one, or `height` if there is none.

    The entering slack is skipped, since its column gives every row the same ratio.
    """
    following: int = poly.height
    for tight_slot in range(poly.size):
        row = poly.tight[tight_slot]
        if after < row < following and row != entering:
            following = row
    return following


@not_inlined
def _keep_least(poly: PolytopeState, column: Pointer, start: int, end: int) -> int:
    """Keep the candidates from `start` on whose column ÷ entry is least. Return their new end."""
    candidates, entries, kept = (poly.candidates, poly.integer_direction, min(start + 1, end))
    for i in range(start + 1, end):
        row, least = candidates[i], candidates[start]
        excess = _product_difference(column[row], entries[least], column[least], entries[row])
        if excess <= 0.0:
            kept = start if excess < 0.0 else kept
            candidates[kept] = row
            kept += 1
    return kept


@inlined
def _product_difference(a: float, b: float, c: float, d: float) -> float:
    """Return a number with the exact sign of a·b − c·d. Rounding errors tell equal products apart."""
    first, second = a * b, c * d
    return first - second if first != second else fma(a, b, -first) - fma(c, d, -second)


@not_inlined
def _to_integers(
    poly: PolytopeState,
    floats: Pointer,
    count: int,
    error: float,
    unit_row: int,
    known_factor: float,
    column: Pointer,
) -> float:
    """Make a column of the tableau exact, from its strategies' part. Return its denominator, or 0.

    At the origin the column had a 1 in `unit_row`. Slacks come out `grid` times as large as strategies, which
    changes no ratio.
    """
    if not _is_exact(poly, count, 1.0):
        return 0.0
    denominator = common_denominator(floats, count, LIKELY_SHARE * error, known_factor)
    numerators, weight = by_slot(poly, column), denominator
    for slot in range(count):
        numerators[slot] = np.rint(floats[slot] * denominator)
        weight += abs(numerators[slot])
    if not (denominator and _is_exact(poly, count, weight)):
        return 0.0
    combine_columns(poly, numerators, count, column)
    if unit_row >= 0:
        column[unit_row] += denominator
    constant, grid = denominator if unit_row == ALL_ROWS else 0.0, poly.grid
    for i in vector_starts(poly.height):
        store(column, i, np.rint((load(column, i) + constant) * grid))
    for row in range(poly.slacks, poly.height):
        column[row] = 0.0
    poly.work += pivot_work(poly)
    return denominator if largest_in_tight_rows(poly, column) == 0.0 else 0.0


@inlined
def _is_exact(poly: PolytopeState, count: int, weight: float) -> bool:
    """Whether grid·M·z is an integer that its rounding errors cannot hide."""
    return bool(0.0 < poly.grid * rounding(poly, count, weight) < 0.25)


@not_inlined
def common_denominator(floats: Pointer, count: int, error: float, known_factor: float) -> float:
    """Guess a small multiple of `known_factor` that makes all the floats integers, or return 0."""
    denominator = known_factor
    for i in range(count):
        scaled, tolerance = floats[i] * denominator, error * denominator
        fraction = abs(scaled - np.rint(scaled))
        if fraction > tolerance:
            denominator *= _denominator_of(fraction, tolerance)
            if not denominator:
                return 0.0
    return denominator


@inlined
def _denominator_of(fraction: float, tolerance: float) -> float:
    """Return the denominator of the first convergent within the tolerance, by Euclid's algorithm, or 0."""
    earlier, earlier_miss, denominator, miss = 0.0, 1.0, 1.0, fraction
    while miss > denominator * tolerance:
        quotient = np.floor(earlier_miss / miss)
        earlier, denominator = denominator, earlier + quotient * denominator
        earlier_miss, miss = miss, earlier_miss - quotient * miss
        if not denominator * denominator * tolerance < 0.25:  # Any number has such a fraction near it.
            return 0.0
    return denominator
