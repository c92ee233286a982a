"""Mapping exact payoffs into [1, 2] for the kernel. No shift or positive factor changes a path."""

from fractions import Fraction

from lhtui.engine.games.matrix import ALL, Floats, Matrix


def fill_rescaled(payoffs: Matrix, out: Floats) -> None:
    """Each entry comes within 4·2^-52 of 1 + (payoff − low)/span, whatever the scale and offset."""
    low, high = payoffs.bounds
    span = high - low or Fraction(1)
    # Rounding the payoffs first is harmless unless their offset dwarfs their differences.
    span = max(span, -low, high) if max(-low, high) <= 2 * span else span
    rounding_is_safe = max(-low, high) <= span and 1e-100 < span < 1e100
    for rows in payoffs.bands():
        above, below = payoffs.block(rows, ALL)
        if rounding_is_safe:
            out[rows] = (above / below - float(low)) / float(span) + 1.0
        else:
            above, below = above.astype(object), below.astype(object)
            offset = above * low.denominator - below * low.numerator
            out[rows] = offset * span.denominator / (below * (low.denominator * span.numerator)) + 1.0
