"""Fields of a form that follow the family or the method that is typed into it."""

from collections.abc import Callable
from typing import Any

from lhtui.common.registry import Entry, Registry
from lhtui.engine.families.registry import FAMILIES
from lhtui.tui.model.requests import Typed


def meant(registry: Registry[Entry], typed: Typed) -> list[Entry]:
    """The entries that the registry's field names, or may name once it is typed out. If it is empty, all."""
    words = [word.strip() for word in typed.get(registry.kind, "").lower().split(",")]
    beginnings = tuple(filter(None, words)) or ("",)
    return [entry for name, entry in registry.items() if name.startswith(beginnings)]


def while_meant(name: str, *registries: Registry[Any]) -> Callable[[Typed], bool]:
    """An option of some entries applies while one of them is meant. Any other field always does."""

    def applies(typed: Typed) -> bool:
        return all(
            any(registry.options[name] in entry.options for entry in meant(registry, typed))
            for registry in registries
            if name in registry.options
        )

    return applies


def about_size(usual: str) -> Callable[[Typed], str]:
    def about(typed: Typed) -> str:
        families = meant(FAMILIES, typed)
        return (families[0].size_hint or usual) if len(families) == 1 else usual

    return about


def about_family(typed: Typed) -> str:
    families = meant(FAMILIES, typed)
    return f"{families[0].summary}." if len(families) == 1 else ""
