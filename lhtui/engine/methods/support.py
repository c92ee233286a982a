"""The support search of Porter, Nudelman and Shoham (2008): small supports first, pruned by dominance."""

from lhtui.engine.methods.method import Finding, Method, Task


def find(task: Task) -> Finding:
    from lhtui.engine.methods.supports.search import search

    return search(task)


SUPPORT = Method(
    name="support",
    summary="test pairs of supports, the smallest first",
    find=find,
    step="pair of supports",
)
