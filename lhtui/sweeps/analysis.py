"""What the points of a sweep say together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import hypot, log, sqrt
from typing import NamedTuple

from lhtui.engine.families.specs import spell_size
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.summary import Point, Results

AXES: dict[str, Callable[[Point], float | None]] = {
    "cap": lambda point: point.method.cap_in_force,
    "size": lambda point: (point.spec.rows + point.spec.columns) / 2,
    "rho": lambda point: point.spec.rho if point.spec.family == "covariant" else None,
}
"""The quantities that can be swept. The size of an m×n game is (m + n)/2."""


def swept(plan: Plan) -> list[str]:
    """The axes with more than one value, the richest first."""
    counts = {
        "cap": len(plan.caps) * ("capped" in plan.method_names),
        "size": len({sum(size) for size in plan.sizes}),
        "rho": len(plan.rhos) * ("covariant" in plan.families),
    }
    return sorted((axis for axis in AXES if counts[axis] > 1), key=lambda axis: -counts[axis])


def distinction(point: Point, plan: Plan, *, apart_from: str = "") -> str:
    """What tells a point from the others of its sweep, leaving out one axis."""
    spec, method = point.spec, point.method
    parts = {
        "family": spec.family * (len(plan.families) > 1),
        "size": f"size {spell_size(spec.rows, spec.columns)}" * (len(plan.sizes) > 1),
        "rho": f"rho {spec.rho:g}" * (spec.family == "covariant" and len(plan.rhos) > 1),
        "method": method.name * (len(plan.method_names) > 1),
        "cap": f"cap {method.cap}" * (method.name == "capped" and len(plan.caps) > 1),
    }
    return " ".join(part for axis, part in parts.items() if part and axis != apart_from)


def curves(results: Results, axis: str) -> dict[str, list[Point]]:
    """The points that have games, grouped by all but the axis and sorted along it."""
    found: defaultdict[str, list[Point]] = defaultdict(list)
    for point in sorted(results.started, key=lambda point: AXES[axis](point) or 0):
        found[distinction(point, results.plan, apart_from=axis)].append(point)
    order = dict.fromkeys(distinction(point, results.plan, apart_from=axis) for point in results.started)
    return {name: found[name] for name in order}


class BestCap(NamedTuple):
    point: Point
    level: list[int]
    """The other caps whose mean is within two standard errors of the difference."""


def best_cap(curve: Sequence[Point]) -> BestCap | None:
    """The errors are taken as independent. Caps share their games, so this errs towards "level"."""
    capped = [point for point in curve if point.method.name == "capped"]
    if len(capped) < 2:
        return None
    best = min(capped, key=lambda point: point.summary.steps.mean)
    low = best.summary.steps

    def is_level(point: Point) -> bool:
        steps = point.summary.steps
        return steps.total < 2 or steps.mean - low.mean <= 2 * hypot(steps.standard_error, low.standard_error)

    return BestCap(best, [point.method.cap for point in capped if point is not best and is_level(point)])


class Growth(NamedTuple):
    """mean steps ≈ constant · size^exponent, from size `smallest` to `largest`."""

    exponent: float
    margin: float
    """Two standard errors, from the noise of the means alone."""
    smallest: float
    largest: float


def growth(curve: Sequence[Point]) -> Growth | None:
    """The least-squares slope of log mean against log size."""
    sizes = [AXES["size"](point) or 1 for point in curve]
    if len(set(sizes)) < 2:
        return None
    centre = sum(map(log, sizes)) / len(sizes)
    spread = sum((log(size) - centre) ** 2 for size in sizes)
    weighted = [
        ((log(size) - centre) / spread, point.summary.steps) for size, point in zip(sizes, curve, strict=True)
    ]
    slope = sum(weight * log(steps.mean) for weight, steps in weighted)
    error = sqrt(sum((weight * steps.standard_error / steps.mean) ** 2 for weight, steps in weighted))
    return Growth(slope, 2 * error, min(sizes), max(sizes))


def local_growth(curve: Sequence[Point]) -> tuple[Growth, Growth] | None:
    """The exponents over the first and the last few sizes, which differ if the growth is no power."""
    few = max(2, len(curve) // 3 + 1)
    first, last = growth(curve[:few]), growth(curve[-few:])
    return (first, last) if len(curve) > 3 and first and last else None


def focus(results: Results) -> Point:
    """The point most worth a histogram: the best cap if caps are swept, and otherwise the last."""
    best = next(filter(None, map(best_cap, reversed(curves(results, "cap").values()))), None)
    return best.point if best else results.started[-1]
