"""Records of numbers and addresses, which Python fills in and compiled code reads.

Arrays are held by address, which costs no reference counting, and a call passes one address in all.
"""

import ctypes
from collections.abc import Callable, Sequence
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from lhtui.engine.kernel.vectors import WIDTH, at_address

Record = Any


class Layout:
    def __init__(self, wholes: Sequence[str], reals: Sequence[str] = (), words: Sequence[str] = ()) -> None:
        kinds = ((wholes, ctypes.c_int64), (reals, ctypes.c_double), (words, ctypes.c_uint64))
        fields = [(name, kind) for names, kind in kinds for name in names]
        self._structure: Any = type("Record", (ctypes.Structure,), {"_fields_": fields, "__slots__": ()})
        self._length = len(fields)
        self.at: Callable[[int], Record] = at_address(numba.from_dtype(np.dtype(fields, align=True)))
        """In compiled code, the record at an address."""

    def new(self) -> Record:
        """Zeros, with an attribute for each field."""
        return self._structure.from_buffer(aligned(self._length))


def address_of(array: NDArray[Any]) -> int:
    """Of a contiguous array. This is several times quicker than `array.ctypes.data`."""
    return ctypes.addressof(ctypes.c_char.from_buffer(array.data))


def aligned(count: int, kind: type = np.float64) -> NDArray[Any]:
    """Zeros that start on a cache line, and share none with another thread's array."""
    spare: NDArray[Any] = np.zeros(count + 4 * WIDTH, kind)
    start = WIDTH + -spare.ctypes.data % 64 // 8
    return spare[start : start + count]


class Owner:
    """A record, with the arrays that it points at."""

    def __init__(self, layout: Layout) -> None:
        self.record = layout.new()
        self.address = ctypes.addressof(self.record)
        self.arrays: dict[str, NDArray[Any]] = {}

    def give(self, **arrays: NDArray[Any]) -> None:
        """Point the record at arrays, and keep them alive."""
        self.arrays.update(arrays)
        for name, array in arrays.items():
            setattr(self.record, name, address_of(array))
