"""Which charts of a sweep are in view. The panel draws them, and the keys move over them."""

from typing import NamedTuple

from lhtui.sweeps import analysis
from lhtui.sweeps.paper.figures import Figure
from lhtui.sweeps.summary import Point, Results
from lhtui.tui.model.state import Chart
from lhtui.views.sweep import charts, histograms, report
from lhtui.views.sweep.charts import Choice

TWO_ACROSS = 72
"""The least width for two charts side by side."""
LEAST_WORDS = 6
"""The rows that two charts, one above the other, must leave for the panel's title and findings."""
SQUARE = 2.2
"""The columns that look as long as a row is high."""


class Charts(NamedTuple):
    """A sweep, and how it is shown. All but its fields need a sweep that has results."""

    results: Results
    chart: Chart
    figure: Figure | None

    @property
    def kinds(self) -> list[str]:
        kinds = ["overview", *charts.kinds(self.results), "table"]
        return [*kinds, "paper"] if self.figure else kinds

    @property
    def point(self) -> Point:
        chosen = self.results.points[self.chart.point] if self.chart.point is not None else None
        return chosen if chosen and chosen.summary.games else analysis.focus(self.results)

    @property
    def axis(self) -> str:
        axes = analysis.swept(self.results.plan)
        return axes[self.chart.axis % len(axes)] if axes else ""

    def choice(self, kind: str) -> Choice:
        return Choice(kind, self.point, self.axis, self.chart.log)

    @property
    def _overview(self) -> list[str]:
        if self.results.plan.mixes_steps:
            return ["seconds" if self.axis else "race", "steps"]
        if self.axis:
            return ["means", "steps"]
        if "methods" in self.kinds:
            return ["methods", "steps"]
        return ["steps", "supports"]

    def in_view(self, width: int, height: int) -> list[tuple[str, int]]:
        """Each chart with its width. Two stand side by side if that is less than the panel's."""
        if self.chart.kind != "overview":
            return [(self.chart.kind, width)]
        if width >= TWO_ACROSS and width > SQUARE * height:
            return [(kind, (width - 1) // 2) for kind in self._overview]
        if sum(self.good_height(kind, width) for kind in self._overview) + LEAST_WORDS <= height:
            return [(kind, width) for kind in self._overview]
        return [(self._overview[0], width)]

    def good_height(self, kind: str, width: int) -> int:
        return report.good_height(self.results, self.choice(kind), width)

    def histogram(self, width: int, height: int) -> list[histograms.Bin] | None:
        """The one that the cursor moves over."""
        for kind, room in self.in_view(width, height):
            if kind in histograms.KINDS:
                return histograms.bins(self.point, kind, room, log=self.chart.log)
        return None
