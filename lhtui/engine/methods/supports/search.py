"""Running the support search on one game."""

from lhtui.common.stopping import watching
from lhtui.engine.methods.method import Finding, Task
from lhtui.engine.methods.supports.feasibility import equilibrium_on
from lhtui.engine.methods.supports.pairs import pairs_to_test


def search(task: Task) -> Finding:
    with watching(task.watch):
        for steps, pair in enumerate(pairs_to_test(*task.walker.sides), 1):
            task.watch(steps)
            strategies = equilibrium_on(task.walker.sides, *pair)
            if strategies or steps == task.limit:
                return Finding(steps, strategies)
    raise ArithmeticError("the support search found no equilibrium: a fault in lhtui")
