import re
from itertools import combinations

import numpy as np
import pytest

import lhtui
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.polytope import Polytope, polytopes
from lhtui.engine.stepping.tableau import Tableau
from lhtui.views.pictures import data, gallery
from lhtui.views.pictures.polytope import PolytopeShape
from lhtui.views.steps.lemke_howson import count_played
from lhtui.views.text import plot
from tests.views.paths import equilibrium_list, steps_of, views_of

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
CORNERS = {P: {"T": (0, 1), "M": (0, -1), "B": (0, -1)}, Q: {"L": (0, -1), "R": (0, -1)}}


def places(rows, symbol):
    return [(column, at) for at, row in enumerate(rows) for column, cell in enumerate(row) if cell == symbol]


@pytest.mark.parametrize(("width", "height"), [(76, 12), (106, 20)])
@pytest.mark.parametrize("side", [P, Q])
@pytest.mark.parametrize("step", range(len(PATH)))
def test_the_present_point_is_the_mixture_of_the_named_corners(width, height, side, step):
    lines = gallery.draw(
        views_of(GAME, label=2)[step].picture_data(), equilibrium_list(GAME), width, height
    ).lines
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


def halves(game, width=106, height=20):
    lines = gallery.draw(views_of(game)[0].picture_data(), equilibrium_list(game), width, height).lines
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


def tied_game(seed, rows, columns):
    A, B = np.random.default_rng(seed).integers(-(seed % 2), 3, (2, rows, columns))
    return lhtui.Game(A, B)


def drawn(game, kind, step=-1, width=76, height=16, **run_spec):
    shown = views_of(game, **run_spec)[step].picture_data()
    first = [each.name for each in gallery.kinds_of(shown)].index(kind)
    drawing = gallery.draw(shown, equilibrium_list(game), width, height, first)
    return [line.plain for line in drawing.lines], drawing.note


@pytest.mark.parametrize("seed", range(24))
def test_a_shape_has_the_vertices_of_the_inequalities_even_with_ties_and_shifts(seed):
    size = 2 + seed // 12
    game = tied_game(seed, size, 4)
    polytope = Polytope(game, P)
    payoffs = np.array(game.B, dtype=float).T + polytope.shift
    normals, bounds = np.vstack([payoffs, -np.eye(size)]), np.array([1.0] * 4 + [0.0] * size)
    corners = [
        np.linalg.solve(normals[tight], bounds[tight])
        for tight in map(list, combinations(range(len(bounds)), size))
        if abs(np.linalg.det(normals[tight])) > 1e-9
    ]
    inside = [each for each in corners if each.any() and (normals @ each <= bounds + 1e-9).all()]
    expected = {tuple((each * payoffs.max(axis=0)).round(6)) for each in inside}
    assert set(map(tuple, PolytopeShape(polytope).vertices.round(6))) == expected


def test_the_present_point_is_as_high_on_the_envelope_as_the_best_payoff():
    rows, _ = drawn(GAME, "envelope", label=2)
    rows = [row[38:].replace("=0", "") for row in rows]
    [(_, top)], [(_, bottom)], [(_, now)] = (places(rows, mark) for mark in "60◉")
    assert abs((bottom - now) - (bottom - top) * 4 / 6) < 1


def test_the_polytopes_show_every_label_the_origin_and_the_shift():
    game = lhtui.Game([[3, 3], [2, 5], [0, 6]], [[1, 0], [0, 4], [1, -1]])
    rows, note = drawn(game, "polytopes", label=2)
    assert "polytope P, with payoffs B + 2" in rows[0]
    assert "V shows the regions" in note
    for half in (slice(38), slice(38, None)):
        text = "".join(row[half] for row in rows[1:])
        assert all(mark in text for mark in ("0", "◉", "(1)", "(2)", "(3)", "(4)", "(5)"))


@pytest.mark.parametrize("kind", ["envelope", "polytopes"])
def test_equal_responses_share_a_tag_and_one_that_only_touches_has_brackets(kind):
    rows, _ = drawn(lhtui.Game([[1, 0, 0, 2], [0, 1, 2, 0]], [[2, 2, 1, 0], [0, 0, 1, 2]]), kind)
    assert all(tag in "".join(rows) for tag in ("(3,4)", "[5]", "(6)"))


def test_an_upright_segment_has_the_names_at_its_ends_and_says_what_each_label_means():
    rows, _ = drawn(GAME, "regions", step=0, width=36, height=8)
    top, *between, bottom = (row[18:].strip() for row in rows)
    assert top.startswith("L ")
    assert top.endswith("(5) y5=0")
    assert bottom.startswith("R ")
    assert bottom.endswith("(4) y4=0")
    assert re.findall(r"\((\d)\) best", "".join(between)) == ["1", "2", "3"]


def test_the_legend_explains_just_the_symbols_that_are_drawn():
    assert "point" not in drawn(GAME, "regions", step=0, label=2)[1]
    assert drawn(GAME, "regions", label=2)[1].startswith("◉ current point · ● earlier point · ◆ equilibrium")


def test_with_room_all_kinds_are_shown_at_once():
    rows, note = drawn(GAME, "regions", width=116, height=28)
    assert all(
        title in "".join(rows) for title in ("x of the", "payoffs against y", "polytope P", "polytope Q")
    )
    assert "V shows" not in note


@pytest.mark.parametrize(
    "payoffs", [[[0, 0], [0, 0]], [[10**400, 1], [0, 2]], [[1e-30, 0], [0, 1], [-5, 1]], [[1], [2], [3]]]
)
@pytest.mark.parametrize(("width", "height"), [(12, 7), (38, 7), (196, 50)])
def test_every_kind_stays_inside_its_room_whatever_the_payoffs(payoffs, width, height):
    game = lhtui.Game(payoffs, payoffs)
    for kind in gallery.kinds_of(views_of(game)[0].picture_data()):
        for step in (0, -1):
            rows, _ = drawn(game, kind.name, step, width, height)
            assert len(rows) <= height
            assert max(map(len, rows)) <= width
            assert "◉" in "".join(rows) or step == 0


def test_a_strategy_that_is_basic_at_0_is_not_counted_as_played():
    idle = 0
    for seed in range(12):
        game = tied_game(seed, 7, 7)
        for step in steps_of(game):
            for side, basis in zip(polytopes(game), step.cursor.position, strict=True):
                played = len(Tableau(side, basis, exact=True).mixed)
                assert count_played(side, basis) == played
                idle += played < len(basis) // 2
    assert idle


def test_a_chart_without_time_still_has_its_start_and_its_end(monkeypatch):
    monkeypatch.setattr(data, "CHART_SECONDS", -1)
    asked = []
    data.chart_along_path("", lambda step: asked.append(step) or 1, 1000, 60, 10)
    assert asked == [0, 1000]


@pytest.mark.parametrize("seed", range(6))
def test_the_chart_of_a_symmetric_path_has_the_support_of_each_step(seed, monkeypatch):
    payoffs = np.random.default_rng(seed).integers(0, 3, (7, 7))
    game = lhtui.Game(payoffs, payoffs.T)
    views = views_of(game, "symmetric")
    monkeypatch.setattr(plot, "draw_curves", lambda chart, *_: chart.series[0].ys)
    assert views[-1].picture_data().chart(60, 10) == [2 * len(each.step.active.mixed) for each in views]
