"""The kernel's memory, and Python's way in."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, assert_never

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import StopFlag
from lhtui.engine.families import draws
from lhtui.engine.families.drawn import (
    Distribution,
    DrawnMatrix,
    Normal,
    Uniform,
    WholeNumbers,
    drawn_pair,
    series_key,
)
from lhtui.engine.families.family import INDEX
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.compiling import compile_now
from lhtui.engine.kernel.footprint import FIRST_SLOTS, KEPT_CELLS
from lhtui.engine.kernel.lemke_howson import walk
from lhtui.engine.kernel.lemke_howson.side import (
    ABSENT,
    IN_DOUBT,
    NORMAL,
    OUT_OF_SLOTS,
    RECORD,
    STORED,
    UNIFORM,
    WHOLE,
)
from lhtui.engine.kernel.vectors import TRIPLE, WIDTH
from lhtui.engine.pivoting.position import Cursor, P, Position, Q
from lhtui.engine.pivoting.rescale import fill_rescaled
from lhtui.engine.pivoting.restarts import Rule

WORK_PER_CALL = 40_000_000
"""Multiplications in one call of `walk`: some tens of milliseconds."""


def load_walk(on_compile: Callable[[], None]) -> None:
    compile_now(walk.walk, (np.zeros(2, RECORD), 0, 0, 0, 0, 0, (0, 0), 0), on_compile)


def load_solve_games(on_compile: Callable[[], None]) -> None:
    arguments = np.zeros(2, RECORD), 0, Rule(0, 2), 0, np.zeros((1, 4), np.int64)
    compile_now(walk.solve_games, arguments, on_compile)


def _drawing(distribution: Distribution) -> dict[str, float]:
    """The fields of a side that tell the kernel how to draw."""
    match distribution:
        case Uniform():
            return {"source": UNIFORM}
        case Normal(along, across):
            return {"source": NORMAL, "along": along, "across": across}
        case WholeNumbers(greatest):
            return {"source": WHOLE, "choices": greatest + 1}
    assert_never(distribution)


def _padded(count: int) -> int:
    return max(TRIPLE, -(-count // WIDTH) * WIDTH)


def _aligned(count: int, kind: type = np.float64) -> NDArray[Any]:
    """Zeros that start on a cache line, and share none with another thread's array."""
    spare: NDArray[Any] = np.zeros(count + 4 * WIDTH, kind)
    start = WIDTH + -spare.ctypes.data % 64 // 8
    return spare[start : start + count]


