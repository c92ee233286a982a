"""Verdicts on one player's half of a pair of supports, which hold whatever errors the program made.

The half is feasible if some z ≥ 0 has Mz ≤ 1, with equality in the rows of the other's support.
M lies in [1, 2]. Errors are summed, so that a NaN fails every comparison that it should.
"""

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.columns import entry_of
from lhtui.engine.kernel.polytope.side import Side, rounding, side_at
from lhtui.engine.kernel.support.dominance import best_reply
from lhtui.engine.kernel.support.program import NEGLIGIBLE, OBJECTIVE, maximise, tableau_line
from lhtui.engine.kernel.support.records import Job, Player
from lhtui.engine.kernel.vectors import reals, wholes

REFUTED, UNDECIDED, FULLY_MIXED = range(3)
"""From the worst to the best, in which there is just one z, and all of it is positive."""


@called
def verdict(job: Job, player: Player, other: Player) -> int:
    """The row of a reply outside the other's support joins the program once a solution has violated it."""
    side, replies = side_at(player.side), wholes(job.replies)
    for row in range(job.size):
        replies[row] = wholes(other.chosen)[row]
    job.reply_count = job.size
    while True:
        maximise(job, side)
        if _is_refuted(job, side):
            return REFUTED
        reply, earned = _best_outsider(job, player)
        if not earned > 1.0 + NEGLIGIBLE or job.reply_count == job.most_replies:
            return FULLY_MIXED if _is_fully_mixed(job, side, earned) else UNDECIDED
        replies[job.reply_count] = reply
        job.reply_count += 1


@inlined
def _best_outsider(job: Job, player: Player) -> tuple[int, float]:
    for row in range(job.size):
        reals(player.present)[wholes(job.replies)[row]] = 0.0
    best = best_reply(job, player, side_at(player.side).columns)
    for row in range(job.size):
        reals(player.present)[wholes(job.replies)[row]] = 1.0
    return best


@inlined
def _is_refuted(job: Job, side: Side) -> bool:
    """By Farkas's lemma, with multipliers u of the rows that are read off the objective.

    They are not negative outside the other's support, so a feasible z has uᵀMz ≤ Σu. It also has
    ½ ≤ Σz ≤ 1. So there is none if every entry of uᵀM, and its half too, exceeds Σu.
    """
    size, multipliers, objective = job.size, reals(job.multipliers), tableau_line(job, OBJECTIVE)
    for row in range(job.reply_count):
        multipliers[row] = -1.0 if row < size else 0.0
    for slot in range(size):
        if wholes(job.nonbasic)[slot] >= size and objective[slot] > 0.0:
            multipliers[wholes(job.nonbasic)[slot] - size] += objective[slot]
    total = weight = 0.0
    for row in range(job.reply_count):
        total, weight = total + multipliers[row], weight + abs(multipliers[row])
    bar = total + 4.0 * rounding(side, job.reply_count, weight)
    for slot in range(size):
        combined = 0.0
        for row in range(job.reply_count):
            combined += multipliers[row] * entry_of(side, wholes(job.replies)[row], slot)
        if not (combined > bar and 0.5 * combined > bar):
            return False
    return True


@inlined
def _is_fully_mixed(job: Job, side: Side, best_outside: float) -> bool:
    """The true z is within ‖inverse‖·‖residual‖ of the computed one, which must clear every bound by more."""
    size, weights = job.size, reals(job.weights)
    if job.reply_count > size:
        return False
    weight = 0.0
    for slot in range(size):
        if wholes(job.basic)[slot] >= size:
            return False
        weight += abs(weights[slot])
    noise, residual = 2.0 * rounding(side, size, weight), 0.0
    for row in range(size):
        earned = 0.0
        for slot in range(size):
            earned += weights[slot] * entry_of(side, wholes(job.replies)[row], slot)
        residual += abs(1.0 - earned) + noise
    norm, defect = _measure_inverse(job, side)
    error = 4.0 * norm * residual
    is_clear = defect < 0.5 and best_outside + 2.0 * size * error + noise < 1.0
    for slot in range(size):
        is_clear &= weights[slot] > error
    return bool(is_clear)


@inlined
def _measure_inverse(job: Job, side: Side) -> tuple[float, float]:
    """With all of z basic, the tableau holds a rough inverse X. Returns bounds on ‖X‖ and ‖I − XM‖.

    If the second is below ½, the true inverse exists and is at most twice as large as X.
    """
    size, norm, defect = job.size, 0.0, 0.0
    for row in range(size):
        line = tableau_line(job, row)
        for slot in range(size):
            product = -1.0 if wholes(job.basic)[row] == slot else 0.0
            for column in range(size):
                reply = wholes(job.replies)[wholes(job.nonbasic)[column] - size]
                product += line[column] * entry_of(side, reply, slot)
            norm, defect = norm + abs(line[slot]), defect + abs(product)
    return norm, defect + 4.0 * size * rounding(side, size, norm)
