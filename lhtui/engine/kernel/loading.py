"""Loading a kernel without blocking whoever waits for it."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from threading import Event

from lhtui.common.background import in_background
from lhtui.common.stopping import Watch

COMPILING = "compiling the kernel, once only"


@cache
def _loading(*, batches: bool) -> tuple[Future[None], Event]:
    """The event is set if the kernel was not in the cache."""
    compiling = Event()

    def load() -> None:
        from lhtui.engine.kernel.lemke_howson import workspace

        (workspace.load_solve_games if batches else workspace.load_walk)(compiling.set)

    return in_background(load), compiling


def prepare(watch: Watch, on_compile: Callable[[], None] = lambda: None, *, batches: bool = False) -> None:
    """Load the kernel for single paths, or for batches too. `on_compile` is called while it compiles."""
    for kind in (True, False) if batches else (False,):
        loaded, compiling = _loading(batches=kind)
        while not wait([loaded], 0.1).done:
            watch(0)
            if compiling.is_set():
                on_compile()
        loaded.result()
