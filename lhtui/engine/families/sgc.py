"""The games of Sandholm, Gilpin and Conitzer (2005), whose only equilibrium uses half the strategies."""

import numpy as np

from lhtui.engine.families.family import Family, Spec
from lhtui.engine.families.structured import BYTES_A_CELL, single_size, storable
from lhtui.engine.games.matrix import Matrix, WholeMatrix


def shape(spec: Spec) -> tuple[int, int]:
    strategies = 4 * single_size(spec, least=2) - 1
    return storable(spec, strategies, strategies)


def generate(spec: Spec) -> tuple[Matrix, Matrix]:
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
    return WholeMatrix(a), WholeMatrix(b)


SGC = Family(
    name="sgc",
    summary="Sandholm, Gilpin and Conitzer's game, whose one equilibrium has a medium support",
    generate=generate,
    shape=shape,
    bytes_a_cell=BYTES_A_CELL,
    size_hint="K, for 4K − 1 strategies each",
    random=False,
)
