"""Calling the kernel of support enumeration from Python."""

from collections.abc import Iterator
from math import comb

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import ProgressCallback
from lhtui.engine.games.matrix import ALL, Floats, Matrix, Precision
from lhtui.engine.kernel.polytope.state import EPSILON
from lhtui.engine.kernel.records import AT_LIMIT, CANDIDATE, ENDED, RecordOwner, aligned
from lhtui.engine.kernel.support.entry import FIND_CANDIDATE, SEARCH_GAMES, run
from lhtui.engine.kernel.support.pairs import PLAYER, STATE, UNKNOWN_SIZE
from lhtui.engine.kernel.vectors import WIDTH
from lhtui.engine.kernel.workspace import PolytopeBuffers, Workspace, padded
from lhtui.engine.pivoting.basis import P
from lhtui.engine.pivoting.polytope import Polytope

KEPT_CELLS = 8_000_000
"""The most cells for which all columns are kept. Beyond it, each is made again when it is needed."""
UNREACHABLE = 2**62
"""A number of sets of rows that no search gets through."""
EXACT_INTEGERS = 2.0**53
"""The bound below which a float holds any integer."""
EXACT_PRODUCT = 2**50
"""Two fractions differ by more than rounding if each numerator times each denominator is below this."""
TINY = 1e-300
"""An absolute margin, since near underflow rounding errors are no longer relative."""


class SupportWorkspace(Workspace):
    """A workspace for one search: of a game, or of games in the series of a drawn one."""

    def __init__(self, a: Matrix, b: Matrix) -> None:
        m, n = a.shape
        super().__init__(
            STATE, a, b, keeps_columns=(m * padded(n) <= KEPT_CELLS, n * padded(m) <= KEPT_CELLS)
        )
        size = next(k for k in range(1, m + 1) if k == min(m, n) or comb(m, k) > UNREACHABLE)
        self._players = rows, columns = _player(self.p, size), _player(self.q, size)
        state = self.record
        state.rows, state.columns, state.max_size = rows.address, columns.address, size
        state.max_responses = most = 3 * size + WIDTH
        self.attach(kept=aligned(n, np.int64), tableau=aligned((most + 1) * (size + WIDTH)))
        self.attach(
            **{name: aligned(most, np.int64) for name in ("positions", "responses", "basic", "nonbasic")}
        )
        self.attach(weights=aligned(size), multipliers=aligned(most), scratch=aligned(2 * WIDTH))

    @property
    def steps(self) -> int:
        return int(self.record.steps)

    def candidates(
        self, polytopes: tuple[Polytope, Polytope], limit: int, on_progress: ProgressCallback
    ) -> Iterator[tuple[list[int], list[int]]]:
        """Yield the labels of each pair that floats cannot refute, until `limit` pairs have been tested."""
        state, players = self.record, list(zip(self._players, polytopes, strict=True))
        state.limit = limit
        if not self.is_drawn:
            for player, polytope in players:
                player.attach(order=_ordered_payoffs(polytope))
        while (status := self.call(run, FIND_CANDIDATE)) not in (AT_LIMIT, ENDED):
            on_progress(state.steps)
            if status == CANDIDATE:
                rows, columns = (
                    (player.arrays["chosen"][: state.size] + polytope.strategies.start).tolist()
                    for player, polytope in players
                )
                yield rows, columns

    def search_games(
        self, games: range, limit: int, on_progress: ProgressCallback
    ) -> list[tuple[int, int] | None]:
        """Return each game's steps and support size, or None where a pair needs an exact test."""
        state, results = self.record, np.empty((len(games), 2), np.int64)
        state.game, state.games, state.limit = games.start, len(games), limit
        self.attach(results=results)
        while state.games:
            self.call(run, SEARCH_GAMES)
            on_progress(0)
        return [None if size == UNKNOWN_SIZE else (steps, size) for steps, size in results.tolist()]


def _player(polytope: PolytopeBuffers, max_size: int) -> RecordOwner:
    """Make a player's record, and the slots of its polytope."""
    polytope.make_slots(max(max_size, WIDTH))
    player, poly = RecordOwner(PLAYER), polytope.record
    player.record.polytope = polytope.address
    player.attach(present=aligned(poly.height), chosen=aligned(max_size + 1, np.int64))
    player.attach(compared=aligned(poly.strategies, np.int64))
    player.arrays["present"][: poly.slacks] = 1
    return player


def _ordered_payoffs(polytope: Polytope) -> Floats:
    """Return floats that compare as a stored game's exact payoffs do, so that dominance is never in doubt.

    There is a run of them for each strategy, and room to read a last vector. Where floats could mislead, the
    run holds the payoffs' ranks.
    """
    cells, precision = polytope.payoffs.as_array
    order = aligned(cells.size + WIDTH)
    runs = order[: cells.size].reshape(len(polytope.strategies), -1)
    runs[:] = cells if polytope.side == P else cells.T
    if precision == Precision.FLOATS or _floats_keep_order(polytope, precision, runs):
        return order
    for i in np.flatnonzero(_have_near_ties(runs)).tolist():
        payoffs, _ = polytope.column(polytope.strategies[i])
        ranks = {payoff: rank for rank, payoff in enumerate(sorted(set(payoffs)))}
        runs[i] = [ranks[payoff] for payoff in payoffs]
    return order


def _floats_keep_order(polytope: Polytope, precision: Precision, runs: Floats) -> bool:
    if precision == Precision.INTEGERS:
        return bool(max(-runs.min(), runs.max()) < EXACT_INTEGERS)
    numerators, denominators = polytope.payoffs.block(ALL, ALL)
    return max(-int(numerators.min()), int(numerators.max()), 1) * int(denominators.max()) < EXACT_PRODUCT


def _have_near_ties(runs: Floats) -> NDArray[np.bool_]:
    rising = np.sort(runs)
    with np.errstate(all="ignore"):
        are_apart = np.diff(rising) > 8 * EPSILON * np.abs(rising[:, 1:]) + TINY
    return np.asarray(~(are_apart.all(axis=1) & np.isfinite(rising).all(axis=1)))
