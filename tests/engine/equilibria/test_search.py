import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lhtui
from lhtui.common.stopping import Stopped
from lhtui.engine.equilibria import search
from lhtui.engine.equilibria.enumeration import VertexSolver, best_payoff, mixed_strategy
from lhtui.engine.equilibria.search import EquilibriumSearch
from lhtui.engine.pivoting.basis import P
from lhtui.engine.pivoting.masks import mask_of
from lhtui.engine.pivoting.polytope import Polytope
from tests.support import arrays, oracle
from tests.support.games import games


def full_search(game, on_progress=lambda _: None):
    graph = EquilibriumSearch(game, on_progress)
    with suppress(Stopped):
        graph.run(everything=True)
    return graph.result()


@pytest.fixture(params=["exact", "kernel"])
def engine(request, monkeypatch):
    """Make every game use the same engine, whatever its size and whatever is loaded."""
    use_engine(monkeypatch, request.param)


def use_engine(monkeypatch, engine):
    monkeypatch.setattr(search, "is_loaded", lambda _: engine == "kernel")
    monkeypatch.setattr(search, "FEW_BASES", 10**30)


def without_witness(found):
    """Drop the witness before a comparison, since any degenerate vertex will do as one."""
    return replace(found, witness=None)


@given(games(most=4))
def test_all_extreme_equilibria_are_listed_once(engine, game):
    found = sorted((e.x, e.y) for e in lhtui.equilibria(game, all=True))
    assert found == sorted(oracle.extreme_equilibria(game))


