"""The record that holds one polytope's state."""

from lhtui.engine.kernel.compiling import inlined
from lhtui.engine.kernel.records import Layout, Record
from lhtui.engine.kernel.vectors import WIDTH, Pointer, reals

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
    return reals(array + 8 * side.height)


@inlined
def inverse_row(side: Side, tight_slot: int) -> Pointer:
    return reals(side.inverse + 8 * side.slots * tight_slot)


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
