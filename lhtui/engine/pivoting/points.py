"""An equilibrium as it is reported."""

from typing import NamedTuple

from lhtui.common.numbers import Number


class Point(NamedTuple):
    x: tuple[Number, ...]
    y: tuple[Number, ...]
    payoffs: tuple[Number, Number]
    regret: Number
