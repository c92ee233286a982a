"""The two charts of capping, and their drawing as text: mean steps by cap, and the tail that a cap cuts."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from rich.style import Style

from lhtui.engine.methods.options import CAP
from lhtui.sweeps import analysis
from lhtui.sweeps.results import Results, SweepPoint
from lhtui.views.sweep import findings
from lhtui.views.text import plot, styles
from lhtui.views.text.axes import Axis, Ruler, Scale, tick_label
from lhtui.views.text.lines import Lines, line, notes, shortened
from lhtui.views.text.plot import OFF_THE_CHART, Bar, Mark

GOOD_CAPS_HEIGHT, GOOD_TAILS_HEIGHT = 1 + 7 + plot.OTHER_ROWS, 1 + 5 + plot.OTHER_ROWS
"""The least heights at which the charts read well: a title, the rows of data, and the frame."""
WITHIN_NOISE = "within noise of the best"
_BEST, _CLOSE, _WORSE, _BELOW = "◉", "●", "○", "▼"
_WIDE_RANGE = 50
"""The ratio of the highest cap to the lowest from which a linear axis would squeeze the valley."""
_FEW_ROWS = 7
"""A chart of up to so many rows has none to spare for round ticks."""
_LEAST_DEPTH = 1.05
"""The least ratio of the top of a chart to the best mean, for caps that all do equally well."""


class Mean(NamedTuple):
    """The mean steps of one cap or one baseline."""

    name: str
    value: float
    error: float
    text: str
    colour: int

    @property
    def label(self) -> str:
        return f"{self.name}: {self.text}"


class CapChart(NamedTuple):
    """The mean steps of one method on one kind of game, for each cap."""

    title: str
    y_name: str
    means: dict[int, Mean]
    best: int
    within_noise: list[int]
    baselines: list[Mean]
    """The other methods on the same games. One that has caps too stands at its best cap."""
    log: bool

    @property
    def log_x(self) -> bool:
        return self.log or max(self.means) >= _WIDE_RANGE * min(self.means)

    @property
    def best_label(self) -> str:
        best = self.means[self.best]
        return f"best {best.name} (mean {best.text})"

    @property
    def limits(self) -> tuple[float, float]:
        """The least and the greatest mean to draw: those of the valley, or all of them on a log axis."""
        best = self.means[self.best].value
        values = [mean.value for mean in (*self.means.values(), *self.baselines) if mean.value]
        if not self.log:
            values = [each for each in values if best / analysis.VALLEY <= each <= best * analysis.VALLEY]
        return min(values), max(*values, _LEAST_DEPTH * best)

    def runs_above(self) -> list[list[int]]:
        """Group the caps whose means lie above the chart into runs of neighbours."""
        _, high = self.limits
        runs = groupby(self.means, lambda cap: self.means[cap].value > high)
        return [list(caps) for is_above, caps in runs if is_above]

    def run_labels(self, caps: Sequence[int]) -> tuple[str, str]:
        """Write the means of some caps in two ways: as a list, and more briefly as a range."""
        means = [self.means[cap] for cap in caps]
        rising = sorted(means, key=lambda mean: mean.value)
        return "; ".join(mean.text for mean in means), f"{rising[0].text} to {rising[-1].text}"


class Distribution(NamedTuple):
    name: str
    label: str
    games: list[int]
    """How many games took from 2^k to just under 2^(k+1) steps, for each k from 0."""
    longest: int
    colour: int


class TailsChart(NamedTuple):
    """The histograms of a baseline and of a cap on the same games, along a log axis of steps."""

    title: str
    x_name: str
    distributions: list[Distribution]
    log: bool


def _format_mean(point: SweepPoint, *, with_error: bool) -> str:
    """Write a mean to about three digits, and its error to the same decimal place."""
    steps = point.summary.steps
    places = (steps.mean < 10) + (steps.mean < 100)
    error = f" ± {steps.standard_error:,.{places}f}" if with_error and steps.total > 1 else ""
    return f"{findings.at_least(point)}{steps.mean:,.{places}f}{error}"


def cap_chart(results: Results, chosen: SweepPoint, *, log: bool) -> CapChart:
    """Chart all caps on the chosen point's games, with the other methods as baselines."""
    plan, curve = results.plan, analysis.cap_curve(results, chosen)
    best = analysis.best_cap(curve)
    assert best is not None
    solver = best.point.solver

    def mean_of(point: SweepPoint, name: str, *, with_error: bool = False) -> Mean:
        steps, text = point.summary.steps, _format_mean(point, with_error=with_error)
        return Mean(name, steps.mean, steps.standard_error, text, findings.colour_of(point.solver, plan))

    baselines = [
        mean_of(
            each, findings.with_caveat(analysis.solver_name(each, plan), each.solver, plan), with_error=True
        )
        for each in analysis.best_of_each_method(results, best.point)
        if each.solver.name != solver.name
    ]
    y_name = f"mean {findings.steps_name(solver, plan)}"
    return CapChart(
        notes(f"{y_name} by cap", analysis.cap_curve_name(best.point, plan)),
        y_name,
        {point.solver[CAP]: mean_of(point, f"cap {point.solver[CAP]}") for point in curve},
        solver[CAP],
        best.within_noise,
        baselines,
        log,
    )


