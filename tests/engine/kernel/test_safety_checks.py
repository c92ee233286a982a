"""The kernels' checks and margins. Each is given a fault or a case on its margin, and most a sound case too.

Real games hardly ever reach these checks. So the kernels' parts run here as plain Python, on records that are
made by hand, with NumPy in place of the vector instructions.
"""

from fractions import Fraction
from importlib import import_module
from types import FunctionType, ModuleType
from types import SimpleNamespace as Record

import numpy as np
import pytest

from lhtui import Game
from lhtui.engine.games.matrix import Precision
from lhtui.engine.kernel.polytope.basis import NO_SLOT
from lhtui.engine.kernel.polytope.ratio import Edge
from lhtui.engine.kernel.polytope.refinement import UNKNOWN, TrialBasis
from lhtui.engine.kernel.polytope.state import ABSENT, EPSILON, FLOATS, NO_ROW, RESCALED, USUAL_NOISE
from lhtui.engine.kernel.records import CLOSE_CALL, ENDED
from lhtui.engine.kernel.vectors import WIDTH
from lhtui.engine.kernel.workspace import PolytopeBuffers
from lhtui.engine.pivoting.turns import UNDECIDED

KERNEL = "lhtui.engine.kernel."
HEIGHT = SLOTS = 4
ROOM = 4 * WIDTH
PAYOFFS = np.array([[2, 1, 1], [1, 2, 1], [1.25, 1.25, 2]])
"""A symmetric game in which mixing the first two strategies evenly is an equilibrium."""
either_side = pytest.mark.parametrize("side", ["p", "q"])


def store(array, i, lanes):
    array[i : i + WIDTH] = lanes


def combine_columns(poly, weights, count, out):
    out[:HEIGHT] = -sum(weights[slot] * poly.columns[slot][:HEIGHT] for slot in range(count))


def solve_core(poly, column, _):
    inverse = poly.inverse[: SLOTS * SLOTS].reshape(SLOTS, SLOTS)
    poly.direction[HEIGHT : HEIGHT + SLOTS] = column[poly.tight[: poly.size]] @ inverse[: poly.size]


STAND_INS = {
    **dict.fromkeys(["polytope_at", "player_at", "tree_at", "state_at", "float_array"], lambda same: same),
    "NO_ROW": np.int64(NO_ROW),  # NumPy wraps only its own integers around.
    "absolute_sum": lambda array, count: np.abs(array[:count]).sum(),
    "all_lanes": np.all,
    "atomic_load": lambda flag: flag,
    "broadcast": lambda value: np.full(WIDTH, value),
    "combine_columns": combine_columns,
    "fma": lambda a, b, c: float(Fraction(a) * Fraction(b) + Fraction(c)),
    "lane_numbers": lambda: np.arange(WIDTH, dtype=np.uint64),
    "lane_sum": np.sum,
    "load": lambda array, i: array[i : i + WIDTH].copy(),
    "multiply_add": lambda a, b, c: a * b + c,
    "offset_by": lambda array, count: array[count:],
    "solve_core": solve_core,
    "steepest_row": lambda poly, rows: int(np.argmax(poly.direction[:rows] / poly.values[:rows])),
    "store": store,
}


class PlainKernel(dict):
    """Copies of the kernels' modules by name, which run uncompiled. A test may replace their functions."""

    def __missing__(self, name):
        self[name] = copy = ModuleType(name)
        for key, value in vars(import_module(KERNEL + name)).items():
            vars(copy)[key] = STAND_INS[key] if key in STAND_INS else self._copy_of(value)
        return copy

    def _copy_of(self, value):
        if isinstance(value, ModuleType) and value.__name__.startswith(KERNEL):
            return self[value.__name__.removeprefix(KERNEL)]
        value = getattr(value, "py_func", value)
        if isinstance(value, FunctionType) and value.__module__.startswith(KERNEL):
            module = self[value.__module__.removeprefix(KERNEL)]
            return FunctionType(value.__code__, vars(module), None, value.__defaults__, value.__closure__)
        return value


@pytest.fixture
def kernel():
    with np.errstate(all="ignore"):
        yield PlainKernel()


def always(result):
    return lambda *_: result


def padded(numbers, filling=0.0):
    return np.array([*numbers, *[filling] * (ROOM - len(numbers))])


def polytope(payoffs=PAYOFFS, size=2, **fields):
    """Return a polytope at the basis of its first strategies and rows."""
    payoffs = np.array(payoffs, float)
    (slacks, strategies), low, span = payoffs.shape, payoffs.min(), np.ptp(payoffs) or 1.0
    matrix = 1 + (payoffs - low) / span
    poly = Record(strategies=strategies, slacks=slacks, height=HEIGHT, slots=SLOTS, size=size, fresh=1)
    vars(poly).update(first_strategy=1, first_slack=1 + strategies, residual_bound=1e-15, amplification=8.0)
    vars(poly).update(source=FLOATS, payoffs=payoffs.ravel(), strategy_step=1, slack_step=strategies)
    vars(poly).update(low=low, span=span, cell_error=0.0, noise=USUAL_NOISE, grid=0.0, residues=0)
    vars(poly).update(game=0, work=0, stop=0, perturbation=0.0, exact_decisions=0)
    for name in ("direction", "integer_values", "integer_direction", "integer_column", "scratch", "saved"):
        setattr(poly, name, np.zeros(ROOM))
    poly.remainder, poly.multiples, poly.coefficients, poly.inverse = np.zeros((4, ROOM))
    poly.support, poly.tight, poly.tight_slot, poly.candidates, poly.nonbasic = np.tile(range(ROOM), (5, 1))
    poly.remainder_residues = np.zeros(ROOM, np.uint64)
    poly.columns = [padded(column) for column in matrix.T]
    inverse = np.linalg.inv(matrix[:size, :size])
    poly.inverse[: SLOTS * SLOTS].reshape(SLOTS, SLOTS)[:size, :size] = inverse.T
    weights = inverse.sum(axis=1)
    poly.weights, poly.values = padded(weights), padded([], ABSENT)
    poly.values[size:slacks] = 1 - matrix[size:, :size] @ weights
    poly.values[HEIGHT : HEIGHT + size] = weights
    vars(poly).update(fields)
    return poly


