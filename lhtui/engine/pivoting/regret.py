"""Judging a pair of mixed strategies by the payoffs alone, without any tableau."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from flint import fmpz_mat

from lhtui.engine.pivoting.polytope import Polytope

Weights = dict[int, int]
"""A mixed strategy: for each label that is played, a whole number in proportion to its probability."""


class Earnings(NamedTuple):
    """Of one player, in the game's own units."""

    actual: Fraction
    best: Fraction
    """What a best response would earn."""

    @property
    def regret(self) -> Fraction:
        return self.best - self.actual


def earnings(polytope: Polytope, weights: Weights, reply: Weights) -> Earnings:
    """What the other player gets from `reply`, against the polytope's player's `weights`."""
    columns, scales = zip(*map(polytope.column, weights), strict=True)
    common = lcm(*scales)
    factors = [weight * (common // scale) for weight, scale in zip(weights.values(), scales, strict=True)]
    earned = (fmpz_mat([factors]) * fmpz_mat(list(columns))).entries()
    unit = common * sum(weights.values())
    actual = sum(earned[label - polytope.slacks.start] * weight for label, weight in reply.items())
    return Earnings(
        Fraction(int(actual), unit * sum(reply.values())) - polytope.shift,
        Fraction(int(max(earned)), unit) - polytope.shift,
    )


def both_earnings(sides: tuple[Polytope, Polytope], x: Weights, y: Weights) -> tuple[Earnings, Earnings]:
    """The row player's, then the column player's."""
    p, q = sides
    return earnings(q, y, x), earnings(p, x, y)


def as_weights(labels: range, mixed: Sequence[Fraction | float]) -> Weights:
    played = {label: Fraction(p) for label, p in zip(labels, mixed, strict=True) if p}
    scale = lcm(*(p.denominator for p in played.values()))
    return {label: p.numerator * (scale // p.denominator) for label, p in played.items()}


def probabilities(labels: range, weights: Weights) -> tuple[Fraction, ...]:
    total, zero = sum(weights.values()), Fraction(0)
    return tuple(Fraction(weights[label], total) if label in weights else zero for label in labels)
