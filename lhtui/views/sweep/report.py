"""A whole sweep, or one of the paper's figures, as the command line prints it."""

import shlex
from collections.abc import Iterable, Iterator
from itertools import product

from rich.text import Text

from lhtui.common.text import counted, printable
from lhtui.engine.methods.lh import LH
from lhtui.sweeps import analysis
from lhtui.sweeps.paper.figures import Figure
from lhtui.sweeps.plan import Plan, traits_of
from lhtui.sweeps.summary import Point, Results
from lhtui.views.sweep import charts, findings, histograms, units
from lhtui.views.sweep.charts import Choice, Race
from lhtui.views.sweep.histograms import Distribution
from lhtui.views.sweep.pictures import Panel
from lhtui.views.text import bars, curves, styles
from lhtui.views.text.lines import Lines, Piece, bar, joined, line, notes, table, wrapped, wrapped_each

HEIGHT = 16
_TABLE_WIDTH = 200
"""A printed table keeps its columns, however narrow the terminal."""


def chart(results: Results, choice: Choice, width: int, height: int, cursor: int | None = None) -> Lines:
    described = charts.describe(results, choice)
    if isinstance(described, Distribution):
        return histograms.draw(described, width, height, cursor)
    if isinstance(described, Race):
        return _race(described, width)[:height]
    return curves.draw(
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


def good_height(results: Results, choice: Choice, width: int) -> int:
    """The least at which a chart reads well."""
    described = charts.describe(results, choice)
    if isinstance(described, Distribution):
        return bars.GOOD_HEIGHT
    if isinstance(described, Race):
        return len(_race(described, width))
    return curves.good_height(described.title, described.series, width, log_y=described.log_y)


def _race(race: Race, width: int) -> Lines:
    named = table([[entrant.name, entrant.words] for entrant in race.entrants], "<>")
    room, slowest = max(width - named[0].cell_len - 2, 1), race.entrants[-1].seconds or 1
    lengths = [(bar(entrant.seconds / slowest, room), styles.ACCENT) for entrant in race.entrants]
    rows = [line(words, "  ", length) for words, length in zip(named, lengths, strict=True)]
    return [line((race.title, styles.STRONG)), *rows]


def _heading(results: Results, width: int) -> Lines:
    parts: list[Piece] = [
        (findings.describe(results.plan), styles.STRONG),
        findings.sample_size(results),
        (findings.stopped_at(results), styles.WARNING),
    ]
    return wrapped(joined(parts, " · "), width)


def panels(results: Results, choices: Iterable[Choice]) -> list[Panel]:
    """Charts for a file."""
    bounds = f"{counted(results.unfinished, 'run')} cut at {results.plan.limit:,} steps"
    caption = notes(
        findings.describe(results.plan),
        findings.sample_size(results),
        findings.stopped_at(results),
        bounds if results.unfinished else "",
    )
    return [Panel(charts.describe(results, choice), caption) for choice in choices]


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
    drawn = [chart(results, choice, width, HEIGHT) for choice in reported(results, log=log)]
    statistics = findings.statistics_table(results.started, results.plan, max(width, _TABLE_WIDTH))
    words = wrapped_each([*findings.conclusions(results), *findings.caveats(results)], width)
    longest = [_longest_run(point, results.plan) for point in analysis.longest_runs(results)]
    return _spaced([heading, *drawn, statistics, words, longest])


def reported(results: Results, point: Point | None = None, *, log: bool) -> list[Choice]:
    """The charts of a sweep's report, with the histograms of `point` or else of the one most worth them."""
    if not results.started:
        return []
    return [choice._replace(log=log) for choice in _reported(results, point or analysis.focus(results))]


def _reported(results: Results, point: Point) -> Iterator[Choice]:
    plan, axes, kinds = results.plan, analysis.swept(results.plan), charts.kinds(results)
    rivals = analysis.rivals(results, point)
    of_each_kind = {each.solver.method.step: each for each in (*rivals, point)}.values()
    if plan.mixes_steps:
        yield from (Choice("seconds", point, axis) for axis in axes if axis != "cap")
        yield Choice("race", point)
    for axis, example in product(axes, of_each_kind):
        alike = (each for each in results.started if analysis.have_like_steps(each, example))
        if any(analysis.place(each, axis) is not None for each in alike):
            yield Choice("means", example, axis)
    if "cap" in axes:
        yield from (Choice(kind, point, "cap") for kind in ("valley", "fallbacks") if kind in kinds)
    for example in of_each_kind:
        if len({each.solver.name for each in rivals if analysis.have_like_steps(each, example)}) > 1:
            yield Choice("methods", example)
    yield from (Choice("steps", example) for example in of_each_kind)
    yield Choice("supports", point)


def _longest_run(point: Point, plan: Plan) -> Text:
    solver, spelled = point.solver, {"method": point.solver.name, **point.solver.spelled()}
    flags = [word for name in traits_of(solver) for word in (f"--{name}", spelled[name])]
    game = point.source.arguments(int(point.summary.steps.examples[-1]))
    command = printable(shlex.join(["lhtui", *game, *flags]))
    verb = "step through" if solver.method.step == LH.step else "open"
    measure = f" in {units.steps(solver, plan)}" if plan.mixes_steps else ""
    return line((f"{verb} the longest run{measure}: ", styles.MUTED), command)


def figure_chart(figure: Figure, results: Results) -> Choice:
    axis = next(iter(analysis.swept(results.plan)), "")
    return Choice(figure.chart, analysis.focus(results), axis, figure.log)


def figure_report(figure: Figure, results: Results, width: int) -> Lines:
    choice = figure_chart(figure, results)
    sections = [
        [line((f"{figure.name}: {figure.title}", styles.KEY)), *_heading(results, width)],
        chart(results, choice, width, HEIGHT),
    ]
    if figure.chart == "steps":
        if _first_steps_differ(choice.point, width):
            sections.append(chart(results, Choice("first steps", choice.point), width, HEIGHT))
        sections.append(findings.statistics(choice.point, results.plan, width))
    sections.append(findings.comparison(figure.compare(results), width))
    sections.append(wrapped_each(findings.caveats(results), width))
    return _spaced(sections)


def _first_steps_differ(point: Point, width: int) -> bool:
    usual, first = (histograms.bins(point, kind, width, log=False) for kind in ("steps", "first steps"))
    return usual != first
