"""Loading a kernel without blocking whoever waits for it."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from importlib import import_module
from threading import Event

from lhtui.common.background import in_background
from lhtui.common.stopping import Watch, unwatched

COMPILING = "compiling the kernel, once only"
LEMKE_HOWSON = "lemke_howson"
"""A kernel is named by its folder, whose module `entry` has `load`."""

_loaded: set[str] = set()


@cache
def _loading(kernel: str) -> tuple[Future[None], Event]:
    """The event is set if the kernel was not in the cache."""
    compiling = Event()

    def load() -> None:
        import_module(f"lhtui.engine.kernel.{kernel}.entry").load(compiling.set)
        _loaded.add(kernel)

    return in_background(load), compiling


def is_loaded(kernel: str) -> bool:
    return kernel in _loaded


def prepare(kernel: str, watch: Watch = unwatched, on_compile: Callable[[], None] = lambda: None) -> None:
    """Wait until a kernel is loaded. `on_compile` is called while it compiles."""
    loaded, compiling = _loading(kernel)
    while not wait([loaded], 0.1).done:
        watch(0)
        if compiling.is_set():
            on_compile()
    loaded.result()
