import re
from dataclasses import replace

import pytest

from lhtui.engine.methods.registry import LH, METHODS
from lhtui.sweeps import analysis
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.results import Results
from lhtui.sweeps.runner import Runner, make_pool
from lhtui.views.sweep import charts, findings, report
from lhtui.views.sweep.charts import ChartSpec
from lhtui.views.text.ascii import to_ascii
from tests.views.reading import Chart


@pytest.fixture(autouse=True)
def hopping():
    method = LH._replace(name="hopping", step="hop")
    METHODS.register(method)
    yield
    METHODS.unregister(method)


def swept(**options):
    plan = make_plan({"games": 30, "size": 8} | options)
    return Runner(Results.empty(plan), make_pool(plan)).run()


def printed(results):
    return "\n".join(line.plain for line in report.sweep_report(results, 120, log=False))


def test_steps_of_different_kinds_never_share_an_axis():
    results = swept(size="6,8", method="lh,capped,hopping")
    lh, _, hopping = results.points[:3]

    def names(kind, point):
        return [curve.name for curve in charts.chart_data(results, ChartSpec(kind, point, "size")).series]

    assert names("means", lh) == names("methods", lh) == ["lh", "capped"]
    assert names("means", hopping) == names("methods", hopping) == ["hopping"]
    assert names("seconds", lh) == ["lh", "capped", "hopping"]
    text = printed(results)
    assert "per game by size" in text.splitlines()[2]
    for words in ("mean hops", "games by hops", "games by pivots", "in hops over", "longest run in hops"):
        assert words in text


def test_a_lone_method_names_its_kind_of_step():
    text = printed(swept(method="support", size="3,4"))
    assert "games by pairs of supports" in text
    assert "supportss" not in text


def test_a_sweep_opens_on_the_point_with_the_most_steps():
    assert "games by steps · size 30" in printed(swept(size="4,30,8"))


def test_the_chosen_points_curve_is_shown_however_many_there_are():
    results = swept(size="3,4,5,6", rho="-0.5,0", method="lh,capped", games=3)
    for point in results.points:
        shown = charts.chart_data(results, ChartSpec("means", point, "rho")).series
        assert analysis.point_name(point, results.plan, apart_from="rho") in [curve.name for curve in shown]


def test_shortest_beside_others_says_that_its_search_is_not_counted():
    text = printed(swept(method="lh,shortest"))
    assert "shortest (search not counted)" in text
    assert "its search is not counted" in text
    assert "not counted" not in printed(swept(method="shortest"))


def test_the_longest_run_is_the_whole_sweeps():
    results = swept(size="30,4")
    assert printed(results).endswith(f"{results.points[0].longest} --method lh")


@pytest.mark.parametrize(
    ("methods", "caps", "words"),
    [
        ("capped", "2:30", "caps 2 to 30"),
        ("lh,capped", "2:30", "lh, caps 2 to 30"),
        ("lh,capped", "10", "lh, capped · cap 10"),
        ("doubling,capped", "2:30", "doubling, capped · caps 2 to 30"),
    ],
)
def test_caps_stand_for_the_method_only_where_no_other_takes_them(methods, caps, words):
    assert findings.describe_plan(make_plan({"method": methods, "cap": caps})) == f"uniform 20×20 · {words}"


@pytest.mark.parametrize("width", range(30, 70, 4))
def test_a_narrow_table_of_unlike_steps_fits_and_gives_no_mean_without_its_kind(width):
    results = swept(size="3,4", method="lh,support", games=2)
    lines = findings.statistics_table(results.started, results.plan, width)
    assert max(line.cell_len for line in lines) <= width
    assert "time" in lines[0]
    assert ("mean" in lines[0]) == ("counting" in lines[0])


@pytest.fixture(scope="module")
def caps():
    return swept(size=60, method="lh,capped", cap="2:30", games=300)


def drawn(results, kind, size, *, log=False):
    return report.draw_chart(results, ChartSpec(kind, analysis.default_point(results), "cap", log), *size)