def end_of_path(**polytopes):
    """Return a kernel's record with both polytopes, which are at an equilibrium unless they are given."""
    state = Record(**{"p": polytope(), "q": polytope()} | polytopes, answer=np.zeros(ROOM), certified=False)
    state.q.first_strategy, state.q.first_slack = state.p.first_slack, state.p.first_strategy
    vars(state).update(game=0, budget=10**9, steps=0, limit=100)
    return state


def with_third_row(*row, **fields):
    return polytope([*PAYOFFS[:2], [*row, 2]], **fields)


def with_better_response():
    return with_third_row(1.5, 1.5 + 1e-7)


def at_origin(values, falls, value_residual=0.0, fall_residual=0.0):
    """Return a tracing player whose slacks have these values, and fall so along the edge and with t.

    Every error is twice its residual.
    """
    poly = polytope(size=0, amplification=2.0, residual_bound=value_residual)
    poly.values, poly.direction = padded(values, ABSENT), padded(falls)
    edge = Edge(HEIGHT, NO_SLOT, 1, 1.0, fall_residual)
    return Record(polytope=poly, slopes=padded(falls), slope_residual=fall_residual, steepest=1.0, edge=edge)


# The end of a Lemke-Howson path


@either_side
def test_an_end_point_with_a_better_response_is_refused(kernel, side):
    check = kernel["lemke_howson.end_point"].check_end_point
    assert check(polytope(), polytope()) == 4
    state = end_of_path(**{side: with_better_response()})
    assert check(state.p, state.q) == 0


@either_side
def test_an_end_point_that_plays_a_worse_response_is_refused(kernel, side):
    state = end_of_path()
    getattr(state, side).values[HEIGHT : HEIGHT + 2] *= 1 - 1e-8
    assert kernel["lemke_howson.end_point"].check_end_point(state.p, state.q) == 0


def test_a_weight_that_its_error_hides_is_not_guessed(kernel):
    poly = polytope()
    poly.values[HEIGHT + 1] = 1e-15
    assert kernel["lemke_howson.end_point"]._find_weights(poly) == 0


@either_side
@pytest.mark.parametrize("fault", [None, "inverse", "payoffs", "rounding"])
def test_an_answer_is_certified_only_if_it_is_surely_accurate(kernel, side, fault):
    state = end_of_path()
    poly = getattr(state, side)
    poly.weights[0] += 1e-10
    poly.inverse *= 0.5 if fault == "inverse" else 1.0
    poly.cell_error = 1e-11 if fault == "payoffs" else 0.0
    poly.noise = 1e10 if fault == "rounding" else USUAL_NOISE
    kernel["lemke_howson.end_point"].certify(state)
    assert state.certified == (fault is None)


def test_the_bounds_of_an_end_point_allow_for_an_inverse_that_is_half_too_small(kernel):
    poly, inverse = polytope(), np.linalg.inv(PAYOFFS[:2, :2])
    poly.inverse *= 0.5
    of_one, of_total = kernel["lemke_howson.end_point"]._amplifications(poly)
    assert of_one >= abs(inverse).sum(axis=1).max()
    assert of_total >= abs(inverse.sum(axis=0)).sum()


@pytest.mark.parametrize("weight", [0.0, 1e-20])
def test_refinement_does_not_change_which_weights_are_zero(kernel, weight):
    poly = polytope([[2, 1], [2, 2]]) if weight else polytope()
    poly.weights[1] = weight
    kernel["lemke_howson.end_point"]._refine(poly)
    assert np.sign(poly.weights[1]) == np.sign(weight)


@either_side
@pytest.mark.parametrize(
    "payoffs",
    [PAYOFFS + 1e6, PAYOFFS + np.diag([0, 0, 1e12])],
    ids=["only the regret shows it", "a huge payoff hides the regret"],
)
def test_a_wrong_answer_in_floats_is_not_certified(kernel, side, payoffs):
    write_answer = kernel["lemke_howson.end_point"].write_answer
    assert write_answer(end_of_path(**{side: polytope(payoffs, weights=padded([1.0, 1.0]))}))
    assert not write_answer(end_of_path(**{side: polytope(payoffs, weights=padded([1.0, 1 + 1e-7]))}))


@either_side
def test_no_answer_is_written_in_rescaled_units(kernel, side):
    state = end_of_path(**{side: polytope(source=RESCALED)})
    assert not kernel["lemke_howson.end_point"].write_answer(state)


@either_side
def test_polishing_refuses_a_wrong_proposal(kernel, side):
    polish = kernel["lemke_howson.unguarded"].polish
    assert polish(end_of_path()) == 4
    assert polish(end_of_path(**{side: with_better_response()})) == 0
    negative_weight = polytope([[2, 1.5, 1], [1.25, 1, 1], [2, 1, 1]])
    assert polish(end_of_path(**{side: negative_weight})) == 0


