"""The family `exercise`: games of digits whose path from label 1 can be followed by hand.

A size, a seed and an index give a series of games, and a spec names the first with a path of its length. Few
candidates qualify, so a whole batch is pivoted at once, in NumPy. A spec must mean the same game for ever, so
the work is counted and never timed. **No constant or result here may change.**
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.options import IntOption
from lhtui.common.stopping import checkpoint
from lhtui.common.text import listed
from lhtui.engine.families import draws
from lhtui.engine.families.drawn import first_counters
from lhtui.engine.families.family import MAX_COUNT, Family, Spec, format_size
from lhtui.engine.games.matrix import IntegerMatrix, Integers, Matrix

STEPS = IntOption(
    "steps",
    "the length of the path from label 1",
    default=6,
    low=0,
    high=MAX_COUNT,
    sweep_example="4:8",
    column="path_steps",
)
LEAST_SIZE, GREATEST_SIZE = 2, 6
MAX_ENTRY, MAX_PARENT_ENTRY = 60, 400
"""Limits for the entries of integer pivoting along a path: in an exercise, and in a game worth varying.

No numerator or denominator in the other forms of a tableau is greater than those entries.
"""
MAX_STEPS = 20
ROUNDS, BATCH = 70, 1000
CHANGES = 2
"""How many of a parent's payoffs are drawn anew for each player, on average."""
TRIES = 3
"""How many games of one length a round tests for degeneracy."""

Payoffs = tuple[Integers, Integers]


class _Tableaux(NamedTuple):
    """The integer tableaux of one polytope, for several games or bases. Labels count from 0 here."""

    entries: Integers
    """For each tableau and row, an entry for each label, and then the value."""
    basic: Integers
    """For each tableau and row, the label of its basic variable."""

    def only(self, chosen: Integers) -> _Tableaux:
        return _Tableaux(self.entries[chosen], self.basic[chosen])

    def pivoted(self, entering: Integers) -> tuple[_Tableaux, Integers]:
        """Pivot each tableau. Return the new ones, and the labels that left."""
        each = np.arange(len(entering))
        column, values = self.entries[each, :, entering], self.entries[:, :, -1]
        # No minor of six rows of digits reaches 2^23, so floats order these ratios exactly.
        row = np.divide(values, column, out=np.full(column.shape, np.inf), where=column > 0).argmin(axis=1)
        pivot_row, pivot, leaving = self.entries[each, row], column[each, row], self.basic[each, row]
        entries = self.entries * pivot[:, None, None] - column[:, :, None] * pivot_row[:, None]
        entries //= pivot_row[each, leaving][:, None, None]
        basic = self.basic.copy()
        entries[each, row], basic[each, row] = pivot_row, entering
        return _Tableaux(entries, basic), leaving


def _starting_tableaux(a: Integers, b: Integers) -> list[_Tableaux]:
    """The tableaux of P and of Q at the artificial equilibrium, for a stack of games."""
    games, m, n = a.shape
    p, q = np.ones((games, n, m + n + 1), np.int64), np.ones((games, m, m + n + 1), np.int64)
    p[:, :, :m], p[:, :, m:-1] = b.transpose(0, 2, 1), np.eye(n)
    q[:, :, :m], q[:, :, m:-1] = np.eye(m), a
    return [
        _Tableaux(p, np.tile(m + np.arange(n), (games, 1))),
        _Tableaux(q, np.tile(np.arange(m), (games, 1))),
    ]


def _follow_paths(a: Integers, b: Integers) -> tuple[Integers, Integers]:
    """Return the length of each game's path from label 1, and its greatest entry, but at least MAX_ENTRY.

    The length is 0 if the path is too long, or meets a tie or an entry above MAX_PARENT_ENTRY.
    """
    lengths, greatest = np.zeros(len(a), np.int64), np.full(len(a), MAX_ENTRY)
    games, entering = np.arange(len(a)), np.zeros(len(a), np.int64)
    active, other = _starting_tableaux(a, b)
    for steps in range(1, MAX_STEPS + 1):
        active, leaving = active.pivoted(entering)
        greatest[games] = np.maximum(greatest[games], abs(active.entries).max(axis=(1, 2)))
        suits = (greatest[games] <= MAX_PARENT_ENTRY) & active.entries[:, :, -1].all(axis=1)
        lengths[games[suits & (leaving == 0)]] = steps
        going = np.flatnonzero(suits & (leaving != 0))
        games, entering, active, other = games[going], leaving[going], other.only(going), active.only(going)
    return lengths, greatest


