"""The four ways to choose which paths to follow.

These functions run as Python for one game and compiled for a sweep, so they keep to what numba knows.
"""

from typing import Any

METHODS = ("lh", "capped", "interleaved", "shortest")
LH, CAPPED, INTERLEAVED, SHORTEST = range(4)
DEFAULT_CAP = 10
UNLIMITED = 2**62

# What `follow` returns in place of a length.
CUT = 0
ABANDONED = -1

Result = tuple[int, int, bool]
"""The steps; the label whose path ended, or CUT or ABANDONED; and whether there was a fallback."""


def follow(follower: Any, label: int, limit: int) -> int:
    """The length of a label's path if it is at most `limit`. The follower is left at its end."""
    length: int = follower.follow(label, limit)
    return length


def search(follower: Any, method: int, labels: int, first: int, cap: int, limit: int, haste: int) -> Result:
    """Run a method on a game with so many labels, for at most `limit` steps."""
    if method == LH:
        return try_in_turn(follower, 1, labels, first, cap, limit)
    if method == CAPPED:
        return try_in_turn(follower, labels, labels, first, cap, limit)
    if method == SHORTEST:
        length, label = find_shortest(follower, labels, limit, labels, haste)
        return (length if label > 0 else limit), label, False
    # Pivot t of the interleaved method is on label (t − 1) mod labels + 1, so the shortest path wins.
    length, label = find_shortest(
        follower, labels, (limit - 1) // labels + 1, (limit - 1) % labels + 1, haste
    )
    return ((length - 1) * labels + label if label > 0 else limit), label, False


def try_in_turn(follower: Any, attempts: int, labels: int, first: int, cap: int, limit: int) -> Result:
    """Try labels in turn from `first`. The last attempt is not cut."""
    spent, label, fallback = 0, first, False
    for attempt in range(1, attempts + 1):
        fallback = attempt == labels  # never for one attempt: a game has two labels or more
        allowed = limit - spent if attempt == attempts else min(cap, limit - spent)
        length = follow(follower, label, allowed)
        if length == ABANDONED:
            return spent, ABANDONED, fallback
        if length != CUT:
            return spent + length, label, fallback
        spent += allowed
        if spent == limit:
            break
        label = label + 1 if label < labels else 1
    return limit, CUT, fallback


def find_shortest(follower: Any, labels: int, deepest: int, last: int, haste: int) -> tuple[int, int]:
    """The shortest path's length and label, by deepening rounds over all labels.

    Labels after `last` get one step fewer than `deepest`. With haste 0 a round is one pivot deeper
    than the one before. Floats are not kept between rounds, so they deepen by haste/8 of the depth.
    """
    reached = 1
    while reached < deepest:
        depth = min(reached + max(1, reached // 8 * haste), deepest)
        best, winner = depth + 1, CUT
        for label in range(1, labels + 1):
            allowed = min(best - 1, deepest if label <= last else deepest - 1)
            if allowed <= reached:
                break
            length = follow(follower, label, allowed)
            if length == ABANDONED:
                return 0, ABANDONED
            if length != CUT:
                best, winner = length, label
                if best == reached + 1:
                    return best, winner
        if winner != CUT:
            return best, (winner if follow(follower, winner, best) == best else ABANDONED)
        reached = depth
    return 0, CUT
