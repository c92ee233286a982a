"""All paths side by side, as Porter, Nudelman and Shoham (2008) propose. Every pivot counts as a step."""

from lhtui.engine.methods.method import Method, Solver
from lhtui.engine.pivoting.restarts import RACE, Rule


def rule(_: Solver, labels: int) -> Rule:
    return Rule(RACE, labels)


INTERLEAVED = Method(
    name="interleaved", summary="one pivot for each label in turn, until a path ends", rule=rule
)
