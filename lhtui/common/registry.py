"""A list of things of one kind, such as the families of games, each with its name and its options."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, Generic, Protocol, TypeVar

from lhtui.common.errors import one_of
from lhtui.common.options import Option


class Declared(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def options(self) -> Sequence[Option[Any]]: ...


Entry = TypeVar("Entry", bound=Declared)


class Registry(Mapping[str, Entry], Generic[Entry]):
    """The first entry is the default."""

    def __init__(self, kind: str, *entries: Entry) -> None:
        self.kind = kind
        self._entries: dict[str, Entry] = {}
        for entry in entries:
            self.register(entry)

    def register(self, entry: Entry) -> None:
        """An option has one flag, so entries that share its name must share its declaration."""
        known = self.options
        if entry.name in self or any(known.get(option.name, option) != option for option in entry.options):
            raise ValueError(f"the {self.kind} {entry.name}, or an option of it, is declared twice")
        self._entries[entry.name] = entry

    def unregister(self, entry: Entry) -> None:
        del self._entries[entry.name]

    def named(self, name: object) -> Entry:
        """The entry that a user has asked for. An unknown name is a GameError."""
        if isinstance(name, str) and name in self._entries:
            return self._entries[name]
        return self._entries[one_of(self.kind, name, list(self))]

    @property
    def default(self) -> Entry:
        return next(iter(self._entries.values()))

    @property
    def options(self) -> dict[str, Option[Any]]:
        """Those of all entries, by name."""
        return {option.name: option for entry in self._entries.values() for option in entry.options}

    def having(self, option: Option[Any]) -> list[str]:
        """The names of the entries with this option."""
        return [entry.name for entry in self._entries.values() if option in entry.options]

    def implied_by(self, given: Collection[str]) -> Entry:
        """For options without an entry's name: the first entry that has the most of them."""
        return max(self.values(), key=lambda entry: sum(option.name in given for option in entry.options))

    def __getitem__(self, name: str) -> Entry:
        return self._entries[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)
