"""The record that holds one polytope, and the columns of its matrix M.

A column is rescaled from stored payoffs, or drawn at random, when its strategy first enters the basis.
"""

from typing import Any

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.kernel.compiling import inlined, not_inlined
from lhtui.engine.kernel.records import RecordLayout
from lhtui.engine.kernel.vectors import (
    WIDTH,
    Lanes,
    Pointer,
    broadcast,
    float_array,
    from_integers,
    gather,
    int_array,
    lane_numbers,
    lane_sum,
    load,
    offset_by,
    store,
    where,
)

PolytopeState = Any
"""A record with the fields of `POLYTOPE`."""

EPSILON = 2.0**-52
ABSENT = 1e100
"""The value of a row with no basic variable: tight, unused or padding. It never wins a ratio test."""
NO_ROW = -1
USUAL_NOISE = 8.0
"""The `noise` for entries of M that are within 4·EPSILON of the truth."""
CHECK_TOLERANCE = 1e-9
"""The tolerance with which a path's end is checked against M. One that fails goes to exact arithmetic."""

MIN_MAGNITUDE, MAX_MAGNITUDE = 1e-150, 1e150
MAX_OFFSET = 2.0**20
"""Payoffs that are this many times their differences lose too much by rounding."""
SMALL_GRID = 2.0**40
"""The grid up to which rounding grid·M gives its exact value."""

# Where the columns of M come from: three distributions, and four kinds of array.
UNIFORM, NORMAL, DRAWN_INTEGERS, INTEGERS, FLOATS, ROUNDED, RESCALED = range(7)
"""FLOATS stand for their shortest decimals. ROUNDED are quotients, and RESCALED are the entries of M."""

POLYTOPE = RecordLayout("""
    int strategies, slacks
    int height                       # `slacks`, padded to whole vectors
    int slots                        # the most strategies that fit, an entering one included
    int first_strategy, first_slack  # labels
    int row_bits                     # a mask that covers every row number
    int is_bordered                  # whether M has a further row of 1 and column of −1, which meet in 0

    # The basis
    int size                         # k
    int fresh                        # whether it was rebuilt since the last pivot
    double perturbation              # of the right-hand sides; unless it is 0, the guard is off
    double residual_bound            # how far the values may be from satisfying the equations
    double amplification             # the most by which an error in the equations is multiplied in a value
    double* values                   # [height + slots]: each slack by row, then each strategy by slot
    double* inverse                  # [slots][slots]: X, by tight slot and then strategy slot
    int* support                     # [slots]: the strategy in each slot
    int* tight                       # [slots]: the row in each tight slot
    int* tight_slot                  # [slacks]: the reverse of `tight`
    address* columns                 # [slots]: each slot's column of M
    int* target                      # [2][slots]: the support and the tight rows of a basis to rebuild
    double* saved                    # room for a copy of the basis
    double* weights                  # [slots]: an end point's mixed strategy, in any proportion

    # Scratch arrays that are laid out like `values`. The first is d.
    double* direction, integer_values, integer_direction, integer_column
    int* candidates
    # Scratch arrays with an entry for each slot
    double* scratch, remainder, multiples, coefficients
    uint* remainder_residues
    int* nonbasic
    double refined_value             # of the last row whose sign was found by refinement

    # The payoffs
    int source                       # one of UNIFORM to RESCALED
    int game                         # the index of the game that is selected
    double low, span                 # M is 1 + (payoff − low)/span
    double cell_error                # the most that a payoff differs from its float, over `span`
    double noise                     # what the errors of M add to `rounding`, in units of EPSILON
    double grid                      # grid·M has integer entries; 0 if no such number is known
    uint grid_residue                # the grid modulo 2^64
    address payoffs                  # the m×n stored cells
    address residues                 # grid·M modulo 2^64 for the same cells, or 0 if rounding gives that
    int strategy_step, slack_step    # the cells from one strategy, or one slack, to the next
    address matrix                   # double[strategies][height], or 0 if only the support's columns are kept
    int* fetched                     # [strategies]: the game whose column `matrix` holds
    uint series, player, key, second_key  # what drawn payoffs are hashed from
    double along, across             # the parameters of `draws.normal`

    int* stop                        # [1]: another thread sets it to end the work
    int work                         # in about nanoseconds
    int exact_decisions              # the close calls that were decided
""")
polytope_at = POLYTOPE.at

