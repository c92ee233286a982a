import numpy as np
import pytest

import lhtui
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.path import diagram
from lhtui.views.path.scene import Stage
from tests.views.scenes import scenes

# Von Stengel's example. Names of one letter stand exactly at their corners.
GAME = lhtui.Game([[3, 3], [2, 5], [0, 6]], [[3, 2], [2, 6], [3, 1]], rows=list("TMB"), columns=list("LR"))
# The path that drops label 2: x and y after each step.
PATH = [
    (None, None),
    ((0, 1, 0), None),
    ((0, 1, 0), (0, 1)),
    ((0, 1 / 3, 2 / 3), (0, 1)),
    ((0, 1 / 3, 2 / 3), (1 / 3, 2 / 3)),
]
# From a name to its corner, in columns and rows.
CORNERS = {P: {"T": (0, 1), "M": (0, -1), "B": (0, -1)}, Q: {"L": (0, -2), "R": (0, -2)}}


def places(rows, symbol):
    return [(column, at) for at, row in enumerate(rows) for column, cell in enumerate(row) if cell == symbol]


@pytest.mark.parametrize(("width", "height"), [(76, 12), (116, 20)])
@pytest.mark.parametrize("side", [P, Q])
@pytest.mark.parametrize("step", range(len(PATH)))
def test_the_present_point_is_the_mixture_of_the_named_corners(width, height, side, step):
    lines = diagram.draw(scenes(GAME, label=2)[step], Stage(GAME), width, height).lines
    half = slice(width // 2) if side == P else slice(width // 2, None)
    rows = [line.plain[half] for line in lines]
    mixture = PATH[step][side]
    if mixture is None:
        assert "still 0" in rows[0]
        assert not places(rows, "◉")
        return
    corners = [np.add(places(rows, name)[0], offset) for name, offset in CORNERS[side].items()]
    [present] = places(rows, "◉")
    assert np.abs(present - np.dot(mixture, corners)).max() < 1
