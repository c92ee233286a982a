"""What the classes of Fearnley, Igwe and Savani (2015) share.

Their cells depend on each other, so a game is built whole, in NumPy, as whole numbers over one denominator.
"""

from fractions import Fraction
from functools import cached_property
from itertools import chain, combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lhtui.common.errors import GameError
from lhtui.engine.families.family import Spec, spell_size
from lhtui.engine.games.matrix import MAX_CELLS, Index, Integers, Matrix, Precision

Wholes = NDArray[np.int64]

BYTES_A_CELL = 48
"""Enough for a game at the peak of being built, and for the floats and residues that the kernel reads."""


class GridMatrix(Matrix):
    """Whole numbers over one denominator. The kernel needs that grid at a tie, and gets it at once."""

    def __init__(self, numerators: Wholes, denominator: int) -> None:
        self.shape = (len(numerators), numerators.shape[1])
        self._numerators, self._denominator = numerators, denominator

    def block(self, rows: Index, columns: Index) -> tuple[Integers, Integers]:
        numerators = self._numerators[rows, columns]
        return numerators, np.broadcast_to(np.int64(self._denominator), numerators.shape)

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        least, greatest = int(self._numerators.min()), int(self._numerators.max())
        return Fraction(least, self._denominator), Fraction(greatest, self._denominator)

    @cached_property
    def as_array(self) -> tuple[NDArray[Any], Precision]:
        return np.divide(self._numerators, self._denominator, order="C"), Precision.ROUNDED

    def common_denominator(self, patience: int) -> int:
        return self._denominator

    def residues(self, denominator: int) -> NDArray[np.uint64]:
        return self._numerators.view(np.uint64) * np.uint64(denominator // self._denominator % 2**64)


def single_size(spec: Spec, least: int = 1) -> int:
    """The size of a family that takes no `30x50`."""
    size, other = spec.size
    if size != other or size < least:
        family = spec.family
        raise GameError(
            f"the size of {family.name} games is one number, at least {least}, not {spell_size(spec.size)}"
            f" ({family.size_hint})"
        )
    return size


def storable(spec: Spec, rows: int, columns: int) -> tuple[int, int]:
    """This shape, unless it has too many cells."""
    if rows * columns > MAX_CELLS:
        options = "".join(f",{o.name}={spec[o]}" for o in spec.family.options if isinstance(spec[o], int))
        shape = f"{rows:,}×{columns:,}" if columns < 10**9 else "billions of strategies wide"
        raise GameError(
            f"{spec.family.name}:{spell_size(spec.size)}{options} is too large: it would be {shape},"
            f" and the limit is {MAX_CELLS // 10**6} million cells"
        )
    return rows, columns


def square_shape(spec: Spec) -> tuple[int, int]:
    size = single_size(spec)
    return storable(spec, size, size)


def subsets(count: int, size: int) -> Wholes:
    """Those of 0 .. count − 1, one in each row, in dictionary order."""
    return np.fromiter(chain.from_iterable(combinations(range(count), size)), np.int64).reshape(-1, size)
