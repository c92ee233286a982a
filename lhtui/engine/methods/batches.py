"""Solving many games for a sweep, keeping only a few numbers for each.

The kernel solves as many games as it can by itself. Any other game is solved as a single one is.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from threading import Lock
from time import perf_counter
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from lhtui.common.posix import after_fork
from lhtui.common.stopping import StopFlag, reporting_to
from lhtui.engine.families.drawn import DrawnMatrix, drawn_pair
from lhtui.engine.families.family import Spec
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import LEMKE_HOWSON, prepare
from lhtui.engine.methods.method import MethodResult, SeriesTask, Solver, Unsolved
from lhtui.engine.methods.solving import checked_result, find
from lhtui.engine.methods.walkers import KernelWalker, PathFollower, Walker, has_kernel, workspace_class
from lhtui.engine.pivoting.restarts import ATTEMPTS, RestartRule

_ONE_AT_A_TIME = Lock()
"""A small game that needs FLINT is solved mostly in Python. Two threads at it take twice as long as one."""

OutcomeRow = tuple[int, int, bool, int]
"""One game's entries of `Outcomes`."""


def _renew_lock() -> None:
    global _ONE_AT_A_TIME
    _ONE_AT_A_TIME = Lock()


after_fork(_renew_lock)


class GameSeries(Protocol):
    """Games numbered 0, 1, 2, …."""

    @property
    def spec(self) -> Spec | None:
        """The spec of game 0, if the games come from a family."""

    def game(self, index: int) -> Game: ...


class Outcomes(NamedTuple):
    """The results of one solver, as arrays with an entry for each game."""

    steps: NDArray[np.int64]
    label: NDArray[np.int64]
    """0 where no labelled path ended."""
    fallback: NDArray[np.int64]
    support: NDArray[np.int64]
    """The number of strategies that are played, or 0 for an unfinished game."""


class TimedOutcomes(NamedTuple):
    """One solver's outcomes on a batch of games, and the time that it took."""

    outcomes: Outcomes
    seconds: float
    """Where solvers share their paths, an estimate of what this one would have taken alone."""


def solve_batch(
    series: GameSeries, solvers: Sequence[Solver], games: range, limit: int, stop: StopFlag
) -> list[TimedOutcomes]:
    """Solve these games of a series with each solver, and return the outcomes in the solvers' order."""
    spec = series.spec
    if spec and not spec.family.random and len(games) > 1:  # All its games are the same.
        once = solve_batch(series, solvers, games[:1], limit, stop)
        return [
            TimedOutcomes(Outcomes(*np.repeat(each.outcomes, len(games), 1)), each.seconds) for each in once
        ]
    drawn = drawn_pair(*spec.family.generate(spec)) if spec and spec.family.drawn else None
    # Deeper rules come first, so that the others find their paths known.
    with_rules = sorted((each for each in solvers if each.method.rule), key=_depth, reverse=True)
    solved: dict[Solver, TimedOutcomes] = {}
    with reporting_to(stop.raise_if_set):
        if with_rules and has_kernel():
            shared = _follow_paths(series, drawn, with_rules, games, limit, stop)
            solved.update(zip(with_rules, shared, strict=True))
        for solver in (each for each in solvers if each not in solved):
            solved[solver] = _find_each(series, drawn, solver, games, limit, stop)
    return [solved[solver] for solver in solvers]


def _depth(solver: Solver) -> int:
    """How far a solver follows the first label's path, which is the same for any number of labels."""
    rule = solver.rule(labels=2)
    return rule.cap if rule and rule.pattern == ATTEMPTS else 0


def _follow_paths(
    series: GameSeries,
    drawn: tuple[DrawnMatrix, DrawnMatrix] | None,
    solvers: Sequence[Solver],
    games: range,
    limit: int,
    stop: StopFlag,
) -> list[TimedOutcomes]:
    """Run solvers with restart rules, which share each game's paths and split the time by their use."""
    workspaces, began = workspace_class(), perf_counter()
    results, charges = np.empty((len(games), len(solvers), 4), np.int64), np.zeros(len(solvers))
    series_workspace = workspaces(*drawn, stop) if drawn else None
    done = work = 0
    while done < len(games):
        if series_workspace:  # The kernel goes from game to game by itself.
            game, first, rest = None, games[done], results[done:]
            workspace = series_workspace
        else:
            game, first, rest = series.game(games[done]), None, results[done : done + 1]
            workspace = workspaces.for_game(game, stop)
        rules = [rule for solver in solvers if (rule := solver.rule(sum(workspace.shape)))]
        solved, more_work = workspace.search_games(rules, limit, rest, charges, first)
        done, work = done + solved, work + more_work
        stop.raise_if_set()
        if solved < len(rest):
            walker = KernelWalker(game or series.game(games[done]), workspace=workspace)
            results[done] = _solve_with_flint(walker, rules, limit, stop)
            done += 1
        workspace.release()
    shares = np.minimum(charges / work, 1) if charges.all() and len(solvers) > 1 else np.ones(len(solvers))
    seconds = (perf_counter() - began) * shares
    return [TimedOutcomes(Outcomes(*results[:, at].T), float(seconds[at])) for at in range(len(solvers))]


def _solve_with_flint(
    walker: Walker, rules: Sequence[RestartRule], limit: int, stop: StopFlag
) -> list[OutcomeRow]:
    """Solve a game that the kernel could not finish by itself."""
    follower = PathFollower(walker, stop.raise_if_set)
    with _ONE_AT_A_TIME if len(walker.game.labels) <= 100 else nullcontext():
        return [_row(checked_result(walker, follower.search(rule, limit))) for rule in rules]


def _find_each(
    series: GameSeries,
    drawn: tuple[DrawnMatrix, DrawnMatrix] | None,
    solver: Solver,
    games: range,
    limit: int,
    stop: StopFlag,
) -> TimedOutcomes:
    """Run a solver that shares no paths with others. A game on which it fails counts as unfinished."""
    method = solver.method
    has_kernels = all(prepare(kernel, stop.raise_if_set) for kernel in kernels_for([solver]))
    method.warm_up()
    began, rows = perf_counter(), []
    from_kernel: Iterable[tuple[int, int] | None] = [None] * len(games)
    if drawn and has_kernels and method.find_series:
        from_kernel = method.find_series(SeriesTask(drawn, solver, games, limit, stop))
    for index, found in zip(games, from_kernel, strict=True):
        if found:
            steps, support = found
            rows.append((steps, 0, False, support))
        else:
            stop.raise_if_set()
            walker = KernelWalker(series.game(index))
            try:
                rows.append(_row(find(walker, solver, limit, stop.raise_if_set)))
            except Unsolved as failure:
                rows.append(_row(MethodResult(failure.steps)))
            walker.finish()
    return TimedOutcomes(Outcomes(*np.array(rows, np.int64).T), perf_counter() - began)


def kernels_for(solvers: Iterable[Solver]) -> list[str]:
    return [LEMKE_HOWSON, *sorted({solver.method.kernel for solver in solvers} - {""})]


def _row(found: MethodResult) -> OutcomeRow:
    return found.steps, found.label or 0, found.fallback, found.support_size
