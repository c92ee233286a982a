"""A two-player game in strategic form, and the checking of the payoffs that a user gives for one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_ratio
from lhtui.common.text import printable
from lhtui.engine.games import notebook
from lhtui.engine.games.frames import from_frames, is_frame
from lhtui.engine.games.matrix import (
    MAX_CELLS,
    FloatMatrix,
    FractionMatrix,
    IntegerMatrix,
    Matrix,
    check_size,
    pack_integers,
    widen_floats,
)

Payoffs = Sequence[Sequence[Any]] | NDArray[Any]
Items = Sequence[Any] | NDArray[Any]

_DOUBLES, _INTEGERS = np.dtype(np.float64), np.dtype(np.int64)
_NO_NAMES = ()


@dataclass(frozen=True, init=False)
class Game:
    """Two m×n matrices: `A` pays the row player and `B` the column player.

    Payoffs may be ints, floats, Fractions or strings, and are kept exactly. DataFrames bring their names,
    and B is aligned with A by them.

    >>> Game([[3, 0], [5, "1/2"]], [[3, 5], [0, 0.1]]).B[1][1]
    Fraction(1, 10)
    """

    A: Matrix
    B: Matrix
    title: str = field(compare=False)
    rows: tuple[str, ...] = field(compare=False)
    """The names of the row player's strategies, or () if they have none."""
    columns: tuple[str, ...] = field(compare=False)
    comment: str = field(compare=False, repr=False)

    if TYPE_CHECKING:  # A plain attribute: it is no field, and is read too often to be a property.
        shape: tuple[int, int]

    def __init__(
        self,
        A: Payoffs,
        B: Payoffs,
        *,
        title: str = "",
        rows: Sequence[str] = _NO_NAMES,
        columns: Sequence[str] = _NO_NAMES,
        comment: str = "",
    ) -> None:
        """Check and copy the payoffs. Bad input raises GameError."""
        if is_frame(A) or is_frame(B):
            A, B, rows, columns = from_frames(A, B, rows, columns)
        a, b = as_matrix(A, "A"), as_matrix(B, "B")
        if a.shape != b.shape:
            raise GameError("A is {}×{} but B is {}×{}; both need the same shape".format(*a.shape, *b.shape))
        fields = vars(self)  # The class is frozen.
        fields.update(A=a, B=b, shape=a.shape, title="", rows=(), columns=(), comment="")
        # Cleaning the texts is a good part of the time for a small game, so it is skipped if there are none.
        if title != "" or comment != "" or rows is not _NO_NAMES or columns is not _NO_NAMES:
            fields.update(title=printable(str(title)), comment=printable(str(comment)))
            fields.update(
                rows=_checked_names(rows, a.shape[0], "rows"),
                columns=_checked_names(columns, a.shape[1], "columns"),
            )

    @property
    def labels(self) -> range:
        """The labels of all strategies: 1..m are the rows and m+1..m+n the columns."""
        return range(1, sum(self.shape) + 1)

    def name(self, label: int) -> str:
        """The name of the strategy with this label, or "" if it has none."""
        m = self.shape[0]
        names, index = (self.rows, label - 1) if label <= m else (self.columns, label - m - 1)
        return names[index] if names else ""

    def _repr_html_(self) -> str:
        (m, n), name = self.shape, notebook.strategy_name

        def across(cell: Callable[[int], str]) -> list[str]:
            return notebook.abridged(range(n), cell, notebook.GAP)

        def row(i: int) -> list[str]:
            return [
                name(self.rows, i, 1),
                *across(lambda j: notebook.format_numbers(self.A[i, j], self.B[i, j])),
            ]

        caption = f"{notebook.shortened(self.title) or 'Game'} ({m:,}×{n:,})"
        return notebook.table(caption, ["", *across(lambda j: name(self.columns, j, m + 1))], range(m), row)


