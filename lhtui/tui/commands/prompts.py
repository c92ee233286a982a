"""Parts of dialogs that follow what is typed: fields for families and methods, and lists of files."""

import os
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any

from lhtui.common.options import Entry, Registry
from lhtui.engine.families.registry import FAMILIES
from lhtui.tui.model.requests import FormValues, MenuItem

MAX_FILES_OFFERED, MAX_FILES_SCANNED = 200, 20_000


def matching_entries(registry: Registry[Entry], typed: FormValues) -> list[Entry]:
    """The families or methods whose names start as typed in their field, or all if it is empty."""
    words = [word.strip() for word in typed.get(registry.kind, "").lower().split(",")]
    beginnings = tuple(filter(None, words)) or ("",)
    return [entry for name, entry in registry.items() if name.startswith(beginnings)]


def option_applies(name: str, *registries: Registry[Any]) -> Callable[[FormValues], bool]:
    """Make the test that shows an option's field only while a family or method that has it is typed."""

    def applies(typed: FormValues) -> bool:
        return all(
            any(registry.options[name] in entry.options for entry in matching_entries(registry, typed))
            for registry in registries
            if name in registry.options
        )

    return applies


def size_hint(usual: str) -> Callable[[FormValues], str]:
    def about(typed: FormValues) -> str:
        families = matching_entries(FAMILIES, typed)
        return (families[0].size_hint or usual) if len(families) == 1 else usual

    return about


def family_summary(typed: FormValues) -> str:
    families = matching_entries(FAMILIES, typed)
    return f"{families[0].summary}." if len(families) == 1 else ""


def file_items(typed: str, open_file: Callable[[str], None], ending: str = "") -> list[MenuItem]:
    """Files, and then folders, whose paths start with what is typed. Choosing a folder completes the path."""
    folder, start = os.path.split(typed)
    try:
        found = _entries(folder, start, ending)[:MAX_FILES_OFFERED]
    except (OSError, ValueError):
        return []
    if "..".startswith(start):
        found.append((True, ".."))
    items = []
    for is_folder, name in found:
        path = os.path.join(folder, name)
        if is_folder:
            items.append(MenuItem(f"{name}/", "folder", completes=f"{path}/"))
        else:
            items.append(MenuItem(name, "file", partial(open_file, path)))
    return items


def _entries(folder: str, start: str, ending: str) -> list[tuple[bool, str]]:
    """List a folder's matches as pairs (is a folder, name). Hidden ones need their dot typed."""
    with os.scandir(os.path.expanduser(folder) or ".") as entries:
        return sorted(
            (entry.is_dir(), entry.name)
            for entry in islice(entries, MAX_FILES_SCANNED)
            if (start.startswith(".") or not entry.name.startswith("."))
            and entry.name.lower().startswith(start.lower())
            and (entry.name.endswith(ending) or entry.is_dir())
        )
