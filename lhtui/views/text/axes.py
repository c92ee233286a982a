"""The limits of an axis, and its ticks at round values."""

from collections.abc import Iterator
from math import ceil, floor, log10
from typing import NamedTuple

_ROUNDING = 1e-9
"""Floats this close count as equal."""
_ROUND, _LESS_ROUND = (1, 2, 5), (2.5, 3, 4)
"""The leading digits of the step between two ticks."""
_WELL_FILLED = 0.85
"""Once the data fill this share of a ruler, rounder and more ticks matter more than filling the rest."""
_MOST_DOUBLINGS = 6


class Ruler(NamedTuple):
    """A chart's side: its length in cells, which count from 0, and its ticks."""

    cells: int
    ticks: dict[int, str]
    """The label of each cell that has a tick."""


class Scale(NamedTuple):
    """The mapping from values to the cells of a ruler."""

    ruler: Ruler
    origin: float
    unit: float
    """The value at the first cell, and what each further cell adds. Both are logarithms if `log`."""
    log: bool

    def place(self, value: float) -> float:
        return round(((log10(value) if self.log else value) - self.origin) / self.unit, 6)


class _Ticks(NamedTuple):
    """Evenly spaced values that span an axis."""

    values: list[float]
    gap: float
    anchor: float
    """The distance between two ticks, and the position of any one. Both are logarithms on a log axis."""
    is_round: bool = True


class Axis(NamedTuple):
    """The values that a chart shows in one direction."""

    low: float
    high: float
    log: bool = False
    whole: bool = True
    """Whether ticks stand at whole numbers only."""

    def ticks(self, most: int) -> list[float]:
        """Up to `most` round values between the limits, evenly spaced."""
        inside = (
            [value for value in ticks.values if self.low - _ROUNDING <= value <= self.high + _ROUNDING]
            for ticks in self._candidates()
            if ticks.is_round
        )
        return max((values for values in inside if len(values) <= most), key=len, default=[])

    def scale(self, cells: int, least_gap: int, least_ticks: int = 2) -> Scale:
        """Fit the axis to a number of cells, widening its limits until all ticks are equally far apart."""
        axis = self if self.high > self.low else self._replace(high=self.low + 1)

        def merit(ticks: _Ticks, scale: Scale) -> tuple[float, ...]:
            count, filled = len(scale.ruler.ticks), scale.place(axis.high) - scale.place(axis.low)
            is_readable = count >= least_ticks and round(ticks.gap / scale.unit) >= least_gap
            share = min(filled / (cells - 1), _WELL_FILLED)
            return is_readable, min(count, least_ticks), share, min(count, 3), ticks.is_round, count

        fitted = [(ticks, scale) for ticks in axis._candidates() if (scale := axis._fit_scale(ticks, cells))]
        if not fitted:
            return axis.tight_scale(cells)._replace(ruler=Ruler(cells, {}))
        return max(fitted, key=lambda pair: merit(*pair))[1]

    def tight_scale(self, cells: int) -> Scale:
        """Fit the axis exactly to a number of cells, with a tick at each of its limits."""
        (low, high), places = self._limits, 0 if self.whole else 2
        ticks = {0: tick_label(round(self.low, places)), cells - 1: tick_label(round(self.high, places))}
        return Scale(Ruler(cells, ticks), low, (high - low) / (cells - 1), self.log)

    @property
    def _limits(self) -> tuple[float, float]:
        return (log10(self.low), log10(self.high)) if self.log else (self.low, self.high)

    def _fit_scale(self, ticks: _Ticks, cells: int) -> Scale | None:
        """The finest scale that holds both limits and has every tick in the middle of a cell."""
        low, high = (limit - ticks.anchor for limit in self._limits)
        widest = min(floor((cells - 1) * ticks.gap / (high - low) + _ROUNDING), cells - 1)
        for gap in range(widest, 0, -1):
            unit = ticks.gap / gap
            first, last = floor(low / unit + _ROUNDING), ceil(high / unit - _ROUNDING)
            if last - first < cells:
                scale = Scale(Ruler(cells, {}), ticks.anchor + first * unit, unit, self.log)
                labels = {round(scale.place(value)): tick_label(value) for value in ticks.values}
                inside = {cell: label for cell, label in labels.items() if 0 <= cell < cells}
                return scale._replace(ruler=Ruler(cells, inside))
        return None

    def _candidates(self) -> Iterator[_Ticks]:
        for ticks in self._log_ticks() if self.log else self._linear_ticks():
            if not self.whole:
                yield ticks
            elif self.log or ticks.gap % 1 == 0:
                yield ticks._replace(values=[value for value in ticks.values if value % 1 == 0])

    def _linear_ticks(self) -> Iterator[_Ticks]:
        power = floor(log10(max(self.high - self.low, 1 if self.whole else _ROUNDING)))
        for exponent in range(power - 1, power + 2):
            for factor in (*_ROUND, *_LESS_ROUND):
                step = factor * 10.0**exponent
                multiples = _spanning(self.low / step, self.high / step)
                yield _Ticks([round(each * step, 9) for each in multiples], step, 0, factor in _ROUND)

    def _log_ticks(self) -> Iterator[_Ticks]:
        """Yield powers of ten; 1, 3, 10, 30, which are nearly even; and doublings, for a narrow range."""
        low, high = self._limits
        for decades in range(1, ceil(high - low) + 1):
            powers = _spanning(low / decades, high / decades)
            yield _Ticks([10.0 ** (decades * each) for each in powers], decades, 0)
        halves = _spanning(2 * low, 2 * high)
        yield _Ticks([round((3 if each % 2 else 1) * 10.0 ** (each // 2), 9) for each in halves], 0.5, 0)
        for factor in (1, 2.5, 5, 3):
            start = factor * 10.0 ** floor(low - log10(factor) + _ROUNDING)
            gap, anchor = log10(2), log10(start)
            doublings = _spanning((low - anchor) / gap, (high - anchor) / gap)
            if len(doublings) <= _MOST_DOUBLINGS:
                yield _Ticks([start * 2**each for each in doublings], gap, anchor, factor != 3)


def _spanning(low: float, high: float) -> range:
    """The whole numbers from the last at or below `low` to the first at or above `high`."""
    return range(floor(low + _ROUNDING), ceil(high - _ROUNDING) + 1)


def nice_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20, … that is not below `least`."""
    least = max(least, 1)
    power = 10.0 ** floor(log10(least))
    return next(factor * power for factor in (*_ROUND, 10) if factor * power >= least * (1 - _ROUNDING))


def tick_label(number: float) -> str:
    """A short label such as `20k` or `1.5M`, where that loses no digit."""
    for suffix, unit, last_digit in (("G", 1e9, 1e8), ("M", 1e6, 1e5), ("k", 1e3, 1e3)):
        if abs(number) >= max(unit, 10_000) and number % last_digit == 0:
            return f"{number / unit:g}{suffix}"
    return f"{number:.10g}"
