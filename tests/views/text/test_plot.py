import numpy as np
import pytest
from rich.console import Console
from rich.text import Text

from lhtui.views.text import plot, styles
from lhtui.views.text.plot import Bar, Curve, CurveChart
from tests.views.reading import Chart

FLAGS = [False, True]
sizes = pytest.mark.parametrize("size", [(50, 16), (100, 30)])
scales = pytest.mark.parametrize(("log_x", "log_y"), [(x, y) for x in FLAGS for y in FLAGS])


def lines_of(series, size, **options):
    styled = [curve._replace(colour=at, symbol=at) for at, curve in enumerate(series)]
    return plot.draw_curves(CurveChart("title", "x", "y", styled, **options), *size)


def drawn_curves(series, size, *, log_x=False, log_y=False, **options):
    return Chart(lines_of(series, size, log_x=log_x, log_y=log_y, **options), log_x=log_x, log_y=log_y)


@sizes
@scales
def test_a_curve_passes_through_its_points_and_not_beside_them(size, log_x, log_y):
    xs, ys = [1, 10, 40, 100], [10, 800, 100, 1000]
    chart = drawn_curves([Curve("", xs, ys)], size, log_x=log_x, log_y=log_y)
    assert all(chart.shows(x, y) for x, y in zip(xs, ys, strict=True))
    assert not chart.shows(10, 20)
    assert not chart.shows(40, 800)


@sizes
@scales
def test_each_curve_ends_in_the_symbol_that_the_legend_gives_it(size, log_x, log_y):
    series = [Curve("falls", [1, 30], [1000, 600]), Curve("rises", [1, 100], [10, 200])]
    lines = lines_of(series, size, log_x=log_x, log_y=log_y)
    chart = Chart(lines, log_x=log_x, log_y=log_y)
    assert lines[1].plain == "● falls  ■ rises"
    assert chart.shows(30, 600, "●")
    assert chart.shows(100, 200, "■")


@scales
def test_curves_that_coincide_each_show_every_measured_point(log_x, log_y):
    series = [Curve(name, [10, 20, 40], [5, 50, 90], [1, 1, 1]) for name in "abcdef"]
    chart = drawn_curves(series, (36, 14), log_x=log_x, log_y=log_y)
    assert [len(chart.cells(symbol)) for _, symbol in styles.SERIES] == [3] * 6


def test_a_narrow_legend_keeps_each_mark_with_its_name_and_its_colour():
    series = [Curve(f"size {size} tracing", [1, 2], [1, size]) for size in range(100, 106)]
    legend = lines_of(series, (30, 20))[1:7]
    for row, curve, (colour, symbol) in zip(legend, series, styles.SERIES, strict=True):
        assert row.plain == f"{symbol} {curve.name}"
        assert row.get_style_at_offset(Console(), 0).color.name == colour


@sizes
@scales
def test_an_error_bar_reaches_one_error_below_and_above_its_point(size, log_x, log_y):
    curve = Curve("", [1, 30, 70, 100], [400, 400, 10, 1000], [0, 300, 0, 0])
    chart = drawn_curves([curve], size, log_x=log_x, log_y=log_y)
    rows = [row for column, row in chart.cells() if abs(column - chart.column_of(30)) < 1]
    assert abs(min(rows) - chart.row_of(100)) < 1
    assert abs(max(rows) - chart.row_of(700)) < 1
    assert set(rows) == set(range(min(rows), max(rows) + 1))


def test_an_axis_that_is_no_count_has_ticks_between_whole_numbers():
    chart = drawn_curves([Curve("", [-1, -0.7, 0], [10, 90, 30])], (60, 16), whole_x=False)
    assert -0.8 in chart.x_ticks
    assert chart.shows(-0.7, 90)


@pytest.mark.parametrize("log", FLAGS)
def test_values_that_would_abort_plotext_are_left_out_of_a_curve(log):
    curve = Curve("", [1, 2, 3, 4, 5], [1, float("nan"), 0, float("inf"), 9])
    chart = drawn_curves([curve], (40, 12), log_x=log, log_y=log)
    assert chart.shows(1, 1)
    assert chart.shows(5, 9)


