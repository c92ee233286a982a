"""Mapping exact payoffs into [1, 2]. No shift or positive factor changes a path."""

from fractions import Fraction

import numpy as np

from lhtui.engine.games.matrix import ALL, Floats, Matrix


def scale_of(payoffs: Matrix) -> tuple[Fraction, Fraction]:
    """`low` and `span`, so that 1 + (payoff − low)/span lies in [1, 2]."""
    low, high = payoffs.bounds
    return low, high - low or Fraction(1)


def rescaled(payoffs: Matrix) -> Floats:
    """Those values to within 2^-52, whatever the scale and the offset.

    It takes a microsecond a cell or more.
    """
    (low, span), cells = scale_of(payoffs), np.empty(payoffs.shape)
    for rows in payoffs.bands():
        numerators, denominators = (part.astype(object) for part in payoffs.block(rows, ALL))
        offset = numerators * low.denominator - denominators * low.numerator
        cells[rows] = offset * span.denominator / (denominators * (low.denominator * span.numerator)) + 1.0
    return cells