for _function in (
    draws.mix,
    draws.stream_key,
    draws.uniform,
    draws.uniform_integer,
    draws.normal,
    draws.logarithm,
    draws.polynomial,
):
    inlined(_function)


@inlined
def by_slot(poly: PolytopeState, array: Pointer) -> Pointer:
    """Return the strategies' part of an array that is laid out like `values`."""
    return offset_by(array, poly.height)


@inlined
def inverse_row(poly: PolytopeState, tight_slot: int) -> Pointer:
    return offset_by(poly.inverse, poly.slots * tight_slot)


@inlined
def vector_starts(count: int) -> range:
    """Return the index at which each vector starts, in an array of `count` numbers."""
    return range(0, count, WIDTH)


@inlined
def value_error(poly: PolytopeState) -> float:
    """Bound the error of every basic value."""
    return float(poly.amplification * poly.residual_bound)


@inlined
def error_after_step(poly: PolytopeState, step: float, residual: float) -> float:
    """Bound the error of every basic value after a step along a direction that has this residual."""
    return float(poly.amplification * (poly.residual_bound + step * residual))


@inlined
def rounding(poly: PolytopeState, count: int, weight: float) -> float:
    """Bound the error of 1 − M·z for `count` terms with Σ|z| = `weight`, the errors of M included."""
    error: float = (count + poly.noise) * EPSILON * (1.0 + weight)
    return error


@inlined
def pivot_work(poly: PolytopeState) -> int:
    """Estimate a pivot's nanoseconds. This paces the kernel, and shares out a sweep's time."""
    k: int = poly.size
    return 40 + (int(poly.height) * (k + 12) >> 4) + (k * k >> 1)


@not_inlined
def select_game(poly: PolytopeState, index: int) -> bool:
    """Turn to a game. Return False if its payoffs are too extreme for floats."""
    if index == poly.game:
        return True
    if poly.source <= DRAWN_INTEGERS:
        stream = np.uint64(0) if poly.source == NORMAL else poly.player
        poly.key = draws.stream_key(poly.series, np.uint64(index), stream)
        poly.second_key = draws.stream_key(poly.series, np.uint64(index), np.uint64(1))
    elif poly.source != RESCALED and not _measure_payoffs(poly):
        return False
    poly.game = index
    return True


@inlined
def _measure_payoffs(poly: PolytopeState) -> bool:
    """Find how stored payoffs map into [1, 2], and what error that leaves."""
    low, high, all_integers = _payoff_range(poly)
    magnitude, span = max(-low, high), high - low
    if all_integers and poly.source != ROUNDED and magnitude < 2.0**52:
        span = max(span, 1.0)
        poly.cell_error, poly.grid = 0.0, span if span < SMALL_GRID else 0.0
    elif MIN_MAGNITUDE < magnitude < min(MAX_MAGNITUDE, MAX_OFFSET * span):
        roundings = 3 if poly.source == ROUNDED else 1
        poly.cell_error, poly.grid = roundings * 0.5 * EPSILON * magnitude / span, 0.0
    else:
        return False
    # An entry of M rests on its own payoff, on the least twice, and on the greatest.
    poly.low, poly.span, poly.noise = low, span, USUAL_NOISE + 4.0 * poly.cell_error / EPSILON
    poly.residues, poly.grid_residue = 0, np.uint64(poly.grid)
    return True


@inlined
def _payoff_range(poly: PolytopeState) -> tuple[float, float, bool]:
    """Return the least and the greatest payoff, and whether all are integers."""
    cells, low, high = poly.strategies * poly.slacks, _stored_payoff(poly, 0), _stored_payoff(poly, 0)
    lows, highs, fractions = broadcast(low), broadcast(high), broadcast(0.0)
    for i in range(0, cells - WIDTH + 1, WIDTH):
        payoffs = _as_payoffs(poly, load(float_array(poly.payoffs), i))
        lows, highs = where(lows > payoffs, payoffs, lows), where(payoffs > highs, payoffs, highs)
        fractions = fractions + abs(payoffs - np.rint(payoffs))
    lanes, fraction = poly.scratch, lane_sum(fractions)
    store(lanes, 0, (lows, highs))
    for lane in range(WIDTH):
        low, high = min(low, lanes[lane]), max(high, lanes[WIDTH + lane])
    for cell in range(cells - cells % WIDTH, cells):
        payoff = _stored_payoff(poly, cell)
        low, high, fraction = min(low, payoff), max(high, payoff), fraction + abs(payoff - np.rint(payoff))
    return low, high, fraction == 0.0


