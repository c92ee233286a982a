"""The families whose cells depend on each other, so that a game is built whole, in NumPy.

`hard` is from Savani and von Stengel (2006), and the others from Fearnley, Igwe and Savani (2015).
"""

from functools import lru_cache
from itertools import chain, combinations
from math import comb

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.options import IntOption
from lhtui.common.stopping import checkpoint
from lhtui.engine.families import draws
from lhtui.engine.families.drawn import RHO, Normal, Uniform, correlated_normals, first_counters
from lhtui.engine.families.family import Family, Spec, format_size
from lhtui.engine.games.matrix import MAX_CELLS, FractionMatrix, IntegerMatrix, Integers, Matrix

BYTES_PER_CELL = 48
"""Enough memory for a game while it is built, and for the floats and residues that the kernel reads."""


def _single_size(spec: Spec, least: int = 1) -> int:
    """The spec's size, for a family whose size is one number and never `30x50`."""
    size, other = spec.size
    if size != other or size < least:
        family = spec.family
        raise GameError(
            f"the size of {family.name} games is one number, at least {least}, not {format_size(spec.size)}"
            f" ({family.size_hint})"
        )
    return size


def _checked_shape(spec: Spec, rows: int, columns: int) -> tuple[int, int]:
    """Return this shape, or raise GameError if it has too many cells to store."""
    if rows * columns > MAX_CELLS:
        options = "".join(f",{o.name}={spec[o]}" for o in spec.family.options if isinstance(spec[o], int))
        shape = f"{rows:,}×{columns:,}" if columns < 10**9 else "billions of strategies wide"
        raise GameError(
            f"{spec.family.name}:{format_size(spec.size)}{options} is too large: it would be {shape},"
            f" and the limit is {MAX_CELLS // 10**6} million cells"
        )
    return rows, columns


def _square_shape(spec: Spec) -> tuple[int, int]:
    size = _single_size(spec)
    return _checked_shape(spec, size, size)


def _subsets(count: int, size: int) -> Integers:
    """All subsets of 0 .. count − 1 of this size, one in each row, in lexicographic order."""
    return np.fromiter(chain.from_iterable(combinations(range(count), size)), np.int64).reshape(-1, size)


MAX_HARD_SIZE = 1000


def _hard_shape(spec: Spec) -> tuple[int, int]:
    rows, columns = spec.size
    if rows != columns or rows % 2 or rows > MAX_HARD_SIZE:
        raise GameError(f"the size of a hard game is one even number from 2 to {MAX_HARD_SIZE:,}")
    return spec.size


def _hard(spec: Spec) -> tuple[Matrix, Matrix]:
    """A game with the labelling of Savani and von Stengel, whose every path is exponentially long."""
    d = spec.size[0]
    i, j = np.mgrid[1 : d + 1, 1 : d + 1]
    # The labelling swaps neighbours: rows as 1, 3 2, 5 4, …, d and columns as 2 1, 4 3, ….
    k = np.clip(i + (-1) ** i, 1, d)
    s = j - (-1) ** j
    return FractionMatrix((-1) ** s, d + s - k), FractionMatrix((-1) ** (i + 1), d + j - i)


HARD = Family(
    name="hard",
    summary="Savani and von Stengel's game, whose every path is exponentially long",
    generate=_hard,
    shape=_hard_shape,
    size_hint="an even number",
    random=False,
)


HILLS = IntOption("hills", "how many are fought over", default=3, low=2, high=20, sweep_example="2:4")
VALUE_DENOMINATOR = 10**6
"""A hill's value is rounded to six decimals, which keeps payoffs legible and ties cheap to decide."""


def _blotto_shape(spec: Spec) -> tuple[int, int]:
    strategies = comb(_single_size(spec) + spec[HILLS] - 1, spec[HILLS] - 1)
    return _checked_shape(spec, strategies, strategies)


@lru_cache(maxsize=16)
def _troop_splits(troops: int, hills: int) -> Integers:
    """All ways to split the troops, in lexicographic order: the gaps between dividers placed among them."""
    places = troops + hills - 1
    return np.diff(_subsets(places, hills - 1), prepend=-1, append=places) - 1


def _hill_values(spec: Spec) -> list[Integers]:
    """The numerators of what each hill is worth, for each player."""
    counters = first_counters(spec, spec[HILLS])
    scale = VALUE_DENOMINATOR / Normal.denominator
    return [
        np.rint(normal.numerators(counters, player) * scale).astype(np.int64)
        for player, normal in enumerate(correlated_normals(spec[RHO]))
    ]


def _blotto(spec: Spec) -> tuple[Matrix, Matrix]:
    """A Colonel Blotto game, in which the players value the hills differently."""
    troops = spec.size[0]
    a, b = np.zeros(spec.shape, np.int64), np.zeros(spec.shape, np.int64)
    for sent, to_rows, to_columns in zip(
        _troop_splits(troops, spec[HILLS]).T, *_hill_values(spec), strict=True
    ):
        checkpoint()
        # The halves of this hill that the row player wins with 0, 1, … troops, against each column.
        halves = np.sign(np.arange(troops + 1)[:, None] - sent) + 1
        a += (halves * to_rows)[sent]
        b += ((2 - halves) * to_columns)[sent]
    return IntegerMatrix(a, 2 * VALUE_DENOMINATOR), IntegerMatrix(b, 2 * VALUE_DENOMINATOR)


BLOTTO = Family(
    name="blotto",
    summary="Troops are split over hills, and the greater force wins each",
    options=[HILLS, RHO],
    generate=_blotto,
    shape=_blotto_shape,
    bytes_per_cell=BYTES_PER_CELL,
    size_hint="each player's troops",
    sweep_size=8,
)


