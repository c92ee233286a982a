"""The sweep's pane: its title and progress, its charts, and the findings under them."""

from collections.abc import Iterable
from itertools import chain, islice
from typing import NamedTuple

from rich.text import Text

from lhtui.engine.methods.options import CAP
from lhtui.sweeps import analysis
from lhtui.tui.commands import sweeping
from lhtui.tui.layout.boxes import Area
from lhtui.tui.model.explorer import BACK, STEP, ZOOM, Explorer, Hint, Pane
from lhtui.tui.model.sweep import SweepView
from lhtui.tui.panes.base import PaneWidget
from lhtui.tui.state import SWEEP
from lhtui.views.sweep import findings, histograms, report
from lhtui.views.text import styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    beside,
    line,
    notes,
    padded,
    part_shown,
    table,
    window,
    wrapped,
)

INTRODUCTION = (
    "Most paths are short, but a few are very long. Capping gives up a path after so many pivots, and tries "
    "the next label. A sweep solves many random games to find the cap that works best."
)
ROOMY_CHART = 13
"""The rows that a chart keeps before the paper's claims are shown in full."""
_MIN_TEXT_ROWS = 3
"""The rows that a long table leaves to the text under it."""
_TALL_PANEL = 30
"""The least height of a panel whose title may take three rows."""
_MAX_FINDING_LINES = 3
"""The most lines that one finding may take."""
_MIN_STATUS_WIDTH = 36
"""The columns that the title must leave for the status to stand beside it."""
_IDLE_KEYS = {
    "s": "start this sweep",
    "S": "change its settings",
    "P": "repeat a published experiment",
    "O": "open a saved sweep",
}
_START, _CHART = Hint("s", "start/stop"), Hint("c", "next chart")
_SETTINGS, _PRESETS, _SAVED = Hint("S", "settings"), Hint("P", "experiments"), Hint("O", "saved")
_FOCUSED_HINTS = (
    Hint("left right", "bar"),
    Hint("enter", "open game"),
    Hint("up down", "table row"),
    _CHART,
    BACK,
    _START,
    Hint("X", "export"),
    Hint("L", "log axes"),
    Hint("M", "longest run"),
    ZOOM,
    _SETTINGS,
    _PRESETS,
)
_IN_FRONT_HINTS = (_START, Hint(SWEEP, "select"), STEP, _CHART, _SETTINGS, _PRESETS, _SAVED)
_IDLE_HINTS = (_START, _SETTINGS, _PRESETS, _SAVED, BACK)


class SweepContent(NamedTuple):
    charts: SweepView
    running: bool
    waiting_for: str
    seconds: float
    """The time that this run has taken."""
    start_progress: float
    """The share of the games that were done before it."""
    focused: bool


def _hints(explorer: Explorer) -> tuple[Hint, ...]:
    if not explorer.sweep.results.started:
        return _IDLE_HINTS
    return _FOCUSED_HINTS if explorer.state.focus == SWEEP else _IN_FRONT_HINTS


