"""Matrices whose cells are drawn independently, and only when they are read. A vast one needs no memory.

The kernel knows these three distributions, so it draws such games by itself.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import sqrt

import numpy as np

from lhtui.common.options import FloatOption, IntOption
from lhtui.engine.families import draws
from lhtui.engine.families.draws import Doubles, Words
from lhtui.engine.families.family import INDEX, SEED, Family, Spec
from lhtui.engine.games.matrix import ALL, Index, Integers, Matrix

SMALL = 10_000
"""A matrix of up to this many cells is shifted by its own bounds, and a larger one by its distribution's."""
KEPT = 100_000
"""A matrix of up to this many cells is drawn whole and kept."""


@dataclass(frozen=True)
class Uniform:
    denominator = 2**52
    bounds = Fraction(0), Fraction(1)

    def numerators(self, counters: Words, player: int) -> Doubles:
        return (draws.uniform(counters[player]) - 1.0) * 2.0**52


@dataclass(frozen=True)
class Normal:
    """along·z1 + across·z2, where both players share the standard normals z1 and z2 of a cell."""

    along: float
    across: float
    denominator = 2**52 // draws.NORMAL_SCALE
    bounds = Fraction(-17, 2), Fraction(17, 2)

    def numerators(self, counters: Words, player: int) -> Doubles:
        return (draws.normal(counters[0], counters[1], self.along, self.across) - 1.5) * 2.0**52


@dataclass(frozen=True)
class UniformIntegers:
    greatest: int
    denominator = 1

    @property
    def bounds(self) -> tuple[Fraction, Fraction]:
        return Fraction(0), Fraction(self.greatest)

    def numerators(self, counters: Words, player: int) -> Doubles:
        return draws.uniform_integer(counters[player], self.greatest + 1.0)


Distribution = Uniform | Normal | UniformIntegers


def series_key(spec: Spec) -> int:
    """Sizes have unrelated games. The values of an option share their draws, so curves over it are smooth."""
    return _key(spec[SEED], *spec.size)


@lru_cache(maxsize=64)
def _key(*parts: int) -> int:
    key = np.zeros(1, np.uint64)
    for part in parts:
        key = draws.mix(key + draws.GOLDEN + np.uint64(part))
    return int(key[0])


def _stream_keys(spec: Spec) -> Words:
    index, streams = np.full(2, spec[INDEX], np.uint64), np.arange(2, dtype=np.uint64)
    return draws.stream_key(np.uint64(series_key(spec)), index, streams)


def first_counters(spec: Spec, count: int) -> Words:
    """Those of the first cells of a game's two streams, with a row for each stream."""
    return _stream_keys(spec)[:, None] + np.arange(count, dtype=np.uint64) * draws.GOLDEN


class DrawnMatrix(Matrix):
    def __init__(self, spec: Spec, player: int, distribution: Distribution) -> None:
        self.shape = spec.shape
        self.spec, self.player, self.distribution = spec, player, distribution
        self._cells = self.shape[0] * self.shape[1]

    @cached_property
    def _whole(self) -> Integers:
        return self._draw(ALL, ALL)

    def block(self, rows: Index, columns: Index) -> tuple[Integers, Integers]:
        numerators = self._whole[rows, columns] if self._cells <= KEPT else self._draw(rows, columns)
        return numerators, np.full(numerators.shape, self.distribution.denominator)

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        """For a large matrix, the bounds of its distribution: finding its own would draw every cell."""
        if self._cells > SMALL:
            return self.distribution.bounds
        denominator = self.distribution.denominator
        return Fraction(int(self._whole.min()), denominator), Fraction(int(self._whole.max()), denominator)

    def _draw(self, rows: Index, columns: Index) -> Integers:
        m, n = self.shape
        i, j = _positions(rows, m), _positions(columns, n)
        cells = (i[:, None] * np.uint64(n) + j) * draws.GOLDEN
        counters = [cells + key for key in _stream_keys(self.spec)]
        return np.asarray(self.distribution.numerators(counters, self.player), dtype=np.int64)


def _positions(index: Index, count: int) -> Words:
    return np.array(np.arange(*index.indices(count)) if isinstance(index, slice) else index, np.uint64)


def drawn_pair(a: Matrix, b: Matrix) -> tuple[DrawnMatrix, DrawnMatrix] | None:
    """A game's matrices, if both are those of one drawn game."""
    # `isinstance` is slow for an abstract class, and this is asked of every game that is solved.
    if type(a) is DrawnMatrix and type(b) is DrawnMatrix and a.spec == b.spec:
        return a, b
    return None


# The random games of Codenotti, De Rossi and Pagan (2008).


def _uniform(spec: Spec) -> tuple[Matrix, Matrix]:
    return DrawnMatrix(spec, 0, Uniform()), DrawnMatrix(spec, 1, Uniform())


UNIFORM = Family(
    name="uniform", summary="Independent payoffs, uniform from 0 to 1", generate=_uniform, drawn=True
)


# Games in which the players' interests are correlated, after Rinott and Scarsini (2000).


RHO = FloatOption(
    "rho",
    "the payoffs' correlation",
    default=0.0,
    low=-1,
    high=1,
    example="-0.7",
    sweep_example="-1:1:0.1",
)


def correlated_normals(rho: float) -> tuple[Normal, Normal]:
    """Of two independent standard normals, the row player gets z1 and the other rho·z1 + √(1 − rho²)·z2."""
    return Normal(1.0, 0.0), Normal(rho, sqrt(1 - rho * rho))


def _covariant(spec: Spec) -> tuple[Matrix, Matrix]:
    a, b = correlated_normals(spec[RHO])
    return DrawnMatrix(spec, 0, a), DrawnMatrix(spec, 1, b)


COVARIANT = Family(
    name="covariant",
    summary="Two correlated standard normals in each cell",
    options=[RHO],
    generate=_covariant,
    drawn=True,
)


# Games of small whole payoffs: fit for working by hand, and full of ties.


MAX = IntOption("max", "the greatest payoff", default=9, low=0, high=10**9, column="max_payoff")


def _integer(spec: Spec) -> tuple[Matrix, Matrix]:
    payoffs = UniformIntegers(spec[MAX])
    return DrawnMatrix(spec, 0, payoffs), DrawnMatrix(spec, 1, payoffs)


INTEGER = Family(
    name="integer",
    summary="Independent whole payoffs from 0 to max",
    options=[MAX],
    generate=_integer,
    drawn=True,
)
