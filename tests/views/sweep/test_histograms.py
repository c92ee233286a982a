import re

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lhtui.engine.families.registry import read_spec
from lhtui.sweeps.results import Histogram, Summary, SweepPoint
from lhtui.sweeps.sources import GeneratedSource
from lhtui.views.sweep import histograms
from tests.support.games import solver
from tests.views.reading import Chart


@given(
    st.lists(st.integers(2, 40) | st.integers(2, 10**7), min_size=1),
    st.sampled_from(histograms.KINDS),
    st.integers(20, 120),
    st.booleans(),
)
def test_a_histogram_holds_every_game_once_and_each_bar_names_one_of_its_own(values, kind, width, log):
    counted = Histogram.of(np.array(values), np.arange(len(values)))
    point = SweepPoint(GeneratedSource(read_spec("uniform:5")), solver(), Summary(counted, counted))
    bins = histograms.bins(point, kind, width, log=log)
    assert sum(each.bar.games for each in bins) == len(values)
    assert all(each.span[0] <= values[each.example] <= each.span[1] for each in bins if each.bar.games)
    lines = histograms.draw(histograms.HistogramChart(point, kind, log=log), width, 12)
    assert len(lines) == 12
    assert lines[1].cell_len == width
    assert not re.search(r"\d\.\d+(?![\dM])", "".join(line.plain for line in lines[1:-1]))


def test_a_histogram_draws_each_step_count_at_its_tick_and_gathers_the_outliers():
    values = np.repeat([2, 5, 10, 900], [100, 50, 20, 30])
    counted = Histogram.of(values, np.arange(len(values)))
    point = SweepPoint(GeneratedSource(read_spec("uniform:5")), solver(), Summary(counted, counted))
    chart = Chart(histograms.draw(histograms.HistogramChart(point, "steps"), 60, 15))
    stacks = {x: chart.stack(x) for x in range(2, 55) if chart.stack(x)}
    assert stacks == {2: "█" * 10, 5: "▒" * 5, 10: "██", 54: "███"}
    assert chart.caption.endswith("█ even ▒ odd · last bar: 54 or more (15.0%)")


def test_bars_of_several_counts_do_not_tell_even_from_odd():
    counted = Histogram.of(np.arange(500), np.arange(500))
    point = SweepPoint(GeneratedSource(read_spec("uniform:5")), solver(), Summary(counted, counted))
    text = "".join(line.plain for line in histograms.draw(histograms.HistogramChart(point, "steps"), 60, 15))
    assert "█" in text
    assert not re.search("▒|odd", text)
