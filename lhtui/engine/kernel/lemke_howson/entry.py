"""The one function of this kernel that Python calls.

A single entry compiles much faster than several that share parts.
"""

from collections.abc import Callable

from lhtui.engine.kernel.compiling import called, compile_now, compiled_as, entry, inlined
from lhtui.engine.kernel.lemke_howson.end_point import (
    AS_IT_IS,
    AT_LIMIT,
    ENDED,
    IN_DOUBT,
    NEIGHBOURS,
    OUT_OF_SLOTS,
    PAUSED,
    RESULT_FIELDS,
    RULE_FIELDS,
    SEARCH,
    TOO_EXTREME,
    UNFOLLOWED,
    WALK,
    Job,
    certify,
    confirm,
    job_at,
)
from lhtui.engine.kernel.polytope.basis import (
    clear,
    flip,
    go_to,
    has,
    rebuild,
    refresh,
    restart,
    restore,
    save,
    write_basis,
)
from lhtui.engine.kernel.polytope.pivot import UNPROVEN, pivot
from lhtui.engine.kernel.polytope.state import Side, choose_game, pivot_work, side_at, vectors
from lhtui.engine.kernel.vectors import float_array, int_array, peek, store
from lhtui.engine.pivoting import restarts
from lhtui.engine.pivoting.basis import P

# Following one path.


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
        if peek(int_array(side.stop)) or (steps and side.work + other.work > job.budget):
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
                int_array(picked)[steps] = leaving
            steps += 1
            if leaving == dropped:
                why = ENDED
                break
            side, other, label = other, side, leaving
        side.work += (steps - began) * pivot_work(side)
    return steps, why


# Applying restart rules to whole games.
#
# Every rule is a function of the labels' path lengths. So within a game each label is followed once, as deep as
# is needed, and all the rules share what is known of it.


def _follow(follower: Job, label: int, limit: int) -> int:
    reach = int_array(follower.reach)
    if -limit < reach[label] <= 0 and not _walk_from_origin(follower, label, limit):
        return restarts.ABANDONED
    follower.charge += float_array(follower.step_costs)[label] * min(limit, abs(reach[label]))
    return int(reach[label]) if 0 < reach[label] <= limit else restarts.CUT


compiled_as(restarts.follow, _follow)
for _function in (restarts.search, restarts.make_attempts, restarts.find_shortest):
    called(_function)
for _part in (restarts.attempt, restarts.turn, restarts.step_of_turn):
    inlined(_part)


@called
def _walk_from_origin(job: Job, label: int, limit: int) -> bool:
    """Follow a label and note what it shows. False if the kernel cannot do that alone."""
    p, q = side_at(job.p), side_at(job.q)
    if p.work + q.work > job.budget:
        job.why = PAUSED
        return False
    restart(p)
    restart(q)
    side, other = (p, q) if label <= p.strategies else (q, p)
    work_before = p.work + q.work
    steps, job.why = walk(job, side, other, label, label, limit, 0)
    if job.why == ENDED:
        support = confirm(p, q)
        if not support:
            job.why = IN_DOUBT
            return False
        int_array(job.reach)[label], int_array(job.supports)[label], job.at_end_of = steps, support, label
    elif job.why == AT_LIMIT:
        int_array(job.reach)[label], job.at_end_of = -steps, 0
    else:
        return False
    float_array(job.step_costs)[label] = (p.work + q.work - work_before) / steps
    return True


@inlined
def search_games(job: Job) -> None:
    """Fill `results`. It stops before a game that the kernel cannot finish alone."""
    p, q, wanted = side_at(job.p), side_at(job.q), job.games
    job.games = 0
    while job.games < wanted:
        if not (choose_game(p, job.game) and choose_game(q, job.game)):
            job.why = TOO_EXTREME
            return
        if not _search_game(job, p.strategies + q.strategies):
            return
        job.games += 1
        job.game += job.games < wanted
    job.why = ENDED


@inlined
def _search_game(job: Job, labels: int) -> bool:
    for at in vectors(labels + 1):
        store(float_array(job.reach), at, 0.0)
    steps = label = 0
    for number in range(job.rule_count):
        fields = int_array(job.rules + 8 * RULE_FIELDS * number)
        rule, job.charge = restarts.RestartRule(fields[0], labels, fields[1], fields[2], fields[3] != 0), 0.0
        steps, label, fallback = restarts.search(job, rule, job.limit, restarts.FLOAT_DEEPENING)
        if label == restarts.ABANDONED:
            return False
        result = int_array(job.results + 8 * RESULT_FIELDS * (job.games * job.rule_count + number))
        result[0], result[1], result[2] = steps, label, fallback
        result[3] = 0 if label == restarts.CUT else int_array(job.supports)[label]
        float_array(job.charges)[number] += job.charge
    if job.wants_answer and label != restarts.CUT:
        if job.at_end_of != label and not _walk_from_origin(job, label, steps):
            return False
        certify(job)
    return True


# Following every label from each of many equilibria.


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