class Workspace:
    """Two sides for games of one shape. It serves one thread at a time."""

    def __init__(self, shape: tuple[int, int], stop: StopFlag | None = None) -> None:
        m, n = self._shape = shape
        self._sides = _aligned(2 * RECORD.itemsize // 8).view(RECORD)
        self._arrays: dict[tuple[int, str], NDArray[Any]] = {}
        self._picked = np.zeros(1 << 14, np.int64)
        self._position: Position | None = None
        self.index = 0
        """Which game of its family is walked."""
        for side, strategies, slacks in ((P, m, n), (Q, n, m)):
            self._set(side, strategies=strategies, slacks=slacks, height=_padded(slacks))
            self._set(side, first_strategy=(1, m + 1)[side], first_slack=(m + 1, 1)[side])
            self._give(
                side,
                tight_slot=_aligned(slacks, np.int64),
                stop=_aligned(1, np.int64) if stop is None else np.frombuffer(stop.cell, np.int64),
            )

    @classmethod
    def for_game(cls, game: Game) -> Workspace:
        if drawn := drawn_pair(game.A, game.B):
            return cls.for_drawn(*drawn)
        workspace = cls(game.shape)
        for side, payoffs in ((P, game.B), (Q, game.A)):
            strategies, slacks = game.shape[side], game.shape[1 - side]
            matrix = _aligned(strategies * _padded(slacks)).reshape(strategies, -1)
            fill_rescaled(payoffs, matrix[:, :slacks] if side == P else matrix[:, :slacks].T)
            workspace._give(side, matrix=matrix)
            workspace._set(side, source=STORED)
        workspace._make_slots(FIRST_SLOTS)
        return workspace

    @classmethod
    def for_drawn(cls, a: DrawnMatrix, b: DrawnMatrix, stop: StopFlag | None = None) -> Workspace:
        """For this game and all others of its series."""
        workspace = cls(a.shape, stop)
        workspace.index = a.spec[INDEX]
        strides = [int(draws.GOLDEN) * cells % 2**64 for cells in (a.shape[1], 1)]
        for side, payoffs in ((P, b), (Q, a)):
            strategies, slacks = a.shape[side], a.shape[1 - side]
            workspace._set(side, **_drawing(payoffs.distribution))
            workspace._set(side, series=series_key(payoffs.spec), player=payoffs.player)
            workspace._set(side, strategy_stride=strides[side], slack_stride=strides[1 - side])
            if strategies * slacks <= KEPT_CELLS[type(payoffs.distribution)]:
                workspace._give(
                    side, matrix=_aligned(strategies * _padded(slacks)), drawn=np.full(strategies, -1)
                )
        workspace._make_slots(FIRST_SLOTS)
        return workspace

    def _set(self, side: int, **fields: float) -> None:
        for name, value in fields.items():
            self._sides[name][side] = value

    def _give(self, side: int, **arrays: NDArray[Any]) -> None:
        """Point the record at arrays, and keep them alive."""
        for name, array in arrays.items():
            self._arrays[side, name] = array
            self._sides[name][side] = array.ctypes.data

    def _make_slots(self, wanted: int) -> None:
        slots = self._slots = _padded(min(wanted, min(self._shape) + 1))
        self._position = None
        # The sides take turns, so they share it.
        direction = _aligned(_padded(max(self._shape)) + slots + TRIPLE)
        for side in (P, Q):
            height = int(self._sides["height"][side])
            rows = height + slots + TRIPLE
            self._set(side, slots=slots, size=0, row_bits=(1 << rows.bit_length()) - 1)
            self._give(side, values=_aligned(rows), direction=direction, scratch=_aligned(slots))
            self._give(side, support=_aligned(slots, np.int64), tight=_aligned(slots, np.int64))
            self._give(side, inverse=_aligned(slots * slots + TRIPLE), wanted=_aligned(2 * slots, np.int64))
            self._give(side, columns=_aligned(slots, np.int64))
            self._arrays[side, "values"][:] = ABSENT
            if (side, "matrix") not in self._arrays:
                pool = self._arrays[side, "pool"] = _aligned(slots * height)
                self._arrays[side, "columns"][:] = pool.ctypes.data + 8 * height * np.arange(slots)

    def walk(self, cursor: Cursor, most: int) -> tuple[list[int], Cursor, bool]:
        """The labels of up to `most` pivots, the cursor after them, and whether the next is in doubt."""
        k = max(map(len, cursor.position)) // 2
        if k >= self._slots:
            self._make_slots(2 * k + WIDTH)
        sizes = (-1, -1) if cursor.position == self._position else self._want(cursor.position)
        most = min(most, len(self._picked), 1 + WORK_PER_CALL // ((max(self._shape) + k) * (k + TRIPLE)))
        steps, why = walk.walk(
            self._sides,
            cursor.side,
            cursor.entering,
            cursor.dropped,
            most,
            self._picked.ctypes.data,
            sizes,
            self.index,
        )
        picked = self._picked[:steps].tolist()
        cursor = cursor.after(picked)
        self._position = None if why in (IN_DOUBT, OUT_OF_SLOTS) else cursor.position
        return picked, cursor, why == IN_DOUBT

    def _want(self, position: Position) -> tuple[int, int]:
        m = self._shape[0]
        for side, basis in enumerate(position):
            rows = [label - 1 for label in basis if label <= m]
            columns = [label - m - 1 for label in basis if label > m]
            wanted = self._arrays[side, "wanted"].reshape(2, -1)
            wanted[side, : len(rows)], wanted[1 - side, : len(rows)] = rows, columns
        return len(position[P]) // 2, len(position[Q]) // 2

    def solve_games(self, first: int, rule: Rule, limit: int, results: NDArray[np.int64]) -> int:
        """See `walk.solve_games`. Afterwards `index` is the first game that is not done."""
        self._position = None
        done = walk.solve_games(self._sides, first, rule, limit, results)
        self.index = first + done
        return done
