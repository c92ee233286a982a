"""Removing dominated strategies, each with the pure strategy or the mixture that beats it.

A strategy is either strictly dominated or a best response to some belief, which is a mixture of the other
player's strategies, here called replies. It is either weakly dominated or a best response to a belief that
gives every reply some weight (Pearce, 1984). So both answers have a proof, which is checked in integers.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate, pairwise, product

import numpy as np

from lhtui.common.stopping import checkpoint
from lhtui.engine.equilibria.optimal_faces import optimal_basis
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, FractionMatrix, Integers, check_size
from lhtui.engine.games.peers import GameLike, as_game
from lhtui.engine.pivoting.dictionary import Dictionary
from lhtui.engine.pivoting.linear import common_multiple
from lhtui.engine.pivoting.polytope import polytopes
from lhtui.engine.pivoting.strategies import Weights, played_probabilities

SIMPLE_DENOMINATORS = (*range(2, 13), 20, 50, 100, 1000, 10**6)
"""A mixture is rounded to the first of these with which it still dominates."""
FIRST_EPSILON_BITS = 16


@dataclass(frozen=True)
class Removal:
    """A dominated strategy and its proof, in the labels of the given game."""

    label: int
    by: dict[int, Fraction]
    """The strategies of the dominating mixture, with their probabilities."""
    strict: bool
    """Whether the mixture earns more against every strategy in `against`, and not only against some."""
    against: tuple[int, ...] = field(repr=False)
    """The strategies that the other player has left."""


@dataclass(frozen=True)
class Reduction:
    """The result of removing dominated strategies until none is left."""

    game: Game
    """What is left, with its names. Its own labels count from 1 again."""
    steps: tuple[Removal, ...]
    labels: tuple[int, ...]
    """The labels in the given game of the strategies that are left."""


def dominance(game: GameLike, weak: bool = False) -> Reduction:
    """Remove strictly dominated strategies in turn. `weak` removes more, and can lose equilibria.

    >>> step, = dominance(([[3, 0], [0, 3], [1, 1]], [[1, 0], [0, 1], [0, 0]])).steps
    >>> step.label, step.by
    (3, {1: Fraction(1, 2), 2: Fraction(1, 2)})
    """
    game = as_game(game)
    players = _Player(game, 0), _Player(game, 1)
    steps: list[Removal] = []
    while True:
        count = len(steps)
        # Mixtures are slower to find and harder to follow, so they wait until pure strategies remove nothing.
        for mixed, (player, other) in product((False, True), (players, players[::-1])):
            if mixed and len(steps) > count:
                break
            player.compare_against(other.left)
            for strategy in player.left.copy():
                if removal := player.removal(strategy, weak=weak, mixed=mixed):
                    player.left.remove(strategy)
                    steps.append(removal)
        if len(steps) == count:
            labels = tuple(player.labels[strategy] for player in players for strategy in player.left)
            return Reduction(subgame(game, labels), tuple(steps), labels)


def dominated(game: Game) -> Iterator[Removal]:
    """The strategies that are dominated in the game as it is, with a strict proof where there is one."""
    for side in (0, 1):
        player = _Player(game, side)
        player.compare_against(list(range(game.shape[1 - side])))
        for strategy in player.left:
            if removal := player.removal(strategy, weak=True):
                yield removal if removal.strict else player.removal(strategy, weak=False) or removal


def subgame(game: Game, labels: Sequence[int]) -> Game:
    """The game with only these strategies."""
    if len(labels) == len(game.labels):
        return game
    m = game.shape[0]
    rows, columns = [k - 1 for k in labels if k <= m], [k - m - 1 for k in labels if k > m]
    blocks = (payoffs.block(np.array(rows), ALL) for payoffs in (game.A, game.B))
    return Game(
        *(FractionMatrix(*(part.take(columns, axis=1) for part in block)) for block in blocks),
        title=game.title,
        rows=game.rows and [game.rows[row] for row in rows],
        columns=game.columns and [game.columns[column] for column in columns],
    )


class _Player:
    """One player's payoffs, and the strategies that are left. Strategies and replies count from 0."""

    def __init__(self, game: Game, side: int) -> None:
        check_size(*game.shape)
        both = game.labels[: game.shape[0]], game.labels[game.shape[0] :]
        self.labels, self._reply_labels = both[side], both[1 - side]
        self.left = list(range(len(self.labels)))
        self._payoffs, self._ranks = _integer_payoffs(game, side)
        self._beliefs: dict[int, Weights] = {}
        """For each strategy, the belief to which it was last a best response."""

    def compare_against(self, replies: list[int]) -> None:
        self._replies, self._against = np.array(replies), tuple(self._reply_labels[each] for each in replies)
        self._ranks_left = self._ranks[:, replies]
        self._best_ranks = self._ranks_left[self.left].max(axis=0)
        self._totals: Integers | None = None

    def removal(self, strategy: int, *, weak: bool, mixed: bool = True) -> Removal | None:
        """Prove that a strategy is dominated, by a pure strategy if possible, or else return None."""
        checkpoint()
        weights = self._pure_dominator(strategy, weak) or (mixed and self._mixed_dominator(strategy, weak))
        if not weights:
            return None
        by = {self.labels[each]: share for each, share in sorted(played_probabilities(weights).items())}
        strict = _dominates(self._gains(weights, strategy), weak=False)
        return Removal(self.labels[strategy], by, strict, self._against)

    def _gains(self, weights: Weights, strategy: int) -> Integers:
        """Positive multiples of what a mixture earns more than a strategy, against each reply."""
        checkpoint()
        leads = (
            self._payoffs[np.ix_(np.array(list(weights)), self._replies)]
            - self._payoffs[strategy, self._replies]
        )
        return np.asarray(np.array(list(weights.values()), object) @ leads)

    def _pure_dominator(self, strategy: int, weak: bool) -> Weights | None:
        """A dominating pure strategy: a strict one if there is one, and of those the highest in rank."""
        own, rivals = self._ranks_left[strategy], np.array(self.left)
        for reply in np.argsort(self._best_ranks - own)[:8]:  # Its best replies rule out most rivals quickly.
            rivals = rivals[self._ranks_left[rivals, reply] >= own[reply]]
        leads = self._ranks_left[rivals] - own
        least, total = leads.min(axis=1), leads.sum(axis=1)
        found = (least >= 0) & (total > 0) if weak and least.max() <= 0 else least > 0
        return {int(rivals[found][total[found].argmax()]): 1} if found.any() else None

    def _mixed_dominator(self, strategy: int, weak: bool) -> Weights | None:
        """Find a dominating mixture, or else a belief to which the strategy is a best response.

        Both are optimal strategies in the zero-sum game of the rivals' leads over this strategy. Only a
        part of that game is solved, which grows by the rivals and replies that refute its solution.

        For weak dominance each reply has a further weight ε, so a rival's leads all rise by ε times their
        total. If the part stops growing then ε is too large, and it is squared.
        """
        left, payoffs, bits = np.array(self.left), self._payoffs, FIRST_EPSILON_BITS if weak else 0
        if self._totals is None:
            self._totals = np.array(
                [payoffs[each, self._replies].sum() for each in range(len(payoffs))], object
            )
        bonus = self._totals - self._totals[strategy] if weak else np.zeros(len(payoffs), object)

        def leads(rivals: Integers, replies: list[int]) -> Integers:
            plain = payoffs[np.ix_(rivals, np.array(replies))] - payoffs[strategy, replies]
            return np.asarray((plain << bits) + bonus[rivals, None])

        belief = self._beliefs.get(strategy, {})
        if not belief or not np.isin(list(belief), self._replies).all():
            belief = {int(self._replies[(self._best_ranks - self._ranks_left[strategy]).argmin()]): 1}
        rivals: list[int] = []
        replies, has_grown = list(belief), False
        while True:
            checkpoint()
            regrets = leads(left, list(belief)) @ np.array(list(belief.values()), object)
            if regrets.max() <= 0:
                self._beliefs[strategy] = belief
                return None
            if not _grow(rivals, left[regrets > 0], -regrets[regrets > 0], len(belief)) and not has_grown:
                bits *= 2
            weights, belief = _optimal_strategies(leads(np.array(rivals), replies), rivals, replies)
            gains = self._gains(weights, strategy)
            if _dominates(gains, weak):
                is_weak = not _dominates(gains, weak=False)
                simpler = (
                    each for each in _roundings(weights) if _dominates(self._gains(each, strategy), is_weak)
                )
                return next(simpler, weights)
            has_grown = _grow(replies, self._replies[gains <= 0], gains[gains <= 0], len(belief))


