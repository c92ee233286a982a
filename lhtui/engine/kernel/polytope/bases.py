"""A side's basis as a mask of labels, in words of 64 bits: see `pivoting/masks`."""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.rebuild import rebuild
from lhtui.engine.kernel.polytope.side import Side
from lhtui.engine.kernel.vectors import wholes, words


@inlined
def has(mask: int, label: int) -> bool:
    return bool(words(mask)[label >> 6] >> np.uint64(label & 63) & np.uint64(1))


@inlined
def flip(mask: int, label: int) -> None:
    words(mask)[label >> 6] ^= np.uint64(1) << np.uint64(label & 63)


@inlined
def copy(source: int, target: int, length: int) -> None:
    for word in range(length):
        words(target)[word] = words(source)[word]


@inlined
def clear(mask: int, length: int) -> None:
    for word in range(length):
        words(mask)[word] = np.uint64(0)


@called
def write_basis(side: Side, mask: int, length: int) -> None:
    clear(mask, length)
    for slot in range(side.size):
        flip(mask, side.first_strategy + wholes(side.support)[slot])
        flip(mask, side.first_slack + wholes(side.tight)[slot])


@called
def go_to(side: Side, mask: int) -> bool:
    """Rebuild at a basis. False if floats cannot tell its core from a singular one."""
    wanted, played, tight = wholes(side.wanted), 0, 0
    for strategy in range(side.strategies):
        wanted[played] = strategy
        played += has(mask, side.first_strategy + strategy)
    for row in range(side.slacks):
        wanted[side.slots + tight] = row
        tight += has(mask, side.first_slack + row)
    return rebuild(side, played)
