"""Games in which each column of A is a unit vector, placed so as to avoid pure equilibria."""

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.families.drawn import Uniform, first_counters
from lhtui.engine.families.family import Family, Spec
from lhtui.engine.families.structured import BYTES_A_CELL, GridMatrix, square_shape
from lhtui.engine.games.matrix import Matrix, WholeMatrix


def generate(spec: Spec) -> tuple[Matrix, Matrix]:
    """B is that of the uniform game. A column's 1 goes to the allowed row where that game's A peaks."""
    size = spec.size[0]
    counters = first_counters(spec, size * size).reshape(2, size, size)
    b = Uniform().numerators(counters, 1).astype(np.int64)
    is_best_response = b == b.max(axis=1, keepdims=True)
    # Lots lie in [1, 2), so one that is lowered by 1 wins only where all of its column are lowered.
    lots = draws.uniform(counters[0]) - is_best_response
    a = np.zeros((size, size), np.int64)
    a[lots.argmax(axis=0), np.arange(size)] = 1
    return WholeMatrix(a), GridMatrix(b, Uniform.denominator)


UNIT_VECTOR = Family(
    name="unit-vector",
    summary="Each column of A has a single 1, and B is uniform",
    generate=generate,
    shape=square_shape,
    bytes_a_cell=BYTES_A_CELL,
    size_hint="each player's strategies",
)
