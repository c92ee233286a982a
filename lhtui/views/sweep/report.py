"""Drawing a sweep's charts as text, and the reports that `lhtui sweep` and `lhtui reproduce` print."""

import shlex
from collections.abc import Iterable, Iterator
from functools import partial
from math import ceil

from rich.style import Style
from rich.text import Text

from lhtui.common.text import counted, printable
from lhtui.engine.methods.options import CAP
from lhtui.engine.methods.registry import LH
from lhtui.sweeps import analysis
from lhtui.sweeps.paper import PaperFigure
from lhtui.sweeps.plan import Plan, solver_parameters
from lhtui.sweeps.results import Results, SweepPoint
from lhtui.views.steps.registry import is_steppable
from lhtui.views.sweep import capping, charts, findings, histograms
from lhtui.views.sweep.capping import CapChart, TailsChart
from lhtui.views.sweep.chart_files import CaptionedChart
from lhtui.views.sweep.charts import ChartData, ChartSpec, TimeChart
from lhtui.views.sweep.histograms import HistogramChart
from lhtui.views.text import plot, styles
from lhtui.views.text.lines import Lines, Piece, bar, joined, line, notes, table, wrapped, wrapped_each
from lhtui.views.text.plot import CurveChart

HEIGHT = 16
_MOST_CAP_CHARTS = 20
_TABLE_WIDTH = 200
"""A printed table keeps its columns, however narrow the terminal."""


def draw_chart(
    results: Results, spec: ChartSpec, width: int, height: int, cursor: int | None = None
) -> Lines:
    match chart := charts.chart_data(results, spec):
        case CapChart():
            return capping.draw_caps(chart, width, height)
        case TailsChart():
            return capping.draw_tails(chart, width, height)
        case HistogramChart():
            return histograms.draw(chart, width, height, cursor)
        case TimeChart():
            return _draw_times(chart, width)[:height]
        case CurveChart():
            return plot.draw_curves(chart, width, height)


def good_height(results: Results, spec: ChartSpec, width: int) -> int:
    """Return the least height at which a chart reads well."""
    match chart := charts.chart_data(results, spec):
        case CapChart():
            return capping.GOOD_CAPS_HEIGHT
        case TailsChart():
            return capping.GOOD_TAILS_HEIGHT
        case HistogramChart():
            return plot.GOOD_BARS_HEIGHT
        case TimeChart():
            return len(_draw_times(chart, width))
        case CurveChart():
            return plot.good_curves_height(chart, width)


def _draw_times(chart: TimeChart, width: int) -> Lines:
    named = table([[method.name, method.text] for method in chart.methods], "<>")
    room, slowest = max(width - named[0].cell_len - 2, 1), chart.methods[-1].seconds or 1
    lengths = [
        (bar(method.seconds / slowest, room), Style(color=styles.SERIES[method.colour][0]))
        for method in chart.methods
    ]
    rows = [line(words, "  ", length) for words, length in zip(named, lengths, strict=True)]
    return [line((chart.title, styles.STRONG)), *rows]


def _heading(results: Results, width: int) -> Lines:
    parts: list[Piece] = [
        (findings.describe_plan(results.plan), styles.STRONG),
        findings.sample_size(results.plan),
        (findings.stopped_at(results), styles.WARNING),
    ]
    return wrapped(joined(parts, " · "), width)


def captioned_charts(results: Results, specs: Iterable[ChartSpec]) -> list[CaptionedChart]:
    """Prepare charts for a file, each with a caption that describes the sweep."""
    bounds = f"{counted(results.unfinished, 'run')} cut at {results.plan.limit:,} steps"
    caption = notes(
        findings.describe_plan(results.plan),
        findings.sample_size(results.plan),
        "" if results.complete else f"{int(100 * results.progress)}% done",
        bounds if results.unfinished else "",
    )
    return [CaptionedChart(charts.chart_data(results, spec), caption) for spec in specs]


def _spaced(sections: Iterable[Lines]) -> Lines:
    """Join the sections that are not empty, with a blank line between them."""
    lines: Lines = []
    for section in filter(None, sections):
        lines += [Text(), *section] if lines else section
    return lines


def sweep_report(results: Results, width: int, *, log: bool) -> Lines:
    heading = _heading(results, width)
    if not results.started:
        return heading
    drawn = [draw_chart(results, spec, width, HEIGHT) for spec in report_charts(results, log=log)]
    statistics = _statistics(results, width)
    words = wrapped_each([*findings.conclusions(results), *findings.caveats(results)], width)
    longest = [_longest_run_command(point, results.plan) for point in analysis.longest_runs(results)]
    return _spaced([heading, *drawn, statistics, words, longest])


