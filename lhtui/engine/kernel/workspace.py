"""Setting up a kernel from Python: the arrays of the two polytopes, their payoffs, and the call itself."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import assert_never

import numpy as np

from lhtui.common.background import in_background, wait_for_result
from lhtui.common.stopping import StopFlag
from lhtui.common.system import claim_memory
from lhtui.engine.families import draws
from lhtui.engine.families.drawn import DrawnMatrix, Normal, Uniform, UniformIntegers, drawn_pair, series_key
from lhtui.engine.families.family import INDEX
from lhtui.engine.games.matrix import ALL, FractionMatrix, Integers, Matrix, Precision
from lhtui.engine.kernel.footprint import MEMORY_ADVICE, memory_needed
from lhtui.engine.kernel.polytope import state
from lhtui.engine.kernel.polytope.state import ABSENT, EPSILON, POLYTOPE, SMALL_GRID, USUAL_NOISE
from lhtui.engine.kernel.records import (
    OUT_OF_SLOTS,
    TOO_EXTREME,
    RecordLayout,
    RecordOwner,
    address_of,
    aligned,
)
from lhtui.engine.kernel.vectors import TRIPLE, WIDTH
from lhtui.engine.pivoting.basis import Basis, P, Q
from lhtui.engine.pivoting.polytope import rescaled, scale_of

LARGEST_GRID = 2**92
"""The finest grid for which floats and residues together still fix a remainder in `refinement`."""
NO_GAME = -1
Run = Callable[[int, int], int]
"""A kernel's entry, from an operation and the address of its state to a status."""
_ROW_BUFFERS = ("direction", "integer_values", "integer_direction", "integer_column", "candidates")
_SLOT_BUFFERS = ("scratch", "remainder", "multiples", "coefficients", "remainder_residues", "nonbasic")
_SOURCES = {
    Precision.INTEGERS: state.INTEGERS,
    Precision.FLOATS: state.FLOATS,
    Precision.ROUNDED: state.ROUNDED,
}


class Workspace(RecordOwner):
    """The base of each kernel's workspace: its shared state, and P and Q of the game (A, B).

    If the game is drawn from a random family, the workspace serves every game of its series.
    It serves one thread at a time.
    """

    def __init__(
        self,
        layout: RecordLayout,
        a: Matrix,
        b: Matrix,
        stop: StopFlag | None = None,
        *,
        keeps_columns: Sequence[bool],
        is_bordered: bool = False,
    ) -> None:
        """`keeps_columns` says for P and for Q whether to keep all columns, or only those of the support."""
        super().__init__(layout)
        self.shape, self.stop, self.slots = a.shape, stop or StopFlag(), 0
        self.p, self.q = self.polytopes = [
            PolytopeBuffers(a.shape, side, self.stop, keeps_columns[side], is_bordered) for side in (P, Q)
        ]
        self.record.p, self.record.q = self.p.address, self.q.address
        drawn = drawn_pair(a, b)
        self.is_drawn = drawn is not None
        if drawn:
            self.p.set_series(drawn[1])
            self.q.set_series(drawn[0])
            self.record.game = drawn[0].spec[INDEX]
        else:
            self.set_payoffs(a, b)

    def set_payoffs(self, a: Matrix, b: Matrix) -> None:
        """Turn to a stored game of the same shape."""
        self.p.set_payoffs(b)
        self.q.set_payoffs(a)
        self.record.game += 1

    def claim_slots(self, wanted: int) -> None:
        """Set `slots` for a path whose supports grow to the wanted size, if that fits in memory."""
        slots = padded(min(wanted, min(self.shape) + (3 if self.p.record.is_bordered else 1)))
        what = "a path in a {:,}×{:,} game has grown too large".format(*self.shape)
        claim_memory(self, memory_needed(self.shape, slots), what, MEMORY_ADVICE)
        self.slots = slots

    def call(self, run: Run, operation: int) -> int:
        """Run an operation of the kernel and return its status. Payoffs that it refuses are rescaled."""
        while (status := run(operation, self.address)) == TOO_EXTREME:
            refused = self.q if self.p.record.game == self.record.game else self.p  # P is selected first.
            refused.rescale_exactly()
        return status

    def solve_games(self, run: Run, operation: int, games: Sequence[int] | Integers) -> Integers:
        """Run an operation on these games. Return the steps and the support size of each, in a row.

        The size is 0 at the limit or the budget, and UNDECIDED if the kernel could not finish by itself.
        """
        state, indices, outcomes = self.record, np.array(games, np.int64), np.empty((len(games), 2), np.int64)
        done = 0
        while done < len(games):
            self.attach(indices=indices[done:], outcomes=outcomes[done:])
            state.games = len(games) - done
            status = self.call(run, operation)
            self.stop.raise_if_set()
            done += state.games_done
            if status == OUT_OF_SLOTS:
                self.make_slots(4 * self.slots)
        return outcomes

    def make_slots(self, wanted: int) -> None:
        """Allocate for supports of the wanted size. A kernel whose supports grow defines this."""
        raise NotImplementedError

    def on_thread(self, run: Run, on_wait: Callable[[], None]) -> Run:
        """Return a `run` for long calls. It calls `on_wait` meanwhile, whose error stops the kernel."""

        def run_and_wait(operation: int, address: int) -> int:
            running = in_background(lambda: run(operation, address))
            try:
                return wait_for_result(running, on_wait)
            finally:
                if not running.done():
                    self.stop.set()
                    running.result()
                    self.stop.clear()

        return run_and_wait


