"""Python's side of the kernel of `tracing`."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lhtui.common.background import in_background, wait_for_result
from lhtui.common.stopping import StopFlag
from lhtui.engine.families.drawn import DrawnMatrix, drawn_pair
from lhtui.engine.families.family import INDEX
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.footprint import FIRST_SLOTS, KEPT_CELLS, WALK_BUDGET, claim_memory
from lhtui.engine.kernel.records import Owner, aligned
from lhtui.engine.kernel.tracing import slopes as records
from lhtui.engine.kernel.tracing.entry import run
from lhtui.engine.kernel.tracing.slopes import JOB, NOT_BEGUN, PLAYER
from lhtui.engine.kernel.vectors import WIDTH
from lhtui.engine.kernel.workspace import NO_GAME, SideMemory, padded, rescale_refused
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.lemke import LemkeCursor, Prior
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.pivoting.strategies import Weights

MOST_LEFT = 1 << 16
"""Even, so that a full list ends where the kernel can go on."""


class _Player(Owner):
    def __init__(self, shape: tuple[int, int], which: int, stop: StopFlag, prior: Weights | None) -> None:
        super().__init__(PLAYER)
        keeps_columns = shape[0] * shape[1] <= max(KEPT_CELLS.values())
        self.memory = SideMemory(shape, which, stop, keeps_columns=keeps_columns, is_bordered=True)
        side = self.side = self.memory.record
        self.record.side, self.record.prior_game = self.memory.address, NO_GAME
        shares = np.full(side.strategies, 0.0 if prior else 1 / side.strategies)
        total = sum(prior.values()) if prior else 1
        for label, weight in (prior or {}).items():
            shares[label - side.first_strategy] = weight / total
        self.give(prior=shares, prior_column=aligned(side.height), constants=aligned(side.height))

    def make_slots(self, slots: int) -> None:
        self.memory.make_slots(slots)
        self.give(slopes=aligned(len(self.memory.arrays["values"]) + WIDTH))

    def want(self, strategies: list[int], tight: list[int]) -> None:
        """By their labels. The border comes first."""
        side, wanted = self.side, self.memory.arrays["wanted"].reshape(2, -1)
        wanted[0, : len(strategies) + 1] = [
            side.strategies,
            *(each - side.first_strategy for each in strategies),
        ]
        wanted[1, : len(tight) + 1] = [side.slacks, *(each - side.first_slack for each in tight)]


class TracingWorkspace(Owner):
    """For games of one shape. It serves one thread at a time."""

    def __init__(self, shape: tuple[int, int], stop: StopFlag, prior: Prior) -> None:
        super().__init__(JOB)
        self._shape, self._stop, self._slots = shape, stop, 0
        self._players = [_Player(shape, which, stop, prior[which] if prior else None) for which in (P, Q)]
        self.record.p, self.record.q = (player.address for player in self._players)
        self._make_slots(FIRST_SLOTS)

    @classmethod
    def for_game(cls, game: Game, prior: Prior) -> TracingWorkspace:
        if drawn := drawn_pair(game.A, game.B):
            return cls.for_series(*drawn, StopFlag(), prior)
        workspace = cls(game.shape, StopFlag(), prior)
        for player, payoffs in zip(workspace._players, (game.B, game.A), strict=True):
            player.memory.read_from(payoffs)
        return workspace

    @classmethod
    def for_series(
        cls, a: DrawnMatrix, b: DrawnMatrix, stop: StopFlag, prior: Prior = None
    ) -> TracingWorkspace:
        workspace = cls(a.shape, stop, prior)
        for player, payoffs in zip(workspace._players, (b, a), strict=True):
            player.memory.draw_like(payoffs)
        workspace.record.game = a.spec[INDEX]
        return workspace

    def _make_slots(self, wanted: int) -> None:
        slots = padded(min(wanted, min(self._shape) + 3))
        claim_memory(self, self._shape, slots)
        self._slots = slots
        for player in self._players:
            player.make_slots(slots)

    @property
    def has_close_call(self) -> bool:
        return bool(self.record.why == records.IN_DOUBT)

    def walk(self, vertex: LemkeCursor, most: int) -> list[int]:
        """The variables that leave in up to `most` pivots. None do where FLINT must make the next."""
        job = self.record
        if "left" not in self.arrays:
            self.give(left=aligned(MOST_LEFT, np.int64))
        job.limit, job.budget, job.anchor = min(most, MOST_LEFT), WALK_BUDGET, NOT_BEGUN
        if vertex.steps and not self._want(vertex):
            return []
        self._run_stoppably()
        while job.why == records.TOO_EXTREME:
            rescale_refused((player.memory for player in self._players), job.game)
            self._run_stoppably()
        left: list[int] = self.arrays["left"][: job.steps].tolist()
        return left

    def _run_stoppably(self) -> None:
        """Weighing the prior reads the whole game, which for a vast one takes long."""
        m, n = self._shape
        if m * n < WALK_BUDGET or self._players[Q].record.prior_game == self.record.game:
            run(records.WALK, self.address)
            return
        running = in_background(lambda: run(records.WALK, self.address))
        try:
            wait_for_result(running)
        finally:
            if not running.done():
                self._stop.set()
                running.result()
                self._stop.clear()

    def _want(self, vertex: LemkeCursor) -> bool:
        """False unless t is about to move, which is when the entering variable makes both bases square."""
        numbering, job = vertex.numbering, self.record
        if not {numbering.u, numbering.v} <= vertex.basis:
            return False
        changed = vertex.basis ^ {vertex.entering}
        played = [each for each in changed if each <= numbering.labels]
        tight = [each - numbering.t for each in changed if 0 < each - numbering.t <= numbering.labels]
        x, y = ([each for each in played if (each > numbering.rows) == which] for which in (P, Q))
        r, s = ([each for each in tight if (each > numbering.rows) == which] for which in (P, Q))
        if not len(x) == len(y) == len(r) == len(s) > 0:
            return False
        if len(x) + 2 >= self._slots:
            self._make_slots(2 * len(x) + 4)
        self._players[P].want(x, s)
        self._players[Q].want(y, r)
        is_slack = vertex.entering > numbering.t
        job.anchor = numbering.complement(vertex.entering) if is_slack else vertex.entering
        job.anchored = job.p if (job.anchor > numbering.rows) == is_slack else job.q
        job.size = len(x) + 1
        return True

    def trace_games(self, games: range, limit: int) -> Iterator[tuple[int, int] | None]:
        """The steps and the support size of each, or None if the kernel cannot finish it alone."""
        job, done = self.record, 0
        job.limit, job.budget = limit, UNLIMITED
        self.give(results=np.empty((len(games), 2), np.int64))
        while done < len(games):
            job.game, job.games = games[done], len(games) - done
            run(records.TRACE_GAMES, self.address)
            self._stop.on_progress()
            yield from map(tuple, self.arrays["results"][: job.games].tolist())
            done += job.games
            if job.why == records.OUT_OF_SLOTS:
                self._make_slots(2 * self._slots)
            elif done < len(games):
                yield None
                done += 1
