"""What a sweep's steps and times are called."""

from lhtui.engine.methods.lh import LH
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.shortest import SHORTEST
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.summary import Point
from lhtui.views.text.numbers import statistic

PLAIN = "step"
_CAVEAT = " (search not counted)"


def step(solver: Solver, plan: Plan) -> str:
    """Plain `step` where all are pivots, and otherwise the solver's kind of step."""
    return PLAIN if plan.kinds_of_step == [LH.step] else solver.method.step


def steps(solver: Solver, plan: Plan) -> str:
    return f"{PLAIN}s" if step(solver, plan) == PLAIN else solver.method.steps


def has_head_start(solver: Solver, plan: Plan) -> bool:
    """Whether it is `shortest` beside other methods, whose steps are all their work."""
    return solver.method == SHORTEST and len(plan.values("method")) > 1


def with_caveat(name: str, solver: Solver, plan: Plan) -> str:
    """The name of something that shows the solver's steps."""
    return name + _CAVEAT if has_head_start(solver, plan) else name


def without_caveat(name: str) -> str:
    return name.removesuffix(_CAVEAT)


def time_unit(seconds: float) -> tuple[str, float]:
    """The unit that suits a time, and its length in seconds."""
    return next((unit for unit in (("s", 1.0), ("ms", 1e-3)) if seconds >= 10 * unit[1]), ("µs", 1e-6))


def time_a_game(point: Point) -> str:
    seconds = point.summary.seconds_a_game
    name, length = time_unit(seconds)
    return f"{'≥' if point.summary.unfinished else ''}{statistic(seconds / length)} {name}"
