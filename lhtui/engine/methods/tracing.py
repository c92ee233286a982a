"""The linear tracing procedure of Harsanyi and Selten, by Lemke's algorithm.

`pivoting/lemke` has the equations. In a stag hunt the uniform prior leads to the risk-dominant equilibrium:

>>> import lhtui
>>> [str(p) for p in lhtui.solve(lhtui.Game([[4, 0], [3, 3]], [[4, 3], [0, 3]]), "tracing").x]
['0', '1']
"""

from collections.abc import Iterable

from lhtui.engine.methods.method import Finding, Method, SeriesTask, Task
from lhtui.engine.methods.priors import PRIOR, prior_for


def find(task: Task) -> Finding:
    from lhtui.engine.paths.tracers import ready_tracer
    from lhtui.engine.pivoting.lemke import first_vertex

    walker = task.walker
    prior = prior_for(walker.game.shape, task.solver[PRIOR])
    tracer, vertex = ready_tracer(walker, prior, task.watch, task.on_compile), first_vertex(walker.game.shape)
    while not vertex.ended:
        if vertex.steps == task.limit:
            return Finding(vertex.steps)
        _, vertex = tracer.advance(vertex, task.limit - vertex.steps)
        task.watch(vertex.steps)
    support = frozenset(variable for variable in vertex.basis if variable <= vertex.numbering.labels)
    if tracer.ended_in_kernel and (point := walker.certified((support, support))):
        return Finding(vertex.steps, point=point)
    return Finding(vertex.steps, tracer.system.weights(vertex))


def find_series(task: SeriesTask) -> Iterable[tuple[int, int] | None]:
    from lhtui.engine.kernel.tracing.workspace import Workspace

    return Workspace.for_series(*task.payoffs, task.stop).trace_games(task.games, task.limit)


TRACING = Method(
    name="tracing",
    summary="Lemke's algorithm from a prior, whose weight falls from 1 to 0",
    options=[PRIOR],
    find=find,
    kernel="tracing",
    find_series=find_series,
)
