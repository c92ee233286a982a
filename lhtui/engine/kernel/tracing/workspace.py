"""Calling the kernel of the tracing procedure from Python."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lhtui.common.stopping import ProgressCallback, StopFlag, checkpoint
from lhtui.engine.games.matrix import Integers, Matrix
from lhtui.engine.kernel.footprint import FIRST_SLOTS, KEPT_CELLS, WALK_BUDGET
from lhtui.engine.kernel.records import CLOSE_CALL, RecordOwner, aligned
from lhtui.engine.kernel.tracing.entry import NOT_STARTED, TRACE_GAMES, WALK, run
from lhtui.engine.kernel.tracing.slopes import PLAYER, STATE
from lhtui.engine.kernel.vectors import WIDTH
from lhtui.engine.kernel.workspace import NO_GAME, PolytopeBuffers, Workspace
from lhtui.engine.pivoting.basis import Basis, P, Q
from lhtui.engine.pivoting.lemke import LemkeCursor, Prior
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.pivoting.strategies import Weights
from lhtui.engine.pivoting.turns import Turn

MAX_PIVOTS = 1 << 16
"""The most pivots in one call. It is even, so that a full list ends where the kernel can go on."""


class TracingWorkspace(Workspace):
    def __init__(self, a: Matrix, b: Matrix, stop: StopFlag | None = None, prior: Prior = None) -> None:
        keeps_columns = a.shape[0] * a.shape[1] <= max(KEPT_CELLS.values())
        super().__init__(STATE, a, b, stop, keeps_columns=(keeps_columns, keeps_columns), is_bordered=True)
        self._players = [_player(self.polytopes[side], prior[side] if prior else None) for side in (P, Q)]
        self.record.p_player, self.record.q_player = (player.address for player in self._players)
        self.make_slots(FIRST_SLOTS)
        self.has_close_call = False
        """Whether the last walk stopped at a pivot that floats cannot prove."""

    def walk(self, cursor: LemkeCursor, most: int) -> list[int]:
        """Return the variables that leave in up to `most` pivots. None do where FLINT must make the next."""
        state = self.record
        if "left" not in self.arrays:
            self.attach(left=aligned(MAX_PIVOTS, np.int64))
        state.limit, state.budget, state.anchor = min(most, MAX_PIVOTS), WALK_BUDGET, NOT_STARTED
        if cursor.steps and not self._set_target(cursor):
            return []
        self.has_close_call = self.call(self._run_stoppably, WALK) == CLOSE_CALL
        left: list[int] = self.arrays["left"][: state.steps].tolist()
        return left

    def trace_games(self, games: Sequence[int] | Integers, limit: int, budget: int = UNLIMITED) -> Integers:
        """Trace these games from the start, and return their outcomes as `solve_games` does."""
        self.record.limit, self.record.budget = limit, budget
        return self.solve_games(run, TRACE_GAMES, games)

    def take_turn(self, turn: Turn, on_progress: ProgressCallback) -> tuple[int, int]:
        """Trace the present game from the start, and return the steps and the support size."""
        state = self.record
        state.limit, state.budget = turn.limit, turn.budget
        is_long = turn.budget > WALK_BUDGET
        call = self.on_thread(run, lambda: on_progress(state.steps)) if is_long else run
        [(steps, support)] = self.solve_games(call, TRACE_GAMES, [state.game]).tolist()
        return steps, support

    def support(self) -> Basis:
        """Return the labels that are played at the end of the last path. Slot 0 holds the border."""
        return frozenset(
            each.record.first_strategy + strategy
            for each in self.polytopes
            for strategy in each.arrays["support"][1 : each.record.size].tolist()
        )

    def make_slots(self, wanted: int) -> None:
        self.claim_slots(wanted)
        for polytope, player in zip(self.polytopes, self._players, strict=True):
            polytope.make_slots(self.slots)
            player.attach(slopes=aligned(len(polytope.arrays["values"]) + WIDTH))

    def _run_stoppably(self, operation: int, address: int) -> int:
        """Run the kernel, on a thread if it must first read a vast game to apply the prior."""
        m, n = self.shape
        if m * n < WALK_BUDGET or self._players[Q].record.prior_game == self.record.game:
            return run(operation, address)
        return self.on_thread(run, checkpoint)(operation, address)

    def _set_target(self, cursor: LemkeCursor) -> bool:
        """Set the bases at which the kernel is to start. Return False unless t is about to move there.

        That is when the entering variable makes both bases square.
        """
        numbering, state = cursor.numbering, self.record
        if not {numbering.u, numbering.v} <= cursor.basis:
            return False
        changed = cursor.basis ^ {cursor.entering}
        played = [each for each in changed if each <= numbering.labels]
        tight = [each - numbering.t for each in changed if 0 < each - numbering.t <= numbering.labels]
        x, y = ([each for each in played if (each > numbering.rows) == side] for side in (P, Q))
        r, s = ([each for each in tight if (each > numbering.rows) == side] for side in (P, Q))
        if not len(x) == len(y) == len(r) == len(s) > 0:
            return False
        if len(x) + 2 >= self.slots:
            self.make_slots(2 * len(x) + 4)
        state.size = size = len(x) + 1
        for polytope, strategies, rows in ((self.p, x, s), (self.q, y, r)):  # The border comes first.
            poly, target = polytope.record, polytope.arrays["target"].reshape(2, -1)
            target[0, :size] = [poly.strategies, *(label - poly.first_strategy for label in strategies)]
            target[1, :size] = [poly.slacks, *(label - poly.first_slack for label in rows)]
        is_slack = cursor.entering > numbering.t
        state.anchor = numbering.complement(cursor.entering) if is_slack else cursor.entering
        state.anchored = state.p_player if (state.anchor > numbering.rows) == is_slack else state.q_player
        return True


def _player(polytope: PolytopeBuffers, prior: Weights | None) -> RecordOwner:
    """Make a player's record. Without a prior, all strategies are equally likely."""
    player, poly = RecordOwner(PLAYER), polytope.record
    player.record.polytope, player.record.prior_game = polytope.address, NO_GAME
    shares = np.full(poly.strategies, 0.0 if prior else 1 / poly.strategies)
    total = sum(prior.values()) if prior else 1
    for label, weight in (prior or {}).items():
        shares[label - poly.first_strategy] = weight / total
    player.attach(prior=shares, prior_column=aligned(poly.height), constants=aligned(poly.height))
    return player
