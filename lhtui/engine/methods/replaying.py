"""A method, and any further paths after it, as one numbered sequence of pivots to step through."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from threading import Lock
from typing import NamedTuple

from lhtui.common.errors import GameError, whole
from lhtui.engine.games.game import Game
from lhtui.engine.methods.solving import Method
from lhtui.engine.paths.remembered import Path, Paths
from lhtui.engine.paths.walkers import Walker
from lhtui.engine.pivoting.exact import polytopes, starts_paths
from lhtui.engine.pivoting.position import ARTIFICIAL, Basis, Cursor, P, Step


@dataclass(frozen=True, slots=True)
class Route:
    """All that fixes a journey in a game."""

    method: Method
    start: Basis = ARTIFICIAL
    """Only `lh` may start elsewhere than at the artificial equilibrium."""
    onward: tuple[int, ...] = ()
    """The label dropped at each equilibrium that is reached."""

    @classmethod
    def checked(cls, game: Game, method: Method, start: Iterable[object], onward: Iterable[object]) -> Route:
        last = len(game.labels)
        basis = frozenset(whole("start", label, 1, last) for label in start)
        if basis and (method.name != "lh" or not all(starts_paths(side, basis) for side in polytopes(game))):
            raise GameError("start must list the basic strategies of an equilibrium, and needs the method lh")
        return cls(method, basis, tuple(whole("then", label, 1, last) for label in onward))


class Moment(NamedTuple):
    """A journey after `step` pivots."""

    step: int
    cursor: Cursor
    leg: int
    """How many of the route's onward labels were dropped before the last pivot."""
    handover: int | None
    """The label that starts next, if this path is cut here."""

    @property
    def at_equilibrium(self) -> bool:
        """The artificial one included."""
        return self.cursor.steps == 0 or self.cursor.ended


class Leg(ABC):
    """A part of a journey that ends at an equilibrium."""

    known = 0
    """The pivots that can be looked up."""
    ended = False

    @abstractmethod
    def grow(self, walker: Walker, steps: int) -> None:
        """Do a little work towards knowing so many steps."""

    @abstractmethod
    def place(self, step: int) -> tuple[Path, int]:
        """The path of a step, and the step's number on it."""

    def stand(self, step: int) -> tuple[Path, int]:
        """The place to show after a step."""
        return self.place(step)

    def handover(self, step: int) -> int | None:
        return None


class OnePath(Leg):
    def __init__(self, path: Path) -> None:
        self._path = path

    def grow(self, walker: Walker, steps: int) -> None:
        self._path.extend(walker, steps)
        end = self._path.end
        self.known, self.ended = end.steps, end.ended

    def place(self, step: int) -> tuple[Path, int]:
        return self._path, step


class Capped(Leg):
    def __init__(self, paths: Paths, labels: int, method: Method) -> None:
        self._paths, self._labels, self._first, self._cap = paths, labels, method.label, method.cap

    def attempt(self, step: int) -> int:
        """Which attempt a step belongs to, counting from 0."""
        return min(max(step - 1, 0) // self._cap, self._labels - 1)

    def path(self, attempt: int) -> Path:
        return self._paths[ARTIFICIAL, (self._first - 1 + attempt) % self._labels + 1]

    def grow(self, walker: Walker, steps: int) -> None:
        attempt = self.attempt(self.known + 1)
        spent, path = attempt * self._cap, self.path(attempt)
        allowed = steps - spent if attempt == self._labels - 1 else min(self._cap, steps - spent)
        path.extend(walker, allowed)
        end = path.end
        self.known, self.ended = spent + min(end.steps, allowed), end.ended and end.steps <= allowed

    def place(self, step: int) -> tuple[Path, int]:
        attempt = self.attempt(step)
        return self.path(attempt), step - attempt * self._cap

    def handover(self, step: int) -> int | None:
        following = self.attempt(step + 1)
        return self.path(following).label if following != self.attempt(step) else None


class Interleaved(Leg):
    def __init__(self, paths: Paths, labels: int) -> None:
        self._paths, self._labels = paths, labels
        self._done = self._turn = 0  # Every label is `_done` deep, and the first `_turn` are deeper.
        self._finish: int | None = None

    def grow(self, walker: Walker, steps: int) -> None:
        depth, path = self._done + 1 + self._done // 4, self._paths[ARTIFICIAL, self._turn + 1]
        path.extend(walker, depth)
        end = path.end
        if end.ended:
            finish = (end.steps - 1) * self._labels + path.label
            self._finish = min(finish, self._finish or finish)
        elif end.steps < depth:
            return
        self._turn += 1
        if self._turn == self._labels:
            self._done, self._turn = depth, 0
        known = self._done * self._labels + self._turn
        self.known = min(known, self._finish or known)
        self.ended = self.known == self._finish

    def place(self, step: int) -> tuple[Path, int]:
        depth, turn = divmod(max(step - 1, 0), self._labels)
        return self._paths[ARTIFICIAL, turn + 1], min(step, depth + 1)

    def stand(self, step: int) -> tuple[Path, int]:
        """On the path whose turn comes next, so that its pivot can be foreseen."""
        if step == self._finish:
            return self.place(step)
        depth, turn = divmod(step, self._labels)
        return self._paths[ARTIFICIAL, turn + 1], depth


class Shortest(Leg):
    """Nothing is known until the race of all labels is over."""

    def __init__(self, paths: Paths, labels: int) -> None:
        self.race = Interleaved(paths, labels)

    def grow(self, walker: Walker, steps: int) -> None:
        self.race.grow(walker, steps)
        if self.race.ended:
            self.known, self.ended = self.race.place(self.race.known)[1], True

    def place(self, step: int) -> tuple[Path, int]:
        return self.race.place(self.race.known if self.race.ended else 0)[0], step


def _opening(paths: Paths, labels: int, route: Route) -> Leg:
    match route.method.name:
        case "capped":
            return Capped(paths, labels, route.method)
        case "interleaved":
            return Interleaved(paths, labels)
        case "shortest":
            return Shortest(paths, labels)
    return OnePath(paths[route.start, route.method.label])


class Journey:
    """A route, followed lazily. One thread may grow it while another reads it."""

    def __init__(self, paths: Paths, labels: int, route: Route) -> None:
        self.route, self.labels, self._paths = route, labels, paths
        self.opening = _opening(paths, labels, route)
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
        """A measure of progress, which counts the search of `shortest` too."""
        opening = self.opening
        return opening.race.known if isinstance(opening, Shortest) and not opening.ended else self.known

    def knows(self, step: int) -> bool:
        return self.ended or self.known >= step

    def grow(self, walker: Walker, step: int) -> None:
        """Do a few milliseconds of work towards knowing `step`."""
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
            path, depth = leg.stand(local if leg is self._legs[number] else leg.known)
            yield from map(path.cursor, range(depth, -1, -1))

    def moment(self, step: int) -> Moment:
        number, local = self._find(step)
        path, depth = self._legs[number].stand(local)
        cursor = path.cursor(depth)
        if not cursor.ended:
            return Moment(step, cursor, number, self._legs[number].handover(local))
        if number < len(self.route.onward):
            cursor = self._paths[cursor.position[P], self.route.onward[number]].cursor(0)
        return Moment(step, cursor, number, None)
