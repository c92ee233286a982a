"""The verdicts of `reproduce` on made-up results: True agrees, False differs, and None cannot tell."""

from dataclasses import replace

import numpy as np
import pytest

from lhtui.sweeps.paper import FIGURES
from lhtui.sweeps.results import Histogram, Results, Summary
from lhtui.views.sweep.findings import claims_in_full, claims_summary

GAMES = 10_000


def histogram(counts):
    values = sorted(counts)
    return Histogram(np.array(values), np.array([counts[value] for value in values]), np.arange(len(values)))


def summary(steps, supports=None, **fields):
    """A summary from counts of games by steps and by support size. By default all games are finished."""
    return Summary(histogram(steps), histogram(supports or {2: sum(steps.values())}), **fields)


def with_mean(mean, **fields):
    """Many games that take the whole numbers of steps on either side of this mean."""
    above = round(mean % 1 * GAMES)
    return summary({int(mean): GAMES - above, int(mean) + 1: above}, **fields)


def noisy(mean, error):
    """Two games, with this mean and this standard error."""
    return summary({round(mean - error): 1, round(mean + error): 1})


def claims(name, made_up):
    """A figure's claims, if each point has this summary, or the one that this function makes for it."""
    figure = FIGURES[name]
    empty = Results.empty(figure.plan())
    points = (
        replace(point, summary=made_up(point) if callable(made_up) else made_up) for point in empty.points
    )
    return list(figure.compare(replace(empty, points=tuple(points))))


def verdicts(name, made_up):
    found = {claim.subject: claim.agrees for claim in claims(name, made_up)}
    assert all(verdict is None or type(verdict) is bool for verdict in found.values())
    return found


def size(point):
    return point.parameters["size"][0]


@pytest.mark.parametrize(
    ("name", "exponent", "verdict"),
    [
        *(("lh-growth", *case) for case in [(5.9, False), (6.1, True), (7.9, True), (8.1, False)]),
        *(("capped-growth", *case) for case in [(0.89, False), (0.91, True), (1.09, True), (1.11, False)]),
    ],
)
def test_a_growth_exponent_agrees_within_its_tolerance(name, exponent, verdict):
    found = verdicts(name, lambda point: with_mean(100 * (size(point) / 20) ** exponent))
    assert found["growth exponent"] is verdict


def test_noise_widens_the_tolerance_of_an_exponent():
    found = verdicts("capped-growth", lambda point: noisy(size(point) ** 1.2, size(point) ** 1.2 / 2))
    assert found["growth exponent"] is True


@pytest.mark.parametrize(("mean", "verdict"), [(lambda n: n**3, True), (lambda n: 100 * 1.05**n, False)])
def test_only_a_steady_slope_is_one_polynomial(mean, verdict):
    found = verdicts("lh-growth", lambda point: noisy(mean(size(point)), mean(size(point)) / 100))
    assert found["slope on log axes"] is verdict


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [
        (3.0, 2.6, [True, True]),
        (2.6, 3.0, [True, False]),
        (2.8, 2.795, [True, None]),
        (3.1, 2.8, [False, True]),
        (2.8, 2.5, [False, True]),
    ],
)
def test_the_mean_and_the_trend_of_the_shortest_path(first, last, expected):
    found = verdicts("shortest-growth", lambda point: with_mean(first if size(point) == 10 else last))
    assert [found["mean"], found["trend with size"]] == expected


@pytest.mark.parametrize(("mean", "verdict"), [(23, False), (24, True), (31, True), (32, False)])
def test_the_mean_at_size_20_agrees_within_four_standard_errors(mean, verdict):
    assert verdicts("steps-20", noisy(mean, 1))["mean"] is verdict


@pytest.mark.parametrize(
    ("quantiles", "verdict"),
    [
        ((7, 34, 91, 203), True),
        ((7, 34, 92, 199), True),
        ((8, 35, 93, 208), False),
        ((6, 33, 89, 198), False),
    ],
)
def test_quantiles_agree_within_two_percent(quantiles, verdict):
    found = verdicts("steps-20", summary(dict(zip((*quantiles, 999), (250, 500, 200, 45, 5), strict=True))))
    assert {found[name] for name in ("1st quartile", "3rd quartile", "95%", "99.5%")} == {verdict}


@pytest.mark.parametrize("name", ["steps-20", "steps-40", "steps-100"])
@pytest.mark.parametrize(("at_four", "verdict"), [(99, True), (130, None), (131, False)])
def test_another_mode_differs_only_beyond_noise(name, at_four, verdict):
    assert verdicts(name, summary({2: 100, 4: at_four}))["mode"] is verdict


@pytest.mark.parametrize(("even", "odd", "verdict"), [(120, 100, True), (100, 120, True), (105, 100, None)])
def test_even_and_odd_steps_are_apart_only_beyond_noise(even, odd, verdict):
    counts = {steps: odd if steps % 2 else even for steps in range(2, 30)}
    assert verdicts("steps-40", summary(counts))["even and odd steps"] is verdict


def test_a_general_decline_is_not_taken_for_two_distributions():
    counts = {steps: 10_000 * (30 - steps) for steps in range(2, 30)}
    assert verdicts("steps-40", summary(counts))["even and odd steps"] is None


