from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.common.stopping import Stopped, reporting_to
from lhtui.engine.equilibria.dominance import dominated

HALF, TINY = Fraction(1, 2), Fraction(1, 10**40)


def row_steps(A, weak=False):
    """The removals if the column player is indifferent, so that only rows can go."""
    steps = lhtui.dominance((A, np.zeros(np.shape(A), int)), weak=weak).steps
    return [(step.label, step.by) for step in steps]


def is_dominated(leads, weak):
    """Try the centre of all vertices of the set of mixtures that lose against no reply."""
    if not leads:
        return False
    size = len(leads)
    limits = [[fmpq(*each.as_integer_ratio()) for each in column] for column in zip(*leads, strict=True)]
    inequalities = limits + np.eye(size, dtype=int).tolist()
    total = fmpq_mat(len(inequalities), 1)
    for tight in combinations(inequalities, size - 1):
        if (system := fmpq_mat([[1] * size, *tight])).det():
            values = fmpq_mat(inequalities) * system.solve(fmpq_mat(size, 1, [1] + [0] * (size - 1)))
            total += values * int(min(values.entries()) >= 0)
    return (any if weak else all)(gain > 0 for gain in total.entries()[: len(limits)])


@st.composite
def games(draw):
    """Games full of ties and near ties, in which each reply has a scale of its own."""
    m, n = draw(st.integers(1, 5)), draw(st.integers(1, 4))
    cell = st.sampled_from([0, 0, 1, 2, 3, 4, 4, 2 + TINY, 2 - TINY])
    scale = st.sampled_from([1, 1, -1, Fraction(1, 3), 10**200, Fraction(1, 10**200)])

    def payoffs(own, replies):
        scales = [draw(scale) for _ in range(replies)]
        return [[draw(cell) * each for each in scales] for _ in range(own)]

    return lhtui.Game(payoffs(m, n), list(zip(*payoffs(n, m), strict=True)))


@given(games(), st.booleans())
def test_every_removal_is_proved_and_nothing_that_is_left_is_dominated(game, weak):
    m, left = game.shape[0], set(game.labels)

    def leads(label):
        """What each other strategy earns more than this one, against each reply."""
        own, replies = ([k for k in sorted(left) if (k > m) == side] for side in (label > m, label <= m))

        def earned(k):
            return np.array(
                [game.B[r - 1, k - m - 1] if k > m else game.A[k - 1, r - m - 1] for r in replies]
            )

        return {k: earned(k) - earned(label) for k in own if k != label}

    def beats(gains):
        return min(gains) >= 0 and (max(gains) if weak else min(gains)) > 0

    now = {each.label: each.strict for each in dominated(game)}
    for label in left:
        rivals = list(leads(label).values())
        assert (label in now, now.get(label, False)) == (
            is_dominated(rivals, True),
            is_dominated(rivals, False),
        )
    reduction = lhtui.dominance(game, weak=weak)
    for step in reduction.steps:
        rivals = leads(step.label)
        gains = sum(share * rivals[k] for k, share in step.by.items())
        assert sum(step.by.values()) == 1 and min(step.by.values()) > 0
        assert beats(gains) and step.strict == (min(gains) > 0)
        assert (len(step.by) == 1) == any(map(beats, rivals.values()))
        left.remove(step.label)
    assert reduction.labels == tuple(sorted(left))
    assert not any(is_dominated(list(leads(label).values()), weak) for label in left)


def test_a_margin_too_small_for_floats_decides():
    assert row_steps([[2, 0], [0, 2], [1 - TINY, 1]])[0][0] == 3
    assert row_steps([[2, 0], [0, 2], [1 + TINY, 1]], weak=True) == []
    assert row_steps([[2, 0], [0, 2], [1, 1]], weak=True) == []


def test_a_mixture_is_rounded_only_if_it_then_still_dominates():
    assert row_steps([[1.01, 0], [0, 0.97], [0.3, 0.4]]) == [(3, {1: HALF, 2: HALF})]
    ((_, by),) = row_steps([[17, 0], [0, 17], [5 - TINY, 12 - TINY]])
    assert by == {1: Fraction(5, 17), 2: Fraction(12, 17)}


def test_a_mixture_must_win_against_every_reply():
    assert row_steps([[4, 0, 0], [0, 4, 0], [1, 1, 1], [-9, -9, 2]]) == []


def test_a_tiny_loss_stops_weak_dominance_however_large_the_gain():
    assert row_steps([[2, 0, 9], [0, 2, 9], [1, 1, 0]]) == []
    assert row_steps([[2, 0, 9], [0, 2, 9], [1, 1, 0]], weak=True) == [(3, {1: HALF, 2: HALF})]
    assert row_steps([[2, 0, 9], [0, 2, 9], [1, 1 + TINY, 0]], weak=True) == []


def test_twins_do_not_dominate_each_other():
    assert row_steps([[1, 2], [1, 2], [1, 1]], weak=True) == [(3, {1: 1})]


def test_what_is_left_keeps_its_names():
    game = lhtui.Game([[1, 1, 0], [0, 0, 2]], [[0, 2, 1], [3, 1, 0]], title="t", rows="UD", columns="LMR")
    reduction = lhtui.dominance(game)
    assert [(step.label, step.by) for step in reduction.steps] == [(5, {4: 1}), (2, {1: 1}), (3, {4: 1})]
    left = reduction.game
    assert (left, left.title, left.rows, left.columns) == (lhtui.Game([[1]], [[2]]), "t", ("U",), ("M",))


def test_cournot_on_a_grid_shrinks_to_the_quantities_next_to_its_equilibrium():
    a, b = np.ogrid[:200, :200]
    assert lhtui.dominance((a * (180 - a - b), b * (180 - a - b))).labels == (60, 61, 62, 260, 261, 262)


def test_the_search_can_be_stopped():
    def stop(_):
        raise Stopped

    game = lhtui.load("uniform:20")
    with pytest.raises(Stopped), reporting_to(stop):
        lhtui.dominance(game)
