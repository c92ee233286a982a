"""The parts of a journey. Each ends at an equilibrium, and says on which path each of its steps lies.

A leg states no restart rule of its own: it runs `restarts.search` over remembered paths to learn its length.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable
from time import perf_counter

from lhtui.engine.paths.remembered import Path, Paths
from lhtui.engine.paths.walkers import SLICE, Walker
from lhtui.engine.pivoting import restarts
from lhtui.engine.pivoting.position import ARTIFICIAL
from lhtui.engine.pivoting.restarts import Attempt, Rule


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

    def shown_after(self, step: int) -> tuple[Path, int]:
        """The same, for the place to show after that step."""
        return self.place(step)

    def handover(self, step: int) -> Attempt | None:
        """The attempt that starts next, if a path is cut at this step."""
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


class _BriefFollower:
    """Follows remembered paths, and abandons the search once it has pivoted for a moment."""

    def __init__(self, paths: Paths, walker: Walker) -> None:
        self._paths, self._walker = paths, walker
        self._began = perf_counter()
        self._deadline: float | None = None

    def follow(self, label: int, limit: int) -> int:
        path = self._paths[ARTIFICIAL, label]
        while not path.end.ended and path.end.steps < limit:
            now = perf_counter()
            if self._deadline is None:  # Each search starts over, which must not take up all of its time.
                self._deadline = now + max(SLICE, now - self._began)
            elif now > self._deadline:
                return restarts.ABANDONED
            path.extend(self._walker, limit)
        end = path.end
        return end.steps if end.ended and end.steps <= limit else restarts.CUT


class _RuledLeg(Leg):
    def __init__(self, paths: Paths, rule: Rule) -> None:
        self._paths, self.rule = paths, rule

    def grow(self, walker: Walker, steps: int) -> None:
        limit = min(steps, self.known + 1 + self.known // 4)
        found = restarts.search(
            _BriefFollower(self._paths, walker), self.rule, limit, restarts.FLOAT_DEEPENING
        )
        if found.label != restarts.ABANDONED:
            self._learn(walker, found.steps)
            self.known, self.ended = found.steps, found.label != restarts.CUT

    @abstractmethod
    def _learn(self, walker: Walker, steps: int) -> None:
        """Get ready for look-ups up to this step."""


class Attempts(_RuledLeg):
    def __init__(self, paths: Paths, rule: Rule) -> None:
        super().__init__(paths, rule)
        self._last_steps = [self.attempt(0).cap]

    def attempt(self, number: int) -> Attempt:
        return restarts.attempt(self.rule, number)

    def _learn(self, walker: Walker, steps: int) -> None:
        while self._last_steps[-1] <= steps:
            self._last_steps.append(self._last_steps[-1] + self.attempt(len(self._last_steps)).cap)

    def number_at(self, step: int) -> int:
        """Which attempt a step belongs to, counting from 0."""
        return bisect_left(self._last_steps, step)

    def steps_before(self, number: int) -> int:
        return self._last_steps[number - 1] if number else 0

    def place(self, step: int) -> tuple[Path, int]:
        number = self.number_at(step)
        return self._paths[ARTIFICIAL, self.attempt(number).label], step - self.steps_before(number)

    def handover(self, step: int) -> Attempt | None:
        following = self.number_at(step + 1)
        return self.attempt(following) if following != self.number_at(step) else None


class Race(_RuledLeg):
    def _learn(self, walker: Walker, steps: int) -> None:
        """No path ends with its first pivot, so the search leaves those out until it needs a second."""
        for step in range(self.known + 1, min(steps, self.rule.labels) + 1):
            path, depth = self.place(step)
            while path.end.steps < depth:
                path.extend(walker, depth)

    def place(self, step: int) -> tuple[Path, int]:
        label, depth = restarts.turn(self.rule, step) if step else (1, 0)
        return self._paths[ARTIFICIAL, label], depth

    def shown_after(self, step: int) -> tuple[Path, int]:
        """On the path whose turn comes next, so that its pivot can be foreseen."""
        if self.ended and step == self.known:
            return self.place(step)
        label, depth = restarts.turn(self.rule, step + 1)
        return self._paths[ARTIFICIAL, label], depth - 1


class Shortest(Leg):
    """Nothing is known until the race of all labels is over."""

    def __init__(self, paths: Paths, rule: Rule) -> None:
        self.race = Race(paths, rule._replace(pattern=restarts.RACE))

    def grow(self, walker: Walker, steps: int) -> None:
        self.race.grow(walker, restarts.UNLIMITED)
        if self.race.ended:
            self.known, self.ended = self.race.place(self.race.known)[1], True

    def place(self, step: int) -> tuple[Path, int]:
        return self.race.place(self.race.known if self.race.ended else 0)[0], step


LEGS: dict[int, Callable[[Paths, Rule], Leg]] = {
    restarts.ATTEMPTS: Attempts,
    restarts.RACE: Race,
    restarts.SHORTEST: Shortest,
}
