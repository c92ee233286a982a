"""Formatting numbers and durations for people to read."""

from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from fractions import Fraction

from lhtui.common.numbers import Number, format_exact

LONG_FRACTION = 7
"""A fraction of more characters than this is shown as a decimal."""
_LONG_INTEGER = 16
_EXACT_LENGTH = 15


def decimal(number: Number, digits: int = 4) -> str:
    """The number rounded to `digits` significant digits, with an exponent if it is very large or small."""
    exact = Fraction(number)
    if exact.denominator == 1 and abs(exact) < 10 ** (digits + 2):
        return str(exact)
    context = Context(prec=digits)
    near = context.divide(Decimal(exact.numerator), Decimal(exact.denominator))
    if near == exact:
        near = context.normalize(near)
    if -max(4, digits) < near.adjusted() < digits + 2:
        return f"{near:f}"
    return f"{near:e}".replace("e+", "e")


def is_short(number: Number, most: int = LONG_FRACTION) -> bool:
    """Whether the number is exact, and has at most `most` characters besides its sign."""
    if isinstance(number, float) or max(abs(number.numerator), number.denominator) >= 10**most:
        return False
    return len(str(abs(number))) <= most


def fraction(number: Number, most: int = 40) -> str:
    """The exact fraction. A numerator or denominator of more than `most` digits is cut short with …."""
    if isinstance(number, float):
        return decimal(number)
    parts = format_exact(abs(number)).split("/")
    sign = "-" if number < 0 else ""
    return sign + "/".join(part if len(part) <= most else f"{part[: most - 1]}…" for part in parts)


def fraction_or_decimal(number: Number, most: int = LONG_FRACTION) -> str:
    return fraction(number) if is_short(number, most) else decimal(number)


def in_one_notation(numbers: Iterable[Number], most: int = LONG_FRACTION, digits: int = 4) -> list[str]:
    """Format all numbers as fractions if all are short, and otherwise all as decimals."""
    numbers = list(numbers)
    short = all(is_short(number, most) for number in numbers)
    return [fraction(number) if short else decimal(number, digits) for number in numbers]


def payoff(number: Number, digits: int = 4) -> str:
    """Format a payoff as a short fraction or a decimal, but keep even a long integer in full."""
    most = _LONG_INTEGER if number == int(number) else LONG_FRACTION
    return str(number) if is_short(number, most) else decimal(number, digits)


def paired(firsts: Sequence[str], seconds: Sequence[str], comma: str = ", ") -> list[str]:
    """Join a column's pairs of payoffs, padded so that the commas line up when it is right-aligned."""
    widest = max(map(len, seconds))
    return [f"{first}{comma}{second:{widest}}" for first, second in zip(firsts, seconds, strict=True)]


def is_exact_as_decimal(number: Fraction) -> bool:
    return Fraction(decimal(number, _EXACT_LENGTH)) == number


def exact_or_rounded(number: Fraction, *, as_decimal: bool = False) -> str:
    """Format a number exactly or, if that is too long, rounded and marked with ~.

    `as_decimal` prefers a decimal to a fraction where both are exact.
    """
    is_decimal = is_exact_as_decimal(number)
    if not (as_decimal and is_decimal) and is_short(number, _EXACT_LENGTH):
        return str(number)
    return decimal(number, _EXACT_LENGTH) if is_decimal else f"~{decimal(number, 5)}"


def in_full(number: Number) -> str:
    """The number with no digit lost, for programs and for the clipboard."""
    return repr(number) if isinstance(number, float) else format_exact(number)


def for_json(number: Number) -> str | float:
    return number if isinstance(number, float) else format_exact(number)


def statistic(value: float) -> str:
    if value >= 1000:
        return f"{value:,.0f}"
    return f"{value:.1f}" if value >= 100 else f"{value:.2f}"


def duration(seconds: float) -> str:
    for unit, size in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.0f} {unit}"
    return f"{seconds:.0f} s"


def short_duration(seconds: float) -> str:
    """A duration to two significant digits: `4.2 ms`, `310 ms`, `1.6 s`."""
    rounded = float(f"{seconds:.2g}")
    if rounded < 1:
        return f"{1000 * rounded:.3g} ms"
    return f"{rounded:g} s" if rounded < 10 else duration(seconds)
