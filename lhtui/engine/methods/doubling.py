"""Capping without a fallback: rounds over all labels, in which the cap doubles from one round to the next.

Every attempt starts afresh and every pivot counts as a step. No path runs uncut, so a long one cannot hold
up the others.
"""

from lhtui.engine.methods.method import CAP, LABEL, Method, Solver
from lhtui.engine.pivoting.restarts import ATTEMPTS, Rule


def rule(solver: Solver, labels: int) -> Rule:
    return Rule(ATTEMPTS, labels, first=solver[LABEL], cap=solver[CAP], doubles=True)


DOUBLING = Method(
    name="doubling",
    summary="as capped, but round after round with twice the cap",
    options=[LABEL, CAP],
    rule=rule,
    wording="doubling cap {cap} from {label}",
)
