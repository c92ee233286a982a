"""A matrix of floats. Each stands for the shortest decimal that prints it, found only when it is read."""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import floor, log10
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lhtui.common.numbers import as_fraction
from lhtui.common.stopping import checkpoint
from lhtui.engine.games.matrix import (
    Floats,
    Index,
    Integers,
    Matrix,
    Precision,
    as_residues,
    integers,
    least_common_denominator,
)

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
        for rows in self.bands():
            distinct = np.unique(self._cells[rows])
            _, short_denominators, is_short = _short_decimals(distinct)
            denominators.update(np.unique(short_denominators[is_short]).tolist())
            long_ones = np.union1d(long_ones, distinct[~is_short])
            if len(long_ones) > patience:
                return None
        return least_common_denominator(denominators.union(_decimals(long_ones)[1].tolist()))

    def residues(self, denominator: int) -> NDArray[np.uint64]:
        residues = np.empty(self.shape, np.uint64)
        for rows in self.bands():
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
    for short, long in zip((numerators, denominators), map(integers, zip(*ratios, strict=True)), strict=True):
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


def widened(narrow: NDArray[np.floating[Any]]) -> Floats:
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
