"""Running the support search on one game. The kernel only passes over pairs; every answer is exact."""

from contextlib import suppress
from time import monotonic

from lhtui.common.stopping import Watch, watching
from lhtui.engine.kernel.loading import PATIENCE, SUPPORT, compile_ahead, is_compiled, is_loaded, prepare
from lhtui.engine.methods.method import Finding, Task
from lhtui.engine.methods.supports.feasibility import equilibrium_on
from lhtui.engine.methods.supports.pairs import Pair, pairs_to_test
from lhtui.engine.paths.walkers import is_small
from lhtui.engine.pivoting.regret import Weights

_FRUITLESS = "the support search found no equilibrium: a fault in lhtui"
HEAD_START = 0.5
"""Seconds for which a small game is searched before anyone thinks of the kernel. Loading takes as long."""


class _KernelIsReady(Exception):
    """It ends the search in Python, which the kernel will overtake at once."""


def search(task: Task) -> Finding:
    if is_small(task.walker.game) and not (task.walker.uses_kernel and is_loaded(SUPPORT)):
        with suppress(_KernelIsReady):
            return search_exactly(task._replace(watch=_until_compiled(task.watch)))
    return search_in_kernel(task)


def _until_compiled(watch: Watch) -> Watch:
    """A small game never waits for a compile: a child makes it, while the exact search goes on."""
    began = monotonic()
    due = began + HEAD_START

    def watch_both(steps: int) -> None:
        nonlocal due
        watch(steps)
        if (now := monotonic()) >= due:
            if is_compiled(SUPPORT) or now > began + PATIENCE:
                raise _KernelIsReady
            compile_ahead(SUPPORT)
            due = now + HEAD_START

    return watch_both


def search_exactly(task: Task) -> Finding:
    with watching(task.watch):
        for steps, pair in enumerate(pairs_to_test(*task.walker.sides), 1):
            task.watch(steps)
            strategies = _test(task, pair)
            if strategies or steps == task.limit:
                return Finding(steps, strategies)
    raise ArithmeticError(_FRUITLESS)


def search_in_kernel(task: Task) -> Finding:
    prepare(SUPPORT, task.watch, task.on_compile)
    from lhtui.engine.kernel.support.workspace import Workspace

    workspace = Workspace(task.walker.game.A, task.walker.game.B)
    with watching(task.watch):
        for pair in workspace.candidates(task.walker.sides, task.limit, task.watch):
            if strategies := _test(task, pair):
                return Finding(workspace.steps, strategies)
    if workspace.steps < task.limit:
        raise ArithmeticError(_FRUITLESS)
    return Finding(workspace.steps)


def _test(task: Task, pair: Pair) -> tuple[Weights, Weights] | None:
    task.walker.flint_decisions += 1
    return equilibrium_on(task.walker.sides, *pair)
