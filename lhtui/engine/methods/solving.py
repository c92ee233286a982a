"""`lhtui.solve` and `lhtui.trace`: running a method on one game, and checking its answer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from lhtui.common.errors import read_int
from lhtui.common.numbers import Number
from lhtui.common.stopping import ProgressCallback, ignore_compile, ignore_progress
from lhtui.engine.games.game import Game, require_game
from lhtui.engine.methods.lemke_howson import drop
from lhtui.engine.methods.method import MethodResult, Solver, Task
from lhtui.engine.methods.options import CAP
from lhtui.engine.methods.registry import read_solver
from lhtui.engine.methods.walkers import SearchEnd, Walker, choose_walker
from lhtui.engine.pivoting.basis import Cursor, PathPivot, variable
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.pivoting.strategies import (
    ReportedEquilibrium,
    Weights,
    as_weights,
    both_earnings,
    is_equilibrium,
    probabilities,
)


@dataclass(frozen=True, kw_only=True)
class Run:
    """What a method found. If it was cut by `max_steps`, all that describes an equilibrium is None."""

    x: tuple[Number, ...] | None = None
    y: tuple[Number, ...] | None = None
    payoffs: tuple[Number, Number] | None = None
    regret: Number | None = None
    """The most that a player gains by leaving x or y as they are given here, in the game's units."""
    label: int | None = None
    """The label whose path ended; None where no label was dropped."""
    steps: int
    finished: bool
    fallback: bool
    """Whether `capped` came to its last label."""
    method: str
    found_by: str | None = None
    """The method itself or, for `auto`, what it found the equilibrium by: `pure`, `lp` or another method."""
    arithmetic: str
    exact_decisions: int
    """How many ratio tests were made in exact arithmetic."""


def played_labels(run: Run) -> dict[int, Number]:
    """The probability of each strategy in the support, by its label."""
    return {label: p for label, p in enumerate((*(run.x or ()), *(run.y or ())), 1) if p}


def solve(
    game: Game,
    method: str = "lh",
    *,
    label: int = 1,
    cap: int = CAP.default,
    arithmetic: str | None = None,
    max_steps: int | None = None,
    **options: object,
) -> Run:
    """Find one Nash equilibrium by a method such as `lh`, `capped` or `doubling`, with its options.

    Both arithmetics take the same steps. `exact` returns Fractions, and `float` floats that are good to 12
    digits. Without a choice, games of up to 900 cells are exact.

    >>> run = solve(Game([[1, 0], [0, 1]], [[0, 2], [1, 0]]))
    >>> [str(p) for p in run.x], run.steps
    (['1/3', '2/3'], 4)
    """
    m, n = require_game(game).shape
    if options or type(label) is not int or type(cap) is not int or type(method) is not str:
        solver = read_solver(method, {"label": label, "cap": cap, **options}, m + n)
    else:
        solver = _cached_solver(method, label, cap, m + n)
    return run_solver(choose_walker(game, arithmetic), solver, step_limit(max_steps))


@lru_cache(maxsize=256)
def _cached_solver(name: str, label: int, cap: int, labels: int) -> Solver:
    """A solver from a cache, since checking its options takes as long as solving a small game."""
    return read_solver(name, {"label": label, "cap": cap}, labels)


def step_limit(max_steps: object) -> int:
    return UNLIMITED if max_steps is None else read_int("max-steps", max_steps, 1, UNLIMITED)


