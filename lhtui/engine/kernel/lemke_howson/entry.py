"""The one function of this kernel that Python calls.

A single entry compiles much faster than several that share parts.
"""

from collections.abc import Callable

from lhtui.engine.kernel.compiling import compile_now, entry, inlined
from lhtui.engine.kernel.lemke_howson.end_point import certify, confirm
from lhtui.engine.kernel.lemke_howson.job import (
    AS_IT_IS,
    ENDED,
    IN_DOUBT,
    NEIGHBOURS,
    SEARCH,
    TOO_EXTREME,
    WALK,
    Job,
    job_at,
)
from lhtui.engine.kernel.lemke_howson.neighbours import find_neighbours
from lhtui.engine.kernel.lemke_howson.search import search_games
from lhtui.engine.kernel.lemke_howson.walk import walk
from lhtui.engine.kernel.polytope.columns import choose_game
from lhtui.engine.kernel.polytope.rebuild import rebuild
from lhtui.engine.kernel.polytope.side import side_at
from lhtui.engine.pivoting.position import P


@entry
def run(operation: int, address: int) -> None:
    job = job_at(address)
    p, q = side_at(job.p), side_at(job.q)
    p.work = q.work = job.steps = job.certified = 0
    if operation == SEARCH:
        search_games(job)
    elif not _go_to_position(job):
        return
    elif operation == WALK:
        side, other = (p, q) if job.side == P else (q, p)
        job.steps, job.why = walk(job, side, other, job.entering, job.dropped, job.limit, job.picked)
    elif operation == NEIGHBOURS:
        find_neighbours(job)
    elif confirm(p, q):
        certify(job)


@inlined
def _go_to_position(job: Job) -> bool:
    for address, size in ((job.p, job.p_size), (job.q, job.q_size)):
        side = side_at(address)
        if not choose_game(side, job.game):
            job.why = TOO_EXTREME
            return False
        if size != AS_IT_IS and not rebuild(side, size):
            job.why = IN_DOUBT
            return False
    job.why = ENDED
    return True


def load(on_compile: Callable[[], None]) -> None:
    compile_now(run, (0, 0), on_compile)