@pytest.mark.parametrize("is_sound", [True, False])
def test_a_restart_rule_and_a_certificate_take_only_a_checked_end(kernel, is_sound):
    entry, certified = kernel["lemke_howson.entry"], []
    entry.go_to_origin, entry._walk, entry.certify = always(None), always((4, ENDED)), certified.append
    state = end_of_path(p=polytope() if is_sound else with_better_response())
    vars(state).update(
        lengths={}, supports={}, step_costs={}, p_size=entry.KEEP_BASIS, q_size=entry.KEEP_BASIS
    )
    assert entry._walk_from_origin(state, 1, 100) == is_sound
    entry.run(entry.CERTIFY, state)
    assert bool(certified) == is_sound


@pytest.mark.parametrize("is_sound", [True, False])
@pytest.mark.parametrize(
    ("turn", "perturbation"), [("SCAN", 0), ("SIMPLEX", 0), ("PATHS", 0), ("PATHS", 1e-9)]
)
def test_every_turn_of_auto_is_checked(kernel, turn, perturbation, is_sound):
    entry = kernel["lemke_howson.entry"]
    entry.scan_for_pure_equilibrium = entry.solve_linear_program = entry._attempt_paths = always(ENDED)
    state = end_of_path(p=polytope() if is_sound else with_better_response())
    vars(state).update(games=1, indices=[0], outcomes=np.zeros(2, int), perturbation=perturbation)
    entry.run(getattr(entry, turn), state)
    assert state.outcomes[1] == (4 if is_sound else UNDECIDED)
    assert state.certified == (is_sound and (turn, perturbation) != ("PATHS", 0))


def test_underflow_does_not_hide_a_wrong_answer(kernel):
    poly = polytope(weights=padded([0.2, 0.1]))
    poly.payoffs = poly.payoffs * 5e-324
    assert not kernel["lemke_howson.end_point"]._is_exact_for_nearby_payoffs(poly, np.ones(ROOM))


# The ratio test

RATIO_TESTS = {
    "looking": lambda kernel, poly, edge: kernel["polytope.ratio"].surely_leaves(poly, edge, 0),
    "moving": lambda kernel, poly, edge: kernel["polytope.ratio"].try_move(poly, edge, 0),
    "by rows": lambda kernel, poly, edge: kernel["polytope.pivot"]._wins_by_row_bounds(poly, edge, 0),
}


@pytest.mark.parametrize("way", RATIO_TESTS)
@pytest.mark.parametrize("residuals", [(1e-6, 0.0), (0.0, 1e-6)])
@pytest.mark.parametrize(("gap", "is_proved"), [(2.5e-6, False), (5e-6, True)])
def test_a_row_leaves_only_if_it_wins_by_the_errors_of_both_rows(kernel, way, residuals, gap, is_proved):
    player = at_origin([0.5, 0.5 + gap], [1.0, 1.0], *residuals)
    assert RATIO_TESTS[way](kernel, player.polytope, player.edge) == is_proved


@pytest.mark.parametrize("way", RATIO_TESTS)
@pytest.mark.parametrize(
    ("value", "entry"), [(1e-5, 1e-4), (3.0, 1.0)], ids=["tiny entry", "impossible ratio"]
)
def test_a_row_does_not_leave_on_an_unreliable_entry(kernel, way, value, entry):
    player = at_origin([value], [entry], 0.0, 1e-6)
    assert not RATIO_TESTS[way](kernel, player.polytope, player.edge)


@pytest.mark.parametrize("way", ["try_move", "move"])
def test_a_move_adds_its_error_to_the_bound(kernel, way):
    player = at_origin([0.5], [1.0], 0.0, 1e-6)
    getattr(kernel["polytope.ratio"], way)(player.polytope, player.edge, 0)
    assert player.polytope.residual_bound > 0.5e-6


@pytest.mark.parametrize("miss", [0.0, 1e-6])
def test_the_residual_of_an_edge_is_what_it_misses_by_and_rounding(kernel, miss):
    poly = polytope(direction=padded([miss]))
    assert kernel["polytope.ratio"].measure_edge(poly, HEIGHT + 2, NO_SLOT, 3).residual > miss


@pytest.mark.parametrize(
    ("entry", "residual", "leaving"), [(1.0, 1e-6, 0), (1e-4, 1e-6, NO_ROW), (9.0, 2e-3, NO_ROW)]
)
def test_an_exact_decision_is_not_used_with_a_poor_inverse(kernel, entry, residual, leaving):
    pivot, player = kernel["polytope.pivot"], at_origin([0.5], [entry], 0.0, residual)
    pivot.leaving_by_integer_columns = always(0)
    assert pivot.leaving_in_close_call(player.polytope, player.edge, 0) == leaving


def test_a_rebuilt_basis_has_a_bound_on_its_error(kernel):
    exact, poor = polytope([[2, 1], [2, 2]]), polytope()
    poor.inverse *= 0.5
    for poly in (exact, poor):
        kernel["polytope.basis"].solve_values(poly)
    assert exact.residual_bound > 0.0
    assert poor.residual_bound > 0.24


@pytest.mark.parametrize(("gap", "is_regular"), [(1e-6, True), (1e-14, False)])
def test_a_core_that_may_be_singular_is_not_inverted(kernel, gap, is_regular):
    basis = kernel["polytope.basis"]
    basis.fetch_column = lambda poly, strategy: poly.columns[strategy]
    poly = polytope([[1, 1], [2, 2 - gap]], size=0, target=np.tile(range(SLOTS), 2))
    assert basis.invert_core(poly, 2) == is_regular


