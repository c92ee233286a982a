"""Exact payoff matrices."""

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
from lhtui.common.numbers import as_fraction
from lhtui.common.stopping import checkpoint

MAX_CELLS = 25_000_000
TOO_LARGE = f"too large: the limit for a stored game is {MAX_CELLS // 10**6} million cells"
LARGEST_DENOMINATOR = 2**256
ALL = slice(None)

Integers = NDArray[Any]
"""An array of int64, or of Python ints where those are too small."""
Floats = NDArray[np.float64]
Row = tuple[Fraction, ...]
Index = slice | NDArray[np.int64]


class Precision(IntEnum):
    """What the cells of an array stand for."""

    INTEGERS = auto()
    FLOATS = auto()
    """Each for the shortest decimal that prints it."""
    ROUNDED = auto()
    """Each for a fraction, whose numerator, denominator and quotient may all have been rounded."""


def check_size(rows: int, columns: int) -> None:
    """Refuse to store a game with no cells or too many."""
    if rows < 1 or columns < 1:
        raise GameError(f"the game is empty ({rows}×{columns}); each player needs a strategy")
    if rows * columns > MAX_CELLS:
        raise GameError(f"{rows:,}×{columns:,} is {TOO_LARGE}")


def pack_integers(values: Sequence[int]) -> Integers:
    """The values in the most compact array that holds them."""
    try:
        return np.array(values, dtype=np.int64)
    except OverflowError:
        return np.array(values, dtype=object)


