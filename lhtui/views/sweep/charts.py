"""The charts that compare the points of a sweep."""

from collections.abc import Callable
from math import inf

import numpy as np

from lhtui.sweeps import analysis
from lhtui.sweeps.summary import Point, Results
from lhtui.views.text import plot
from lhtui.views.text.lines import Lines

MOST_CURVES = 6

_QUANTITIES: dict[str, tuple[str, Callable[[Point], tuple[float, float]]]] = {
    "means": (
        "mean steps ± s.e.",
        lambda point: (point.summary.steps.mean, point.summary.steps.standard_error),
    ),
    "fallbacks": (
        "% of games that fall back",
        lambda point: (100 * point.summary.fallbacks / point.summary.games, 0),
    ),
    "seconds": ("µs a game", lambda point: (1e6 * point.summary.seconds / point.summary.games, 0)),
}


def against(results: Results, kind: str, axis: str, width: int, height: int, *, log: bool) -> Lines:
    """A quantity against a swept one. A method that does not depend on that one is a level line."""
    title, measure = _QUANTITIES[kind]
    place = analysis.AXES[axis]
    known = [x for x in map(place, results.started) if x is not None]
    series = []
    for name, points in analysis.curves(results, axis).items():
        if kind == "fallbacks" and points[0].method.name != "capped":
            continue
        if place(points[0]) is not None:
            ys, errors = zip(*map(measure, points), strict=True)
            series.append(plot.Curve(name, [place(point) or 0 for point in points], ys, errors))
        elif known:
            series.append(plot.Curve(name, [min(known), max(known)], [measure(points[0])[0]] * 2))
    # The lowest caps cost many times the best, which would flatten the valley that the chart is for.
    ceiling = inf
    if (kind, axis, log) == ("means", "cap", False):
        top = 1.5 * max(min(curve.ys) for curve in series)
        ceiling = top if max(max(curve.ys) for curve in series) > 2 * top else inf
    title = f"{title} by {axis}{_left_out(series)}"
    scales = {"log_x": log and axis != "rho", "log_y": log}
    return plot.curves(title, axis, series[:MOST_CURVES], width, height, ceiling=ceiling, **scales)


def overlay(results: Results, chosen: Point, width: int, height: int) -> Lines:
    """Each method on the games of one point: how many are solved within so many steps."""
    same = [point for point in results.started if point.spec == chosen.spec]
    if len(same) > MOST_CURVES:
        caps = [point for point in same if point.method.name == "capped"]
        kept = chosen if chosen in caps else min(caps, key=lambda point: point.summary.steps.mean)
        same = [point for point in same if point not in caps or point in (caps[0], kept, caps[-1])]
    series = []
    for point in same:
        steps, method = point.summary.steps, point.method
        solved = steps.counts.cumsum()
        solved[-1] -= point.summary.unfinished
        marks = np.unique(np.geomspace(steps.values[0], steps.max, 2 * width).round())
        shares = 100 * solved[np.searchsorted(steps.values, marks, "right") - 1] / steps.total
        series.append(
            plot.Curve(
                f"cap {method.cap}" if method.name == "capped" else method.name,
                marks.tolist(),
                shares.tolist(),
            )
        )
    return plot.curves("% of games solved within", "steps", series, width, height, log_x=True)


def _left_out(series: list[plot.Curve]) -> str:
    return f" · first {MOST_CURVES} of {len(series)} curves" * (len(series) > MOST_CURVES)
