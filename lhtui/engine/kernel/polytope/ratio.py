"""The ratio test: propose a leaving row, move along the edge, and prove that no error could change it."""

from typing import NamedTuple

import numpy as np

from lhtui.engine.families.draws import as_bits
from lhtui.engine.kernel.compiling import cold, inlined
from lhtui.engine.kernel.polytope.basis import absolute_sum, largest_in_tight_rows
from lhtui.engine.kernel.polytope.state import (
    ABSENT,
    EPSILON,
    PolytopeState,
    by_slot,
    error_after_step,
    rounding,
    vector_starts,
)
from lhtui.engine.kernel.vectors import (
    TRIPLE,
    WIDTH,
    Lanes,
    all_lanes,
    broadcast,
    lane_max,
    lane_numbers,
    load,
    multiply_add,
    store,
    where,
)

SAFETY_FACTOR = 1024.0
"""How many times its own error a quantity must be, to be relied on."""
RowLanes = tuple[Lanes, Lanes, Lanes]
"""Rows in the ratio test: their entries of d, their values and their numbers."""


class Edge(NamedTuple):
    """The edge along which a variable enters. Its direction d is in the polytope's record."""

    entering: int
    """The entering variable's row."""
    freed: int
    """The tight slot of an entering slack, or NO_SLOT for a strategy."""
    slots: int
    """How many slots d uses: the support's, and an entering strategy's."""
    weight: float
    """Σ|d| over those slots."""
    residual: float
    """A bound on how far d is from satisfying the equations."""


@inlined
def measure_edge(poly: PolytopeState, entering: int, freed: int, count: int) -> Edge:
    """Describe the edge of a computed d. In the tight rows d should be 0, so that gives its residual."""
    direction = poly.direction
    if entering < poly.height:
        direction[entering] += 1.0  # An entering slack's own d is −1.
    weight = absolute_sum(by_slot(poly, poly.direction), count)
    residual = largest_in_tight_rows(poly, direction) + rounding(poly, count, weight)
    return Edge(entering, freed, count, weight, residual)


@inlined
def direction_error(poly: PolytopeState, edge: Edge) -> float:
    """Bound the error of every entry of d."""
    return float(poly.amplification * edge.residual)


@inlined
def steepest_row(poly: PolytopeState, rows: int) -> int:
    """Propose the row with the greatest d ÷ value, which is the least ratio. `try_move` proves it."""
    best = _row_lanes(poly, 0)
    for i in range(WIDTH, rows, TRIPLE):
        pair = _steeper(_row_lanes(poly, i), _row_lanes(poly, i + WIDTH))
        best = _steeper(best, _steeper(pair, _row_lanes(poly, i + 2 * WIDTH)))
    entry, value, row = best
    # The row number rides in the low bits of its quotient.
    row_bits = np.uint64(poly.row_bits)
    return int(np.int64(lane_max(as_bits(entry / value) & ~row_bits | row) & row_bits))


@inlined
def _row_lanes(poly: PolytopeState, i: int) -> RowLanes:
    return (load(poly.direction, i), load(poly.values, i), lane_numbers() + np.uint64(i))


@inlined
def _steeper(one: RowLanes, two: RowLanes) -> RowLanes:
    second = two[0] * one[1] > one[0] * two[1]
    return where(second, two[0], one[0]), where(second, two[1], one[1]), where(second, two[2], one[2])


@inlined
def may_leave(poly: PolytopeState, edge: Edge, row: int, amplification: float) -> bool:
    """Whether a row surely bounds the step. No variable exceeds 1, so a ratio above 2 is absent or loses."""
    value, entry = poly.values[row], poly.direction[row]
    return bool((entry > SAFETY_FACTOR * amplification * edge.residual) & (value < 2.0 * entry))


@inlined
def longest_step(poly: PolytopeState, edge: Edge, row: int, amplification: float) -> float:
    """Bound the true ratio of a row that may leave from above. 1/(1 − e) < 1 + 2e saves a division."""
    value, reciprocal = poly.values[row], 1.0 / poly.direction[row]
    greatest_value = value + amplification * poly.residual_bound
    return float(greatest_value * reciprocal * (1.0 + 2.0 * amplification * edge.residual * reciprocal))


@inlined
def surely_leaves(poly: PolytopeState, edge: Edge, leaving: int) -> bool:
    """Whether every other row surely stays positive, as in `try_move`, but without moving."""
    if not may_leave(poly, edge, leaving, poly.amplification):
        return False
    values, longest = poly.values, longest_step(poly, edge, leaving, poly.amplification)
    margin, clear = error_after_step(poly, longest, edge.residual), broadcast(longest) > 0.0
    for i in vector_starts(poly.height + edge.slots):
        left = multiply_add(load(poly.direction, i), -longest, load(values, i))
        clear = clear & ((left > margin) | (lane_numbers() == np.uint64(leaving - i)))
    return all_lanes(clear)


@inlined
def try_move(poly: PolytopeState, edge: Edge, leaving: int) -> bool:
    """Go along d until `leaving` is zero, if every other row surely stays positive. Otherwise stay."""
    if not may_leave(poly, edge, leaving, poly.amplification):
        return False
    values, direction = poly.values, poly.direction
    value, longest = values[leaving], longest_step(poly, edge, leaving, poly.amplification)
    step, margin = value * (1.0 / direction[leaving]), error_after_step(poly, longest, edge.residual)
    values[leaving] = ABSENT
    clear = broadcast(longest) > 0.0
    for i in vector_starts(poly.height + edge.slots):  # One pass moves and checks, since it rarely fails.
        before, entries = load(values, i), load(direction, i)
        store(values, i, multiply_add(entries, -step, before))
        clear = clear & (multiply_add(entries, -longest, before) > margin)
    _add_residual(poly, edge, step)
    if all_lanes(clear):
        values[edge.entering] = step
        return True
    _shift_values(poly, edge, -step)
    values[leaving] = value
    return False


@inlined
def move(poly: PolytopeState, edge: Edge, leaving: int) -> None:
    """Go along d until `leaving`, which is known to be the right row, is zero."""
    values = poly.values
    step = values[leaving] / poly.direction[leaving]
    _shift_values(poly, edge, step)
    values[leaving], values[edge.entering] = ABSENT, step


@cold
def _shift_values(poly: PolytopeState, edge: Edge, step: float) -> None:
    values, direction = poly.values, poly.direction
    for i in vector_starts(poly.height + edge.slots):
        store(values, i, multiply_add(load(direction, i), -step, load(values, i)))
    _add_residual(poly, edge, step)


@inlined
def _add_residual(poly: PolytopeState, edge: Edge, step: float) -> None:
    poly.residual_bound += abs(step) * edge.residual + 4.0 * EPSILON
