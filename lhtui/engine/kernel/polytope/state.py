"""Supplying columns of M. Each is rescaled from an array, or drawn, when its strategy first enters."""

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.records import Layout, Record
from lhtui.engine.kernel.vectors import (
    WIDTH,
    Lanes,
    Pointer,
    everywhere,
    float_array,
    from_integers,
    gather,
    int_array,
    lane_numbers,
    load,
    store,
    total,
    where,
)

# The record that holds one polytope's state.


Side = Record

EPSILON = 2.0**-52
ABSENT = 1e100
"""The value of a row with no basic variable: tight, unused or padding. It never wins a ratio test."""
NO_ROW = -1

# Where the columns of M come from: three distributions, and four kinds of array.
UNIFORM, NORMAL, WHOLE, INTEGERS, FLOATS, ROUNDED, RESCALED = range(7)
"""FLOATS stand for their shortest decimals. ROUNDED are quotients, and RESCALED are the entries of M."""

_SHAPE = [
    "strategies",
    "slacks",
    "height",  # `slacks`, padded to whole vectors
    "slots",  # the most strategies that fit, an entering one included; also the stride of `inverse`
    "first_strategy",  # a label
    "first_slack",  # a label
    "row_bits",  # a mask that covers every row number
    "is_bordered",  # whether M has a further row of 1, and a further column of −1, with 0 where they meet
]
_BASIS = [
    "size",  # k
    "fresh",  # whether the state was rebuilt since the last pivot
    "values",  # double[height + slots]: each slack by row, then each strategy by slot
    "inverse",  # double[slots][slots]: X, by tight slot and then strategy slot
    "support",  # int[slots]: the strategy in each slot
    "tight",  # int[slots]: the row in each tight slot
    "tight_slot",  # int[slacks]: the reverse of `tight`
    "columns",  # int[slots]: the address of each slot's column of M
    "wanted",  # int[2][slots]: the support and the tight rows of a basis to rebuild
    "saved",  # double[height + slots + slots·(slots + 3)]: room for a copy of the basis
    "weights",  # double[slots]: an end point's mixed strategy, in any proportion
]
ROW_SPACE = [
    "direction",  # d
    "whole_values",
    "whole_entries",
    "whole_column",
    "candidates",
]
"""Room to work in, each laid out like `values`. Sides that take turns share it."""
SLOT_SPACE = ["scratch", "remainder", "remainder_residues", "multiples", "coefficients", "nonbasic"]
"""The like, with an entry for each slot."""
_PAYOFFS = [
    "source",
    "game",  # its index
    "payoffs",  # an array's m×n cells
    "residues",  # grid·M modulo 2^64 for the same cells, or 0 if rounding gives that
    "strategy_step",  # the cells from one strategy to the next
    "slack_step",
    "matrix",  # double[strategies][height], or 0 if only the support's columns are kept
    "fetched",  # int[strategies]: the game whose column `matrix` holds
]
_COUNTS = [
    "stop",  # int[1]: another thread sets it to end the work
    "work",  # in about nanoseconds
    "exact_decisions",
]
_REALS = [
    "drift",
    "gain",
    "low",  # M is 1 + (payoff − low)/span
    "span",
    "cell_error",  # the most that a payoff differs from its float, over `span`
    "noise",  # what the errors of M add to `rounding`, in units of EPSILON
    "grid",  # grid·M is whole; 0 if no such number is known
    "refined_value",  # of the last row whose sign was found by refinement
    "along",
    "across",
]
_WORDS = ["series", "player", "key", "second_key", "grid_residue"]

SIDE = Layout([*_SHAPE, *_BASIS, *ROW_SPACE, *SLOT_SPACE, *_PAYOFFS, *_COUNTS], _REALS, _WORDS)
side_at = SIDE.at

USUAL_NOISE = 8.0
"""Enough for entries of M that are within 4·EPSILON of the truth."""


@inlined
def by_slot(side: Side, array: int) -> Pointer:
    """The strategies' part of an array that is laid out like `values`."""
    return float_array(array + 8 * side.height)


@inlined
def inverse_row(side: Side, tight_slot: int) -> Pointer:
    return float_array(side.inverse + 8 * side.slots * tight_slot)


@inlined
def vectors(count: int) -> range:
    """Where each vector starts, in an array of `count` numbers."""
    return range(0, count, WIDTH)


@inlined
def rounding(side: Side, count: int, weight: float) -> float:
    """The error of 1 − M·z for `count` terms with Σ|z| = `weight`, the errors of M itself included."""
    error: float = (count + side.noise) * EPSILON * (1.0 + weight)
    return error


@inlined
def pivot_work(side: Side) -> int:
    """About the nanoseconds that a pivot takes. It paces the kernel, and shares out a sweep's time."""
    k: int = side.size
    return 40 + (int(side.height) * (k + 12) >> 4) + (k * k >> 1)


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


LEAST_MAGNITUDE, MOST_MAGNITUDE = 1e-150, 1e150
MOST_OFFSET = 2.0**20
"""Payoffs that are this many times their differences lose too much by rounding."""
SMALL_GRID = 2.0**40
"""Up to here, rounding grid·M gives its exact value."""


@called
def choose_game(side: Side, index: int) -> bool:
    """Turn to a game. False if its payoffs are too extreme for floats, so that Python must rescale them."""
    if index == side.game:
        return True
    if side.source <= WHOLE:
        stream = np.uint64(0) if side.source == NORMAL else side.player
        side.key = draws.stream_key(side.series, np.uint64(index), stream)
        side.second_key = draws.stream_key(side.series, np.uint64(index), np.uint64(1))
    elif side.source != RESCALED and not _measure(side):
        return False
    side.game = index
    return True


