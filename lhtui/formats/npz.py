"""NumPy's `.npz` and `.npy`. Headers are checked first, and nothing is ever unpickled."""

import io
import zipfile
import zlib
from collections.abc import Callable
from fractions import Fraction
from math import prod
from tokenize import TokenError
from typing import IO, Any, BinaryIO

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_ratio
from lhtui.common.text import printable, quoted
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, Matrix, as_matrix, check_size
from lhtui.formats.decoding import WORKBOOK
from lhtui.formats.reading import Found

MAGIC = (b"PK\x03\x04", b"PK\x05\x06", b"\x93NUMPY")
_TEXTS = ("title", "comment", "rows", "columns")
_MOST_BYTES = 400_000_000
_DAMAGE = (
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


def read(data: bytes) -> Found:
    try:
        if not data.startswith(b"PK"):
            return Found("NumPy .npy", [_matrix(lambda: io.BytesIO(data), "the array")])
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _read_archive(archive)
    except GameError:
        raise
    except _DAMAGE as error:
        raise GameError(
            f"this binary file is damaged, or no NumPy file: {printable(str(error))[:80]}"
        ) from None


def _read_archive(archive: zipfile.ZipFile) -> Found:
    names = archive.namelist()
    if any(name.startswith(("xl/", "Index/")) or name == "content.xml" for name in names):
        raise GameError(WORKBOOK)
    members = {name[:-4].lower(): name for name in names if name.endswith(".npy")}
    if not members:
        raise GameError("this is a binary archive with no NumPy arrays; unpack it and open the game inside")

    def opener(key: str) -> Callable[[], IO[bytes]]:
        return lambda: archive.open(members[key])

    payoffs = [key for key in members if key not in _TEXTS]
    if {"a", "b"} <= members.keys() and "c" not in members:
        payoffs = ["a", "b"]
    elif len(payoffs) != 1 and payoffs != ["arr_0", "arr_1"]:
        found = ", ".join(map(quoted, payoffs[:5])) or "none"
        raise GameError(
            f"expected the two players' arrays, but found {found}; save with np.savez(file, A=A, B=B)"
        )
    texts = {
        key: list(map(str, _array(opener(key), key).ravel())) if key in members else [] for key in _TEXTS
    }
    matrices = [_matrix(opener(key), printable(members[key][:-4])) for key in payoffs]
    return Found(
        "NumPy .npz",
        matrices,
        " ".join(texts["title"]),
        texts["rows"],
        texts["columns"],
        " ".join(texts["comment"]),
    )


def _array(opener: Callable[[], IO[bytes]], name: str) -> NDArray[Any]:
    with opener() as file:
        header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        shape, _, kind = header(file)
    if kind.hasobject:
        raise GameError(
            f"{name} holds pickled Python objects, which are unsafe to load; save it with dtype=float"
        )
    if len(shape) == 2:
        check_size(*shape)
    if prod(shape) * max(kind.itemsize, 8) > _MOST_BYTES:
        raise GameError(f"{name} is too large: the limit for a stored game is 25 million cells")
    with opener() as file:
        return npy.read_array(file, allow_pickle=False)


def _matrix(opener: Callable[[], IO[bytes]], name: str) -> Matrix:
    array = _array(opener, name)
    if array.ndim != 2:
        raise GameError(f"{name} has {array.ndim} dimensions; a game of two players needs matrices, with 2")
    return as_matrix(array, name)


def write(game: Game, file: BinaryIO) -> int:
    """Returns how many payoffs will read back as another number."""
    (a, a_rounded), (b, b_rounded) = _to_array(game.A), _to_array(game.B)
    texts: dict[str, Any] = {key: np.array(getattr(game, key)) for key in _TEXTS if getattr(game, key)}
    np.savez_compressed(file, A=a, B=b, **texts)
    return a_rounded + b_rounded


def _to_array(matrix: Matrix) -> tuple[NDArray[Any], int]:
    above, below = matrix.block(ALL, ALL)
    if not (above % below).any() and max(map(abs, matrix.bounds)) < 2**63:
        return (above // below).astype(np.int64), 0
    array, rounded = np.empty(matrix.shape), 0
    for index, row in enumerate(matrix):
        try:
            array[index] = floats = list(map(float, row))
        except OverflowError:
            raise GameError("a payoff is too large for NumPy's floats; write .nfg or .json instead") from None
        rounded += sum(Fraction(*as_ratio(near)) != exact for near, exact in zip(floats, row, strict=True))
    return array, rounded
