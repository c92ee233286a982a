"""A method, and any further paths after it, as one numbered sequence of pivots to step through."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from threading import Lock
from typing import NamedTuple

from lhtui.common.errors import GameError, whole
from lhtui.common.stopping import Watch
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import LEMKE_HOWSON, prepare
from lhtui.engine.methods.legs import LEGS, Leg, OnePath, Shortest
from lhtui.engine.methods.lh import LH
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.priors import PRIOR, prior_for
from lhtui.engine.paths.remembered import Path, Paths
from lhtui.engine.paths.walkers import Walker
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.polytope import polytopes
from lhtui.engine.pivoting.position import ARTIFICIAL, Basis, Cursor, P, Step
from lhtui.engine.pivoting.restarts import Attempt


@dataclass(frozen=True, slots=True)
class Route:
    """All that fixes a journey in a game."""

    solver: Solver
    start: Basis = ARTIFICIAL
    """Only `lh` may start elsewhere than at the artificial equilibrium."""
    onward: tuple[int, ...] = ()
    """The label dropped at each equilibrium that is reached."""

    @classmethod
    def checked(cls, game: Game, solver: Solver, start: Iterable[object], onward: Iterable[object]) -> Route:
        solver.check(game)
        last = len(game.labels)
        basis = frozenset(whole("start", label, 1, last) for label in start)
        if basis and (
            solver.method != LH or not all(is_perturbed_vertex(side, basis) for side in polytopes(game))
        ):
            raise GameError("start must list the basic strategies of an equilibrium, and needs the method lh")
        then = tuple(whole("then", label, 1, last) for label in onward)
        if then and solver.method.rule is None:
            raise GameError(f"then needs a method that follows paths in P and Q, and {solver.name} does not")
        prior_for(game.shape, solver.in_force(PRIOR))
        return cls(solver, basis, then)

    def fitted_to(self, game: Game) -> Route:
        """A prior that was given for a game of another shape yields to the uniform one."""
        try:
            prior_for(game.shape, self.solver[PRIOR])
        except GameError:
            return replace(self, solver=self.solver.changed(PRIOR, PRIOR.default))
        return self


class AnyJourney(ABC):
    """A route of any method, followed lazily. One thread may grow it while another reads it."""

    route: Route

    @property
    @abstractmethod
    def known(self) -> int:
        """The pivots that can be looked up."""

    @property
    @abstractmethod
    def ended(self) -> bool: ...

    @property
    @abstractmethod
    def basis_size(self) -> int:
        """Of the furthest place that is known, for one player. An exact pivot's cost grows with it."""

    @abstractmethod
    def ready(self, walker: Walker, watch: Watch, on_compile: Callable[[], None]) -> None:
        """Wait for any kernel that growing with this walker needs."""

    @abstractmethod
    def grow(self, walker: Walker, step: int) -> None:
        """Do a few milliseconds of work towards knowing `step`."""

    @property
    def pivots_made(self) -> int:
        """A measure of progress."""
        return self.known

    @property
    def knows_its_first_path(self) -> bool:
        return True

    def knows(self, step: int) -> bool:
        return self.ended or self.known >= step


class Moment(NamedTuple):
    """A journey after `step` pivots."""

    step: int
    cursor: Cursor
    leg: int
    """How many of the route's onward labels were dropped before the last pivot."""
    handover: Attempt | None
    """The attempt that starts next, if this path is cut here."""

    @property
    def at_equilibrium(self) -> bool:
        """The artificial one included."""
        return self.cursor.steps == 0 or self.cursor.ended


def _opening(paths: Paths, labels: int, route: Route) -> Leg:
    rule = route.solver.rule(labels)
    if rule is None:
        raise GameError(
            f"{route.solver.name} follows no Lemke-Howson path, so it has no pivots to show. "
            "`lhtui solve` gives its answer"
        )
    if rule.is_one_path:
        return OnePath(paths[route.start, rule.first])
    return LEGS[rule.pattern](paths, rule)


class Journey(AnyJourney):
    """Along paths of Lemke-Howson."""

    def __init__(self, paths: Paths, labels: int, route: Route, first: Path | None = None) -> None:
        """`first` takes the place of the paths that the method's rule would choose."""
        self.route, self.labels, self._paths = route, labels, paths
        self.opening = OnePath(first) if first else _opening(paths, labels, route)
        self._legs = [self.opening]
        self._lock = Lock()

    @property
    def known(self) -> int:
        return sum(leg.known for leg in self._legs)

    @property
    def ended(self) -> bool:
        return len(self._legs) > len(self.route.onward) and self._legs[-1].ended

    @property
    def pivots_made(self) -> int:
        """It counts the search of `shortest` too."""
        opening = self.opening
        return opening.race.known if isinstance(opening, Shortest) and not opening.ended else self.known

    @property
    def knows_its_first_path(self) -> bool:
        """False while a race has yet to tell which path is the shortest."""
        return self.opening.ended or not isinstance(self.opening, Shortest)

    @property
    def basis_size(self) -> int:
        return max(map(len, self.moment(self.known).cursor.position))

    def ready(self, walker: Walker, watch: Watch, on_compile: Callable[[], None]) -> None:
        if walker.uses_kernel:
            prepare(LEMKE_HOWSON, watch, on_compile)

    def grow(self, walker: Walker, step: int) -> None:
        with self._lock:
            last = self._legs[-1]
            if not self.knows(step):
                last.grow(walker, step - self.known + last.known)
            if last.ended and not self.ended:
                basis = last.place(last.known)[0].end.position[P]
                self._legs.append(OnePath(self._paths[basis, self.route.onward[len(self._legs) - 1]]))

    def _find(self, step: int) -> tuple[int, int]:
        """The leg of a step, and the step's number on it."""
        for number, leg in enumerate(self._legs):
            if step <= leg.known:
                return number, step
            step -= leg.known
        raise IndexError("the journey is not known this far")

    def pivot(self, step: int) -> Step:
        number, step = self._find(step)
        path, step = self._legs[number].place(step)
        return path.pivot(step)

    def cursors_back(self, step: int) -> Iterator[Cursor]:
        """The places that led to a step, latest first: its own path, then those before it."""
        number, local = self._find(step)
        for leg in self._legs[number::-1]:
            path, depth = leg.shown_after(local if leg is self._legs[number] else leg.known)
            yield from map(path.cursor, range(depth, -1, -1))

    def moment(self, step: int) -> Moment:
        number, local = self._find(step)
        path, depth = self._legs[number].shown_after(local)
        cursor = path.cursor(depth)
        if not cursor.ended:
            return Moment(step, cursor, number, self._legs[number].handover(local))
        if number < len(self.route.onward):
            cursor = self._paths[cursor.position[P], self.route.onward[number]].cursor(0)
        return Moment(step, cursor, number, None)


class SymmetricJourney(Journey):
    """Along a path in one polytope."""

    def ready(self, walker: Walker, watch: Watch, on_compile: Callable[[], None]) -> None:
        """It needs no kernel."""
