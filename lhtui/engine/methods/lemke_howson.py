"""The algorithm of Lemke and Howson (1964) in exact arithmetic, and five rules for restarting it.

An m×n game has the labels 1..m for its rows and m+1..m+n for its columns, and two polytopes:

    P:  s = 1 - Bᵀx ≥ 0, x ≥ 0        Q:  r = 1 - A y ≥ 0, y ≥ 0

Each label k names one variable of P (x or s) and its *complement* in Q (r or y). A pair of vertices *has*
label k if one of the two is nonbasic, and so zero: strategy k is not played, or is a best response. A pair
with every label is a Nash equilibrium once x and y are scaled to sum to 1, except for the *artificial*
equilibrium x = y = 0. The algorithm starts there:

1. Drop a label: its nonbasic variable enters the basis.
2. The ratio test finds the variable that leaves. The pair thereby picks up that variable's label.
3. If that is the dropped label, stop: the pair has every label again.
4. Otherwise the pair has that label twice. Let the complement enter in the other polytope, and go to 2.

Here is the path that drops label 2 in the 3×2 game of von Stengel (2007):

>>> from lhtui import Game
>>> from lhtui.engine.pivoting.polytope import polytopes
>>> p, q = polytopes(Game([[3, 3], [2, 5], [0, 6]], [[3, 2], [2, 6], [3, 1]]))
>>> start = drop(2, rows=3)

x2 enters P, where s4 = 1 - 2·x2 and s5 = 1 - 6·x2. So s5 reaches zero first, and leaves:

>>> ratio_test(Dictionary(p, ARTIFICIAL), entering=2).leaving
5

Then y5 enters Q and r3 leaves, x3 enters P and s4 leaves, and y4 enters Q and r2 leaves. Label 2 is back:

>>> picked_up = list(walk((p, q), start))
>>> picked_up
[5, 3, 4, 2]
>>> for polytope, basis in zip((p, q), start.after(picked_up).position):
...     print(*Dictionary(polytope, basis).probabilities())
0 1/3 2/3
1/3 2/3

This code solves small games. For large ones `kernel/lemke_howson` makes the same pivots in floats, and leaves
to this code those that it cannot decide. `walkers` chooses between the two.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from lhtui.common.stopping import checkpoint
from lhtui.engine.pivoting.basis import ARTIFICIAL, Basis, Cursor, P, Q, has_label
from lhtui.engine.pivoting.dictionary import VALUES, BaseDictionary, Dictionary
from lhtui.engine.pivoting.linear import LONG_BITS
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.restarts import ABANDONED, ATTEMPTS, CUT, RACE, SHORTEST, UNLIMITED, RestartRule


def drop(label: int, rows: int, start: Basis = ARTIFICIAL) -> Cursor:
    """The start of the path that drops `label` at an equilibrium, in a game with this number of rows."""
    position = (start, start)
    side = P if has_label(position, P, label, rows) else Q
    return Cursor(position, side, entering=label, dropped=label)


def walk(polytopes: tuple[Polytope, Polytope], start: Cursor) -> Iterator[int]:
    """Pivot until the dropped label is picked up again. Yields the label that each pivot picks up."""
    bases, side, entering = list(start.position), start.side, start.entering
    while True:
        leaving = leaving_label(polytopes[side], bases[side], entering)
        bases[side] ^= {entering, leaving}  # The pivot: one variable becomes basic, and the other nonbasic.
        yield leaving
        if leaving == start.dropped:
            return
        side, entering = 1 - side, leaving  # The complement enters: the same label, in the other polytope.


def leaving_label(polytope: Polytope, basis: Basis, entering: int) -> int:
    """The winner of the ratio test. It is remembered, since a small game's paths share many edges."""
    leaving = polytope.edges.get((basis, entering))
    if leaving is None:
        leaving = ratio_test(Dictionary(polytope, basis), entering).leaving
        polytope.remember_edge(basis, entering, leaving)
    return leaving


class MinimumRatio(NamedTuple):
    """The result of a ratio test: which variable leaves, and why."""

    leaving: int
    tied: tuple[int, ...]
    """The labels of all rows with the least ratio."""
    tie_breaker: int | None
    """The slack whose column broke the tie."""


def ratio_test(dictionary: BaseDictionary[Any], entering: int) -> MinimumRatio:
    """Find the basic variable that first falls to zero as the entering variable grows.

    Ties go to the lexicographic rule of Dantzig, Orden and Wolfe (1955): the tied rows are compared again,
    with each slack's column in turn in place of the values. That acts as if ε, ε², … were added to the
    right-hand sides. Exactly one row wins, so a path cannot cycle even in a degenerate game.
    """
    tied = least_ratios(dictionary, entering)
    if len(tied) == 1:
        return MinimumRatio(tied[0], tied, None)
    rows, nonbasic_slacks = set(map(dictionary.row_of_label, tied)), set(dictionary.tight)
    for slack in sorted(nonbasic_slacks.union(tied).difference(dictionary.support)):
        if slack in nonbasic_slacks:
            column, entries = dictionary.columns([slack, entering])
            rows = set(_least_quotients(list(rows), column.numerators, entries.numerators))
        else:  # A basic slack's column is 1 in its own row and 0 elsewhere, so that row loses.
            rows.discard(dictionary.row_of_label(slack))
        if len(rows) == 1:
            break
    return MinimumRatio(dictionary.label_of_row(rows.pop()), tied, slack)


