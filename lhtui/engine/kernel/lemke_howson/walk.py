"""Following one path."""

from lhtui.engine.kernel.compiling import called
from lhtui.engine.kernel.lemke_howson.job import AT_LIMIT, ENDED, IN_DOUBT, OUT_OF_SLOTS, PAUSED, Job
from lhtui.engine.kernel.polytope.pivot import UNPROVEN, pivot
from lhtui.engine.kernel.polytope.rebuild import refresh
from lhtui.engine.kernel.polytope.side import Side
from lhtui.engine.kernel.vectors import peek, wholes


@called
def walk(
    job: Job, side: Side, other: Side, label: int, dropped: int, limit: int, picked: int
) -> tuple[int, int]:
    """Pivot in turn, from `label` entering `side`. Returns the steps made, and why they stopped.

    The labels picked up are written at the address `picked`, unless it is 0.
    """
    steps, stop = 0, wholes(side.stop)
    while steps < limit:
        if side.size == side.slots:
            return steps, OUT_OF_SLOTS
        if peek(stop) or (side.work > job.budget and steps):
            return steps, PAUSED
        leaving = pivot(side, label)
        if leaving == UNPROVEN:
            if side.fresh or not refresh(side):
                return steps, IN_DOUBT
            continue
        if picked:
            wholes(picked)[steps] = leaving
        steps += 1
        if leaving == dropped:
            return steps, ENDED
        side, other, label = other, side, leaving
    return steps, AT_LIMIT
