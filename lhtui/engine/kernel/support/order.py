"""Floats that compare as a stored game's exact payoffs do, so that dominance is never in doubt."""

import numpy as np
from numpy.typing import NDArray

from lhtui.engine.games.matrix import ALL, Floats, Precision
from lhtui.engine.kernel.polytope.side import EPSILON
from lhtui.engine.kernel.records import aligned
from lhtui.engine.kernel.vectors import WIDTH
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import P

SURE_WHOLE = 2.0**53
"""Below this, a float holds any whole number."""
SURE_PRODUCT = 2**50
"""Two fractions differ by more than rounding if each numerator times each denominator is below this."""
TINY = 1e-300
"""Near underflow, rounding errors are no longer relative."""


def ordered_payoffs(polytope: Polytope) -> Floats:
    """A line for each strategy, and room to read a last vector. Where floats could mislead, it has ranks."""
    cells, precision = polytope.payoffs.as_array
    order = aligned(cells.size + WIDTH)
    lines = order[: cells.size].reshape(len(polytope.strategies), -1)
    lines[:] = cells if polytope.side == P else cells.T
    if precision == Precision.FLOATS or _are_short(polytope, precision, lines):
        return order
    for at in np.flatnonzero(_have_near_ties(lines)).tolist():
        payoffs, _ = polytope.column(polytope.strategies[at])
        ranks = {payoff: rank for rank, payoff in enumerate(sorted(set(payoffs)))}
        lines[at] = [ranks[payoff] for payoff in payoffs]
    return order


def _are_short(polytope: Polytope, precision: Precision, lines: Floats) -> bool:
    if precision == Precision.INTEGERS:
        return bool(max(-lines.min(), lines.max()) < SURE_WHOLE)
    numerators, denominators = polytope.payoffs.block(ALL, ALL)
    return max(-int(numerators.min()), int(numerators.max()), 1) * int(denominators.max()) < SURE_PRODUCT


def _have_near_ties(lines: Floats) -> NDArray[np.bool_]:
    rising = np.sort(lines)
    with np.errstate(all="ignore"):
        are_apart = np.diff(rising) > 8 * EPSILON * np.abs(rising[:, 1:]) + TINY
    return np.asarray(~(are_apart.all(axis=1) & np.isfinite(rising).all(axis=1)))