def tails_chart(results: Results, chosen: SweepPoint, *, log: bool) -> TailsChart:
    plan, distributions = results.plan, []
    pair = analysis.baseline_and_cap(results, chosen)
    for point in pair:
        steps, name = point.summary.steps, analysis.solver_name(point, plan)
        powers = np.log2(np.maximum(steps.values, 1)).astype(int)
        label = f"{name}: longest {findings.at_least(point)}{steps.max:,}"
        games = np.bincount(powers, steps.counts).astype(int).tolist()
        distributions.append(
            Distribution(name, label, games, steps.max, findings.colour_of(point.solver, plan))
        )
    x_name = findings.steps_name(pair[1].solver, plan)
    title = notes(f"games by {x_name}", analysis.source_name(chosen, plan))
    return TailsChart(title, x_name, distributions, log)


def draw_caps(chart: CapChart, width: int, height: int) -> Lines:
    """Draw the valley, and write on it the best cap and the values of what lies outside."""
    heading = plot.heading(chart.title, [], width, log_y=chart.log)
    rows, (low, high), runs = height - len(heading) - plot.OTHER_ROWS, chart.limits, chart.runs_above()
    # What lies outside the chart gets a row of its own at that edge.
    bottom = int(any(each.value < low for each in chart.baselines))
    inner = rows - bottom - bool(runs)
    if inner < 2 or width < plot.LEAST_WIDTH:
        return plot.placeholder(heading, chart.best_label, height)
    y_axis = Axis(low, high, chart.log, whole=high - low > 2)
    y_scale = y_axis.scale(inner, least_gap=2) if inner > _FEW_ROWS else y_axis.tight_scale(inner)
    y_ticks = {cell + bottom: label for cell, label in y_scale.ruler.ticks.items()}
    columns = plot.columns_beside(y_ticks, width)
    x_scale = Axis(min(chart.means), max(chart.means), chart.log_x).scale(columns, plot.COLUMNS_PER_TICK)

    def row_of(mean: Mean) -> float:
        return rows - 1 if mean.value > high else bottom + y_scale.place(mean.value)

    colour, _ = styles.SERIES[chart.means[chart.best].colour]
    places = {cap: (x_scale.place(cap), row_of(mean)) for cap, mean in chart.means.items()}
    symbols = {cap: OFF_THE_CHART if mean.value > high else _WORSE for cap, mean in chart.means.items()}
    symbols |= dict.fromkeys(chart.within_noise, _CLOSE) | {chart.best: _BEST}
    last_on_top = sorted(symbols, key=lambda cap: (symbols[cap] == _BEST, symbols[cap] == _CLOSE))
    marks = [Mark(round(places[cap][0]), round(places[cap][1]), symbols[cap], colour) for cap in last_on_top]
    strokes = [
        ([places[one], places[other]], colour)
        for one, other in pairwise(places)
        if OFF_THE_CHART not in (symbols[one], symbols[other]) and places[other][0] - places[one][0] > 2
    ]
    caption = notes("cap", "log scale" if chart.log_x else "")
    if chart.within_noise:
        key = f"{_CLOSE} {WITHIN_NOISE}"
        caption = notes(caption, key if len(caption + key) + 3 <= width else f"{_CLOSE} within noise")
    x_ruler = _ruler_with_tick(x_scale, chart.best)
    frame = plot.Frame(width, x_ruler, Ruler(rows, y_ticks), caption, marks, strokes)

    if not _label_best(
        frame, (chart.best_label, f"best cap {chart.best}"), marks[-1], range(bottom, bottom + inner)
    ):
        frame.lines[-1] = line((f"{_BEST} {chart.best_label}".center(width), styles.GOOD))
    for caps in runs:
        first, last = round(places[caps[0]][0]), round(places[caps[-1]][0])
        _label_run(frame, chart.run_labels(caps), first, last, Style(color=colour))
    for each in chart.baselines:
        style, right = Style(color=styles.SERIES[each.colour][0]), columns - len(each.label) // 2 - 4
        if each.value > high:
            frame.write_where_free(f"{OFF_THE_CHART} {each.label}", style, range(rows, -1, -1), right)
        elif each.value < low:
            frame.write_where_free(f"{_BELOW} {each.label}", style, range(rows), right)
        else:
            row = round(row_of(each))
            frame.write_where_free(each.label, style, _nearest_first(range(rows + 1), row), right)
            frame.fill("╌", style, [(column, row) for column in range(columns)])
    return heading + frame.lines


