"""A whole sweep, or one of the paper's figures, as the command line prints it."""

import shlex
from collections.abc import Iterable, Iterator

from rich.text import Text

from lhtui.common.text import counted, printable
from lhtui.sweeps import analysis
from lhtui.sweeps.paper.figures import Figure
from lhtui.sweeps.plan import traits_of
from lhtui.sweeps.summary import Point, Results
from lhtui.views.sweep import charts, findings, histograms
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, line, wrapped, wrapped_each

HEIGHT = 16
_TABLE_WIDTH = 200
"""A printed table keeps its columns, however narrow the terminal."""


def chart_kinds(results: Results) -> list[str]:
    """The charts that make sense for this sweep."""
    plan, axes = results.plan, analysis.swept(results.plan)
    possible = {
        "means": bool(axes),
        "fallbacks": bool(axes) and any(map(analysis.can_fall_back, plan.solvers)),
        "methods": len(plan.solvers) > 1,
        "seconds": bool(axes),
    }
    return [*histograms.KINDS, *(kind for kind, holds in possible.items() if holds)]


def chart(
    results: Results,
    kind: str,
    point: Point,
    axis: str,
    width: int,
    height: int,
    *,
    log: bool,
    cursor: int | None = None,
) -> Lines:
    """One of `chart_kinds`. A histogram is of `point`, and a curve runs along `axis`."""
    if kind in histograms.KINDS:
        about = analysis.distinction(point, results.plan)
        return histograms.draw(point, kind, about, width, height, log=log, cursor=cursor)
    if kind == "methods":
        return charts.overlay(results, point, width, height)
    return charts.against(results, kind, axis, width, height, log=log)


def _heading(results: Results, width: int) -> Lines:
    games = counted(results.plan.games, "game")
    if len(results.points) > 1:
        games += " a point"
    state = "" if results.complete else f" · stopped at {results.progress:.0%}"
    return wrapped(
        line((findings.describe(results.plan), styles.STRONG), f" · {games}", (state, styles.WARNING)), width
    )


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
    point = analysis.focus(results)
    drawn = [chart(results, kind, point, axis, width, HEIGHT, log=log) for kind, axis in _reported(results)]
    statistics = findings.statistics_table(results.started, results.plan, max(width, _TABLE_WIDTH))
    words = wrapped_each([*findings.conclusions(results), *findings.limit_warning(results)], width)
    return _spaced([heading, *drawn, statistics, words, [_longest_run(point)]])


def _reported(results: Results) -> Iterator[tuple[str, str]]:
    """The kind and the axis of each chart in a sweep's report."""
    axes = analysis.swept(results.plan)
    for axis in axes:
        yield "means", axis
    if "cap" in axes and "fallbacks" in chart_kinds(results):
        yield "fallbacks", "cap"
    if len(results.plan.values("method")) > 1:
        yield "methods", ""
    yield "steps", ""
    yield "supports", ""


def _longest_run(point: Point) -> Text:
    solver, spelled = point.solver, {"method": point.solver.name, **point.solver.spelled()}
    flags = [word for name in traits_of(solver) for word in (f"--{name}", spelled[name])]
    command = printable(shlex.join(["lhtui", point.longest, *flags]))
    return line(("step through the longest run: ", styles.MUTED), command)


def figure_report(figure: Figure, results: Results, width: int) -> Lines:
    point, axis = analysis.focus(results), next(iter(analysis.swept(results.plan)), "")
    sections = [
        [line((f"{figure.name}: {figure.title}", styles.KEY)), *_heading(results, width)],
        chart(results, figure.chart, point, axis, width, HEIGHT, log=figure.log),
    ]
    if figure.chart == "steps":
        if _first_steps_differ(point, width):
            sections.append(chart(results, "first steps", point, axis, width, HEIGHT, log=False))
        sections.append(findings.statistics(point, results.plan, width))
    sections.append(findings.comparison(figure.compare(results), width))
    sections.append(wrapped_each(findings.limit_warning(results), width))
    return _spaced(sections)


def _first_steps_differ(point: Point, width: int) -> bool:
    usual, first = (histograms.bins(point, kind, width, log=False) for kind in ("steps", "first steps"))
    return usual != first
