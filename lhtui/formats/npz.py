"""Reading NumPy's `.npz` and `.npy` files, and writing `.npz`.

An array's header is checked before it is unpacked, and nothing is ever unpickled. Source: `numpy.lib.format`.
"""

import io
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import prod
from tokenize import TokenError
from typing import IO, Any, BinaryIO

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_ratio
from lhtui.common.stopping import checkpoint
from lhtui.common.text import counted, printable, quoted
from lhtui.engine.games.game import Game, as_matrix
from lhtui.engine.games.matrix import ALL, MAX_CELLS, TOO_LARGE, Matrix, check_size
from lhtui.formats.declarations import BinaryFormat, Writer
from lhtui.formats.parsing import ParsedGame

_NPY_START = b"\x93NUMPY"
_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
_TEXT_KEYS = ("title", "comment", "rows", "columns")
_MAX_ARRAY_BYTES = 16 * MAX_CELLS
"""The size of the largest matrix in the widest floats, which take 16 bytes."""
_ERRORS_OF_DAMAGED_FILES = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    RuntimeError,
    TokenError,
    SyntaxError,
    TypeError,
)


def _read(data: bytes) -> ParsedGame:
    try:
        if data.startswith(_NPY_START):
            return _lone_array(
                f"{NUMPY.name} .npy", _array(lambda: io.BytesIO(data), "the array"), "the array"
            )
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _read_archive(archive)
    except GameError:
        raise
    except _ERRORS_OF_DAMAGED_FILES as error:
        raise GameError(
            f"this binary file is damaged or not a NumPy file: {printable(str(error))[:80]}"
        ) from None


def _read_archive(archive: zipfile.ZipFile) -> ParsedGame:
    """Read the payoffs, and the title, names and comment if the archive has arrays for those."""
    members = _members(archive)
    payoff_keys = _payoff_keys(list(members))
    texts = {key: _texts(archive, members.get(key), key) for key in _TEXT_KEYS}
    names = [printable(members[key].removesuffix(".npy")) for key in payoff_keys]
    arrays = (
        _array(partial(archive.open, members[key]), name)
        for key, name in zip(payoff_keys, names, strict=True)
    )
    form = f"{NUMPY.name} .npz"
    if len(names) == 1:
        parsed = _lone_array(form, next(arrays), names[0])
    else:
        how = "The row player has the array {}, and the column player has {}.".format(*map(quoted, names))
        parsed = ParsedGame(form, list(map(_matrix, arrays, names)), how=[how])
    title, comment = " ".join(texts["title"]), " ".join(texts["comment"])
    return replace(parsed, title=title, rows=texts["rows"], columns=texts["columns"], comment=comment)


