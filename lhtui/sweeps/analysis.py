"""What the points of a sweep say together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from math import log, sqrt
from typing import Any, NamedTuple

from lhtui.common.options import FloatOption
from lhtui.engine.families.family import format_size
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.method import CAP, Solver
from lhtui.engine.methods.registry import METHODS
from lhtui.sweeps.options import method_and_family_options, sweep_options_of
from lhtui.sweeps.plan import Plan, solver_parameters
from lhtui.sweeps.results import Results, SweepPoint, are_paired, error_of_difference
from lhtui.sweeps.sources import Parameters

VALLEY = 1.5
"""Caps with a mean up to so many times the best are in the valley, which every chart of caps shows."""
_FEW_UNFINISHED = 0.05
_ANY_LABELS = 2
"""The kind of a rule does not depend on the game."""


def coordinate(point: SweepPoint, axis: str) -> float | None:
    """Where a point lies on an axis, if it does. The size of an m×n game is (m + n)/2."""
    value = point.parameters.get(axis)
    return sum(value) / 2 if axis == "size" and value else value


def swept_axes(plan: Plan) -> list[str]:
    """The size and the numeric options that have more than one value, the richest first."""
    of_methods, of_families = (
        {
            name: len(plan.values(name))
            for name, option in sweep_options_of(registry).items()
            if option.is_numeric
        }
        for registry in (METHODS, FAMILIES)
    )
    counts = of_methods | {"size": len(set(map(sum, plan.values("size"))))} | of_families
    return sorted((axis for axis, count in counts.items() if count > 1), key=lambda axis: -counts[axis])


def is_integer_axis(axis: str) -> bool:
    """Whether an axis has only whole values."""
    return not isinstance(method_and_family_options().get(axis), FloatOption)


def can_fall_back(solver: Solver) -> bool:
    """Whether it runs its last label uncut, after cutting the others."""
    rule = solver.rule(_ANY_LABELS)
    return rule is not None and rule.has_fallback


def is_one_path(solver: Solver) -> bool:
    """Whether it follows one label to the end."""
    rule = solver.rule(_ANY_LABELS)
    return rule is not None and rule.is_one_path


def _format_parameter(name: str, value: Any) -> str:
    """`capped`, `size 20` or `rho -0.7`."""
    if name in (FAMILIES.kind, METHODS.kind):
        return str(value)
    if name == "size":
        return f"size {format_size(value)}"
    return f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}"


def point_name(point: SweepPoint, plan: Plan, *, apart_from: str = "") -> str:
    """What tells a point from the others of its sweep, leaving out one axis."""
    return _varying({name: value for name, value in point.parameters.items() if name != apart_from}, plan)


def source_name(point: SweepPoint, plan: Plan) -> str:
    """What tells its games from the others of the sweep."""
    return _varying(point.source.parameters, plan)


def solver_name(point: SweepPoint, plan: Plan) -> str:
    """What tells it from its rivals."""
    return _varying(solver_parameters(point.solver), plan) or point.solver.name


def _varying(parameters: Parameters, plan: Plan) -> str:
    return " ".join(
        _format_parameter(name, value) for name, value in parameters.items() if len(plan.values(name)) > 1
    )


def curves(results: Results, axis: str) -> dict[str, list[SweepPoint]]:
    """The points that have games, grouped by all but the axis and sorted along it."""
    found: defaultdict[str, list[SweepPoint]] = defaultdict(list)
    for point in results.started:
        found[point_name(point, results.plan, apart_from=axis)].append(point)
    return {
        name: sorted(points, key=lambda point: coordinate(point, axis) or 0) for name, points in found.items()
    }


def on_same_games(results: Results, chosen: SweepPoint) -> list[SweepPoint]:
    """The points with the same games."""
    return [point for point in results.started if point.source == chosen.source]


def have_same_step_kind(one: SweepPoint, other: SweepPoint) -> bool:
    return one.solver.method.step == other.solver.method.step


def rank_by_time(points: Sequence[SweepPoint]) -> list[SweepPoint]:
    """Each method once, with its quickest options, and the quickest first."""
    quickest: dict[str, SweepPoint] = {}
    for point in sorted(points, key=lambda point: point.summary.seconds_per_game):
        quickest.setdefault(point.solver.name, point)
    return list(quickest.values())


def longest_runs(results: Results) -> list[SweepPoint]:
    """For each kind of step, the first point with the most in one game."""
    longest: dict[str, SweepPoint] = {}
    for point in sorted(results.started, key=lambda point: -point.summary.steps.max):
        longest.setdefault(point.solver.method.step, point)
    return [longest[kind] for kind in results.plan.step_kinds if kind in longest]


class BestCap(NamedTuple):
    point: SweepPoint
    level: list[int]
    """The other caps in the valley whose mean is within two standard errors of the difference."""
    unsettled: list[int]
    """The like above the valley. A few long fallbacks make both their mean and its error."""
    paired: bool
    """If not, some errors were taken as independent, which errs towards "level"."""


def best_cap(curve: Sequence[SweepPoint]) -> BestCap | None:
    capped = [point for point in curve if point.solver.uses(CAP)]
    if len(capped) < 2:
        return None
    best = min(capped, key=lambda point: point.summary.steps.mean)
    low = best.summary.steps

    def is_within_noise(point: SweepPoint) -> bool:
        return low.total < 2 or point.summary.steps.mean - low.mean <= 2 * error_of_difference(point, best)

    close = [point for point in capped if point is not best and is_within_noise(point)]
    return BestCap(
        best,
        level=[point.solver[CAP] for point in close if point.summary.steps.mean <= VALLEY * low.mean],
        unsettled=[point.solver[CAP] for point in close if point.summary.steps.mean > VALLEY * low.mean],
        paired=all(are_paired(point, best) for point in close),
    )


class Growth(NamedTuple):
    """mean steps ≈ constant · size^exponent, from size `smallest` to `largest`."""

    exponent: float
    margin: float
    """Two standard errors, from the noise of the means alone."""
    smallest: float
    largest: float


def growth(curve: Sequence[SweepPoint]) -> Growth | None:
    """The least-squares slope of log mean against log size."""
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
    """The exponents over the first and the last few sizes, which differ if the growth is no power."""
    few = max(2, len(curve) // 3 + 1)
    first, last = growth(curve[:few]), growth(curve[-few:])
    return (first, last) if len(curve) > 3 and first and last else None


def default_point(results: Results) -> SweepPoint:
    """The point most worth a histogram: that with the most steps, of the best caps if caps are swept.

    Steps of different kinds do not compare, so the first kind is taken. A point with many unfinished games
    shows little but the limit, and comes last.
    """
    best = [best.point for best in map(best_cap, curves(results, "cap").values()) if best]
    points = best or results.started
    return max(
        (point for point in points if have_same_step_kind(point, points[0])),
        key=lambda point: (
            point.summary.unfinished <= _FEW_UNFINISHED * point.summary.games,
            point.summary.steps.mean,
        ),
    )
