"""Verdicts on one player's half of a pair of supports, which hold whatever errors the program made.

The half is feasible if some z ≥ 0 has Mz ≤ 1, with equality in the rows of the other's support.
M lies in [1, 2]. Errors are summed, so that a NaN fails every comparison that it should.
"""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.state import Side, entry_of, rounding, side_at, vectors
from lhtui.engine.kernel.support.pairs import Job, Player, best_reply
from lhtui.engine.kernel.vectors import Pointer, float_array, int_array, load, store

# One player's program of `methods/supports/feasibility`, in floats. Nothing here is trusted.


NEGLIGIBLE = 1e-11
OBJECTIVE = -1
NONE = -1


@inlined
def tableau_line(job: Job, row: int) -> Pointer:
    return float_array(job.tableau + 8 * job.width * (row + 1))


@inlined
def maximise(job: Job, side: Side) -> None:
    """Leaves z in `job.weights`. It gives up after many pivots, since ties could make it cycle."""
    _set_up(job, side)
    for _ in range(8 * job.reply_count):
        column = _entering(job)
        row = NONE if column == NONE else _leaving(job, column)
        if row == NONE:
            break
        _pivot(job, row, column)
    for slot in range(job.size):
        float_array(job.weights)[slot] = 0.0
    for row in range(job.reply_count):
        if int_array(job.basic)[row] < job.size:
            float_array(job.weights)[int_array(job.basic)[row]] = tableau_line(job, row)[job.size]


@inlined
def _set_up(job: Job, side: Side) -> None:
    size, objective = job.size, tableau_line(job, OBJECTIVE)
    for at in vectors(job.width * (job.reply_count + 1)):
        store(objective, at, 0.0)
    for row in range(job.reply_count):
        line = tableau_line(job, row)
        for slot in range(size):
            line[slot] = entry_of(side, int_array(job.replies)[row], slot)
            objective[slot] -= line[slot] if row < size else 0.0
        line[size], int_array(job.basic)[row] = 1.0, size + row
    for slot in range(size):
        int_array(job.nonbasic)[slot] = slot


@inlined
def _entering(job: Job) -> int:
    objective, column, least = tableau_line(job, OBJECTIVE), NONE, -NEGLIGIBLE
    for slot in range(job.size):
        if objective[slot] < least:
            column, least = slot, objective[slot]
    return column


@inlined
def _leaving(job: Job, column: int) -> int:
    leaving, least = NONE, np.inf
    for row in range(job.reply_count):
        line = tableau_line(job, row)
        ratio = line[job.size] / line[column] if line[column] > NEGLIGIBLE else np.inf
        if ratio < least:
            leaving, least = row, ratio
    return leaving


@inlined
def _pivot(job: Job, row: int, column: int) -> None:
    pivot_line = tableau_line(job, row)
    scale = 1.0 / pivot_line[column]
    for other in range(OBJECTIVE, job.reply_count):
        line = tableau_line(job, other)
        if other != row:
            factor = -scale * line[column]
            for at in vectors(job.width):
                store(line, at, load(line, at) + load(pivot_line, at) * factor)
            line[column] = factor
    for at in vectors(job.width):
        store(pivot_line, at, load(pivot_line, at) * scale)
    pivot_line[column] = scale
    basic, nonbasic = int_array(job.basic), int_array(job.nonbasic)
    basic[row], nonbasic[column] = nonbasic[column], basic[row]
    job.work += job.reply_count * job.width


REFUTED, UNDECIDED, FULLY_MIXED = range(3)
"""From the worst to the best, in which there is just one z, and all of it is positive."""


@called
def verdict(job: Job, player: Player, other: Player) -> int:
    """The row of a reply outside the other's support joins the program once a solution has violated it."""
    side, replies = side_at(player.side), int_array(job.replies)
    for row in range(job.size):
        replies[row] = int_array(other.chosen)[row]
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
        float_array(player.present)[int_array(job.replies)[row]] = 0.0
    best = best_reply(job, player, side_at(player.side).columns)
    for row in range(job.size):
        float_array(player.present)[int_array(job.replies)[row]] = 1.0
    return best


@inlined
def _is_refuted(job: Job, side: Side) -> bool:
    """By Farkas's lemma, with multipliers u of the rows that are read off the objective.

    They are not negative outside the other's support, so a feasible z has uᵀMz ≤ Σu. It also has
    ½ ≤ Σz ≤ 1. So there is none if every entry of uᵀM, and its half too, exceeds Σu.
    """
    size, multipliers, objective = job.size, float_array(job.multipliers), tableau_line(job, OBJECTIVE)
    for row in range(job.reply_count):
        multipliers[row] = -1.0 if row < size else 0.0
    for slot in range(size):
        if int_array(job.nonbasic)[slot] >= size and objective[slot] > 0.0:
            multipliers[int_array(job.nonbasic)[slot] - size] += objective[slot]
    total = weight = 0.0
    for row in range(job.reply_count):
        total, weight = total + multipliers[row], weight + abs(multipliers[row])
    bar = total + 4.0 * rounding(side, job.reply_count, weight)
    for slot in range(size):
        combined = 0.0
        for row in range(job.reply_count):
            combined += multipliers[row] * entry_of(side, int_array(job.replies)[row], slot)
        if not (combined > bar and 0.5 * combined > bar):
            return False
    return True


@inlined
def _is_fully_mixed(job: Job, side: Side, best_outside: float) -> bool:
    """The true z is within ‖inverse‖·‖residual‖ of the computed one, which must clear every bound by more."""
    size, weights = job.size, float_array(job.weights)
    if job.reply_count > size:
        return False
    weight = 0.0
    for slot in range(size):
        if int_array(job.basic)[slot] >= size:
            return False
        weight += abs(weights[slot])
    noise, residual = 2.0 * rounding(side, size, weight), 0.0
    for row in range(size):
        earned = 0.0
        for slot in range(size):
            earned += weights[slot] * entry_of(side, int_array(job.replies)[row], slot)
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
            product = -1.0 if int_array(job.basic)[row] == slot else 0.0
            for column in range(size):
                reply = int_array(job.replies)[int_array(job.nonbasic)[column] - size]
                product += line[column] * entry_of(side, reply, slot)
            norm, defect = norm + abs(line[slot]), defect + abs(product)
    return norm, defect + 4.0 * size * rounding(side, size, norm)
