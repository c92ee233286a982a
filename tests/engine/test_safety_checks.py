"""The checks in Python that keep a wrong answer from the user. A test injects a fault or sits on a margin."""

import sys
from fractions import Fraction
from itertools import combinations, product
from types import SimpleNamespace

import numpy as np
import pytest

import lhtui
from lhtui import Game
from lhtui.common.stopping import StopFlag, ignore_progress
from lhtui.engine.equilibria import optimal_faces, search
from lhtui.engine.equilibria.enumeration import Enumeration, VertexSolver, mixed_strategy
from lhtui.engine.games.matrix import FractionMatrix, _widen_singles, widen_floats
from lhtui.engine.games.structure import best_responses, constant_sum, undominated
from lhtui.engine.methods import auto, batches, mip, mip_program, support, walkers
from lhtui.engine.methods.comparison import PathLength, measure_lengths
from lhtui.engine.methods.lemke_howson import ratio_test
from lhtui.engine.methods.method import Method, MethodResult, Solver, Task, Unsolved
from lhtui.engine.methods.mip_program import GRID, HighsStatus, Proposal
from lhtui.engine.methods.registry import METHODS
from lhtui.engine.methods.solving import check_equilibrium, run_solver
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary
from lhtui.engine.pivoting.masks import mask_of
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.stepping.float_dictionary import FloatDictionary

GAME = Game([[4, 0], [1, 3]], [[1, 2], [5, 0]])
ANSWER = (Fraction(5, 6), Fraction(1, 6)), (Fraction(1, 2), Fraction(1, 2))
"""The only equilibrium of GAME."""
COORDINATION = Game([[2, 0], [0, 1]], [[2, 0], [0, 1]])
WRONG = {1: 1}, {3: 1}
LOWER, HIGHER = Fraction(2**53 + 3, 2**53 + 1), Fraction(2**53 + 5, 2**53 + 2)
"""Two fractions whose order is reversed if their numerators and denominators are rounded to floats."""


@pytest.fixture(autouse=True)
def without_kernels(monkeypatch):
    """Keep small games in Python, even if another test has loaded a kernel."""
    for module in (walkers, search, support):
        monkeypatch.setattr(module, "is_loaded", lambda _: False)


def reports_a_fault():
    return pytest.raises(ArithmeticError, match="a fault in lhtui")


def zero_sum(payoffs):
    return Game(payoffs, [[-payoff for payoff in row] for row in payoffs])


def all_bases(game):
    """Each choice of some rows and as many columns, whether it is feasible or not."""
    m, n = game.shape
    return [
        frozenset(rows + columns)
        for k in range(1, min(m, n) + 1)
        for rows in combinations(range(1, m + 1), k)
        for columns in combinations(range(m + 1, m + n + 1), k)
    ]


# The check of every answer


@pytest.mark.parametrize(
    ("game", "x", "y"),
    [
        pytest.param(GAME, {1: 5, 2: 1}, {3: 1}, id="only the row player gains"),
        pytest.param(GAME, {1: 1}, {3: 1, 4: 1}, id="only the column player gains"),
        pytest.param(GAME, {1: 5, 2: 1}, {3: 10**400, 4: 10**400 + 1}, id="a gain that no float holds"),
        pytest.param(Game([[2, 1], [0, 0]], [[1, 1], [1, 1]]), {2: 1}, {3: -1, 4: 2}, id="a negative weight"),
        pytest.param(GAME, {}, {}, id="the artificial equilibrium"),
    ],
)
def test_the_check_refuses_what_is_no_equilibrium(game, x, y):
    with reports_a_fault():
        check_equilibrium(Walker(game), (x, y), "a test")


@pytest.fixture
def faulty_walker(monkeypatch):
    monkeypatch.setattr(Walker, "strategies", lambda *_: WRONG)
    return Walker(GAME)


@pytest.mark.parametrize("method", ["lh", "capped", "doubling", "interleaved", "shortest", "auto"])
def test_solve_checks_the_end_of_a_path(faulty_walker, method):
    with reports_a_fault():
        lhtui.solve(faulty_walker.game, method)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_the_answer_of_any_method_is_checked(arithmetic):
    method = Method("faulty", "", find=lambda _: MethodResult(1, WRONG))
    with reports_a_fault():
        run_solver(Walker(GAME, arithmetic), Solver(method), 100)


