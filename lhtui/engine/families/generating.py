"""The games that specs stand for."""

from fractions import Fraction
from functools import cached_property, lru_cache
from math import sqrt

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.families.specs import Spec
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, Integers, Matrix, StoredMatrix

SMALL = 10_000
"""A matrix of up to this many cells is drawn whole and kept."""


def generate(spec: Spec) -> Game:
    if spec.family == "hard":
        return Game(*_hard(spec.rows), title=str(spec))
    return Game(DrawnMatrix(spec, 0), DrawnMatrix(spec, 1), title=str(spec))


def spec_of(game: Game) -> Spec | None:
    """The spec that can draw this game's payoffs again, if it is a random game."""
    a, b = game.A, game.B
    if (
        isinstance(a, DrawnMatrix)
        and isinstance(b, DrawnMatrix)
        and (a.spec, a.player, b.player) == (b.spec, 0, 1)
    ):
        return a.spec
    return None


@lru_cache(maxsize=64)
def series_key(seed: int, rows: int, columns: int) -> int:
    """Sizes have unrelated games. Values of rho share their draws, which makes curves over rho smooth."""
    key = np.zeros(1, np.uint64)
    for part in (seed, rows, columns):
        key = draws.mix(key + draws.GOLDEN + np.uint64(part))
    return int(key[0])


def normal_weights(rho: float, player: int) -> tuple[float, float]:
    """A is z1, and B is rho·z1 + √(1 − rho²)·z2."""
    return (rho, sqrt(1 - rho * rho)) if player else (1.0, 0.0)


class DrawnMatrix(Matrix):
    """A random matrix whose cells are computed when they are read, so a vast one needs no memory."""

    def __init__(self, spec: Spec, player: int) -> None:
        self.shape = (spec.rows, spec.columns)
        self.spec, self.player = spec, player
        self._denominator = {"uniform": 2**52, "covariant": 2**52 // draws.NORMAL_SCALE}.get(spec.family, 1)
        self._whole = self._draw(ALL, ALL) if spec.rows * spec.columns <= SMALL else None

    def block(self, rows: slice, columns: slice) -> tuple[Integers, Integers]:
        above = self._draw(rows, columns) if self._whole is None else self._whole[rows, columns]
        return above, np.full(above.shape, self._denominator)

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        """For a large matrix, the bounds of its family: finding its own would draw every cell."""
        if self._whole is not None:
            low, high = int(self._whole.min()), int(self._whole.max())
            return Fraction(low, self._denominator), Fraction(high, self._denominator)
        if self.spec.family == "covariant":
            return Fraction(-17, 2), Fraction(17, 2)
        return Fraction(0), Fraction(self.spec.max if self.spec.family == "integer" else 1)

    def _draw(self, rows: slice, columns: slice) -> Integers:
        spec = self.spec
        i = np.arange(*rows.indices(spec.rows), dtype=np.uint64)
        j = np.arange(*columns.indices(spec.columns), dtype=np.uint64)
        cells = (i[:, None] * np.uint64(spec.columns) + j) * draws.GOLDEN
        series = np.uint64(series_key(spec.seed, spec.rows, spec.columns))
        keys = draws.stream_key(series, np.full(2, spec.index, np.uint64), np.arange(2, dtype=np.uint64))
        if spec.family == "integer":
            drawn = draws.whole_number(cells + keys[self.player], spec.max + 1.0)
        elif spec.family == "uniform":
            drawn = (draws.uniform(cells + keys[self.player]) - 1.0) * 2.0**52
        else:
            weights = normal_weights(spec.rho, self.player)
            drawn = (draws.normal(cells + keys[0], cells + keys[1], *weights) - 1.5) * 2.0**52
        return np.asarray(drawn, dtype=np.int64)


def _hard(d: int) -> tuple[Matrix, Matrix]:
    """Payoffs with the labelling of Savani and von Stengel's game, whose every path is exponentially long."""
    i, j = np.mgrid[1 : d + 1, 1 : d + 1]
    # The labelling swaps neighbours: rows as 1, 3 2, 5 4, …, d and columns as 2 1, 4 3, ….
    k = np.clip(i + (-1) ** i, 1, d)
    s = j - (-1) ** j
    return StoredMatrix((-1) ** s, d + s - k), StoredMatrix((-1) ** (i + 1), d + j - i)
