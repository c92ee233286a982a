"""From what a user passes as payoffs to a matrix of our own."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_ratio
from lhtui.engine.games.floats import FloatMatrix, widened
from lhtui.engine.games.matrix import MAX_CELLS, Matrix, StoredMatrix, WholeMatrix, check_size, integers

Items = Sequence[Any] | NDArray[Any]

_DOUBLES, _INTEGERS = np.dtype(np.float64), np.dtype(np.int64)


def as_matrix(payoffs: object, name: str) -> Matrix:
    """Check and copy rows of numbers. `name` is what messages call the matrix."""
    if type(payoffs) is np.ndarray:
        matrix = _from_array(payoffs) if payoffs.ndim == 2 and 0 < payoffs.size <= MAX_CELLS else None
        if matrix is not None:
            return matrix
    elif isinstance(payoffs, np.ndarray):
        return as_matrix(np.asarray(payoffs), name)
    elif isinstance(payoffs, Matrix):
        return payoffs
    rows = _rows(payoffs, name)
    array = _as_plain_array(rows)
    matrix = None if array is None else _from_array(array)
    return _cell_by_cell(rows, name) if matrix is None else matrix


def _from_array(array: NDArray[Any]) -> Matrix | None:
    """A copy, if its kind of number needs no reading cell by cell, and none of them a message."""
    kind = array.dtype
    if kind == _DOUBLES:
        cells = array.copy()
        # This is `np.isfinite(cells).all()`, in a third of the time for a small game.
        return None if 0 in np.isfinite(cells).tobytes() else FloatMatrix(cells)
    if kind.kind in "ib" or (kind.kind == "u" and array.max() < 2**63):
        return WholeMatrix(array.astype(_INTEGERS, "C"))
    if kind.kind == "f" and kind.itemsize <= 8 and np.isfinite(array).all():
        return FloatMatrix(array.astype(_DOUBLES, "C") if kind.itemsize == 8 else widened(array))
    return None


def _rows(payoffs: object, name: str) -> list[Items]:
    given = _items(payoffs, f"{name} must be a list of rows, like [[3, 0], [5, 1]]")
    rows = [_items(row, f"row {i} of {name} must be a list of payoffs") for i, row in enumerate(given, 1)]
    width = len(rows[0]) if rows else 0
    check_size(len(rows), width)
    for i, row in enumerate(rows, 1):
        if len(row) != width:
            raise GameError(f"row {i} of {name} has {len(row)} payoffs, but row 1 has {width}")
    return rows


def _items(value: object, complaint: str) -> Items:
    if isinstance(value, np.ndarray) and value.ndim:
        return value
    if isinstance(value, Sequence) and not isinstance(value, str | bytes):
        return value
    raise GameError(complaint)


def _as_plain_array(rows: list[Items]) -> NDArray[Any] | None:
    """Lists of nothing but ints and doubles, if an array holds them all exactly."""
    kinds = {kind for row in rows for kind in set(map(type, row))}
    whole_kinds = kinds & {int, np.int64}
    if kinds - whole_kinds - {float, np.float64}:
        return None
    try:
        array = np.array(rows, np.int64 if kinds == whole_kinds else np.float64)
    except OverflowError:
        return None
    is_mixed = whole_kinds and kinds != whole_kinds
    return None if is_mixed and not np.abs(array).max() < 2**53 else array


def _cell_by_cell(rows: list[Items], name: str) -> Matrix:
    numerators, denominators = [], []
    for i, row in enumerate(rows, 1):
        try:
            row_numerators, row_denominators = zip(*map(as_ratio, row), strict=True)
        except GameError as error:
            raise GameError(f"row {i} of {name}: {error}") from None
        numerators.append(integers(row_numerators))
        denominators.append(integers(row_denominators))
    return StoredMatrix(np.stack(numerators), np.stack(denominators))
