"""A whole sweep, or one of the paper's figures, as the command line prints it."""

from collections.abc import Iterator

from rich.text import Text

from lhtui.common.text import counted
from lhtui.sweeps import analysis
from lhtui.sweeps.paper.figures import Figure
from lhtui.sweeps.summary import Point, Results
from lhtui.views.sweep import charts, findings, histograms
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, line, wrapped

HEIGHT = 16


def chart_kinds(results: Results) -> list[str]:
    """The charts that make sense for this sweep."""
    plan, axes = results.plan, analysis.swept(results.plan)
    possible = {
        "means": bool(axes),
        "fallbacks": bool(axes) and "capped" in plan.method_names,
        "methods": len(plan.methods) > 1,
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
    if kind in histograms.KINDS:
        return histograms.draw(
            point, kind, analysis.distinction(point, results.plan), width, height, log=log, cursor=cursor
        )
    if kind == "methods":
        return charts.overlay(results, point, width, height)
    return charts.against(results, kind, axis, width, height, log=log)


def _heading(results: Results, width: int) -> Lines:
    games = counted(results.plan.games, "game") + " a point" * (len(results.points) > 1)
    state = "" if results.complete else f" · stopped at {results.progress:.0%}"
    return wrapped(
        line((findings.describe(results.plan), styles.STRONG), f" · {games}", (state, styles.WARNING)), width
    )


def _sections(parts: Iterator[Lines]) -> Lines:
    return [each for part in parts if part for each in (*part, Text())][:-1]


def sweep_report(results: Results, width: int, *, log: bool) -> Lines:
    def parts() -> Iterator[Lines]:
        yield _heading(results, width)
        if not results.started:
            return
        point, kinds, axes = analysis.focus(results), chart_kinds(results), analysis.swept(results.plan)
        for axis in axes:
            yield chart(results, "means", point, axis, width, HEIGHT, log=log)
        for kind in (
            ["fallbacks"] * ("cap" in axes)
            + ["methods"] * (len(results.plan.method_names) > 1)
            + ["steps", "supports"]
        ):
            if kind in kinds:
                yield chart(results, kind, point, "cap", width, HEIGHT, log=log)
        yield findings.statistics_table(results.started, results.plan, max(width, 200))
        texts = (*findings.conclusions(results), *findings.limit_warning(results))
        yield [row for text in texts for row in wrapped(text, width)]
        cap = point.method.cap_in_force
        method = f" --method {point.method.name}" + (f" --cap {cap}" if cap else "")
        yield [line(("step through the longest run: ", styles.MUTED), f"lhtui {point.longest}{method}")]

    return _sections(parts())


def figure_report(figure: Figure, results: Results, width: int) -> Lines:
    def parts() -> Iterator[Lines]:
        yield [line((f"{figure.name}: {figure.title}", styles.KEY)), *_heading(results, width)]
        point, axis = analysis.focus(results), next(iter(analysis.swept(results.plan)), "")
        yield chart(results, figure.chart, point, axis, width, HEIGHT, log=figure.log)
        if figure.chart == "steps":
            if histograms.bins(point, "steps", width, log=False) != histograms.bins(
                point, "first steps", width, log=False
            ):
                yield chart(results, "first steps", point, axis, width, HEIGHT, log=False)
            yield findings.statistics(point, results.plan, width)
        yield findings.comparison(figure.compare(results), width)
        yield [row for text in findings.limit_warning(results) for row in wrapped(text, width)]

    return _sections(parts())
