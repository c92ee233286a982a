"""Supplying columns of M: from memory, or drawn when a strategy first enters."""

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.lemke_howson.side import NORMAL, STORED, UNIFORM, WHOLE, Side, vectors
from lhtui.engine.kernel.vectors import WIDTH, Pointer, lane_numbers, reals, store, wholes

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


@inlined
def choose_game(side: Side, index: int) -> None:
    side.game = index
    stream = np.uint64(0) if side.source == NORMAL else side.player
    side.key = draws.stream_key(side.series, np.uint64(index), stream)
    side.second_key = draws.stream_key(side.series, np.uint64(index), np.uint64(1))


@inlined
def fetch_column(side: Side, strategy: int) -> Pointer:
    """Put a strategy and its column in the first free slot."""
    columns, slot = wholes(side.columns), side.size
    wholes(side.support)[slot] = strategy
    if side.matrix:
        columns[slot] = side.matrix + 8 * side.height * strategy
        if side.source == STORED or wholes(side.drawn)[strategy] == side.game:
            return reals(columns[slot])
        wholes(side.drawn)[strategy] = side.game
    _draw_column(side, strategy, reals(columns[slot]))
    return reals(columns[slot])


@called
def _draw_column(side: Side, strategy: int, column: Pointer) -> None:
    counter = lane_numbers() * side.slack_stride + (np.uint64(strategy) * side.strategy_stride + side.key)
    onward = np.uint64(WIDTH) * side.slack_stride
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
        choices = side.choices
        for at in vectors(side.height):
            store(column, at, draws.whole_number(counter, choices) * (1.0 / choices) + 1.0)
            counter = counter + onward