def least_ratios(dictionary: BaseDictionary[Any], entering: int) -> tuple[int, ...]:
    """The labels of the rows with the least value/entry, among those whose entry is positive.

    A row reads `basic = value − entry·entering`, so that ratio is how far the entering variable can grow.
    """
    values, entries = (column.numerators for column in dictionary.columns([VALUES, entering]))
    rows = [row for row, entry in enumerate(entries) if entry > 0]
    return tuple(map(dictionary.label_of_row, _least_quotients(rows, values, entries))) if rows else ()


def _least_quotients(rows: list[int], numerators: list[int], divisors: list[int]) -> list[int]:
    """The rows where numerator/divisor is least. Cross-multiplying keeps the comparison exact."""
    least = rows[:1]
    is_slow = len(rows) > 10_000 or divisors[rows[0]].bit_length() > LONG_BITS
    for row in rows[1:]:
        if is_slow:
            checkpoint()  # Lets the user stop the run.
        difference = numerators[row] * divisors[least[0]] - numerators[least[0]] * divisors[row]
        if difference < 0:
            least = [row]
        elif difference == 0:
            least.append(row)
    return least


# The five restart rules.
#
# One label's path can be far longer than another's, so it may pay to try several. There are two patterns:
# *attempts*, in which the labels take turns and each path is cut after some pivots, and a *race*, in which
# each label's path makes one pivot in turn. Each rule takes the game's number of labels, and its own options.


def lh(labels: int, label: int) -> RestartRule:
    """Never restart: follow one label's path to its end."""
    return RestartRule(ATTEMPTS, labels, first=label)


def capped(labels: int, label: int, cap: int) -> RestartRule:
    """Cut each path after `cap` pivots, and try the next label (Codenotti, De Rossi and Pagan, 2008).

    The last label is the fallback, whose path is not cut.
    """
    return RestartRule(ATTEMPTS, labels, first=label, cap=cap)


def doubling(labels: int, label: int, cap: int) -> RestartRule:
    """Cut every path, and start afresh with twice the cap once all labels have been tried."""
    return RestartRule(ATTEMPTS, labels, first=label, cap=cap, doubles=True)


def interleaved(labels: int) -> RestartRule:
    """Race all paths until one ends, and count every pivot (Porter, Nudelman and Shoham, 2008)."""
    return RestartRule(RACE, labels)


def shortest(labels: int) -> RestartRule:
    """Race all paths, but count only the winner's pivots. Codenotti and others call this ND-Lemke-Howson."""
    return RestartRule(SHORTEST, labels)


# Applying a rule. The kernel finds the functions below by name and compiles them, so they keep to the Python
# that numba knows.


class RestartResult(NamedTuple):
    steps: int
    label: int
    """The label whose path ended, or CUT or ABANDONED."""
    fallback: bool


def search(follower: Any, rule: RestartRule, limit: int, deepening: int) -> RestartResult:
    """Apply a rule for at most `limit` steps. The `follower` makes the pivots: see `follow`."""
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


def follow(follower: Any, label: int, limit: int) -> int:
    """The length of a label's path if it is at most `limit`, or else CUT. ABANDONED ends the search."""
    length: int = follower.follow(label, limit)
    return length


class Attempt(NamedTuple):
    label: int
    cap: int
    is_fallback: bool


def attempt(rule: RestartRule, number: int) -> Attempt:
    """The label and the cap of an attempt. Attempts are numbered from 0."""
    rounds, in_round = (0, number) if number < rule.labels else divmod(number, rule.labels)
    label = rule.first + in_round
    if label > rule.labels:
        label -= rule.labels
    if rule.doubles:
        return Attempt(label, rule.cap << rounds, False)
    if number == rule.labels - 1:
        return Attempt(label, UNLIMITED, True)
    return Attempt(label, rule.cap, False)


def make_attempts(follower: Any, rule: RestartRule, limit: int) -> RestartResult:
    """Make one attempt after another, until a path ends or `limit` pivots have been spent."""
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


def turn(rule: RestartRule, step: int) -> tuple[int, int]:
    """The label that makes a race's pivot number `step`, and the length that its path then has."""
    return (step - 1) % rule.labels + 1, (step - 1) // rule.labels + 1


def step_of_turn(rule: RestartRule, label: int, depth: int) -> int:
    """The step of a race at which a label's path reaches this length. This is the inverse of `turn`."""
    return (depth - 1) * rule.labels + label


def find_shortest(follower: Any, labels: int, deepest: int, last: int, deepening: int) -> tuple[int, int]:
    """The length and label of the shortest path, which wins the race, if it has at most `deepest` pivots.

    All paths are followed in ever deeper rounds. Labels after `last` get one pivot fewer than `deepest`. With
    no `deepening`, a round is one pivot deeper than the one before. The kernel has to restore each basis for
    each round, so its rounds grow by `deepening` eighths of the depth.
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
