"""Caps share their games, so the noise of a difference between two is less than that of either.

What gives that noise is the sum, over the games, of one cap's steps times the other's. Being a whole
number, it adds up over batches to the same value in any order.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from math import hypot, sqrt

import numpy as np

from lhtui.engine.methods.method import CAP, Solver
from lhtui.sweeps.summary import Point, Wholes

MOST_PAIRED = 100
"""A cap is paired with so many before it, since all pairs of thousands would outweigh the sweep."""


def products(solvers: Sequence[Solver], steps: Sequence[Wholes]) -> Iterator[dict[int, int]]:
    """For each solver, the sums with the earlier ones that differ from it only in their cap."""
    earlier: defaultdict[Solver, deque[tuple[int, Wholes]]] = defaultdict(lambda: deque(maxlen=MOST_PAIRED))
    for solver, own in zip(solvers, steps, strict=True):
        if not solver.uses(CAP):
            yield {}
            continue
        may_overflow = len(own) * int(own.max(initial=0)) ** 2 >= 2**63
        own = np.ascontiguousarray(own, object if may_overflow else np.int64)
        others = earlier[solver.changed(CAP, CAP.default)]
        yield {cap: int(own @ theirs) for cap, theirs in others}
        others.append((solver[CAP], own))


def _product(one: Point, other: Point) -> int | None:
    return one.summary.products.get(other.solver[CAP], other.summary.products.get(one.solver[CAP]))


def are_paired(one: Point, other: Point) -> bool:
    return _product(one, other) is not None


def error_of_difference(one: Point, other: Point) -> float:
    """The standard error of the difference of two caps' means. Unpaired, they are taken as independent."""
    first, second, product = one.summary.steps, other.summary.steps, _product(one, other)
    if product is None:
        return hypot(first.standard_error, second.standard_error)
    games, total = first.total, first.power_sum(1) - second.power_sum(1)
    squares = first.power_sum(2) + second.power_sum(2) - 2 * product
    return sqrt(max(games * squares - total**2, 0) / max(games - 1, 1)) / games
