"""The mixed-integer program of Sandholm, Gilpin and Conitzer (2005), their formulation 1, for HiGHS.

Each pure strategy has a probability p, a regret r and a binary b, with p ≤ 1 − b and r ≤ b·range. A player's
payoffs are scaled to a range of 1. The feasible points are the equilibria.

This runs in a child process, which starts sooner because the module imports none of the exact code.
"""

from collections.abc import Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lhtui.common.errors import GameError

Floats = NDArray[np.float64]

MAX_NODES = 2**31 - 1
"""HiGHS counts no further."""
MIN_PROBABILITY = 1e-9
"""A smaller probability is taken for rounding."""
GRID = 2.0**-17
"""Payoffs that are closer than this mislead HiGHS: see `_coarsened`."""
OPTIONS: dict[str, bool | int | float] = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-7,
    "mip_feasibility_tolerance": 1e-7,
}


class Exclusion(NamedTuple):
    """Rules out the points at which b = 0 for all labels `allowed`, and b = 1 for all labels `barred`."""

    allowed: frozenset[int]
    barred: frozenset[int]


class MixedIntegerProgram(NamedTuple):
    A: Floats
    B: Floats
    weights: tuple[float, float]
    """The weight of each player's payoff in the objective."""
    exclusions: tuple[Exclusion, ...] = ()


class HighsStatus(Enum):
    SOLVED = auto()
    CUT = auto()
    INFEASIBLE = auto()
    FAILED = auto()


class Proposal(NamedTuple):
    """What HiGHS found: a pair of supports, if its status is SOLVED."""

    status: HighsStatus
    nodes: int
    played: frozenset[int] = frozenset()
    """The labels with p > 0."""
    allowed: frozenset[int] = frozenset()
    """The labels with b = 0."""
    bound: float = 0.0
    """HiGHS's upper bound on the objective."""


def load_highs() -> None:
    try:
        import highspy  # noqa: F401
    except ImportError as error:
        raise GameError(f"the method mip needs the package highspy, which did not load: {error}") from None


def propose(program: MixedIntegerProgram, max_nodes: int) -> Proposal:
    """Solve the program. Presolve can lose every feasible point, so a failure is retried without it."""
    load_highs()
    first = _solve(program, max_nodes, presolve="on")
    if first.status in (HighsStatus.SOLVED, HighsStatus.CUT):
        return first
    if first.nodes == max_nodes:
        return Proposal(HighsStatus.CUT, max_nodes)
    second = _solve(program, max_nodes - first.nodes, presolve="off")
    return second._replace(nodes=first.nodes + second.nodes)


def _solve(program: MixedIntegerProgram, max_nodes: int, *, presolve: str) -> Proposal:
    """Run HiGHS once."""
    from highspy import Highs, HighsModelStatus

    highs: Any = Highs()
    # HiGHS stops on reaching its limit, before it has seen whether that node settled the search.
    limit = min(max_nodes + 1, MAX_NODES)
    for name, value in {**OPTIONS, "mip_max_nodes": limit, "presolve": presolve}.items():
        highs.setOptionValue(name, value)
    p, b = _formulate(highs, program)
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    nodes = max(1, info.mip_node_count)
    if nodes > max_nodes or status == HighsModelStatus.kSolutionLimit:
        return Proposal(HighsStatus.CUT, max_nodes)
    if status != HighsModelStatus.kOptimal:
        is_infeasible = status == HighsModelStatus.kInfeasible
        return Proposal(HighsStatus.INFEASIBLE if is_infeasible else HighsStatus.FAILED, nodes)
    values = np.array(highs.getSolution().col_value)
    played, allowed = _labels(values[p] > MIN_PROBABILITY), _labels(values[b] < 0.5)
    return Proposal(HighsStatus.SOLVED, nodes, played & allowed, allowed, info.mip_dual_bound)


def _labels(chosen: NDArray[np.bool_]) -> frozenset[int]:
    return frozenset((np.flatnonzero(chosen) + 1).tolist())


def _coarsened(payoffs: Floats) -> tuple[Floats, float]:
    """One player's payoffs with a row for each strategy, and the regret that is to pass for none.

    Differences near its tolerance make HiGHS lose equilibria, and with them the optimum. Then the payoffs are
    rounded up to a grid, and the leeway keeps every equilibrium well inside the feasible set.
    """
    gaps = np.diff(np.sort(payoffs, axis=0), axis=0, prepend=0)
    if not np.any((gaps > 0) & (gaps < GRID)):
        return payoffs, 0.0
    return np.ceil(payoffs / GRID) * GRID, 2 * GRID


def _formulate(highs: Any, program: MixedIntegerProgram) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Give HiGHS the program, with every variable in [0, 1]. Returns the columns of p and b by label."""
    from highspy import ObjSense

    m, n = program.A.shape
    labels = m + n
    columns = np.arange(3 * labels + 2, dtype=np.int32)
    p, r, b, best_payoffs = np.split(columns, [labels, 2 * labels, 3 * labels])
    highs.addVars(len(columns), np.zeros(len(columns)), np.ones(len(columns)))
    highs.changeColsIntegrality(labels, b, np.ones(labels, np.uint8))
    highs.changeColsCost(2, best_payoffs, np.array(program.weights))
    highs.changeObjectiveSense(ObjSense.kMaximize)

    def constrain(low: float, variables: Sequence[Any], factors: Sequence[float], high: float) -> None:
        highs.addRow(low, high, len(variables), np.array(variables, np.int32), np.array(factors, float))

    players = (range(m), p[m:], program.A), (range(m, labels), p[:m], program.B.T)
    for best_payoff, (own, reply, fine_payoffs) in zip(best_payoffs, players, strict=True):
        payoffs, leeway = _coarsened(fine_payoffs)
        constrain(1, list(reply), [1] * len(reply), 1)
        for strategy, earned in zip(own, payoffs, strict=True):
            constrain(0, [*reply, r[strategy], best_payoff], [*earned, 1, -1], 0)
            constrain(-np.inf, [p[strategy], b[strategy]], [1, 1], 1)
            constrain(-np.inf, [r[strategy], b[strategy]], [1, -1], leeway)
    for allowed, barred in program.exclusions:
        binaries = [b[label - 1] for label in (*allowed, *barred)]
        constrain(1 - len(barred), binaries, [1] * len(allowed) + [-1] * len(barred), np.inf)
    return p, b
