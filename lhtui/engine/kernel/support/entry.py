"""The one function of this kernel that Python calls."""

from collections.abc import Callable

from lhtui.engine.kernel.compiling import compile_now, entry, inlined
from lhtui.engine.kernel.polytope.state import choose_game, side_at
from lhtui.engine.kernel.support.feasibility import FULLY_MIXED, REFUTED, verdict
from lhtui.engine.kernel.support.pairs import (
    AT_LIMIT,
    CANDIDATE,
    EXHAUSTED,
    GOING,
    IN_DOUBT,
    JUDGING,
    NEW_GAME,
    NEW_ROWS,
    PAIRING,
    PIECE,
    SIFTING,
    UNREADABLE,
    Job,
    Player,
    begin_size,
    job_at,
    next_columns,
    player_at,
    sift,
    take_columns,
    take_rows,
)
from lhtui.engine.kernel.vectors import int_array


@entry
def run(address: int) -> int:
    """Do a piece of the work. Of a single game it returns the outcome, and of a series it notes each."""
    job = job_at(address)
    job.work = 0
    while job.work < PIECE and job.games:
        outcome = _move(job)
        if outcome == GOING:
            continue
        if not job.results:
            return outcome
        int_array(job.results)[0], int_array(job.results)[1] = (
            job.steps,
            0 if outcome == AT_LIMIT else job.support,
        )
        job.results, job.game, job.games = job.results + 16, job.game + 1, job.games - 1
        job.stage = NEW_GAME
    return GOING


@inlined
def _move(job: Job) -> int:
    if job.stage == NEW_GAME:
        if not (_turn_to_game(job, player_at(job.rows)) and _turn_to_game(job, player_at(job.columns))):
            return UNREADABLE
        job.steps, job.support = 0, IN_DOUBT
        begin_size(job, 1)
    if job.steps == job.limit:
        return AT_LIMIT
    if job.size > job.room:
        return EXHAUSTED
    if job.stage == NEW_ROWS:
        take_rows(job)
    if job.stage == SIFTING:
        sift(job)
    if job.stage == PAIRING and take_columns(job) and _test(job):
        job.stage = JUDGING
        return CANDIDATE
    if job.stage in (PAIRING, JUDGING):
        next_columns(job)
    return GOING


@inlined
def _turn_to_game(job: Job, player: Player) -> bool:
    side = side_at(player.side)
    for slot in range(job.room):
        int_array(side.support)[slot] = -1  # No slot holds a column of this game.
    return choose_game(side, job.game)


@inlined
def _test(job: Job) -> bool:
    """False if the pair is refuted. A row and a column that are both unbeaten are a pure equilibrium."""
    rows, columns = player_at(job.rows), player_at(job.columns)
    job.steps += 1
    weakest = FULLY_MIXED if job.size == 1 else verdict(job, columns, rows)
    if job.size > 1 and weakest != REFUTED:
        weakest = min(weakest, verdict(job, rows, columns))
    job.support = 2 * job.size if weakest == FULLY_MIXED else IN_DOUBT
    return weakest != REFUTED


def load(on_compile: Callable[[], None]) -> None:
    compile_now(run, (0,), on_compile)
