"""Following every label from each of many equilibria."""

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.lemke_howson.job import ENDED, UNFOLLOWED, Job
from lhtui.engine.kernel.lemke_howson.walk import walk
from lhtui.engine.kernel.polytope.bases import clear, flip, go_to, has, restore, save, write_basis
from lhtui.engine.kernel.polytope.side import Side, side_at


@called
def find_neighbours(job: Job) -> None:
    """Fill `ends` for some of the `starts`, at least one, and say in `start_count` for how many."""
    p, q, size, wanted = side_at(job.p), side_at(job.q), 8 * job.words, job.start_count
    labels, job.start_count = p.strategies + q.strategies, 0
    while job.start_count < wanted and 2 * (p.work + q.work) < job.budget:
        start = job.starts + size * job.start_count
        is_there = go_to(p, start) and go_to(q, start)
        save(p)
        save(q)
        for label in range(1, labels + 1):
            end = job.ends + size * (job.start_count * labels + label - 1)
            clear(end, job.words)
            flip(end, UNFOLLOWED)
            if is_there and p.work + q.work < job.budget:
                if _drop(job, start, label) == ENDED:
                    write_basis(p, end, job.words)
                is_there = _go_back(p, start) and _go_back(q, start)
        job.start_count += 1


@inlined
def _go_back(side: Side, start: int) -> bool:
    if not side.matrix:  # The path may have overwritten the columns.
        return go_to(side, start)
    restore(side)
    return True


@inlined
def _drop(job: Job, basis: int, label: int) -> int:
    """The label's variable is nonbasic in P if it is a row outside the basis, or a column inside it."""
    p, q = side_at(job.p), side_at(job.q)
    side, other = (p, q) if (label <= p.strategies) != has(basis, label) else (q, p)
    return walk(job, side, other, label, label, job.limit, 0)[1]
