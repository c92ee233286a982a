"""Making Python's collector of cycles rarer, while very many objects are made that form none."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

ALLOCATIONS = 1_000_000
_in_force = Lock()


@contextmanager
def rare_collections() -> Iterator[None]:
    """At its usual rate it goes through all of numba's objects so often that it can double the time."""
    if not _in_force.acquire(blocking=False):
        yield
        return
    usual = gc.get_threshold()
    try:
        gc.set_threshold(ALLOCATIONS if usual[0] else 0)
        yield
    finally:
        gc.set_threshold(*usual)
        _in_force.release()
