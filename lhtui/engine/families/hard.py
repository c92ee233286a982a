"""Games with the labelling of Savani and von Stengel (2006), whose every path is exponentially long."""

import numpy as np

from lhtui.common.errors import GameError
from lhtui.engine.families.family import Family, Spec
from lhtui.engine.games.matrix import Matrix, StoredMatrix

MAX_SIZE = 1000


def shape(spec: Spec) -> tuple[int, int]:
    rows, columns = spec.size
    if rows != columns or rows % 2 or rows > MAX_SIZE:
        raise GameError(f"the size of a hard game is one even number from 2 to {MAX_SIZE:,}")
    return spec.size


def generate(spec: Spec) -> tuple[Matrix, Matrix]:
    d = spec.size[0]
    i, j = np.mgrid[1 : d + 1, 1 : d + 1]
    # The labelling swaps neighbours: rows as 1, 3 2, 5 4, …, d and columns as 2 1, 4 3, ….
    k = np.clip(i + (-1) ** i, 1, d)
    s = j - (-1) ** j
    return StoredMatrix((-1) ** s, d + s - k), StoredMatrix((-1) ** (i + 1), d + j - i)


HARD = Family(
    name="hard",
    summary="Savani and von Stengel's game, whose every path is exponentially long",
    generate=generate,
    shape=shape,
    size_hint="an even number",
    random=False,
)
