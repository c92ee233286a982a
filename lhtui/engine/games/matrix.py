"""One player's payoffs, held exactly: as fractions, as integers, or as floats that stand for decimals."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from enum import IntEnum, auto
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import floor, lcm, log10
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_fraction, shortest_decimal
from lhtui.common.stopping import checkpoint

MAX_CELLS = 25_000_000
TOO_LARGE = f"too large: the limit for a stored game is {MAX_CELLS // 10**6} million cells"
LARGEST_DENOMINATOR = 2**256
SURE_DIGITS = 15
"""No two decimals of this many digits give the same double, so each is its double's shortest."""
MOST_PLACES = 18
"""The greatest power of ten that fits in 64 bits."""
_FLOATS_AT_ONCE = 50_000
ALL = slice(None)

Integers = NDArray[Any]
"""An array of int64, or of Python ints where 64 bits are too few."""
Floats = NDArray[np.float64]
Row = tuple[Fraction, ...]
Index = slice | NDArray[np.int64]


class Precision(IntEnum):
    """What the cells of an array stand for."""

    INTEGERS = auto()
    FLOATS = auto()
    """Each stands for the shortest decimal that prints it."""
    ROUNDED = auto()
    """Each stands for a fraction, whose numerator, denominator and quotient may all have been rounded."""


def check_size(rows: int, columns: int) -> None:
    """Refuse to store a game with no cells or too many."""
    if rows < 1 or columns < 1:
        raise GameError(f"the game is empty ({rows}×{columns}); each player needs a strategy")
    if rows * columns > MAX_CELLS:
        raise GameError(f"{rows:,}×{columns:,} is {TOO_LARGE}")


def pack_integers(values: Sequence[int]) -> Integers:
    """The values as an array of int64 or, if they do not fit, of Python ints."""
    try:
        return np.array(values, dtype=np.int64)
    except OverflowError:
        return np.array(values, dtype=object)


