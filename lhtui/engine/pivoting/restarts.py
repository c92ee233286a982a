"""The restart rules: which label's path is followed when, and how far.

Two patterns cover every method that follows Lemke-Howson paths from the artificial equilibrium:

- **attempts**, in which the labels take turns and each path is cut after so many pivots (Codenotti, De Rossi
  and Pagan, 2008);
- a **race**, in which each label's path makes one pivot in turn (Porter, Nudelman and Shoham, 2008).

`search` takes a rule and a follower of paths, and returns the steps and the label whose path ended. It runs
as Python to solve a game or step through it, and compiled in the kernel, so it keeps to what numba knows.
"""

from typing import Any, NamedTuple

UNLIMITED = 2**62

ATTEMPTS, RACE, SHORTEST = range(3)
"""The patterns. SHORTEST is a race in which only the winner's pivots count."""

# What `follow` returns in place of a length.
CUT = 0
ABANDONED = -1

FLOAT_DEEPENING = 2
"""The eighths by which each round of `find_shortest` is deeper than the last, in the kernel."""


class RestartRule(NamedTuple):
    pattern: int
    labels: int
    """How many the game has."""
    first: int = 1
    cap: int = UNLIMITED
    """Of the first round of attempts."""
    doubles: bool = False
    """Whether the cap doubles with each round. Otherwise the last attempt of the one round is not cut."""

    @property
    def is_one_path(self) -> bool:
        return self.pattern == ATTEMPTS and self.cap == UNLIMITED

    @property
    def has_fallback(self) -> bool:
        return self.pattern == ATTEMPTS and not (self.is_one_path or self.doubles)


class Attempt(NamedTuple):
    label: int
    cap: int
    is_fallback: bool


class RestartResult(NamedTuple):
    steps: int
    label: int
    """The label whose path ended, or CUT or ABANDONED."""
    fallback: bool


def follow(follower: Any, label: int, limit: int) -> int:
    """The length of a label's path if it is at most `limit`, or else CUT. ABANDONED ends the search."""
    length: int = follower.follow(label, limit)
    return length


def attempt(rule: RestartRule, number: int) -> Attempt:
    """Attempts count from 0."""
    rounds, in_round = (0, number) if number < rule.labels else divmod(number, rule.labels)
    label = rule.first + in_round
    if label > rule.labels:
        label -= rule.labels
    if rule.doubles:
        return Attempt(label, rule.cap << rounds, False)
    if number == rule.labels - 1:
        return Attempt(label, UNLIMITED, True)
    return Attempt(label, rule.cap, False)


def turn(rule: RestartRule, step: int) -> tuple[int, int]:
    """The label that makes a race's pivot number `step`, and the depth that its path then has."""
    return (step - 1) % rule.labels + 1, (step - 1) // rule.labels + 1


def step_of_turn(rule: RestartRule, label: int, depth: int) -> int:
    """The reverse of `turn`."""
    return (depth - 1) * rule.labels + label


def search(follower: Any, rule: RestartRule, limit: int, deepening: int) -> RestartResult:
    """Apply a rule for at most `limit` steps."""
    if rule.pattern == ATTEMPTS:
        return make_attempts(follower, rule, limit)
    if rule.pattern == RACE:
        last, deepest = turn(rule, limit)
        length, label = find_shortest(follower, rule.labels, deepest, last, deepening)
        return RestartResult(step_of_turn(rule, label, length) if label > 0 else limit, label, False)
    if rule.pattern == SHORTEST:
        length, label = find_shortest(follower, rule.labels, limit, rule.labels, deepening)
        return RestartResult(length if label > 0 else limit, label, False)
    raise ValueError("there is no such pattern of restarts")


def make_attempts(follower: Any, rule: RestartRule, limit: int) -> RestartResult:
    spent = number = 0
    while True:
        label, cap, is_fallback = attempt(rule, number)
        allowed = min(cap, limit - spent)
        length = follow(follower, label, allowed)
        if length == ABANDONED:
            return RestartResult(spent, ABANDONED, is_fallback)
        if length != CUT:
            return RestartResult(spent + length, label, is_fallback)
        spent, number = spent + allowed, number + 1
        if spent == limit:
            return RestartResult(limit, CUT, is_fallback)


def find_shortest(follower: Any, labels: int, deepest: int, last: int, deepening: int) -> tuple[int, int]:
    """The shortest path's length and label, by deepening rounds over all labels. That path wins the race.

    Labels after `last` get one step fewer than `deepest`. With no `deepening` a round is one pivot deeper
    than the one before. Floats are not kept between rounds, so they add `deepening` eighths of the depth.
    """
    reached = 1
    while reached < deepest:
        depth = min(reached + max(1, reached // 8 * deepening), deepest)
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