@pytest.mark.parametrize(
    ("name", "made_up", "subject", "verdict"),
    [
        ("shortest-40", with_mean(2.89), "mean", True),
        ("shortest-40", with_mean(2.91), "mean", False),
        ("shortest-40", with_mean(2.69), "mean", False),
        ("shortest-40", summary({2: 9, 12: 1}), "longest", True),
        ("shortest-40", summary({2: 9, 11: 1}), "longest", False),
        ("shortest-40", summary({2: 9, 13: 1}), "longest", False),
        ("capped-100", summary({10: 100, 12: 131}), "shape", True),
        ("capped-100", summary({10: 100, 12: 130}), "shape", False),
        ("supports-20", summary({2: 1000}, {20: 991, 22: 9}), "large supports", True),
        ("supports-20", summary({2: 1000}, {20: 990, 22: 10}), "large supports", False),
        ("supports-100", summary({2: 1000}, {100: 1000}), "large supports", True),
        ("supports-100", with_mean(2), "mean support", None),
        ("covariant-supports-20", summary({2: 1}, {15: 1}), "centre", False),
        ("covariant-supports-20", summary({2: 1}, {16: 1}), "centre", True),
        ("covariant-supports-100", summary({2: 1}, {99: 1}), "centre", True),
        ("covariant-supports-100", summary({2: 1}, {100: 1}), "centre", False),
        ("covariant-steps-20", with_mean(27.4), "mean", True),
        ("covariant-steps-20", with_mean(27.3), "mean", False),
        ("covariant-steps-20", with_mean(8), "1st quartile", True),
        ("covariant-steps-20", with_mean(7), "1st quartile", False),
        ("covariant-steps-100", with_mean(40_000), "mean", None),
    ],
)
def test_a_claim_about_one_histogram(name, made_up, subject, verdict):
    assert verdicts(name, made_up)[subject] is verdict


@pytest.mark.parametrize(
    ("by_cap", "expected"),
    [({2: 500, 20: 100, 21: 9}, [True, True]), ({2: 500, 21: 10}, [True, False]), ({}, [False, True])],
)
def test_fallbacks_must_become_fewer_and_then_very_few(by_cap, expected):
    found = verdicts(
        "fallbacks", lambda point: with_mean(5, fallbacks=by_cap.get(point.parameters["cap"], 0))
    )
    assert [found["as the cap rises"], found["above cap 20"]] == expected


@pytest.mark.parametrize(("at_ten", "verdict"), [(990, True), (1002, True), (1003, False)])
def test_the_best_cap_agrees_if_ten_is_level_with_it(at_ten, verdict):
    means = {10: at_ten, 12: 1000}
    found = verdicts("best-cap", lambda point: noisy(means.get(point.parameters["cap"], 2000), 1))
    assert found == {"best cap": verdict}


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ({-0.7: 200}, [True, True]),
        ({-0.7: 200, -0.6: 202}, [True, True]),
        ({-0.7: 200, -0.6: 203}, [False, True]),
        ({-0.7: 200, 0.5: 150}, [True, False]),
    ],
)
def test_the_hardest_rho_and_the_fall_from_zero(changed, expected):
    def made_up(point):
        rho = point.parameters["rho"]
        return noisy(changed.get(rho, 100 - 50 * rho), 1)

    found = verdicts("rho", made_up)
    assert [found["hardest rho"], found["as rho rises from 0"]] == expected


@pytest.mark.parametrize(("at_twenty", "verdict"), [(97, True), (98, False), (110, False)])
def test_capped_must_clearly_beat_interleaved_at_every_size(at_twenty, verdict):
    def made_up(point):
        capped = at_twenty if size(point) == 20 else 50
        return noisy(capped if point.solver.name == "capped" else 100, 1)

    assert verdicts("interleaved", made_up) == {"capped against interleaved": verdict}


@pytest.mark.parametrize("method", ["capped", "interleaved"])
@pytest.mark.parametrize(("mean", "verdict"), [(97, False), (98, True), (150, True)])
def test_a_heuristic_helps_if_it_clearly_beats_lh_at_one_size(method, mean, verdict):
    def made_up(point):
        return noisy(mean if (point.solver.name, size(point)) == (method, 20) else 100, 1)

    expected = {"capped against lh": True, "interleaved against lh": True, f"{method} against lh": verdict}
    assert verdicts("covariant-heuristics", made_up) == expected


@pytest.mark.parametrize(
    ("support", "lh", "expected"),
    [
        (1, 1.6, [True, False]),
        (1.6, 1, [False, True]),
        (1, 1.4, [None, None]),
        pytest.param(0.001, 0.09, [None, None], id="too short to time"),
        (0.001, 0.11, [True, False]),
    ],
)
def test_a_race_is_won_only_by_a_clear_lead_and_never_by_capped(support, lh, expected):
    def made_up(point):
        seconds = {"support": support, "lh": lh, "capped": 1e-6, "mip": 100}
        return with_mean(5, seconds=seconds[point.solver.name])

    assert list(verdicts("rivals", made_up).values()) == expected
    assert set(verdicts("rivals-large", made_up).values()) == {expected[0]}


@pytest.mark.parametrize("name", ["running-time", "tracing", "doubling"])
def test_what_cannot_be_compared_with_the_paper_gets_no_verdict(name):
    assert set(verdicts(name, with_mean(5, seconds=1)).values()) == {None}


@pytest.mark.parametrize("name", ["running-time", "rivals"])
@pytest.mark.parametrize("finished", [9, 10])
def test_a_time_with_unfinished_games_is_shown_as_a_lower_bound(name, finished):
    found = claims(name, summary({5: 10}, {2: finished}, seconds=1))
    assert {"≥" in claim.ours for claim in found} == {finished < 10}


def test_each_verdict_is_shown_in_its_own_words():
    found = claims("shortest-40", with_mean(2.8)) + claims("covariant-steps-100", with_mean(5))
    assert [line.plain.split()[0] for line in claims_in_full(found, 200)] == ["agrees", "DIFFERS", "·"]
    assert "1 agrees, 1 differs, 1 to compare" in claims_summary(found).plain
