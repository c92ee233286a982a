"""All methods. Flags, dialogs and sweeps know only what is listed here."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from lhtui.common.errors import read_choice, read_int
from lhtui.common.options import ChoiceOption, Registry
from lhtui.engine.methods.method import CAP, LABEL, Method, MethodResult, SeriesTask, Solver, Task
from lhtui.engine.methods.options import PRIOR, prior_for
from lhtui.engine.pivoting import restarts
from lhtui.engine.pivoting.restarts import ATTEMPTS, RACE, RestartRule

if TYPE_CHECKING:
    from lhtui.engine.games.game import Game


# The algorithm of Lemke and Howson (1964): one path, from the label that is dropped to an equilibrium.


def lh_rule(solver: Solver, labels: int) -> RestartRule:
    """The first attempt has no cap."""
    return RestartRule(ATTEMPTS, labels, first=solver[LABEL])


LH = Method(
    name="lh",
    summary="one path, from the label that is dropped",
    options=[LABEL],
    rule=lh_rule,
    wording="drop {label}",
)


# The heuristic of Codenotti, De Rossi and Pagan (2008): cut a long path, and try the next label.
#
# The last label runs uncut. Every pivot counts as a step.


def capped_rule(solver: Solver, labels: int) -> RestartRule:
    return RestartRule(ATTEMPTS, labels, first=solver[LABEL], cap=solver[CAP])


CAPPED = Method(
    name="capped",
    summary="labels in turn, each cut after so many pivots",
    options=[LABEL, CAP],
    rule=capped_rule,
    wording="capped at {cap} from {label}",
)


# Capping without a fallback: rounds over all labels, in which the cap doubles from one round to the next.
#
# Every attempt starts afresh and every pivot counts as a step. No path runs uncut, so a long one cannot hold
# up the others.


def doubling_rule(solver: Solver, labels: int) -> RestartRule:
    return RestartRule(ATTEMPTS, labels, first=solver[LABEL], cap=solver[CAP], doubles=True)


DOUBLING = Method(
    name="doubling",
    summary="as capped, but round after round with twice the cap",
    options=[LABEL, CAP],
    rule=doubling_rule,
    wording="doubling cap {cap} from {label}",
)


# All paths side by side, as Porter, Nudelman and Shoham (2008) propose. Every pivot counts as a step.


def interleaved_rule(_: Solver, labels: int) -> RestartRule:
    return RestartRule(RACE, labels)


INTERLEAVED = Method(
    name="interleaved", summary="one pivot for each label in turn, until a path ends", rule=interleaved_rule
)


# The shortest path, which Codenotti, De Rossi and Pagan (2008) call ND-Lemke-Howson.
#
# Its steps are that path's length. The search for it is not counted.


def shortest_rule(_: Solver, labels: int) -> restarts.RestartRule:
    return restarts.RestartRule(restarts.SHORTEST, labels)


SHORTEST = Method(name="shortest", summary="the shortest of all labels' paths", rule=shortest_rule)


# The linear tracing procedure of Harsanyi and Selten, by Lemke's algorithm.
#
# `pivoting/lemke` has the equations. In a stag hunt the uniform prior leads to the risk-dominant equilibrium:
#
# >>> import lhtui
# >>> [str(p) for p in lhtui.solve(lhtui.Game([[4, 0], [3, 3]], [[4, 3], [0, 3]]), "tracing").x]
# ['0', '1']


def find_by_tracing(task: Task) -> MethodResult:
    from lhtui.engine.methods.tracing import ready_tracer
    from lhtui.engine.pivoting.lemke import first_vertex

    walker = task.walker
    prior = prior_for(walker.game.shape, task.solver[PRIOR])
    tracer, vertex = (
        ready_tracer(walker, prior, task.on_progress, task.on_compile),
        first_vertex(walker.game.shape),
    )
    while not vertex.ended:
        if vertex.steps == task.limit:
            return MethodResult(vertex.steps)
        _, vertex = tracer.advance(vertex, task.limit - vertex.steps)
        task.on_progress(vertex.steps)
    support = frozenset(variable for variable in vertex.basis if variable <= vertex.numbering.labels)
    if tracer.ended_in_kernel and (point := walker.certified((support, support))):
        return MethodResult(vertex.steps, point=point)
    return MethodResult(vertex.steps, tracer.system.weights(vertex))


def trace_series(task: SeriesTask) -> Iterable[tuple[int, int] | None]:
    from lhtui.engine.kernel.tracing.workspace import TracingWorkspace

    return TracingWorkspace.for_series(*task.payoffs, task.stop).trace_games(task.games, task.limit)


TRACING = Method(
    name="tracing",
    summary="Lemke's algorithm from a prior, whose weight falls from 1 to 0",
    options=[PRIOR],
    find=find_by_tracing,
    kernel="tracing",
    find_series=trace_series,
)


# The support search of Porter, Nudelman and Shoham (2008): small supports first, pruned by dominance.


def find_by_supports(task: Task) -> MethodResult:
    from lhtui.engine.methods.support import search

    return search(task)


def find_series(task: SeriesTask) -> Iterable[tuple[int, int] | None]:
    from lhtui.engine.kernel.support.workspace import SupportWorkspace

    return SupportWorkspace(*task.payoffs).search_games(task.games, task.limit, task.stop.on_progress)


SUPPORT = Method(
    name="support",
    summary="test pairs of supports, the smallest first",
    find=find_by_supports,
    step="pair of supports",
    kernel="support",
    find_series=find_series,
)


# The mixed-integer program of Sandholm, Gilpin and Conitzer (2005). A step is a node of HiGHS's search.
#
# Only the declaration is here. `lhtui.engine.methods.mip` is loaded on first use.


ANY, WELFARE = "any", "welfare"
OBJECTIVE = ChoiceOption(
    "objective", "any, or welfare for the greatest sum of both payoffs", default=ANY, choices=(ANY, WELFARE)
)


def find_by_mip(task: Task) -> MethodResult:
    from lhtui.engine.methods import mip as search

    return search.find(task, for_welfare=task.solver[OBJECTIVE] == WELFARE)


def warm_up() -> None:
    from lhtui.engine.methods import mip as search

    search.start_highs()


MIP = Method(
    name="mip",
    summary="a mixed-integer program, which can maximise welfare",
    options=[OBJECTIVE],
    find=find_by_mip,
    step="node",
    warm_up=warm_up,
)


# Lemke-Howson in one polytope, which finds a symmetric equilibrium. `paths/symmetric` has the equations.
#
# >>> import lhtui
# >>> run = lhtui.solve(lhtui.Game([[0, 3], [1, 2]], [[0, 1], [3, 2]]), "symmetric")
# >>> [str(p) for p in run.x], run.x == run.y
# (['1/2', '1/2'], True)


LONGEST_PAYOFF = 12
"""A refusal leaves longer ones out, since rounding might hide their difference."""


def obstacle(game: Game) -> str:
    from lhtui.common.numbers import format_exact
    from lhtui.engine.methods.symmetric import first_asymmetry

    need = "symmetric needs B = A transposed, but"
    m, n = game.shape
    if m != n:
        return f"{need} this game is {m}×{n}, not square"
    if not (cell := first_asymmetry(game)):
        return ""
    i, j = cell
    in_a, in_b = f"in row {i + 1}, column {j + 1}", f"in row {j + 1}, column {i + 1}"
    a, b = format_exact(game.A[i, j]), format_exact(game.B[j, i])
    if max(len(a), len(b)) > LONGEST_PAYOFF:
        return f"{need} A {in_a} differs from B {in_b}"
    return f"{need} A has {a} {in_a}, and B has {b} {in_b}"


def find_symmetric(task: Task) -> MethodResult:
    from lhtui.engine.methods.symmetric import SymmetricCursor, SymmetricWalker
    from lhtui.engine.pivoting.basis import Q
    from lhtui.engine.pivoting.dictionary import Dictionary

    size = task.walker.game.shape[0]
    walker, vertex = SymmetricWalker(task.walker.edges[Q]), SymmetricCursor.origin(size, task.solver[LABEL])
    while not vertex.ended:
        if vertex.steps == task.limit:
            return MethodResult(vertex.steps)
        _, vertex = walker.advance(vertex)
        task.walker.flint_decisions += 1
        task.on_progress(vertex.steps)
    y = Dictionary(task.walker.sides[Q], vertex.basis).weights
    x = {column - size: weight for column, weight in y.items()}
    return MethodResult(vertex.steps, (x, y), vertex.dropped)


SYMMETRIC = Method(
    name="symmetric",
    summary="one path in one polytope, to an equilibrium with x = y",
    options=[LABEL],
    find=find_symmetric,
    wording="symmetric, drop {label}",
    obstacle=obstacle,
    last_label=lambda game: game.shape[0],
)


METHODS = Registry("method", LH, CAPPED, DOUBLING, INTERLEAVED, SHORTEST, TRACING, SUPPORT, MIP, SYMMETRIC)


def read_solver(name: object, given: Mapping[str, object], labels: int) -> Solver:
    """Check a method's name and options, for a game with so many labels."""
    solver, options = Solver(METHODS.named(name)), METHODS.options
    for key, value in given.items():
        option = options[read_choice("option", key, list(options))]
        solver = solver.changed(
            option, read_int(key, value, 1, labels) if option is LABEL else option.read(value)
        )
    return solver
