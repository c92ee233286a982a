import pytest
from rich.console import Console

from lhtui.views.text import curves, styles
from lhtui.views.text.curves import Curve
from tests.views.reading import Chart

FLAGS = [False, True]
sizes = pytest.mark.parametrize("size", [(50, 16), (100, 30)])
scales = pytest.mark.parametrize(("log_x", "log_y"), [(x, y) for x in FLAGS for y in FLAGS])


def drawn(series, size, *, log_x=False, log_y=False, **options):
    lines = curves.draw("title", "x", series, *size, log_x=log_x, log_y=log_y, **options)
    return Chart(lines, log_x=log_x, log_y=log_y)


@sizes
@scales
def test_a_curve_passes_through_its_points_and_not_beside_them(size, log_x, log_y):
    xs, ys = [1, 10, 40, 100], [10, 800, 100, 1000]
    chart = drawn([Curve("", xs, ys)], size, log_x=log_x, log_y=log_y)
    assert all(chart.shows(x, y) for x, y in zip(xs, ys, strict=True))
    assert not chart.shows(10, 20)
    assert not chart.shows(40, 800)


@sizes
@scales
def test_each_curve_ends_in_the_symbol_that_the_legend_gives_it(size, log_x, log_y):
    series = [Curve("falls", [1, 30], [1000, 600]), Curve("rises", [1, 100], [10, 200])]
    lines = curves.draw("title", "x", series, *size, log_x=log_x, log_y=log_y)
    chart = Chart(lines, log_x=log_x, log_y=log_y)
    assert lines[1].plain == "● falls  ■ rises"
    assert chart.shows(30, 600, "●")
    assert chart.shows(100, 200, "■")


@scales
def test_curves_that_coincide_each_show_every_measured_point(log_x, log_y):
    series = [Curve(name, [10, 20, 40], [5, 50, 90], [1, 1, 1]) for name in "abcdef"]
    chart = drawn(series, (36, 14), log_x=log_x, log_y=log_y)
    assert [len(chart.cells(symbol)) for _, symbol in styles.SERIES] == [3] * 6
    assert not chart.cells(curves.OFF_THE_CHART)


def test_a_narrow_legend_keeps_each_mark_with_its_name_and_its_colour():
    series = [Curve(f"size {size} tracing", [1, 2], [1, size]) for size in range(100, 106)]
    legend = curves.draw("title", "x", series, 30, 20)[1:7]
    for row, curve, (colour, symbol) in zip(legend, series, styles.SERIES, strict=True):
        assert row.plain == f"{symbol} {curve.name}"
        assert row.get_style_at_offset(Console(), 0).color.name == colour


@sizes
@scales
def test_an_error_bar_reaches_one_error_below_and_above_its_point(size, log_x, log_y):
    curve = Curve("", [1, 30, 70, 100], [400, 400, 10, 1000], [0, 300, 0, 0])
    chart = drawn([curve], size, log_x=log_x, log_y=log_y)
    rows = [row for column, row in chart.cells() if abs(column - chart.column_of(30)) < 1]
    assert abs(min(rows) - chart.row_of(100)) < 1
    assert abs(max(rows) - chart.row_of(700)) < 1
    assert set(rows) == set(range(min(rows), max(rows) + 1))


@sizes
@scales
def test_a_point_above_the_ceiling_is_marked_on_the_top_row_at_its_x(size, log_x, log_y):
    curve = Curve("", [1, 20, 50, 100], [20, 5000, 10, 60])
    chart = drawn([curve], size, log_x=log_x, log_y=log_y, ceiling=100)
    [(column, row)] = chart.cells("▲")
    assert abs(column - chart.column_of(20)) < 1
    assert row == len(chart.rows) - 1
    assert chart.shows(100, 60)
    assert chart.caption.endswith("▲ off the chart")


def test_an_axis_that_is_no_count_has_ticks_between_whole_numbers():
    chart = drawn([Curve("", [-1, -0.7, 0], [10, 90, 30])], (60, 16), whole_x=False)
    assert -0.8 in chart.x_ticks
    assert chart.shows(-0.7, 90)


@pytest.mark.parametrize("log", FLAGS)
def test_values_that_would_abort_plotext_are_left_out_of_a_curve(log):
    curve = Curve("", [1, 2, 3, 4, 5], [1, float("nan"), 0, float("inf"), 9])
    chart = drawn([curve], (40, 12), log_x=log, log_y=log)
    assert chart.shows(1, 1)
    assert chart.shows(5, 9)


def test_values_far_below_one_are_told_apart():
    chart = drawn([Curve("", [1, 2, 3], [0.01, 0.06, 0.02], [0, 0, 0])], (50, 16))
    assert chart.shows(2, 0.06)
    assert not chart.shows(2, 0.02)