def _statistics(results: Results, width: int) -> Lines:
    rows = findings.statistics_table(results.started, results.plan, max(width, _TABLE_WIDTH))
    return rows + wrapped((findings.TABLE_KEY, styles.MUTED), width)


def report_charts(results: Results, point: SweepPoint | None = None, *, log: bool) -> list[ChartSpec]:
    """Choose the charts of a report, the most telling first. Histograms show `point`, or else the default."""
    if not results.started:
        return []
    point = point or analysis.default_point(results)
    telling = [
        spec for spec in _report_specs(results, point) if _shows_something(charts.chart_data(results, spec))
    ]
    return [spec._replace(log=log) for spec in telling or [ChartSpec("steps", point)]]


def _report_specs(results: Results, point: SweepPoint) -> Iterator[ChartSpec]:
    """Yield the charts for each swept quantity, and then the distributions of the given point."""
    plan, axes = results.plan, analysis.swept_axes(results.plan)
    same_games = analysis.on_same_games(results, point)
    of_each_kind = {each.solver.method.step: each for each in (*same_games, point)}.values()
    if plan.mixes_step_kinds:
        yield from (ChartSpec("seconds", point, axis) for axis in axes if axis != "cap")
        yield ChartSpec("race", point)
    for axis in axes:
        if axis == "cap":
            capped = [
                curve[0] for curve in analysis.curves(results, axis).values() if curve[0].solver.uses(CAP)
            ]
            yield from (
                ChartSpec("means", each, axis) for each in capped[:: ceil(len(capped) / _MOST_CAP_CHARTS)]
            )
            yield ChartSpec("tails", point)
        else:
            yield from (ChartSpec("means", example, axis) for example in of_each_kind)
    if "cap" in axes:
        yield ChartSpec("fallbacks", point, "cap")
    else:
        if "tails" in charts.kinds(results) and LH.name in plan.values("method"):
            yield ChartSpec("tails", point)
        for example in of_each_kind:
            if len(analysis.best_of_each_method(results, example)) > 1:
                yield ChartSpec("methods", example)
        yield from (ChartSpec("steps", example) for example in of_each_kind)
    yield ChartSpec("supports", point)


def _shows_something(chart: ChartData) -> bool:
    """Whether a chart has more to show than one bar, one point for each curve, or nothing but zeros."""
    match chart:
        case HistogramChart():
            return len(histograms.histogram_of(chart.point, chart.kind).values) > 1
        case TailsChart():
            return sum(chart.distributions[0].games) > 1
        case CurveChart():
            return any(
                len(set(curve.ys if chart.cumulative else curve.xs)) > 1 and any(curve.ys)
                for curve in chart.series
            )
    return True


def _longest_run_command(point: SweepPoint, plan: Plan) -> Text:
    """Give the command that opens the game on which a point took the most steps."""
    solver = point.solver
    formatted_options = {"method": solver.name, **solver.formatted_options()}
    flags = [word for name in solver_parameters(solver) for word in (f"--{name}", formatted_options[name])]
    game = point.source.arguments(int(point.summary.steps.examples[-1]))
    command = printable(shlex.join(["lhtui", *game, *flags]))
    verb = "step through" if is_steppable(solver.method) else "open"
    measure = f" in {findings.steps_name(solver, plan)}" if plan.mixes_step_kinds else ""
    return line((f"{verb} the longest run{measure}: ", styles.MUTED), command)


def figure_chart(figure: PaperFigure, results: Results) -> ChartSpec:
    axis = next(iter(analysis.swept_axes(results.plan)), "")
    return ChartSpec(figure.chart, analysis.default_point(results), axis, figure.log)


def figure_report(figure: PaperFigure, results: Results, width: int) -> Lines:
    spec = figure_chart(figure, results)
    sections = [
        [line((f"{figure.name}: {figure.title}", styles.KEY)), *_heading(results, width)],
        draw_chart(results, spec, width, HEIGHT),
    ]
    if figure.chart == "steps":
        bins = partial(histograms.bins, spec.point, width=width, log=False)
        if bins("steps") != bins("first steps"):
            sections.append(draw_chart(results, ChartSpec("first steps", spec.point), width, HEIGHT))
        sections.append(_statistics(results, width))
    sections.append(findings.claims_in_full(figure.compare(results), width))
    sections.append(wrapped_each(findings.caveats(results), width))
    return _spaced(sections)
