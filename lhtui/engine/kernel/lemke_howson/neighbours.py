"""Following every label from each of many equilibria."""

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.lemke_howson.job import ENDED, UNFOLLOWED, Job
from lhtui.engine.kernel.lemke_howson.walk import walk
from lhtui.engine.kernel.polytope.bases import clear, flip, go_to, has, write_basis
from lhtui.engine.kernel.polytope.side import side_at


@called
def find_neighbours(job: Job) -> None:
    """Fill `ends` for some of the `starts`, at least one, and say in `start_count` for how many."""
    p, q, size, wanted = side_at(job.p), side_at(job.q), 8 * job.words, job.start_count
    labels, job.start_count = p.strategies + q.strategies, 0
    while job.start_count < wanted and 2 * (p.work + q.work) < job.budget:
        start, is_at_start = job.starts + size * job.start_count, False
        for label in range(1, labels + 1):
            end = job.ends + size * (job.start_count * labels + label - 1)
            clear(end, job.words)
            flip(end, UNFOLLOWED)
            if p.work + q.work < job.budget and (is_at_start or (go_to(p, start) and go_to(q, start))):
                is_at_start = _there_and_back(job, start, end, label)
        job.start_count += 1


@inlined
def _there_and_back(job: Job, start: int, end: int, label: int) -> bool:
    """Write the path's end, if it has one within the limit. True if the sides are back at the start."""
    steps, why = _drop(job, start, label)
    if why != ENDED:
        return False
    write_basis(side_at(job.p), end, job.words)
    is_nearer_than_rebuilding = steps <= 2 * side_at(job.p).size
    return is_nearer_than_rebuilding and _drop(job, end, label)[1] == ENDED


@called
def _drop(job: Job, basis: int, label: int) -> tuple[int, int]:
    """The label's variable is nonbasic in P if it is a row outside the basis, or a column inside it."""
    p, q = side_at(job.p), side_at(job.q)
    side, other = (p, q) if (label <= p.strategies) != has(basis, label) else (q, p)
    return walk(job, side, other, label, label, job.limit, 0)
