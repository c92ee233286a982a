"""An option is declared once. Its flag, its help, its field in a form and its column in a sweep follow."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, Generic, TypeVar

from lhtui.common.errors import GameError, one_of, whole

Value = TypeVar("Value")


class Option(ABC, Generic[Value]):
    """These are plain classes, since importing `dataclasses` would add a third to the time of `--help`."""

    def __init__(
        self,
        name: str,
        summary: str,
        *,
        default: Value,
        example: str = "",
        sweep_example: str = "",
        in_sweeps: bool = True,
        column: str = "",
    ) -> None:
        self.name, self.summary, self.default, self.in_sweeps = name, summary, default, in_sweeps
        self.example = example or self.spell(default)
        """What a form suggests."""
        self.sweep_example = sweep_example
        """A list or a range that is worth sweeping."""
        self.column = column or name
        """Its name in a sweep's CSV and JSON, where its own may be taken."""

    @abstractmethod
    def read(self, given: object) -> Value:
        """The checked value of a text or a Python value."""

    def spell(self, value: Value) -> str:
        """The reverse of `read`."""
        return str(value)

    @property
    def is_numeric(self) -> bool:
        return isinstance(self, Whole | Real)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(self.name)


class Whole(Option[int]):
    def __init__(self, name: str, summary: str, *, low: int, high: int, **details: Any) -> None:
        super().__init__(name, summary, **details)
        self.low, self.high = low, high

    def read(self, given: object) -> int:
        return whole(self.name, given, self.low, self.high)


class Real(Option[float]):
    def __init__(self, name: str, summary: str, *, low: float, high: float, **details: Any) -> None:
        super().__init__(name, summary, **details)
        self.low, self.high = low, high

    def read(self, given: object) -> float:
        from lhtui.common.numbers import as_fraction  # It loads NumPy, which the help can do without.

        try:
            value = as_fraction(given)
        except GameError as error:
            raise GameError(f"{self.name}: {error}") from None
        if not self.low <= value <= self.high:
            limits = f"from {self.low:g} to {self.high:g}"
            raise GameError(f"{self.name} is {self.summary}, so it must be {limits}")
        return float(value)


class Word(Option[str]):
    def __init__(self, name: str, summary: str, *, choices: tuple[str, ...], **details: Any) -> None:
        super().__init__(name, summary, **details)
        self.choices = choices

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


DEFAULTS = Settings()
