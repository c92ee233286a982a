"""Applying restart rules to whole games.

Every rule is a function of the labels' path lengths. So within a game each label is followed once, as deep as
is needed, and all the rules share what is known of it.
"""

from lhtui.engine.kernel.compiling import called, compiled_as, inlined
from lhtui.engine.kernel.lemke_howson.end_point import certify, confirm
from lhtui.engine.kernel.lemke_howson.job import (
    AT_LIMIT,
    ENDED,
    IN_DOUBT,
    PAUSED,
    RESULT_FIELDS,
    RULE_FIELDS,
    TOO_EXTREME,
    Job,
)
from lhtui.engine.kernel.lemke_howson.walk import walk
from lhtui.engine.kernel.polytope.columns import choose_game
from lhtui.engine.kernel.polytope.rebuild import restart
from lhtui.engine.kernel.polytope.side import side_at, vectors
from lhtui.engine.kernel.vectors import reals, store, wholes
from lhtui.engine.pivoting import restarts


def _follow(follower: Job, label: int, limit: int) -> int:
    reach = wholes(follower.reach)
    if -limit < reach[label] <= 0 and not _walk_from_origin(follower, label, limit):
        return restarts.ABANDONED
    follower.charge += reals(follower.step_costs)[label] * min(limit, abs(reach[label]))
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
        wholes(job.reach)[label], wholes(job.supports)[label], job.at_end_of = steps, support, label
    elif job.why == AT_LIMIT:
        wholes(job.reach)[label], job.at_end_of = -steps, 0
    else:
        return False
    reals(job.step_costs)[label] = (p.work + q.work - work_before) / steps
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
        store(reals(job.reach), at, 0.0)
    steps = label = 0
    for number in range(job.rule_count):
        fields = wholes(job.rules + 8 * RULE_FIELDS * number)
        rule, job.charge = restarts.Rule(fields[0], labels, fields[1], fields[2], fields[3] != 0), 0.0
        steps, label, fallback = restarts.search(job, rule, job.limit, restarts.FLOAT_DEEPENING)
        if label == restarts.ABANDONED:
            return False
        result = wholes(job.results + 8 * RESULT_FIELDS * (job.games * job.rule_count + number))
        result[0], result[1], result[2] = steps, label, fallback
        result[3] = 0 if label == restarts.CUT else wholes(job.supports)[label]
        reals(job.charges)[number] += job.charge
    if job.wants_answer and label != restarts.CUT:
        if job.at_end_of != label and not _walk_from_origin(job, label, steps):
            return False
        certify(job)
    return True
