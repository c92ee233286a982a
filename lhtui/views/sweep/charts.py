"""The data of each chart of a sweep, which `report` draws in a terminal and `chart_files` in a file."""

from collections.abc import Callable
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from lhtui.engine.methods.options import CAP
from lhtui.sweeps import analysis
from lhtui.sweeps.results import Results, Summary, SweepPoint
from lhtui.views.sweep import findings, histograms
from lhtui.views.sweep.histograms import HistogramChart
from lhtui.views.text import styles
from lhtui.views.text.lines import notes
from lhtui.views.text.plot import Curve

MOST_CURVES = len(styles.SERIES)
_SAMPLES = 240
"""How many points a cumulative curve is drawn through."""
_FAR_APART = 50
"""The ratio of times beyond which a linear axis would hide the quicker methods."""


class CurveChart(NamedTuple):
    title: str
    x_name: str
    y_name: str
    series: list[Curve]
    log_x: bool = False
    log_y: bool = False
    whole_x: bool = True
    ceiling: float = inf
    """The top of the y axis. Points above it are only marked at the edge."""
    cumulative: bool = False


class MethodTime(NamedTuple):
    name: str
    seconds: float
    text: str


class TimeChart(NamedTuple):
    """The time that each method takes on the same games, the quickest first."""

    title: str
    methods: list[MethodTime]


ChartData = CurveChart | HistogramChart | TimeChart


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
    has_baseline = not all(solver.uses(CAP) for solver in plan.solvers)
    possible = {
        "means": bool(axes),
        "valley": "cap" in axes and has_baseline,
        "fallbacks": bool(axes) and any(map(analysis.can_fall_back, plan.solvers)),
        "methods": len(plan.solvers) > len(plan.step_kinds),
        "seconds": bool(axes),
        "race": plan.mixes_step_kinds,
    }
    return [*histograms.KINDS, *(kind for kind, holds in possible.items() if holds)]


def chart_data(results: Results, spec: ChartSpec) -> ChartData:
    kind, point, _, log = spec
    if kind in histograms.KINDS:
        about = analysis.point_name(point, results.plan)
        if kind != "supports":
            about = findings.with_caveat(about, point.solver, results.plan)
        if kind == "first steps":
            about = notes(about, "close-up")
        return HistogramChart(point, kind, about, log, findings.steps_name(point.solver, results.plan))
    if kind == "methods":
        return _cumulative_chart(results, point)
    if kind == "race":
        return _time_chart(results, point)
    return _curve_chart(results, spec._replace(axis="cap") if kind == "valley" else spec)


class _Quantity(NamedTuple):
    """What a y axis measures, and which points have that quantity."""

    name: str
    shows: Callable[[SweepPoint], bool]
    value: Callable[[Summary], float]
    error: Callable[[Summary], float] = lambda summary: 0
    counts_steps: bool = False


def _y_quantity(results: Results, spec: ChartSpec) -> _Quantity:
    """Return what goes on the y axis of a chart of fallbacks, times or mean steps."""
    if spec.kind == "fallbacks":
        return _Quantity(
            "% of games that fall back",
            lambda point: analysis.can_fall_back(point.solver),
            lambda summary: 100 * summary.fallbacks / summary.games,
        )
    if spec.kind == "seconds":
        unit, length = findings.time_unit(min(point.summary.seconds_per_game for point in results.started))
        return _Quantity(f"{unit} a game", lambda _: True, lambda summary: summary.seconds_per_game / length)
    solver, is_valley = spec.point.solver, spec.kind == "valley"
    if is_valley and not solver.uses(CAP):
        solver = next(each for each in results.plan.solvers if each.uses(CAP))
    return _Quantity(
        f"mean {findings.steps_name(solver, results.plan)} ± s.e.",
        lambda point: (
            point.solver.method.step == solver.method.step and (point.solver.uses(CAP) or not is_valley)
        ),
        lambda summary: summary.steps.mean,
        lambda summary: summary.steps.standard_error,
        counts_steps=True,
    )


