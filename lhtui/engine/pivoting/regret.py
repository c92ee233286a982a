"""Judging a pair of mixed strategies by the payoffs alone, without any tableau."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from flint import fmpz_mat

from lhtui.engine.pivoting.exact import Polytope

Mixed = Sequence[Fraction | float]


def regret(sides: tuple[Polytope, Polytope], x: Mixed, y: Mixed) -> Fraction:
    """The most that either player gains by switching strategy. It is 0 just at a Nash equilibrium."""
    p, q = sides
    rows, columns = _weights(p, x), _weights(q, y)
    return max(gain(p, rows, columns), gain(q, columns, rows))


def _weights(polytope: Polytope, mixed: Mixed) -> dict[int, int]:
    played = {label: Fraction(p) for label, p in zip(polytope.strategies, mixed, strict=True) if p}
    scale = lcm(*(p.denominator for p in played.values()))
    return {label: p.numerator * (scale // p.denominator) for label, p in played.items()}


def gain(polytope: Polytope, weights: dict[int, int], reply: dict[int, int]) -> Fraction:
    """How far `reply` falls short of a best response to `weights`. Both give a weight by label."""
    columns, scales = zip(*map(polytope.column, weights), strict=True)
    common = lcm(*scales)
    factors = [weight * (common // scale) for weight, scale in zip(weights.values(), scales, strict=True)]
    earned = (fmpz_mat([factors]) * fmpz_mat(list(columns))).entries()
    best = max(earned)
    lost = int(
        sum((best - earned[label - polytope.slacks.start]) * weight for label, weight in reply.items())
    )
    return Fraction(lost, common * sum(weights.values()) * sum(reply.values()))