@pytest.mark.parametrize(
    ("low", "high", "are_integers", "grid"),
    [
        (0.0, 9.0, True, 9.0),
        (0.0, 2.0**40, True, 0.0),
        (0.0, 0.5, False, 0.0),
        (2.0**53, 2.0**53 + 8, True, None),
        (1e7, 1e7 + 0.5, False, None),
        (0.0, 1e-200, False, None),
        (0.0, 1e200, False, None),
    ],
)
def test_payoffs_that_floats_would_distort_are_refused_or_get_no_grid(kernel, low, high, are_integers, grid):
    state, poly = kernel["polytope.state"], polytope()
    state._payoff_range = always((low, high, are_integers))
    assert (poly.grid if state._measure_payoffs(poly) else None) == grid


def test_the_amplification_bounds_every_row_of_the_tableau_twice_over(kernel):
    basis, poly = kernel["polytope.basis"], polytope([[1, 1], [2, 1.99], [1, 2]], size=0)
    basis.fetch_column, poly.target = lambda poly, strategy: poly.columns[strategy], np.tile(range(SLOTS), 2)
    assert basis.invert_core(poly, 2)
    inverse = np.linalg.inv([[1, 1], [2, 1.99]])
    for row, entries in ((2, [1, 2] @ inverse), (HEIGHT, inverse[0]), (HEIGHT + 1, inverse[1])):
        assert (
            poly.amplification
            > kernel["polytope.pivot"].row_amplification(poly, row)
            > 2 * abs(entries).sum()
        )


# Exact columns and refinement


def test_guessed_integers_must_satisfy_the_equations(kernel):
    integer_values, poly = kernel["polytope.integer_columns"].integer_values, polytope(grid=4.0)
    assert integer_values(poly) == 3
    poly.values[HEIGHT] = 0.25
    assert integer_values(poly) == 0


@pytest.mark.parametrize(("grid", "denominator"), [(2.0**40, 3), (2.0**45, 0), (0.0, 0)])
def test_integers_that_rounding_could_hide_are_not_trusted(kernel, grid, denominator):
    assert kernel["polytope.integer_columns"].integer_values(polytope(grid=grid)) == denominator


def test_ratios_whose_products_round_alike_are_told_apart(kernel):
    big = 2.0**30
    poly = polytope(integer_direction=padded([big, big + 1]))
    assert kernel["polytope.integer_columns"]._keep_least(poly, padded([big - 1, big]), 0, 2) == 1
    assert poly.candidates[0] == 0


@pytest.mark.parametrize("inexact", ["integer_values", "_to_integers", "integer_slack_column"])
def test_a_column_that_is_not_exact_decides_nothing(kernel, inexact):
    columns = kernel["polytope.integer_columns"]
    poly, edge = polytope(integer_direction=padded([0, 0, 0, 0, 1.0, 1.0])), Edge(6, NO_SLOT, 3, 1.0, 0.0)
    poly.integer_column[HEIGHT] = 1.0
    columns.integer_values = columns._to_integers = columns.integer_slack_column = always(1.0)
    assert columns.leaving_by_integer_columns(poly, edge) == HEIGHT + 1
    setattr(columns, inexact, always(0.0))
    assert columns.leaving_by_integer_columns(poly, edge) == NO_ROW


@pytest.mark.parametrize(
    ("grid", "factor", "is_certain"),
    [(4.0, 2.0**45, True), (4.0, 2.0**46, False), (2.0**100, 2.0**10, False)],
)
def test_a_remainder_that_may_have_overflowed_is_not_used(kernel, grid, factor, is_certain):
    _, size = kernel["polytope.refinement"]._subtract_multiples(polytope(grid=grid), 2, factor, 1.0, 1.0)
    assert np.isfinite(size) == is_certain


@pytest.mark.parametrize(
    ("factor", "size", "sign"), [(1024.0, 2.5, 1), (2.0, 2.5, UNKNOWN), (2.0**60, 2.0**50, UNKNOWN)]
)
def test_refinement_gives_up_if_the_remainder_grows(kernel, factor, size, sign):
    refinement, rounds = kernel["polytope.refinement"], iter([(1.0, 2.5), (1e30, size)])
    refinement._choose_multiples, refinement._subtract_multiples = always(factor), lambda *_: next(rounds)
    basis = TrialBasis(NO_ROW, NO_SLOT, 2, 0.0, 1.0, 1.0, 10**6)
    assert refinement._sign(polytope(grid=2.0**60), 2, basis, False) == sign


@pytest.mark.parametrize("drift", [-1e-7, 0.0, 1e-7])
@pytest.mark.parametrize("gap", [-(2.0**-30), 0.0, 2.0**-30])
def test_a_value_smaller_than_its_error_gets_its_exact_sign(kernel, gap, drift):
    poly = with_third_row(1.5, 1.5 - gap, grid=2.0**30, residual_bound=1e-6)
    poly.values[HEIGHT] += drift
    assert np.sign(kernel["polytope.refinement"].small_value(poly, 2, 0.0)) == np.sign(gap)


@pytest.mark.parametrize(("coefficient", "sign"), [(1e-3, -1), (1e-9, UNKNOWN), (0.0, UNKNOWN)])
def test_a_tie_is_not_broken_by_an_entry_within_its_error(kernel, coefficient, sign):
    poly = polytope(coefficients=padded([coefficient, -1.0]))
    assert kernel["polytope.refinement"]._first_entry_sign(poly, 2, 2, 1e-6, 1e-12) == sign


@pytest.mark.parametrize(
    ("values", "falls", "residuals", "count"),
    [
        ([0.5, 0.5 + 5e-6], [1.0, 1.0], (1e-6, 0.0), 1),
        ([0.5, 0.5 + 3e-6], [1.0, 1.0], (1e-6, 0.0), 2),
        ([0.5, 0.5 + 1.5e-6], [1.0, 1.0], (0.0, 1e-6), 2),
        ([0.5, 0.0], [1.0, -1e-6], (0.0, 1e-6), 2),
    ],
)
def test_narrowing_keeps_every_row_that_may_leave(kernel, values, falls, residuals, count):
    player = at_origin(values, falls, *residuals)
    assert kernel["polytope.refinement"]._narrow_candidates(player.polytope, player.edge) == count


