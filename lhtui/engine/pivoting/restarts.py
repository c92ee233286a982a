"""A restart rule as plain numbers, which the kernel can read. `methods/lemke_howson` explains the rules."""

from typing import NamedTuple

UNLIMITED = 2**62

ATTEMPTS, RACE, SHORTEST = range(3)
"""The patterns. SHORTEST is a race in which only the winner's pivots count."""

CUT, ABANDONED = 0, -1
"""Stand in place of a path's length: it is longer than was allowed, or the whole search is given up."""

FLOAT_DEEPENING = 2
"""By how many eighths each round of a race is deeper than the last, when it is run in floats."""


class RestartRule(NamedTuple):
    """Which label's path is followed when, and how far."""

    pattern: int
    labels: int
    """The game's number of labels."""
    first: int = 1
    cap: int = UNLIMITED
    """The pivots allowed to each attempt of the first round."""
    doubles: bool = False
    """Whether the cap doubles with each round. Otherwise the last attempt of the one round is not cut."""

    @property
    def is_one_path(self) -> bool:
        return self.pattern == ATTEMPTS and self.cap == UNLIMITED

    @property
    def has_fallback(self) -> bool:
        return self.pattern == ATTEMPTS and not (self.is_one_path or self.doubles)