def _checked_names(given: Sequence[str], count: int, what: str) -> tuple[str, ...]:
    names = tuple(printable(str(name)) for name in given)
    if names and len(names) != count:
        raise GameError(f"the game has {count} {what}, but {len(names)} names for them")
    return names if any(names) else ()


def as_matrix(payoffs: object, name: str) -> Matrix:
    """Check and copy rows of numbers. `name` is what messages call the matrix."""
    if type(payoffs) is np.ndarray:
        matrix = _from_array(payoffs) if payoffs.ndim == 2 and 0 < payoffs.size <= MAX_CELLS else None
        if matrix is not None:
            return matrix
    elif isinstance(payoffs, np.ndarray):
        if payoffs.ndim == 2 and not payoffs.dtype.names and np.ma.is_masked(payoffs):
            i, j = np.argwhere(np.ma.getmaskarray(payoffs))[0] + 1
            raise GameError(f"row {i}, column {j} of {name} is masked; every cell needs a payoff")
        return as_matrix(np.asarray(payoffs), name)
    elif isinstance(payoffs, Matrix):
        return payoffs
    rows = _checked_rows(payoffs, name)
    array = _as_plain_array(rows)
    matrix = None if array is None else _from_array(array)
    return _cell_by_cell(rows, name) if matrix is None else matrix


def _from_array(array: NDArray[Any]) -> Matrix | None:
    """Copy an array of integers or finite floats. Returns None for one that must be read cell by cell."""
    kind = array.dtype
    if kind == _DOUBLES:
        cells = array.copy()
        # This is `np.isfinite(cells).all()`, in a third of the time for a small game.
        return None if 0 in np.isfinite(cells).tobytes() else FloatMatrix(cells)
    if kind.kind in "ib" or (kind.kind == "u" and array.max() < 2**63):
        return IntegerMatrix(array.astype(_INTEGERS, "C"))
    if kind.kind == "f" and kind.itemsize <= 8 and np.isfinite(array).all():
        return FloatMatrix(array.astype(_DOUBLES, "C") if kind.itemsize == 8 else widen_floats(array))
    return None


def _checked_rows(payoffs: object, name: str) -> list[Items]:
    given = _require_sequence(payoffs, f"{name} must be a list of rows, like [[3, 0], [5, 1]]")
    rows = [
        _require_sequence(row, f"row {i} of {name} must be a list of payoffs")
        for i, row in enumerate(given, 1)
    ]
    width = len(rows[0]) if rows else 0
    check_size(len(rows), width)
    for i, row in enumerate(rows, 1):
        if len(row) != width:
            raise GameError(f"row {i} of {name} has {len(row)} payoffs, but row 1 has {width}")
    return rows


def _require_sequence(value: object, message: str) -> Items:
    if isinstance(value, np.ndarray) and value.ndim:
        return value
    if isinstance(value, Sequence) and not isinstance(value, str | bytes):
        return value
    raise GameError(message)


def _as_plain_array(rows: list[Items]) -> NDArray[Any] | None:
    """The rows as an array, if they hold only ints and floats and an array keeps them all exactly."""
    kinds = {kind for row in rows for kind in set(map(type, row))}
    integer_kinds = kinds & {int, np.int64}
    if kinds - integer_kinds - {float, np.float64}:
        return None
    try:
        array = np.array(rows, np.int64 if kinds == integer_kinds else np.float64)
    except OverflowError:
        return None
    is_mixed = integer_kinds and kinds != integer_kinds
    return None if is_mixed and not np.abs(array).max() < 2**53 else array


def _cell_by_cell(rows: list[Items], name: str) -> Matrix:
    numerators, denominators = [], []
    for i, row in enumerate(rows, 1):
        try:
            row_numerators, row_denominators = zip(*map(as_ratio, row), strict=True)
        except GameError as error:
            raise GameError(f"row {i} of {name}: {error}") from None
        numerators.append(pack_integers(row_numerators))
        denominators.append(pack_integers(row_denominators))
    return FractionMatrix(np.stack(numerators), np.stack(denominators))
