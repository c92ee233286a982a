"""The method `auto`."""

from lhtui.engine.games.structure import pure_equilibria
from lhtui.engine.methods import tracing
from lhtui.engine.methods.method import MethodResult, Task


def find(task: Task) -> MethodResult:
    m, n = task.walker.game.shape
    marks = pure_equilibria(task.walker.game)
    if marks.any():
        row, column = divmod(int(marks.argmax()), n)
        return MethodResult(0, ({row + 1: 1}, {m + column + 1: 1}), found_by="pure")
    return tracing.find(task)._replace(found_by="tracing")