def _curve_chart(results: Results, spec: ChartSpec) -> CurveChart:
    """Chart the mean steps, the share of fallbacks or the time against a swept parameter."""
    quantity, (kind, _, axis, log) = _y_quantity(results, spec), spec
    series = _curves(results, quantity, axis)
    shown = _limit_curves(series, analysis.point_name(spec.point, results.plan, apart_from=axis))
    only_name = series[0].name if len(series) == 1 else ""
    cut = f"{MOST_CURVES} of {len(series)} curves" if len(series) > MOST_CURVES else ""
    is_integer, ys = analysis.is_integer_axis(axis), [y for curve in series for y in curve.ys]
    is_far_apart = (
        kind == "seconds" and results.plan.mixes_step_kinds and ys and max(ys) > _FAR_APART * min(ys)
    )
    has_valley = quantity.counts_steps and axis == "cap" and series and not log
    return CurveChart(
        notes(f"{quantity.name} by {axis}", only_name, "close-up" if kind == "valley" else "", cut),
        axis,
        quantity.name,
        shown,
        log_x=log and is_integer,
        log_y=log or bool(is_far_apart),
        whole_x=is_integer,
        ceiling=_ceiling(shown) if has_valley else inf,
    )


def _limit_curves(series: list[Curve], chosen: str) -> list[Curve]:
    """Keep as many curves as a chart holds, always including the chosen one."""
    shown = series[:MOST_CURVES]
    left_out = [curve for curve in series[MOST_CURVES:] if findings.without_caveat(curve.name) == chosen]
    return [*shown[:-1], *left_out] if left_out else shown


def _curves(results: Results, quantity: _Quantity, axis: str) -> list[Curve]:
    """Make the curves of a quantity. A method that does not depend on the axis is a horizontal line."""
    x_of = partial(analysis.coordinate, axis=axis)
    all_xs = [x for x in map(x_of, results.started) if x is not None]
    series, levels = [], []
    for name, points in analysis.curves(results, axis).items():
        if not quantity.shows(points[0]):
            continue
        if quantity.counts_steps:
            name = findings.with_caveat(name, points[0].solver, results.plan)
        ys = [quantity.value(point.summary) for point in points]
        if x_of(points[0]) is not None:
            xs = [x_of(point) or 0 for point in points]
            series.append(Curve(name, xs, ys, [quantity.error(point.summary) for point in points]))
        elif all_xs:
            levels.append(Curve(name, [min(all_xs), max(all_xs)], [ys[0], ys[0]]))
    # Baselines come first, as they do in the other charts, so that they keep their marks.
    return [*levels[: MOST_CURVES - 1], *series, *levels[MOST_CURVES - 1 :]]


def _ceiling(series: list[Curve]) -> float:
    """Return where to cut the y axis, since the huge means of the lowest caps would flatten the valley."""
    ceiling = analysis.VALLEY * max(min(curve.ys) for curve in series)
    highest = max(max(curve.ys) for curve in series)
    return ceiling if highest > 2 * ceiling else inf


def _cumulative_chart(results: Results, chosen: SweepPoint) -> CurveChart:
    """Chart the share of the chosen point's games that each method solves within a number of steps."""
    others = analysis.on_same_games(results, chosen)
    same = [point for point in others if analysis.have_same_step_kind(point, chosen)]
    series = [_solved_within(point, results) for point in _limit_points(same, chosen)]
    only_name = series[0].name if len(series) == 1 else ""
    title = notes("% of games solved within", only_name, analysis.source_name(chosen, results.plan))
    x_name = findings.steps_name(chosen.solver, results.plan)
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
    is_one_of_the_caps = analysis.can_fall_back(solver) and len(plan.values(CAP.name)) > 1
    name = f"cap {solver[CAP]}" if is_one_of_the_caps else analysis.solver_name(point, plan)
    return Curve(findings.with_caveat(name, solver, plan), limits.tolist(), percentages.tolist())


def _time_chart(results: Results, chosen: SweepPoint) -> TimeChart:
    methods = [
        MethodTime(
            analysis.solver_name(point, results.plan),
            point.summary.seconds_per_game,
            findings.format_time_per_game(point),
        )
        for point in analysis.rank_by_time(analysis.on_same_games(results, chosen))
    ]
    return TimeChart(notes("time a game", analysis.source_name(chosen, results.plan)), methods)
