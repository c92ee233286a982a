"""lhtui beside other packages: their games and arrays, notebooks, and pickling."""

import pickle
import re
import warnings
from fractions import Fraction
from html import unescape
from types import SimpleNamespace as StandIn

import numpy as np
import pytest

import lhtui
from lhtui.engine.methods.method import Unsolved

A, B = np.array([[3, 3], [2, 5], [0, 6]]), np.array([[3, 2], [2, 6], [3, 1]])
GAME = lhtui.Game(A, B)


def gambit_game(*names):
    players = [StandIn(strategies=[StandIn(label=name) for name in each]) for each in names]
    return StandIn(players=players, title="", to_arrays=lambda: [A * Fraction(1), B * Fraction(1)])


def cells(shown):
    rows = re.findall("<tr>(.*?)</tr>", shown._repr_html_())
    return [list(map(unescape, re.findall("<t[hd]>(.*?)</t[hd]>", row))) for row in rows]


@pytest.mark.parametrize(
    "given",
    [
        (A, B),
        [A.tolist(), B.tolist()],
        StandIn(payoff_matrices=(A, B)),
        StandIn(payoff_arrays=(A, B.T)),
        gambit_game("123", "12"),
    ],
)
def test_every_function_takes_a_pair_or_a_peers_game(given):
    assert tuple(lhtui.solve(given, label=2)) == tuple(lhtui.solve(GAME, label=2))
    assert list(lhtui.trace(given, 2)) == list(lhtui.trace(GAME, 2))
    assert lhtui.equilibria(given, all=True) == lhtui.equilibria(GAME, all=True)
    assert lhtui.components(given) == lhtui.components(GAME)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (StandIn(payoff_arrays=[np.zeros((2, 2, 2))] * 3), "3 players"),
        (gambit_game("1"), "1 player,"),
        ((A, B, B), "expected a game"),
        ([[(3, 3), (0, 5)], [(5, 0), (1, 1)]], "expected a game"),
        ((np.ma.masked_equal(A, 0), B), "row 3, column 1 of A is masked"),
        ((A, list(np.ma.masked_equal(B, 6))), "row 2 of B: 'masked'"),
        ((A.astype("m8[ns]"), B), "not a number"),
    ],
)
def test_what_is_no_whole_game_of_two_players_is_refused(given, message):
    with pytest.raises(lhtui.GameError, match=message):
        lhtui.solve(given)


def test_results_unpack_unless_they_are_unfinished():
    x, y = lhtui.solve(GAME)
    assert (x, y) == ((1, 0, 0), (1, 0)) == tuple(lhtui.equilibria(GAME)[0])
    with pytest.raises(lhtui.GameError, match="unfinished after 1 pivot"):
        x, y = lhtui.solve(GAME, max_steps=1)


def test_dataframes_are_aligned_by_their_names():
    pd = pytest.importorskip("pandas")
    a, b = (pd.DataFrame(each, index=list("TMB"), columns=list("LR")) for each in (A, B))
    for game in (lhtui.Game(a, b.loc[list("MBT"), list("RL")]), lhtui.Game(A, b)):
        assert (game, game.rows, game.columns) == (GAME, tuple("TMB"), tuple("LR"))
    unnamed = lhtui.Game(pd.DataFrame(A), pd.DataFrame(B).iloc[::-1])
    assert (unnamed, unnamed.rows) == (GAME, ())
    for other, message in (
        (b.rename(index={"M": "X"}), "A has a row 'M'"),
        (b.assign(X=1), "B has a column 'X'"),
        (b.loc[list("TMBB")], "repeated"),
        (b.astype("Int64").mask(b == 6), "row 2 of B"),
    ):
        with pytest.raises(lhtui.GameError, match=message):
            lhtui.Game(a, other)
    with pytest.raises(lhtui.GameError, match="another order"):
        lhtui.Game(a, b, columns=list("RL"))


