"""What one pass over a game's payoffs shows, exactly: its pure equilibria, and whether it is constant-sum."""

from fractions import Fraction
from itertools import chain, repeat

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import checkpoint
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, Matrix, Precision, check_size, extremes


def pure_equilibria(game: Game) -> NDArray[np.bool_]:
    """Mark the cells whose row and column are best responses to each other.

    >>> pure_equilibria(Game([[2, 0], [0, 1]], [[1, 0], [0, 2]])).tolist()
    [[True, False], [False, True]]
    """
    check_size(*game.shape)
    return _greatest_along(game.A, axis=0) & _greatest_along(game.B, axis=1)


def _greatest_along(payoffs: Matrix, axis: int) -> NDArray[np.bool_]:
    """Mark the greatest payoffs of each column (axis 0) or of each row (axis 1)."""
    cells, precision = payoffs.as_array
    top = cells.max(axis, keepdims=True)
    if precision != Precision.ROUNDED:
        return np.asarray(cells == top)
    with np.errstate(all="ignore"):  # Payoffs beyond the range of floats all stay candidates.
        marks = np.asarray(~(cells < top - 1e-15 * abs(top) - 1e-300))
    for line in np.flatnonzero(marks.sum(axis) > 1).tolist():
        checkpoint()
        near, own = np.flatnonzero(marks.take(line, 1 - axis)), slice(line, line + 1)
        place = (own, near) if axis else (near, own)
        numerators, denominators = (part.astype(object) for part in payoffs.block(*place))
        greatest = extremes(numerators, denominators)[1]
        marks[place] = numerators * greatest.denominator == denominators * greatest.numerator
    return marks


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
        p, q, r, s = (part.astype(object) for payoffs in (a, b) for part in payoffs.block(*place))
        if ((p * s + r * q) * total.denominator != q * s * total.numerator).any():
            return None
    return total