def _is_nondegenerate(tableaux: _Tableaux) -> bool:
    """Whether no basic variable is 0 at any vertex of a polytope, given the tableau of one vertex."""
    seen = np.zeros(0, np.int64)
    while len(tableaux.basic):
        labels = np.arange(tableaux.entries.shape[2] - 1)
        vertices, entering = np.nonzero((tableaux.basic[:, :, None] != labels).all(axis=1))
        neighbours, _ = tableaux.only(vertices).pivoted(entering)
        if not neighbours.entries[:, :, -1].all():
            return False
        bases, firsts = np.unique((1 << neighbours.basic).sum(axis=1), return_index=True)
        tableaux, seen = neighbours.only(firsts[~np.isin(bases, seen)]), np.append(seen, bases)
    return True


def _candidates(spec: Spec, number: int, parents: list[Payoffs]) -> Payoffs:
    """Draw the games of one round, as stacks of A and B. They vary the `parents`, if there are any."""
    m, n = spec.size
    cells = BATCH * 2 * m * n
    for_digits, for_changes = first_counters(spec, cells, cells * number).reshape(2, BATCH, 2, m, n)
    # Squaring favours low digits, which keep the fractions small.
    games = draws.uniform_integer(for_digits, 100).astype(np.int64) ** 2 // 1000
    if parents:
        is_new = draws.uniform_integer(for_changes, m * n) < CHANGES
        games = np.where(is_new, games, np.array(parents)[np.arange(BATCH) % len(parents)])
    a, b = games.swapaxes(0, 1)
    # Two best responses to a pure strategy are the commonest tie. Without them, P and Q are also bounded.
    best = (a == a.max(1, keepdims=True)).sum((1, 2)) + (b == b.max(2, keepdims=True)).sum((1, 2))
    return a[best == m + n], b[best == m + n]


def _series(spec: Spec) -> Iterator[tuple[int, Payoffs]]:
    """Yield nondegenerate games with small fractions, each as the length of its path and its payoffs.

    Long paths with small fractions are too rare to be drawn afresh. So each round varies the best game so far
    of every length, and keeps a variation whose entries are no greater.
    """
    best: dict[int, Payoffs] = {}
    to_beat: dict[int, int] = {}
    for number in range(ROUNDS):
        a, b = _candidates(spec, number, list(best.values()))
        lengths, greatest = _follow_paths(a, b)
        order = greatest.argsort(kind="stable")
        for steps in np.unique(lengths[lengths > 0]).tolist():
            checkpoint()
            qualifies = (lengths == steps) & (greatest <= to_beat.get(steps, MAX_PARENT_ENTRY))
            for at in order[qualifies[order]][:TRIES]:
                if all(map(_is_nondegenerate, _starting_tableaux(a[at, None], b[at, None]))):
                    best[steps], to_beat[steps] = (a[at], b[at]), greatest[at]
                    if greatest[at] == MAX_ENTRY:
                        yield steps, best[steps]
                    break


def _exercise(spec: Spec) -> tuple[Matrix, Matrix]:
    """The first game of the right length. All lengths share one series, so a refusal can list the others."""
    found = set()
    for steps, (a, b) in _series(spec):
        if steps == spec[STEPS]:
            return IntegerMatrix(a.copy()), IntegerMatrix(b.copy())
        found.add(steps)
    raise GameError(
        f"{spec} was not found: no game that was tried has a path of that length, small fractions and no "
        f"ties. With this size and seed, steps can be {listed(sorted(found), len(found), conjunction='or')}"
    )


def _exercise_shape(spec: Spec) -> tuple[int, int]:
    if min(spec.size) < LEAST_SIZE or max(spec.size) > GREATEST_SIZE:
        raise GameError(
            f"an exercise is worked by hand, so its size is {LEAST_SIZE} to {GREATEST_SIZE} strategies "
            f"for each player, not {format_size(spec.size)}"
        )
    return spec.size


EXERCISE = Family(
    name="exercise",
    summary="Digits without ties, and a path of a given length in small fractions",
    options=[STEPS],
    generate=_exercise,
    shape=_exercise_shape,
    size_hint=f"like 3 or 3x2, from {LEAST_SIZE} to {GREATEST_SIZE}",
    sweep_size=3,
)
