"""Judging a pair of mixed strategies by the payoffs alone, without any tableau."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from flint import fmpz_mat

from lhtui.engine.exact import Polytope

Mixed = Sequence[Fraction | float]


def regret(sides: tuple[Polytope, Polytope], x: Mixed, y: Mixed) -> Fraction:
    """The most that either player gains by switching strategy. It is 0 just at a Nash equilibrium."""
    return max(_gain(sides[0], _weights(x), _weights(y)), _gain(sides[1], _weights(y), _weights(x)))


def _weights(mixed: Mixed) -> dict[int, int]:
    played = {index: Fraction(p) for index, p in enumerate(mixed) if p}
    scale = lcm(*(p.denominator for p in played.values()))
    return {index: p.numerator * (scale // p.denominator) for index, p in played.items()}


def _gain(polytope: Polytope, weights: dict[int, int], reply: dict[int, int]) -> Fraction:
    """How far `reply` falls short of a best response to `weights`."""
    columns, scales = zip(*(polytope.column(polytope.strategies[index]) for index in weights), strict=True)
    common = lcm(*scales)
    factors = [weight * (common // scale) for weight, scale in zip(weights.values(), scales, strict=True)]
    earned = (fmpz_mat([factors]) * fmpz_mat(list(columns))).entries()
    best = max(earned)
    lost = int(sum((best - earned[index]) * weight for index, weight in reply.items()))
    return Fraction(lost, common * sum(weights.values()) * sum(reply.values()))
