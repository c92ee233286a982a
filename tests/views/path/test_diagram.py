import numpy as np
import pytest

import lhtui
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.path import diagram
from lhtui.views.path.lemke_howson import LemkeHowsonSlide
from lhtui.views.path.scene import Stage
from tests.views.scenes import catalogue, scenes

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


@pytest.mark.parametrize(("width", "height"), [(76, 12), (106, 20)])
@pytest.mark.parametrize("side", [P, Q])
@pytest.mark.parametrize("step", range(len(PATH)))
def test_the_present_point_is_the_mixture_of_the_named_corners(width, height, side, step):
    lines = diagram.draw(figure(scenes(GAME, label=2)[step]), catalogue(GAME), width, height).lines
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


def figure(scene):
    return LemkeHowsonSlide(scene, Stage(scene.game)).figure()


def halves(game, width=106, height=20):
    lines = diagram.draw(figure(scenes(game)[0]), catalogue(game), width, height).lines
    return [[line.plain[half] for line in lines] for half in (slice(width // 2), slice(width // 2, None))]


@pytest.mark.parametrize("side", [P, Q])
def test_each_equilibrium_is_marked_at_its_mixture(side):
    rows = halves(GAME)[side]
    corners = [np.add(places(rows, name)[0], offset) for name, offset in CORNERS[side].items()]
    marked = np.array(places(rows, "◆"))
    assert len(marked) == 3
    assert not places(rows, "▓")
    for each in lhtui.equilibria(GAME, all=True):
        expected = np.dot(np.array((each.x, each.y)[side], dtype=float), corners)
        assert np.abs(marked - expected).max(axis=1).min() <= 1


def test_a_segment_of_equilibria_is_shaded_from_end_to_end_and_no_further():
    of_row, of_column = halves(lhtui.load("continuum"))
    (fight, row), (half, _), _ = places(of_column, "◆")
    assert places(of_column, "▓") == [(column, row) for column in range(fight + 1, half)]
    assert not places(of_row, "▓")


def test_where_every_mixture_is_an_equilibrium_the_whole_triangle_is_shaded():
    rows, _ = halves(lhtui.Game([[0, 0]] * 3, [[0, 0]] * 3))
    (_, top), (left, bottom), (right, _) = places(rows, "◆")
    assert len(places(rows, "▓")) > 0.45 * (right - left) * (bottom - top)
    assert not any("\u2800" <= cell <= "\u28ff" for row in rows for cell in row)