def test_columns_of_different_types_stay_exact():
    frame = pytest.importorskip("pandas").DataFrame({"a": [2**60 + 1], "b": np.float32([0.1]), "c": [0.5]})
    assert lhtui.Game(frame, frame).A[0] == (2**60 + 1, Fraction(1, 10), Fraction(1, 2))


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64, np.longdouble])
def test_print_options_do_not_change_a_game(kind):
    thirds = np.array([[1, 1e-14, 6e4]], kind) / kind(3)
    mixed = [[thirds[0, 0], "1/2", thirds[0, 2]]]
    usual = lhtui.Game(thirds, mixed)
    assert usual.A[0, 0] == usual.B[0, 0] == Fraction(str(thirds[0, 0]))
    with np.printoptions(legacy="1.13", precision=2):
        assert lhtui.Game(thirds, mixed) == usual


def test_objective_and_prior_imply_their_methods():
    with warnings.catch_warnings(action="error", category=UserWarning):
        assert lhtui.solve(GAME, objective="welfare").method == "mip"
        assert lhtui.solve(GAME, prior="1,1,1:1,2").method == "tracing"
        assert lhtui.solve(GAME, label=2).method == "lh"


@pytest.mark.parametrize(
    ("method", "option", "value"),
    [("lh", "objective", "welfare"), (None, "cap", 10), ("shortest", "label", 1)],
)
def test_an_ignored_option_warns_the_caller_each_time(method, option, value):
    for _ in range(2):
        with pytest.warns(UserWarning, match=f"{option} has no effect") as caught:
            assert lhtui.solve(GAME, method, **{option: value}).method == (method or "lh")
        assert caught[0].filename == __file__


def test_all_is_ignored_with_a_warning_in_a_list_of_pure_equilibria():
    with pytest.warns(UserWarning, match="all has no effect"):
        assert len(lhtui.equilibria(GAME, all=True, pure=True)) == 1


def test_a_notebook_shows_tables_with_names_as_text():
    game = lhtui.Game(A, B, title="<i>", rows=["<i>", "$a$", "&"])
    assert cells(game)[:2] == [["", "4", "5"], ["<i>", "3, 3", "3, 2"]]
    assert cells(lhtui.solve(game, label=2))[1] == ["row player, x", "$a$: 1/3, &: 2/3"]
    assert cells(lhtui.equilibria(game))[1] == ["0", "<i>: 1", "4: 1", "3, 3", "+1", "yes"]
    assert cells(lhtui.components(game))[1] == ["0", "<i>: 1", "4: 1", "3, 3", "1"]
    assert cells(lhtui.solve(gambit_game("TMB", "LR")))[2] == ["column player, y", "L: 1"]
    assert "unfinished" in lhtui.solve(game, max_steps=1)._repr_html_()
    for shown in (game, lhtui.solve(game), lhtui.equilibria(game), lhtui.components(game)[0]):
        assert "<i>" not in shown._repr_html_() and "mathjax_ignore" in shown._repr_html_()


def test_a_notebook_abridges_large_games_and_long_numbers():
    shown = cells(lhtui.load("uniform:5000"))
    assert [len(row) for row in shown] == [14] * 14 and shown[0][-1] == "10000"
    assert cells(lhtui.Game([["1e900"]], [[1 / 3]]))[1][1] == "1.00000e+900, ~0.333333"


class ErrorWithParts(lhtui.GameError):
    def __init__(self, rows, columns):
        super().__init__(f"{rows}×{columns}")
        self.rows = rows


@pytest.mark.parametrize("error", [lhtui.GameError("bad"), Unsolved("failed", 7), ErrorWithParts(2, 3)])
def test_errors_survive_pickling(error):
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))


def test_results_survive_pickling_with_their_names():
    game = lhtui.Game(A, B, rows="TMB")
    for result in (lhtui.solve(game), lhtui.equilibria(game), lhtui.components(game)):
        copy = pickle.loads(pickle.dumps(result))
        assert (copy, cells(copy)) == (result, cells(result))


def test_a_game_from_read_only_memory_gives_the_kernel_writable_cells():
    game, buffers = lhtui.Game(A, B / 2), []
    pickled = pickle.dumps(game, 5, buffer_callback=buffers.append)
    copy = pickle.loads(pickled, buffers=map(bytes, buffers))
    assert copy == game and copy.A.as_array[0].flags.writeable and copy.B.as_array[0].flags.writeable
