from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.common.stopping import StopFlag, Stopped, reporting_to
from lhtui.engine.equilibria import rounding
from lhtui.engine.equilibria.checking import check_given
from lhtui.engine.equilibria.profiles import read_profile
from tests.support.games import FRACTIONS, TIES, games

STENGEL = lhtui.load("von-stengel")
THIRDS = (0, Fraction(1, 3), Fraction(2, 3)), (Fraction(1, 3), Fraction(2, 3))


def checked(game, text):
    return check_given(game, read_profile(game, text))


def mixtures(size):
    weights = st.lists(st.integers(0, 3), min_size=size, max_size=size).filter(any)
    return weights.map(lambda each: [Fraction(weight, sum(each)) for weight in each])


@given(games(most=4), st.data())
def test_earnings_payoffs_and_regrets_follow_their_definitions(game, data):
    x, y = (data.draw(mixtures(size)) for size in game.shape)
    rows, columns = np.array(game.A) @ y, x @ np.array(game.B)
    result = lhtui.check((game.A, game.B), x, y)
    assert result.earnings == (tuple(rows), tuple(columns))
    assert result.payoffs == (rows @ x, columns @ y)
    assert result.regrets == (max(rows) - rows @ x, max(columns) - columns @ y)
    assert result.is_equilibrium == bool(result) == (not any(result.regrets))
    assert result.exact_equilibrium == ((tuple(x), tuple(y)) if result else None)


@given(games(most=5, payoffs=(TIES, FRACTIONS, st.integers(0, 99))), st.integers(2, 5), st.data())
def test_every_rounded_equilibrium_leads_to_an_exact_one_nearby(game, places, data):
    x, y = lhtui.solve(game, label=data.draw(st.sampled_from(game.labels)))
    result = lhtui.check(game, *([f"{float(p):.{places}f}" for p in each] for each in (x, y)))
    near_x, near_y = result.exact_equilibrium
    assert lhtui.check(game, near_x, near_y).is_equilibrium
    assert all(abs(p - q) < 2 * 10**-places for p, q in zip(x + y, near_x + near_y, strict=True))


@pytest.mark.parametrize(
    ("x", "y"),
    [
        (["0", "1/3", "2/3"], np.array([Fraction(1, 3), Fraction(2, 3)])),
        ({"M": 0.33, "b": "67%"}, {4: 1 / 3, "y5": 2 / 3}),
        (np.array([0, 1 / 3, 2 / 3], np.float32), "y = (0.3, 0.7)"),
        ([1e-17, 1 / 3, 2 / 3], "1 / 3 2/3"),
    ],
)
def test_strategies_are_taken_in_many_forms(x, y):
    assert lhtui.check(STENGEL, x, y).exact_equilibrium == THIRDS


@pytest.mark.parametrize("text", ["0,0.35,0.65:1/3,2/3", "0,0.4,0.6:0.33,0.67", "0,33/100,67/100:1/3,2/3"])
def test_no_equilibrium_is_named_beyond_the_rounding(text):
    assert checked(STENGEL, text).exact_equilibrium is None


def test_indifference_is_not_enough_if_another_strategy_earns_more():
    game = lhtui.Game([[2, 0], [0, 1], ["0.667", "0.667"]], [[0, 1], [1, 0], [0, 0]])
    assert checked(game, "0.5,0.5,0:0.33,0.67").exact_equilibrium is None


@pytest.mark.parametrize("text", ["0.33,0.33,0.33", "0.33,0.33,0.34", "33.3%,33.3%,33.3%"])
def test_rounded_thirds_are_no_equilibrium_but_name_one(text):
    A = np.array([[0, -1, 1], [1, 0, -1], [-1, 1, 0]])
    result = lhtui.check((A, -A), text, text)
    assert not result.is_equilibrium
    assert result.exact_equilibrium == ((Fraction(1, 3),) * 3,) * 2


def test_a_point_inside_a_continuum_is_found_from_its_rounding():
    game = lhtui.Game([[1, 1]] * 3, [[17, 0], [0, 5], [0, 7]])
    x, y = checked(game, "0.26,0.43,0.31:1/2,1/2").exact_equilibrium
    assert lhtui.check(game, x, y).is_equilibrium
    assert np.allclose(np.array(x, float), [0.26, 0.43, 0.31], atol=0.0076)
    assert checked(game, "0.30,0.40,0.30:1/2,1/2").exact_equilibrium is None


