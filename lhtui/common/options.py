"""An option is declared once. Its flag, its help, its field in a form and its column in a sweep follow."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, TypeVar

from lhtui.common.errors import GameError, one_of, whole

Value = TypeVar("Value")


@dataclass(frozen=True)
class Option(ABC, Generic[Value]):
    name: str
    summary: str
    _: KW_ONLY
    default: Value
    example: str = ""
    """What a form suggests, if that is not the default."""
    sweep_example: str = ""
    """A list or a range that is worth sweeping."""
    in_sweeps: bool = True
    column: str = ""
    """Its name in a sweep's CSV and JSON, if its own is taken there."""

    @abstractmethod
    def read(self, given: object) -> Value:
        """The checked value of a text or a Python value."""

    def spell(self, value: Value) -> str:
        """The reverse of `read`."""
        return str(value)

    @property
    def is_numeric(self) -> bool:
        return isinstance(self, Whole | Real)


@dataclass(frozen=True, kw_only=True)
class Whole(Option[int]):
    low: int
    high: int

    def read(self, given: object) -> int:
        return whole(self.name, given, self.low, self.high)


@dataclass(frozen=True, kw_only=True)
class Real(Option[float]):
    low: float
    high: float

    def read(self, given: object) -> float:
        from lhtui.common.numbers import as_fraction  # It loads NumPy, which the help can do without.

        try:
            value = as_fraction(given)
        except GameError as error:
            raise GameError(f"{self.name}: {error}") from None
        if not self.low <= value <= self.high:
            raise GameError(
                f"{self.name} is {self.summary}, so it must be from {self.low:g} to {self.high:g}"
            )
        return float(value)


@dataclass(frozen=True, kw_only=True)
class Word(Option[str]):
    choices: tuple[str, ...]

    def read(self, given: object) -> str:
        return one_of(self.name, given, self.choices)


class Settings(tuple[tuple[str, Any], ...]):
    """Checked values of options, as pairs with their names. An option without one has its default."""

    __slots__ = ()

    def of(self, option: Option[Value]) -> Value:
        for name, value in self:
            if name == option.name:
                chosen: Value = value
                return chosen
        return option.default

    def changed(self, option: Option[Value], value: Value) -> Settings:
        """Defaults are left out and the rest is sorted, so settings that mean the same are equal."""
        others = [pair for pair in self if pair[0] != option.name]
        return Settings(others if value == option.default else sorted([*others, (option.name, value)]))

    @classmethod
    def pairing(cls, options: Iterable[Option[Any]], values: Iterable[object]) -> Settings:
        settings = cls()
        for option, value in zip(options, values, strict=True):
            settings = settings.changed(option, value)
        return settings