GREATEST_STEP = 10


def _ranking(spec: Spec) -> tuple[Matrix, Matrix]:
    """A contest in which more effort gives a higher score and costs more.

    A player's random stream gives the increments of the scores, and then those of the costs.
    """
    efforts = spec.size[0]
    steps = draws.uniform_integer(first_counters(spec, 2 * efforts), GREATEST_STEP).astype(np.int64) + 1
    steps[:, efforts] = 0  # The first effort is free.
    (row_scores, row_costs), (column_scores, column_costs) = steps.reshape(2, 2, efforts).cumsum(axis=2)
    prize = GREATEST_STEP * efforts
    won = (np.sign(row_scores[:, None] - column_scores) + 1) * (prize // 2)
    return IntegerMatrix(won - row_costs[:, None], prize), IntegerMatrix(prize - column_costs - won, prize)


RANKING = Family(
    name="ranking",
    summary="Effort raises a score at a cost, and the higher score wins",
    generate=_ranking,
    shape=_square_shape,
    bytes_per_cell=BYTES_PER_CELL,
    size_hint="each player's levels of effort",
)


def _sgc_shape(spec: Spec) -> tuple[int, int]:
    strategies = 4 * _single_size(spec, least=2) - 1
    return _checked_shape(spec, strategies, strategies)


def _sgc(spec: Spec) -> tuple[Matrix, Matrix]:
    """The game of Sandholm, Gilpin and Conitzer (2005), whose only equilibrium uses half the strategies."""
    k = spec.size[0]
    cycle = 2 * k - 1
    a, b = np.zeros(spec.shape, np.int64), np.zeros(spec.shape, np.int64)

    first = np.arange(cycle)
    before, after = (first - 1) % cycle, (first + 1) % cycle
    a[:cycle, :cycle] = b[:cycle, :cycle] = 3
    a[first, before], b[first, before] = 4, 2
    a[first, after], b[first, after] = 2, 4

    a[:cycle, cycle:] = b[cycle:, :cycle] = 2

    second = cycle + np.arange(2 * k)
    partners = second.reshape(k, 2)[:, ::-1].ravel()
    a[second, second] = b[second, partners] = 3
    return IntegerMatrix(a), IntegerMatrix(b)


SGC = Family(
    name="sgc",
    summary="Sandholm, Gilpin and Conitzer's game, whose one equilibrium has a medium support",
    generate=_sgc,
    shape=_sgc_shape,
    bytes_per_cell=BYTES_PER_CELL,
    size_hint="K, for 4K − 1 strategies each",
    random=False,
)


SUBSET = IntOption("subset", "the nodes in a column", default=2, low=1, high=20, sweep_example="1:3")

_cached_subsets = lru_cache(maxsize=4)(_subsets)


def _tournament_shape(spec: Spec) -> tuple[int, int]:
    nodes, subset = _single_size(spec), spec[SUBSET]
    if subset > nodes:
        raise GameError(
            f"a tournament of size {nodes} has no subset of {subset}; size must be at least subset"
        )
    return _checked_shape(spec, nodes, comb(nodes, subset))


def _tournament(spec: Spec) -> tuple[Matrix, Matrix]:
    """A game on a random tournament: the row player names a node, and the column player a set of nodes.

    Cell (i, j) of the first random stream, with i < j, is the toss that decides whether i beats j.
    """
    nodes = np.arange(spec.size[0])
    counters = first_counters(spec, len(nodes) ** 2)[0]
    heads = draws.uniform(counters).reshape(len(nodes), -1) < 1.5
    is_earlier = nodes[:, None] < nodes
    beats = (heads & is_earlier) | (~heads & is_earlier).T

    columns = _cached_subsets(len(nodes), spec[SUBSET])
    beats_all, holds = np.ones(spec.shape, bool), np.zeros(spec.shape, np.int64)
    for members in columns.T:
        beats_all &= beats.take(members, axis=1)
        holds[members, np.arange(len(columns))] = 1
    return IntegerMatrix(beats_all.astype(np.int64)), IntegerMatrix(holds)


TOURNAMENT = Family(
    name="tournament",
    summary="A node wins by beating a whole subset, and a subset by holding the node",
    options=[SUBSET],
    generate=_tournament,
    shape=_tournament_shape,
    bytes_per_cell=BYTES_PER_CELL,
    size_hint="the nodes",
)


def _unit_vector(spec: Spec) -> tuple[Matrix, Matrix]:
    """A game in which each column of A is a unit vector, placed so as to avoid pure equilibria.

    B is that of the uniform game. A column's 1 goes to the allowed row where that game's A is greatest.
    """
    size = spec.size[0]
    counters = first_counters(spec, size * size).reshape(2, size, size)
    b = Uniform().numerators(counters, 1).astype(np.int64)
    is_best_response = b == b.max(axis=1, keepdims=True)
    # The draws lie in [1, 2), so a cell that is lowered by 1 wins only if its whole column is lowered.
    scores = draws.uniform(counters[0]) - is_best_response
    a = np.zeros((size, size), np.int64)
    a[scores.argmax(axis=0), np.arange(size)] = 1
    return IntegerMatrix(a), IntegerMatrix(b, Uniform.denominator)


UNIT_VECTOR = Family(
    name="unit-vector",
    summary="Each column of A has a single 1, and B is uniform",
    generate=_unit_vector,
    shape=_square_shape,
    bytes_per_cell=BYTES_PER_CELL,
    size_hint="each player's strategies",
)
