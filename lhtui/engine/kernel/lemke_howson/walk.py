"""Following one path."""

from lhtui.engine.kernel.compiling import called
from lhtui.engine.kernel.lemke_howson.job import AT_LIMIT, ENDED, IN_DOUBT, OUT_OF_SLOTS, PAUSED, Job
from lhtui.engine.kernel.polytope.pivot import UNPROVEN, pivot
from lhtui.engine.kernel.polytope.rebuild import refresh
from lhtui.engine.kernel.polytope.side import Side, pivot_work
from lhtui.engine.kernel.vectors import peek, wholes

STRETCH = 16
"""Pivots between two looks at the budget and the stop flag."""


@called
def walk(
    job: Job, side: Side, other: Side, label: int, dropped: int, limit: int, picked: int
) -> tuple[int, int]:
    """Pivot in turn, from `label` entering `side`. Returns the steps made, and why they stopped.

    The labels picked up are written at the address `picked`, unless it is 0.
    """
    steps, why = 0, AT_LIMIT
    while why == AT_LIMIT and steps < limit:
        if peek(wholes(side.stop)) or (steps and side.work + other.work > job.budget):
            return steps, PAUSED
        began, pause = steps, min(limit, steps + STRETCH)
        while steps < pause:
            if side.size == side.slots:
                why = OUT_OF_SLOTS
                break
            leaving = pivot(side, label)
            if leaving == UNPROVEN:
                if side.fresh or not refresh(side):
                    why = IN_DOUBT
                break
            if picked:
                wholes(picked)[steps] = leaving
            steps += 1
            if leaving == dropped:
                why = ENDED
                break
            side, other, label = other, side, leaving
        side.work += (steps - began) * pivot_work(side)
    return steps, why