class Matrix(Sequence[Row]):
    """One player's payoffs: `matrix[i][j]` or `matrix[i, j]` is a Fraction, counting from 0."""

    shape: tuple[int, int]

    @abstractmethod
    def block(self, rows: Index, columns: Index) -> tuple[Integers, Integers]:
        """The numerators and positive denominators of a rectangle of cells. One index at least is a slice."""

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        """The least and the greatest payoff."""
        found = [value for rows in self.row_chunks() for value in _extremes(*self.block(rows, ALL))]
        return min(found), max(found)

    @cached_property
    def as_array(self) -> tuple[NDArray[Any], Precision]:
        """All cells in rows, as the kernel reads them. It must not be changed."""
        numerators, denominators = self.block(ALL, ALL)
        if numerators.dtype == np.int64 and (denominators == 1).all():
            return np.require(numerators, requirements=["C", "W"]), Precision.INTEGERS
        cells = np.empty(self.shape)
        try:
            for rows in self.row_chunks():
                cells[rows] = numerators[rows] / denominators[rows]
        except OverflowError:
            cells[:] = np.inf  # The kernel will refuse it.
        return cells, Precision.ROUNDED

    def common_denominator(self, patience: int) -> int | None:
        """None if it is vast, or if finding it means converting more than `patience` floats one by one."""
        row_chunks = (np.unique(self.block(rows, ALL)[1]).tolist() for rows in self.row_chunks())
        return least_common_denominator(chain.from_iterable(row_chunks))

    def residues(self, denominator: int) -> NDArray[np.uint64]:
        """Each payoff times the common denominator, modulo 2^64."""
        return np.concatenate(
            [as_residues(*self.block(rows, ALL), denominator) for rows in self.row_chunks()]
        )

    def negated(self) -> Matrix:
        numerators, denominators = self.block(ALL, ALL)
        if numerators.min() == -(2**63):  # Its negative does not fit in 64 bits.
            numerators = numerators.astype(object)
        return FractionMatrix(-numerators, denominators)

    def row_chunks(self) -> Iterator[slice]:
        """The rows in groups that are small enough to handle at once. Work can be stopped between them."""
        height = max(1, 100_000 // self.shape[1])
        for top in range(0, self.shape[0], height):
            checkpoint()
            yield slice(top, top + height)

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
    """A matrix in memory. Each cell has its own denominator: a common one can grow without bound."""

    def __init__(self, numerators: Integers, denominators: Integers) -> None:
        self.shape = (numerators.shape[0], numerators.shape[1])
        self._numerators, self._denominators = numerators, denominators

    def block(self, rows: Index, columns: Index) -> tuple[Integers, Integers]:
        return self._numerators[rows, columns], self._denominators[rows, columns]


class IntegerMatrix(Matrix):
    """An array of integers, which the kernel reads as it is."""

    def __init__(self, cells: NDArray[np.int64]) -> None:
        self.shape, self._cells = (len(cells), cells.shape[1]), cells
        self.as_array = cells, Precision.INTEGERS

    def block(self, rows: Index, columns: Index) -> tuple[Integers, Integers]:
        numerators = self._cells[rows, columns]
        return numerators, np.broadcast_to(np.int64(1), numerators.shape)

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        return Fraction(int(self._cells.min())), Fraction(int(self._cells.max()))


def least_common_denominator(denominators: Iterable[int]) -> int | None:
    """None once it is too large to be of use to the kernel."""
    common = 1
    for denominator in denominators:
        if (common := lcm(common, denominator)) > LARGEST_DENOMINATOR:
            return None
    return common


def as_residues(numerators: Integers, denominators: Integers, common: int) -> NDArray[np.uint64]:
    """The numerators over a common denominator, modulo 2^64."""
    distinct, places = np.unique(denominators, return_inverse=True)
    factors = np.array([common // denominator % 2**64 for denominator in distinct.tolist()], np.uint64)
    wrapped = numerators % 2**64 if numerators.dtype == object else numerators
    residues: NDArray[np.uint64] = wrapped.astype(np.uint64) * factors[places].reshape(numerators.shape)
    return residues


def _extremes(numerators: Integers, denominators: Integers) -> tuple[Fraction, Fraction]:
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


# A matrix of floats. Each stands for the shortest decimal that prints it, found only when it is read.


SURE_DIGITS = 15
"""No two decimals of so many digits have the same double, so one that gives a double is its shortest."""
MOST_PLACES = 18
"""Ten to this power fits 64 bits."""
_CHUNK = 50_000


class FloatMatrix(Matrix):
    def __init__(self, cells: Floats) -> None:
        """The cells must be finite, in rows, and nobody else's."""
        self.shape, self._cells = (len(cells), cells.shape[1]), cells
        self.as_array = cells, Precision.FLOATS

    def block(self, rows: Index, columns: Index) -> tuple[Integers, Integers]:
        return _decimals(self._cells[rows, columns])

    def negated(self) -> Matrix:
        return FloatMatrix(0.0 - self._cells)

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        return as_fraction(float(self._cells.min())), as_fraction(float(self._cells.max()))

    def common_denominator(self, patience: int) -> int | None:
        """Games with ties have few distinct payoffs, or short ones."""
        denominators: set[int] = set()
        long_ones: Floats = np.empty(0)
        for rows in self.row_chunks():
            distinct = np.unique(self._cells[rows])
            _, short_denominators, is_short = _short_decimals(distinct)
            denominators.update(np.unique(short_denominators[is_short]).tolist())
            long_ones = np.union1d(long_ones, distinct[~is_short])
            if len(long_ones) > patience:
                return None
        return least_common_denominator(denominators.union(_decimals(long_ones)[1].tolist()))

    def residues(self, denominator: int) -> NDArray[np.uint64]:
        residues = np.empty(self.shape, np.uint64)
        for rows in self.row_chunks():
            distinct = np.unique(self._cells[rows])
            places = np.searchsorted(distinct, self._cells[rows])
            residues[rows] = as_residues(*_decimals(distinct), denominator)[places]
        return residues


def _decimals(floats: Floats) -> tuple[Integers, Integers]:
    """In lowest terms: the short ones all at once, and the rest one by one."""
    numerators, denominators, is_short = _short_decimals(floats)
    long_ones = floats[~is_short]
    if not len(long_ones):
        return numerators, denominators
    ratios: list[tuple[int, int]] = []
    for start in range(0, len(long_ones), _CHUNK):
        checkpoint()
        ratios += (
            Decimal(repr(each)).as_integer_ratio() for each in long_ones[start : start + _CHUNK].tolist()
        )
    exact = []
    for short, long in zip(
        (numerators, denominators), map(pack_integers, zip(*ratios, strict=True)), strict=True
    ):
        exact.append(short.astype(long.dtype))
        exact[-1][~is_short] = long
    return exact[0], exact[1]


def _short_decimals(floats: Floats) -> tuple[Integers, Integers, NDArray[np.bool_]]:
    """Numerators and denominators in lowest terms, and where they are right."""
    magnitude = float(np.abs(floats).max(initial=1e-9))
    power = 10 ** min(max(SURE_DIGITS - 1 - floor(log10(magnitude)), 0), MOST_PLACES)
    scaled = np.rint(floats * power)
    is_short = (np.abs(scaled) < 10.0**SURE_DIGITS) & (scaled / power == floats)
    numerators = np.where(is_short, scaled, 0).astype(np.int64)
    common = np.gcd(numerators, power)
    return numerators // common, power // common, is_short


def widen_floats(narrow: NDArray[np.floating[Any]]) -> Floats:
    """Doubles that print as these narrower floats do."""
    cells = narrow.ravel()
    doubles, settled = np.zeros(cells.shape), cells == 0
    if narrow.dtype == np.float32:
        for start in range(0, len(cells), _CHUNK):
            part = slice(start, start + _CHUNK)
            _widen_singles(cells[part], doubles[part], settled[part])
    distinct, places = np.unique(cells[~settled], return_inverse=True)
    doubles[~settled] = distinct.astype(str).astype(np.float64)[places]
    return doubles.reshape(narrow.shape)


def _widen_singles(singles: NDArray[Any], doubles: Floats, settled: NDArray[np.bool_]) -> None:
    """Round to 6, 7, 8 and 9 digits, and take the first that gives the float back.

    Printing is left to settle the rare cases in which that may differ: extreme magnitudes, powers of two,
    whose neighbours are unevenly far, and floats that lie halfway between two decimals.
    """
    exact = singles.astype(np.float64)
    size = np.abs(exact)
    open_cells = (size > 1e-12) & (size < 1e6) & (np.frexp(size)[0] != 0.5)
    exponents = np.floor(np.log10(np.where(open_cells, size, 1))).astype(int)
    power = np.array([float(10**places) for places in range(19)])[5 - np.minimum(exponents, 5)]
    for _ in range(4):
        scaled = exact * power
        rounded = np.rint(scaled)
        open_cells &= np.abs(scaled - rounded) < 0.499
        decimals = rounded / power
        found = open_cells & (decimals.astype(np.float32) == singles)
        np.copyto(doubles, decimals, where=found)
        settled |= found
        open_cells &= ~found
        power = power * 10