def test_a_comparison_checks_the_end_of_each_path(faulty_walker):
    with reports_a_fault():
        measure_lengths(faulty_walker, [PathLength(0)] * 4, ignore_progress)


def test_a_sweep_checks_a_game_that_the_kernel_left_unfinished(faulty_walker):
    with reports_a_fault():
        batches._solve_with_flint(faulty_walker, [Solver(METHODS["lh"]).rule(4)], 100, StopFlag())


# auto


@pytest.mark.parametrize("labels", [{1, 3}, {2, 4}], ids=["no equilibrium", "singular"])
def test_auto_searches_on_after_a_wrong_proposal(monkeypatch, labels):
    proposals = []

    def propose():
        proposals.append(labels)
        return (frozenset(labels),) * 2

    workspace = SimpleNamespace(take_turn=lambda *_: (1, len(labels)), position=propose)
    kernel_walker = SimpleNamespace(arithmetic="exact", workspace=workspace)
    monkeypatch.setattr(auto._Search, "_kernel_walker", kernel_walker)
    monkeypatch.setattr(auto.loading, "prepare", lambda *_: True)
    monkeypatch.setattr(auto, "EXACT_CELLS", 0)
    run = lhtui.solve(GAME, "auto")
    assert proposals
    assert (run.x, run.y) == ANSWER


def test_auto_does_not_report_the_rounded_payoff_of_a_pure_equilibrium():
    run = run_solver(Walker(Game([[10**400]], [[1]]), "float"), Solver(METHODS["auto"]), 100)
    assert run.payoffs == (10**400, 1)


# mip


def supports(*labels, bound=0.0):
    return Proposal(HighsStatus.SOLVED, 1, frozenset(labels), frozenset(labels), bound)


@pytest.fixture
def highs_proposes(monkeypatch):
    """Replace HiGHS by these proposals, after which it fails."""

    def replace(*proposals):
        waiting = iter(proposals)
        monkeypatch.setattr(mip, "in_child", lambda *_: next(waiting, Proposal(HighsStatus.FAILED, 1)))

    return replace


def test_mip_asks_again_after_supports_that_hold_no_equilibrium(highs_proposes):
    highs_proposes(supports(1, 3), supports(1, 4), supports(1, 2, 3, 4))
    run = lhtui.solve(GAME, "mip")
    assert (run.x, run.y, run.steps) == (*ANSWER, 3)


def test_mip_has_no_answer_if_no_proposal_is_confirmed(highs_proposes):
    highs_proposes(supports(1, 3))
    with pytest.raises(Unsolved, match="an exact equilibrium"):
        lhtui.solve(GAME, "mip")


def test_mip_asks_again_while_the_exact_welfare_is_below_the_bound(highs_proposes):
    highs_proposes(supports(2, 4, bound=1.0), supports(1, 3, bound=1.0))
    assert lhtui.solve(COORDINATION, "mip", objective="welfare").payoffs == (2, 2)


def test_mip_keeps_the_better_of_two_equilibria(highs_proposes):
    highs_proposes(supports(1, 3, bound=1.1), supports(2, 4, bound=0.5))
    assert lhtui.solve(COORDINATION, "mip", objective="welfare").payoffs == (2, 2)


def test_mip_claims_no_greatest_welfare_after_highs_has_failed(highs_proposes):
    highs_proposes(supports(2, 4, bound=1.0))
    with pytest.raises(Unsolved, match="greatest welfare"):
        lhtui.solve(COORDINATION, "mip", objective="welfare")


def test_mip_does_not_trust_presolve_that_nothing_is_feasible(monkeypatch):
    answers = {"on": Proposal(HighsStatus.INFEASIBLE, 1), "off": supports(1, 3)}
    monkeypatch.setattr(mip_program, "_solve", lambda *_, presolve: answers[presolve])
    monkeypatch.setattr(mip_program, "load_highs", lambda: None)
    assert mip_program.propose(None, 100).played == {1, 3}


def test_payoffs_too_close_for_highs_are_coarsened_with_leeway_for_every_equilibrium():
    payoffs = np.array([[0.5, 0.5 + 1e-9], [0.5 + 1e-9, 0.5]])
    coarse, leeway = mip_program._coarsened(payoffs)
    assert not (coarse % GRID).any()
    assert 0 < np.ptp(coarse - payoffs) < leeway


# support


