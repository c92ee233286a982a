import json
from functools import reduce
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.engine.methods.batches import Outcomes
from lhtui.sweeps import analysis
from lhtui.sweeps.batch import step_products
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.results import Summary, SweepPoint
from lhtui.sweeps.saved import load_sweep


def caps(*samples, cut=1):
    """Caps 2, 3, … with these steps, summed from two batches."""
    plan, batches = make_plan({"cap": range(2, 2 + len(samples))}), []
    for first, part in ((0, slice(cut)), (cut, slice(cut, None))):
        steps = [np.array(each[part], np.int64) for each in samples]
        sums = zip(steps, step_products(plan.solvers, steps), strict=True)
        batches.append([Summary.of(Outcomes(*[own] * 4), first, 0, products) for own, products in sums])
    return [
        SweepPoint(plan.sources[0], solver, reduce(Summary.merged, parts, Summary()))
        for solver, *parts in zip(plan.solvers, *batches, strict=True)
    ]


steps = st.integers(1, 50) | st.integers(1, 10**12)


@given(st.lists(st.tuples(steps, steps), min_size=2), st.integers(1, 5))
def test_the_error_is_that_of_the_differences_however_the_games_are_batched(games, cut):
    differences = [one - other for one, other in games]
    expected = np.std(differences, ddof=1) / len(games) ** 0.5
    assert analysis.error_of_difference(*caps(*zip(*games, strict=True), cut=cut)) == pytest.approx(expected)


def test_a_cap_that_is_always_a_little_worse_is_not_within_noise():
    best = analysis.best_cap(caps([10, 90] * 9, [11, 91] * 9, [91, 11] * 9))
    assert (best.point.parameters["cap"], best.within_noise, best.paired) == (2, [4], True)


def test_a_cap_far_above_the_best_is_never_called_level():
    best = analysis.best_cap(caps([10] * 17 + [9000], [10] * 18))
    assert (best.within_noise, best.too_noisy) == ([], [2])


def test_products_survive_resuming_and_are_guarded_by_a_checksum():
    lhtui.sweep(size=8, cap="2:4", games=40, out="s.json")
    resumed, whole = (
        lhtui.sweep(resume="s.json", games=90),
        lhtui.sweep(size=8, cap="2:4", games=90, workers=1),
    )
    assert list(whole["points"][2]["products"]) == ["2", "3"]
    assert resumed["points"][2]["products"] == whole["points"][2]["products"]
    resumed["points"][2]["products"]["2"] += 1
    Path("s.json").write_text(json.dumps(resumed))
    with pytest.raises(lhtui.GameError, match="checksum"):
        lhtui.sweep(resume="s.json")


def test_a_save_without_products_resumes_unpaired():
    saved = lhtui.sweep(size=8, cap="6:8", games=40)
    del saved["products_checksum"]
    for point in saved["points"]:
        del point["products"]
    Path("s.json").write_text(json.dumps(saved))
    assert lhtui.sweep(resume="s.json", games=90)["complete"]
    assert not analysis.best_cap(load_sweep(Path("s.json")).points).paired
