"""One player's program of `methods/supports/feasibility`, in floats. Nothing here is trusted."""

import numpy as np

from lhtui.engine.kernel.compiling import inlined
from lhtui.engine.kernel.polytope.columns import entry_of
from lhtui.engine.kernel.polytope.side import Side, vectors
from lhtui.engine.kernel.support.records import Job
from lhtui.engine.kernel.vectors import Pointer, load, reals, store, wholes

NEGLIGIBLE = 1e-11
OBJECTIVE = -1
NONE = -1


@inlined
def tableau_line(job: Job, row: int) -> Pointer:
    return reals(job.tableau + 8 * job.width * (row + 1))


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
        reals(job.weights)[slot] = 0.0
    for row in range(job.reply_count):
        if wholes(job.basic)[row] < job.size:
            reals(job.weights)[wholes(job.basic)[row]] = tableau_line(job, row)[job.size]


@inlined
def _set_up(job: Job, side: Side) -> None:
    size, objective = job.size, tableau_line(job, OBJECTIVE)
    for at in vectors(job.width * (job.reply_count + 1)):
        store(objective, at, 0.0)
    for row in range(job.reply_count):
        line = tableau_line(job, row)
        for slot in range(size):
            line[slot] = entry_of(side, wholes(job.replies)[row], slot)
            objective[slot] -= line[slot] if row < size else 0.0
        line[size], wholes(job.basic)[row] = 1.0, size + row
    for slot in range(size):
        wholes(job.nonbasic)[slot] = slot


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
    basic, nonbasic = wholes(job.basic), wholes(job.nonbasic)
    basic[row], nonbasic[column] = nonbasic[column], basic[row]
    job.work += job.reply_count * job.width