@inlined
def _as_payoffs(poly: PolytopeState, cells: Lanes) -> Lanes:
    return from_integers(draws.as_bits(cells)) if poly.source == INTEGERS else cells


@inlined
def _stored_payoff(poly: PolytopeState, cell: int) -> float:
    if poly.source == INTEGERS:
        return float(int_array(poly.payoffs)[cell])
    return float(float_array(poly.payoffs)[cell])


@inlined
def cell_of(poly: PolytopeState, row: int, slot: int) -> int:
    """Return the index of the payoff behind an entry of M."""
    cell: int = poly.support[slot] * poly.strategy_step + row * poly.slack_step
    return cell


@inlined
def entry_of(poly: PolytopeState, row: int, slot: int) -> float:
    """Return an entry of M, in the column that a slot holds."""
    entry: float = float_array(poly.columns[slot])[row]
    return entry


@inlined
def payoff_of(poly: PolytopeState, row: int, slot: int) -> float:
    """Return the payoff behind an entry of M, to within `cell_error`."""
    if poly.source > DRAWN_INTEGERS:
        return _stored_payoff(poly, cell_of(poly, row, slot))
    payoff: float = poly.low + (entry_of(poly, row, slot) - 1.0) * poly.span
    return float(np.rint(payoff)) if poly.source == DRAWN_INTEGERS else payoff


@inlined
def fetch_column(poly: PolytopeState, strategy: int) -> Pointer:
    """Put a strategy and its column in the first free slot."""
    columns, slot = poly.columns, poly.size
    poly.support[slot] = strategy
    if poly.matrix:
        columns[slot] = poly.matrix + 8 * poly.height * strategy
        if poly.fetched[strategy] == poly.game:
            return float_array(columns[slot])
        poly.fetched[strategy] = poly.game
    _make_column(poly, strategy, float_array(columns[slot]))
    return float_array(columns[slot])


@not_inlined
def _make_column(poly: PolytopeState, strategy: int, column: Pointer) -> None:
    is_border = strategy == poly.strategies
    if is_border:
        for i in vector_starts(poly.height):
            store(column, i, -1.0)
    elif poly.source <= DRAWN_INTEGERS:
        _draw_column(poly, strategy, column)
    else:
        _read_column(poly, strategy, column)
    if poly.is_bordered:
        column[poly.slacks] = 0.0 if is_border else 1.0


@inlined
def _read_column(poly: PolytopeState, strategy: int, column: Pointer) -> None:
    low, scale, first, step = poly.low, 1.0 / poly.span, strategy * poly.strategy_step, poly.slack_step
    for i in range(0, poly.slacks - WIDTH + 1, WIDTH):
        payoffs = _as_payoffs(poly, gather(float_array(poly.payoffs), first + i * step, step))
        store(column, i, (payoffs - low) * scale + 1.0)
    for row in range(poly.slacks - poly.slacks % WIDTH, poly.slacks):
        column[row] = (_stored_payoff(poly, first + row * step) - low) * scale + 1.0


@inlined
def _draw_column(poly: PolytopeState, strategy: int, column: Pointer) -> None:
    stride = np.uint64(poly.slack_step) * draws.GOLDEN
    counter = lane_numbers() * stride + (np.uint64(strategy * poly.strategy_step) * draws.GOLDEN + poly.key)
    increment = np.uint64(WIDTH) * stride
    if poly.source == UNIFORM:
        for i in vector_starts(poly.height):
            store(column, i, draws.uniform(counter))
            counter = counter + increment
    elif poly.source == NORMAL:
        apart, along, across = poly.second_key - poly.key, poly.along, poly.across
        for i in vector_starts(poly.height):
            store(column, i, draws.normal(counter, counter + apart, along, across))
            counter = counter + increment
    elif poly.source == DRAWN_INTEGERS:
        choices = poly.span
        for i in vector_starts(poly.height):
            store(column, i, draws.uniform_integer(counter, choices) * (1.0 / choices) + 1.0)
            counter = counter + increment