@pytest.mark.parametrize(("sign", "leaving"), [(1, 0), (UNKNOWN, NO_ROW), (-1, NO_ROW)])
def test_refinement_names_no_row_while_a_rival_is_in_doubt(kernel, sign, leaving):
    refinement, player = kernel["polytope.refinement"], at_origin([0.5, 0.0], [1.0, 1e-6], 0.0, 1e-6)
    refinement._sign = always(sign)
    assert refinement.leaving_by_refinement(player.polytope, player.edge) == leaving


def test_the_remainder_counts_as_an_error_in_the_entries_that_break_a_tie(kernel):
    refinement, errors = kernel["polytope.refinement"], []
    refinement._sign_within = lambda _, error, __: errors.append(error) or 0
    refinement._sign(polytope(grid=4.0), 2, TrialBasis(NO_ROW, NO_SLOT, 2, 0.0, 0.0, 8.0, 10**6), True)
    assert errors[1:] == [2.5 * 8.0] * 2


def test_the_bounds_of_a_trial_basis_grow_with_a_small_pivot(kernel):
    player = at_origin([1e-3], [1e-3], 1e-9)
    basis = kernel["polytope.refinement"]._after_pivot(player.polytope, player.edge, 0, 1.0, 0)
    assert basis.value_error >= 2e-9
    assert basis.amplification >= 1e3


def test_the_values_of_a_trial_basis_allow_for_rounding_and_for_a_longer_step(kernel):
    player, after_pivot = at_origin([0.5], [1.0]), kernel["polytope.refinement"]._after_pivot
    assert after_pivot(player.polytope, player.edge, 0, 0.5, 0).value_error >= EPSILON
    assert after_pivot(player.polytope, player.edge, 0, 0.75, 0).value_error >= 0.25


def test_narrowing_keeps_rows_that_tie_although_their_ratio_is_rounded(kernel):
    player = at_origin([1.0, 1.0], [49.0, 49.0])  # In floats, 1/49 · 49 is below 1.
    poly = player.polytope
    assert kernel["polytope.refinement"]._keep_close(poly, player.edge, poly.values, 0.0, 2) == 2


@pytest.mark.parametrize(
    ("grid", "noise", "has_grid", "has_residues"),
    [(2**30, 1, True, False), (2**53, 1, True, True), (2**30, 2**23, True, True), (2**120, 1, False, False)],
)
def test_a_grid_too_fine_for_floats_comes_with_exact_residues(grid, noise, has_grid, has_residues):
    buffers = PolytopeBuffers.__new__(PolytopeBuffers)
    attached, buffers.record = {}, Record(grid=0, noise=noise * USUAL_NOISE)
    buffers.attach, buffers._payoffs = attached.update, Game([[0, grid]], [[0, 0]]).A
    assert buffers.find_grid(0) == has_grid
    assert ("residues" in attached) == has_residues


def test_the_error_of_a_column_from_a_poor_inverse_is_bounded(kernel):
    poly = polytope()
    poly.inverse *= 0.5
    error = kernel["polytope.refinement"]._slack_column(poly, 0)
    assert error >= abs(poly.integer_column[HEIGHT] - 2 / 3) > 0.3


# The tracing procedure


@either_side
@pytest.mark.parametrize(("miss", "status"), [(0.0, ENDED), (-1e-8, CLOSE_CALL), (1e-8, CLOSE_CALL)])
def test_the_end_of_a_traced_path_is_checked(kernel, side, miss, status):
    entry, state = kernel["tracing.entry"], end_of_path()
    entry._begin, entry._walk = always(True), always(ENDED)
    for poly in (state.p, state.q):  # The first slot holds the payoff of a best response.
        poly.size, poly.support, poly.columns = 3, [3, 0, 1], [padded([-1.0] * 3), *poly.columns]
        poly.values[HEIGHT : HEIGHT + 3] = 1.5, 0.5, 0.5
    getattr(state, side).values[HEIGHT] += miss
    state.p_player, state.q_player = (
        Record(polytope=poly, prior_column=0, prior_game=0) for poly in (state.p, state.q)
    )
    state.anchor = entry.NOT_STARTED
    assert entry._trace(state) == status


@pytest.mark.parametrize(("lead", "response"), [(1e-12, 1), (4 * EPSILON, -1)])
def test_the_best_response_to_the_prior_must_lead_by_more_than_rounding(kernel, lead, response):
    player = Record(polytope=polytope(), prior_column=padded([1.5, 1.5 + lead, 1.0]))
    assert kernel["tracing.slopes"].best_response_to_prior(player) == response


@pytest.mark.parametrize("by_rows", [False, True])
@pytest.mark.parametrize(("residuals", "close"), [((1e-12, 0.0), 3e-12), ((0.0, 1e-12), 1.5e-12)])
def test_a_row_falls_first_only_if_it_wins_by_the_errors_of_both_rows(kernel, by_rows, residuals, close):
    entry = kernel["tracing.entry"]
    if by_rows:
        entry.slopes.stays_positive = always(False)
    for gap in (close, 2 * close):
        player, other = at_origin([0.5, 0.5 + gap], [1.0, 1.0], *residuals), at_origin([1.0], [0.0])
        assert entry._falls_first(player, 0, other, 2.0) == (gap > close)
        player, other = (at_origin([value], [1.0], *residuals) for value in (0.5, 0.5 + gap))
        assert entry._falls_first(player, 0, other, 2.0) == (gap > close)


