"""Where a sweep's games come from."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lhtui.engine.families.family import SEED, Spec
from lhtui.engine.games.game import Game

Traits = dict[str, Any]
"""What tells one point of a sweep from another, by the name of the option that sets it."""


class Source(ABC):
    """Games 0, 1, 2, …. It must be hashable, and survive pickling for a cluster's sake."""

    @property
    def spec(self) -> Spec | None:
        """That of game 0, if they are a family's. The kernel may then draw them by itself."""
        return None

    @property
    def shape(self) -> tuple[int, int] | None:
        """None if the games differ in it."""
        return self.spec.shape if self.spec else None

    @property
    @abstractmethod
    def traits(self) -> Traits: ...

    @abstractmethod
    def game(self, index: int) -> Game: ...

    @abstractmethod
    def name(self, index: int) -> str:
        """The GAME argument that opens one of them."""


@dataclass(frozen=True)
class Generated(Source):
    """One series of a family."""

    first: Spec

    @property
    def spec(self) -> Spec:
        return self.first

    @cached_property
    def traits(self) -> Traits:
        spec = self.first
        options = {option.name: spec[option] for option in (*spec.family.options, SEED)}
        return {"family": spec.family.name, "size": spec.size, **options}

    def game(self, index: int) -> Game:
        return self.first.at(index).game()

    def name(self, index: int) -> str:
        return str(self.first.at(index))
