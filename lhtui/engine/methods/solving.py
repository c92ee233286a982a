"""`lhtui.solve` and `lhtui.trace`: running a method on one game, and checking its answer."""

import warnings
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import ClassVar

from lhtui.common.errors import GameError, read_int
from lhtui.common.numbers import Number
from lhtui.common.stopping import ProgressCallback, ignore_compile, ignore_progress
from lhtui.common.text import listed
from lhtui.engine.games import notebook
from lhtui.engine.games.peers import GameLike, as_game
from lhtui.engine.methods.lemke_howson import drop
from lhtui.engine.methods.method import MethodResult, Solver, Task
from lhtui.engine.methods.registry import METHODS, read_solver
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
    """What a method found. It unpacks as `x, y`.

    If it was cut by `max_steps`, all that describes an equilibrium is None.
    """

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
    _names: ClassVar[notebook.Names] = ((), ())
    """Each run has its game's names here. It is declared so as to be no field, since fields are public."""

    def __iter__(self) -> Iterator[tuple[Number, ...]]:
        if self.x is None or self.y is None:
            raise GameError(
                f"the run has no x and y: {self._outcome()}. Raise max_steps, or check run.finished"
            )
        return iter((self.x, self.y))

    def _outcome(self) -> str:
        steps = METHODS[self.method].counted(self.steps)
        if self.finished:
            return f"Nash equilibrium by {self.method}, after {steps}"
        return f"{self.method} stopped unfinished after {steps}"

    def _repr_html_(self) -> str:
        cells = []
        if self.x and self.y and self.payoffs:
            cells = notebook.profile_cells(self.x, self.y, self.payoffs, self._names)
        rows = [*zip(notebook.PROFILE_HEADER, cells, strict=False), ("arithmetic", self.arithmetic)]
        return notebook.table(self._outcome(), ["", ""], rows, list)


def played_labels(run: Run) -> dict[int, Number]:
    """The probability of each strategy in the support, by its label."""
    return {label: p for label, p in enumerate((*(run.x or ()), *(run.y or ())), 1) if p}


def solve(
    game: GameLike,
    method: str | None = None,
    *,
    label: int | None = None,
    cap: int | None = None,
    arithmetic: str | None = None,
    max_steps: int | None = None,
    **options: object,
) -> Run:
    """Find one Nash equilibrium by a method such as `lh`, `capped` or `doubling`, with its options.

    Both arithmetics take the same steps. `exact` returns Fractions, and `float` floats that are good to 12
    digits. Without a choice, games of up to 900 cells are exact.

    The method is `lh`, unless `objective` implies `mip` or `prior` implies `tracing`. By default `label` is 1
    and `cap` is 10. An option that the method ignores gives a warning.

    >>> x, y = solve(([[1, 0], [0, 1]], [[0, 2], [1, 0]]))
    >>> [str(p) for p in x]
    ['1/3', '2/3']
    """
    game = as_game(game)
    m, n = game.shape
    is_plain = not options and type(method) in _PLAIN and type(label) in _PLAIN and type(cap) in _PLAIN
    solver, ignored = (_cached_solver if is_plain else _chosen_solver)(method, label, cap, m + n, **options)
    for message in ignored:
        warnings.warn(message, stacklevel=2)
    return run_solver(choose_walker(game, arithmetic), solver, step_limit(max_steps))


def _chosen_solver(
    method: str | None, label: int | None, cap: int | None, labels: int, /, **options: object
) -> tuple[Solver, list[str]]:
    """The solver that the arguments of `solve` ask for, and a warning for each that it ignores."""
    given = {name.lower(): value for name, value in options.items() if value is not None}
    # `cap` implies no method here, since released versions run `lh` with it.
    name = METHODS.implied_by(given).name if method is None else method
    given |= {key: value for key, value in (("label", label), ("cap", cap)) if value is not None}
    solver = read_solver(name, given, labels)
    return solver, unused_options(given, [solver])


_cached_solver = lru_cache(maxsize=256)(_chosen_solver)
"""Checking the options takes as long as solving a small game."""
_PLAIN = {str, int, type(None)}


def unused_options(given: Collection[str], solvers: Collection[Solver]) -> list[str]:
    """A warning for each given option that none of the solvers uses."""
    return [
        f"{name} has no effect without the method {listed(METHODS.names_with(option), conjunction='or')}"
        for name, option in METHODS.options.items()
        if name in given and not any(solver.uses(option) for solver in solvers)
    ]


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
        _names=(walker.game.rows, walker.game.columns),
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
        rounded = as_weights(dict(enumerate(x, rows.start))), as_weights(dict(enumerate(y, columns.start)))
        players = both_earnings(walker.sides, *rounded)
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


def trace(game: GameLike, label: int = 1) -> Iterator[PathPivot]:
    """The pivots of the path that drops `label`, computed as they are asked for.

    >>> [f"{step.entering} {step.leaving}" for step in trace(([[1]], [[1]]))]
    ['x1 s2', 'y2 r1']
    """
    game = as_game(game)
    start = drop(read_int("label", label, 1, len(game.labels)), game.shape[0])
    return _pivots(choose_walker(game), start)


def _pivots(walker: Walker, cursor: Cursor) -> Iterator[PathPivot]:
    rows = walker.game.shape[0]
    while not cursor.ended:
        side, entering = cursor.side, cursor.entering
        picked, cursor = walker.advance(cursor, min(cursor.steps + 1, 4096))
        for leaving in picked:
            yield PathPivot(variable(side, entering, rows), variable(side, leaving, rows), cursor.dropped)
            side, entering = 1 - side, leaving