@pytest.mark.parametrize(("value", "slope", "farthest"), [(1e-5, 1e-4, 2.0), (0.5, 1.0, 0.5)])
def test_no_row_falls_first_on_a_tiny_slope_or_in_a_tie_with_t(kernel, value, slope, farthest):
    player = at_origin([value], [slope], 0.0, 1e-6)
    assert not kernel["tracing.entry"]._falls_first(player, 0, at_origin([1.0], [0.0]), farthest)


@pytest.mark.parametrize(("gap", "is_proved"), [(3e-6, False), (5e-6, True)])
def test_the_error_of_t_counts_in_a_pivot(kernel, gap, is_proved):
    player, anchored = at_origin([0.5, 0.5 + gap], [1.0, 1.0]), at_origin([0.0], [1.0], 1e-6)
    assert kernel["tracing.slopes"].leaves_by_row_bounds(player, player.edge, 0, anchored, 0) == is_proved
    assert kernel["tracing.entry"]._move_along_edge(player, player.edge, 0, anchored, 0) == is_proved


def test_the_error_of_t_grows_as_the_slope_of_the_anchor_nears_its_own_error(kernel):
    error_of_t = kernel["tracing.slopes"].error_of_t
    assert error_of_t(at_origin([0.0], [4e-6], 1e-9, 1e-6), 0, 2.0) == pytest.approx(1e-3)
    assert error_of_t(at_origin([0.0], [1e-6], 1e-9, 1e-6), 0, 2.0) == 1.0


class Address(Record):
    """A player that can be found from the sum of both players' addresses."""

    def __add__(self, other):
        return Address(both=(self, other))

    def __sub__(self, one):
        return next(player for player in self.both if player is not one)


def tracing_state(p_player, q_player):
    """Return the record of a path on which t falls from 0.5, and P's first slack is the anchor."""
    p, q = Address(**vars(p_player)), Address(**vars(q_player))
    state = Record(p=p.polytope, q=q.polytope, p_player=p, q_player=q, anchored=p, t=0.5, t_direction=-1.0)
    vars(state).update(anchor=p.polytope.first_slack, left=0, steps=0)
    return state


@pytest.mark.parametrize(
    ("anchor_slope", "in_p", "in_q", "ends"),
    [
        (-1.0, 1.0, 1.0, True),
        (-1e-4, 1.0, 1.0, False),
        (-1.0, 0.5 + 1e-7, 1.0, False),
        (-1.0, 1.0, 0.5 + 1e-7, False),
    ],
)
def test_t_reaches_zero_only_in_a_sure_direction_and_clear_of_all_rows(
    kernel, anchor_slope, in_p, in_q, ends
):
    entry = kernel["tracing.entry"]
    p, q = at_origin([0.0, in_p], [anchor_slope, 1.0], 0.0, 1e-6), at_origin([in_q], [1.0], 0.0, 1e-6)
    assert entry._move_t(tracing_state(p, q)) == (entry.T_LEAVES if ends else entry.UNPROVEN)


def test_t_does_not_move_to_a_tie(kernel):
    entry = kernel["tracing.entry"]
    state = tracing_state(at_origin([0.0, 0.25], [-1.0, 1.0]), at_origin([0.25], [1.0]))
    assert entry._move_t(state) == entry.UNPROVEN


@pytest.mark.parametrize(
    ("phase", "falls", "is_proved"),
    [
        ("REPLACE_ANCHOR", [1.0], True),
        ("REPLACE_ANCHOR", [1e-4], False),
        ("PIVOT", [1.0], True),
        ("PIVOT", [1.0, 1.0], False),
    ],
)
def test_no_variable_enters_on_a_tiny_entry_or_in_a_tie(kernel, phase, falls, is_proved):
    entry = kernel["tracing.entry"]
    p, q = (at_origin([0.5, 0.5], falls, 0.0, 1e-6) for _ in range(2))
    entry.edge_of, entry.exchange = always(p.edge), always(None)
    assert (entry._enter(tracing_state(p, q), 1, getattr(entry, phase)) != entry.UNPROVEN) == is_proved


@pytest.mark.parametrize(("value", "is_set_up"), [(1e-9, True), (1e-3, False)])
def test_setting_up_fails_if_t_does_not_settle(kernel, value, is_set_up):
    slopes = kernel["tracing.slopes"]
    slopes._set_slopes = slopes._set_values = always(True)
    assert slopes.set_up(tracing_state(at_origin([value], [1.0]), at_origin([1.0], [1.0])), 2) == is_set_up


def test_steps_of_t_and_pivots_add_their_errors_to_the_bounds(kernel):
    slopes, player = kernel["tracing.slopes"], at_origin([0.5], [1.0], 0.0, 1e-6)
    slopes.shift_values(player, 0.25)
    assert player.polytope.residual_bound > 0.25e-6
    slopes.pivot_slopes(player, player.edge, 0)
    assert player.slope_residual > 2e-6


def test_a_tie_in_a_pivot_is_not_decided_by_the_bounds_of_its_rows(kernel):
    player, anchored = at_origin([0.5, 0.5], [1.0, 1.0]), at_origin([0.0], [1.0])
    assert not kernel["tracing.entry"]._move_along_edge(player, player.edge, 0, anchored, 0)


@pytest.mark.parametrize(("row", "column"), [(0, 0), (-1, 0), (0, -1)])
def test_tracing_does_not_begin_with_a_response_in_doubt(kernel, row, column):
    entry, state = kernel["tracing.entry"], end_of_path()
    entry.slopes.best_response_to_prior, entry.slopes.set_up = lambda response: response, always(True)
    vars(state).update(p_player=column, q_player=row, left=0)
    state.p.target, state.q.target = {}, {}
    assert entry._begin(state) == (row == column)


