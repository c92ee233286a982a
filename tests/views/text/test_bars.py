import numpy as np
import pytest
from rich.text import Text

from lhtui.views.text import bars
from lhtui.views.text.bars import Bar
from tests.views.reading import Chart

sizes = pytest.mark.parametrize("size", [(50, 15), (100, 25)])
scales = pytest.mark.parametrize("log", [False, True])
COUNTS = {20: 10, 30: 100, 40: 0, 50: 50, 60: 20}
BARS = [Bar(start, games) for start, games in COUNTS.items()]


def drawn(found, size, *, log=False, cursor=None):
    return Chart(bars.draw(Text("title"), "x", found, *size, log=log, cursor=cursor), log_y=log)


@sizes
@scales
def test_a_bar_stands_on_the_tick_of_its_start_and_ends_on_the_row_of_its_count(size, log):
    chart = drawn(BARS, size, log=log)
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
    chart = drawn([Bar(0, 100), Bar(1, 25), Bar(2, 11)], (40, 15))
    assert [chart.stack(x) for x in range(3)] == ["█" * 10, "██▄", "█▁"]


@scales
def test_one_game_shows_beside_a_million(log):
    assert drawn([Bar(0, 10**6), Bar(1, 1)], (40, 15), log=log).stack(1)


def test_the_bar_of_an_odd_count_is_hatched():
    chart = drawn([Bar(0, 100), Bar(1, 50, is_odd=True)], (40, 15))
    assert [chart.stack(x) for x in range(2)] == ["██████████", "▒▒▒▒▒"]


@pytest.mark.parametrize("count", range(20, 30))
def test_a_tail_leaves_the_ticks_evenly_spaced(count):
    found = [Bar(20 * at, 77, is_tail=at == count) for at in range(count + 1)]
    chart = drawn(found, (37, 14))
    for ticks in (chart.x_ticks, chart.y_ticks):
        assert len(set(np.diff(list(ticks)))) == len(set(np.diff(list(ticks.values())))) == 1


@sizes
def test_a_high_tail_is_cut_at_the_top_and_leaves_the_other_bars_their_height(size):
    chart = drawn([*BARS, Bar(70, 1000, is_tail=True)], size)
    assert chart.x_labels[-1] == "70+"
    assert chart.stack(70) == "█" * (len(chart.rows) - 1) + "▲"
    assert len(chart.stack(30)) - 1 == chart.y_ticks[100] == len(chart.rows) - 1


@sizes
def test_a_log_scale_has_room_for_the_whole_tail(size):
    chart = drawn([*BARS, Bar(70, 1000, is_tail=True)], size, log=True)
    assert chart.stack(70) == "█" * (chart.y_ticks[1000] + 1)
    assert len(chart.stack(30)) - 1 == chart.y_ticks[100]


@sizes
@scales
@pytest.mark.parametrize("cursor", range(len(BARS)))
def test_the_cursor_sits_on_top_of_its_bar_and_no_other(size, log, cursor):
    plain, chart = drawn(BARS, size, log=log), drawn(BARS, size, log=log, cursor=cursor)
    for at, start in enumerate(COUNTS):
        stack = plain.stack(start)
        assert chart.stack(start) == (stack[: len(chart.rows) - 1] + "▼" if at == cursor else stack)
