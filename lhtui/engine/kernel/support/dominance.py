"""Comparing the replies to some of a player's strategies, whose columns are in `player.lines`."""

import numpy as np

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.columns import fetch_column
from lhtui.engine.kernel.polytope.side import side_at, vectors
from lhtui.engine.kernel.support.records import Job, Player
from lhtui.engine.kernel.vectors import (
    WIDTH,
    every,
    everywhere,
    from_integers,
    lane_numbers,
    load,
    reals,
    store,
    where,
    wholes,
)


@called
def line_of(job: Job, player: Player, slot: int, strategy: int) -> int:
    """Fetch a strategy's column of M into a slot. Returns the address of floats in that column's order."""
    side = side_at(player.side)
    if side.matrix or wholes(side.support)[slot] != strategy:
        side.size = slot
        fetch_column(side, strategy)
    job.work += side.height
    line: int = player.order + 8 * side.slacks * strategy if player.order else wholes(side.columns)[slot]
    return line


@called
def is_beaten(player: Player, count: int, reply: int) -> bool:
    """Whether one other reply earns strictly more in each of the first lines."""
    for at in vectors(side_at(player.side).slacks):
        ahead = load(reals(player.present), at)
        for slot in range(count):
            line = reals(wholes(player.lines)[slot])
            ahead = where(load(line, at) > line[reply], ahead, 0.0)
        if not every(everywhere(0.5) > ahead):
            return True
    return False


@inlined
def beats(player: Player, count: int, rival: int, reply: int) -> bool:
    ahead = True
    for slot in range(count):
        line = reals(wholes(player.lines)[slot])
        ahead &= line[rival] > line[reply]
    return ahead


@called
def best_reply(job: Job, player: Player, lines: int) -> tuple[int, float]:
    """The present reply with the greatest sum of these lines, weighted by `job.weights`, and that sum."""
    bests, replies, numbers = everywhere(-np.inf), everywhere(0.0), from_integers(lane_numbers())
    for at in vectors(side_at(player.side).slacks):
        sums = everywhere(0.0)
        for slot in range(job.size):
            sums = sums + load(reals(wholes(lines)[slot]), at) * reals(job.weights)[slot]
        is_better = (sums > bests) & (load(reals(player.present), at) > 0.5)
        bests, replies = where(is_better, sums, bests), where(is_better, numbers, replies)
        numbers = numbers + float(WIDTH)
    lanes, best = reals(job.scratch), 0
    store(lanes, 0, (bests, replies))
    for lane in range(1, WIDTH):
        if lanes[lane] > lanes[best]:
            best = lane
    return int(lanes[WIDTH + best]), lanes[best]
