"""When to suggest `doubling`: on a path that nothing will cut."""

from lhtui.engine.methods.doubling import DOUBLING
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.replaying import Route

LONG_PATH = 500
"""Pivots from which the explorer calls a path long."""
IN_THE_EXPLORER = f"m offers {DOUBLING.name} for long paths"
ON_THE_COMMAND_LINE = (
    f"--method {DOUBLING.name} cuts long paths to try other labels, and is often far quicker"
)


def uncut_pivots(solver: Solver, labels: int, steps: int) -> int:
    """How many of a method's first steps lie on a plain path or a fallback."""
    rule = solver.rule(labels)
    if rule and rule.is_one_path:
        return steps
    return max(0, steps - rule.cap * (labels - 1)) if rule and rule.has_fallback else 0


def runs_long(route: Route, labels: int, steps: int) -> bool:
    """A path from another equilibrium was chosen by hand, and no method would replace it."""
    return not (route.start or route.onward) and uncut_pivots(route.solver, labels, steps) >= LONG_PATH
