"""Mixed strategies, and what they earn. All is computed from the payoffs, without any tableau."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from lhtui.common.numbers import Number
from lhtui.common.stopping import checkpoint
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.linear import common_multiple, weighted_sum
from lhtui.engine.pivoting.polytope import Polytope

Weights = dict[int, int]
"""A mixed strategy: for each label that is played, an integer in proportion to its probability."""


class Earnings(NamedTuple):
    """One player's expected payoff, in the game's own units."""

    actual: Fraction
    best: Fraction
    """What a best response would earn."""

    @property
    def regret(self) -> Fraction:
        return self.best - self.actual


def scaled_earnings(polytope: Polytope, weights: Weights) -> tuple[list[int], int]:
    """What each reply earns against a strategy, with the payoffs shifted: numerators, and one denominator."""
    columns, scales = zip(*map(polytope.column, weights), strict=True)
    common, factors = common_multiple(set(scales)), []
    for weight, scale in zip(weights.values(), scales, strict=True):
        checkpoint()
        factors.append(weight * (common // scale))
    return weighted_sum(columns, polytope.bits, factors), common * sum(weights.values())


def earnings(polytope: Polytope, weights: Weights, reply: Weights) -> Earnings:
    """What the other player gets from `reply`, against the polytope's player's `weights`."""
    (earned, unit), actual = scaled_earnings(polytope, weights), 0
    for label, weight in reply.items():
        checkpoint()
        actual += earned[label - polytope.slacks.start] * weight
    return Earnings(
        Fraction(actual, unit * sum(reply.values())) - polytope.shift,
        Fraction(max(earned), unit) - polytope.shift,
    )


def both_earnings(sides: tuple[Polytope, Polytope], x: Weights, y: Weights) -> tuple[Earnings, Earnings]:
    """The earnings of the row player, and then those of the column player."""
    p, q = sides
    return earnings(q, y, x), earnings(p, x, y)


def is_equilibrium(sides: tuple[Polytope, Polytope], x: Weights, y: Weights) -> bool:
    """Whether both are mixed strategies, and each is exactly a best response to the other."""
    are_mixed = all(min(weights.values(), default=0) > 0 for weights in (x, y))
    return are_mixed and not any(player.regret for player in both_earnings(sides, x, y))


def as_weights(mixed: Mapping[int, Number]) -> Weights:
    """Integers in proportion to these probabilities by label. Zeros are left out."""
    played = {label: Fraction(p) for label, p in mixed.items() if p}
    scale, weights = common_multiple({p.denominator for p in played.values()}), {}
    for label, p in played.items():
        checkpoint()
        weights[label] = p.numerator * (scale // p.denominator)
    return weights


def played_probabilities(weights: Weights) -> dict[int, Fraction]:
    """The probability of each strategy that is played."""
    total, played = sum(weights.values()), {}
    for label, weight in weights.items():
        checkpoint()
        played[label] = Fraction(weight, total)
    return played


def probabilities(labels: range, weights: Weights) -> tuple[Fraction, ...]:
    played, zero = played_probabilities(weights), Fraction(0)
    return tuple(played.get(label, zero) for label in labels)


class ReportedEquilibrium(NamedTuple):
    """An equilibrium as the user gets it, in floats or in fractions."""

    x: tuple[Number, ...]
    y: tuple[Number, ...]
    payoffs: tuple[Number, Number]
    regret: Number


def payoff_against(game: Game, label: int, reply: int) -> Fraction:
    """What a pure strategy earns against one of the other player's."""
    row, column = sorted((label, reply))
    return (game.A if label == row else game.B)[row - 1, column - game.shape[0] - 1]