@pytest.fixture
def search_among(monkeypatch):
    """Run the support search with a kernel that cannot refute these pairs, and has no others."""

    def run(game, *pairs):
        workspace = SimpleNamespace(steps=len(pairs), candidates=lambda *_: pairs)
        module = SimpleNamespace(SupportWorkspace=lambda *_: workspace)
        monkeypatch.setitem(sys.modules, "lhtui.engine.kernel.support.workspace", module)
        monkeypatch.setattr(support, "prepare", lambda *_: True)
        return support.search_in_kernel(Task(Walker(game), Solver(METHODS["support"]), 100, ignore_progress))

    return run


@pytest.mark.parametrize(
    "pair",
    [
        pytest.param(([1], [5]), id="the row is no best response"),
        pytest.param(([1], [4]), id="the column is no best response"),
        pytest.param(([1, 2], [4, 5]), id="a row outside the support earns more"),
    ],
)
def test_support_tests_each_candidate_exactly(search_among, pair):
    game = Game([[4, 0], [0, 4], [3, 3]], [[0, 1], [1, 0], [1, 0]])
    x, y = search_among(game, pair, ([1, 3], [4, 5])).strategies
    assert (set(x), set(y)) == ({1, 3}, {4, 5})


def test_support_reports_a_kernel_that_refutes_every_pair(search_among):
    with reports_a_fault():
        search_among(GAME)


def test_support_reports_dominance_that_prunes_every_pair(monkeypatch):
    monkeypatch.setattr(support.ConditionalDominance, "is_dominated", lambda *_: True)
    with reports_a_fault():
        lhtui.solve(GAME, "support")


def column_of(*fractions):
    """A matrix of one column, with numerators and denominators of 64 bits."""
    return FractionMatrix(*np.array([each.as_integer_ratio() for each in fractions]).T[:, :, None])


@pytest.mark.parametrize(
    "payoffs",
    [[[2**53], [2**53 + 1]], [[-(2**53) - 1], [-(2**53)]], column_of(LOWER, HIGHER), [[1], [10**400]]],
    ids=["large integers", "large negative integers", "reversed fractions", "beyond floats"],
)
def test_the_support_kernel_gets_payoffs_in_their_exact_order(payoffs):
    from lhtui.engine.kernel.support.workspace import _ordered_payoffs

    lower, higher = _ordered_payoffs(Polytope(Game(payoffs, payoffs), Q))[:2]
    assert lower < higher


# Listing equilibria


def test_the_listing_checks_the_end_of_a_path(monkeypatch):
    monkeypatch.setattr(search.PathGraph, "explore", lambda *_: [[mask_of([1, 4])]])
    with reports_a_fault():
        lhtui.equilibria(COORDINATION)


def test_the_listing_checks_the_end_of_the_simplex_method(monkeypatch):
    monkeypatch.setattr(search, "optimal_basis", lambda *_: frozenset({1, 3}))
    with reports_a_fault():
        lhtui.equilibria(zero_sum([[2, 1], [1, 2]]))


def test_the_listing_checks_each_partner_on_a_face(monkeypatch):
    game = Game([[3, 3], [3, 5], [0, 6]], [[3, 2], [2, 6], [3, 1]])
    expected = lhtui.equilibria(game, all=True)

    def too_many_bases(_, other, vertex):
        unplayed = mask_of(other.strategies) & ~vertex.best_responses
        return [basis for basis in map(mask_of, all_bases(game)) if not basis & unplayed]

    monkeypatch.setattr(Enumeration, "face", too_many_bases)
    assert lhtui.equilibria(game, all=True) == expected


def test_only_feasible_bases_count_towards_the_index_of_a_component():
    for seed in range(20):
        game = Game(*np.random.RandomState(seed).randint(0, 3, (2, 3, 3)))
        assert sum(component.index for component in lhtui.components(game)) == 1


@pytest.mark.parametrize(
    ("shape", "high", "last_factor"),
    [
        pytest.param((5, 5), 4, 1, id="singular and infeasible bases"),
        pytest.param((5, 5), 2**19, 1, id="large minors"),
        pytest.param((5, 5), 4, 2**61, id="large payoffs"),
        pytest.param((1, 70), 4, 1, id="many labels"),
    ],
)
def test_bases_solved_together_in_64_bits_give_the_exact_vertices(shape, high, last_factor):
    def described(vertex):
        return vertex and (mixed_strategy(vertex), vertex.labelling, vertex.sign)

    for seed in range(3):
        payoffs = np.random.RandomState(seed).randint(1, high, shape, np.int64)
        payoffs[:, -1] *= last_factor
        game = Game(payoffs, payoffs)
        solver, bases = VertexSolver(Polytope(game, P)), list(map(mask_of, all_bases(game)))
        assert list(map(described, solver.at(bases))) == [described(*solver.at([basis])) for basis in bases]


