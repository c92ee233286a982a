"""A whole sweep, or one of the paper's figures, as the command line prints it."""

import shlex
from collections.abc import Iterable, Iterator
from itertools import product

from rich.text import Text

from lhtui.common.text import counted, printable
from lhtui.engine.methods.registry import LH
from lhtui.sweeps import analysis
from lhtui.sweeps.paper import PaperFigure
from lhtui.sweeps.plan import Plan, solver_parameters
from lhtui.sweeps.results import Results, SweepPoint
from lhtui.views.sweep import charts, findings, histograms
from lhtui.views.sweep import findings as units
from lhtui.views.sweep.chart_files import CaptionedChart
from lhtui.views.sweep.charts import ChartSpec, TimeChart
from lhtui.views.sweep.histograms import HistogramChart
from lhtui.views.text import plot, styles
from lhtui.views.text.lines import Lines, Piece, bar, joined, line, notes, table, wrapped, wrapped_each

HEIGHT = 16
_TABLE_WIDTH = 200
"""A printed table keeps its columns, however narrow the terminal."""


def draw_chart(
    results: Results, choice: ChartSpec, width: int, height: int, cursor: int | None = None
) -> Lines:
    described = charts.chart_data(results, choice)
    if isinstance(described, HistogramChart):
        return histograms.draw(described, width, height, cursor)
    if isinstance(described, TimeChart):
        return _race(described, width)[:height]
    return plot.draw_curves(
        described.title,
        described.x_name,
        described.series,
        width,
        height,
        log_x=described.log_x,
        log_y=described.log_y,
        whole_x=described.whole_x,
        ceiling=described.ceiling,
    )


def good_height(results: Results, choice: ChartSpec, width: int) -> int:
    """The least at which a chart reads well."""
    described = charts.chart_data(results, choice)
    if isinstance(described, HistogramChart):
        return plot.GOOD_BARS_HEIGHT
    if isinstance(described, TimeChart):
        return len(_race(described, width))
    return plot.good_curves_height(described.title, described.series, width, log_y=described.log_y)


def _race(race: TimeChart, width: int) -> Lines:
    named = table([[entrant.name, entrant.words] for entrant in race.entrants], "<>")
    room, slowest = max(width - named[0].cell_len - 2, 1), race.entrants[-1].seconds or 1
    lengths = [(bar(entrant.seconds / slowest, room), styles.ACCENT) for entrant in race.entrants]
    rows = [line(words, "  ", length) for words, length in zip(named, lengths, strict=True)]
    return [line((race.title, styles.STRONG)), *rows]


def _heading(results: Results, width: int) -> Lines:
    parts: list[Piece] = [
        (findings.describe_plan(results.plan), styles.STRONG),
        findings.sample_size(results),
        (findings.stopped_at(results), styles.WARNING),
    ]
    return wrapped(joined(parts, " · "), width)


def captioned_charts(results: Results, choices: Iterable[ChartSpec]) -> list[CaptionedChart]:
    """Charts for a file."""
    bounds = f"{counted(results.unfinished, 'run')} cut at {results.plan.limit:,} steps"
    caption = notes(
        findings.describe_plan(results.plan),
        findings.sample_size(results),
        findings.stopped_at(results),
        bounds if results.unfinished else "",
    )
    return [CaptionedChart(charts.chart_data(results, choice), caption) for choice in choices]


def _spaced(sections: Iterable[Lines]) -> Lines:
    """With a blank line between those that are not empty."""
    lines: Lines = []
    for section in filter(None, sections):
        lines += [Text(), *section] if lines else section
    return lines


def sweep_report(results: Results, width: int, *, log: bool) -> Lines:
    heading = _heading(results, width)
    if not results.started:
        return heading
    drawn = [draw_chart(results, choice, width, HEIGHT) for choice in report_charts(results, log=log)]
    statistics = findings.statistics_table(results.started, results.plan, max(width, _TABLE_WIDTH))
    words = wrapped_each([*findings.conclusions(results), *findings.caveats(results)], width)
    longest = [_longest_run(point, results.plan) for point in analysis.longest_runs(results)]
    return _spaced([heading, *drawn, statistics, words, longest])


def report_charts(results: Results, point: SweepPoint | None = None, *, log: bool) -> list[ChartSpec]:
    """The charts of a sweep's report, with the histograms of `point` or else of the one most worth them."""
    if not results.started:
        return []
    return [
        choice._replace(log=log) for choice in _reported(results, point or analysis.default_point(results))
    ]


def _reported(results: Results, point: SweepPoint) -> Iterator[ChartSpec]:
    plan, axes, kinds = results.plan, analysis.swept_axes(results.plan), charts.kinds(results)
    rivals = analysis.on_same_games(results, point)
    of_each_kind = {each.solver.method.step: each for each in (*rivals, point)}.values()
    if plan.mixes_step_kinds:
        yield from (ChartSpec("seconds", point, axis) for axis in axes if axis != "cap")
        yield ChartSpec("race", point)
    for axis, example in product(axes, of_each_kind):
        alike = (each for each in results.started if analysis.have_same_step_kind(each, example))
        if any(analysis.coordinate(each, axis) is not None for each in alike):
            yield ChartSpec("means", example, axis)
    if "cap" in axes:
        yield from (ChartSpec(kind, point, "cap") for kind in ("valley", "fallbacks") if kind in kinds)
    for example in of_each_kind:
        if len({each.solver.name for each in rivals if analysis.have_same_step_kind(each, example)}) > 1:
            yield ChartSpec("methods", example)
    yield from (ChartSpec("steps", example) for example in of_each_kind)
    yield ChartSpec("supports", point)


def _longest_run(point: SweepPoint, plan: Plan) -> Text:
    solver, formatted_options = (
        point.solver,
        {"method": point.solver.name, **point.solver.formatted_options()},
    )
    flags = [word for name in solver_parameters(solver) for word in (f"--{name}", formatted_options[name])]
    game = point.source.arguments(int(point.summary.steps.examples[-1]))
    command = printable(shlex.join(["lhtui", *game, *flags]))
    verb = "step through" if solver.method.step == LH.step else "open"
    measure = f" in {units.steps_name(solver, plan)}" if plan.mixes_step_kinds else ""
    return line((f"{verb} the longest run{measure}: ", styles.MUTED), command)


def figure_chart(figure: PaperFigure, results: Results) -> ChartSpec:
    axis = next(iter(analysis.swept_axes(results.plan)), "")
    return ChartSpec(figure.chart, analysis.default_point(results), axis, figure.log)


def figure_report(figure: PaperFigure, results: Results, width: int) -> Lines:
    choice = figure_chart(figure, results)
    sections = [
        [line((f"{figure.name}: {figure.title}", styles.KEY)), *_heading(results, width)],
        draw_chart(results, choice, width, HEIGHT),
    ]
    if figure.chart == "steps":
        if _first_steps_differ(choice.point, width):
            sections.append(draw_chart(results, ChartSpec("first steps", choice.point), width, HEIGHT))
        sections.append(findings.statistics(choice.point, results.plan, width))
    sections.append(findings.claims_in_full(figure.compare(results), width))
    sections.append(wrapped_each(findings.caveats(results), width))
    return _spaced(sections)


def _first_steps_differ(point: SweepPoint, width: int) -> bool:
    usual, first = (histograms.bins(point, kind, width, log=False) for kind in ("steps", "first steps"))
    return usual != first
