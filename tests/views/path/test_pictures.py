from itertools import combinations

import numpy as np
import pytest

import lhtui
from lhtui.engine.methods.replaying import Route
from lhtui.engine.paths.walkers import Walker
from lhtui.engine.pivoting.polytope import Polytope, polytopes
from lhtui.engine.pivoting.position import P
from lhtui.engine.pivoting.tableau import Tableau
from lhtui.views.path import diagram
from lhtui.views.path.diagram.polytope import Shape
from lhtui.views.path.played import count_played
from lhtui.views.path.symmetric.presenter import SymmetricPresenter
from lhtui.views.text import curves
from tests.support.games import solver
from tests.views.path.test_diagram import GAME, figure, places
from tests.views.scenes import catalogue, scenes


def tied_game(seed, rows, columns):
    A, B = np.random.default_rng(seed).integers(-(seed % 2), 3, (2, rows, columns))
    return lhtui.Game(A, B)


def drawn(game, kind, step=-1, width=76, height=16, **route):
    shown = figure(scenes(game, **route)[step])
    first = [each.name for each in diagram.kinds_of(shown)].index(kind)
    drawing = diagram.draw(shown, catalogue(game), width, height, first)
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
    assert set(map(tuple, Shape(polytope).vertices.round(6))) == expected


def test_the_present_point_is_as_high_on_the_envelope_as_the_best_payoff():
    rows, _ = drawn(GAME, "envelope", label=2)
    rows = [row[38:] for row in rows]
    [(_, top)], [(_, bottom)], [(_, now)] = (places(rows, mark) for mark in "60◉")
    assert abs((bottom - now) - (bottom - top) * 4 / 6) < 1


def test_the_polytopes_show_every_label_the_origin_and_the_shift():
    game = lhtui.Game([[3, 3], [2, 5], [0, 6]], [[1, 0], [0, 4], [1, -1]])
    rows, note = drawn(game, "polytopes", label=2)
    assert "polytope P of B + 2" in rows[0]
    assert "V: regions" in note
    for half in (slice(38), slice(38, None)):
        text = "".join(row[half] for row in rows[1:])
        assert all(mark in text for mark in ("0", "◉", "(1)", "(2)", "(3)", "(4)", "(5)"))


@pytest.mark.parametrize("kind", ["envelope", "polytopes"])
def test_twin_replies_share_a_tag_and_one_that_only_touches_has_brackets(kind):
    rows, _ = drawn(lhtui.Game([[1, 0, 0, 2], [0, 1, 2, 0]], [[2, 2, 1, 0], [0, 0, 1, 2]]), kind)
    assert all(tag in "".join(rows) for tag in ("(3,4)", "[5]", "(6)"))


def test_with_room_all_kinds_are_shown_at_once():
    rows, note = drawn(GAME, "regions", width=116, height=28)
    assert all(title in "".join(rows) for title in ("x of the", "payoff by y", "polytope P", "polytope Q"))
    assert "V:" not in note


@pytest.mark.parametrize(
    "payoffs", [[[0, 0], [0, 0]], [[10**400, 1], [0, 2]], [[1e-30, 0], [0, 1], [-5, 1]], [[1], [2], [3]]]
)
@pytest.mark.parametrize(("width", "height"), [(12, 7), (38, 7), (196, 50)])
def test_every_kind_stays_inside_its_room_whatever_the_payoffs(payoffs, width, height):
    game = lhtui.Game(payoffs, payoffs)
    for kind in diagram.kinds_of(figure(scenes(game)[0])):
        for step in (0, -1):
            rows, _ = drawn(game, kind.name, step, width, height)
            assert len(rows) <= height
            assert max(map(len, rows)) <= width
            assert "◉" in "".join(rows) or step == 0


def test_a_strategy_that_is_basic_at_0_is_not_counted_as_played():
    idle = 0
    for seed in range(12):
        game = tied_game(seed, 7, 7)
        for scene in scenes(game):
            for side, basis in zip(polytopes(game), scene.moment.cursor.position, strict=True):
                played = len(Tableau(side, basis, exact=True).mixed)
                assert count_played(side, basis) == played
                idle += played < len(basis) // 2
    assert idle


def test_a_chart_without_patience_still_has_its_start_and_its_end(monkeypatch):
    monkeypatch.setattr(diagram.chart, "PATIENCE", -1)
    asked = []
    diagram.curve("", lambda step: asked.append(step) or 1, 1000, 60, 10)
    assert asked == [0, 1000]


@pytest.mark.parametrize("seed", range(6))
def test_the_chart_of_a_symmetric_path_has_the_support_of_each_step(seed, monkeypatch):
    payoffs = np.random.default_rng(seed).integers(0, 3, (7, 7))
    game = lhtui.Game(payoffs, payoffs.T)
    presenter = SymmetricPresenter(game)
    journey = presenter.journey(Route(solver("symmetric")))
    while not journey.ended:
        journey.grow(Walker(game), 10**6)
    slides = [presenter.slide(game, journey, step) for step in range(journey.known + 1)]
    monkeypatch.setattr(curves, "draw", lambda _title, _axis, series, *_: series[0].ys)
    assert slides[-1].figure().chart(60, 10) == [2 * len(each.scene.active.mixed) for each in slides]
