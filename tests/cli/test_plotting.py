import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from lhtui.engine.families.registry import read_spec
from lhtui.sweeps.results import Histogram, Summary, SweepPoint
from lhtui.sweeps.sources import GeneratedSource
from lhtui.views.sweep import chart_files
from lhtui.views.sweep.charts import MethodTime, TimeChart
from lhtui.views.sweep.histograms import HistogramChart
from lhtui.views.text.plot import Curve, CurveChart
from tests.support.games import solver

SWEEP = ("sweep", "--size", "6", "--games", "20")


@pytest.mark.parametrize(("name", "start"), [("c.PNG", b"\x89PNG"), ("c.pdf", b"%PDF")])
def test_the_ending_chooses_the_format(command, name, start):
    assert command(*SWEEP, "--log", "--plot", name)[0] == 0
    assert Path(name).read_bytes().startswith(start)


def test_text_in_a_picture_stays_text():
    odd = r"_$\x$ <b> 戦"
    series = [Curve(odd, [1, 2], [1, 50]), Curve("other", [1, 2], [2, 3])]
    shown = [
        CurveChart("title", "x", "y", series, log_y=True),
        TimeChart("title", [MethodTime(odd, 1, "1 s")]),
    ]
    picture = chart_files.render(
        [chart_files.CaptionedChart(chart, f"{odd}\x1b") for chart in shown], Path("c.svg")
    )
    texts = list(ElementTree.fromstring(picture).itertext())
    assert (texts.count(odd), "10" in texts) == (4, True)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("c.jpg", ".svg, .png or .pdf"), ("no/c.svg", "no/c.svg"), ("c.svg", '".[plots]"')],
)
def test_a_plot_that_cannot_be_written_is_refused_before_the_sweep(command, monkeypatch, name, cause):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    code, out, err = command(*SWEEP, "--out", "s.json", "--plot", name)
    assert (code, out, cause in err, Path("s.json").exists()) == (2, "", True, False)


@pytest.mark.parametrize(("name", "advice"), [("a.png", "--plot a.png"), ("a.csv", "--csv a.csv")])
def test_an_out_named_like_another_file_is_saved_and_points_to_the_flag(command, name, advice):
    code, _, err = command(*SWEEP, "--out", name)
    assert (code, advice in err, json.loads(Path(name).read_text())["complete"]) == (0, True, True)


def texts_of(name):
    return [text for text in ElementTree.parse(name).getroot().itertext() if text.strip()]


def test_each_size_has_its_own_chart_of_caps_and_these_come_first(command):
    command(
        "sweep", "--size", "8,30", "--method", "lh,capped", "--cap", "2:9", "--games", "60", "--plot", "c.svg"
    )
    texts = texts_of("c.svg")
    titles = [text for text in texts if " by " in text]
    assert titles[:3] == [
        "mean steps by cap · size 8",
        "mean steps by cap · size 30",
        "games by steps · size 30",
    ]
    assert sum(text.startswith("best cap ") for text in texts) == 2
    assert sum("lh: " in text and " ± " in text for text in texts) == 2


def test_a_tail_that_is_cut_off_is_marked_with_its_count():
    values = np.concatenate([np.arange(2, 80).repeat(5), np.full(40, 900)])
    counted = Histogram.of(values, np.arange(len(values)))
    point = SweepPoint(GeneratedSource(read_spec("uniform:5")), solver(), Summary(counted, counted))
    Path("c.svg").write_bytes(
        chart_files.render([chart_files.CaptionedChart(HistogramChart(point, "steps"), "")], Path("c.svg"))
    )
    assert "40 games" in texts_of("c.svg")
