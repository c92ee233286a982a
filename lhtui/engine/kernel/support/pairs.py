"""The order of the search, as that of `methods/supports/pairs`, in short moves that each keep its place."""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.state import fetch_column, side_at, vectors
from lhtui.engine.kernel.records import Layout, Record
from lhtui.engine.kernel.vectors import (
    WIDTH,
    every,
    everywhere,
    float_array,
    from_integers,
    int_array,
    lane_numbers,
    load,
    store,
    where,
)

# The records that Python and this kernel share.


Job = Record
Player = Record

PLAYER = Layout(
    [
        "side",  # supplies the columns of M: the other player's payoffs against this one's strategies
        "order",  # double[strategies][slacks], ordered as each column's exact payoffs; 0 if M itself is
        "present",  # double[height]: 1 for a reply, and 0 for padding
        "chosen",  # int[room + 1]: the support
        "lines",  # int[strategies]: the addresses of the columns that are compared or summed
    ]
)
player_at = PLAYER.at

_SEARCH = [
    "rows",  # a player
    "columns",  # a player
    "room",  # the greatest size
    "size",  # of each support
    "stage",
    "leader",  # the column that is likely to beat the most others on the chosen rows
    "sifted",  # the columns that have been looked at
    "kept",  # int[n]: those among them that no column beats
    "kept_count",
    "places",  # int[room + 1]: where the chosen columns stand in `kept`
    "steps",
    "support",  # the support size of the last pair that was tested, if it is surely an equilibrium
    "limit",
    "work",  # in about nanoseconds
]
_PROGRAM = [
    "tableau",  # double[most_replies + 1][width]: the objective's line, then one for each reply
    "width",  # `size` entries and a value, padded to whole vectors
    "replies",  # int[most_replies]: the other's support, and then replies that were found to be better
    "reply_count",
    "most_replies",
    "basic",  # int[most_replies]: a variable is a place in the support, or `size` + a place in `replies`
    "nonbasic",  # int[room + 1]
    "weights",  # double[room]: z
    "multipliers",  # double[most_replies]
    "scratch",  # double[2·WIDTH]
]
_SERIES = [
    "game",
    "games",  # that are left
    "results",  # the address for the next game's steps and support size; 0 if there is only one game
]
JOB = Layout([*_SEARCH, *_PROGRAM, *_SERIES])
job_at = JOB.at

NEW_GAME, NEW_ROWS, SIFTING, PAIRING, JUDGING = range(5)
"""The stages. In the last Python has a candidate, and asks for more only if that fails."""
GOING, CANDIDATE, AT_LIMIT, EXHAUSTED, UNREADABLE = range(5)
"""How the search stands. A candidate is a pair that was tested and not refuted. Payoffs are unreadable if
they are too extreme for floats."""
IN_DOUBT = -1
"""In place of a support size."""


# Comparing the replies to some of a player's strategies, whose columns are in `player.lines`.


@called
def line_of(job: Job, player: Player, slot: int, strategy: int) -> int:
    """Fetch a strategy's column of M into a slot. Returns the address of floats in that column's order."""
    side = side_at(player.side)
    if side.matrix or int_array(side.support)[slot] != strategy:
        side.size = slot
        fetch_column(side, strategy)
    job.work += side.height
    line: int = player.order + 8 * side.slacks * strategy if player.order else int_array(side.columns)[slot]
    return line


@called
def is_beaten(player: Player, count: int, reply: int) -> bool:
    """Whether one other reply earns strictly more in each of the first lines."""
    for at in vectors(side_at(player.side).slacks):
        ahead = load(float_array(player.present), at)
        for slot in range(count):
            line = float_array(int_array(player.lines)[slot])
            ahead = where(load(line, at) > line[reply], ahead, 0.0)
        if not every(everywhere(0.5) > ahead):
            return True
    return False


@inlined
def beats(player: Player, count: int, rival: int, reply: int) -> bool:
    ahead = True
    for slot in range(count):
        line = float_array(int_array(player.lines)[slot])
        ahead &= line[rival] > line[reply]
    return ahead


@called
def best_reply(job: Job, player: Player, lines: int) -> tuple[int, float]:
    """The present reply with the greatest sum of these lines, weighted by `job.weights`, and that sum."""
    bests, replies, numbers = everywhere(-np.inf), everywhere(0.0), from_integers(lane_numbers())
    for at in vectors(side_at(player.side).slacks):
        sums = everywhere(0.0)
        for slot in range(job.size):
            sums = sums + load(float_array(int_array(lines)[slot]), at) * float_array(job.weights)[slot]
        is_better = (sums > bests) & (load(float_array(player.present), at) > 0.5)
        bests, replies = where(is_better, sums, bests), where(is_better, numbers, replies)
        numbers = numbers + float(WIDTH)
    lanes, best = float_array(job.scratch), 0
    store(lanes, 0, (bests, replies))
    for lane in range(1, WIDTH):
        if lanes[lane] > lanes[best]:
            best = lane
    return int(lanes[WIDTH + best]), lanes[best]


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
        int_array(rows.lines)[slot] = line_of(job, rows, slot, int_array(rows.chosen)[slot])
        float_array(job.weights)[slot] = 1.0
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
            int_array(job.kept)[job.kept_count] = column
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
        int_array(columns.lines)[at] = line_of(job, columns, 0, int_array(job.kept)[at])
    return _is_a_row_beaten(job, job.kept_count)


@called
def _is_a_row_beaten(job: Job, count: int) -> bool:
    slot, chosen = 0, int_array(player_at(job.rows).chosen)
    while slot < job.size and not is_beaten(player_at(job.columns), count, chosen[slot]):
        slot += 1
    return bool(slot < job.size)


@inlined
def take_columns(job: Job) -> bool:
    """Whether they are to be tested with the chosen rows."""
    columns = player_at(job.columns)
    for slot in range(job.size):
        column = int_array(columns.chosen)[slot] = int_array(job.kept)[int_array(job.places)[slot]]
        int_array(columns.lines)[slot] = line_of(job, columns, slot, column)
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
        int_array(address)[at] = at


@inlined
def _next_subset(address: int, size: int, count: int) -> bool:
    """Of the numbers below `count`, in lexicographic order. False after the last."""
    subset, moved = int_array(address), size - 1
    while moved >= 0 and subset[moved] == count - size + moved:
        moved -= 1
    if moved < 0:
        return False
    subset[moved] += 1
    for at in range(moved + 1, size):
        subset[at] = subset[at - 1] + 1
    return True