def test_a_solved_column_of_slopes_has_a_bound_on_its_residual(kernel):
    solve, poor = kernel["tracing.slopes"]._solve, polytope()
    poor.inverse *= 0.5
    assert solve(polytope([[2, 1], [2, 2]]), padded([1.0, 1.0]), np.zeros(ROOM)) > 0.0
    assert solve(poor, padded([1.0, 1.0]), np.zeros(ROOM)) > 0.24


# Support enumeration


@pytest.mark.parametrize(
    ("rows", "multipliers", "is_refuted"),
    [
        ([1.5, 1.5, 1.5 + 1e-9, 1.5], [2.0, 0.0], True),
        ([1.5, 1.5, 1.5 + 4 * EPSILON, 1.5], [2.0, 0.0], False),
        ([1.5, 1.5, 1.5, 1.5], [4.0, 0.0], False),
        ([1.5, 1.5, 1.5, 1.5], [0.5, 0.0], False),
        ([2.0, 2.0, 1.0, 2.0], [-3.0, 5.0], False),
    ],
    ids=["a proof", "within rounding", "too large", "too small", "negative"],
)
def test_a_support_is_refuted_only_by_multipliers_that_prove_it(kernel, rows, multipliers, is_refuted):
    feasibility = kernel["support.feasibility"]
    feasibility._tableau_row = always(multipliers)
    state = Record(size=2, response_count=4, responses=range(4), nonbasic=[4, 5], multipliers=np.zeros(4))
    assert feasibility._is_refuted(state, polytope(columns=[rows, rows])) == is_refuted


@pytest.mark.parametrize(
    "fault",
    [
        {},
        {"best_outside": 1 - 1e-13},
        {"weights": [0.3, 0.3]},
        {"weights": [np.nan, 1 / 3]},
        {"inverse": np.zeros((2, 2))},
        {"response_count": 3},
        {"basic": [0, 2], "inverse": [[2 / 3, -1 / 3], [0, 0]]},
        {"payoffs": [[2, 1], [2, 2]], "inverse": [[1, -0.5], [-1, 1]], "weights": [0.5, 1e-17]},
    ],
)
def test_a_support_is_accepted_only_if_its_solution_clears_every_bound(kernel, fault):
    feasibility = kernel["support.feasibility"]
    feasibility._tableau_row = lambda state, row: state.inverse[row]
    state = Record(size=2, response_count=2, responses=[0, 1], basic=[0, 1], nonbasic=[2, 3], payoffs=PAYOFFS)
    vars(state).update(weights=[1 / 3, 1 / 3], inverse=np.linalg.inv(PAYOFFS[:2, :2]), best_outside=5 / 6)
    vars(state).update(fault)
    assert feasibility._is_fully_mixed(state, polytope(state.payoffs), state.best_outside) == (not fault)


def test_the_defect_of_an_inverse_allows_for_rounding(kernel):
    feasibility = kernel["support.feasibility"]
    feasibility._tableau_row = lambda _, row: [[1, -0.5], [-1, 1]][row]
    state = Record(size=2, responses=[0, 1], basic=[0, 1], nonbasic=[2, 3])
    assert 0.0 < feasibility._measure_inverse(state, polytope([[2, 1], [2, 2]]))[1] < 1e-12


@pytest.mark.parametrize("doubted", ["rows", "columns"])
def test_a_pair_with_an_undecided_half_is_kept_for_the_exact_check(kernel, doubted):
    entry, verdicts = kernel["support.entry"], kernel["support.feasibility"]
    entry.judge_player = lambda _, player, __: (
        verdicts.UNDECIDED if player == doubted else verdicts.FULLY_MIXED
    )
    state = Record(rows="rows", columns="columns", size=2, steps=0)
    assert entry._test_pair(state)
    assert state.support_size == entry.pairs.UNKNOWN_SIZE


def test_the_order_of_floats_is_not_trusted_where_rounding_could_change_it(kernel):
    workspace = kernel["support.workspace"]
    runs = np.array([[1.0, 2.0], [1.0, 1 + EPSILON], [0.0, 1e-320], [-np.inf, 1.0]])
    assert workspace._have_near_ties(runs).tolist() == [False, True, True, True]
    assert not workspace._floats_keep_order(None, Precision.INTEGERS, np.array([2.0**53]))
    fractions = Record(payoffs=Record(block=always((np.array([2**25]), np.array([2**25])))))
    assert not workspace._floats_keep_order(fractions, None, runs)


# Vertex enumeration


def search_tree(poly, **fields):
    tree = Record(polytope=poly, objective=padded([1.0, 1.0]), objective_size=1.0, nonbasic_count=0)
    tree.labels, tree.leaving_rows, tree.leaving_labels = np.zeros((3, ROOM), int)
    tree.costs, tree.cost_errors, tree.entry_errors, tree.table = np.zeros((4, ROOM))
    tree.basis, tree.stack = np.zeros((2, ROOM), np.uint64)
    vars(tree).update({"words": 1, "stride": WIDTH, "pending": 0, "stack_room": ROOM} | fields)
    return tree


@pytest.mark.parametrize("row", [2, HEIGHT])
@pytest.mark.parametrize("is_clear", [True, False])
def test_a_value_within_its_error_may_be_zero(kernel, row, is_clear):
    entry, poly, labelling = kernel["enumeration.entry"], polytope(), np.zeros(1, np.uint64)
    poly.values[row] = 1e-13 if is_clear else 1e-15
    assert entry._least_value(poly) == (1.0 if is_clear else -1.0)
    assert entry._label_with_margin(poly, labelling, 1) == is_clear
    assert entry.has_label(labelling, poly.first_slack + 2) == (row == 2 and not is_clear)
    assert entry.has_label(labelling, poly.first_strategy) == (row == 2 or is_clear)