@pytest.mark.parametrize("size", [(37, 9), (37, 11), (36, 13), (62, 22)])
def test_the_chart_of_caps_is_scaled_to_the_valley_and_gives_what_lies_above_it(caps, size):
    lh, cap_2, *_ = (point.summary.steps for point in caps.points)
    best = min(caps.points, key=lambda point: point.summary.steps.mean)
    cap, mean = best.parameters["cap"], best.summary.steps.mean
    lines = drawn(caps, "means", size)
    chart, text = Chart(lines), to_ascii("\n".join(line.plain for line in lines))
    assert chart.cells("◉")[0][0] == chart.x_ticks[cap]
    assert chart.shows(cap, mean, "◉")
    assert 0.8 * mean < min(chart.y_ticks) < max(chart.y_ticks) < 1.7 * mean
    assert re.search(rf"best cap {cap}\b", text)
    assert f"^ lh: {lh.mean:.0f} ~ {lh.standard_error:.0f}" in text
    assert chart.rows[-1].lstrip().startswith("▲")
    assert f"{cap_2.mean:.0f}" in chart.rows[-1]


def test_exactly_the_caps_within_noise_are_filled(caps):
    chart = Chart(drawn(caps, "means", (100, 20)))
    close = analysis.best_cap(caps.points).within_noise
    assert len(chart.cells("●")) == len(close) > 0
    assert all(any(abs(x - chart.column_of(cap)) < 1 for x, _ in chart.cells("●")) for cap in close)


def test_the_histograms_of_lh_and_of_the_best_cap_end_at_their_longest_runs(caps):
    lines = drawn(caps, "tails", (80, 16))
    chart, best = Chart(lines, log_x=True), analysis.default_point(caps)
    for point, row in ((caps.points[0], 6), (best, 0)):
        longest = point.summary.steps.max
        assert chart.column_of(longest) - 2 < len(chart.rows[row].rstrip()) < chart.column_of(2 * longest) + 2
        assert any(f"longest {longest:,} " in line.plain for line in lines)


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        {"cap": "2:4"},
        {"cap": "50,60"},
        {"cap": "1,5,500", "method": "auto,shortest,lh,capped,doubling"},
        {"cap": "2:9", "games": 1},
        {"cap": "2:9", "method": "lh,capped", "max_steps": 1},
    ],
)
def test_any_sweep_of_caps_names_its_best_cap_on_a_chart_that_fits(options, log):
    results = swept(**options)
    cap = analysis.default_point(results).parameters["cap"]
    for width, height in ((36, 4), (24, 8), (37, 9), (70, 20)):
        means, tails = (drawn(results, kind, (width, height), log=log) for kind in ("means", "tails"))
        assert any(re.search(rf"best cap {cap}\b", line.plain) for line in means)
        assert max(len(means), len(tails)) <= height
        assert max(line.cell_len for line in (*means, *tails)) <= width or height < 9


def test_the_growth_exponent_is_that_of_the_best_cap():
    results = swept(size="10,40", cap="2,12", games=200)
    fit = analysis.growth([point for point in results.points if point.parameters["cap"] == 12])
    assert re.findall(r"(cap \d+).* growth exponent (\S+)", printed(results)) == [
        ("cap 12", f"{fit.exponent:.2f}")
    ]


def test_a_method_keeps_its_colour_in_every_chart():
    results = swept(size="6,8", method="capped,lh")
    capped = results.points[0]
    curves = [
        charts.chart_data(results, ChartSpec(kind, capped, "size")).series[0] for kind in ("means", "methods")
    ]
    bars = charts.chart_data(results, ChartSpec("steps", capped))
    assert [each.colour for each in (*curves, bars)] == [1, 1, 1]


def test_a_report_leaves_out_the_charts_that_say_nothing():
    def kinds(**options):
        return [spec.kind for spec in report.report_charts(swept(**options), log=False)]

    assert kinds(cap="2,500") == ["means", "tails", "fallbacks", "supports"]
    assert kinds(cap="400,500") == ["means", "tails", "supports"]
    assert kinds(cap="400,500", games=1) == ["means"]


def test_the_export_of_an_incomplete_sweep_does_not_call_it_stopped(caps):
    running = replace(caps, plan=replace(caps.plan, games=600))
    [(_, caption)] = report.captioned_charts(running, [ChartSpec("steps", running.points[0])])
    assert caption.endswith("600 games · 50% done")
