"""Calling the Lemke-Howson kernel from Python."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import ProgressCallback, StopFlag
from lhtui.engine.families.drawn import drawn_pair
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Integers, Matrix
from lhtui.engine.kernel.footprint import FIRST_SLOTS, KEPT_CELLS, WALK_BUDGET
from lhtui.engine.kernel.lemke_howson.entry import (
    CERTIFY,
    KEEP_BASIS,
    NEIGHBOURS,
    PATHS,
    RESULT_FIELDS,
    SCAN,
    SEARCH,
    SIMPLEX,
    STATE,
    WALK,
    run,
)
from lhtui.engine.kernel.polytope.state import RESCALED
from lhtui.engine.kernel.records import AT_LIMIT, CLOSE_CALL, ENDED, OUT_OF_SLOTS, PAUSED, aligned
from lhtui.engine.kernel.workspace import Run, Workspace, padded
from lhtui.engine.pivoting.basis import Cursor, P, Position, Q
from lhtui.engine.pivoting.masks import Mask, from_words, to_words, words_for
from lhtui.engine.pivoting.restarts import UNLIMITED, RestartRule
from lhtui.engine.pivoting.strategies import ReportedEquilibrium
from lhtui.engine.pivoting.turns import LP, PURE, Turn

SEARCH_BUDGET = 100_000_000
"""The work allowed for one game's search. A game that takes more is walked in parts instead."""
MAX_PICKED = 1 << 14
MAX_END_WORDS = 1 << 16
CONVERSIONS_PER_CLOSE_CALL = 20_000
"""How many floats each close call makes it worth converting to decimals, to find the grid."""
SMALL_CELLS = 250_000
"""The largest stored game whose columns are kept. Beyond it, rescaling again beats touching new memory."""
_spare: dict[tuple[tuple[int, int], StopFlag | None], LemkeHowsonWorkspace] = {}
"""The last workspace for a small game. Making one takes longer than solving such a game."""


