"""What a method declares, and a solver: a method with values for its options.

The command line's help reads these declarations, so neither this module nor a method's own imports NumPy
until a game is solved.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from lhtui.common.errors import GameError, read_int
from lhtui.common.options import DEFAULTS, IntOption, Option, Settings
from lhtui.common.stopping import ignore_compile
from lhtui.common.text import counted
from lhtui.engine.pivoting.restarts import UNLIMITED, RestartRule

if TYPE_CHECKING:
    from lhtui.common.stopping import ProgressCallback, StopFlag
    from lhtui.engine.families.drawn import DrawnMatrix
    from lhtui.engine.games.game import Game
    from lhtui.engine.methods.walkers import Walker
    from lhtui.engine.pivoting.strategies import ReportedEquilibrium, Weights

Value = TypeVar("Value")

LABEL = IntOption(
    "label", "the label to drop, or to try first", default=1, low=1, high=UNLIMITED, in_sweeps=False
)
CAP = IntOption(
    "cap",
    "the pivots after which a label's path is cut",
    default=10,
    low=1,
    high=UNLIMITED,
    sweep_example="2:30",
)


class Task(NamedTuple):
    """A game to be solved."""

    walker: Walker
    """It holds the game, its polytopes and the arithmetic."""
    solver: Solver
    limit: int
    on_progress: ProgressCallback
    on_compile: Callable[[], None] = ignore_compile
    """To be called while the method's kernel compiles."""


class MethodResult(NamedTuple):
    """What a method returns. Its strategies are checked before anyone sees them."""

    steps: int
    strategies: tuple[Weights, Weights] | None = None
    """None if the limit came first."""
    label: int | None = None
    """The dropped label, if the strategies are the end of a labelled path."""
    fallback: bool = False
    point: ReportedEquilibrium | None = None
    """In place of `strategies`: floats that the kernel has certified."""

    @property
    def support_size(self) -> int:
        """0 if the limit came first."""
        if self.point:
            return sum(map(bool, self.point.x + self.point.y))
        return sum(map(len, self.strategies or ()))


class Unsolved(GameError):
    """A method has failed on one game after so many steps. A sweep counts that game as unfinished."""

    def __init__(self, message: str, steps: int = 0) -> None:
        super().__init__(message)
        self.steps = steps


class SeriesTask(NamedTuple):
    """Games that a kernel can draw by itself."""

    payoffs: tuple[DrawnMatrix, DrawnMatrix]
    """A and B of one game of the series."""
    solver: Solver
    games: range
    limit: int
    stop: StopFlag


class Method(NamedTuple):
    """It has a `rule` or else `find`. A rule is all that solving, the kernel and stepping need."""

    name: str
    summary: str
    options: Sequence[Option[Any]] = ()
    rule: Callable[[Solver, int], RestartRule] | None = None
    """How it restarts paths, in a game with so many labels."""
    find: Callable[[Task], MethodResult] | None = None
    """Any other way to an equilibrium."""
    wording: str = ""
    """How the explorer's header names it, with its options in braces. By default, its name."""
    step: str = "pivot"
    """What one of its steps is. Steps of different kinds cannot be compared."""
    kernel: str = ""
    """The kernel that `find` needs for a large game, beside that of Lemke-Howson."""
    warm_up: Callable[[], None] = lambda: None
    """Loads what else `find` needs, so that a timing leaves that out."""
    find_series: Callable[[SeriesTask], Iterable[tuple[int, int] | None]] | None = None
    """A quicker `find` for sweeps. For each game it gives the steps and the support size, which is 0 if the
    limit came first, or else None to leave that game to `find`."""
    obstacle: Callable[[Game], str] | None = None
    """For a method that suits only some games: why it does not suit this one, or else nothing."""
    last_label: Callable[[Game], int] = lambda game: len(game.labels)
    """The greatest label that it can drop."""

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def steps(self) -> str:
        """The plural of `step`: `pivots`, `pairs of supports`."""
        noun, *rest = self.step.split()
        return " ".join([f"{noun}s", *rest])

    def own_label(self, game: Game, label: int) -> int:
        """Where both players share their labels, a column's gives way to its row's."""
        return (label - 1) % self.last_label(game) + 1

    def refusal(self, game: Game) -> str:
        """Empty if the method applies to the game."""
        return self.obstacle(game) if self.obstacle else ""

    def counted(self, steps: int) -> str:
        return counted(steps, self.step, self.steps)


class Solver:
    """Settings that the method lacks are kept, so that the explorer's cap survives a change of method."""

    def __init__(self, method: Method, settings: Settings = DEFAULTS) -> None:
        self.method, self.settings = method, settings
        self._rules: dict[int, RestartRule | None] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solver) and (other.method, other.settings) == (self.method, self.settings)

    def __hash__(self) -> int:
        return hash((self.name, self.settings))

    @property
    def name(self) -> str:
        return self.method.name

    def __getitem__(self, option: Option[Value]) -> Value:
        return self.settings.of(option)

    def changed(self, option: Option[Value], value: Value) -> Solver:
        return Solver(self.method, self.settings.changed(option, value))

    def with_method(self, method: Method) -> Solver:
        return Solver(method, self.settings)

    def check(self, game: Game) -> None:
        """Refuses a game that the method does not suit, and a label that it does not have there."""
        if refusal := self.method.refusal(game):
            raise GameError(refusal)
        read_int(f"the label of {self.name}", self[LABEL], 1, self.method.last_label(game))

    def with_label_in(self, game: Game) -> Solver:
        label = self.method.own_label(game, self[LABEL])
        return self if label == self[LABEL] else self.changed(LABEL, label)

    def uses(self, option: Option[Any]) -> bool:
        return option in self.method.options

    def value_if_used(self, option: Option[Value]) -> Value | None:
        """None for an option that the method ignores."""
        return self[option] if self.uses(option) else None

    def without_unused_options(self) -> Solver:
        """Without the settings that the method ignores, so that solvers which act alike are equal."""
        options = self.method.options
        return Solver(self.method, Settings.from_values(options, (self[option] for option in options)))

    def formatted_options(self) -> dict[str, str]:
        """The options in force, as the command line takes them."""
        return {option.name: option.format_value(self[option]) for option in self.method.options}

    def rule(self, labels: int) -> RestartRule | None:
        if labels not in self._rules:
            self._rules[labels] = self.method.rule(self, labels) if self.method.rule else None
        return self._rules[labels]

    def __str__(self) -> str:
        return self.method.wording.format_map(self.formatted_options()) or self.name
