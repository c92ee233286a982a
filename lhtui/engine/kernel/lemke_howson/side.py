"""The record that holds one polytope's state.

Arrays are held by address, which costs no reference counting.
"""

from typing import Any

import numpy as np

from lhtui.engine.kernel.compiling import inlined
from lhtui.engine.kernel.vectors import WIDTH, Pointer, reals

Side = Any

EPSILON = 2.0**-52
ABSENT = 1e100
"""The value of a row with no basic variable: tight, unused or padding. It never wins a ratio test."""

# Where the columns of M come from.
STORED, UNIFORM, NORMAL, WHOLE = range(4)

# Why a walk returned.
ENDED, AT_LIMIT, IN_DOUBT, OUT_OF_SLOTS = range(4)

_WHOLES = [
    "size",  # k
    "slots",  # the most strategies that fit, an entering one included; also the stride of `inverse`
    "strategies",
    "slacks",
    "height",  # `slacks`, padded to whole vectors
    "first_strategy",  # a label
    "first_slack",  # a label
    "row_bits",  # a mask that covers every row number
    "fresh",  # whether the state was rebuilt since the last pivot
    "values",  # double[height + slots]: each slack by row, then each strategy by slot
    "direction",  # double[height + slots]: d, laid out likewise
    "scratch",  # double[slots]
    "inverse",  # double[slots][slots]: X, by tight slot and then strategy slot
    "support",  # int[slots]: the strategy in each slot
    "tight",  # int[slots]: the row in each tight slot
    "tight_slot",  # int[slacks]: the reverse of `tight`
    "columns",  # int[slots]: the address of each slot's column of M
    "wanted",  # int[2][slots]: the support and the tight rows of a basis to rebuild
    "matrix",  # double[strategies][height], or 0 if only the support's columns are kept
    "drawn",  # int[strategies]: the game whose column `matrix` holds
    "game",
    "source",
    "stop",  # int[1]: another thread sets it to end the work
]
_WORDS = ["series", "player", "key", "second_key", "strategy_stride", "slack_stride"]
_REALS = ["drift", "gain", "along", "across", "choices"]

RECORD = np.dtype(
    [(name, kind) for kind, names in (("i8", _WHOLES), ("u8", _WORDS), ("f8", _REALS)) for name in names],
    align=True,
)


@inlined
def by_slot(side: Side, array: int) -> Pointer:
    """The strategies' part of `values` or `direction`."""
    return reals(array + 8 * side.height)


@inlined
def inverse_row(side: Side, tight_slot: int) -> Pointer:
    return reals(side.inverse + 8 * side.slots * tight_slot)


@inlined
def vectors(count: int) -> range:
    """Where each vector starts, in an array of `count` numbers."""
    return range(0, count, WIDTH)


@inlined
def rounding(count: int, weight: float) -> float:
    """The error of 1 − M·z for `count` terms with Σ|z| = `weight`, the rounding of M itself included."""
    return (count + 8) * EPSILON * (1.0 + weight)
