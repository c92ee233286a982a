"""The sweep panel."""

from __future__ import annotations

from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from rich.text import Text

from lhtui.common.text import counted
from lhtui.sweeps import analysis
from lhtui.sweeps.paper.figures import Figure
from lhtui.sweeps.summary import Point, Results
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.laboratory import Laboratory
from lhtui.tui.model.state import Chart
from lhtui.views.sweep import findings, histograms, report
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Lines, beside, line, padded, part_shown, table, window, wrapped

INVITATION = (
    "Most paths are short, but a few are very long. Capping cuts a path after so many pivots and tries the "
    "next label. A sweep measures how well that works, on many random games."
)


class Shown(NamedTuple):
    """What the panel draws of a sweep that has results."""

    results: Results
    chart: Chart
    figure: Figure | None

    @property
    def kinds(self) -> list[str]:
        return ["overview", *report.chart_kinds(self.results), "table", *["paper"] * bool(self.figure)]

    @property
    def point(self) -> Point:
        chosen = self.results.points[self.chart.point] if self.chart.point is not None else None
        return chosen if chosen and chosen.summary.games else analysis.focus(self.results)

    @property
    def axis(self) -> str:
        axes = analysis.swept(self.results.plan)
        return axes[self.chart.axis % len(axes)] if axes else ""

    def charts(self, width: int, height: int) -> list[tuple[str, int]]:
        """The charts in view, each with its width.

        Two stand side by side if that is less than the panel's.
        """
        if self.chart.kind != "overview":
            return [(self.chart.kind, width)]
        pair = (
            ["means", "steps"]
            if self.axis
            else ["methods", "steps"]
            if "methods" in self.kinds
            else ["steps", "supports"]
        )
        if width >= 72 and width > 2.2 * height:
            return [(kind, (width - 1) // 2) for kind in pair]
        return [(kind, width) for kind in (pair if height >= 24 else ["steps"])]

    def histogram(self, width: int, height: int) -> list[histograms.Bin] | None:
        """The one that the cursor moves over."""
        for kind, room in self.charts(width, height):
            if kind in histograms.KINDS:
                return histograms.bins(self.point, kind, room, log=self.chart.log)
        return None


def shown(explorer: Explorer) -> Shown:
    return Shown(explorer.laboratory.results, explorer.state.chart, explorer.laboratory.figure)


def draw(explorer: Explorer, width: int, height: int) -> Drawing:
    laboratory = explorer.laboratory
    plan = laboratory.results.plan
    title = f"{laboratory.figure.name} · " if laboratory.figure else ""
    top = [*wrapped((title + findings.describe(plan), styles.STRONG), width, 2), _status(laboratory, width)]
    if not laboratory.results.started:
        keys = (
            ("s", "start this sweep"),
            ("S", "change the settings"),
            ("P", "the paper's experiments"),
            ("O", "saved sweeps"),
        )
        offers = (
            [] if laboratory.running else table([[(key, styles.KEY), words] for key, words in keys], "<<")
        )
        return Drawing([*top, Text(), *wrapped(INVITATION, width), Text(), *offers])
    lines = _body(shown(explorer), width, height, height - len(top))
    return Drawing(
        top + lines, "c chart · z full screen" if explorer.state.focus == "sweep" else "9 explores the charts"
    )


def _status(laboratory: Laboratory, width: int) -> Text:
    results = laboratory.results
    games = counted(results.plan.games, "game")
    if laboratory.running and laboratory.note:
        return line((f"{laboratory.note}…", styles.WARNING))
    if laboratory.running:
        seconds = laboratory.reported - laboratory.began
        return findings.progress(results, seconds, laboratory.begun_at, width)
    if results.complete:
        return line(("done", styles.GOOD), f": {games}" + " a point" * (len(results.points) > 1))
    if results.started:
        return line(
            (f"stopped at {int(100 * results.progress)}%", styles.WARNING),
            "; ",
            ("s", styles.KEY),
            " goes on",
        )
    return line((games + " a point" * (len(results.points) > 1), styles.MUTED))


@lru_cache(maxsize=1)
def _body(view: Shown, width: int, panel_height: int, height: int) -> Lines:
    """Kept, so that stepping beside a sweep does not draw its charts again."""
    words = _words(view, width, height)
    room = height - len(words)
    pages = {"table": _table, "paper": _comparison}
    if view.chart.kind in pages:
        return padded(pages[view.chart.kind](view, width, room), room) + words
    charts = view.charts(width, panel_height)
    across = charts[0][1] < width
    heights = [room] * 2 if across or len(charts) == 1 else [room // 2, room - room // 2]
    with_cursor = next((kind for kind, _ in charts if kind in histograms.KINDS), None)
    drawn = []
    for (kind, wide), tall in zip(charts, heights, strict=False):
        cursor = view.chart.bar if kind == with_cursor else None
        chart = report.chart(
            view.results, kind, view.point, view.axis, wide, tall, log=view.chart.log, cursor=cursor
        )
        drawn.append(padded(chart, tall))
    return (beside(drawn[0], drawn[1], charts[0][1] + 1) if across else list(chain(*drawn))) + words


def _words(view: Shown, width: int, height: int) -> Lines:
    """What stands under the charts. It always leaves them some room."""
    results = view.results
    room = 1 + height // 8 if view.chart.kind in ("overview", "means", "table") else height // 24
    texts = [*findings.limit_warning(results), *islice(findings.conclusions(results), room)]
    words = [row for text in texts for row in wrapped(text, width, 3)]
    if view.chart.kind not in ("table", "paper"):
        words += findings.statistics(view.point, results.plan, width)
    if view.figure and results.complete and view.chart.kind != "paper":
        claims = _comparison(view, width, height)
        few = len(words) + len(claims) <= height - 13
        words += claims if few else wrapped(findings.verdicts(view.figure.compare(results)), width)
    command = wrapped((results.plan.command(), styles.MUTED), width, 4)
    return words[: max(1, height - 9 - len(command))] + command


def _comparison(view: Shown, width: int, _: int) -> Lines:
    if not (view.figure and view.results.complete):
        return wrapped(("The comparison with the paper comes when the sweep is done.", styles.MUTED), width)
    return findings.comparison(view.figure.compare(view.results), width)


def _table(view: Shown, width: int, height: int) -> Lines:
    points = view.results.started
    rows = window(len(points), points.index(view.point), height - 2)
    lines = findings.statistics_table(points[rows.start : rows.stop], view.results.plan, width, view.point)
    return [*lines, line((part_shown("points", rows, len(points)), styles.MUTED))]
