"""A run of a method, and any further paths after it, as one numbered sequence of pivots.

A `RunSpec` says what to run. A `Replay` computes its pivots as far as they are asked for, and looks up any
step. It consists of segments, each of which ends at an equilibrium: first the method's, which may try several
paths, and then one path for each further label that is dropped.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from threading import Lock
from time import perf_counter
from typing import NamedTuple

from lhtui.common.errors import GameError, read_int
from lhtui.common.stopping import ProgressCallback
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import LEMKE_HOWSON, prepare
from lhtui.engine.methods.lemke_howson import Attempt, attempt, search, turn
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.options import PRIOR, prior_for
from lhtui.engine.methods.registry import LH
from lhtui.engine.methods.walkers import TIME_SLICE, Walker
from lhtui.engine.pivoting.basis import ARTIFICIAL, Basis, Cursor, P, PathPivot
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.polytope import polytopes
from lhtui.engine.pivoting.restarts import (
    ABANDONED,
    ATTEMPTS,
    CUT,
    FLOAT_DEEPENING,
    RACE,
    SHORTEST,
    UNLIMITED,
    RestartRule,
)
from lhtui.engine.stepping.recorded import LemkeHowsonPath, PathCache


@dataclass(frozen=True, slots=True)
class RunSpec:
    """What to run in a game: a solver, where it starts, and which labels are dropped afterwards."""

    solver: Solver
    start: Basis = ARTIFICIAL
    """Only `lh` may start elsewhere than at the artificial equilibrium."""
    later_labels: tuple[int, ...] = ()
    """The label dropped at each equilibrium that is reached."""

    @classmethod
    def checked(
        cls, game: Game, solver: Solver, start: Iterable[object], later_labels: Iterable[object]
    ) -> RunSpec:
        """Build a spec from the user's input. Raises a GameError if it does not fit the game."""
        solver.check(game)
        last = len(game.labels)
        basis = frozenset(read_int("start", label, 1, last) for label in start)
        if basis and (
            solver.method != LH or not all(is_perturbed_vertex(side, basis) for side in polytopes(game))
        ):
            raise GameError("start must list the basic strategies of an equilibrium, and needs the method lh")
        then = tuple(read_int("then", label, 1, last) for label in later_labels)
        if then and solver.method.rule is None:
            raise GameError(f"then needs a method that follows paths in P and Q, and {solver.name} does not")
        prior_for(game.shape, solver.value_if_used(PRIOR))
        return cls(solver, basis, then)

    def fitted_to(self, game: Game) -> RunSpec:
        """This spec, with the uniform prior if its own was given for a game of another shape."""
        try:
            prior_for(game.shape, self.solver[PRIOR])
        except GameError:
            return replace(self, solver=self.solver.changed(PRIOR, PRIOR.default))
        return self


class Segment(ABC):
    """A part of a replay that ends at an equilibrium. It knows on which path each of its steps lies."""

    known = 0
    """The number of pivots that can be looked up."""
    ended = False

    @abstractmethod
    def grow(self, walker: Walker, steps: int) -> None:
        """Do a few milliseconds of work towards knowing this number of steps."""

    @abstractmethod
    def place(self, step: int) -> tuple[LemkeHowsonPath, int]:
        """The path of a step, and the step's number on it."""

    def shown_after(self, step: int) -> tuple[LemkeHowsonPath, int]:
        """The path to show after a step, and the number of pivots made on it."""
        return self.place(step)

    def next_attempt(self, step: int) -> Attempt | None:
        """The attempt that starts next, if a path is cut at this step."""
        return None


class PathSegment(Segment):
    def __init__(self, path: LemkeHowsonPath) -> None:
        self._path = path

    def grow(self, walker: Walker, steps: int) -> None:
        self._path.extend(walker, steps)
        end = self._path.end
        self.known, self.ended = end.steps, end.ended

    def place(self, step: int) -> tuple[LemkeHowsonPath, int]:
        return self._path, step


class _TimedFollower:
    """Follows recorded paths for `lemke_howson.search`, and abandons the search when its time is up."""

    def __init__(self, paths: PathCache, walker: Walker) -> None:
        self._paths, self._walker = paths, walker
        self._began = perf_counter()
        self._deadline: float | None = None

    def follow(self, label: int, limit: int) -> int:
        path = self._paths[ARTIFICIAL, label]
        while not path.end.ended and path.end.steps < limit:
            now = perf_counter()
            if self._deadline is None:  # Each search starts over, which must not take up all of its time.
                self._deadline = now + max(TIME_SLICE, now - self._began)
            elif now > self._deadline:
                return ABANDONED
            path.extend(self._walker, limit)
        end = path.end
        return end.steps if end.ended and end.steps <= limit else CUT


