"""A turn of the method `auto` as plain numbers, which the kernel can read. `methods/auto` explains them."""

from typing import NamedTuple

from lhtui.engine.pivoting.restarts import UNLIMITED

PURE, LP, LH, DOUBLING, TRACING = "pure", "lp", "lh", "doubling", "tracing"
"""The means by which `auto` may find an equilibrium."""
UNDECIDED = -1
"""Stands in place of a support size where the kernel could neither finish a turn nor accept its end."""


class Turn(NamedTuple):
    """One means, tried from its start for at most `limit` pivots and `budget` work."""

    means: str
    limit: int = UNLIMITED
    budget: int = UNLIMITED
    """The kernel's estimate of nanoseconds, which is the same on every machine."""
    label: int = 1
    cap: int = UNLIMITED
    stride: int = 1
    """The distance between the labels of successive attempts."""
    perturbation: float = 0.0
    """The size of the perturbation that breaks ties. Without one, the guard proves every pivot."""
