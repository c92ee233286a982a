"""The options of families and methods, their values, and the registries that list those families and methods.

An option is declared once. Its flag, its help, its field in a form and its column in a sweep all follow from
that. There are no dataclasses here, since importing them would add a third to the time of `--help`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from typing import Any, Generic, Protocol, TypeVar

from lhtui.common.errors import GameError, read_choice, read_int

Value = TypeVar("Value")


class Option(ABC, Generic[Value]):
    """A named parameter, such as `cap` or `rho`, with its default and a way to read it."""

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
        self.example = example or self.format_value(default)
        """The value that a form suggests."""
        self.sweep_example = sweep_example
        """A list or a range that is worth sweeping."""
        self.column = column or name
        """The option's name in a sweep's CSV and JSON, where `name` may already mean something else."""

    @abstractmethod
    def read(self, given: object) -> Value:
        """Check a text or a Python value, and return it as the option's type."""

    def format_value(self, value: Value) -> str:
        """The text that `read` turns back into this value."""
        return str(value)

    @property
    def is_numeric(self) -> bool:
        return isinstance(self, IntOption | FloatOption)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(self.name)


class IntOption(Option[int]):
    def __init__(self, name: str, summary: str, *, low: int, high: int, **details: Any) -> None:
        super().__init__(name, summary, **details)
        self.low, self.high = low, high

    def read(self, given: object) -> int:
        return read_int(self.name, given, self.low, self.high)


class FloatOption(Option[float]):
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


class ChoiceOption(Option[str]):
    def __init__(self, name: str, summary: str, *, choices: tuple[str, ...], **details: Any) -> None:
        super().__init__(name, summary, **details)
        self.choices = choices

    def read(self, given: object) -> str:
        return read_choice(self.name, given, self.choices)


class Settings(tuple[tuple[str, Any], ...]):
    """The values chosen for options, as (name, value) pairs. An option that is absent has its default."""

    __slots__ = ()

    def of(self, option: Option[Value]) -> Value:
        for name, value in self:
            if name == option.name:
                chosen: Value = value
                return chosen
        return option.default

    def changed(self, option: Option[Value], value: Value) -> Settings:
        """A copy with one value changed. Pairs are sorted and defaults dropped, for comparing."""
        others = [pair for pair in self if pair[0] != option.name]
        return Settings(others if value == option.default else sorted([*others, (option.name, value)]))

    @classmethod
    def from_values(cls, options: Iterable[Option[Any]], values: Iterable[object]) -> Settings:
        settings = cls()
        for option, value in zip(options, values, strict=True):
            settings = settings.changed(option, value)
        return settings


DEFAULTS = Settings()


class HasOptions(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def options(self) -> Sequence[Option[Any]]: ...


Entry = TypeVar("Entry", bound=HasOptions)


class Registry(dict[str, Entry]):
    """All families or all methods, by name. The first entry is the default."""

    def __init__(self, kind: str, *entries: Entry) -> None:
        self.kind = kind
        for entry in entries:
            self.register(entry)

    def register(self, entry: Entry) -> None:
        """Add an entry. An option has one flag, so entries that share its name must share its declaration."""
        known = self.options
        if entry.name in self or any(known.get(option.name, option) != option for option in entry.options):
            raise ValueError(f"the {self.kind} {entry.name}, or an option of it, is declared twice")
        self[entry.name] = entry

    def unregister(self, entry: Entry) -> None:
        del self[entry.name]

    def named(self, name: object) -> Entry:
        """The entry that a user has asked for. An unknown name is a GameError."""
        if isinstance(name, str) and name in self:
            return self[name]
        return self[read_choice(self.kind, name, list(self))]

    @property
    def default(self) -> Entry:
        return next(iter(self.values()))

    @property
    def options(self) -> dict[str, Option[Any]]:
        """The options of all entries, by name."""
        return {option.name: option for entry in self.values() for option in entry.options}

    def names_with(self, option: Option[Any]) -> list[str]:
        """The names of the entries that have this option."""
        return [entry.name for entry in self.values() if option in entry.options]

    def implied_by(self, given: Collection[str]) -> Entry:
        """The entry meant by a user who gave only options: the first that has the most of them."""
        return max(self.values(), key=lambda entry: sum(option.name in given for option in entry.options))
