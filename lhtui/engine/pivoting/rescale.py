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
        numerators, denominators = payoffs.block(rows, ALL)
        if rounding_is_safe:
            out[rows] = (numerators / denominators - float(low)) / float(span) + 1.0
        else:
            numerators, denominators = numerators.astype(object), denominators.astype(object)
            offset = numerators * low.denominator - denominators * low.numerator
            out[rows] = offset * span.denominator / (denominators * (low.denominator * span.numerator)) + 1.0
