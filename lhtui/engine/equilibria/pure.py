"""Listing the pure equilibria of a game, from one scan of its payoffs. No path is followed."""

from fractions import Fraction
from functools import cache

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint
from lhtui.engine.equilibria.optimal_faces import optimal_basis
from lhtui.engine.equilibria.results import (
    MOST_EQUILIBRIA,
    Equilibrium,
    EquilibriumNode,
    MixedStrategy,
    SearchResult,
)
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import MAX_CELLS
from lhtui.engine.games.structure import best_responses, constant_sum
from lhtui.engine.pivoting.basis import Q
from lhtui.engine.pivoting.dictionary import Dictionary
from lhtui.engine.pivoting.polytope import Polytope

MOST_CELLS_FOR_VALUE = 2500
"""A constant-sum game with no pure equilibrium is solved for its value only up to this many cells."""


def pure_nodes(game: Game) -> tuple[EquilibriumNode, ...]:
    """The pure equilibria, row by row. A strict one has index +1, and any other is degenerate."""
    (m, n), (best_rows, best_columns) = game.shape, best_responses(game)
    cells = best_rows & best_columns
    count, probabilities = int(cells.sum()), m * int(cells.any(1).sum()) + n * int(cells.any(0).sum())
    if count > MOST_EQUILIBRIA or probabilities > 4 * MAX_CELLS:
        raise GameError(f"the game has {count:,} pure equilibria, which are too many to list")
    has_one_best_row, has_one_best_column = best_rows.sum(0) == 1, best_columns.sum(1) == 1

    @cache
    def row(i: int) -> tuple[MixedStrategy, Fraction]:
        """The pure strategy, and what a best response to it earns."""
        return _pure_strategy(i, m), game.B[i, int(best_columns[i].argmax())]

    @cache
    def column(j: int) -> tuple[MixedStrategy, Fraction]:
        return _pure_strategy(j, n), game.A[int(best_rows[:, j].argmax()), j]

    def node(i: int, j: int) -> EquilibriumNode:
        checkpoint()
        (x, column_payoff), (y, row_payoff), labels = row(i), column(j), (i + 1, m + j + 1)
        index = 1 if has_one_best_row[j] and has_one_best_column[i] else None
        return EquilibriumNode(
            Equilibrium(x, y, (row_payoff, column_payoff), index, None), labels, labels, None
        )

    return tuple(map(node, *(places.tolist() for places in np.nonzero(cells))))


def _pure_strategy(played: int, strategies: int) -> MixedStrategy:
    zero = (Fraction(0),)
    return zero * played + (Fraction(1),) + zero * (strategies - played - 1)


def pure_result(game: Game) -> SearchResult:
    """The pure equilibria, with the value if the game is constant-sum."""
    nodes, total, value = pure_nodes(game), constant_sum(game), None
    if total is not None and nodes:
        value = nodes[0].equilibrium.payoffs[0]
    elif total is not None and game.shape[0] * game.shape[1] <= MOST_CELLS_FOR_VALUE:
        value = Dictionary(Polytope(game, Q), optimal_basis(game, lambda _: checkpoint())).best_payoff()
    return SearchResult(nodes, all_pure=True, constant_sum=total, value=value)
