"""The support search, against a search that follows its definition word for word."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings

import lhtui
from lhtui.common.stopping import StopFlag, Stopped, ignore_progress
from lhtui.engine.families.drawn import DrawnMatrix
from lhtui.engine.kernel.loading import SUPPORT, prepare
from lhtui.engine.methods import support
from lhtui.engine.methods.method import SeriesTask, Task
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.pivoting.restarts import UNLIMITED
from tests.support import oracle
from tests.support.games import games, solver

SEARCHES = [support.search_exactly, support.search_in_kernel]


def task(game, limit=UNLIMITED, on_progress=ignore_progress):
    return Task(Walker(game), solver("support"), limit, on_progress)


def steps_by_definition(game):
    """A pair passes its test if and only if some extreme equilibrium does."""
    (m, n), a, b = game.shape, np.array(game.A), np.array(game.B).T
    extreme = [(np.array(x), np.array(y)) for x, y in oracle.extreme_equilibria(game)]

    def is_beaten(payoffs, own, support):
        return any(all(other[at] > payoffs[own][at] for at in support) for other in payoffs)

    def fits(payoffs, mixed, support, replies):
        earned = payoffs @ mixed
        return sum(mixed[list(support)]) == 1 and all(earned[list(replies)] == max(earned))

    sizes = product(range(1, m + 1), range(1, n + 1))
    steps = 0
    for height, width in sorted(sizes, key=lambda size: (abs(size[0] - size[1]), sum(size))):
        for rows in combinations(range(m), height):
            for columns in combinations([j for j in range(n) if not is_beaten(b, j, rows)], width):
                if not any(is_beaten(a, row, columns) for row in rows):
                    steps += 1
                    if any(fits(a, y, columns, rows) and fits(b, x, rows, columns) for x, y in extreme):
                        return steps
    raise AssertionError("every game has an equilibrium")


def opposed(game):
    """Zero-sum games seldom have a pure equilibrium."""
    return lhtui.Game(game.A, game.A.negated())


@given(games(most=4))
@settings(max_examples=settings().max_examples // 5)
def test_both_searches_take_the_steps_of_the_definition_to_one_equilibrium(game):
    for each in (game, opposed(game)):
        found = support.search_exactly(task(each))
        assert found == support.search_in_kernel(task(each))
        assert found.steps == steps_by_definition(each)
        run = lhtui.solve(each, "support")
        assert oracle.regret(each, run.x, run.y) == 0


def test_games_full_of_ties_take_the_steps_of_the_definition():
    random = np.random.default_rng(1)
    for _ in range(12):
        game = opposed(lhtui.Game(*random.integers(0, 3, (2, 3, 4))))
        assert {way(task(game)).steps for way in SEARCHES} == {steps_by_definition(game)}


@pytest.mark.parametrize(
    ("unit", "nudge"),
    [(1, 0), (1, Fraction(1, 10**13)), (1, Fraction(1, 10**30)), (2**60, 1), (10**400, 1), (1e-320, 0)],
    ids=["ties", "near ties", "below floats", "long", "beyond floats", "subnormal"],
)
def test_the_kernel_agrees_where_floats_cannot_tell(unit, nudge):
    random = np.random.default_rng(2)
    for _ in range(8):
        coarse, fine, other = random.integers(-1, 2, (3, 5, 6)).astype(object)
        game = lhtui.Game((coarse * unit + fine * nudge).tolist(), (other * nudge - coarse * unit).tolist())
        assert support.search_in_kernel(task(game)) == support.search_exactly(task(game))


@pytest.mark.parametrize("spec", ["uniform:9x5", "covariant:7,rho=-0.9", "integer:4x9,max=30", "integer:4"])
@pytest.mark.parametrize("kept_cells", [0, 10**6])
def test_a_series_gives_what_its_games_give_alone(spec, kept_cells, monkeypatch):
    prepare(SUPPORT)
    monkeypatch.setattr("lhtui.engine.kernel.support.workspace.KEPT_CELLS", kept_cells)
    series, limit = [lhtui.load(f"{spec},index={index}") for index in range(3, 33)], 20
    payoffs = series[0].A, series[0].B
    quick = support.find_series(SeriesTask(payoffs, solver("support"), range(3, 33), limit, StopFlag()))
    assert quick.count(None) <= (8 if spec.startswith("integer") else 0)
    for game, told in zip(series, quick, strict=True):
        found = support.search_exactly(task(game, limit))
        assert told in (None, (found.steps, found.support_size))
        assert support.search_in_kernel(task(game, limit)) == found


@pytest.mark.parametrize("way", SEARCHES)
def test_the_limit_counts_pairs_and_the_last_may_succeed(way):
    game = lhtui.load("covariant:6,rho=-1")
    found = way(task(game))
    assert way(task(game, found.steps)) == found
    assert way(task(game, found.steps - 1))[:2] == (found.steps - 1, None)


@pytest.mark.parametrize("way", SEARCHES)
def test_the_search_can_be_stopped_while_it_only_prunes(way):
    reports = []

    def on_progress(steps):
        reports.append(steps)
        if len(reports) == 3:
            raise Stopped

    prepare(SUPPORT)
    size = 20 if way is support.search_exactly else 50_000
    with pytest.raises(Stopped):
        way(task(lhtui.load(f"covariant:{size},rho=-1"), on_progress=on_progress))
    assert reports == [0, 0, 0]


def test_a_vast_game_with_an_early_pure_equilibrium_is_not_stored(monkeypatch):
    monkeypatch.setattr(DrawnMatrix, "as_array", None)
    found = support.find(task(lhtui.load("covariant:100000,rho=1")))
    assert (found.steps, found.support_size) == (1, 2)


@pytest.mark.parametrize("is_compiled", [False, True])
def test_a_small_game_turns_to_the_kernel_only_once_that_is_compiled(is_compiled, monkeypatch):
    game, calls = lhtui.load("covariant:6,rho=-1"), set()
    monkeypatch.setattr(support, "HEAD_START", 0)
    monkeypatch.setattr(support, "is_compiled", lambda _: is_compiled)
    monkeypatch.setattr(support, "compile_ahead", lambda _: calls.add("ahead"))
    monkeypatch.setattr(support, "prepare", lambda kernel, *_: (calls.add("wait"), prepare(kernel)))
    assert support.find(task(game)) == support.search_exactly(task(game))
    assert calls == {"wait" if is_compiled else "ahead"}
