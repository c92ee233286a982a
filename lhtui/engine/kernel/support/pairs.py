"""The order of the search, as that of `methods/supports/pairs`, in short moves that each keep its place."""

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.side import side_at
from lhtui.engine.kernel.support.dominance import beats, best_reply, is_beaten, line_of
from lhtui.engine.kernel.support.records import NEW_ROWS, PAIRING, SIFTING, Job, Player, player_at
from lhtui.engine.kernel.vectors import WIDTH, reals, wholes

PIECE = 10_000_000
"""The work after which the kernel returns to Python."""


@inlined
def begin_size(job: Job, size: int) -> None:
    job.size, job.width, job.stage = size, (size // WIDTH + 1) * WIDTH, NEW_ROWS
    _first_subset(player_at(job.rows).chosen, size)


@inlined
def take_rows(job: Job) -> None:
    rows = player_at(job.rows)
    for slot in range(job.size):
        wholes(rows.lines)[slot] = line_of(job, rows, slot, wholes(rows.chosen)[slot])
        reals(job.weights)[slot] = 1.0
    job.leader, _ = best_reply(job, rows, rows.lines)
    job.sifted, job.kept_count, job.stage = 0, 0, SIFTING


@inlined
def sift(job: Job) -> None:
    """Keep the columns that none beats on the chosen rows. On a single row the leader beats all that lose."""
    rows, columns, size = player_at(job.rows), player_at(job.columns), job.size
    count = side_at(rows.side).slacks
    for column in range(job.sifted, count):
        if beats(rows, size, job.leader, column):
            continue
        if job.work >= PIECE:
            job.sifted = column
            return
        job.work += 1 if size == 1 else count * size // WIDTH
        if size == 1 or not is_beaten(rows, size, column):
            wholes(job.kept)[job.kept_count] = column
            job.kept_count += 1
    if job.kept_count < size or _are_rows_hopeless(job, columns):
        _next_rows(job)
    else:
        _first_subset(job.places, size)
        job.stage = PAIRING


@inlined
def _are_rows_hopeless(job: Job, columns: Player) -> bool:
    """A row that is beaten on all kept columns is beaten on any of them. So this only saves time."""
    if job.size == 1 or not side_at(columns.side).matrix:
        return False
    for at in range(job.kept_count):
        wholes(columns.lines)[at] = line_of(job, columns, 0, wholes(job.kept)[at])
    return _is_a_row_beaten(job, job.kept_count)


@called
def _is_a_row_beaten(job: Job, count: int) -> bool:
    slot, chosen = 0, wholes(player_at(job.rows).chosen)
    while slot < job.size and not is_beaten(player_at(job.columns), count, chosen[slot]):
        slot += 1
    return bool(slot < job.size)


@inlined
def take_columns(job: Job) -> bool:
    """Whether they are to be tested with the chosen rows."""
    columns = player_at(job.columns)
    for slot in range(job.size):
        column = wholes(columns.chosen)[slot] = wholes(job.kept)[wholes(job.places)[slot]]
        wholes(columns.lines)[slot] = line_of(job, columns, slot, column)
    return not _is_a_row_beaten(job, job.size)


@inlined
def next_columns(job: Job) -> None:
    job.stage = PAIRING
    if not _next_subset(job.places, job.size, job.kept_count):
        _next_rows(job)


@called
def _next_rows(job: Job) -> None:
    rows, job.stage = player_at(job.rows), NEW_ROWS
    if not _next_subset(rows.chosen, job.size, side_at(rows.side).strategies):
        begin_size(job, job.size + 1)


@inlined
def _first_subset(address: int, size: int) -> None:
    for at in range(size):
        wholes(address)[at] = at


@inlined
def _next_subset(address: int, size: int, count: int) -> bool:
    """Of the numbers below `count`, in lexicographic order. False after the last."""
    subset, moved = wholes(address), size - 1
    while moved >= 0 and subset[moved] == count - size + moved:
        moved -= 1
    if moved < 0:
        return False
    subset[moved] += 1
    for at in range(moved + 1, size):
        subset[at] = subset[at - 1] + 1
    return True