def test_an_answer_in_floats_leads_to_the_exact_one():
    game = lhtui.load("uniform:12,seed=3")
    x, y = lhtui.solve(game)
    result = lhtui.check(game, np.array(x, float), np.array(y, float))
    assert not result.is_equilibrium
    assert max(result.regrets) < 1e-12
    assert result.exact_equilibrium == (x, y)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1/2,1/3,0:L", "row player's probabilities add up to 5/6"),
        ("0.5,0.3,0.1:L", "add up to 0.9,"),
        ("T:0.5,0.49", "column player's probabilities add up to 0.99"),
        ("2,-1,0:L", "'M' is negative"),
        ("1,0:1,0", "has 3 strategies, but got 2 probabilities; [^.]*$"),
        ("1,0:1,0,0", "swapped"),
        ("L:T", "no strategy 'L'.*swapped"),
        ("T:1", "no strategy '1'; choose from 'L' and 'R', or the labels 4 to 5"),
        ("T=1/2,t=1/2:L", "'T' is given twice"),
        ("T,M:L", "needs a probability"),
        ("T=half:L", "write a number"),
        ("T:", "missing"),
        ("T:L:R", "one colon"),
    ],
)
def test_each_mistake_has_its_own_message(text, message):
    with pytest.raises(lhtui.GameError, match=message):
        read_profile(STENGEL, text)


@pytest.mark.parametrize(
    "x", [None, 0.5, {1, 2, 3}, np.eye(3), [np.nan, 0, 1], [[1], [0], [0]], {}, [None] * 3]
)
def test_other_values_are_refused(x):
    with pytest.raises(lhtui.GameError, match="row player"):
        lhtui.check(STENGEL, x, "L")


@given(st.text("TMLxy0145.,:=/%-e() ", max_size=14))
def test_any_text_is_read_or_refused(text):
    try:
        result = checked(STENGEL, text)
    except lhtui.GameError:
        return
    assert sum(result.x) == sum(result.y) == 1


def test_names_may_contain_separators_or_look_like_numbers():
    zeros = np.zeros((4, 4))
    game = lhtui.Game(zeros, zeros, rows=["(2,1)", "a=1,b", "9:30", "1"], columns=["0.5", "1:2", "z", "z"])
    result = checked(game, "(2,1)=1/2, a=1,b=1/4, 9:30=1/4:1:2")
    assert (result.x, result.y) == ((0.5, 0.25, 0.25, 0), (0, 1, 0, 0))
    result = checked(game, "1:0.5")
    assert (result.x, result.y) == ((0, 0, 0, 1), (1, 0, 0, 0))
    with pytest.raises(lhtui.GameError, match="give the label 7 or 8"):
        checked(game, "1:z")


def test_a_profile_with_two_readings_is_refused():
    game = lhtui.Game(np.eye(2), np.eye(2), rows=["a", "a:b"], columns=["b:c", "c"])
    with pytest.raises(lhtui.GameError, match="more than one colon"):
        checked(game, "a:b:c")


def test_a_check_can_be_stopped():
    stop = StopFlag()
    stop.set()
    with reporting_to(stop.raise_if_set), pytest.raises(Stopped):
        lhtui.check(STENGEL, "T", "L")


def test_a_zero_may_be_rounded_only_beside_other_decimals():
    game = [[1, 0], [0, 1]], [[0, 1], [999, 0]]
    assert lhtui.check(game, [1.0, 0.0], [0.5, 0.5]).exact_equilibrium is None
    assert lhtui.check(game, "1.00,0.00", [0.5, 0.5]).exact_equilibrium[0][1] == Fraction(1, 1000)
    A, B = np.eye(3), np.diag([1, 1, 500])
    rounded = lhtui.check((A, B), [0.5, 0.5, 0.0], "1/3,1/3,1/3")
    assert rounded.exact_equilibrium[0][2] == Fraction(1, 1001)


def test_strategies_that_earn_too_little_do_not_hide_a_rounded_zero():
    A, B = np.full((2, 10, 10), -999)
    A[:2, :2], B[:2, :2] = [[1, 0], [0, 1]], [[0, 1], [999, 0]]
    result = lhtui.check((A, B), ["1.00"] + ["0.00"] * 9, ["0.50"] * 2 + ["0.00"] * 8)
    assert result.exact_equilibrium[0][1] == Fraction(1, 1000)


def test_too_many_numbers_that_may_stand_for_zero_leave_the_rounding_undecided():
    A, B = np.zeros((9, 2)), [[0, 1]] + [[999, 0]] * 8
    result = lhtui.check((A, B), ["1.00"] + ["0.00"] * 8, "1/2,1/2")
    assert (result.exact_equilibrium, result.is_rounding_decided) == (None, False)


def test_a_plainly_wrong_answer_is_decided_however_many_zeros_it_has():
    zeros = ["0.000"] * 8
    result = lhtui.check((np.eye(10), np.eye(10)), ["0.900", "0.100", *zeros], ["0.100", "0.900", *zeros])
    assert (result.exact_equilibrium, result.is_rounding_decided) == (None, True)


def test_the_search_within_the_rounding_says_when_its_work_runs_out(monkeypatch):
    game, text = lhtui.Game([[1, 1]] * 3, [[17, 0], [0, 5], [0, 7]]), "0.26,0.43,0.31:1/2,1/2"
    assert checked(game, text).is_rounding_decided
    monkeypatch.setattr(rounding, "MAX_WORK", 2000)  # Enough for the guesses, but not for the program.
    result = checked(game, text)
    assert (result.exact_equilibrium, result.is_rounding_decided) == (None, False)