class PolytopeBuffers(RecordOwner):
    """The record of one polytope, P or Q, with the arrays behind it."""

    def __init__(
        self, shape: tuple[int, int], side: int, stop: StopFlag, keeps_columns: bool, is_bordered: bool
    ) -> None:
        """Lay out the labels and the cells. `make_slots` then makes room for a basis."""
        super().__init__(POLYTOPE)
        (m, n), poly = shape, self.record
        if side == P:
            poly.strategies, poly.first_strategy, poly.strategy_step = m, 1, n
            poly.slacks, poly.first_slack, poly.slack_step = n, m + 1, 1
        else:
            poly.strategies, poly.first_strategy, poly.strategy_step = n, m + 1, 1
            poly.slacks, poly.first_slack, poly.slack_step = m, 1, n
        poly.height, poly.game, poly.is_bordered = padded(poly.slacks + is_bordered), NO_GAME, is_bordered
        self.attach(tight_slot=aligned(poly.height, np.int64), stop=np.frombuffer(stop.cell, np.int64))
        if keeps_columns:
            columns = poly.strategies + is_bordered
            self.attach(matrix=aligned(columns * poly.height), fetched=np.full(columns, NO_GAME))
        self._payoffs: Matrix | None = None

    def make_slots(self, slots: int, sharing: PolytopeBuffers | None = None) -> None:
        """Allocate for a support of fewer than `slots` strategies. The basis is lost.

        Polytopes that pivot in turn may share their scratch buffers.
        """
        poly = self.record
        rows = poly.height + slots + TRIPLE
        # `row_bits` decides unguarded near-ties, so it must not depend on how far the slots have grown.
        most_rows = max(rows, poly.height + padded(min(poly.strategies, poly.slacks) + 3) + TRIPLE)
        poly.slots, poly.size, poly.row_bits = slots, 0, (1 << most_rows.bit_length()) - 1
        self.attach(values=aligned(rows), weights=aligned(slots), inverse=aligned(slots * slots + TRIPLE))
        self.attach(**{name: aligned(slots, np.int64) for name in ("support", "tight", "columns")})
        self.attach(target=aligned(2 * slots, np.int64), saved=aligned(rows + slots * (slots + 3) + WIDTH))
        self.arrays["values"][:] = ABSENT
        if sharing:
            self.attach(**{name: sharing.arrays[name] for name in (*_ROW_BUFFERS, *_SLOT_BUFFERS)})
        else:
            either_height = max(padded(poly.strategies), poly.height)
            self.attach(**{name: aligned(either_height + slots + TRIPLE) for name in _ROW_BUFFERS})
            self.attach(**{name: aligned(slots + WIDTH) for name in _SLOT_BUFFERS})
        if not poly.matrix:
            pool = self.arrays["pool"] = aligned(slots * poly.height)
            self.arrays["columns"][:] = pool.ctypes.data + 8 * poly.height * np.arange(slots)

    def set_series(self, payoffs: DrawnMatrix) -> None:
        """Have the kernel draw the payoffs of this matrix's series. Their entries of M lie on a grid."""
        poly = self.record
        poly.series, poly.player, poly.noise = series_key(payoffs.spec), payoffs.player, USUAL_NOISE
        match payoffs.distribution:
            case Uniform():
                poly.source, poly.low, poly.span, poly.grid = state.UNIFORM, 0, 1, 2**52
            case Normal(along, across):
                poly.source, poly.along, poly.across = state.NORMAL, along, across
                poly.low, poly.span, poly.grid = -draws.NORMAL_SCALE / 2, draws.NORMAL_SCALE, 2**52
            case UniformIntegers(greatest):
                poly.source, poly.low = state.DRAWN_INTEGERS, 0
                poly.span = poly.grid = greatest + 1
            case unknown:
                assert_never(unknown)
        poly.grid_residue = int(poly.grid)

    def set_payoffs(self, payoffs: Matrix) -> None:
        """Have the kernel read stored payoffs. It measures them when it next selects a game."""
        payoffs = as_stored(payoffs)
        poly, (cells, precision) = self.record, payoffs.as_array
        self._payoffs, poly.payoffs, poly.source = payoffs, address_of(cells), _SOURCES[precision]
        poly.exact_decisions = 0

    def rescale_exactly(self) -> None:
        """Map the payoffs into [1, 2] in exact arithmetic, since floats could not."""
        assert self._payoffs is not None
        poly = self.record
        self.attach(payoffs=rescaled(self._payoffs))
        self.arrays["scratch"][:] = 0  # Measuring the payoffs may have left an infinity there.
        poly.source, poly.low, poly.span, poly.grid, poly.residues = state.RESCALED, 1, 1, 0, 0
        poly.cell_error, poly.noise = EPSILON, USUAL_NOISE

    def find_grid(self, max_conversions: int) -> bool:
        """Find the grid, unless it is known, too fine, or takes too many conversions to decimals."""
        poly, payoffs = self.record, self._payoffs
        denominator = None if poly.grid or payoffs is None else payoffs.common_denominator(max_conversions)
        if payoffs is None or denominator is None:
            return False
        low, span = scale_of(payoffs)
        grid = int(span * denominator)
        if grid > LARGEST_GRID:
            return False
        if grid * poly.noise >= SMALL_GRID * USUAL_NOISE:
            shift = np.uint64(int((span - low) * denominator) % 2**64)
            self.attach(residues=np.ascontiguousarray(payoffs.residues(denominator) + shift))
        poly.grid, poly.grid_residue = grid, grid % 2**64
        return True

    def set_target(self, basis: Basis) -> int:
        """Set the basis that the kernel is to rebuild, and return its size."""
        poly, target = self.record, self.arrays["target"].reshape(2, -1)
        for row, first, count in (
            (0, poly.first_strategy, poly.strategies),
            (1, poly.first_slack, poly.slacks),
        ):
            target[row, : len(basis) // 2] = [label - first for label in basis if 0 <= label - first < count]
        return len(basis) // 2

    def basis(self) -> Basis:
        poly = self.record
        support, tight = (self.arrays[name][: poly.size] for name in ("support", "tight"))
        return frozenset([*(support + poly.first_strategy).tolist(), *(tight + poly.first_slack).tolist()])


def as_stored(payoffs: Matrix) -> Matrix:
    """Return a drawn matrix as an array like any other, with bounds of its own."""
    return FractionMatrix(*payoffs.block(ALL, ALL)) if type(payoffs) is DrawnMatrix else payoffs


def padded(count: int) -> int:
    """Round a length up to whole vectors, and to at least three."""
    return max(TRIPLE, -(-count // WIDTH) * WIDTH)