def run_solver(
    walker: Walker,
    solver: Solver,
    limit: int,
    on_progress: ProgressCallback = ignore_progress,
    on_compile: Callable[[], None] = ignore_compile,
) -> Run:
    """Find an equilibrium, and report it in the walker's arithmetic."""
    steps, strategies, label, fallback, point, found_by = find(walker, solver, limit, on_progress, on_compile)
    if strategies:
        point = _reported(walker, strategies)
    x, y, payoffs, regret = point or (None, None, None, None)
    run = object.__new__(Run)  # A frozen dataclass's own constructor takes as long as a small game's pivots.
    vars(run).update(
        x=x,
        y=y,
        payoffs=payoffs,
        regret=regret,
        label=label,
        steps=steps,
        finished=point is not None,
        fallback=fallback,
        method=solver.method.name,
        found_by=(found_by or solver.method.name) if point else None,
        arithmetic=walker.arithmetic,
        exact_decisions=walker.finish(),
    )
    return run


def _reported(walker: Walker, strategies: tuple[Weights, Weights]) -> ReportedEquilibrium:
    """Convert to the walker's arithmetic. In floats, the regret is that of the rounded strategies."""
    convert = _nearest_float if walker.arithmetic == "float" else Fraction
    rows, columns = (side.strategies for side in walker.sides)
    x = tuple(map(convert, probabilities(rows, strategies[0])))
    y = tuple(map(convert, probabilities(columns, strategies[1])))
    row_player, column_player = players = both_earnings(walker.sides, *strategies)
    if walker.arithmetic == "float":
        players = both_earnings(walker.sides, as_weights(rows, x), as_weights(columns, y))
    payoffs = convert(row_player.actual), convert(column_player.actual)
    return ReportedEquilibrium(x, y, payoffs, convert(max(player.regret for player in players)))


def find(
    walker: Walker,
    solver: Solver,
    limit: int,
    on_progress: ProgressCallback,
    on_compile: Callable[[], None] = ignore_compile,
) -> MethodResult:
    """Run a solver. Its answer is checked exactly against the payoffs, unless the kernel certified it."""
    if rule := solver.rule(sum(walker.game.shape)):
        return checked_result(walker, walker.search(rule, limit, on_progress))
    if solver.method.find is None:
        raise ValueError(f"the method {solver.name} has neither a rule nor a way to find an equilibrium")
    solver.check(walker.game)
    found = solver.method.find(Task(walker, solver, limit, on_progress, on_compile))
    if found.strategies is not None:
        check_equilibrium(walker, found.strategies, solver.name)
    return found


def checked_result(walker: Walker, end: SearchEnd) -> MethodResult:
    """The result of a search. Unless the kernel certified it, it is derived exactly and checked."""
    steps, label, fallback, point, position = end
    if point or position is None:
        return MethodResult(steps, None, label or None, fallback, point)
    strategies = walker.strategies(position)
    check_equilibrium(walker, strategies, f"the path of label {label}")
    return MethodResult(steps, strategies, label, fallback)


def check_equilibrium(walker: Walker, strategies: tuple[Weights, Weights], source: str) -> None:
    if not is_equilibrium(walker.sides, *strategies):
        raise ArithmeticError(f"{source} ended at no equilibrium: a fault in lhtui")


def _nearest_float(number: Fraction) -> Number:
    """The nearest float, or the number itself if it is beyond the range of floats."""
    try:
        return float(number)
    except OverflowError:
        return number


def trace(game: Game, label: int = 1) -> Iterator[PathPivot]:
    """The pivots of the path that drops `label`, computed as they are asked for.

    >>> [f"{step.entering} {step.leaving}" for step in trace(Game([[1]], [[1]]))]
    ['x1 s2', 'y2 r1']
    """
    start = drop(read_int("label", label, 1, len(require_game(game).labels)), game.shape[0])
    return _pivots(choose_walker(game), start)


def _pivots(walker: Walker, cursor: Cursor) -> Iterator[PathPivot]:
    rows = walker.game.shape[0]
    while not cursor.ended:
        side, entering = cursor.side, cursor.entering
        picked, cursor = walker.advance(cursor, min(cursor.steps + 1, 4096))
        for leaving in picked:
            yield PathPivot(variable(side, entering, rows), variable(side, leaving, rows), cursor.dropped)
            side, entering = 1 - side, leaving
