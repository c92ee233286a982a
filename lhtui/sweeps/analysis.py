"""Comparing the points of a sweep: their names, the curves they form, the best cap and growth with size."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from math import hypot, log, sqrt
from typing import Any, NamedTuple

from lhtui.common.options import FloatOption
from lhtui.engine.families.family import format_size
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.options import CAP
from lhtui.engine.methods.registry import LH, METHODS
from lhtui.sweeps.options import method_and_family_options, sweep_options_of
from lhtui.sweeps.plan import Plan, solver_parameters
from lhtui.sweeps.results import Results, SweepPoint
from lhtui.sweeps.sources import Parameters

VALLEY = 1.5
"""Caps whose mean is at most this many times the best form the valley, to which a chart of caps is scaled."""
_FEW_UNFINISHED = 0.05
_ANY_LABELS = 2
"""A number of labels for asking about a restart rule, whose kind does not depend on the game."""


def coordinate(point: SweepPoint, axis: str) -> float | None:
    """Return a point's value on an axis, if it has one. The size of an m×n game is (m + n)/2."""
    value = point.parameters.get(axis)
    return sum(value) / 2 if axis == "size" and value else value


def swept_axes(plan: Plan) -> list[str]:
    """List the numeric parameters that have several values, starting with the one that has the most."""
    names = [*sweep_options_of(METHODS), "size", *sweep_options_of(FAMILIES)]
    options = method_and_family_options()
    counts = {name: len(plan.values(name)) for name in names if name == "size" or options[name].is_numeric}
    counts["size"] = len(set(map(sum, plan.values("size"))))
    return sorted((axis for axis, count in counts.items() if count > 1), key=lambda axis: -counts[axis])


def is_integer_axis(axis: str) -> bool:
    return not isinstance(method_and_family_options().get(axis), FloatOption)


def can_fall_back(solver: Solver) -> bool:
    """Whether a solver follows its last label without a cap, once the others have reached the cap."""
    rule = solver.rule(_ANY_LABELS)
    return rule is not None and rule.has_fallback


def _format_parameter(name: str, value: Any) -> str:
    """Write a parameter like `capped`, `size 20` or `rho -0.7`."""
    if name in (FAMILIES.kind, METHODS.kind):
        return str(value)
    if name == "size":
        return f"size {format_size(value)}"
    return f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}"


def point_name(point: SweepPoint, plan: Plan, *, apart_from: str = "") -> str:
    """Name a point by the parameters that vary in its sweep, optionally leaving one out."""
    return _format_varying(
        {name: value for name, value in point.parameters.items() if name != apart_from}, plan
    )


def source_name(point: SweepPoint, plan: Plan) -> str:
    return _format_varying(point.source.parameters, plan)


def solver_name(point: SweepPoint, plan: Plan) -> str:
    return _format_varying(solver_parameters(point.solver), plan) or point.solver.name


def cap_curve_name(point: SweepPoint, plan: Plan) -> str:
    """Name what a point shares with its other caps. The method is named only if several take a cap."""
    return (
        source_name(point, plan) if has_one_capped_method(plan) else point_name(point, plan, apart_from="cap")
    )


def has_one_capped_method(plan: Plan) -> bool:
    return sum(CAP in METHODS.named(name).options for name in plan.values("method")) == 1


def _format_varying(parameters: Parameters, plan: Plan) -> str:
    """Write the parameters that vary. `cap 10` stands for its method too, if no other takes a cap."""
    varying = [name for name in parameters if len(plan.values(name)) > 1]
    if {"method", "cap"} <= set(varying) and has_one_capped_method(plan):
        varying.remove("method")
    return ", ".join(_format_parameter(name, parameters[name]) for name in varying)


def _mean(point: SweepPoint) -> float:
    return point.summary.steps.mean


def curves(results: Results, axis: str) -> dict[str, list[SweepPoint]]:
    """Group the started points by every parameter but `axis`, and sort each group along that axis."""
    found: defaultdict[str, list[SweepPoint]] = defaultdict(list)
    for point in results.started:
        found[point_name(point, results.plan, apart_from=axis)].append(point)
    for points in found.values():
        points.sort(key=lambda point: coordinate(point, axis) or 0)
    return dict(found)


def curves_of_best_caps(results: Results, axis: str) -> dict[str, list[SweepPoint]]:
    """Like `curves`, but of those that differ only in their cap keep the one that ends lowest."""
    found, best = curves(results, axis), {}
    for name in sorted(found, key=lambda name: -_mean(found[name][-1])):
        shared = (item for item in found[name][-1].parameters.items() if item[0] not in (axis, "cap"))
        best[tuple(shared)] = name
    return {name: points for name, points in found.items() if name in best.values()}


def on_same_games(results: Results, chosen: SweepPoint) -> list[SweepPoint]:
    return [point for point in results.started if point.source == chosen.source]


def have_same_step_kind(one: SweepPoint, other: SweepPoint) -> bool:
    return one.solver.method.step == other.solver.method.step


def best_of_each_method(results: Results, chosen: SweepPoint) -> list[SweepPoint]:
    """Return each method's point with the lowest mean, among those that compare with the chosen one."""
    alike = (point for point in on_same_games(results, chosen) if have_same_step_kind(point, chosen))
    return [min(points, key=_mean) for _, points in groupby(alike, lambda point: point.solver.name)]


def cap_curve(results: Results, chosen: SweepPoint) -> list[SweepPoint]:
    """Return all caps of the chosen point's method on its games, or else of the first method with a cap."""
    capped = [point for point in on_same_games(results, chosen) if point.solver.uses(CAP)]
    method = (chosen if chosen in capped else capped[0]).solver.name
    return sorted(
        (point for point in capped if point.solver.name == method), key=lambda point: point.solver[CAP]
    )


