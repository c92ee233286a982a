"""Python's way into the kernel."""

from collections.abc import Callable

from lhtui.engine.kernel.lemke_howson import workspace


def load(on_compile: Callable[[], None]) -> None:
    workspace.load_solve_games(on_compile)
    workspace.load_walk(on_compile)