class SweepPane(PaneWidget[SweepContent]):
    pane = Pane(
        name=SWEEP,
        summary="Sweep panel",
        area=Area.SIDE,
        hints=_hints,
        move=sweeping.move,
        takes_arrows=lambda explorer: bool(explorer.sweep.results.started),
        enter=sweeping.open_bar,
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> SweepContent:
        sweep = explorer.sweep
        return SweepContent(
            explorer.charts,
            running=sweep.running,
            waiting_for=sweep.note,
            seconds=sweep.report_time - sweep.start_time,
            start_progress=sweep.start_progress,
            focused=explorer.state.focus == SWEEP,
        )

    def draw(self, value: SweepContent, width: int, height: int) -> Drawing:
        results, _, figure = value.charts
        title = notes(figure.name if figure else "", findings.describe_plan(results.plan))
        top = wrapped((title, styles.STRONG), width, 3 if height >= _TALL_PANEL else 2)
        if (room := width - top[0].cell_len - 2) >= _MIN_STATUS_WIDTH and len(top) == 1 and results.started:
            top = [line(top[0], "  ", _status(value, room))]
        else:
            top += wrapped(_status(value, width), width, 2)
        if not results.started:
            keys = table([[(key, styles.KEY), text] for key, text in _IDLE_KEYS.items()], "<<")
            offers = [] if value.running else keys
            return Drawing([*top, Text(), *wrapped(INTRODUCTION, width), Text(), *offers])
        note = "" if value.focused else f"press {self.key} to use the arrows here"
        return Drawing(top + _body(value.charts, width, height, height - len(top)), note)


def _status(value: SweepContent, width: int) -> Text:
    results = value.charts.results
    games = findings.sample_size(results.plan)
    if value.running and value.waiting_for:
        return line((f"{value.waiting_for}…", styles.WARNING))
    if value.running:
        return findings.progress_bar(results, value.seconds, value.start_progress, width)
    if results.complete:
        return line(("done", styles.GOOD), f": {games}")
    if results.started:
        return line((findings.stopped_at(results), styles.WARNING), "; ", ("s", styles.KEY), " continues")
    return line((games, styles.MUTED))


def _body(view: SweepView, width: int, panel_height: int, height: int) -> Lines:
    """Draw the charts or the table in view, and the text under them."""
    if view.chart.kind == "table":
        whole = len(view.results.started) + 2  # The headings, and a row that tells which part is shown.
        text = _text_below(view, width, height, max(height - whole, _MIN_TEXT_ROWS))
        return padded(_table(view, width, height - len(text)), height - len(text)) + text
    if view.chart.kind == "paper":
        claims = _paper_claims(view, width)
        text = _text_below(view, width, height, height - len(claims) - 1)
        return padded(claims, height - len(text)) + text
    charts = view.in_view(width, panel_height)
    _, chart_width = charts[0]
    across = chart_width < width
    needs = [view.good_height(kind, wide) for kind, wide in charts]
    spare = height - (max(needs) if across else sum(needs))
    # A chart of caps names the best one itself, so it takes every row if it is far too short.
    needs_all = spare < -1 and (charts[0][0], view.axis) == ("means", "cap")
    text = [] if needs_all else _text_below(view, width, height, spare)
    room = height - len(text)
    if across or len(charts) == 1:
        heights = [room] * len(charts)
    else:
        lower = needs[1] + (room - sum(needs)) // 2
        heights = [room - lower, lower]
    with_cursor = next((kind for kind, _ in charts if kind in histograms.KINDS), None)
    drawn = []
    for (kind, wide), tall in zip(charts, heights, strict=True):
        cursor = view.chart.bar if kind == with_cursor else None
        chart = report.draw_chart(view.results, view.chart_spec(kind), wide, tall, cursor)
        drawn.append(padded(chart, tall))
    return (beside(drawn[0], drawn[1], chart_width + 1) if across else list(chain(*drawn))) + text


class _SpareRows:
    """Spare rows, which are handed out until none is left."""

    def __init__(self, count: int, width: int) -> None:
        self.left, self._width = count, width

    def take_whole(self, lines: Lines) -> Lines:
        """All the lines if they fit, and otherwise none."""
        taken = lines if len(lines) <= self.left else []
        self.left -= len(taken)
        return taken

    def take_shortened(self, texts: Iterable[Text]) -> Lines:
        wrappings = (wrapped(text, self._width, min(_MAX_FINDING_LINES, self.left)) for text in texts)
        return list(chain.from_iterable(map(self.take_whole, wrappings)))


def _text_below(view: SweepView, width: int, height: int, spare: int) -> Lines:
    """Fill the spare rows under the charts with findings. The most important get their rows first."""
    results, kind, rows = view.results, view.chart.kind, _SpareRows(max(spare, 1), width)
    most = 1 + height // 8 if kind in ("overview", "means", "tails", "table") else height // 24
    conclusions = list(islice(findings.conclusions(results, view.point), most))
    figure = view.figure if results.complete and kind != "paper" else None

    caveats = rows.take_shortened(findings.caveats(results))
    verdicts = rows.take_shortened([findings.claims_summary(figure.compare(results))] if figure else [])
    concluded = rows.take_shortened(conclusions[:1])
    statistics = rows.take_whole(_statistics(view, width))
    for conclusion in conclusions[1:]:
        concluded += rows.take_whole(wrapped(conclusion, width))
    command = rows.take_whole(wrapped((results.plan.command(), styles.MUTED), width, 4))
    if figure:
        claims, owed_to_chart = _paper_claims(view, width), max(0, ROOMY_CHART - (height - spare))
        if len(claims) - len(verdicts) <= rows.left - owed_to_chart:
            verdicts = claims
    return [*caveats, *concluded, *statistics, *verdicts, *command]


def _statistics(view: SweepView, width: int) -> Lines:
    """A table of the chosen point's steps. A cap has its baseline above it."""
    if view.chart.kind in ("table", "paper"):
        return []
    points = [view.point]
    if "tails" in view.kinds and view.point.solver.uses(CAP):
        points = list(analysis.baseline_and_cap(view.results, view.point))
    chosen = view.point if view.chart.point is not None else None
    return findings.statistics_table(points, view.results.plan, width, chosen)


def _paper_claims(view: SweepView, width: int) -> Lines:
    if not (view.figure and view.results.complete):
        return wrapped(("The comparison with the paper comes when the sweep is done.", styles.MUTED), width)
    return findings.claims_in_full(view.figure.compare(view.results), width)


def _table(view: SweepView, width: int, height: int) -> Lines:
    points = view.results.started
    rows = window(len(points), points.index(view.point), height - 2)
    lines = findings.statistics_table(points[rows.start : rows.stop], view.results.plan, width, view.point)
    return [*lines, line((part_shown("rows", rows, len(points)), styles.MUTED))]