def baseline_and_cap(results: Results, chosen: SweepPoint) -> tuple[SweepPoint, SweepPoint]:
    """Return plain `lh`, or else the point with the most steps, and the chosen cap, or else the best."""
    capped = chosen if chosen.solver.uses(CAP) else min(cap_curve(results, chosen), key=_mean)
    others = (
        point
        for point in on_same_games(results, capped)
        if point is not capped and have_same_step_kind(point, capped)
    )
    return max(others, key=lambda point: (point.solver.method == LH, _mean(point))), capped


def rank_by_time(points: Sequence[SweepPoint]) -> list[SweepPoint]:
    """Return the quickest point of each method, the quickest of all first."""
    quickest: dict[str, SweepPoint] = {}
    for point in sorted(points, key=lambda point: point.summary.seconds_per_game):
        quickest.setdefault(point.solver.name, point)
    return list(quickest.values())


def longest_runs(results: Results) -> list[SweepPoint]:
    """Return, for each kind of step, the point that took the most steps on a single game."""
    longest: dict[str, SweepPoint] = {}
    for point in sorted(results.started, key=lambda point: -point.summary.steps.max):
        longest.setdefault(point.solver.method.step, point)
    return [longest[kind] for kind in results.plan.step_kinds if kind in longest]


def _step_product(one: SweepPoint, other: SweepPoint) -> int | None:
    return one.summary.products.get(other.solver[CAP], other.summary.products.get(one.solver[CAP]))


def error_of_difference(one: SweepPoint, other: SweepPoint) -> float:
    """Return the standard error of the difference of two caps' means, paired by game where possible."""
    first, second, product = one.summary.steps, other.summary.steps, _step_product(one, other)
    if product is None:
        return hypot(first.standard_error, second.standard_error)
    games, total = first.total, first.power_sum(1) - second.power_sum(1)
    squares = first.power_sum(2) + second.power_sum(2) - 2 * product
    return sqrt(max(games * squares - total**2, 0) / max(games - 1, 1)) / games


class BestCap(NamedTuple):
    """The cap with the lowest mean number of steps, and the caps that cannot be told from it."""

    point: SweepPoint
    within_noise: list[int]
    """The other caps in the valley whose mean is within two standard errors of the difference."""
    too_noisy: list[int]
    """The caps within that noise but above the valley: a few long fallbacks inflate both mean and error."""
    paired: bool
    """False if some caps had to be taken as independent, which overstates the noise."""


def best_cap(curve: Sequence[SweepPoint]) -> BestCap | None:
    capped = [point for point in curve if point.solver.uses(CAP)]
    if len(capped) < 2:
        return None
    best = min(capped, key=_mean)
    low = best.summary.steps

    def is_within_noise(point: SweepPoint) -> bool:
        return low.total < 2 or point.summary.steps.mean - low.mean <= 2 * error_of_difference(point, best)

    close = [point for point in capped if point is not best and is_within_noise(point)]
    return BestCap(
        best,
        within_noise=[point.solver[CAP] for point in close if point.summary.steps.mean <= VALLEY * low.mean],
        too_noisy=[point.solver[CAP] for point in close if point.summary.steps.mean > VALLEY * low.mean],
        paired=all(_step_product(point, best) is not None for point in close),
    )


class Growth(NamedTuple):
    """A fit of mean steps ≈ constant · size^exponent, over the sizes from `smallest` to `largest`."""

    exponent: float
    margin: float
    """Two standard errors, from the noise of the means alone."""
    smallest: float
    largest: float


def growth(curve: Sequence[SweepPoint]) -> Growth | None:
    """Fit log mean against log size by least squares."""
    sizes = [coordinate(point, "size") or 1 for point in curve]
    if len(set(sizes)) < 2 or not all(point.summary.steps.mean for point in curve):
        return None
    centre = sum(map(log, sizes)) / len(sizes)
    spread = sum((log(size) - centre) ** 2 for size in sizes)
    weighted = [
        ((log(size) - centre) / spread, point.summary.steps) for size, point in zip(sizes, curve, strict=True)
    ]
    slope = sum(weight * log(steps.mean) for weight, steps in weighted)
    error = sqrt(sum((weight * steps.standard_error / steps.mean) ** 2 for weight, steps in weighted))
    return Growth(slope, 2 * error, min(sizes), max(sizes))


def local_growth(curve: Sequence[SweepPoint]) -> tuple[Growth, Growth] | None:
    """Fit the first few sizes and the last few. The exponents differ if the growth is not a power law."""
    few = max(2, len(curve) // 3 + 1)
    first, last = growth(curve[:few]), growth(curve[-few:])
    return (first, last) if len(curve) > 3 and first and last else None


def default_point(results: Results) -> SweepPoint:
    """Choose the point whose histogram is shown first: the highest mean, among the best caps if any.

    Steps of different kinds do not compare, so only the first kind is considered. A point with many
    unfinished games shows little but the limit, and comes last.
    """
    best = [best.point for best in map(best_cap, curves(results, "cap").values()) if best]
    best_for_source = {point.source: point for point in sorted(best, key=_mean, reverse=True)}
    points = list(best_for_source.values()) or results.started
    return max(
        (point for point in points if have_same_step_kind(point, points[0])),
        key=lambda point: (
            point.summary.unfinished <= _FEW_UNFINISHED * point.summary.games,
            point.summary.steps.mean,
        ),
    )
