"""Python's side of the kernel: its memory, and the two ways to run it."""

from collections.abc import Iterator
from math import comb

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import ProgressCallback, StopFlag
from lhtui.engine.families.drawn import drawn_pair
from lhtui.engine.families.family import INDEX
from lhtui.engine.games.matrix import ALL, Floats, Matrix, Precision
from lhtui.engine.kernel.polytope.state import EPSILON
from lhtui.engine.kernel.records import Owner, aligned
from lhtui.engine.kernel.support import pairs as records
from lhtui.engine.kernel.support.entry import run
from lhtui.engine.kernel.vectors import WIDTH
from lhtui.engine.kernel.workspace import SideMemory, padded, rescale_refused
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.polytope import Polytope

# Floats that compare as a stored game's exact payoffs do, so that dominance is never in doubt.


SURE_WHOLE = 2.0**53
"""Below this, a float holds any whole number."""
SURE_PRODUCT = 2**50
"""Two fractions differ by more than rounding if each numerator times each denominator is below this."""
TINY = 1e-300
"""Near underflow, rounding errors are no longer relative."""


def ordered_payoffs(polytope: Polytope) -> Floats:
    """A line for each strategy, and room to read a last vector. Where floats could mislead, it has ranks."""
    cells, precision = polytope.payoffs.as_array
    order = aligned(cells.size + WIDTH)
    lines = order[: cells.size].reshape(len(polytope.strategies), -1)
    lines[:] = cells if polytope.side == P else cells.T
    if precision == Precision.FLOATS or _are_short(polytope, precision, lines):
        return order
    for at in np.flatnonzero(_have_near_ties(lines)).tolist():
        payoffs, _ = polytope.column(polytope.strategies[at])
        ranks = {payoff: rank for rank, payoff in enumerate(sorted(set(payoffs)))}
        lines[at] = [ranks[payoff] for payoff in payoffs]
    return order


def _are_short(polytope: Polytope, precision: Precision, lines: Floats) -> bool:
    if precision == Precision.INTEGERS:
        return bool(max(-lines.min(), lines.max()) < SURE_WHOLE)
    numerators, denominators = polytope.payoffs.block(ALL, ALL)
    return max(-int(numerators.min()), int(numerators.max()), 1) * int(denominators.max()) < SURE_PRODUCT


def _have_near_ties(lines: Floats) -> NDArray[np.bool_]:
    rising = np.sort(lines)
    with np.errstate(all="ignore"):
        are_apart = np.diff(rising) > 8 * EPSILON * np.abs(rising[:, 1:]) + TINY
    return np.asarray(~(are_apart.all(axis=1) & np.isfinite(rising).all(axis=1)))


KEPT_CELLS = 8_000_000
"""In a larger game, a column is drawn or read again whenever it is needed."""
ENDLESS = 2**62
"""No search gets through so many sets of rows."""


def _greatest_size(m: int, n: int) -> int:
    return next(size for size in range(1, m + 1) if size == min(m, n) or comb(m, size) > ENDLESS)


class PlayerMemory(Owner):
    def __init__(self, shape: tuple[int, int], which: int, room: int) -> None:
        super().__init__(records.PLAYER)
        strategies, replies = shape if which == P else shape[::-1]
        height = padded(replies)
        self.side = SideMemory(shape, which, StopFlag(), keeps_columns=strategies * height <= KEPT_CELLS)
        self.side.make_slots(max(room, WIDTH))
        self.record.side = self.side.address
        self.give(present=aligned(height), chosen=aligned(room + 1, np.int64))
        self.give(lines=aligned(strategies, np.int64))
        self.arrays["present"][:replies] = 1


class SupportWorkspace(Owner):
    """For one search of a game, or of games in the series of a drawn one."""

    def __init__(self, a: Matrix, b: Matrix) -> None:
        super().__init__(records.JOB)
        job, room = self.record, _greatest_size(*a.shape)
        self._players = rows, columns = PlayerMemory(a.shape, P, room), PlayerMemory(a.shape, Q, room)
        job.rows, job.columns, job.room = rows.address, columns.address, room
        job.most_replies = most = 3 * room + WIDTH
        self.give(kept=aligned(a.shape[1], np.int64), tableau=aligned((most + 1) * (room + WIDTH)))
        self.give(**{name: aligned(most, np.int64) for name in ("places", "replies", "basic", "nonbasic")})
        self.give(weights=aligned(room), multipliers=aligned(most), scratch=aligned(2 * WIDTH))
        self._drawn = drawn_pair(a, b)
        if self._drawn:
            columns.side.draw_like(self._drawn[0])
            rows.side.draw_like(self._drawn[1])
            job.game = self._drawn[0].spec[INDEX]

    @property
    def steps(self) -> int:
        return int(self.record.steps)

    def candidates(
        self, sides: tuple[Polytope, Polytope], limit: int, on_progress: ProgressCallback
    ) -> Iterator[tuple[list[int], list[int]]]:
        """The labels of each pair that floats cannot refute, until `limit` pairs have been tested."""
        job, players = self.record, list(zip(self._players, sides, strict=True))
        job.games, job.limit = 1, limit
        if not self._drawn:
            for player, side in players:
                player.side.read_from(side.payoffs)
                player.give(order=ordered_payoffs(side))
        while (outcome := run(self.address)) not in (records.AT_LIMIT, records.EXHAUSTED):
            on_progress(job.steps)
            if outcome == records.UNREADABLE:
                rescale_refused((player.side for player in self._players), job.game)
            elif outcome == records.CANDIDATE:
                rows, columns = (
                    (player.arrays["chosen"][: job.size] + side.strategies.start).tolist()
                    for player, side in players
                )
                yield rows, columns

    def search_games(
        self, games: range, limit: int, on_progress: ProgressCallback
    ) -> list[tuple[int, int] | None]:
        """The steps and the support size of each, or None where a pair needs an exact test."""
        job, results = self.record, np.empty((len(games), 2), np.int64)
        job.game, job.games, job.limit = games.start, len(games), limit
        self.give(results=results)
        while job.games:
            run(self.address)
            on_progress(0)
        return [None if size == records.IN_DOUBT else (steps, size) for steps, size in results.tolist()]
