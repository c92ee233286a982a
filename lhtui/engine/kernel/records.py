"""What Python and compiled code share: records of numbers and pointers, and the status codes.

A record holds its arrays by raw pointers, which cost no reference counting, and a call passes one address.
"""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.extending import models, register_model
from numpy.typing import NDArray

from lhtui.engine.kernel.vectors import WIDTH, at_address

# The status that a kernel's `run` returns.
RUNNING = 0  # Used inside a kernel, while there is no reason to return.
ENDED = 1  # The path or the search is complete.
AT_LIMIT = 2  # The limit on steps is reached.
PAUSED = 3  # The work allowed for one call is used up, or the stop flag is set.
CLOSE_CALL = 4  # Floats cannot prove the next step, so exact arithmetic must make it.
OUT_OF_SLOTS = 5  # The support has outgrown its arrays.
TOO_EXTREME = 6  # The payoffs do not suit floats until Python has rescaled them.
CANDIDATE = 7  # What was found may be an equilibrium, and Python must check it.
DEGENERATE = 8  # The vertex that was found is degenerate.

SharedState = Any
"""The record through which Python gives a kernel its work and reads the results. Each has its own."""
COMMON_FIELDS = """
    address p, q  # each polytope's record
    int game      # the game's index in its series; for stored payoffs, a number that changes with them
"""
"""The fields with which every `SharedState` begins."""
SERIES_FIELDS = """
    int games, games_done
    int* indices   # [games]: the games to solve
    int* outcomes  # [games][2]: the steps, and the support size or 0 if the game was not finished
"""
"""The fields that `Workspace.solve_games` uses."""

_SCALARS = {"int": types.int64, "uint": types.uint64, "double": types.float64, "address": types.int64}
_C_SCALARS = {"uint": ctypes.c_uint64, "double": ctypes.c_double}


class _RecordType(types.Record):  # type: ignore[misc]
    """numba's type for a record, allowed to have pointers as fields, which no NumPy dtype describes."""

    @property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype((np.void, self.size))


register_model(_RecordType)(models.RecordModel)


class RecordLayout:
    """A record's fields, declared as in C, in lines such as `double* x, y  # a comment`.

    Every field has 8 bytes. Compiled code indexes a pointer directly, and Python sees its address.
    """

    def __init__(self, declarations: str) -> None:
        lines = (line.partition("#")[0].replace(",", " ").split() for line in declarations.splitlines())
        fields = [(name, kind) for kind, *names in filter(None, lines) for name in names]
        c_fields = [(name, _C_SCALARS.get(kind, ctypes.c_int64)) for name, kind in fields]
        self.structure: Any = type("Record", (ctypes.Structure,), {"_fields_": c_fields, "__slots__": ()})
        self.length = len(fields)
        kinds = _SCALARS | {f"{name}*": types.CPointer(scalar) for name, scalar in _SCALARS.items()}
        members = [(name, {"type": kinds[kind], "offset": 8 * i}) for i, (name, kind) in enumerate(fields)]
        self.at: Callable[[int], Any] = at_address(_RecordType(members, 8 * self.length, aligned=True))
        """Return the record at an address, in compiled code."""


class RecordOwner:
    """A record that starts as zeros, with the arrays that it points at."""

    def __init__(self, layout: RecordLayout) -> None:
        self.record = layout.structure.from_buffer(aligned(layout.length))
        self.address = ctypes.addressof(self.record)
        self.arrays: dict[str, NDArray[Any]] = {}

    def attach(self, **arrays: NDArray[Any]) -> None:
        """Point the record's fields at arrays, and keep those alive."""
        self.arrays.update(arrays)
        for name, array in arrays.items():
            setattr(self.record, name, address_of(array))


def address_of(array: NDArray[Any]) -> int:
    """Return a contiguous array's address. Only a read-only one needs the slow `array.ctypes.data`."""
    if not array.flags.writeable and array.flags.c_contiguous:
        return array.ctypes.data
    return ctypes.addressof(ctypes.c_char.from_buffer(array.data))


def aligned(count: int, kind: type = np.float64) -> NDArray[Any]:
    """Return zeros that start on a cache line, and share none with another thread's array."""
    spare: NDArray[Any] = np.zeros(count + 4 * WIDTH, kind)
    start = WIDTH + -spare.ctypes.data % 64 // 8
    return spare[start : start + count]
