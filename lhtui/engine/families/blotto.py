"""Colonel Blotto games, in which the players value the hills differently."""

from functools import lru_cache
from math import comb

import numpy as np

from lhtui.common.options import Whole
from lhtui.common.stopping import checkpoint
from lhtui.engine.families.covariant import RHO, correlated_normals
from lhtui.engine.families.drawn import Normal, first_counters
from lhtui.engine.families.family import Family, Spec
from lhtui.engine.families.structured import BYTES_A_CELL, GridMatrix, Wholes, single_size, storable, subsets
from lhtui.engine.games.matrix import Matrix

HILLS = Whole("hills", "how many are fought over", default=3, low=2, high=20, sweep_example="2:4")
VALUE_DENOMINATOR = 10**6
"""A hill's value is rounded to six decimals, which keeps payoffs legible and ties cheap to decide."""


def shape(spec: Spec) -> tuple[int, int]:
    strategies = comb(single_size(spec) + spec[HILLS] - 1, spec[HILLS] - 1)
    return storable(spec, strategies, strategies)


@lru_cache(maxsize=16)
def _splits(troops: int, hills: int) -> Wholes:
    """A row for each strategy, in dictionary order: the gaps between dividers that stand among the troops."""
    places = troops + hills - 1
    return np.diff(subsets(places, hills - 1), prepend=-1, append=places) - 1


def _values(spec: Spec) -> list[Wholes]:
    """The numerators of what each hill is worth, for each player."""
    counters = first_counters(spec, spec[HILLS])
    scale = VALUE_DENOMINATOR / Normal.denominator
    return [
        np.rint(normal.numerators(counters, player) * scale).astype(np.int64)
        for player, normal in enumerate(correlated_normals(spec[RHO]))
    ]


def generate(spec: Spec) -> tuple[Matrix, Matrix]:
    troops = spec.size[0]
    a, b = np.zeros(spec.shape, np.int64), np.zeros(spec.shape, np.int64)
    for sent, to_rows, to_columns in zip(_splits(troops, spec[HILLS]).T, *_values(spec), strict=True):
        checkpoint()
        # The halves of this hill that the row player wins with 0, 1, … troops, against each column.
        halves = np.sign(np.arange(troops + 1)[:, None] - sent) + 1
        a += (halves * to_rows)[sent]
        b += ((2 - halves) * to_columns)[sent]
    return GridMatrix(a, 2 * VALUE_DENOMINATOR), GridMatrix(b, 2 * VALUE_DENOMINATOR)


BLOTTO = Family(
    name="blotto",
    summary="Troops are split over hills, and the greater force wins each",
    options=[HILLS, RHO],
    generate=generate,
    shape=shape,
    bytes_a_cell=BYTES_A_CELL,
    size_hint="each player's troops",
    sweep_size=8,
)
