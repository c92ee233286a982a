"""The one function of this kernel that Python calls."""

from collections.abc import Callable

from lhtui.engine.kernel.compiling import called, compile_now, entry, inlined
from lhtui.engine.kernel.lemke_howson.end_point import TOLERANCE
from lhtui.engine.kernel.polytope.columns import choose_game
from lhtui.engine.kernel.polytope.direction import combine_rarely
from lhtui.engine.kernel.polytope.side import Side, by_slot, side_at
from lhtui.engine.kernel.tracing.records import (
    AT_LIMIT,
    ENDED,
    IN_DOUBT,
    NOT_BEGUN,
    PAUSED,
    TOO_EXTREME,
    WALK,
    Job,
    job_at,
    player_at,
)
from lhtui.engine.kernel.tracing.setting_up import set_up, weigh_prior
from lhtui.engine.kernel.tracing.walk import begin, walk
from lhtui.engine.kernel.vectors import reals, wholes


@entry
def run(operation: int, address: int) -> None:
    job = job_at(address)
    if operation == WALK:
        job.why = _trace(job)
        return
    wanted, job.games = job.games, 0
    while job.games < wanted:
        job.anchor = NOT_BEGUN
        job.why = _trace(job)
        if job.why != ENDED and job.why != AT_LIMIT:
            return
        result, played = wholes(job.results + 16 * job.games), side_at(player_at(job.p).side).size - 1
        result[0], result[1] = job.steps, 2 * played if job.why == ENDED else 0
        job.games, job.game = job.games + 1, job.game + 1


@called
def _trace(job: Job) -> int:
    """From the start, or else from the bases in `wanted`."""
    p, q = side_at(player_at(job.p).side), side_at(player_at(job.q).side)
    p.work = job.steps = 0
    if not (choose_game(p, job.game) and choose_game(q, job.game)):
        return TOO_EXTREME
    if not (weigh_prior(player_at(job.p)) and weigh_prior(player_at(job.q))):
        return PAUSED
    if not (begin(job) if job.anchor == NOT_BEGUN else set_up(job, job.size)):
        return IN_DOUBT
    why = walk(job)
    if why == ENDED and not (_is_answered_best(p, q) and _is_answered_best(q, p)):
        job.steps -= 1
        return IN_DOUBT
    return why


@inlined
def _is_answered_best(side: Side, other: Side) -> bool:
    """An independent check of the end against the payoffs. Slot 0 holds u, so the sums are the slacks."""
    slacks, holds = reals(side.direction), True
    combine_rarely(side, by_slot(side, side.values), side.size, slacks)
    for row in range(side.slacks):
        holds &= slacks[row] > -TOLERANCE
    for slot in range(1, other.size):
        holds &= slacks[wholes(other.support)[slot]] < TOLERANCE
    return holds


def load(on_compile: Callable[[], None]) -> None:
    compile_now(run, (0, 0), on_compile)
