"""The advice to try `doubling`, which is given on a long path that no cap will cut."""

from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import DOUBLING
from lhtui.engine.stepping.replay import RunSpec

LONG_PATH = 500
"""The number of pivots from which the explorer calls a path long."""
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


def runs_long(run_spec: RunSpec, labels: int, steps: int) -> bool:
    """Whether to give the advice. No method can replace a path that the user began at another equilibrium."""
    chosen_by_hand = run_spec.start or run_spec.later_labels
    return not chosen_by_hand and uncut_pivots(run_spec.solver, labels, steps) >= LONG_PATH
