"""The heuristic of Codenotti, De Rossi and Pagan (2008): cut a long path, and try the next label.

The last label runs uncut. Every pivot counts as a step.
"""

from lhtui.engine.methods.method import CAP, LABEL, Method, Solver
from lhtui.engine.pivoting.restarts import ATTEMPTS, Rule


def rule(solver: Solver, labels: int) -> Rule:
    return Rule(ATTEMPTS, labels, first=solver[LABEL], cap=solver[CAP])


CAPPED = Method(
    name="capped",
    summary="labels in turn, each cut after so many pivots",
    options=[LABEL, CAP],
    rule=rule,
    wording="capped at {cap} from {label}",
)
