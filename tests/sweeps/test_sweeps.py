import csv
import json
import os
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.sweeps import analysis
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.results import Histogram, Results, Summary, SweepPoint
from lhtui.sweeps.saved import load_sweep

OPTIONS = {"size": "6,5x9", "method": "lh,capped", "cap": "2:3", "seed": 3}


def untimed(document):
    return [point | {"seconds": 0} for point in document["points"]]


def test_points_come_in_the_order_given():
    points = lhtui.sweep(size=[8, (3, 4)], rho="0.5,-1", method=["capped", "lh"], cap=[5, 2], games=1)[
        "points"
    ]
    assert [(p["columns"], p["rho"], p["method"], p["cap"]) for p in points] == [
        (columns, rho, *method)
        for columns in (8, 4)
        for rho in (0.5, -1)
        for method in (("capped", 5), ("capped", 2), ("lh", None))
    ]


def test_the_papers_statistics_come_out():
    (point,) = lhtui.sweep(size=20, games=200_000)["points"]
    assert point["mean"] == pytest.approx(27.39, abs=0.4)
    assert (point["mode"], point["quantiles"]["0.25"], point["quantiles"]["0.75"]) == (
        2,
        7,
        pytest.approx(34, abs=1),
    )


def test_every_row_and_every_example_is_that_of_its_game():
    document = lhtui.sweep(**OPTIONS, games=40, csv="rows.csv")
    rows = list(csv.DictReader(Path("rows.csv").read_text().splitlines()))
    assert len(rows) == 6 * 40
    for row in rows:
        game = lhtui.load("{family}:{rows}x{columns},seed={seed},index={index}".format(**row))
        run = lhtui.solve(game, row["method"], cap=int(row["cap"] or 1), arithmetic="exact")
        assert (run.steps, run.label, run.fallback) == (
            int(row["steps"]),
            int(row["label"]),
            int(row["fallback"]),
        )
    for point in document["points"]:
        own = [
            row for row in rows if (row["rows"], row["cap"]) == (str(point["rows"]), str(point["cap"] or ""))
        ]
        assert point["steps"] == Counter(row["steps"] for row in own)
        assert point["supports"] == Counter(row["support"] for row in own)
        assert point["steps_examples"] == {row["steps"]: int(row["index"]) for row in reversed(own)}
        assert point["longest"].endswith(f"index={point['steps_examples'][str(point['max'])]}")


@pytest.mark.parametrize(("family", "games"), [("uniform", 20_000), ("integer", 60)])
def test_the_result_does_not_depend_on_the_workers(family, games):
    one, five = (
        lhtui.sweep(**OPTIONS, family=family, games=games, workers=n, csv=f"{n}.csv") for n in (1, 5)
    )
    assert untimed(one) == untimed(five)
    assert Path("1.csv").read_bytes() == Path("5.csv").read_bytes()


def test_a_resumed_sweep_equals_an_unbroken_one_down_to_its_rows():
    lhtui.sweep(**OPTIONS, games=333, out="saved.json")
    resumed = lhtui.sweep(resume="saved.json", games=1000, csv="resumed.csv")
    assert untimed(resumed) == untimed(lhtui.sweep(**OPTIONS, games=1000, csv="whole.csv"))
    assert Path("resumed.csv").read_bytes() == Path("whole.csv").read_bytes()
    assert json.loads(Path("saved.json").read_text()) == resumed


def test_a_sweep_saved_in_version_1_still_resumes():
    resumed = lhtui.sweep(resume=Path(__file__).parents[1] / "data/sweep-1.json", out="new.json", games=50)
    unbroken = untimed(lhtui.sweep(size=4, rho=-0.7, cap="2,3", games=50))
    assert untimed(resumed) == [point | {"products": {}} for point in unbroken]


def test_games_at_the_limit_are_unfinished():
    (free,), (cut,) = (lhtui.sweep(size=10, games=500, max_steps=limit)["points"] for limit in (None, 8))
    assert cut["unfinished"] == sum(count for steps, count in free["steps"].items() if int(steps) > 8) > 0
    assert (cut["max"], cut["lower_bounds"], sum(cut["supports"].values())) == (
        8,
        True,
        500 - cut["unfinished"],
    )


