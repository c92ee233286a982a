"""What the writers share: a matrix goes in, and its payoffs come out as text that reads back exactly."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction
from math import gcd

from lhtui.common.errors import GameError
from lhtui.common.numbers import MAX_DIGITS, MAX_EXPONENT, read_number
from lhtui.engine.games.matrix import ALL, Integers, Matrix

_TOO_LONG = 10**MAX_DIGITS


def spelled_rows(matrix: Matrix) -> Iterator[list[str]]:
    """As whole numbers and fractions, which every program reads without rounding."""
    for row in range(matrix.shape[0]):
        yield _spell_all(*matrix.block(slice(row, row + 1), ALL))


def spelled_columns(matrix: Matrix) -> Iterator[list[str]]:
    for column in range(matrix.shape[1]):
        yield _spell_all(*matrix.block(ALL, slice(column, column + 1)))


def exceeds_64_bits(matrix: Matrix) -> bool:
    """Whether a numerator or denominator does, in lowest terms."""
    for row in range(matrix.shape[0]):
        numerators, denominators = matrix.block(slice(row, row + 1), ALL)
        if max(-int(numerators.min()), int(numerators.max()), int(denominators.max())) >= 2**63:
            ratios = map(Fraction, numerators.ravel().tolist(), denominators.ravel().tolist())
            if any(max(abs(ratio.numerator), ratio.denominator) >= 2**63 for ratio in ratios):
                return True
    return False


def _spell_all(numerators: Integers, denominators: Integers) -> list[str]:
    return list(map(_spell, numerators.ravel().tolist(), denominators.ravel().tolist()))


def _spell(numerator: int, denominator: int) -> str:
    common = gcd(numerator, denominator)
    numerator, denominator = numerator // common, denominator // common
    if abs(numerator) >= _TOO_LONG or denominator >= _TOO_LONG:
        return _spell_with_exponents(numerator, denominator)
    return str(numerator) if denominator == 1 else f"{numerator}/{denominator}"


def _spell_with_exponents(numerator: int, denominator: int) -> str:
    as_decimal = _scientific(numerator, denominator)
    as_fraction = f"{_scientific(numerator, 1)}/{_scientific(denominator, 1)}"
    for text in (as_decimal, as_fraction):
        with suppress(GameError):
            if Fraction(*read_number(text)) == Fraction(numerator, denominator):
                return text
    raise GameError(f"a payoff needs more than {MAX_DIGITS:,} digits, so the file could not be read again")


def _scientific(numerator: int, denominator: int) -> str:
    wide = Context(prec=MAX_DIGITS)
    number = wide.divide(Decimal(numerator), Decimal(denominator))
    exponent = max(-MAX_EXPONENT, min(number.adjusted(), MAX_EXPONENT))
    mantissa = wide.normalize(wide.scaleb(number, -exponent))
    return f"{mantissa:f}e{exponent}".removeprefix("0")  # A leading zero would count as a digit.