class LemkeHowsonWorkspace(Workspace):
    def __init__(self, a: Matrix, b: Matrix, stop: StopFlag | None = None) -> None:
        (m, n), drawn = a.shape, drawn_pair(a, b)
        keeps_columns = m * n <= (KEPT_CELLS[type(drawn[0].distribution)] if drawn else SMALL_CELLS)
        super().__init__(STATE, a, b, stop, keeps_columns=(keeps_columns, keeps_columns))
        self.attach(**{name: aligned(padded(m + n + 1), np.int64) for name in ("lengths", "supports")})
        self.attach(
            step_costs=aligned(m + n + 1), answer=aligned(m + n + 4), picked=aligned(MAX_PICKED, np.int64)
        )
        self.attach(costs=aligned(m + n + 1), devex_weights=aligned(m + n + 1))
        self._rule: RestartRule | None = None
        self._position: Position | None = None
        self._close_calls = 0
        self._spare_key = ((m, n), stop) if keeps_columns and not drawn else None
        self.make_slots(FIRST_SLOTS)

    @classmethod
    def for_game(cls, game: Game, stop: StopFlag | None = None) -> LemkeHowsonWorkspace:
        """Return the workspace that was last released if it suits the game, or else a new one."""
        a, b = game.A, game.B
        spare = None if drawn_pair(a, b) else _spare.pop((game.shape, stop), None)
        if spare is None:
            return cls(a, b, stop)
        spare.set_payoffs(a, b)
        spare._close_calls, spare._position = 0, None
        return spare

    def release(self) -> int:
        """Leave the workspace for the next game of this shape. Return this game's exact decisions."""
        decisions: int = self.p.record.exact_decisions + self.q.record.exact_decisions
        if self._spare_key:
            _spare.clear()
            _spare[self._spare_key] = self
        return decisions

    def walk(self, cursor: Cursor, most: int) -> tuple[list[int], Cursor, bool]:
        """Make up to `most` pivots. Return their labels, the cursor, and whether FLINT must go on."""
        state = self.record
        state.side, state.entering, state.dropped = cursor.side, cursor.entering, cursor.dropped
        state.limit, state.budget = min(most, MAX_PICKED), WALK_BUDGET
        status = self._call_at(WALK, cursor.position)
        picked = self.arrays["picked"][: state.steps].tolist()
        cursor = cursor.after(picked)
        if status in (ENDED, AT_LIMIT, PAUSED):
            self._position = cursor.position
            return picked, cursor, False
        return picked, cursor, not self._recover(status)

    def certify(self, position: Position) -> ReportedEquilibrium | None:
        """Return the equilibrium at the end of a path, if floats can give it to 12 digits."""
        self._call_at(CERTIFY, position)
        return self.point()

    def point(self) -> ReportedEquilibrium | None:
        """Return the equilibrium that the last call certified, if it did."""
        if not self.record.certified:
            return None
        (m, n), answer = self.shape, tuple(self.arrays["answer"].tolist())
        return ReportedEquilibrium(answer[:m], answer[m : m + n], (answer[-4], answer[-3]), max(answer[-2:]))

    def position(self) -> Position:
        return self.p.basis(), self.q.basis()

    def neighbours(self, starts: Sequence[Mask], limit: int) -> list[list[Mask]]:
        """Return where each label leads from the first few starts. Beyond `limit` steps it is UNFOLLOWED."""
        state, labels = self.record, sum(self.shape)
        state.words = words = words_for(labels)
        starts = starts[: 1 + MAX_END_WORDS // (labels * words)]
        if (k := max(map(int.bit_count, starts)) // 2) >= self.slots:
            self.make_slots(2 * k)
        ends = np.empty((len(starts), labels, words), np.uint64)
        self.attach(starts=to_words(starts, words), ends=ends)
        state.start_count, state.limit, state.budget = len(starts), limit, WALK_BUDGET
        state.p_size = state.q_size = KEEP_BASIS
        self._position = None
        self.call(run, NEIGHBOURS)
        return from_words(ends[: state.start_count])

    def search(self, rule: RestartRule, limit: int) -> list[int] | None:
        """Return a rule's steps, label, fallback and support size, if one call of the kernel gives them."""
        state, self._position = self.record, None
        if rule is not self._rule:
            self._set_rules([rule], np.zeros(1))
            self.attach(results=np.zeros(RESULT_FIELDS, np.int64))
            state.wants_answer, self._rule = True, rule
        state.games, state.limit, state.budget = 1, limit, SEARCH_BUDGET
        while (status := self.call(run, SEARCH)) != ENDED:
            self.p.record.exact_decisions = self.q.record.exact_decisions = 0
            if not self._recover(status):
                return None
        result: list[int] = self.arrays["results"].tolist()
        return result

    def search_games(
        self,
        rules: Sequence[RestartRule],
        limit: int,
        results: NDArray[np.int64],
        work_by_rule: NDArray[np.float64],
        first: int | None = None,
    ) -> tuple[int, int]:
        """Apply the rules to the present game, or to a series from `first` on, filling the two arrays.

        Return how many games are done, and the work. The workspace is then at the first that is not.
        """
        state, done, work = self.record, 0, 0
        self._position = self._rule = None
        self._set_rules(rules, work_by_rule)
        state.wants_answer, state.limit, state.budget = False, limit, UNLIMITED
        state.game = state.game if first is None else first
        while True:
            self.attach(results=results[done:])
            state.games = len(results) - done
            status = self.call(run, SEARCH)
            done, work = done + state.games_done, work + self.p.record.work + self.q.record.work
            if done == len(results) or not self._recover(status):
                return done, work

    def take_turns(self, turn: Turn, games: Sequence[int] | Integers, call: Run = run) -> Integers:
        """Give each of these games a turn of `auto`, and return their outcomes as `solve_games` does."""
        state, self._position = self.record, None
        means, state.limit, state.budget, state.label, state.cap, state.stride, state.perturbation = turn
        return self.solve_games(call, {PURE: SCAN, LP: SIMPLEX}.get(means, PATHS), games)

    def take_turn(self, turn: Turn, on_progress: ProgressCallback) -> tuple[int, int]:
        """Give the present game a turn of `auto`, and return the steps and the support size."""
        state, is_long = self.record, turn.budget > WALK_BUDGET
        if is_long and turn.means == LP:  # Most games are refused at once, or solved before a thread is up.
            outcome = self.take_turn(turn._replace(budget=WALK_BUDGET // 20), on_progress)
            if state.status != PAUSED or outcome[0] == turn.limit:
                return outcome
        call = self.on_thread(run, lambda: on_progress(state.pivots)) if is_long else run
        [(steps, support)] = self.take_turns(turn, [state.game], call).tolist()
        return steps, support

    def has_unchecked_end(self) -> bool:
        """Whether the last turn ended, in a game whose payoffs are too extreme for floats to check that."""
        return self.record.status == ENDED and RESCALED in (self.p.record.source, self.q.record.source)

    def _set_rules(self, rules: Sequence[RestartRule], work_by_rule: NDArray[np.float64]) -> None:
        fields = [(rule.pattern, rule.first, rule.cap, rule.doubles) for rule in rules]
        self.attach(rules=np.array(fields, np.int64), work_by_rule=work_by_rule)
        self.record.rule_count = len(rules)

    def make_slots(self, wanted: int) -> None:
        self.claim_slots(wanted)
        self.p.make_slots(self.slots)
        self.q.make_slots(self.slots, sharing=self.p)
        self._position = None

    def _call_at(self, operation: int, position: Position) -> int:
        state = self.record
        if (k := max(map(len, position)) // 2) >= self.slots:
            self.make_slots(2 * k)
        if position == self._position:
            state.p_size = state.q_size = KEEP_BASIS
        else:
            state.p_size, state.q_size = self.p.set_target(position[P]), self.q.set_target(position[Q])
        self._position = None
        return self.call(run, operation)

    def _recover(self, status: int) -> bool:
        """Try to remove what stopped the kernel. Return whether it is worth calling again."""
        if status == OUT_OF_SLOTS:
            self.make_slots(2 * self.slots)
            return True
        if status == CLOSE_CALL:
            self._close_calls += 1
            if self._close_calls.bit_count() == 1:  # At the 1st, 2nd, 4th, 8th and so on.
                conversions = self._close_calls * CONVERSIONS_PER_CLOSE_CALL
                return self.p.find_grid(conversions) | self.q.find_grid(conversions)
        return False