def _integer_payoffs(game: Game, side: int) -> tuple[Integers, Integers]:
    """A player's payoffs as integers with a column for each reply, and their ranks within each column.

    Shifting or scaling a column changes no dominance, so all get about the same range, which suits floats.
    """
    shape = game.shape[side], game.shape[1 - side]
    payoffs, ranks = np.empty(shape, object), np.empty(shape, np.int32)
    for reply in range(shape[1]):
        checkpoint()
        line = slice(reply, reply + 1)
        block = game.B.block(line, ALL) if side else game.A.block(ALL, line)
        numerators, denominators = (part.ravel().astype(object) for part in block)
        column = numerators * (common_multiple(set(denominators)) // denominators)
        payoffs[:, reply], ranks[:, reply] = column - column.min(), np.unique(column, return_inverse=True)[1]
    lengths = [top.bit_length() for top in payoffs[ranks.argmax(axis=0), range(shape[1])]]
    for reply, shift in enumerate((max(lengths) - np.array(lengths)).tolist()):
        checkpoint()
        payoffs[:, reply] <<= shift
    return payoffs, ranks


def _dominates(gains: Integers, weak: bool) -> bool:
    """Whether a mixture with these gains over a strategy dominates it."""
    return bool(gains.min() >= 0 and gains.max() > 0 if weak else gains.min() > 0)


def _grow(chosen: list[int], candidates: Integers, scores: Integers, support: int) -> bool:
    """Add the new candidates with the lowest scores, more for a larger support. Return whether any were."""
    known = set(chosen)
    new = [each for each in candidates[scores.argsort(kind="stable")].tolist() if each not in known]
    chosen += new[: 2 + support // 4]
    return bool(new)


def _optimal_strategies(payoffs: Integers, rows: list[int], columns: list[int]) -> tuple[Weights, Weights]:
    """Solve a zero-sum game exactly. `rows` and `columns` are the keys for the two answers."""
    matrix, keys = FractionMatrix(payoffs, np.ones(payoffs.shape, object)), [*rows, *columns]
    game = Game(matrix, matrix.negated())
    basis = optimal_basis(game, lambda _: checkpoint())
    x, y = (
        {keys[label - 1]: weight for label, weight in Dictionary(polytope, basis).weights.items()}
        for polytope in polytopes(game)
    )
    return x, y


def _roundings(weights: Weights) -> Iterator[Weights]:
    """Mixtures near this one, from the simplest on. Rounding the running sums keeps the total."""
    total = sum(weights.values())
    for denominator in SIMPLE_DENOMINATORS:
        sums = [
            (2 * denominator * each + total) // (2 * total)
            for each in accumulate(weights.values(), initial=0)
        ]
        yield {
            each: high - low for each, (low, high) in zip(weights, pairwise(sums), strict=True) if high > low
        }