def propose_in_floats(monkeypatch, labels):
    monkeypatch.setattr(optimal_faces, "_simplex_in_floats", lambda *_: [frozenset(labels)])


def test_the_optimal_basis_does_not_depend_on_what_floats_propose(monkeypatch):
    game = zero_sum([[3, -1, 4], [-2, 2, 3], [-3, -1, 0]])
    for basis in all_bases(game):
        propose_in_floats(monkeypatch, basis)
        assert optimal_faces.optimal_basis(game, ignore_progress) == {1, 2, 4, 5}


@pytest.mark.parametrize("digits", [8, 14, 30])
def test_a_nearly_constant_sum_hides_no_equilibria(monkeypatch, digits):
    bonus = Fraction(1, 10**digits)
    game = Game([[bonus, 0, 1], [0, bonus, 1], [-1, -1, 0]], [[bonus, 0, -1], [0, bonus, -1], [1, 1, 0]])
    propose_in_floats(monkeypatch, {1, 2, 4, 5})
    assert len(lhtui.equilibria(game, all=True)) == 3


SMALL, TINY = Fraction(1, 2**27), Fraction(1, 2**42)


@pytest.mark.parametrize(
    ("payoffs", "is_proved"),
    [
        pytest.param([[1, -1, SMALL], [-1, 1, SMALL], [-1, -1, 1]], True, id="a clear margin"),
        pytest.param([[1, -1, TINY], [-1, 1, TINY], [-1, -1, 1]], False, id="a margin within rounding"),
        pytest.param([[SMALL, 0, SMALL], [0, SMALL, SMALL], [-1, -1, 1]], False, id="amplified rounding"),
        pytest.param([[64 * TINY, 0, 1], [0, 64 * TINY, 1], [-1, -1, 1]], False, id="nearly singular"),
        pytest.param([[1, -1, 1], [-1, 1, 1], [0, 0, 1]], False, id="degenerate"),
        pytest.param([[0, 0, 1], [1, -1, 1], [-1, -1, 1]], False, id="a basic strategy is unplayed"),
        pytest.param([[1, -1, 1], [-1, 1, 1], [1, 1, 1]], False, id="infeasible"),
    ],
)
def test_an_equilibrium_is_proved_unique_only_with_a_clear_margin(monkeypatch, payoffs, is_proved):
    propose_in_floats(monkeypatch, {1, 2, 4, 5})
    assert bool(optimal_faces.basis_despite_rounding(zero_sum(payoffs), ignore_progress)) == is_proved


# Comparing and converting payoffs


def test_rounding_does_not_change_a_best_response():
    payoffs = column_of(LOWER, HIGHER)
    rounded, _ = payoffs.as_array
    assert rounded[0, 0] > rounded[1, 0]
    assert best_responses(Game(payoffs, payoffs))[0].tolist() == [[False], [True]]


def test_rounding_does_not_make_a_strategy_dominated():
    payoffs = column_of(LOWER, HIGHER)
    assert 1 in undominated(Game(payoffs, payoffs))[0]


def test_rounding_does_not_change_the_least_or_the_greatest_payoff():
    assert column_of(Fraction(0), LOWER, HIGHER).bounds == (0, HIGHER)
    assert column_of(LOWER, HIGHER, Fraction(2)).bounds == (LOWER, 2)


def test_a_sum_that_overflows_to_zero_is_not_constant():
    payoffs = np.array([[0, -(2**63)]])
    assert constant_sum(Game(payoffs, payoffs)) is None


def test_the_least_integer_of_64_bits_is_negated_exactly():
    assert column_of(Fraction(-(2**63))).negated()[0, 0] == 2**63


@pytest.mark.parametrize("payoff", [10**400, Fraction(1, 10**310)], ids=["overflow", "underflow"])
def test_payoffs_beyond_the_range_of_floats_are_marked_for_the_kernel(payoff):
    cells, _ = Game([[1, payoff]], [[1, 1]]).A.as_array
    assert np.isinf(cells).all()


