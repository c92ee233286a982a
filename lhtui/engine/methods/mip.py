"""The mixed-integer program of Sandholm, Gilpin and Conitzer (2005). A step is a node of HiGHS's search.

Only the declaration is here. `lhtui.engine.methods.programs` is loaded on first use.
"""

from lhtui.common.options import Word
from lhtui.engine.methods.method import Finding, Method, Task

ANY, WELFARE = "any", "welfare"
OBJECTIVE = Word(
    "objective", "any, or welfare for the greatest sum of both payoffs", default=ANY, choices=(ANY, WELFARE)
)


def find(task: Task) -> Finding:
    from lhtui.engine.methods.programs import search

    return search.find(task, for_welfare=task.solver[OBJECTIVE] == WELFARE)


def warm_up() -> None:
    from lhtui.engine.methods.programs import search

    search.start_highs()


MIP = Method(
    name="mip",
    summary="a mixed-integer program, which can maximise welfare",
    options=[OBJECTIVE],
    find=find,
    step="node",
    warm_up=warm_up,
)
