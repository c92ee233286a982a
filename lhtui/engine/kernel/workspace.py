"""Python's view of a side: its arrays, its payoffs, and its basis."""

from __future__ import annotations

from collections.abc import Iterable
from typing import assert_never

import numpy as np

from lhtui.common.stopping import StopFlag
from lhtui.engine.families import draws
from lhtui.engine.families.drawn import DrawnMatrix, Normal, Uniform, UniformIntegers, series_key
from lhtui.engine.games.matrix import ALL, FractionMatrix, Matrix, Precision
from lhtui.engine.kernel.polytope import state as sides
from lhtui.engine.kernel.polytope.state import (
    ABSENT,
    EPSILON,
    ROW_SPACE,
    SIDE,
    SLOT_SPACE,
    SMALL_GRID,
    USUAL_NOISE,
)
from lhtui.engine.kernel.records import Owner, address_of, aligned
from lhtui.engine.kernel.vectors import TRIPLE, WIDTH
from lhtui.engine.pivoting.basis import Basis, P
from lhtui.engine.pivoting.polytope import rescaled, scale_of

LARGEST_GRID = 2**92
"""Beyond it, floats and residues together no longer fix a remainder."""
NO_GAME = -1

_SOURCES = {
    Precision.INTEGERS: sides.INTEGERS,
    Precision.FLOATS: sides.FLOATS,
    Precision.ROUNDED: sides.ROUNDED,
}


def padded(count: int) -> int:
    return max(TRIPLE, -(-count // WIDTH) * WIDTH)


class SideMemory(Owner):
    """For P or Q of games of one shape."""

    def __init__(
        self,
        shape: tuple[int, int],
        which: int,
        stop: StopFlag,
        *,
        keeps_columns: bool,
        is_bordered: bool = False,
    ) -> None:
        """Lay out the labels and the cells. `make_slots` then makes room for a basis."""
        super().__init__(SIDE)
        (m, n), side = shape, self.record
        if which == P:
            side.strategies, side.first_strategy, side.strategy_step = m, 1, n
            side.slacks, side.first_slack, side.slack_step = n, m + 1, 1
        else:
            side.strategies, side.first_strategy, side.strategy_step = n, m + 1, 1
            side.slacks, side.first_slack, side.slack_step = m, 1, n
        side.height, side.game, side.is_bordered = padded(side.slacks + is_bordered), NO_GAME, is_bordered
        self.give(tight_slot=aligned(side.height, np.int64), stop=np.frombuffer(stop.cell, np.int64))
        if keeps_columns:
            columns = side.strategies + is_bordered
            self.give(matrix=aligned(columns * side.height), fetched=np.full(columns, NO_GAME))
        self._payoffs: Matrix | None = None

    def make_slots(self, slots: int, sharing: SideMemory | None = None) -> None:
        """Room for a support of fewer than so many strategies. The basis is lost."""
        side = self.record
        rows = side.height + slots + TRIPLE
        side.slots, side.size, side.row_bits = slots, 0, (1 << rows.bit_length()) - 1
        self.give(values=aligned(rows), weights=aligned(slots), inverse=aligned(slots * slots + TRIPLE))
        self.give(**{name: aligned(slots, np.int64) for name in ("support", "tight", "columns")})
        self.give(wanted=aligned(2 * slots, np.int64), saved=aligned(rows + slots * (slots + 3) + WIDTH))
        self.arrays["values"][:] = ABSENT
        if sharing:
            self.give(**{name: sharing.arrays[name] for name in (*ROW_SPACE, *SLOT_SPACE)})
        else:
            either_height = max(padded(side.strategies), side.height)
            self.give(**{name: aligned(either_height + slots + TRIPLE) for name in ROW_SPACE})
            self.give(**{name: aligned(slots + WIDTH) for name in SLOT_SPACE})
        if not side.matrix:
            pool = self.arrays["pool"] = aligned(slots * side.height)
            self.arrays["columns"][:] = pool.ctypes.data + 8 * side.height * np.arange(slots)

    def draw_like(self, payoffs: DrawnMatrix) -> None:
        """Draw the games of this matrix's series. Their entries of M lie on a grid."""
        side = self.record
        side.series, side.player, side.noise = series_key(payoffs.spec), payoffs.player, USUAL_NOISE
        match payoffs.distribution:
            case Uniform():
                side.source, side.low, side.span, side.grid = sides.UNIFORM, 0, 1, 2**52
            case Normal(along, across):
                side.source, side.along, side.across = sides.NORMAL, along, across
                side.low, side.span, side.grid = -draws.NORMAL_SCALE / 2, draws.NORMAL_SCALE, 2**52
            case UniformIntegers(greatest):
                side.source, side.low, side.span, side.grid = sides.WHOLE, 0, greatest + 1, greatest + 1
            case unknown:
                assert_never(unknown)
        side.grid_residue = int(side.grid)

    def read_from(self, payoffs: Matrix) -> None:
        """The kernel measures the array when it next turns to a game."""
        if type(payoffs) is DrawnMatrix:  # Alone it is an array like any other, with bounds of its own.
            payoffs = FractionMatrix(*payoffs.block(ALL, ALL))
        side, (cells, precision) = self.record, payoffs.as_array
        self._payoffs, side.payoffs, side.source = payoffs, address_of(cells), _SOURCES[precision]
        side.exact_decisions = 0

    def rescale_exactly(self) -> None:
        """For payoffs that the kernel has refused."""
        assert self._payoffs is not None
        side = self.record
        self.give(payoffs=rescaled(self._payoffs))
        side.source, side.low, side.span, side.grid, side.residues = sides.RESCALED, 1, 1, 0, 0
        side.cell_error, side.noise = EPSILON, USUAL_NOISE

    def learn_grid(self, patience: int) -> bool:
        """Find the grid, unless it is known, too fine, or needs more than `patience` slow conversions."""
        side, payoffs = self.record, self._payoffs
        denominator = None if side.grid or payoffs is None else payoffs.common_denominator(patience)
        if payoffs is None or denominator is None:
            return False
        low, span = scale_of(payoffs)
        grid = int(span * denominator)
        if grid > LARGEST_GRID:
            return False
        if grid * side.noise >= SMALL_GRID * USUAL_NOISE:
            shift = np.uint64(int((span - low) * denominator) % 2**64)
            self.give(residues=np.ascontiguousarray(payoffs.residues(denominator) + shift))
        side.grid, side.grid_residue = grid, grid % 2**64
        return True

    def want(self, basis: Basis) -> int:
        """Ask for a basis to be rebuilt. Returns its size."""
        side, wanted = self.record, self.arrays["wanted"].reshape(2, -1)
        for row, first, count in (
            (0, side.first_strategy, side.strategies),
            (1, side.first_slack, side.slacks),
        ):
            wanted[row, : len(basis) // 2] = [label - first for label in basis if 0 <= label - first < count]
        return len(basis) // 2

    def basis(self) -> Basis:
        side = self.record
        support, tight = (self.arrays[name][: side.size] for name in ("support", "tight"))
        return frozenset([*(support + side.first_strategy).tolist(), *(tight + side.first_slack).tolist()])


def rescale_refused(memories: Iterable[SideMemory], game: int) -> None:
    """The kernel stops at the first side whose payoffs are too extreme, before that turns to the game."""
    next(each for each in memories if each.record.game != game).rescale_exactly()
