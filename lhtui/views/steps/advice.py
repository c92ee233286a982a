"""The advice to try `auto`, which is given when another method is slow."""

from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.options import OBJECTIVE, PRIOR, WELFARE
from lhtui.engine.methods.registry import AUTO, SYMMETRIC

SLOW_SECONDS = 0.8
"""A run is slow after this long, not counting any wait for a kernel to compile."""
LONG_PATH = 500
"""The number of pivots from which the explorer calls a path long, however quickly they were made."""
IN_THE_EXPLORER = f"m offers {AUTO.name} for a quick answer"
ON_THE_COMMAND_LINE = f"if any equilibrium will do, --method {AUTO.name} is often far quicker"
FOR_A_TRACE = f"if any equilibrium will do, lhtui solve with --method {AUTO.name} is often far quicker"


def auto_can_replace(solver: Solver) -> bool:
    """False for `auto` itself, and for a solver that asks for an equilibrium of a special kind."""
    has_own_prior = solver.uses(PRIOR) and solver[PRIOR] != PRIOR.default
    wants_welfare = solver.value_if_used(OBJECTIVE) == WELFARE
    return not (solver.method in (AUTO, SYMMETRIC) or has_own_prior or wants_welfare)
