"""Taking payoffs and names from pandas DataFrames, which are recognised without importing pandas."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.text import quoted

_BY_POSITION = "To pair the payoffs by position, pass B.to_numpy()"


def is_frame(payoffs: object) -> bool:
    return hasattr(payoffs, "iloc") and hasattr(payoffs, "columns")


def from_frames(
    A: Any, B: Any, rows: Sequence[str], columns: Sequence[str]
) -> tuple[Any, Any, Sequence[str], Sequence[str]]:
    """Both players' payoffs in one order, and the names of the rows and columns. A or B is a DataFrame.

    Names that are given in `rows` or `columns` replace the frame's own.
    """
    if is_frame(A) and is_frame(B):
        B = B.iloc[_positions(A.index, B.index, "row"), _positions(A.columns, B.columns, "column")]
    named = A if is_frame(A) else B
    a, b = (_cells(payoffs) if is_frame(payoffs) else payoffs for payoffs in (A, B))
    return a, b, _names(named.index, rows, "rows"), _names(named.columns, columns, "columns")


def _positions(index_of_a: Any, index_of_b: Any, what: str) -> slice | list[int]:
    """Where B has each of A's rows, or each of its columns."""
    in_a, in_b = list(map(str, index_of_a)), list(map(str, index_of_b))
    if in_a == in_b:
        return slice(None)
    for owner, names, other, known in (("A", in_a, "B", set(in_b)), ("B", in_b, "A", set(in_a))):
        for name in names:
            if name not in known:
                raise GameError(f"{owner} has a {what} {quoted(name)}, but {other} has none. {_BY_POSITION}")
    position = {name: i for i, name in enumerate(in_b)}
    if not len(in_a) == len(in_b) == len(position):
        raise GameError(f"the {what}s of A and B cannot be matched, since a name is repeated. {_BY_POSITION}")
    return [position[name] for name in in_a]


def _names(index: Any, given: Sequence[str], what: str) -> Sequence[str]:
    """The given names, or else those of the index. The numbers that pandas gives by default are no names."""
    own, given = list(map(str, index)), list(map(str, given))
    if own == list(map(str, range(len(own)))):
        return given
    if given != own and sorted(given) == sorted(own):
        raise GameError(f"{what} has the DataFrame's names in another order; reorder the DataFrame instead")
    return given or own


def _cells(frame: Any) -> object:
    """The payoffs as rows. Columns of different types are not converted to one, which could round them."""
    columns = [column.to_numpy() for _, column in frame.items()]
    if len({column.dtype for column in columns}) == 1:
        return np.stack(columns, axis=1)
    return list(zip(*columns, strict=True))
