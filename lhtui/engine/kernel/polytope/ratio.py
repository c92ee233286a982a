"""The ratio test: propose a leaving row, move along the edge, and prove that no error could change it."""

from typing import NamedTuple

import numpy as np

from lhtui.engine.families.draws import as_bits
from lhtui.engine.kernel.compiling import inlined, seldom
from lhtui.engine.kernel.polytope.basis import absolute_sum, largest_in_tight_rows
from lhtui.engine.kernel.polytope.state import ABSENT, EPSILON, Side, by_slot, rounding, vectors
from lhtui.engine.kernel.vectors import (
    TRIPLE,
    WIDTH,
    Lanes,
    every,
    everywhere,
    float_array,
    greatest,
    lane_numbers,
    load,
    multiply_add,
    store,
    where,
)

SURE = 1024.0
"""How many times its own error a quantity must be, to be relied on."""

Candidates = tuple[Lanes, Lanes, Lanes]
"""Rows in the ratio test: their entries of d, their values and their numbers."""


class Edge(NamedTuple):
    """What goes with the direction d of an entering variable."""

    entering: int
    """Its row."""
    freed: int
    """An entering slack's tight slot."""
    slots: int
    """The slots that d uses: the support's, and an entering strategy's."""
    weight: float
    """Σ|d| over those slots."""
    residual: float
    """A bound on how far d is from satisfying the equations."""


@inlined
def steepest_row(side: Side, rows: int) -> int:
    """Propose the row with the greatest d ÷ value, which is the least ratio. `try_move` proves it."""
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
    return (
        load(float_array(side.direction), at),
        load(float_array(side.values), at),
        lane_numbers() + np.uint64(at),
    )


@inlined
def _steeper(one: Candidates, two: Candidates) -> Candidates:
    second = two[0] * one[1] > one[0] * two[1]
    return where(second, two[0], one[0]), where(second, two[1], one[1]), where(second, two[2], one[2])


@inlined
def measure_edge(side: Side, entering: int, freed: int, count: int) -> Edge:
    """In the tight rows d should be 0, so what is left there is its residual."""
    direction = float_array(side.direction)
    if entering < side.height:
        direction[entering] += 1.0  # An entering slack's own d is −1.
    weight = absolute_sum(by_slot(side, side.direction), count)
    residual = largest_in_tight_rows(side, direction) + rounding(side, count, weight)
    return Edge(entering, freed, count, weight, residual)


@inlined
def may_leave(side: Side, edge: Edge, row: int, gain: float) -> bool:
    """Whether a row surely bounds the step. No variable exceeds 1, so a ratio above 2 is absent or loses."""
    value, entry = float_array(side.values)[row], float_array(side.direction)[row]
    return bool((entry > SURE * gain * edge.residual) & (value < 2.0 * entry))


@inlined
def longest_step(side: Side, edge: Edge, row: int, gain: float) -> float:
    """The most that the ratio of a row that may leave can truly be. 1/(1 − e) < 1 + 2e saves a division."""
    value, reciprocal = float_array(side.values)[row], 1.0 / float_array(side.direction)[row]
    return float((value + gain * side.drift) * reciprocal * (1.0 + 2.0 * gain * edge.residual * reciprocal))


@inlined
def surely_leaves(side: Side, edge: Edge, leaving: int) -> bool:
    """Whether every other row surely stays positive, as in `try_move`, but without moving."""
    if not may_leave(side, edge, leaving, side.gain):
        return False
    values, longest = float_array(side.values), longest_step(side, edge, leaving, side.gain)
    margin, clear = side.gain * (side.drift + longest * edge.residual), everywhere(longest) > 0.0
    for at in vectors(side.height + edge.slots):
        left = multiply_add(load(float_array(side.direction), at), -longest, load(values, at))
        clear = clear & ((left > margin) | (lane_numbers() == np.uint64(leaving - at)))
    return bool(every(clear))


@inlined
def try_move(side: Side, edge: Edge, leaving: int) -> bool:
    """Go along d until `leaving` is zero, if every other row surely stays positive. Otherwise stay."""
    if not may_leave(side, edge, leaving, side.gain):
        return False
    values, direction = float_array(side.values), float_array(side.direction)
    value, longest = values[leaving], longest_step(side, edge, leaving, side.gain)
    step, margin = value * (1.0 / direction[leaving]), side.gain * (side.drift + longest * edge.residual)
    values[leaving] = ABSENT
    clear = everywhere(longest) > 0.0
    for at in vectors(side.height + edge.slots):  # One pass both moves and checks, since it rarely fails.
        before, entries = load(values, at), load(direction, at)
        store(values, at, multiply_add(entries, -step, before))
        clear = clear & (multiply_add(entries, -longest, before) > margin)
    _add_drift(side, edge, step)
    if every(clear):
        values[edge.entering] = step
        return True
    _shift_values(side, edge, -step)
    values[leaving] = value
    return False


@inlined
def move(side: Side, edge: Edge, leaving: int) -> None:
    """Go along d until `leaving`, which is known to be the right row, is zero."""
    values = float_array(side.values)
    step = values[leaving] / float_array(side.direction)[leaving]
    _shift_values(side, edge, step)
    values[leaving], values[edge.entering] = ABSENT, step


@seldom
def _shift_values(side: Side, edge: Edge, step: float) -> None:
    values, direction = float_array(side.values), float_array(side.direction)
    for at in vectors(side.height + edge.slots):
        store(values, at, multiply_add(load(direction, at), -step, load(values, at)))
    _add_drift(side, edge, step)


@inlined
def _add_drift(side: Side, edge: Edge, step: float) -> None:
    side.drift += abs(step) * edge.residual + 4.0 * EPSILON