@pytest.mark.parametrize("payoff", [0.1 + 0.2, 2.0**60, 1e-30])
def test_a_long_float_is_not_taken_for_a_short_decimal(payoff):
    payoffs = np.array([[payoff]])
    assert Game(payoffs, payoffs).A[0, 0] == Fraction(repr(payoff))


def test_single_floats_stand_for_the_decimals_that_print_them():
    powers, halfway = 2.0 ** np.arange(-60, 60), np.arange(1, 4096) / 1024
    scattered = 10 ** np.random.RandomState(0).uniform(-20, 20, 4000)
    singles = np.concatenate([powers, halfway, scattered]).astype(np.float32)
    assert widen_floats(singles).tolist() == [float(np.format_float_scientific(each)) for each in singles]


def test_a_single_float_halfway_between_two_decimals_is_left_to_the_printer():
    settled = np.zeros(2, bool)
    _widen_singles(np.array([131072.125, 0.1], np.float32), np.zeros(2), settled)
    assert settled.tolist() == [False, True]


# The dictionary in floats, which the explorer shows for a large game


@pytest.fixture(scope="module")
def dictionaries():
    """The float and the exact dictionary of each basis that floats accept, in games with rounded ties."""
    pairs = []
    for seed in range(30):
        rows = np.random.RandomState(seed).randint(1, 5, (4, 4)).tolist()
        payoffs = [[Fraction(payoff, 7) for payoff in row] for row in rows]
        polytope = Polytope(Game(payoffs, payoffs), P)
        for basis in all_bases(polytope.game):
            if floats := FloatDictionary.attempt(polytope, basis):
                pairs.append((floats, Dictionary(polytope, basis)))
    assert len(pairs) > 30
    return pairs


def basic_and_nonbasic(exact):
    nonbasic = exact.polytope.nonbasic(frozenset(exact.support + exact.tight))
    return sorted(set(exact.polytope.game.labels).difference(nonbasic)), nonbasic


def test_floats_accept_only_nondegenerate_vertices(dictionaries):
    for _, exact in dictionaries:
        assert all(exact.entry(label, VALUES) > 0 for label in basic_and_nonbasic(exact)[0])


def test_floats_do_not_show_rounding_errors_as_entries(dictionaries):
    for floats, exact in dictionaries:
        for cell in product(*basic_and_nonbasic(exact)):
            entry = float(exact.entry(*cell))
            assert floats.entry(*cell) == (pytest.approx(entry) if entry else None)


def test_floats_leave_a_tied_ratio_test_undecided(dictionaries):
    for floats, exact in dictionaries:
        for entering in basic_and_nonbasic(exact)[1]:
            test = ratio_test(exact, entering)
            assert floats.ratio_test(entering) == (test if len(test.tied) == 1 else None)


def test_floats_name_no_leaving_row_if_no_entry_is_surely_positive():
    floats = FloatDictionary(Polytope(GAME, P), frozenset({1, 2, 3, 4}))
    floats._columns[3] = np.array([-1.0, -2.0, 0.0, 0.0]), np.full(4, 1e-3)
    assert floats.ratio_test(3) is None


def test_floats_list_no_ratio_for_an_entry_of_zero(dictionaries):
    for floats, exact in dictionaries:
        for entering in basic_and_nonbasic(exact)[1]:
            assert set(floats.low_ratios(entering, 4)) == set(exact.low_ratios(entering, 4))


@pytest.mark.parametrize(("digits", "is_accepted"), [(6, True), (13, False)])
def test_floats_refuse_a_basis_so_nearly_singular_that_errors_would_show(digits, is_accepted):
    gap = Fraction(1, 3 * 10**digits)
    payoffs = [[1, 1 + 2 * gap], [1 + gap, 1]]
    floats = FloatDictionary.attempt(Polytope(Game(payoffs, payoffs), P), frozenset({1, 2, 3, 4}))
    assert bool(floats) == is_accepted


def test_floats_refuse_payoffs_beyond_their_range():
    assert FloatDictionary.attempt(Polytope(Game([[1]], [[10**400]]), P), frozenset({1, 2})) is None


def test_floats_keep_the_digits_that_a_shift_uncovers():
    payoffs = [[Fraction(1, 3) - 10**15]]
    polytope, basis = Polytope(Game(payoffs, payoffs), P), frozenset({1, 2})
    value = float(Dictionary(polytope, basis).entry(1, VALUES))
    assert FloatDictionary.attempt(polytope, basis).entry(1, VALUES) == pytest.approx(value)
