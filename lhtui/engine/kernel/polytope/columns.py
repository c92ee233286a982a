"""Supplying columns of M. Each is rescaled from an array, or drawn, when its strategy first enters."""

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.side import (
    EPSILON,
    INTEGERS,
    NORMAL,
    RESCALED,
    ROUNDED,
    UNIFORM,
    USUAL_NOISE,
    WHOLE,
    Side,
    vectors,
)
from lhtui.engine.kernel.vectors import (
    WIDTH,
    Lanes,
    Pointer,
    everywhere,
    from_integers,
    gather,
    lane_numbers,
    load,
    reals,
    store,
    total,
    where,
    wholes,
)

for _function in (
    draws.mix,
    draws.stream_key,
    draws.uniform,
    draws.whole_number,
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
        payoffs = _as_payoffs(side, load(reals(side.payoffs), at))
        lows, highs = where(lows > payoffs, payoffs, lows), where(payoffs > highs, payoffs, highs)
        fractions = fractions + abs(payoffs - np.rint(payoffs))
    lanes, fraction = reals(side.scratch), total(fractions)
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
    return float(wholes(side.payoffs)[cell]) if side.source == INTEGERS else float(reals(side.payoffs)[cell])


@inlined
def cell_of(side: Side, row: int, slot: int) -> int:
    cell: int = wholes(side.support)[slot] * side.strategy_step + row * side.slack_step
    return cell


@inlined
def entry_of(side: Side, row: int, slot: int) -> float:
    """Of M, in a column of the support."""
    entry: float = reals(wholes(side.columns)[slot])[row]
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
    columns, slot = wholes(side.columns), side.size
    wholes(side.support)[slot] = strategy
    if side.matrix:
        columns[slot] = side.matrix + 8 * side.height * strategy
        if wholes(side.fetched)[strategy] == side.game:
            return reals(columns[slot])
        wholes(side.fetched)[strategy] = side.game
    _make_column(side, strategy, reals(columns[slot]))
    return reals(columns[slot])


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
        payoffs = _as_payoffs(side, gather(reals(side.payoffs), first + at * step, step))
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
            store(column, at, draws.whole_number(counter, choices) * (1.0 / choices) + 1.0)
            counter = counter + onward
