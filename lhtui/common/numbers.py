"""Reading numbers exactly, from text or from Python values, and writing them with every digit."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.text import quoted

MAX_DIGITS = 1000
MAX_EXPONENT = 1000

Number = Fraction | float
Ratio = tuple[int, int]
"""A numerator and a positive denominator, not always in lowest terms."""

MINUS_SIGNS = "\u2212\u2012\u2013\u2014\u2010\u2011\ufe63\uff0d"
_TO_ASCII = str.maketrans(dict.fromkeys(MINUS_SIGNS, "-") | {"\u2044": "/", "\u2215": "/"})
_DECIMAL = re.compile(r"([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([-+]?\d+))?", re.ASCII)
_POWERS = [10**power for power in range(80)]
# Small exponents as programs print them: 5, +5 and +05.
_EXPONENTS = {format(power, form): power for power in range(-40, 40) for form in ("d", "+d", "+03d")}
NOT_FINITE = re.compile(r"[-+]?(nan|inf|infinity|∞)", re.IGNORECASE)


def read_number(text: str) -> Ratio:
    """The exact value of `7`, `-3/4`, `.5` or `1.5E-4`."""
    if len(text) < 40 and text.isascii():  # The common cases, at a third of the cost.
        before, _, after = text.partition(".")
        if (before.removeprefix("-") + after).isdigit():
            return int(before + after), _POWERS[len(after)]
        after, _, exponent = after.lower().partition("e")
        if exponent in _EXPONENTS and (before.removeprefix("-") + after).isdigit():
            digits, power = int(before + after), _EXPONENTS[exponent] - len(after)
            return (digits * _POWERS[power], 1) if power >= 0 else (digits, _POWERS[-power])
    before, slash, after = (text if text.isascii() else text.translate(_TO_ASCII)).partition("/")
    numerator, denominator = _read_decimal(before.strip(), text)
    if not slash:
        return numerator, denominator
    divisor, scale = _read_decimal(after.strip(), text)
    if divisor == 0:
        raise GameError(f"{quoted(text)} divides by zero; give it a denominator other than 0")
    return (numerator * scale if divisor > 0 else -numerator * scale), denominator * abs(divisor)


def _read_decimal(part: str, text: str) -> Ratio:
    match = _DECIMAL.fullmatch(part)
    if match is None:
        if NOT_FINITE.fullmatch(part):
            raise GameError(f"{quoted(text)} is not a finite number; every payoff must be one")
        raise GameError(f"{quoted(text)} is not a number; write one like 7, -0.25, 1/3 or 1e6")
    sign, before, after, exponent = match.groups("")
    if len(before) + len(after) > MAX_DIGITS:
        raise GameError(f"{quoted(text)} has more digits than the limit of {MAX_DIGITS:,}")
    if len(exponent) > 20 or abs(int(exponent or 0)) > MAX_EXPONENT:
        raise GameError(f"the exponent of {quoted(text)} is beyond the limit of {MAX_EXPONENT:,}")
    digits, power = int(sign + before + after), int(exponent or 0) - len(after)
    return (digits * 10**power, 1) if power >= 0 else (digits, 10**-power)


def as_ratio(value: object) -> Ratio:
    """The exact value of a payoff. A float stands for the shortest decimal that prints it."""
    if isinstance(value, str):
        return read_number(value)
    if isinstance(value, float | np.floating):
        return read_number(shortest_decimal(value))
    if isinstance(value, Decimal):
        return read_number(str(value))
    if isinstance(value, np.bool_):
        return int(value), 1
    if isinstance(value, Rational) and not isinstance(value, np.timedelta64):
        return int(value.numerator), int(value.denominator)
    raise GameError(f"{quoted(repr(value))} is not a number; use an int, float, Fraction or str")


def shortest_decimal(value: float | np.floating[Any]) -> str:
    """The shortest decimal that gives this float back. Unlike `str`, it ignores NumPy's print options."""
    return repr(float(value)) if isinstance(value, float) else np.format_float_scientific(value, trim="-")


def as_fraction(value: object) -> Fraction:
    return Fraction(*as_ratio(value))


def format_exact(number: Fraction | int) -> str:
    """Write a number as `-8/3`. Unlike `str`, this has no limit on the digits."""
    numerator = str(Decimal(number.numerator))
    return numerator if number.denominator == 1 else f"{numerator}/{Decimal(number.denominator)}"