class _RestartingSegment(Segment):
    """A segment that follows a restart rule. It runs `lemke_howson.search` to learn its length."""

    def __init__(self, paths: PathCache, rule: RestartRule) -> None:
        self._paths, self.rule = paths, rule

    def grow(self, walker: Walker, steps: int) -> None:
        limit = min(steps, self.known + 1 + self.known // 4)
        found = search(_TimedFollower(self._paths, walker), self.rule, limit, FLOAT_DEEPENING)
        if found.label != ABANDONED:
            self._prepare_lookups(walker, found.steps)
            self.known, self.ended = found.steps, found.label != CUT

    @abstractmethod
    def _prepare_lookups(self, walker: Walker, steps: int) -> None:
        """Get ready for look-ups up to this step."""


class AttemptsSegment(_RestartingSegment):
    """The attempts of `capped` or `doubling`, one after another."""

    def __init__(self, paths: PathCache, rule: RestartRule) -> None:
        super().__init__(paths, rule)
        self._last_steps = [self.attempt(0).cap]

    def attempt(self, number: int) -> Attempt:
        return attempt(self.rule, number)

    def _prepare_lookups(self, walker: Walker, steps: int) -> None:
        while self._last_steps[-1] <= steps:
            self._last_steps.append(self._last_steps[-1] + self.attempt(len(self._last_steps)).cap)

    def number_at(self, step: int) -> int:
        """Which attempt a step belongs to, counting from 0."""
        return bisect_left(self._last_steps, step)

    def steps_before(self, number: int) -> int:
        return self._last_steps[number - 1] if number else 0

    def place(self, step: int) -> tuple[LemkeHowsonPath, int]:
        number = self.number_at(step)
        return self._paths[ARTIFICIAL, self.attempt(number).label], step - self.steps_before(number)

    def next_attempt(self, step: int) -> Attempt | None:
        following = self.number_at(step + 1)
        return self.attempt(following) if following != self.number_at(step) else None


class RaceSegment(_RestartingSegment):
    """The paths of `interleaved`, which make one pivot each in turn."""

    def _prepare_lookups(self, walker: Walker, steps: int) -> None:
        """Make the paths' first pivots, which the search leaves out because no path ends with them."""
        for step in range(self.known + 1, min(steps, self.rule.labels) + 1):
            path, depth = self.place(step)
            while path.end.steps < depth:
                path.extend(walker, depth)

    def place(self, step: int) -> tuple[LemkeHowsonPath, int]:
        label, depth = turn(self.rule, step) if step else (1, 0)
        return self._paths[ARTIFICIAL, label], depth

    def shown_after(self, step: int) -> tuple[LemkeHowsonPath, int]:
        """The path whose turn comes next, so that its coming pivot can be shown."""
        if self.ended and step == self.known:
            return self.place(step)
        label, depth = turn(self.rule, step + 1)
        return self._paths[ARTIFICIAL, label], depth - 1


class ShortestSegment(Segment):
    """The shortest path. None of its steps is known until the race of all labels is over."""

    def __init__(self, paths: PathCache, rule: RestartRule) -> None:
        self.race = RaceSegment(paths, rule._replace(pattern=RACE))

    def grow(self, walker: Walker, steps: int) -> None:
        self.race.grow(walker, UNLIMITED)
        if self.race.ended:
            self.known, self.ended = self.race.place(self.race.known)[1], True

    def place(self, step: int) -> tuple[LemkeHowsonPath, int]:
        return self.race.place(self.race.known if self.race.ended else 0)[0], step


class BaseReplay(ABC):
    """A run of any method, computed on demand. One thread may grow it while another reads it."""

    run_spec: RunSpec

    @property
    @abstractmethod
    def known(self) -> int:
        """The number of pivots that can be looked up."""

    @property
    @abstractmethod
    def ended(self) -> bool: ...

    @property
    @abstractmethod
    def basis_size(self) -> int:
        """The size of one player's basis at the last known step. An exact pivot's cost grows with it."""

    @abstractmethod
    def ready(self, walker: Walker, on_progress: ProgressCallback, on_compile: Callable[[], None]) -> None:
        """Wait for any kernel that growing with this walker needs."""

    @abstractmethod
    def grow(self, walker: Walker, step: int) -> None:
        """Do a few milliseconds of work towards knowing `step`."""

    @property
    def pivots_made(self) -> int:
        """The pivots made so far, including those spent on searching for the shortest path."""
        return self.known

    @property
    def knows_first_path(self) -> bool:
        return True

    def knows(self, step: int) -> bool:
        return self.ended or self.known >= step


class ReplayState(NamedTuple):
    """Where a replay stands after `step` pivots."""

    step: int
    cursor: Cursor
    segment: int
    """How many of the spec's later labels were dropped before the last pivot."""
    next_attempt: Attempt | None
    """The attempt that starts next, if this path is cut here."""

    @property
    def at_equilibrium(self) -> bool:
        """Whether the cursor is at an equilibrium, which may be the artificial one."""
        return self.cursor.steps == 0 or self.cursor.ended


def _first_segment(paths: PathCache, labels: int, run_spec: RunSpec) -> Segment:
    rule = run_spec.solver.rule(labels)
    if rule is None:
        raise GameError(
            f"{run_spec.solver.name} follows no Lemke-Howson path, so it has no pivots to show. "
            "`lhtui solve` gives its answer"
        )
    if rule.is_one_path:
        return PathSegment(paths[run_spec.start, rule.first])
    if rule.pattern == SHORTEST:
        return ShortestSegment(paths, rule)
    return AttemptsSegment(paths, rule) if rule.pattern == ATTEMPTS else RaceSegment(paths, rule)


class Replay(BaseReplay):
    """A run along Lemke-Howson paths.

    The method's restart rule chooses the paths, unless `first` is given, which makes its own pivots.
    """

    def __init__(
        self, paths: PathCache, labels: int, run_spec: RunSpec, first: LemkeHowsonPath | None = None
    ) -> None:
        self.run_spec, self.labels, self._paths = run_spec, labels, paths
        self.first_segment = PathSegment(first) if first else _first_segment(paths, labels, run_spec)
        self._segments = [self.first_segment]
        self._may_use_kernel = first is None
        self._lock = Lock()

    @property
    def known(self) -> int:
        return sum(segment.known for segment in self._segments)

    @property
    def ended(self) -> bool:
        return len(self._segments) > len(self.run_spec.later_labels) and self._segments[-1].ended

    @property
    def pivots_made(self) -> int:
        first = self.first_segment
        return first.race.known if isinstance(first, ShortestSegment) and not first.ended else self.known

    @property
    def knows_first_path(self) -> bool:
        """False while a race has yet to tell which path is the shortest."""
        return self.first_segment.ended or not isinstance(self.first_segment, ShortestSegment)

    @property
    def basis_size(self) -> int:
        return max(map(len, self.replay_state(self.known).cursor.position))

    def ready(self, walker: Walker, on_progress: ProgressCallback, on_compile: Callable[[], None]) -> None:
        if walker.uses_kernel and self._may_use_kernel:
            prepare(LEMKE_HOWSON, on_progress, on_compile)

    def grow(self, walker: Walker, step: int) -> None:
        with self._lock:
            last = self._segments[-1]
            if not self.knows(step):
                last.grow(walker, step - self.known + last.known)
            if last.ended and not self.ended:
                basis = last.place(last.known)[0].end.position[P]
                label = self.run_spec.later_labels[len(self._segments) - 1]
                self._segments.append(PathSegment(self._paths[basis, label]))

    def _find(self, step: int) -> tuple[int, int]:
        """The number of a step's segment, and the step's number within it."""
        for number, segment in enumerate(self._segments):
            if step <= segment.known:
                return number, step
            step -= segment.known
        raise IndexError("the replay is not known this far")

    def pivot(self, step: int) -> PathPivot:
        number, step = self._find(step)
        path, step = self._segments[number].place(step)
        return path.pivot(step)

    def cursors_back(self, step: int) -> Iterator[Cursor]:
        """The cursors that led to a step, latest first: its own path, then those before it."""
        number, local = self._find(step)
        for segment in self._segments[number::-1]:
            path, depth = segment.shown_after(local if segment is self._segments[number] else segment.known)
            yield from map(path.cursor, range(depth, -1, -1))

    def replay_state(self, step: int) -> ReplayState:
        number, local = self._find(step)
        path, depth = self._segments[number].shown_after(local)
        cursor = path.cursor(depth)
        if not cursor.ended:
            return ReplayState(step, cursor, number, self._segments[number].next_attempt(local))
        if number < len(self.run_spec.later_labels):
            cursor = self._paths[cursor.position[P], self.run_spec.later_labels[number]].cursor(0)
        return ReplayState(step, cursor, number, None)
