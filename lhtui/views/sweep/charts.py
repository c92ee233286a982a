"""The data of each chart of a sweep, which `report` draws in a terminal and `chart_files` in a file."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.options import CAP
from lhtui.engine.methods.registry import CAPPED
from lhtui.sweeps import analysis
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.results import Results, Summary, SweepPoint
from lhtui.views.sweep import capping, findings, histograms
from lhtui.views.sweep.capping import CapChart, TailsChart
from lhtui.views.sweep.histograms import HistogramChart
from lhtui.views.text import styles
from lhtui.views.text.lines import notes
from lhtui.views.text.plot import Curve, CurveChart

MOST_CURVES = len(styles.SERIES)
_SAMPLES = 240
"""How many points a cumulative curve is drawn through."""
_FAR_APART = 50
"""The ratio of times beyond which a linear axis would hide the quicker methods."""


class MethodTime(NamedTuple):
    name: str
    seconds: float
    text: str
    colour: int = 0


class TimeChart(NamedTuple):
    """The time that each method takes on the same games, the quickest first."""

    title: str
    methods: list[MethodTime]


ChartData = CapChart | TailsChart | CurveChart | HistogramChart | TimeChart


class ChartSpec(NamedTuple):
    """Which chart to draw. `kind` is one of `kinds`, and curves run along `axis`.

    A histogram shows `point`. Other charts show the points that count the same kind of step.
    """

    kind: str
    point: SweepPoint
    axis: str = ""
    log: bool = False


def kinds(results: Results) -> list[str]:
    """List the kinds of chart that make sense for this sweep."""
    plan, axes = results.plan, analysis.swept_axes(results.plan)
    pivoting = [solver for solver in plan.solvers if solver.method.step == CAPPED.step]
    possible = {
        "means": bool(axes),
        "tails": len(pivoting) > 1 and bool(plan.values(CAP.name)),
        "fallbacks": bool(axes) and any(map(analysis.can_fall_back, plan.solvers)),
        "methods": len(plan.solvers) > len(plan.step_kinds),
        "seconds": bool(axes),
        "race": plan.mixes_step_kinds,
    }
    return [*histograms.KINDS, *(kind for kind, holds in possible.items() if holds)]


def chart_data(results: Results, spec: ChartSpec) -> ChartData:
    (kind, point, axis, log), plan = spec, results.plan
    if kind in histograms.KINDS:
        about = analysis.point_name(point, plan)
        if kind != "supports":
            about = findings.with_caveat(about, point.solver, plan)
        if kind == "first steps":
            about = notes(about, "shortest runs")
        steps, colour = findings.steps_name(point.solver, plan), findings.colour_of(point.solver, plan)
        return HistogramChart(point, kind, about, log, steps, colour)
    if (kind, axis) == ("means", "cap"):
        return capping.cap_chart(results, point, log=log)
    if kind == "tails":
        return capping.tails_chart(results, point, log=log)
    if kind == "methods":
        return _cumulative_chart(results, point)
    if kind == "race":
        return _time_chart(results, point)
    return _curve_chart(results, spec)


class _Quantity(NamedTuple):
    """What a y axis measures, and which points have that quantity."""

    name: str
    shows: Callable[[SweepPoint], bool]
    value: Callable[[Summary], float]
    error: Callable[[Summary], float] = lambda summary: 0
    counts_steps: bool = False
    detail: str = ""
    """The words that follow the name in a title."""


def _y_quantity(results: Results, spec: ChartSpec) -> _Quantity:
    """Return what goes on the y axis of a chart of fallbacks, times or mean steps."""
    if spec.kind == "fallbacks":
        return _Quantity(
            "% of games",
            lambda point: analysis.can_fall_back(point.solver),
            lambda summary: 100 * summary.fallbacks / summary.games,
            detail=" that fall back (run uncapped)",
        )
    if spec.kind == "seconds":
        unit, length = findings.time_unit(min(point.summary.seconds_per_game for point in results.started))
        return _Quantity(
            f"{unit} per game", lambda _: True, lambda summary: summary.seconds_per_game / length
        )
    return _Quantity(
        f"mean {findings.steps_name(spec.point.solver, results.plan)}",
        lambda point: analysis.have_same_step_kind(point, spec.point),
        lambda summary: summary.steps.mean,
        lambda summary: summary.steps.standard_error,
        counts_steps=True,
    )


def _curve_chart(results: Results, spec: ChartSpec) -> CurveChart:
    """Chart the mean steps, the share of fallbacks or the time against a swept parameter."""
    quantity, (kind, _, axis, log), plan = _y_quantity(results, spec), spec, results.plan
    groups = {
        name: points for name, points in analysis.curves(results, axis).items() if quantity.shows(points[0])
    }
    shown = _limit_curves(results, groups, spec)
    all_xs = [x for point in results.started if (x := analysis.coordinate(point, axis)) is not None]
    series = []
    for name, points in shown.items():
        solver, ys = points[0].solver, [quantity.value(point.summary) for point in points]
        label = findings.with_caveat(name, solver, plan) if quantity.counts_steps else name
        if analysis.coordinate(points[0], axis) is not None:
            xs = [analysis.coordinate(point, axis) or 0 for point in points]
            series.append((solver, Curve(label, xs, ys, [quantity.error(each.summary) for each in points])))
        elif all_xs:  # What does not depend on the axis is a horizontal line.
            series.append((solver, Curve(label, [min(all_xs), max(all_xs)], [ys[0], ys[0]])))
    only_name = series[0][1].name if len(series) == 1 else ""
    cut = f"{len(shown)} of {len(groups)} curves" if len(shown) < len(groups) else ""
    is_integer, ys = analysis.is_integer_axis(axis), [y for _, curve in series for y in curve.ys]
    is_far_apart = kind == "seconds" and plan.mixes_step_kinds and ys and max(ys) > _FAR_APART * min(ys)
    return CurveChart(
        notes(f"{quantity.name}{quantity.detail} by {axis}", only_name, cut),
        axis,
        quantity.name,
        _styled(series, plan),
        log_x=log and is_integer,
        log_y=log or bool(is_far_apart),
        whole_x=is_integer,
    )


def _limit_curves(
    results: Results, groups: dict[str, list[SweepPoint]], spec: ChartSpec
) -> dict[str, list[SweepPoint]]:
    """Keep as many curves as a chart holds: that of the chosen point, and of too many caps the best."""
    if len(groups) <= MOST_CURVES:
        return groups
    chosen = [name for name, points in groups.items() if spec.point in points]
    best = [name for name in analysis.curves_of_best_caps(results, spec.axis) if name in groups]
    kept = list(dict.fromkeys([*chosen, *best]))[:MOST_CURVES]
    return {name: points for name, points in groups.items() if name in kept}


def _styled(series: list[tuple[Solver, Curve]], plan: Plan) -> list[Curve]:
    """Give each curve the colour of its method. Curves that share a method differ in their symbols.

    In a sweep of one method they differ in colour too.
    """
    colours = symbols = [findings.colour_of(solver, plan) for solver, _ in series]
    if len(set(colours)) < len(series):
        symbols = list(range(len(series)))
        colours = symbols if len(plan.values("method")) == 1 else colours
    styled = zip(series, colours, symbols, strict=True)
    return [curve._replace(colour=colour, symbol=symbol) for (_, curve), colour, symbol in styled]


def _cumulative_chart(results: Results, chosen: SweepPoint) -> CurveChart:
    """Chart the share of the chosen point's games that each method solves within a number of steps."""
    others = analysis.on_same_games(results, chosen)
    same = [point for point in others if analysis.have_same_step_kind(point, chosen)]
    series = _styled(
        [(point.solver, _solved_within(point, results)) for point in _limit_points(same, chosen)],
        results.plan,
    )
    only_name = series[0].name if len(series) == 1 else ""
    x_name, source = (
        findings.steps_name(chosen.solver, results.plan),
        analysis.source_name(chosen, results.plan),
    )
    title = notes(f"% of games solved within so many {x_name}", only_name, source)
    return CurveChart(title, x_name, "% of games solved", series, log_x=True, cumulative=True)


