"""The charts that compare the points of a sweep."""

from collections.abc import Callable
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from lhtui.engine.methods.method import CAP
from lhtui.sweeps import analysis
from lhtui.sweeps.summary import Point, Results, Summary
from lhtui.views.text import curves, styles
from lhtui.views.text.curves import Curve
from lhtui.views.text.lines import Lines

MOST_CURVES = len(styles.SERIES)


class _Quantity(NamedTuple):
    title: str
    value: Callable[[Summary], float]
    error: Callable[[Summary], float] = lambda summary: 0


_QUANTITIES = {
    "means": _Quantity(
        "mean steps ± s.e.", lambda summary: summary.steps.mean, lambda summary: summary.steps.standard_error
    ),
    "fallbacks": _Quantity(
        "% of games that fall back", lambda summary: 100 * summary.fallbacks / summary.games
    ),
    "seconds": _Quantity("µs a game", lambda summary: 1e6 * summary.seconds / summary.games),
}


def against(results: Results, kind: str, axis: str, width: int, height: int, *, log: bool) -> Lines:
    """A quantity against a swept one."""
    series = _series(results, kind, axis)
    title = f"{_QUANTITIES[kind].title} by {axis}"
    if len(series) > MOST_CURVES:
        title += f" · first {MOST_CURVES} of {len(series)} curves"
    is_count = analysis.is_count(axis)
    has_valley = kind == "means" and axis == "cap" and not log
    return curves.draw(
        title,
        axis,
        series[:MOST_CURVES],
        width,
        height,
        log_x=log and is_count,
        log_y=log,
        whole_x=is_count,
        ceiling=_ceiling(series) if has_valley else inf,
    )


def _series(results: Results, kind: str, axis: str) -> list[Curve]:
    """A method that does not depend on the axis is a level line."""
    quantity, place = _QUANTITIES[kind], partial(analysis.place, axis=axis)
    all_xs = [x for x in map(place, results.started) if x is not None]
    series = []
    for name, points in analysis.curves(results, axis).items():
        if kind == "fallbacks" and not analysis.can_fall_back(points[0].solver):
            continue
        ys = [quantity.value(point.summary) for point in points]
        if place(points[0]) is not None:
            xs = [place(point) or 0 for point in points]
            series.append(Curve(name, xs, ys, [quantity.error(point.summary) for point in points]))
        elif all_xs:
            series.append(Curve(name, [min(all_xs), max(all_xs)], [ys[0], ys[0]]))
    return series


def _ceiling(series: list[Curve]) -> float:
    """The lowest caps cost many times the best, which would flatten the valley that the chart is for."""
    ceiling = 1.5 * max(min(curve.ys) for curve in series)
    highest = max(max(curve.ys) for curve in series)
    return ceiling if highest > 2 * ceiling else inf


def overlay(results: Results, chosen: Point, width: int, height: int) -> Lines:
    """Each method on the games of one point: how many are solved within so many steps."""
    series = [_solved_within(point, samples=2 * width) for point in _rivals(results, chosen)]
    return curves.draw("% of games solved within", "steps", series, width, height, log_x=True)


def _rivals(results: Results, chosen: Point) -> list[Point]:
    """The points with the same games. Of too many caps, the first, the last and the chosen or best stay."""
    same = [point for point in results.started if point.source == chosen.source]
    if len(same) <= MOST_CURVES:
        return same
    caps = [point for point in same if point.solver.uses(CAP)]
    if not caps:
        return same[:MOST_CURVES]
    kept = chosen if chosen in caps else min(caps, key=lambda point: point.summary.steps.mean)
    return [point for point in same if point not in caps or point in (caps[0], kept, caps[-1])]


def _solved_within(point: Point, samples: int) -> Curve:
    steps, solver = point.summary.steps, point.solver
    solved = steps.counts.cumsum()
    solved[-1] -= point.summary.unfinished
    limits = np.unique(np.geomspace(steps.values[0], steps.max, samples).round())
    percentages = 100 * solved[np.searchsorted(steps.values, limits, "right") - 1] / steps.total
    name = f"cap {solver[CAP]}" if analysis.can_fall_back(solver) else solver.name
    return Curve(name, limits.tolist(), percentages.tolist())
