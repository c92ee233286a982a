"""What the writers share: spelling payoffs exactly."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction
from math import gcd

from lhtui.common.errors import GameError
from lhtui.common.numbers import MAX_DIGITS, MAX_EXPONENT, read_number
from lhtui.engine.games.matrix import ALL, Matrix

_TOO_LONG = 10**MAX_DIGITS


def spelled_lines(matrix: Matrix, *, by_column: bool = False) -> Iterator[list[str]]:
    """Rows or columns as whole numbers and fractions, which every program reads without rounding."""
    for index in range(matrix.shape[by_column]):
        line = slice(index, index + 1)
        above, below = matrix.block(ALL, line) if by_column else matrix.block(line, ALL)
        yield list(map(_spell, above.ravel().tolist(), below.ravel().tolist()))


def _spell(above: int, below: int) -> str:
    common = gcd(above, below)
    above, below = above // common, below // common
    if abs(above) < _TOO_LONG > below:
        return str(above) if below == 1 else f"{above}/{below}"
    for text in (_scientific(above, below), f"{_scientific(above, 1)}/{_scientific(below, 1)}"):
        with suppress(GameError):
            if Fraction(*read_number(text)) == Fraction(above, below):
                return text
    raise GameError(f"a payoff needs more than {MAX_DIGITS:,} digits, so the file could not be read again")


def _scientific(above: int, below: int) -> str:
    wide = Context(prec=MAX_DIGITS)
    number = wide.divide(Decimal(above), Decimal(below))
    exponent = max(-MAX_EXPONENT, min(number.adjusted(), MAX_EXPONENT))
    return f"{wide.normalize(wide.scaleb(number, -exponent)):f}e{exponent}".removeprefix("0")
