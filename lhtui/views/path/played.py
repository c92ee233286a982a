"""How many strategies a vertex plays. In a degenerate game a basic one may be 0, and does not count."""

from functools import lru_cache

import numpy as np

from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import Basis, P
from lhtui.engine.pivoting.tall import TallTableau

MOST_CELLS = 1_500_000
"""Above this, reading all payoffs as floats takes longer than a key press should."""
_SAFETY = 2.0**-44
"""Far more than the relative error of a payoff and of a product, as floats."""


@lru_cache(maxsize=2048)
def count_played(polytope: Polytope, basis: Basis) -> int:
    basic = len(basis) // 2  # A slack has left for each strategy that has entered.
    if basic <= 1 or _plays_all(polytope, basis):
        return basic
    return len(TallTableau(polytope, basis).mixed)  # It reads only the rows of the nonbasic slacks.


def _plays_all(polytope: Polytope, basis: Basis) -> bool:
    """True if floats show that every basic strategy is well above its error."""
    if len(polytope.strategies) * len(polytope.slacks) > MOST_CELLS:
        return False
    own, tight = (
        [label - labels.start for label in basis if label in labels]
        for labels in (polytope.strategies, polytope.slacks)
    )
    cells, _ = polytope.payoffs.as_array
    payoffs = (cells.T if polytope.side == P else cells)[np.ix_(tight, own)].astype(float)
    try:
        with np.errstate(all="raise"):
            shift = float(polytope.shift)
            inverse = np.linalg.inv(payoffs + shift)
            values = inverse.sum(axis=1)
            residuals = np.abs((payoffs + shift) @ values - 1)
            errors = np.abs(inverse) @ (2 * residuals + _SAFETY * (np.abs(payoffs) + shift) @ np.abs(values))
    except (ArithmeticError, np.linalg.LinAlgError):
        return False
    return bool((values > errors).all())