@pytest.mark.parametrize(
    ("cost", "leaving", "is_decided"),
    [(1e-3, 2, True), (1e-3, NO_ROW, False), (1e-6, 2, False), (-1e-6, 2, False)],
)
def test_pricing_stops_at_a_cost_within_its_error_or_an_unproved_row(kernel, cost, leaving, is_decided):
    entry, tree = kernel["enumeration.entry"], search_tree(polytope())
    entry.edge_of, entry.leaving_in_close_call = always(Edge(0, 0, 2, 1.0, 1e-6)), always(leaving)
    tree.table[HEIGHT] = -cost
    assert entry._price_variable(tree, tree.polytope, 4, True) == is_decided


@pytest.mark.parametrize(("excess", "is_above"), [(1e-12, True), (1e-14, False)])
def test_a_basis_is_left_out_only_if_it_is_surely_above_the_level(kernel, excess, is_above):
    tree = search_tree(polytope(), level=2 / 3 - excess)
    assert kernel["enumeration.entry"]._is_above_level(tree) == is_above


@pytest.mark.parametrize("errors", ["cost_errors", "entry_errors"])
@pytest.mark.parametrize("variable", [0, 1])
@pytest.mark.parametrize(("new_cost", "verdict"), [(1e-5, 1), (-1e-5, 0), (1e-7, -1), (-1e-7, -1)])
def test_a_child_is_decided_only_beyond_the_errors(kernel, errors, variable, new_cost, verdict):
    entry, tree = kernel["enumeration.entry"], search_tree(polytope(), nonbasic_count=2)
    tree.costs[:2], tree.table[[0, WIDTH]], tree.labels[:2] = (1.0, 1 + new_cost), 1.0, (1, 2)
    tree.leaving_labels[0], getattr(tree, errors)[variable] = 3, 1e-6
    assert entry._is_child(tree, 0) == verdict
    assert entry._push_children(tree) == (verdict >= 0)


@pytest.mark.parametrize(
    ("value", "residual", "may_have"), [(-1e-9, 1e-15, False), (-1e-15, 1e-15, True), (-1.0, 1e-3, True)]
)
def test_a_partner_is_ruled_out_only_by_a_reliable_negative_value(kernel, value, residual, may_have):
    entry, partner = kernel["enumeration.entry"], polytope(residual_bound=residual)
    entry.go_to_basis, entry._minimise_over_face, partner.values[2] = always(True), always(False), value
    state = Record(walked=search_tree(polytope()), other=search_tree(partner, level=0.0))
    state.labelling = np.zeros(1, np.uint64)
    assert entry._may_have_partner(state) == may_have


@pytest.mark.parametrize("failing", [None, "go_to_basis", "_least_value", "_price", "_push_children"])
def test_a_basis_that_floats_cannot_explore_is_handed_back(kernel, failing):
    entry, tree = kernel["enumeration.entry"], search_tree(polytope(), pending=1, level=np.inf)
    entry.go_to_basis = entry._least_value = entry._price = entry._push_children = always(1)
    if failing:
        setattr(entry, failing, always(-1.0 if failing == "_least_value" else False))
    state = Record(
        explored=0, limit=1, found=np.zeros(4, np.uint64), statuses={}, found_count=0, found_room=4
    )
    entry._explore(state, tree, entry.FIND_DEGENERACY)
    assert state.statuses == ({0: CLOSE_CALL} if failing else {})


@pytest.mark.parametrize(
    ("is_priced", "leaving", "is_found"), [(True, 1, True), (False, 1, False), (True, 0, False)]
)
def test_the_search_for_a_face_stops_at_a_close_call(kernel, is_priced, leaving, is_found):
    entry, tree = kernel["enumeration.entry"], search_tree(polytope(), nonbasic_count=1)
    tree.labels[0], tree.costs[0] = 1, -1.0

    def pivot(*_):
        tree.costs[0] = 1.0
        return leaving

    entry._set_objective, entry._price, entry.pivot = always(None), always(is_priced), pivot
    assert entry._minimise_over_face(Record(other=tree)) == is_found


def test_the_level_of_a_face_allows_for_rounding(kernel):
    entry, tree = kernel["enumeration.entry"], search_tree(polytope(), allowed={})
    state = Record(labelling=np.array([1 << tree.polytope.first_slack], np.uint64))
    entry._set_objective(state, tree, tree.polytope)
    assert tree.level > 2 * entry.GENERIC_SHARE - 1


def test_a_cost_within_its_rounding_is_a_close_call(kernel):
    entry, tree = kernel["enumeration.entry"], search_tree(polytope())
    entry.edge_of, tree.table[HEIGHT] = always(Edge(0, 0, 2, 1.0, 0.0)), EPSILON
    assert not entry._price_variable(tree, tree.polytope, 4, False)


@pytest.mark.parametrize(("a_error", "b_error"), [(0.0, 0.0), (0.5, 0.0), (0.0, 0.5), (0.5, 0.5)])
def test_the_error_of_a_product_covers_both_factors_and_rounding(kernel, a_error, b_error):
    bound = kernel["enumeration.entry"]._product_error(0.1, a_error, 0.7, b_error)
    greatest = (Fraction(0.1) + Fraction(a_error)) * (Fraction(0.7) + Fraction(b_error))
    assert bound * (1 + 1e-9) >= abs(greatest - Fraction(0.1 * 0.7)) > 0
