"""The algorithm of Lemke and Howson (1964): one path, from the label that is dropped to an equilibrium."""

from lhtui.engine.methods.method import LABEL, Method, Solver
from lhtui.engine.pivoting.restarts import ATTEMPTS, Rule


def rule(solver: Solver, labels: int) -> Rule:
    """The first attempt has no cap."""
    return Rule(ATTEMPTS, labels, first=solver[LABEL])


LH = Method(
    name="lh",
    summary="one path, from the label that is dropped",
    options=[LABEL],
    rule=rule,
    wording="drop {label}",
)