@inlined
def _measure(side: Side) -> bool:
    """Find how an array maps into [1, 2], and what error that leaves."""
    low, high, all_whole = _scan(side)
    magnitude, span = max(-low, high), high - low
    if all_whole and side.source != ROUNDED and magnitude < 2.0**52:
        span = max(span, 1.0)
        side.cell_error, side.grid = 0.0, span if span < SMALL_GRID else 0.0
    elif LEAST_MAGNITUDE < magnitude < min(MOST_MAGNITUDE, MOST_OFFSET * span):
        roundings = 3 if side.source == ROUNDED else 1
        side.cell_error, side.grid = roundings * 0.5 * EPSILON * magnitude / span, 0.0
    else:
        return False
    # An entry of M rests on its own payoff, on the least twice, and on the greatest.
    side.low, side.span, side.noise = low, span, USUAL_NOISE + 4.0 * side.cell_error / EPSILON
    side.residues, side.grid_residue = 0, np.uint64(side.grid)
    return True


@inlined
def _scan(side: Side) -> tuple[float, float, bool]:
    """The least and the greatest payoff, and whether all are whole."""
    cells, low, high = side.strategies * side.slacks, _stored(side, 0), _stored(side, 0)
    lows, highs, fractions = everywhere(low), everywhere(high), everywhere(0.0)
    for at in range(0, cells - WIDTH + 1, WIDTH):
        payoffs = _as_payoffs(side, load(float_array(side.payoffs), at))
        lows, highs = where(lows > payoffs, payoffs, lows), where(payoffs > highs, payoffs, highs)
        fractions = fractions + abs(payoffs - np.rint(payoffs))
    lanes, fraction = float_array(side.scratch), total(fractions)
    store(lanes, 0, (lows, highs))
    for lane in range(WIDTH):
        low, high = min(low, lanes[lane]), max(high, lanes[WIDTH + lane])
    for cell in range(cells - cells % WIDTH, cells):
        payoff = _stored(side, cell)
        low, high, fraction = min(low, payoff), max(high, payoff), fraction + abs(payoff - np.rint(payoff))
    return low, high, fraction == 0.0


@inlined
def _as_payoffs(side: Side, cells: Lanes) -> Lanes:
    return from_integers(draws.as_bits(cells)) if side.source == INTEGERS else cells


@inlined
def _stored(side: Side, cell: int) -> float:
    return (
        float(int_array(side.payoffs)[cell])
        if side.source == INTEGERS
        else float(float_array(side.payoffs)[cell])
    )


@inlined
def cell_of(side: Side, row: int, slot: int) -> int:
    cell: int = int_array(side.support)[slot] * side.strategy_step + row * side.slack_step
    return cell


@inlined
def entry_of(side: Side, row: int, slot: int) -> float:
    """Of M, in a column of the support."""
    entry: float = float_array(int_array(side.columns)[slot])[row]
    return entry


@inlined
def payoff_of(side: Side, row: int, slot: int) -> float:
    """The payoff behind an entry of M, to within `cell_error`."""
    if side.source > WHOLE:
        return _stored(side, cell_of(side, row, slot))
    payoff: float = side.low + (entry_of(side, row, slot) - 1.0) * side.span
    return float(np.rint(payoff)) if side.source == WHOLE else payoff


@inlined
def fetch_column(side: Side, strategy: int) -> Pointer:
    """Put a strategy and its column in the first free slot."""
    columns, slot = int_array(side.columns), side.size
    int_array(side.support)[slot] = strategy
    if side.matrix:
        columns[slot] = side.matrix + 8 * side.height * strategy
        if int_array(side.fetched)[strategy] == side.game:
            return float_array(columns[slot])
        int_array(side.fetched)[strategy] = side.game
    _make_column(side, strategy, float_array(columns[slot]))
    return float_array(columns[slot])


@called
def _make_column(side: Side, strategy: int, column: Pointer) -> None:
    is_border = strategy == side.strategies
    if is_border:
        for at in vectors(side.height):
            store(column, at, -1.0)
    elif side.source <= WHOLE:
        _draw_column(side, strategy, column)
    else:
        _read_column(side, strategy, column)
    if side.is_bordered:
        column[side.slacks] = 0.0 if is_border else 1.0


@inlined
def _read_column(side: Side, strategy: int, column: Pointer) -> None:
    low, scale, first, step = side.low, 1.0 / side.span, strategy * side.strategy_step, side.slack_step
    for at in range(0, side.slacks - WIDTH + 1, WIDTH):
        payoffs = _as_payoffs(side, gather(float_array(side.payoffs), first + at * step, step))
        store(column, at, (payoffs - low) * scale + 1.0)
    for row in range(side.slacks - side.slacks % WIDTH, side.slacks):
        column[row] = (_stored(side, first + row * step) - low) * scale + 1.0


@inlined
def _draw_column(side: Side, strategy: int, column: Pointer) -> None:
    stride = np.uint64(side.slack_step) * draws.GOLDEN
    counter = lane_numbers() * stride + (np.uint64(strategy * side.strategy_step) * draws.GOLDEN + side.key)
    onward = np.uint64(WIDTH) * stride
    if side.source == UNIFORM:
        for at in vectors(side.height):
            store(column, at, draws.uniform(counter))
            counter = counter + onward
    elif side.source == NORMAL:
        apart, along, across = side.second_key - side.key, side.along, side.across
        for at in vectors(side.height):
            store(column, at, draws.normal(counter, counter + apart, along, across))
            counter = counter + onward
    elif side.source == WHOLE:
        choices = side.span
        for at in vectors(side.height):
            store(column, at, draws.uniform_integer(counter, choices) * (1.0 / choices) + 1.0)
            counter = counter + onward
