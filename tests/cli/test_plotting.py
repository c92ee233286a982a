import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from lhtui.views.sweep import chart_files
from lhtui.views.sweep.charts import CurveChart, MethodTime, TimeChart
from lhtui.views.text.plot import Curve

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
    [("c.jpg", ".svg, .png or .pdf"), ("no/c.svg", "no/c.svg"), ("c.svg", 'its extra "plots"')],
)
def test_a_plot_that_cannot_be_written_is_refused_before_the_sweep(command, monkeypatch, name, cause):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    code, out, err = command(*SWEEP, "--out", "s.json", "--plot", name)
    assert (code, out, cause in err, Path("s.json").exists()) == (2, "", True, False)


@pytest.mark.parametrize(("name", "advice"), [("a.png", "--plot a.png"), ("a.csv", "--csv a.csv")])
def test_an_out_named_like_another_file_is_saved_and_points_to_the_flag(command, name, advice):
    code, _, err = command(*SWEEP, "--out", name)
    assert (code, advice in err, json.loads(Path(name).read_text())["complete"]) == (0, True, True)