@pytest.mark.parametrize("kind", arrays.KINDS)
@settings(max_examples=settings().max_examples // 50)
@given(st.integers(0, 2**32))
def test_the_kernel_finds_what_exact_arithmetic_does_in_the_same_order(monkeypatch, kind, seed):
    a, b = arrays.KINDS[kind](np.random.default_rng(seed), 8)
    game, found = lhtui.Game(a[: 5 + seed % 3, :6], b[: 5 + seed % 3, :6]), []
    for engine in ("exact", "kernel"):
        use_engine(monkeypatch, engine)
        found.append(without_witness(full_search(game)))
    assert found[0] == found[1]
    assert sum(node.perturbed_index for node in found[0].nodes) == 1


@pytest.mark.parametrize("seed", range(8))
def test_leaving_out_dominated_strategies_changes_no_equilibrium(monkeypatch, seed):
    random = np.random.default_rng(seed)
    a, b = random.integers(0, 3, (2, 8, 9))
    a[random.permutation(8)[:4]] -= 3
    b[:, random.permutation(9)[:5]] -= 3
    game, found = lhtui.Game(a, b), []
    for few_bases in (10**30, 0):
        monkeypatch.setattr(search, "FEW_BASES", few_bases)
        found.append(full_search(game))
    assert found[0].nodes == found[1].nodes
    assert found[0].vertices > found[1].vertices


def test_the_list_does_not_depend_on_the_threads(monkeypatch):
    game, found = lhtui.load("integer:16,max=9,seed=1"), []
    for threads in (1, 5):
        monkeypatch.setattr(search, "cores", lambda threads=threads: threads)
        found.append(full_search(game))
    assert found[0] == found[1]
    assert found[0].vertices > 10_000


def test_a_diagonal_game_has_an_equilibrium_for_every_support():
    payoffs = np.diag([3**power for power in range(11)])
    found = lhtui.equilibria(lhtui.Game(payoffs, payoffs), all=True)
    assert len({tuple(map(bool, each.x)) for each in found}) == len(found) == 2**11 - 1
    assert all(each.reachable and each.index == (-1) ** (sum(map(bool, each.x)) + 1) for each in found)
    assert all({p * 3**i for i, p in enumerate(each.x) if p} == set(each.payoffs) for each in found)


def test_a_lopsided_game_is_the_same_from_either_side():
    a, b = np.random.default_rng(0).integers(0, 30, (2, 5, 70))
    wide, tall = (lhtui.equilibria(lhtui.Game(*pair), all=True) for pair in ((a, b), (b.T, a.T)))
    assert {(each.x, each.y) for each in wide} == {(each.y, each.x) for each in tall}
    assert len(wide) > 5


@given(st.integers(0, 2**32), st.sampled_from([2, 9, 2**19]))
@settings(max_examples=10)
def test_many_bases_at_once_are_solved_as_each_is_alone(seed, top):
    game = lhtui.Game(*np.random.default_rng(seed).integers(0, top, (2, 5, 5)))
    vertices, rows, columns = VertexSolver(Polytope(game, P)), range(1, 6), range(6, 11)
    bases = [
        mask_of(s + t) for k in (1, 2, 3, 4) for s in combinations(rows, k) for t in combinations(columns, k)
    ]
    shares = [
        [
            vertex
            and (*vertex[:2], mixed_strategy(vertex), best_payoff(vertex, vertices.polytope), vertex.sign)
            for vertex in found
        ]
        for found in (vertices.at(bases), [vertices.at([basis])[0] for basis in bases])
    ]
    assert shares[0] == shares[1]


def test_degeneracy_is_found_in_the_polytope_that_is_not_walked(engine):
    a, b = [[1, 5, 9], [1, 7, 8]], [[0, 5, 9], [1, 7, 6]]
    found = full_search(lhtui.Game(a, b))
    assert (found.degenerate, found.witness.mixed) == (True, {3: 1})
    assert full_search(lhtui.load("von-stengel")).degenerate is False


def test_an_endless_path_does_not_hide_what_other_labels_reach():
    hard = lhtui.load("hard:40")
    a, b = (np.pad(np.array(payoffs), (0, 1), constant_values=-9) for payoffs in (hard.A, hard.B))
    a[-1, -1] = b[-1, -1] = 9

    def on_progress(work):
        if work > 1000:
            raise Stopped

    found = full_search(lhtui.Game(a, b), on_progress)
    assert (found.nodes[0].support, found.reached_all) == ((41, 82), False)


def test_a_small_game_needs_no_kernel():
    script = """
import sys, lhtui
lhtui.equilibria(lhtui.load("uniform:7"), all=True)
print("numba" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


@given(games(most=5))
def test_without_degeneracy_the_indices_sum_to_one_and_paths_join_opposites(engine, game):
    found = full_search(game)
    indices = [-1, *(node.equilibrium.index for node in found.nodes)]
    if found.witness is None:
        assert sum(indices) == 0
        for node in found.nodes:
            assert {indices[end] for end in node.path_ends.values()} == {-node.equilibrium.index}
    else:
        assert len(found.witness.best_responses) > len(found.witness.mixed)


@given(games(most=5))
def test_every_path_ends_at_an_equilibrium_marked_reachable(game):
    reachable = lhtui.equilibria(game)
    assert reachable == [e for e in lhtui.equilibria(game, all=True) if e.reachable]
    assert {oracle.path(game, label)[1:] for label in game.labels} <= {(e.x, e.y) for e in reachable}


@pytest.mark.parametrize(
    ("name", "count", "reached"),
    [("von-stengel", 3, 3), ("unreachable", 3, 1), ("coordination", 7, 7), ("continuum", 3, 1)],
)
def test_samples_have_their_known_equilibria(name, count, reached):
    found = lhtui.equilibria(lhtui.load(name), all=True)
    assert (len(found), sum(e.reachable for e in found)) == (count, reached)


def test_von_stengels_large_game_has_75():
    assert len(lhtui.equilibria(lhtui.load("many-equilibria"), all=True)) == 75


def test_a_continuum_is_told_by_two_corners_whose_mixtures_are_equilibria():
    game = lhtui.load("continuum")
    found = full_search(game)
    one, other = (found.nodes[number - 1].equilibrium for number in found.segment)
    x, y = (
        [(p + q) / 2 for p, q in zip(*pair, strict=True)] for pair in ((one.x, other.x), (one.y, other.y))
    )
    assert oracle.regret(game, x, y) == 0
    assert one.index is None


def test_a_stopped_search_knows_that_it_is_partial(monkeypatch):
    use_engine(monkeypatch, "exact")

    def on_progress(work):
        if work > 4:
            raise Stopped

    found = full_search(lhtui.load("coordination"), on_progress)
    assert 0 < len(found.nodes) < 7
    assert not found.reached_all
    assert not found.enumerated