class Matrix(Sequence[Row]):
    """One player's payoffs: `matrix[i][j]` or `matrix[i, j]` is a Fraction, counting from 0."""

    shape: tuple[int, int]

    @abstractmethod
    def block(self, rows: Index, columns: Index) -> tuple[Integers, Integers]:
        """The numerators and positive denominators of a submatrix. At least one index must be a slice."""

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        """The least and the greatest payoff."""
        found = [value for rows in self.row_chunks() for value in extremes(*self.block(rows, ALL))]
        return min(found), max(found)

    @cached_property
    def as_array(self) -> tuple[NDArray[Any], Precision]:
        """All cells in row-major order, as the kernel reads them. The array must not be changed."""
        numerators, denominators = self.block(ALL, ALL)
        if numerators.dtype == np.int64 and (denominators == 1).all():
            return np.require(numerators, requirements=["C", "W"]), Precision.INTEGERS
        cells = np.empty(self.shape)
        try:
            for rows in self.row_chunks():
                cells[rows] = numerators[rows] / denominators[rows]
            is_out_of_range = (
                denominators.dtype == object and ((abs(cells) < 1e-300) & (numerators != 0)).any()
            )
        except OverflowError:
            is_out_of_range = True
        if is_out_of_range:
            cells[:] = np.inf  # The kernel will refuse it.
        return cells, Precision.ROUNDED

    def common_denominator(self, max_conversions: int) -> int | None:
        """A common denominator of all payoffs, which the kernel needs to decide ties.

        Returns None if it is too large, or if more than `max_conversions` floats would have to be converted
        one by one to find it.
        """
        distinct = (np.unique(self.block(rows, ALL)[1]).tolist() for rows in self.row_chunks())
        return _least_common_denominator(chain.from_iterable(distinct))

    def residues(self, denominator: int) -> NDArray[np.uint64]:
        """Each payoff times the common denominator, modulo 2^64."""
        return np.concatenate([_residues(*self.block(rows, ALL), denominator) for rows in self.row_chunks()])

    def negated(self) -> Matrix:
        numerators, denominators = self.block(ALL, ALL)
        if numerators.min() == -(2**63):  # Its negative does not fit in 64 bits.
            numerators = numerators.astype(object)
        return FractionMatrix(-numerators, denominators)

    def is_stored_as_negative_of(self, other: Matrix) -> bool:
        """Whether the two are known to add up to 0 without reading each cell as a fraction."""
        return False

    def row_chunks(self) -> Iterator[slice]:
        """The rows in slices that are small enough to handle at once, with a checkpoint before each."""
        height = max(1, 100_000 // self.shape[1])
        for top in range(0, self.shape[0], height):
            checkpoint()
            yield slice(top, top + height)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Copy cells that are unpickled into read-only memory, as by joblib, since no kernel takes those."""
        vars(self).update(state)
        if "as_array" in state:
            cells, precision = self.as_array
            self.as_array = np.require(cells, requirements=["C", "A", "W", "E"]), precision

    def __len__(self) -> int:
        return self.shape[0]

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Row, ...]: ...
    @overload
    def __getitem__(self, index: tuple[int, int]) -> Fraction: ...
    def __getitem__(self, index: int | slice | tuple[int, int]) -> Row | tuple[Row, ...] | Fraction:
        if isinstance(index, slice):
            return tuple(self[i] for i in range(len(self))[index])
        if isinstance(index, tuple):
            i, j = (range(size)[at] for size, at in zip(self.shape, index, strict=True))
            return self._row(i, slice(j, j + 1))[0]
        return self._row(range(len(self))[index], ALL)

    def _row(self, i: int, columns: slice) -> Row:
        numerators, denominators = self.block(slice(i, i + 1), columns)
        return tuple(map(Fraction, numerators[0].tolist(), denominators[0].tolist()))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        return len(self) == len(other) and all(
            isinstance(theirs, Sequence) and ours == tuple(theirs)
            for ours, theirs in zip(self, other, strict=True)
        )

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(list(self), dtype=dtype or object)

    def __repr__(self) -> str:
        rows, columns = self.shape
        if rows * columns > 100:
            return f"<{rows}×{columns}>"
        return repr([[str(payoff) for payoff in row] for row in self])


class FractionMatrix(Matrix):
    """Fractions that each have their own denominator, since a common one can grow without bound."""

    def __init__(self, numerators: Integers, denominators: Integers) -> None:
        self.shape = (numerators.shape[0], numerators.shape[1])
        self._numerators, self._denominators = numerators, denominators

    def block(self, rows: Index, columns: Index) -> tuple[Integers, Integers]:
        return self._numerators[rows, columns], self._denominators[rows, columns]


class IntegerMatrix(Matrix):
    """Integers of 64 bits, all divided by one denominator."""

    def __init__(self, numerators: NDArray[np.int64], denominator: int = 1) -> None:
        self.shape = (len(numerators), numerators.shape[1])
        self._numerators, self._denominator = numerators, denominator
        if denominator == 1:
            self.as_array = numerators, Precision.INTEGERS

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

    def common_denominator(self, max_conversions: int) -> int:
        return self._denominator

    def residues(self, denominator: int) -> NDArray[np.uint64]:
        return self._numerators.view(np.uint64) * np.uint64(denominator // self._denominator % 2**64)


class FloatMatrix(Matrix):
    """Floats that each stand for the shortest decimal that prints them, which is found only when read."""

    def __init__(self, cells: Floats) -> None:
        """Take over an array, which must be finite and in row-major order."""
        self.shape, self._cells = (len(cells), cells.shape[1]), cells
        self.as_array = cells, Precision.FLOATS

    def block(self, rows: Index, columns: Index) -> tuple[Integers, Integers]:
        return _decimals(self._cells[rows, columns])

    def negated(self) -> Matrix:
        return FloatMatrix(0.0 - self._cells)

    def is_stored_as_negative_of(self, other: Matrix) -> bool:
        return isinstance(other, FloatMatrix) and not any(
            (self._cells[rows] != -other._cells[rows]).any() for rows in self.row_chunks()
        )

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        return as_fraction(float(self._cells.min())), as_fraction(float(self._cells.max()))

    def common_denominator(self, max_conversions: int) -> int | None:
        # Games with ties have few distinct payoffs, or short ones, so this seldom gives up on them.
        denominators: set[int] = set()
        long_floats: Floats = np.empty(0)
        for rows in self.row_chunks():
            distinct = np.unique(self._cells[rows])
            _, short_denominators, is_short = _short_decimals(distinct)
            denominators.update(np.unique(short_denominators[is_short]).tolist())
            long_floats = np.union1d(long_floats, distinct[~is_short])
            if len(long_floats) > max_conversions:
                return None
        return _least_common_denominator(denominators.union(_decimals(long_floats)[1].tolist()))

    def residues(self, denominator: int) -> NDArray[np.uint64]:
        residues = np.empty(self.shape, np.uint64)
        for rows in self.row_chunks():
            distinct = np.unique(self._cells[rows])
            places = np.searchsorted(distinct, self._cells[rows])
            residues[rows] = _residues(*_decimals(distinct), denominator)[places]
        return residues


def _least_common_denominator(denominators: Iterable[int]) -> int | None:
    """The least common multiple, or None once it is too large for the kernel to use."""
    common = 1
    for denominator in denominators:
        if (common := lcm(common, denominator)) > LARGEST_DENOMINATOR:
            return None
    return common


def _residues(numerators: Integers, denominators: Integers, common: int) -> NDArray[np.uint64]:
    """The numerators over a common denominator, modulo 2^64."""
    distinct, places = np.unique(denominators, return_inverse=True)
    factors = np.array([common // denominator % 2**64 for denominator in distinct.tolist()], np.uint64)
    wrapped = numerators % 2**64 if numerators.dtype == object else numerators
    residues: NDArray[np.uint64] = wrapped.astype(np.uint64) * factors[places].reshape(numerators.shape)
    return residues


def extremes(numerators: Integers, denominators: Integers) -> tuple[Fraction, Fraction]:
    """The least and the greatest of these fractions."""
    with suppress(OverflowError):  # Floats narrow down the candidates.
        rough = (numerators / denominators).astype(np.float64)
        low, high = float(rough.min()), float(rough.max())
        near = (rough <= low + abs(low) * 1e-15) | (rough >= high - abs(high) * 1e-15)
        numerators, denominators = numerators[near], denominators[near]
    exact = [
        Fraction(*pair)
        for pair in set(zip(numerators.ravel().tolist(), denominators.ravel().tolist(), strict=True))
    ]
    return min(exact), max(exact)


def _decimals(floats: Floats) -> tuple[Integers, Integers]:
    """The floats' shortest decimals, as fractions in lowest terms. Only long ones are converted singly."""
    numerators, denominators, is_short = _short_decimals(floats)
    long_floats = floats[~is_short]
    if not len(long_floats):
        return numerators, denominators
    ratios: list[tuple[int, int]] = []
    for start in range(0, len(long_floats), _FLOATS_AT_ONCE):
        checkpoint()
        ratios += (
            Decimal(repr(each)).as_integer_ratio()
            for each in long_floats[start : start + _FLOATS_AT_ONCE].tolist()
        )
    long_numerators, long_denominators = map(pack_integers, zip(*ratios, strict=True))
    numerators = numerators.astype(long_numerators.dtype)
    denominators = denominators.astype(long_denominators.dtype)
    numerators[~is_short], denominators[~is_short] = long_numerators, long_denominators
    return numerators, denominators


def _short_decimals(floats: Floats) -> tuple[Integers, Integers, NDArray[np.bool_]]:
    """Convert all floats at once, as if they were short decimals. The mask says for which that is right."""
    magnitude = float(np.abs(floats).max(initial=1e-9))
    power = 10 ** min(max(SURE_DIGITS - 1 - floor(log10(magnitude)), 0), MOST_PLACES)
    scaled = np.rint(floats * power)
    is_short = (np.abs(scaled) < 10.0**SURE_DIGITS) & (scaled / power == floats)
    numerators = np.where(is_short, scaled, 0).astype(np.int64)
    common = np.gcd(numerators, power)
    return numerators // common, power // common, is_short


def widen_floats(narrow: NDArray[np.floating[Any]]) -> Floats:
    """Convert narrower floats to the doubles that print as they do."""
    cells = narrow.ravel()
    doubles, settled = np.zeros(cells.shape), cells == 0
    if narrow.dtype == np.float32:
        for start in range(0, len(cells), _FLOATS_AT_ONCE):
            part = slice(start, start + _FLOATS_AT_ONCE)
            _widen_singles(cells[part], doubles[part], settled[part])
    distinct, places = np.unique(cells[~settled], return_inverse=True)
    doubles[~settled] = np.array([float(shortest_decimal(each)) for each in distinct])[places]
    return doubles.reshape(narrow.shape)


def _widen_singles(singles: NDArray[Any], doubles: Floats, settled: NDArray[np.bool_]) -> None:
    """Fill in `doubles` and `settled`: round to 6, 7, 8 and 9 digits, until that gives the float back.

    Rare cases, in which this may differ from printing, stay unsettled: extreme magnitudes, and floats that
    lie halfway between two decimals.
    """
    exact = singles.astype(np.float64)
    size = np.abs(exact)
    pending = (size > 1e-12) & (size < 1e6)
    exponents = np.floor(np.log10(np.where(pending, size, 1))).astype(int)
    power = np.array([float(10**places) for places in range(19)])[5 - np.minimum(exponents, 5)]
    for _ in range(4):
        scaled = exact * power
        rounded = np.rint(scaled)
        pending &= np.abs(scaled - rounded) < 0.499
        decimals = rounded / power
        found = pending & (decimals.astype(np.float32) == singles)
        np.copyto(doubles, decimals, where=found)
        settled |= found
        pending &= ~found
        power = power * 10
