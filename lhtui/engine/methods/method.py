"""What a method declares, and a solver: a method with values for its options.

The command line's help reads these declarations, so neither this module nor a method's own imports NumPy
until a game is solved.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from lhtui.common.options import Option, Settings, Whole
from lhtui.engine.pivoting.restarts import UNLIMITED, Rule

if TYPE_CHECKING:
    from lhtui.common.stopping import Watch
    from lhtui.engine.paths.walkers import Walker
    from lhtui.engine.pivoting.regret import Weights

Value = TypeVar("Value")

LABEL = Whole(
    "label", "the label to drop, or to try first", default=1, low=1, high=UNLIMITED, in_sweeps=False
)
CAP = Whole(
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
    watch: Watch


class Finding(NamedTuple):
    """What a method returns. Its strategies are checked before anyone sees them."""

    steps: int
    strategies: tuple[Weights, Weights] | None = None
    """None if the limit came first."""
    label: int | None = None
    """The dropped label, if the strategies are the end of a labelled path."""
    fallback: bool = False


@dataclass(frozen=True, kw_only=True)
class Method:
    """It has a `rule` or else `find`. A rule is all that solving, the kernel and stepping need."""

    name: str
    summary: str = field(compare=False)
    options: Sequence[Option[Any]] = field(default=(), compare=False)
    rule: Callable[[Solver, int], Rule] | None = field(default=None, compare=False)
    """How it restarts paths, in a game with so many labels."""
    find: Callable[[Task], Finding] | None = field(default=None, compare=False)
    """Any other way to an equilibrium."""
    wording: str = field(default="", compare=False)
    """How the explorer's header names it, with its options in braces. By default, its name."""

    def __post_init__(self) -> None:
        if (self.rule is None) == (self.find is None):
            raise ValueError(f"the method {self.name} needs either a rule or a way to find an equilibrium")


@dataclass(frozen=True, slots=True)
class Solver:
    """Settings that the method lacks are kept, so that the explorer's cap survives a change of method."""

    method: Method
    settings: Settings = field(default_factory=Settings)

    @property
    def name(self) -> str:
        return self.method.name

    def __getitem__(self, option: Option[Value]) -> Value:
        return self.settings.of(option)

    def changed(self, option: Option[Value], value: Value) -> Solver:
        return Solver(self.method, self.settings.changed(option, value))

    def with_method(self, method: Method) -> Solver:
        return Solver(method, self.settings)

    def uses(self, option: Option[Any]) -> bool:
        return option in self.method.options

    def in_force(self, option: Option[Value]) -> Value | None:
        """None for an option that the method ignores."""
        return self[option] if self.uses(option) else None

    def spelled(self) -> dict[str, str]:
        """The options in force, as the command line takes them."""
        return {option.name: option.spell(self[option]) for option in self.method.options}

    def rule(self, labels: int) -> Rule | None:
        return self.method.rule and self.method.rule(self, labels)

    def __str__(self) -> str:
        return self.method.wording.format_map(self.spelled()) or self.name
