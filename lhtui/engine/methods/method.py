"""What a method declares, takes and returns. A solver is a method with values for its options.

`lhtui --help` imports this module, so it must not import NumPy or FLINT.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from lhtui.common.errors import GameError, read_int
from lhtui.common.options import DEFAULTS, Option, Settings
from lhtui.common.stopping import ProgressCallback, StopFlag, ignore_compile
from lhtui.common.text import counted
from lhtui.engine.methods.options import LABEL
from lhtui.engine.pivoting.restarts import RestartRule

if TYPE_CHECKING:
    from lhtui.engine.families.drawn import DrawnMatrix
    from lhtui.engine.games.game import Game
    from lhtui.engine.methods.walkers import Walker
    from lhtui.engine.pivoting.strategies import ReportedEquilibrium, Weights

Value = TypeVar("Value")


class Task(NamedTuple):
    """A request to solve one game in at most `limit` steps."""

    walker: Walker
    """Holds the game, its polytopes and the arithmetic."""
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
    """Floats that the kernel has certified, in place of `strategies`."""
    found_by: str = ""
    """The means that `auto` found the equilibrium by."""

    @property
    def support_size(self) -> int:
        """The number of strategies that both players play, or 0 if the limit came first."""
        if self.point:
            return sum(map(bool, self.point.x + self.point.y))
        return sum(map(len, self.strategies or ()))


class Unsolved(GameError):
    """A method has failed on one game. A sweep counts that game as unfinished."""

    def __init__(self, message: str, steps: int = 0) -> None:
        super().__init__(message)
        self.steps = steps


class SeriesTask(NamedTuple):
    """A request to solve random games that a kernel can generate by itself."""

    payoffs: tuple[DrawnMatrix, DrawnMatrix]
    """A and B of one game of the series."""
    solver: Solver
    games: range
    limit: int
    stop: StopFlag


class Method(NamedTuple):
    """A way to find one equilibrium, given either by a restart `rule` or by a function `find`.

    A method with a rule also runs in the kernel, and can be stepped through.
    """

    name: str
    summary: str
    options: Sequence[Option[Any]] = ()
    rule: Callable[..., RestartRule] | None = None
    """Takes the game's number of labels, and the method's options by keyword."""
    find: Callable[[Task], MethodResult] | None = None
    header_format: str = ""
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
    """Says why the method does not apply to a game, or returns an empty string."""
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
        """The label itself, or its row's if it is a column's and the method gives both the same label."""
        return (label - 1) % self.last_label(game) + 1

    def refusal(self, game: Game) -> str:
        """Why the method does not apply to the game, or an empty string if it does."""
        return self.obstacle(game) if self.obstacle else ""

    def counted(self, steps: int) -> str:
        return counted(steps, self.step, self.steps)


class Solver:
    """A method with values for its options.

    Values for other methods' options are kept, so that the explorer's cap survives a change of method.
    """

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
        """Raise a GameError if the method does not apply to the game, or cannot drop the label there."""
        if refusal := self.method.refusal(game):
            raise GameError(refusal)
        read_int(f"the label of {self.name}", self[LABEL], 1, self.method.last_label(game))

    def with_label_in(self, game: Game) -> Solver:
        label = self.method.own_label(game, self[LABEL])
        return self if label == self[LABEL] else self.changed(LABEL, label)

    def uses(self, option: Option[Any]) -> bool:
        return option in self.method.options

    def value_if_used(self, option: Option[Value]) -> Value | None:
        """The option's value, or None if the method ignores it."""
        return self[option] if self.uses(option) else None

    def without_unused_options(self) -> Solver:
        """A copy without the values that the method ignores, so that solvers which act alike are equal."""
        options = self.method.options
        return Solver(self.method, Settings.from_values(options, (self[option] for option in options)))

    def formatted_options(self) -> dict[str, str]:
        """The values of the method's options, as the command line takes them."""
        return {option.name: option.format_value(self[option]) for option in self.method.options}

    def rule(self, labels: int) -> RestartRule | None:
        if labels not in self._rules:
            options = {option.name: self[option] for option in self.method.options}
            self._rules[labels] = self.method.rule(labels, **options) if self.method.rule else None
        return self._rules[labels]

    def __str__(self) -> str:
        return self.method.header_format.format_map(self.formatted_options()) or self.name
