"""Contests in which more effort gives a higher score and costs more."""

import numpy as np

from lhtui.engine.families import draws
from lhtui.engine.families.drawn import first_counters
from lhtui.engine.families.family import Family, Spec
from lhtui.engine.families.structured import BYTES_A_CELL, GridMatrix, square_shape
from lhtui.engine.games.matrix import Matrix

GREATEST_STEP = 10


def generate(spec: Spec) -> tuple[Matrix, Matrix]:
    """A player's stream gives the steps of the scores, and then those of the costs."""
    efforts = spec.size[0]
    steps = draws.whole_number(first_counters(spec, 2 * efforts), GREATEST_STEP).astype(np.int64) + 1
    steps[:, efforts] = 0  # The first effort is free.
    (row_scores, row_costs), (column_scores, column_costs) = steps.reshape(2, 2, efforts).cumsum(axis=2)
    prize = GREATEST_STEP * efforts
    won = (np.sign(row_scores[:, None] - column_scores) + 1) * (prize // 2)
    return GridMatrix(won - row_costs[:, None], prize), GridMatrix(prize - column_costs - won, prize)


RANKING = Family(
    name="ranking",
    summary="Effort raises a score at a cost, and the higher score wins",
    generate=generate,
    shape=square_shape,
    bytes_a_cell=BYTES_A_CELL,
    size_hint="each player's levels of effort",
)
