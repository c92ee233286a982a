"""Games on a random tournament: one player names a node, the other a set of nodes."""

from functools import lru_cache
from math import comb

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.options import Whole
from lhtui.engine.families import draws
from lhtui.engine.families.drawn import first_counters
from lhtui.engine.families.family import Family, Spec
from lhtui.engine.families.structured import BYTES_A_CELL, single_size, storable, subsets
from lhtui.engine.games.matrix import Matrix, WholeMatrix

SUBSET = Whole("subset", "the nodes in a column", default=2, low=1, high=20, sweep_example="1:3")

_columns = lru_cache(maxsize=4)(subsets)


def shape(spec: Spec) -> tuple[int, int]:
    nodes, subset = single_size(spec), spec[SUBSET]
    if subset > nodes:
        raise GameError(
            f"a tournament of size {nodes} has no subset of {subset}; size must be at least subset"
        )
    return storable(spec, nodes, comb(nodes, subset))


def generate(spec: Spec) -> tuple[Matrix, Matrix]:
    """Cell (i, j) of the first stream, with i < j, is the toss that decides whether i beats j."""
    nodes = np.arange(spec.size[0])
    counters = first_counters(spec, len(nodes) ** 2)[0]
    heads = draws.uniform(counters).reshape(len(nodes), -1) < 1.5
    is_earlier = nodes[:, None] < nodes
    beats = (heads & is_earlier) | (~heads & is_earlier).T

    columns = _columns(len(nodes), spec[SUBSET])
    beats_all, holds = np.ones(spec.shape, bool), np.zeros(spec.shape, np.int64)
    for members in columns.T:
        beats_all &= beats.take(members, axis=1)
        holds[members, np.arange(len(columns))] = 1
    return WholeMatrix(beats_all.astype(np.int64)), WholeMatrix(holds)


TOURNAMENT = Family(
    name="tournament",
    summary="A node wins by beating a whole subset, and a subset by holding the node",
    options=[SUBSET],
    generate=generate,
    shape=shape,
    bytes_a_cell=BYTES_A_CELL,
    size_hint="the nodes",
)
