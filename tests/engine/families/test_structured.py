from collections import Counter
from fractions import Fraction
from hashlib import sha256
from itertools import combinations, pairwise, product

import numpy as np
import pytest

import lhtui
from lhtui.common import system
from lhtui.sweeps.plan import make_plan


def digest(game):
    return sha256(" ".join(str(v) for row in (*game.A, *game.B) for v in row).encode()).hexdigest()[:16]


@pytest.mark.parametrize(
    ("spec", "payoffs"),
    [
        ("blotto:6", "7a4e6b25f0d46f15"),
        ("blotto:3,hills=5,rho=-0.7,seed=1,index=4711", "cd2b6a42f9bd768c"),
        ("ranking:30", "761d02c6b47b1611"),
        ("ranking:7,seed=1,index=4711", "47d0271a4fa6e736"),
        ("sgc:4", "64dff06b883da231"),
        ("tournament:7", "90d22d66a2d6bd5f"),
        ("tournament:12,subset=3,seed=1,index=4711", "b4c041b75e9ba19f"),
        ("unit-vector:20", "fbcef2640641eda6"),
        ("unit-vector:3,seed=1,index=4711", "a2a9737fc455401a"),
    ],
)
def test_a_structured_spec_means_the_same_game_for_ever(spec, payoffs):
    assert digest(lhtui.load(spec)) == payoffs


def test_blotto_pays_for_each_hill_won_and_half_for_a_tie():
    game = lhtui.load("blotto:4,hills=3,rho=0.3,seed=5")
    splits = [split for split in product(range(5), repeat=3) if sum(split) == 4]
    assert game.shape == (len(splits), len(splits))
    for payoffs in (np.array(game.A, float), np.array(game.B, float).T):
        shares = np.array([(np.sign(np.subtract(own, other)) + 1) / 2 for own in splits for other in splits])
        values = np.linalg.lstsq(shares, payoffs.ravel())[0]
        assert shares @ values == pytest.approx(payoffs.ravel(), abs=1e-12)


def test_the_values_of_hills_are_standard_normals_with_their_correlation():
    games = [lhtui.load(f"blotto:1,hills=2,rho=-0.6,index={index}") for index in range(1500)]
    first_hill = np.array([(game.A[1, 0], game.B[0, 1]) for game in games], float)
    assert np.cov(first_hill.T).ravel() == pytest.approx([1, -0.6, -0.6, 1], abs=0.1)


def test_ranking_shares_one_prize_and_charges_for_effort():
    game = lhtui.load("ranking:60,seed=3")
    a, b = np.array(game.A), np.array(game.B)
    costs = 1 - (a + b)
    row_costs, column_costs = costs[:, 0], costs[0]
    assert (costs == row_costs[:, None] + column_costs).all()
    for own in (row_costs, column_costs):
        assert {600 * (later - earlier) for earlier, later in pairwise(own)} == set(range(1, 11))
    won = a + row_costs[:, None]
    assert set(won.ravel()) == {0, Fraction(1, 2), 1}
    assert (np.diff(won, axis=0) >= 0).all()
    assert (np.diff(won, axis=1) <= 0).all()


def test_sgc_has_one_equilibrium_which_is_uniform_on_the_first_block():
    game = lhtui.load("sgc:2")
    assert (game.A[0], game.B[0]) == ((3, 2, 4, 2, 2, 2, 2), (3, 4, 2, 0, 0, 0, 0))
    assert (game.A[5], game.B[5]) == ((0, 0, 0, 0, 0, 3, 0), (2, 2, 2, 0, 0, 0, 3))
    (only,) = lhtui.equilibria(game, all=True)
    assert only.x == only.y == (Fraction(1, 3),) * 3 + (0,) * 4


def test_a_node_of_a_tournament_is_paid_for_beating_a_whole_subset():
    beats, game = np.array(lhtui.load("tournament:9,subset=1").A), lhtui.load("tournament:9,subset=3")
    assert (beats + beats.T == 1 - np.eye(9)).all()
    columns = list(combinations(range(9), 3))
    assert [[all(beats[node, list(column)]) for column in columns] for node in range(9)] == game.A
    assert [[node in column for column in columns] for node in range(9)] == game.B


@pytest.mark.parametrize("size", [1, 2, 3, 12])
def test_a_unit_vector_avoids_the_rows_to_which_its_column_is_a_best_response(size):
    for index in range(20):
        game = lhtui.load(f"unit-vector:{size},index={index}")
        for j, column in enumerate(zip(*game.A, strict=True)):
            allowed = [i for i, row in enumerate(game.B) if row[j] < max(row)] or range(size)
            assert sorted(column) == [0] * (size - 1) + [1]
            assert column.index(1) in allowed


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("blotto:99", "5,050×5,050"),
        ("blotto:1000000,hills=20", "hills=20 is too large"),
        ("blotto:3,hills=1", "hills must be from 2"),
        ("ranking:3x4", "one number"),
        ("ranking:5001", "25 million"),
        ("sgc:1", "at least 2"),
        ("sgc:1251", "5,003×5,003"),
        ("tournament:3,subset=4", "no subset of 4"),
        ("tournament:1000", "1,000×499,500"),
        ("unit-vector:1000000", "25 million"),
    ],
)
def test_a_size_that_a_family_lacks_is_refused(spec, message):
    with pytest.raises(lhtui.GameError, match=message):
        lhtui.load(spec)


def test_games_that_would_not_fit_in_memory_are_refused_before_they_are_built(monkeypatch):
    monkeypatch.setattr(system, "available_memory", lambda: 2**30)
    with pytest.raises(lhtui.GameError, match="GB of memory"):
        lhtui.load("ranking:5000")
    with pytest.raises(lhtui.GameError, match="size 3,000×3,000 is too large"):
        lhtui.sweep(family="ranking", size=3000, method="capped", workers=4)


@pytest.mark.parametrize("family", ["blotto", "ranking", "sgc", "tournament", "unit-vector"])
def test_a_sweep_takes_the_steps_of_exact_arithmetic(family):
    (point,) = lhtui.sweep(family=family, size=5, games=25)["points"]
    games = map(make_plan({"family": family, "size": 5}).sources[0].game, range(25))
    assert point["steps"] == Counter(str(lhtui.solve(game, arithmetic="exact").steps) for game in games)


@pytest.mark.parametrize(
    ("options", "spec"),
    [
        ({"rho": 0.5}, "covariant:20,rho=0.5,"),
        ({"rho": 0.5, "hills": 4}, "blotto:8,hills=4,rho=0.5,"),
        ({"subset": 3}, "tournament:20,subset=3,"),
    ],
)
def test_options_imply_a_family_and_a_family_its_size(options, spec):
    assert make_plan(options).sources[0].name(0).startswith(spec)
