"""Whole paths and batches of games: what Python calls."""

from typing import Any

from lhtui.engine.kernel.compiling import called, compiled_as, entry, inlined
from lhtui.engine.kernel.lemke_howson.columns import choose_game
from lhtui.engine.kernel.lemke_howson.direction import combine_columns
from lhtui.engine.kernel.lemke_howson.pivot import UNPROVEN, pivot
from lhtui.engine.kernel.lemke_howson.rebuild import rebuild, refresh, restart
from lhtui.engine.kernel.lemke_howson.side import AT_LIMIT, ENDED, IN_DOUBT, OUT_OF_SLOTS, Side, by_slot
from lhtui.engine.kernel.vectors import peek, reals, wholes
from lhtui.engine.pivoting import restarts

TOLERANCE = 1e-9
"""Of the check of an end point, on payoffs in [1, 2]. An end that fails it goes to exact arithmetic."""


@called
def _walk(side: Side, other: Side, label: int, dropped: int, limit: int, picked: int) -> tuple[int, int]:
    """Pivot in turn, from `label` entering `side`. Returns the steps made, and why they stopped.

    The labels picked up are written at the address `picked`, unless it is 0.
    """
    steps, stop = 0, wholes(side.stop)
    while steps < limit:
        if side.size == side.slots or peek(stop):
            return steps, OUT_OF_SLOTS
        leaving = pivot(side, label)
        if leaving == UNPROVEN:
            if side.fresh or not refresh(side):
                return steps, IN_DOUBT
            continue
        if picked:
            wholes(picked)[steps] = leaving
        steps += 1
        if leaving == dropped:
            return steps, ENDED
        side, other, label = other, side, leaving
    return steps, AT_LIMIT


@entry
def walk(
    sides: Any,
    first: int,
    label: int,
    dropped: int,
    limit: int,
    picked: int,
    sizes: tuple[int, int],
    game: int,
) -> tuple[int, int]:
    """Walk on from the present bases, or from those in `wanted` if their `sizes` are not negative."""
    for which in range(2):
        choose_game(sides[which], game)
        if sizes[which] >= 0 and not rebuild(sides[which], sizes[which]):
            return 0, IN_DOUBT
    return _walk(sides[first], sides[1 - first], label, dropped, limit, picked)


def _follow(follower: Any, label: int, limit: int) -> int:
    p, q = follower
    restart(p)
    restart(q)
    side, other = (p, q) if label <= p.strategies else (q, p)
    steps, why = _walk(side, other, label, label, limit, 0)
    if why == ENDED:
        return steps
    return restarts.CUT if why == AT_LIMIT else restarts.ABANDONED


compiled_as(restarts.follow, _follow)
for _function in (restarts.search, restarts.make_attempts, restarts.find_shortest):
    called(_function)
for _part in (restarts.attempt, restarts.turn, restarts.step_of_turn):
    inlined(_part)


@inlined
def _answers_best(side: Side, other: Side) -> bool:
    """Whether `side` surely plays its whole support, and `other` plays only best responses to it."""
    k, played, earned = side.size, by_slot(side, side.values), reals(side.direction)
    combine_columns(side, played, k)
    holds = k > 0
    for slot in range(k):
        holds &= played[slot] > side.gain * side.drift
    for row in range(side.slacks):
        holds &= -earned[row] < 1.0 + TOLERANCE
    for slot in range(other.size):
        holds &= -earned[wholes(other.support)[slot]] > 1.0 - TOLERANCE
    return bool(holds)


@called
def _confirm(side: Side, other: Side) -> bool:
    while not _answers_best(side, other):
        if side.fresh or not refresh(side):
            return False
    return True


@entry
def solve_games(sides: Any, first: int, rule: restarts.Rule, limit: int, results: Any) -> int:
    """Fill `results` with steps, label, fallback and support size for games `first`, `first` + 1, ….

    Returns how many are done. It stops before a game that the kernel cannot finish alone.
    """
    p, q = sides[0], sides[1]
    for game in range(len(results)):
        choose_game(p, first + game)
        choose_game(q, first + game)
        steps, label, fallback = restarts.search((p, q), rule, limit, restarts.FLOAT_DEEPENING)
        if label == restarts.ABANDONED or (label != restarts.CUT and not (_confirm(p, q) and _confirm(q, p))):
            return game
        results[game, 0], results[game, 1], results[game, 2] = steps, label, fallback
        results[game, 3] = 0 if label == restarts.CUT else p.size + q.size
    return len(results)