def _limit_points(points: list[SweepPoint], chosen: SweepPoint) -> list[SweepPoint]:
    """Keep as many points as a chart holds. Of too many caps, keep the first, last, and chosen or best."""
    caps = [point for point in points if point.solver.uses(CAP)]
    if len(points) <= MOST_CURVES or not caps:
        return points[:MOST_CURVES]
    kept = chosen if chosen in caps else min(caps, key=lambda point: point.summary.steps.mean)
    for shown in ((caps[0], kept, caps[-1]), (kept,)):
        few = [point for point in points if point not in caps or point in shown]
        if len(few) <= MOST_CURVES:
            break
    return few[:MOST_CURVES]


def _solved_within(point: SweepPoint, results: Results) -> Curve:
    steps, solver, plan = point.summary.steps, point.solver, results.plan
    solved = steps.counts.cumsum()
    solved[-1] -= point.summary.unfinished
    limits = np.unique(np.geomspace(max(steps.values[0], 1), max(steps.max, 1), _SAMPLES).round())
    percentages = 100 * solved[np.searchsorted(steps.values, limits, "right") - 1] / steps.total
    name = findings.with_caveat(analysis.solver_name(point, plan), solver, plan)
    return Curve(name, limits.tolist(), percentages.tolist())


def _time_chart(results: Results, chosen: SweepPoint) -> TimeChart:
    methods = [
        MethodTime(
            analysis.solver_name(point, results.plan),
            point.summary.seconds_per_game,
            findings.format_time_per_game(point),
            findings.colour_of(point.solver, results.plan),
        )
        for point in analysis.rank_by_time(analysis.on_same_games(results, chosen))
    ]
    return TimeChart(notes("time per game", analysis.source_name(chosen, results.plan)), methods)