def test_a_vast_game_is_swept_without_being_stored():
    (point,) = lhtui.sweep(size=20_000, cap=10, games=1)["points"]
    assert point["unfinished"] == 0
    assert point["max"] > 100


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[: len(text) // 2],
        lambda text: text.replace('"steps": {"2"', '"steps": {"1"'),
        lambda text: text.replace('"seed": "0"', '"seed": "1"'),
        lambda text: text.replace('"steps": {', '"steps": null, "x": {'),
        lambda text: text.replace('"supports"', '"sports"'),
        lambda text: text.replace('"version": 1', '"version": 99'),
        lambda text: "[]",
        lambda text: "\0" * len(text),
    ],
)
def test_a_damaged_save_is_refused_and_left_alone(damage):
    lhtui.sweep(size=5, games=100, out="saved.json")
    damaged = damage(Path("saved.json").read_text())
    Path("saved.json").write_text(damaged)
    with pytest.raises(lhtui.GameError, match=r"saved\.json is damaged"):
        lhtui.sweep(resume="saved.json")
    assert Path("saved.json").read_text() == damaged


def test_the_last_good_save_survives_a_full_disk(monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    lhtui.sweep(size=5, games=100, out="saved.json")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(lhtui.GameError, match="no space left"):
        lhtui.sweep(resume="saved.json", games=200)
    assert load_sweep(Path("saved.json")).points[0].summary.games == 100


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"size": 0}, "size"),
        ({"size": "9:3"}, "size: the range"),
        ({"size": "1:1000000"}, "size has more values"),
        ({"size": "1:200", "cap": "1:200"}, "more points"),
        ({"size": 1_000_000}, "memory"),
        ({"size": 10**9, "cap": 10}, "size"),
        ({"cap": "2:x"}, "cap"),
        ({"cap": []}, "cap"),
        ({"rho": 1.5}, "rho"),
        ({"rho": "0:1:0"}, "rho"),
        ({"rho": 0.5, "family": "uniform"}, "rho applies only"),
        ({"family": "hard", "size": 5}, "even"),
        ({"method": "fast"}, "method"),
        ({"games": 0}, "games"),
        ({"seed": -1}, "seed"),
        ({"workers": 0}, "workers"),
        ({"out": "no/folder.json"}, "cannot write"),
        ({"out": "same", "csv": "same"}, "csv"),
    ],
)
def test_a_bad_option_is_refused_by_name(options, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        lhtui.sweep(**options)


@given(
    st.lists(st.integers(1, 12), min_size=1),
    st.lists(st.floats(-1, 1) | st.sampled_from([0.1, 0.2, 0.3, 0.4]), min_size=1),
)
def test_a_plan_survives_being_written_as_options(caps, rhos):
    plan = make_plan({"cap": caps, "rho": rhos, "size": "2:8:2,3x4"})
    assert make_plan(plan.options()) == plan


def test_a_range_of_decimals_includes_both_ends():
    plan = make_plan({"rho": "-1:1:0.1"})
    assert plan.values("rho") == [tenths / 10 for tenths in range(-10, 11)]
    assert "--rho=-1:1:0.1" in plan.command()


def histogram(values):
    return Histogram.of(np.array(values), np.arange(len(values)))


@given(st.lists(st.integers(2, 30), min_size=2), st.sampled_from(["0.25", "0.5", "0.95", "0.995"]))
def test_statistics_follow_their_definitions(values, share):
    found = histogram(values)
    assert found.quantile(share) == min(
        v for v in values if 1000 * sum(w <= v for w in values) >= round(1000 * float(share)) * len(values)
    )
    assert found.mean == pytest.approx(np.mean(values))
    assert found.standard_error == pytest.approx(np.std(values, ddof=1) / len(values) ** 0.5)


def made_up(options, samples):
    empty = Results.empty(make_plan(options))
    return [
        SweepPoint(p.source, p.solver, Summary(histogram(each)))
        for p, each in zip(empty.points, samples, strict=True)
    ]


def test_caps_within_the_noise_are_level_with_the_best():
    best = analysis.best_cap(made_up({"cap": "2:4"}, [[50, 52] * 9, [10, 20] * 9, [11, 21] * 9]))
    assert (best.point.parameters["cap"], best.within_noise) == (3, [4])


def test_a_cubic_has_exponent_three():
    fit = analysis.growth(made_up({"size": "2,4,10"}, [[8], [64], [1000]]))
    assert fit == pytest.approx((3, 0, 2, 10))
