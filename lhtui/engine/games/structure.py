"""What comparing a game's payoffs shows: its pure equilibria, dominated strategies, and a constant sum."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, repeat
from operator import sub
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import checkpoint
from lhtui.engine.games.game import Game, as_matrix
from lhtui.engine.games.matrix import ALL, Matrix, Precision, check_size, extremes


def pure_equilibria(game: Game) -> NDArray[np.bool_]:
    """Mark the cells whose row and column are best responses to each other.

    >>> pure_equilibria(Game([[2, 0], [0, 1]], [[1, 0], [0, 2]])).tolist()
    [[True, False], [False, True]]
    """
    best_rows, best_columns = best_responses(game)
    return best_rows & best_columns


def best_responses(game: Game) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Mark the best rows against each column, and the best columns against each row."""
    check_size(*game.shape)
    return _greatest_along(game.A, axis=0), _greatest_along(game.B, axis=1)


def _greatest_along(payoffs: Matrix, axis: int) -> NDArray[np.bool_]:
    """Mark the greatest payoffs of each column (axis 0) or of each row (axis 1)."""
    cells, precision = payoffs.as_array
    top = cells.max(axis, keepdims=True)
    if precision != Precision.ROUNDED:
        return np.asarray(cells == top)
    with np.errstate(all="ignore"):  # Payoffs beyond the range of floats all stay candidates.
        marks = np.asarray(~(cells < top - 1e-15 * abs(top)))
    for line in np.flatnonzero(marks.sum(axis) > 1).tolist():
        checkpoint()
        near, own = np.flatnonzero(marks.take(line, 1 - axis)), slice(line, line + 1)
        place = (own, near) if axis else (near, own)
        numerators, denominators = (part.astype(object) for part in payoffs.block(*place))
        greatest = extremes(numerators, denominators)[1]
        marks[place] = numerators * greatest.denominator == denominators * greatest.numerator
    return marks


def undominated(game: Game) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The rows and columns, counting from 0, that survive iterated strict dominance by pure strategies.

    A strategy stays if floats cannot show that it is beaten.
    """
    check_size(*game.shape)
    rows, columns = map(np.arange, game.shape)
    (a, a_precision), (b, b_precision) = game.A.as_array, game.B.as_array
    while True:
        size = len(rows) + len(columns)
        rows = rows[_unbeaten_rows(a[np.ix_(rows, columns)], a_precision)]
        columns = columns[_unbeaten_rows(b.T[np.ix_(columns, rows)], b_precision)]
        if len(rows) + len(columns) == size:
            return rows, columns


def _unbeaten_rows(cells: NDArray[Any], precision: Precision) -> list[int]:
    with np.errstate(all="ignore"):
        at_most = cells + 1e-15 * abs(cells) if precision == Precision.ROUNDED else cells
    unbeaten: list[int] = []
    # Only a row with a greater first payoff can beat another, and then an unbeaten one does too.
    for row in np.argsort(cells[:, 0])[::-1].tolist():
        checkpoint()
        if not (cells[unbeaten] > at_most[row]).all(1).any():
            unbeaten.append(row)
    return sorted(unbeaten)


def constant_sum(game: Game) -> Fraction | None:
    """The sum of both players' payoffs, if it is the same in every cell.

    All equilibria of such a game pay the row player the same amount, which is the game's *value*.

    >>> constant_sum(Game([[1, 0], [0, 1]], [[0, 1], [1, 0]]))
    Fraction(1, 1)
    """
    a, b = game.A, game.B
    if a.is_stored_as_negative_of(b):
        return Fraction(0)
    total = a[0, 0] + b[0, 0]
    # The first row alone rules out most games, and quickly.
    for place in chain([(slice(1), slice(1000))], zip(a.row_chunks(), repeat(ALL))):
        parts = [*a.block(*place), *b.block(*place)]
        largest = max(max(int(part.max()), -int(part.min())) for part in parts)
        fits = 2 * largest**2 * max(abs(total.numerator), total.denominator) < 2**63
        p, q, r, s = parts if fits else (part.astype(object) for part in parts)
        if ((p * s + r * q) * total.denominator != q * s * total.numerator).any():
            return None
    return total


def zero_sum_equivalent(game: Game) -> Game | None:
    """A zero-sum game with the same best responses, if the game is strategically zero-sum.

    That is so if, for some weight > 0, A + weight·B is a term for the row plus a term for the column (Moulin
    and Vial, 1978). An all-pay auction is an example, and so is any B that is a falling affine function of A.
    """
    weight = Fraction(0)
    for a, b in zip(_interactions(game.A), _interactions(game.B), strict=True):
        if not weight and a * b < 0:
            weight = -a / b
        if a + weight * b or (b and not weight):
            return None
    column_terms = [a + (weight or 1) * b for a, b in zip(game.A[0], game.B[0], strict=True)]
    rows = []
    for row in game.A:
        checkpoint()
        rows.append(list(map(sub, row, column_terms)))
    payoffs = as_matrix(rows, "A")
    return Game(payoffs, payoffs.negated())


def _interactions(payoffs: Matrix) -> Iterator[Fraction]:
    """Differences of differences of the payoffs, which no term for a row or a column changes."""
    top = payoffs[0]
    for row in map(payoffs.__getitem__, range(1, len(payoffs))):
        checkpoint()
        step = row[0] - top[0]
        yield from (cell - above - step for cell, above in zip(row, top, strict=True))
