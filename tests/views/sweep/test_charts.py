import pytest

from lhtui.engine.methods.registry import LH, METHODS
from lhtui.sweeps import analysis
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.results import Results
from lhtui.sweeps.runner import Runner, make_pool
from lhtui.views.sweep import charts, findings, report
from lhtui.views.sweep.charts import ChartSpec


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
    assert "a game by size" in text.splitlines()[2]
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
