"""Exact payoff matrices."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_ratio

MAX_CELLS = 25_000_000
ALL = slice(None)

Integers = NDArray[Any]
"""An array of int64, or of Python ints where those are too small."""
Floats = NDArray[np.float64]
Row = tuple[Fraction, ...]


def check_size(rows: int, columns: int) -> None:
    """Refuse to store a game with no cells or too many."""
    if rows < 1 or columns < 1:
        raise GameError(f"the game is empty ({rows}×{columns}); each player needs a strategy")
    if rows * columns > MAX_CELLS:
        raise GameError(f"{rows:,}×{columns:,} is too large: the limit for a stored game is 25 million cells")


def integers(values: Sequence[int]) -> Integers:
    """The values in the most compact array that holds them."""
    try:
        return np.array(values, dtype=np.int64)
    except OverflowError:
        return np.array(values, dtype=object)


class Matrix(Sequence[Row]):
    """One player's payoffs: `matrix[i][j]` or `matrix[i, j]` is a Fraction, counting from 0."""

    shape: tuple[int, int]

    @abstractmethod
    def block(self, rows: slice, columns: slice) -> tuple[Integers, Integers]:
        """The numerators and positive denominators of a rectangle of cells."""

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        """The least and the greatest payoff."""
        found = [value for rows in self.bands() for value in _extremes(*self.block(rows, ALL))]
        return min(found), max(found)

    def bands(self) -> Iterator[slice]:
        """The rows in groups that are small enough to handle at once."""
        height = max(1, 100_000 // self.shape[1])
        return (slice(top, top + height) for top in range(0, self.shape[0], height))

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
        return (
            repr([[str(v) for v in row] for row in self]) if rows * columns <= 100 else f"<{rows}×{columns}>"
        )


class StoredMatrix(Matrix):
    """A matrix in memory. Each cell has its own denominator: a common one can grow without bound."""

    def __init__(self, numerators: Integers, denominators: Integers) -> None:
        self.shape = (numerators.shape[0], numerators.shape[1])
        self._numerators, self._denominators = numerators, denominators

    def block(self, rows: slice, columns: slice) -> tuple[Integers, Integers]:
        return self._numerators[rows, columns], self._denominators[rows, columns]


def as_matrix(payoffs: object, name: str) -> Matrix:
    """Check and copy rows of numbers. `name` is what messages call the matrix."""
    if isinstance(payoffs, Matrix):
        return payoffs
    if isinstance(payoffs, np.ndarray):
        payoffs = np.asarray(payoffs)
    rows = _items(payoffs, f"{name} must be a list of rows, like [[3, 0], [5, 1]]")
    width = len(_items(rows[0], f"row 1 of {name} must be a list of payoffs")) if len(rows) else 0
    check_size(len(rows), width)
    if isinstance(rows, np.ndarray) and rows.ndim == 2 and np.can_cast(rows.dtype, np.int64):
        return StoredMatrix(rows.astype(np.int64), np.broadcast_to(np.int64(1), rows.shape))
    numerators, denominators = [], []
    for i, given in enumerate(rows, 1):
        row = _items(given, f"row {i} of {name} must be a list of payoffs")
        if len(row) != width:
            raise GameError(f"row {i} of {name} has {len(row)} payoffs, but row 1 has {width}")
        try:
            row_numerators, row_denominators = zip(*map(as_ratio, _plain(row)), strict=True)
        except GameError as error:
            raise GameError(f"row {i} of {name}: {error}") from None
        numerators.append(integers(row_numerators))
        denominators.append(integers(row_denominators))
    return StoredMatrix(np.stack(numerators), np.stack(denominators))


def _plain(row: Sequence[Any] | NDArray[Any]) -> Iterable[Any]:
    """Doubles print faster as Python floats. Narrower floats must print as themselves."""
    return map(repr, row.tolist()) if isinstance(row, np.ndarray) and row.dtype == np.float64 else row


def _items(value: object, complaint: str) -> Sequence[Any] | NDArray[Any]:
    if isinstance(value, np.ndarray) and value.ndim:
        return value
    if isinstance(value, Sequence) and not isinstance(value, str | bytes):
        return value
    raise GameError(complaint)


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
