"""Where a sweep's games come from."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lhtui.engine.families.family import INDEX, SEED, Spec
from lhtui.engine.games.game import Game

Traits = dict[str, Any]
"""What tells one point of a sweep from another, by the name of the option that sets it."""


class Source(ABC):
    """Games 0, 1, 2, …. It must be hashable."""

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
        """A spec or a path."""

    def arguments(self, index: int) -> list[str]:
        """What opens one of them on the command line."""
        return [self.name(index)]

    def fitting(self, first: int, most: int) -> int:
        """How many games, from this one on, one batch may hold."""
        return most

    def portable(self, games: range) -> Source:
        """What gives these games on another machine, after pickling."""
        return self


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
        before, has_index, after = self._around_index
        return f"{before},{INDEX.name}={index}{after}" if has_index else before

    @cached_property
    def _around_index(self) -> tuple[str, str, str]:
        """A CSV names every game, and spelling a whole spec takes longer than solving a small one."""
        return str(self.first.at(0)).partition(f",{INDEX.name}=0")
