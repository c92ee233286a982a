"""What the sentences say of the players, against their exact strategies before and after each pivot."""

import json
import re
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export.documents import TraceExport
from lhtui.views.tableaux.step import Revealed
from tests.support.games import GENERIC, TIES, games, solver
from tests.views.paths import views_of

EARLY = "integer:3,max=9,seed=0,index=10"


def play(view):
    """The probabilities of the played strategies, and the best responses, which come from the payoffs."""
    game, (m, n) = view.game, view.game.shape
    x, y = (each.mixed for each in view.step.tableaux)
    rows = {i + 1: sum(game.A[i, j - m - 1] * p for j, p in y.items()) for i in range(m) if y}
    columns = {
        m + j + 1: sum(game.B[i - 1, j] * p for i, p in x.items()) for j in range(n) if x and x is not y
    }
    best = {label for own in (rows, columns) for label in own if own[label] == max(own.values())}
    return ({label - m: p for label, p in y.items()} if view.step.one_polytope else x | y), best


def check_claims(views):
    for view, following in pairwise(views):
        (played, best), (then_played, then_best) = play(view), play(following)
        truths = {
            r"starts? to play strategy (\d+)": then_played.keys() - played.keys(),
            r"strategy (\d+) is no longer played": played.keys() - then_played.keys(),
            r"stops playing strategy (\d+)": played.keys() - then_played.keys(),
            r"strategy (\d+) becomes a best response": then_best - best,
            r"strategy (\d+) stops being": best - then_best,
            r"strategy (\d+) is a best response(?: too|, yet)": best,
            r"strategy (\d+) has probability 0": set(view.game.labels) - played.keys(),
        }
        both_play = all(each.mixed for each in view.step.tableaux)
        is_early = bool(view.step.missing) and both_play and played.keys() <= best
        for text in (view.sentence().plain, view.sentence(brief=True).plain):
            claims = [
                int(found[1]) in true for words, true in truths.items() for found in re.finditer(words, text)
            ]
            assert all(claims)
            assert len(claims) == text.count("strategy ") > 0
            assert ("length 0" in text) == (played == then_played)
            assert ("already an equilibrium" in text) == is_early == ("already" in view.heading())
            if is_early:
                letter, label = re.search(r"(\w)(\d+) is basic at 0, so", text).groups()
                assert int(label) == view.step.missing
                assert int(label) in best if letter in "rsw" else int(label) not in played
            if mover := re.search(r"(Row|Column) s", text):
                assert play(view)[0] != then_played
                assert (mover[1] == "Row") == (view.step.entering.letter in "xs")


@given(games(5, [TIES, GENERIC]), st.integers(0, 9))
def test_all_that_is_said_of_the_players_is_true(game, label):
    check_claims(views_of(game, label=1 + label % len(game.labels)))


@pytest.mark.parametrize("method", ["lh", "symmetric"])
def test_it_is_true_in_symmetric_games_with_many_ties(method):
    early = 0
    for index in range(60):
        matrix = [list(row) for row in lhtui.load(f"integer:4,max=2,index={index}").A]
        views = views_of(lhtui.Game(matrix, list(zip(*matrix, strict=True))), method, 1 + index % 4)
        check_claims(views)
        early += sum(view.step.is_early_equilibrium for view in views)
    assert early


def test_strategies_go_by_their_names_and_by_their_players_where_names_are_shared():
    first = views_of(lhtui.load("von-stengel"), label=2)[0]
    assert first.sentence().plain.endswith("Row starts to play M, until R becomes a best response.")
    assert "until Column's Dove becomes" in views_of(lhtui.load("hawk-dove"))[0].sentence().plain


def test_on_the_way_back_to_the_artificial_equilibrium_the_players_stop_playing():
    run_spec = RunSpec(solver(), later_labels=(1,))
    text = " ".join("".join(TraceExport(lhtui.load("von-stengel"), run_spec).text("text")).split())
    assert "Row stops playing T, and then plays nothing." in text
    assert "Column stops playing L, and then plays nothing." in text


@pytest.mark.parametrize("revealed", [Revealed.NOTHING, Revealed.ENTERING_ONLY])
def test_practice_says_nothing_of_the_players_move(revealed):
    for view in views_of(lhtui.load(EARLY))[:-1]:
        for brief in (False, True):
            assert "strategy" not in replace(view, revealed=revealed).sentence(brief=brief).plain


@pytest.mark.parametrize(("method", "path"), [("lh", "goes on"), ("capped", "has not ended")])
def test_a_trace_names_an_early_equilibrium_and_keeps_its_kind(method, path):
    export = TraceExport(lhtui.load(EARLY), RunSpec(solver(method, cap=5)))
    step = json.loads("".join(export.text("json")))["path"][5]
    assert step["kind"] == "quasi-equilibrium"
    assert step["sentence"].startswith(
        f"x and y are already an equilibrium, but the path {path}: r1 is basic at 0"
    )
