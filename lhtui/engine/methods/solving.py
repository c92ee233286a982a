"""Solving one game."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from lhtui.common.errors import one_of, whole
from lhtui.common.numbers import Number
from lhtui.common.stopping import Watch, unwatched
from lhtui.engine.games.game import Game, require_game
from lhtui.engine.paths.walkers import Follower, Walker, choose_walker
from lhtui.engine.pivoting import restarts
from lhtui.engine.pivoting.exact import Vertex
from lhtui.engine.pivoting.position import Cursor, Step, drop, variable
from lhtui.engine.pivoting.regret import gain, regret


@dataclass(frozen=True, slots=True)
class Method:
    """A method with its options."""

    name: str = "lh"
    label: int = 1
    cap: int = restarts.DEFAULT_CAP

    @classmethod
    def checked(cls, game: Game, name: object, label: object, cap: object) -> "Method":
        return cls(
            one_of("method", name, restarts.METHODS),
            whole("label", label, 1, len(require_game(game).labels)),
            whole("cap", cap, 1, restarts.UNLIMITED),
        )

    @property
    def cap_in_force(self) -> int | None:
        """None for the methods that ignore the cap."""
        return self.cap if self.name == "capped" else None

    def search(self, follower: Follower, limit: int = restarts.UNLIMITED) -> restarts.Result:
        code, walker = restarts.METHODS.index(self.name), follower.walker
        return restarts.search(
            follower, code, len(walker.game.labels), self.label, self.cap, limit, walker.haste
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    """What a method found. If it was cut by `max_steps`, all that describes an equilibrium is None."""

    x: tuple[Number, ...] | None = None
    y: tuple[Number, ...] | None = None
    payoffs: tuple[Number, Number] | None = None
    regret: Number | None = None
    """The most that a player gains by leaving x or y as they are given here, in the game's units."""
    label: int | None = None
    """The label whose path ended."""
    steps: int
    finished: bool
    fallback: bool
    """Whether `capped` came to its last label."""
    method: str
    arithmetic: str
    exact_decisions: int
    """How many ratio tests were made in exact arithmetic."""


def solve(
    game: Game,
    method: str = "lh",
    *,
    label: int = 1,
    cap: int = restarts.DEFAULT_CAP,
    arithmetic: str | None = None,
    max_steps: int | None = None,
) -> Run:
    """Find one Nash equilibrium by `lh`, `capped`, `interleaved` or `shortest`.

    Both arithmetics take the same steps. `exact` returns Fractions and `float` the nearest floats;
    without a choice, games of up to 900 cells are exact.

    >>> run = solve(Game([[1, 0], [0, 1]], [[0, 2], [1, 0]]))
    >>> [str(p) for p in run.x], run.steps
    (['1/3', '2/3'], 4)
    """
    chosen = Method.checked(game, method, label, cap)
    return run_method(choose_walker(game, arithmetic), chosen, step_limit(max_steps))


def step_limit(max_steps: object) -> int:
    return restarts.UNLIMITED if max_steps is None else whole("max-steps", max_steps, 1, restarts.UNLIMITED)


def run_method(walker: Walker, method: Method, limit: int, watch: Watch = unwatched) -> Run:
    follower = Follower(walker, watch)
    steps, label, fallback = method.search(follower, limit)
    run = Run(
        steps=steps,
        finished=label != restarts.CUT,
        fallback=fallback,
        method=method.name,
        arithmetic=walker.arithmetic,
        exact_decisions=walker.exact_decisions,
    )
    if not run.finished:
        return run
    p, q = checked_end(walker, follower.cursors[label])
    convert = _nearest if walker.arithmetic == "float" else Fraction
    x, y = (tuple(map(convert, vertex.probabilities())) for vertex in (p, q))
    payoffs = convert(q.best_payoff()), convert(p.best_payoff())
    return replace(run, x=x, y=y, payoffs=payoffs, regret=convert(regret(walker.sides, x, y)), label=label)


def checked_end(walker: Walker, end: Cursor) -> tuple[Vertex, Vertex]:
    """An end point is derived and checked exactly, whichever arithmetic found its basis."""
    p, q = walker.vertices(end.position)
    if not all(
        min(own.weights.values(), default=0) > 0 and gain(own.polytope, own.weights, other.weights) == 0
        for own, other in ((p, q), (q, p))
    ):
        raise ArithmeticError(f"the path of label {end.dropped} ended at no equilibrium: a fault in lhtui")
    return p, q


def _nearest(number: Fraction) -> Number:
    """A number beyond the range of floats stays exact."""
    try:
        return float(number)
    except OverflowError:
        return number


def trace(game: Game, label: int = 1) -> Iterator[Step]:
    """The pivots of the path that drops `label`, computed as they are asked for.

    >>> [f"{step.entering} {step.leaving}" for step in trace(Game([[1]], [[1]]))]
    ['x1 s2', 'y2 r1']
    """
    start = drop(Method.checked(game, "lh", label, 1).label, game.shape[0])
    return _steps(choose_walker(game), start)


def _steps(walker: Walker, cursor: Cursor) -> Iterator[Step]:
    rows = walker.game.shape[0]
    while not cursor.ended:
        side, entering = cursor.side, cursor.entering
        picked, cursor = walker.advance(cursor, min(cursor.steps + 1, 4096))
        for leaving in picked:
            yield Step(variable(side, entering, rows), variable(side, leaving, rows), cursor.dropped)
            side, entering = 1 - side, leaving