def test_values_far_below_one_are_told_apart():
    chart = drawn_curves([Curve("", [1, 2, 3], [0.01, 0.06, 0.02], [0, 0, 0])], (50, 16))
    assert chart.shows(2, 0.06)
    assert not chart.shows(2, 0.02)


bar_sizes = pytest.mark.parametrize("size", [(50, 15), (100, 25)])
bar_scales = pytest.mark.parametrize("log", [False, True])
COUNTS = {20: 10, 30: 100, 40: 0, 50: 50, 60: 20}
BARS = [Bar(start, games) for start, games in COUNTS.items()]


def drawn_bars(found, size, *, log=False, cursor=None):
    return Chart(plot.draw_bars(Text("title"), "x", found, *size, log=log, cursor=cursor), log_y=log)


@bar_sizes
@bar_scales
def test_a_bar_stands_on_the_tick_of_its_start_and_ends_on_the_row_of_its_count(size, log):
    chart = drawn_bars(BARS, size, log=log)
    for start, games in COUNTS.items():
        stack = chart.stack(start)
        assert set(stack[:-1]) <= {"█"}
        if not games:
            assert not stack
        elif games in chart.y_ticks:
            assert len(stack) - 1 == chart.y_ticks[games]
        else:
            assert abs(len(stack) - 1 - chart.row_of(games)) < 1


def test_the_top_cell_of_a_bar_is_filled_to_the_nearest_eighth():
    chart = drawn_bars([Bar(0, 100), Bar(1, 25), Bar(2, 11)], (40, 15))
    assert [chart.stack(x) for x in range(3)] == ["█" * 10, "██▄", "█▁"]


@bar_scales
def test_one_game_shows_beside_a_million(log):
    assert drawn_bars([Bar(0, 10**6), Bar(1, 1)], (40, 15), log=log).stack(1)


def test_the_bar_of_an_odd_count_is_hatched():
    chart = drawn_bars([Bar(0, 100), Bar(1, 50, is_odd=True)], (40, 15))
    assert [chart.stack(x) for x in range(2)] == ["██████████", "▒▒▒▒▒"]


@pytest.mark.parametrize("count", range(20, 30))
def test_a_tail_leaves_the_ticks_evenly_spaced(count):
    found = [Bar(20 * at, 77, is_tail=at == count) for at in range(count + 1)]
    chart = drawn_bars(found, (37, 14))
    for ticks in (chart.x_ticks, chart.y_ticks):
        assert len(set(np.diff(list(ticks)))) == len(set(np.diff(list(ticks.values())))) == 1


@bar_sizes
def test_a_high_tail_is_cut_at_the_top_and_leaves_the_other_bars_their_height(size):
    chart = drawn_bars([*BARS, Bar(70, 1000, is_tail=True)], size)
    assert chart.x_labels[-1] == "70+"
    assert chart.stack(70) == "█" * (len(chart.rows) - 1) + "▲"
    assert len(chart.stack(30)) - 1 == chart.y_ticks[100] == len(chart.rows) - 1


@bar_sizes
def test_a_log_scale_has_room_for_the_whole_tail(size):
    chart = drawn_bars([*BARS, Bar(70, 1000, is_tail=True)], size, log=True)
    assert chart.stack(70) == "█" * (chart.y_ticks[1000] + 1)
    assert len(chart.stack(30)) - 1 == chart.y_ticks[100]


@bar_sizes
@bar_scales
@pytest.mark.parametrize("cursor", range(len(BARS)))
def test_the_cursor_sits_on_top_of_its_bar_and_no_other(size, log, cursor):
    plain, chart = drawn_bars(BARS, size, log=log), drawn_bars(BARS, size, log=log, cursor=cursor)
    for at, start in enumerate(COUNTS):
        stack = plain.stack(start)
        assert chart.stack(start) == (stack[: len(chart.rows) - 1] + "▼" if at == cursor else stack)
