"""What a family of games declares, and the spec that names one of its games."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import prod
from operator import attrgetter
from typing import Any, TypeVar

from lhtui.common import system
from lhtui.common.options import DEFAULTS, IntOption, Option, Settings
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Matrix

Value = TypeVar("Value")
Size = tuple[int, int]
"""The size in a spec: `30x50` is (30, 50), and `20` is (20, 20)."""

SWEEP_SIZE = 20
MAX_COUNT = 2**63 - 1
SEED = IntOption("seed", "another seed gives other games", default=0, low=0, high=MAX_COUNT)
INDEX = IntOption("index", "which game of the seed's series", default=0, low=0, high=MAX_COUNT)


@dataclass(frozen=True, kw_only=True, eq=False)
class Family:
    """A kind of generated game. Families are equal if their names are, also across processes."""

    name: str
    summary: str
    options: Sequence[Option[Any]] = ()
    generate: Callable[[Spec], tuple[Matrix, Matrix]]
    """Makes A and B. The same spec must give the same payoffs for ever."""
    shape: Callable[[Spec], tuple[int, int]] = attrgetter("size")
    """Gives the rows and columns of a spec's game, or raises GameError for a size that the family lacks."""
    size_hint: str = ""
    """What the size counts, if not rows and columns."""
    sweep_size: int = SWEEP_SIZE
    """The size for a sweep that names none."""
    bytes_per_cell: int = 0
    """The memory that its games take, if they are built whole."""
    random: bool = True
    """Whether it has many games of each size, told apart by a seed and an index."""
    drawn: bool = False
    """Whether A and B are each a `DrawnMatrix`, so that a sweep can leave the drawing to the kernel."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Family) and other.name == self.name

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def spec_options(self) -> tuple[Option[Any], ...]:
        return (*self.options, SEED, INDEX) if self.random else tuple(self.options)


@dataclass(frozen=True, slots=True)
class Spec:
    """The name of one game of a family. As text it reads `covariant:50,rho=-0.7,seed=1,index=4711`."""

    family: Family
    size: Size
    settings: Settings = DEFAULTS

    def __post_init__(self) -> None:
        self.family.shape(self)  # It refuses a size that the family lacks.

    @property
    def shape(self) -> tuple[int, int]:
        return self.family.shape(self)

    def __getitem__(self, option: Option[Value]) -> Value:
        return self.settings.of(option)

    def at(self, index: int) -> Spec:
        """The spec that differs from this one only in its index."""
        return Spec(self.family, self.size, self.settings.changed(INDEX, int(index)))

    @property
    def memory_needed(self) -> int:
        return self.family.bytes_per_cell * prod(self.shape)

    def game(self) -> Game:
        if (needed := self.memory_needed) > system.NEGLIGIBLE_BYTES:
            system.require_memory(needed, f"{self} is too large", "Choose a smaller size")
        return Game(*self.family.generate(self), title=str(self))

    def __str__(self) -> str:
        settings = (
            f",{option.name}={option.format_value(self[option])}" for option in self.family.spec_options
        )
        return f"{self.family.name}:{format_size(self.size)}{''.join(settings)}"


def format_size(size: Size) -> str:
    rows, columns = size
    return str(rows) if rows == columns else f"{rows}x{columns}"
