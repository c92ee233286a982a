"""The families whose cells are independent random numbers: `uniform`, `covariant` and `integer`.

A cell is drawn only when it is read, so even a vast game needs no memory. The kernel knows the three
distributions here, and draws such games by itself.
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

MOST_CELLS_SCANNED = 10_000
"""A larger matrix takes its distribution's bounds, since finding its own would draw every cell."""
MOST_CELLS_KEPT = 100_000
"""A larger matrix draws its cells anew whenever they are read."""


@dataclass(frozen=True)
class Uniform:
    denominator = 2**52
    bounds = Fraction(0), Fraction(1)

    def numerators(self, counters: Words, player: int) -> Doubles:
        return (draws.uniform(counters[player]) - 1.0) * 2.0**52


@dataclass(frozen=True)
class Normal:
    """The distribution of along·z1 + across·z2. Both players share a cell's standard normals z1 and z2."""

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
    """The key shared by all games of one seed and size.

    Other options are not part of it. Their values thus share the same draws, so curves over them are smooth.
    """
    return _hash_integers(spec[SEED], *spec.size)


@lru_cache(maxsize=64)
def _hash_integers(*parts: int) -> int:
    key = np.zeros(1, np.uint64)
    for part in parts:
        key = draws.mix(key + draws.GOLDEN + np.uint64(part))
    return int(key[0])


def _stream_keys(spec: Spec) -> Words:
    index, streams = np.full(2, spec[INDEX], np.uint64), np.arange(2, dtype=np.uint64)
    return draws.stream_key(np.uint64(series_key(spec)), index, streams)


def first_counters(spec: Spec, count: int, start: int = 0) -> Words:
    """The counters of the first `count` cells from `start`, with a row for each of a game's two streams."""
    return _stream_keys(spec)[:, None] + np.arange(start, start + count, dtype=np.uint64) * draws.GOLDEN


class DrawnMatrix(Matrix):
    """One player's payoffs in a random game, drawn as they are read."""

    def __init__(self, spec: Spec, player: int, distribution: Distribution) -> None:
        self.shape = spec.shape
        self.spec, self.player, self.distribution = spec, player, distribution
        self._cells = self.shape[0] * self.shape[1]

    @cached_property
    def _numerators(self) -> Integers:
        return self._draw(ALL, ALL)

    def block(self, rows: Index, columns: Index) -> tuple[Integers, Integers]:
        numerators = (
            self._numerators[rows, columns] if self._cells <= MOST_CELLS_KEPT else self._draw(rows, columns)
        )
        return numerators, np.full(numerators.shape, self.distribution.denominator)

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        if self._cells > MOST_CELLS_SCANNED:
            return self.distribution.bounds
        denominator = self.distribution.denominator
        return Fraction(int(self._numerators.min()), denominator), Fraction(
            int(self._numerators.max()), denominator
        )

    def is_stored_as_negative_of(self, other: Matrix) -> bool:
        pair = drawn_pair(self, other)
        return pair is not None and {each.distribution for each in pair} == set(correlated_normals(-1))

    def _draw(self, rows: Index, columns: Index) -> Integers:
        m, n = self.shape
        i, j = _positions(rows, m), _positions(columns, n)
        cells = (i[:, None] * np.uint64(n) + j) * draws.GOLDEN
        counters = [cells + key for key in _stream_keys(self.spec)]
        return np.asarray(self.distribution.numerators(counters, self.player), dtype=np.int64)


def _positions(index: Index, count: int) -> Words:
    return np.array(np.arange(*index.indices(count)) if isinstance(index, slice) else index, np.uint64)


def drawn_pair(a: Matrix, b: Matrix) -> tuple[DrawnMatrix, DrawnMatrix] | None:
    """The two matrices if both belong to one drawn game, and otherwise None."""
    # `isinstance` is slow for an abstract class, and this is asked of every game that is solved.
    if type(a) is DrawnMatrix and type(b) is DrawnMatrix and a.spec == b.spec:
        return a, b
    return None


def _uniform(spec: Spec) -> tuple[Matrix, Matrix]:
    """The random games of Codenotti, De Rossi and Pagan (2008)."""
    return DrawnMatrix(spec, 0, Uniform()), DrawnMatrix(spec, 1, Uniform())


UNIFORM = Family(
    name="uniform", summary="Independent payoffs, uniform from 0 to 1", generate=_uniform, drawn=True
)


RHO = FloatOption(
    "rho", "the payoffs' correlation", default=0.0, low=-1, high=1, example="-0.7", sweep_example="-1:1:0.1"
)


def correlated_normals(rho: float) -> tuple[Normal, Normal]:
    """The two players' distributions, z1 and rho·z1 + √(1 − rho²)·z2, whose correlation is rho."""
    return Normal(1.0, 0.0), Normal(rho, sqrt(1 - rho * rho))


def _covariant(spec: Spec) -> tuple[Matrix, Matrix]:
    """Games in which the players' interests are correlated, after Rinott and Scarsini (2000)."""
    a, b = correlated_normals(spec[RHO])
    return DrawnMatrix(spec, 0, a), DrawnMatrix(spec, 1, b)


COVARIANT = Family(
    name="covariant",
    summary="Two correlated standard normals in each cell",
    options=[RHO],
    generate=_covariant,
    drawn=True,
)


MAX = IntOption("max", "the greatest payoff", default=9, low=0, high=10**9, column="max_payoff")


def _integer(spec: Spec) -> tuple[Matrix, Matrix]:
    """Games of small integer payoffs, which suit working by hand and are full of ties."""
    payoffs = UniformIntegers(spec[MAX])
    return DrawnMatrix(spec, 0, payoffs), DrawnMatrix(spec, 1, payoffs)


INTEGER = Family(
    name="integer",
    summary="Independent whole payoffs from 0 to max",
    options=[MAX],
    generate=_integer,
    drawn=True,
)
