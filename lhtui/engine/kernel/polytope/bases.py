"""Going to a side's basis: by its mask of labels (see `pivoting/masks`), or by a copy of its state."""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.rebuild import rebuild
from lhtui.engine.kernel.polytope.side import ABSENT, Side, by_slot, vectors
from lhtui.engine.kernel.vectors import WIDTH, load, reals, store, wholes, words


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


@called
def save(side: Side) -> None:
    """Keep a copy of the basis, to come back to. The side must keep its columns."""
    header = reals(side.saved)
    header[0], header[1], header[2], header[3] = side.size, side.drift, side.gain, side.fresh
    _transfer(side, True)


@called
def restore(side: Side) -> None:
    header = reals(side.saved)
    for slot in range(int(header[0]), side.size):
        by_slot(side, side.values)[slot] = ABSENT
    side.size, side.drift, side.gain, side.fresh = int(header[0]), header[1], header[2], int(header[3])
    _transfer(side, False)
    for slot in range(side.size):
        wholes(side.tight_slot)[wholes(side.tight)[slot]] = slot


@called
def _transfer(side: Side, is_saving: bool) -> None:
    k = side.size
    at = _transfer_array(side.values, side.saved + 8 * WIDTH, side.height + k, is_saving)
    for array in (side.support, side.tight, side.columns):
        at = _transfer_array(array, at, k, is_saving)
    for tight_slot in range(k):
        at = _transfer_array(side.inverse + 8 * side.slots * tight_slot, at, k, is_saving)


@inlined
def _transfer_array(array: int, saved: int, count: int, is_saving: bool) -> int:
    """Returns where the next copy starts."""
    source, target = (array, saved) if is_saving else (saved, array)
    for at in vectors(count):
        store(reals(target), at, load(reals(source), at))
    return saved + 8 * WIDTH * ((count + WIDTH - 1) // WIDTH)