def _ruler_with_tick(scale: Scale, cap: int) -> Ruler:
    """Give a cap a tick, in place of those whose labels would touch its label."""
    at, label = round(scale.place(cap)), tick_label(cap)
    ticks = {cell: text for cell, text in scale.ruler.ticks.items() if abs(cell - at) > len(label) + 1}
    return scale.ruler._replace(ticks=dict(sorted((ticks | {at: label}).items())))


def _nearest_first(rows: range, row: int) -> list[int]:
    return sorted(rows, key=lambda each: (abs(each - row), -each))


def _label_run(frame: plot.Frame, labels: Sequence[str], first: int, last: int, style: Style) -> None:
    """Write the first label that fits right beside a run of ▲, or else under it."""
    top = frame.rows - 1
    for row, label in ((row, label) for row in (top, top - 1) for label in labels):
        for start in (last + 2, first - len(label) - 1) if row == top else (first, last + 1 - len(label)):
            if frame.is_free(start, row, len(label)):
                frame.write(start, row, label, style)
                return


def _label_best(frame: plot.Frame, labels: Sequence[str], best: Mark, rows: range) -> bool:
    """Write the first label that fits near the best cap, and a line to its tick. Return whether one did."""
    near = _nearest_first(rows, best.y + 2)
    written = (
        frame.write_where_free(label, styles.GOOD, near, best.x, reach=len(label) // 2) for label in labels
    )
    row = next((row for row in written if row is not None), None)
    frame.fill("│", styles.GOOD, [(best.x, each) for each in range(max(row or 0, best.y))])
    frame.write(best.x, best.y, _BEST, styles.GOOD)
    return row is not None


def draw_tails(chart: TailsChart, width: int, height: int) -> Lines:
    """Draw the two histograms one above the other, on the same scales. Each has its label above it."""
    heading = plot.heading(chart.title, [], width, log_y=chart.log)
    rows, columns = height - len(heading) - plot.OTHER_ROWS, width - plot.BARS_MARGIN
    band = (rows - 1) // 2
    if band < 1 or width < plot.LEAST_WIDTH:
        return plot.placeholder(heading, plot.NO_ROOM, height)
    bins = [(k, games) for each in chart.distributions for k, games in enumerate(each.games) if games]
    powers, counts = zip(*bins, strict=True)
    x_axis = Axis(2 ** min(powers), 2 ** (max(powers) + 1), log=True)
    x_scale = x_axis.scale(columns, least_gap=5)
    y_scale, ticks = plot.count_scale(max(counts), band, log=chart.log, least_ticks=1)
    floors, marks = (rows - band, 0), []
    for each, floor in zip(chart.distributions, floors, strict=True):
        for k, games in enumerate(each.games):
            start, stop = (round(x_scale.place(2**power)) for power in (k, k + 1))
            for row, symbol in enumerate(plot.bar_symbols(Bar(2**k, games), y_scale, band), floor):
                colour, _ = styles.SERIES[each.colour]
                marks += [Mark(x, row, symbol, colour) for x in range(start, max(stop, start + 1))]
    y_ruler = Ruler(rows, {floor + cell: label for floor in floors for cell, label in ticks.items()})
    frame = plot.Frame(width, x_scale.ruler, y_ruler, notes(chart.x_name, "log scale"), marks)
    for each, floor in zip(chart.distributions, floors, strict=True):
        style = Style(color=styles.SERIES[each.colour][0], bold=True)
        label = each.label if len(each.label) + 2 <= columns else shortened(each.name, columns - 2)
        frame.write(columns - len(label) - 2, floor + band, f" {label} ", style)
    return heading + frame.lines
