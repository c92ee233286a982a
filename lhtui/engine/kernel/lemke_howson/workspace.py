"""Python's side of the kernel: it hands over games and positions, and mends what the kernel asks it to."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import StopFlag
from lhtui.engine.families.drawn import DrawnMatrix, drawn_pair
from lhtui.engine.families.family import INDEX
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.footprint import FIRST_SLOTS, KEPT_CELLS, WALK_BUDGET, claim_memory
from lhtui.engine.kernel.lemke_howson import end_point as jobs
from lhtui.engine.kernel.lemke_howson.end_point import (
    AS_IT_IS,
    CERTIFY,
    JOB,
    NEIGHBOURS,
    RESULT_FIELDS,
    SEARCH,
    WALK,
)
from lhtui.engine.kernel.lemke_howson.entry import run
from lhtui.engine.kernel.records import Owner, aligned
from lhtui.engine.kernel.workspace import SideMemory, padded, rescale_refused
from lhtui.engine.pivoting.basis import Cursor, P, Position, Q
from lhtui.engine.pivoting.masks import Mask, from_words, to_words, words_for
from lhtui.engine.pivoting.restarts import UNLIMITED, RestartRule
from lhtui.engine.pivoting.strategies import ReportedEquilibrium

SEARCH_BUDGET = 100_000_000
"""A game that takes more is walked in parts instead."""
MOST_PICKED = 1 << 14
MOST_END_WORDS = 1 << 16
FIRST_PATIENCE = 20_000
"""Floats that are worth converting to decimals at the first doubt. Each doubt adds as many."""
SMALL_CELLS = 250_000
"""A larger game rescales a column each time it enters, which beats touching fresh memory for it."""

_spare: dict[tuple[tuple[int, int], StopFlag | None], LemkeHowsonWorkspace] = {}
"""The last workspace for a small game. Making one takes longer than solving such a game."""


class LemkeHowsonWorkspace(Owner):
    """Two sides for games of one shape. It serves one thread at a time."""

    def __init__(self, shape: tuple[int, int], stop: StopFlag | None = None, *, keeps_columns: bool) -> None:
        super().__init__(JOB)
        self.shape, self._stop, labels = shape, stop, sum(shape)
        stop = stop or StopFlag()
        self._p, self._q = (SideMemory(shape, which, stop, keeps_columns=keeps_columns) for which in (P, Q))
        self.record.p, self.record.q = self._p.address, self._q.address
        self.give(**{name: aligned(padded(labels + 1), np.int64) for name in ("reach", "supports")})
        self.give(
            step_costs=aligned(labels + 1), answer=aligned(labels + 4), picked=aligned(MOST_PICKED, np.int64)
        )
        self._rule: RestartRule | None = None
        self._position: Position | None = None
        self._make_slots(FIRST_SLOTS)
        self._doubts = 0
        self._is_reusable = _is_small(shape)

    @classmethod
    def for_game(cls, game: Game, stop: StopFlag | None = None) -> LemkeHowsonWorkspace:
        a, b, shape = game.A, game.B, game.shape
        if drawn := drawn_pair(a, b):
            return cls.for_series(*drawn, stop)
        workspace = _spare.pop((shape, stop), None) or cls(shape, stop, keeps_columns=_is_small(shape))
        workspace._p.read_from(b)
        workspace._q.read_from(a)
        workspace.record.game += 1
        workspace._doubts, workspace._position = 0, None
        return workspace

    @classmethod
    def for_series(cls, a: DrawnMatrix, b: DrawnMatrix, stop: StopFlag | None = None) -> LemkeHowsonWorkspace:
        """For a drawn game and all others of its series."""
        keeps_columns = a.shape[0] * a.shape[1] <= KEPT_CELLS[type(a.distribution)]
        workspace = cls(a.shape, stop, keeps_columns=keeps_columns)
        workspace._p.draw_like(b)
        workspace._q.draw_like(a)
        workspace.record.game, workspace._is_reusable = a.spec[INDEX], False
        return workspace

    def release(self) -> int:
        """Leave it for the next game of this shape. Returns the exact decisions made in this one."""
        decisions: int = self._p.record.exact_decisions + self._q.record.exact_decisions
        if self._is_reusable:
            _spare.clear()
            _spare[self.shape, self._stop] = self
        return decisions

    def _make_slots(self, wanted: int) -> None:
        slots = padded(min(wanted, min(self.shape) + 1))
        claim_memory(self, self.shape, slots)
        self._slots = slots
        self._p.make_slots(self._slots)
        self._q.make_slots(self._slots, sharing=self._p)
        self._position = None

    def _use_one_rule(self, rule: RestartRule) -> None:
        self.give(rules=np.array(_fields(rule), np.int64), results=np.zeros(RESULT_FIELDS, np.int64))
        self.give(charges=np.zeros(1))
        self.record.rule_count, self.record.wants_answer, self._rule = 1, True, rule

    def _mend(self) -> bool:
        """Do what the kernel's last return asks for. True if it is worth calling again."""
        why, sides = self.record.why, (self._p, self._q)
        if why == jobs.TOO_EXTREME:
            rescale_refused(sides, self.record.game)
            return True
        if why == jobs.OUT_OF_SLOTS:
            self._make_slots(2 * self._slots)
            return True
        if why == jobs.IN_DOUBT:
            self._doubts += 1
            is_time_to_try = self._doubts.bit_count() == 1  # At the 1st, 2nd, 4th, 8th, … doubt.
            learned = [side.learn_grid(self._doubts * FIRST_PATIENCE) for side in sides if is_time_to_try]
            return any(learned)
        return False

    def _call_at(self, operation: int, position: Position) -> None:
        job = self.record
        if (k := max(map(len, position)) // 2) >= self._slots:
            self._make_slots(2 * k)
        if position == self._position:
            job.p_size = job.q_size = AS_IT_IS
        else:
            job.p_size, job.q_size = self._p.want(position[P]), self._q.want(position[Q])
        self._position = None
        run(operation, self.address)

    def walk(self, cursor: Cursor, most: int) -> tuple[list[int], Cursor, bool]:
        """The labels of up to `most` pivots, the cursor after them, and whether FLINT must make the next."""
        job = self.record
        job.side, job.entering, job.dropped = cursor.side, cursor.entering, cursor.dropped
        job.limit, job.budget = min(most, MOST_PICKED), WALK_BUDGET
        self._call_at(WALK, cursor.position)
        picked = self.arrays["picked"][: job.steps].tolist()
        cursor = cursor.after(picked)
        if job.why in (jobs.ENDED, jobs.AT_LIMIT, jobs.PAUSED):
            self._position = cursor.position
            return picked, cursor, False
        return picked, cursor, not self._mend()

    def certify(self, position: Position) -> ReportedEquilibrium | None:
        """The equilibrium at the end of a path, if floats can give it to 12 digits."""
        self._call_at(CERTIFY, position)
        return self.point()

    def neighbours(self, starts: Sequence[Mask], limit: int) -> list[list[Mask]]:
        """Where each label leads within `limit` steps, for the first few starts. See `job.UNFOLLOWED`."""
        job, labels = self.record, sum(self.shape)
        starts = starts[: 1 + MOST_END_WORDS // (labels * words_for(labels))]
        if (k := max(map(int.bit_count, starts)) // 2) >= self._slots:
            self._make_slots(2 * k)
        ends = np.empty((len(starts), labels, words_for(labels)), np.uint64)
        self.give(starts=to_words(starts, words_for(labels)), ends=ends)
        job.words, job.start_count, job.limit, job.budget = words_for(labels), len(starts), limit, WALK_BUDGET
        job.p_size = job.q_size = AS_IT_IS
        self._position = None
        run(NEIGHBOURS, self.address)
        while job.why == jobs.TOO_EXTREME and self._mend():
            run(NEIGHBOURS, self.address)
        return from_words(ends[: job.start_count])

    def search(self, rule: RestartRule, limit: int) -> list[int] | None:
        """A rule's steps, label, fallback and support size, if one call of the kernel gives them."""
        job, self._position = self.record, None
        if rule is not self._rule:
            self._use_one_rule(rule)
        job.limit, job.budget = limit, SEARCH_BUDGET
        while True:
            job.games = 1
            run(SEARCH, self.address)
            if job.games:
                result: list[int] = self.arrays["results"].tolist()
                return result
            self._p.record.exact_decisions = self._q.record.exact_decisions = 0
            if not self._mend():
                return None

    def point(self) -> ReportedEquilibrium | None:
        if not self.record.certified:
            return None
        (m, n), answer = self.shape, tuple(self.arrays["answer"].tolist())
        return ReportedEquilibrium(answer[:m], answer[m : m + n], (answer[-4], answer[-3]), max(answer[-2:]))

    def position(self) -> Position:
        return self._p.basis(), self._q.basis()

    def search_games(
        self,
        rules: Sequence[RestartRule],
        limit: int,
        results: NDArray[np.int64],
        charges: NDArray[np.float64],
        first: int | None = None,
    ) -> tuple[int, int]:
        """Apply the rules to the present game, or to a series from `first` on, as `job.py` lays out.

        Returns how many games are done, and the work. The workspace is then at the first that is not.
        """
        job, done, work, self._position = self.record, 0, 0, None
        self.give(rules=np.array(list(map(_fields, rules)), np.int64), charges=charges)
        job.rule_count, job.wants_answer, job.limit, job.budget = len(rules), False, limit, UNLIMITED
        job.game = job.game if first is None else first
        self._rule = None
        while True:
            self.give(results=results[done:])
            job.games = len(results) - done
            run(SEARCH, self.address)
            done, work = done + job.games, work + self._p.record.work + self._q.record.work
            if done == len(results) or not self._mend():
                return done, work


def _is_small(shape: tuple[int, int]) -> bool:
    return shape[0] * shape[1] <= SMALL_CELLS


def _fields(rule: RestartRule) -> tuple[int, int, int, bool]:
    return rule.pattern, rule.first, rule.cap, rule.doubles
