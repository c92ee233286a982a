"""The support search of Porter, Nudelman and Shoham (2008): small supports first, pruned by dominance."""

from collections.abc import Iterable

from lhtui.engine.methods.method import Finding, Method, SeriesTask, Task


def find(task: Task) -> Finding:
    from lhtui.engine.methods.supports.search import search

    return search(task)


def find_series(task: SeriesTask) -> Iterable[tuple[int, int] | None]:
    from lhtui.engine.kernel.support.workspace import Workspace

    return Workspace(*task.payoffs).search_games(task.games, task.limit, task.stop.watch)


SUPPORT = Method(
    name="support",
    summary="test pairs of supports, the smallest first",
    find=find,
    step="pair of supports",
    kernel="support",
    find_series=find_series,
)
