"""The limits of an axis, and its ticks at round values."""

from math import ceil, floor, log10
from typing import NamedTuple

_ROUNDING = 1e-9
"""Floats this close count as equal."""


class Ruler(NamedTuple):
    """A linear scale. plotext's log axes fail, so those come as rulers of logarithms."""

    low: float
    high: float
    ticks: dict[float, str]
    """The label at each place."""


class Axis(NamedTuple):
    """The values that a chart shows in one direction."""

    low: float
    high: float
    log: bool = False
    whole: bool = True
    """Whether ticks stand at whole numbers only."""

    def place(self, value: float) -> float:
        """Where a value lies on the ruler."""
        return log10(value) if self.log else float(value)

    def ticks(self, most: int) -> list[float]:
        """About `most` round values between the limits."""
        if self.log and (ticks := _log_ticks(self.low, self.high, most)):
            return ticks
        step = nice_step((self.high - self.low) / max(most, 1), whole=self.whole)
        first, last = ceil(self.low / step - _ROUNDING), floor(self.high / step + _ROUNDING)
        return [round(multiple * step, 9) for multiple in range(first, last + 1)]

    def ruler(self, most_ticks: int) -> Ruler:
        axis = self._with_two_whole_numbers() if self.whole else self
        low, high, ticks = axis.low, axis.high, axis.ticks(most_ticks)
        if len(ticks) < 2:
            ticks = [ceil(low), floor(high)] if self.whole else [low, high]
        if high <= low:
            high = low + 1
        labels = {self.place(tick): tick_label(tick) for tick in ticks}
        return Ruler(self.place(low), self.place(high), labels)

    def _with_two_whole_numbers(self) -> "Axis":
        if floor(self.high) > ceil(self.low):
            return self
        # Rounding down to 0 would leave no logarithm.
        low = self.low if self.log and self.low < 1 else floor(self.low)
        return self._replace(low=low, high=max(ceil(self.high), floor(self.low) + 1))


def _log_ticks(low: float, high: float, most: int) -> list[float]:
    """The densest pattern of ticks in a decade that fits. Empty if the range is too narrow for any."""
    powers = range(floor(log10(low)), ceil(log10(high)) + 1)
    for factors in ((1, 2, 5), (1, 3), (1,)):
        candidates = (factor * 10.0**power for power in powers for factor in factors)
        ticks = [tick for tick in candidates if low <= tick <= high]
        if 2 <= len(ticks) <= most:
            return ticks
    # Even the powers of ten may be too many, and are then thinned out.
    return ticks[:: ceil(len(ticks) / most)] if len(ticks) > most else []


def nice_step(least: float, *, whole: bool = True) -> float:
    """The smallest of 1, 2, 5, 10, 20, … that is not below `least`."""
    least = max(least, 1 if whole else _ROUNDING)
    power = 10.0 ** floor(log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - _ROUNDING))


def tick_label(number: float) -> str:
    """`20k` or `1.5M`, where that loses no digit."""
    for suffix, unit, last_digit in (("G", 1e9, 1e8), ("M", 1e6, 1e5), ("k", 1e3, 1e3)):
        if abs(number) >= max(unit, 10_000) and number % last_digit == 0:
            return f"{number / unit:g}{suffix}"
    return f"{number:.10g}"