def _members(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return the file name of each array, by the array's name in lower case. Of `A` and `a`, `A` is taken."""
    names = archive.namelist()
    # The workbooks of Apple's Numbers end up here, and any other that starts with an unusual member.
    if any(name.startswith(("xl/", "Index/")) or name == "content.xml" for name in names):
        raise GameError("lhtui cannot read this kind of workbook; save the sheet as CSV and open that")
    members: dict[str, str] = {}
    for name in sorted(name for name in names if name.endswith(".npy")):
        members.setdefault(name.removesuffix(".npy").lower(), name)
    if not members:
        raise GameError("this is a binary archive with no NumPy arrays; unpack it and open the game inside")
    return members


def _payoff_keys(keys: list[str]) -> list[str]:
    """Choose the arrays of payoffs: A and B, or a lone array, or two that were saved without names."""
    if "a" in keys and "b" in keys and "c" not in keys:
        return ["a", "b"]
    candidates = [key for key in keys if key not in _TEXT_KEYS]
    if len(candidates) == 1 or candidates == ["arr_0", "arr_1"]:
        return candidates
    found = ", ".join(map(quoted, candidates[:5])) or "none"
    advice = "save with np.savez(file, A=A, B=B)"
    raise GameError(f"expected the two players' arrays, but found {found}; {advice}")


def _texts(archive: zipfile.ZipFile, member: str | None, name: str) -> list[str]:
    if member is None:
        return []
    return list(map(str, _array(partial(archive.open, member), name).ravel()))


def _array(opener: Callable[[], IO[bytes]], name: str) -> NDArray[Any]:
    """Read an array. The file is opened twice: to check its header, and only then to unpack it."""
    with opener() as file:
        read_header = (
            npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        )
        shape, _, dtype = read_header(file)
    if dtype.hasobject:
        raise GameError(
            f"{name} holds pickled Python objects, which are unsafe to load; save it with dtype=float"
        )
    if len(shape) == 2:
        check_size(*shape)
    if prod(shape) * max(dtype.itemsize, 8) > _MAX_ARRAY_BYTES:
        raise GameError(f"{name} is {TOO_LARGE}")
    with opener() as file:
        return npy.read_array(file, allow_pickle=False)


def _lone_array(form: str, array: NDArray[Any], name: str) -> ParsedGame:
    """Read an array as one matrix, as [A, B] of shape (2, m, n), or else as pairs of shape (m, n, 2)."""
    if array.ndim == 2:
        return ParsedGame(form, [as_matrix(array, name)])
    shape = array.shape
    if array.ndim != 3 or 2 not in (shape[0], shape[2]):
        raise GameError(f"{name} has the shape {shape}; two players' payoffs need (2, m, n) or (m, n, 2)")
    axis, index = (0, "") if shape[0] == 2 else (2, ":, :, ")
    matrices = [as_matrix(payoffs, name) for payoffs in np.moveaxis(array, axis, 0)]
    how = [f"Of the array x, the row player has x[{index}0], and the column player has x[{index}1]."]
    warning = (
        f"The array x of shape {shape} was read as [A, B]. If it holds a pair of payoffs for each cell, "
        "save it with np.savez(file, A=x[:, :, 0], B=x[:, :, 1])."
    )
    return ParsedGame(form, matrices, warnings=[warning] if shape[0] == shape[2] else [], how=how)


def _matrix(array: NDArray[Any], name: str) -> Matrix:
    if array.ndim != 2:
        raise GameError(f"{name} has {array.ndim} dimensions; a game of two players needs matrices, with 2")
    return as_matrix(array, name)


def _write(game: Game, file: BinaryIO) -> list[str]:
    (a, a_rounded), (b, b_rounded) = _to_array(game.A), _to_array(game.B)
    texts: dict[str, Any] = {key: np.array(getattr(game, key)) for key in _TEXT_KEYS if getattr(game, key)}
    np.savez_compressed(file, A=a, B=b, **texts)
    if rounded := a_rounded + b_rounded:
        return [f".npz holds floats, so it rounded {counted(rounded, 'payoff')}; text formats are exact"]
    return []


def _to_array(matrix: Matrix) -> tuple[NDArray[Any], int]:
    """Convert to integers if they fit, or else to floats. Also return how many payoffs were rounded."""
    numerators, denominators = matrix.block(ALL, ALL)
    if not (numerators % denominators).any() and max(map(abs, matrix.bounds)) < 2**63:
        return (numerators // denominators).astype(np.int64), 0
    array, rounded = np.empty(matrix.shape), 0
    for index, row in enumerate(matrix):
        checkpoint()
        try:
            array[index] = floats = list(map(float, row))
        except OverflowError:
            raise GameError("a payoff is too large for NumPy's floats; write .nfg or .json instead") from None
        rounded += sum(
            Fraction(*as_ratio(nearest)) != exact for nearest, exact in zip(floats, row, strict=True)
        )
    return array, rounded


NUMPY = BinaryFormat(
    name="NumPy",
    recognises=lambda start: start.startswith((_NPY_START, *_ZIP_STARTS)),
    read=_read,
    writer=Writer(".npz", _write, rank=5),
)
