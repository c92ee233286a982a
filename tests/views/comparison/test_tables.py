import lhtui
from lhtui.engine.methods.comparison import LengthComparison, PathLength, Timing
from lhtui.views.comparison import tables
from lhtui.views.comparison.tables import TimedMethod
from tests.support.games import solver


def test_many_paths_are_sorted_and_summed_up_with_bars_that_tell_short_ones_apart():
    known = [PathLength(steps, (1, 8)) for steps in (5000, 21, 2, *[40] * 10)]
    comparison = LengthComparison.of((PathLength(16), *known), solver())
    drawn = tables.draw(
        lhtui.load("integer:7"), comparison, [TimedMethod(solver(), None, Timing())], 3, 100, 30
    )
    text = [line.plain for line in drawn.lines]
    assert "13 known paths: shortest 2 (label 4), median 40, mean 417.2, longest 5,000" in text
    rows = text[-14:]
    assert [int(row[1:].split()[0]) for row in rows] == [4, 3, *range(5, 15), 2, 1]
    assert rows[1].startswith("▸")
    assert 0 < rows[0].count("▇") < rows[1].count("▇") < rows[-2].count("▇")


def test_a_time_too_small_to_measure_is_left_out():
    def text(*seconds):
        timed = [TimedMethod(solver(), 2, Timing(each, 2)) for each in seconds]
        drawn = tables.draw(lhtui.load("von-stengel"), LengthComparison(), timed, 1, 100, 30)
        return "\n".join(line.plain for line in drawn.lines)

    assert text(0.00004, 0.032).count(" ms") == 1
    assert "32 ms" in text(0.00004, 0.032)
    assert "time" not in text(0.00004)
