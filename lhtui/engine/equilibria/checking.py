"""Checking whether a pair of strategies is a Nash equilibrium, in exact arithmetic."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from lhtui.common.stopping import checkpoint
from lhtui.engine.equilibria.profiles import GivenStrategy, StrategyLike, read_strategies
from lhtui.engine.equilibria.rounding import Undecided, equilibrium_within
from lhtui.engine.games.game import Game
from lhtui.engine.games.peers import GameLike, as_game
from lhtui.engine.pivoting.polytope import Polytope, polytopes
from lhtui.engine.pivoting.strategies import (
    Weights,
    as_weights,
    payoff_against,
    probabilities,
    scaled_earnings,
)

Fractions = tuple[Fraction, ...]


@dataclass(frozen=True, kw_only=True)
class Check:
    """What a pair of strategies earns. Each pair has the row player's part first."""

    is_equilibrium: bool
    """Whether the numbers, exactly as they were given, add up to 1 and are a Nash equilibrium."""
    x: Fractions
    y: Fractions
    sums: tuple[Fraction, Fraction]
    """What the given probabilities add up to. Rounded ones may miss 1; `x` and `y` are scaled to meet it."""
    payoffs: tuple[Fraction, Fraction]
    regrets: tuple[Fraction, Fraction]
    """What each player would gain by switching to a best response."""
    earnings: tuple[Fractions, Fractions]
    """What each pure strategy earns against the other player's mixture."""
    _game: Game = field(repr=False, compare=False)
    _given: tuple[GivenStrategy, GivenStrategy] = field(repr=False, compare=False)

    @property
    def has_decimals(self) -> bool:
        """Whether any probability was given as a decimal, and so may be rounded."""
        return any(any(each.tolerances.values()) for each in self._given)

    def __bool__(self) -> bool:
        return self.is_equilibrium

    @property
    def exact_equilibrium(self) -> tuple[Fractions, Fractions] | None:
        """The given equilibrium, or one within the rounding of the given decimals. None if none was found."""
        return self._within_rounding[0]

    @property
    def is_rounding_decided(self) -> bool:
        """False if the search for `exact_equilibrium` gave up, so that one may exist although it is None."""
        return self._within_rounding[1]

    @cached_property
    def _within_rounding(self) -> tuple[tuple[Fractions, Fractions] | None, bool]:
        if self.is_equilibrium:
            return (self.x, self.y), True
        p, q = polytopes(self._game)
        try:
            found = equilibrium_within((p, q), self._given)
        except Undecided:
            return None, False
        return found and (probabilities(p.strategies, found[0]), probabilities(q.strategies, found[1])), True


def check(game: GameLike, x: StrategyLike, y: StrategyLike) -> Check:
    """Check whether the row player's strategy x and the column player's y are a Nash equilibrium.

    Each is a list of probabilities, a dict of them by name or label, or one name or label. Numbers are exact,
    so a rounded answer is seldom an equilibrium; `exact_equilibrium` is then the one that it stands for.

    >>> pennies = [[2, 0], [0, 1]], [[0, 1], [1, 0]]
    >>> check(pennies, ["1/2", "1/2"], ["1/3", "2/3"]).is_equilibrium
    True
    >>> check(pennies, [0.5, 0.5], [0.33, 0.67]).exact_equilibrium[1]
    (Fraction(1, 3), Fraction(2, 3))
    """
    game = as_game(game)
    return check_given(game, read_strategies(game, x, y))


def check_given(game: Game, given: tuple[GivenStrategy, GivenStrategy]) -> Check:
    """Check strategies that `profiles` has read."""
    p, q = polytopes(game)
    row_weights, column_weights = (as_weights(each.probabilities) for each in given)
    x, y = probabilities(p.strategies, row_weights), probabilities(q.strategies, column_weights)
    rows, columns = _earnings(q, column_weights), _earnings(p, row_weights)
    payoffs, sums = (
        (_expected_payoff(rows, x), _expected_payoff(columns, y)),
        (given[0].total, given[1].total),
    )
    regrets = max(rows) - payoffs[0], max(columns) - payoffs[1]
    return Check(
        is_equilibrium=all(total == 1 for total in sums) and not any(regrets),
        x=x,
        y=y,
        sums=sums,
        payoffs=payoffs,
        regrets=regrets,
        earnings=(rows, columns),
        _game=game,
        _given=given,
    )


def _earnings(polytope: Polytope, weights: Weights) -> Fractions:
    """What each reply earns against a strategy, in the game's own units."""
    numerators, denominator = scaled_earnings(polytope, weights)
    earned = []
    for numerator in numerators:
        checkpoint()
        earned.append(Fraction(numerator - polytope.shift * denominator, denominator))
    return tuple(earned)


def _expected_payoff(earned: Fractions, mixed: Fractions) -> Fraction:
    total = Fraction(0)
    for payoff, probability in zip(earned, mixed, strict=True):
        if probability:
            checkpoint()
            total += payoff * probability
    return total


class Indifference(NamedTuple):
    """The equations which say that all of one player's played strategies earn the same."""

    coefficients: list[list[Fraction]]
    """For each such strategy, its payoff against each strategy that the other player plays."""
    is_solvable: bool
    solution: Fractions | None = None
    """The other player's probabilities and then the common payoff, if there is just one solution."""
    better_reply: int | None = None
    """The label of a best response to the solution, if that earns more than the common payoff."""


def indifference(game: Game, side: int, own: list[int], other: list[int]) -> Indifference:
    """Solve for the mixture of the labels `other` that makes this player indifferent among `own`."""
    coefficients = [[payoff_against(game, mine, theirs) for theirs in other] for mine in own]
    rows = [[*(fmpq(*each.as_integer_ratio()) for each in row), -1, 0] for row in coefficients]
    reduced, rank = fmpq_mat([*rows, [*(1 for _ in other), 0, 1]]).rref()
    solved = reduced.tolist()[:rank]
    is_solvable = any(solved[-1][:-1])
    if not is_solvable or rank <= len(other):
        return Indifference(coefficients, is_solvable)
    solution = tuple(Fraction(int(row[-1].p), int(row[-1].q)) for row in solved)
    if min(solution[:-1]) < 0:
        return Indifference(coefficients, True, solution)
    polytope = polytopes(game)[1 - side]
    earned = _earnings(polytope, as_weights(dict(zip(other, solution, strict=False))))
    best = max(earned)
    better_reply = polytope.slacks[earned.index(best)] if best > solution[-1] else None
    return Indifference(coefficients, True, solution, better_reply)
