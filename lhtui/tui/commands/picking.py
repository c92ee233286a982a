"""Offering the files that fit what has been typed."""

import os
from collections.abc import Callable
from functools import partial
from itertools import islice

from lhtui.tui.model.requests import Option

MOST_OFFERED, MOST_READ = 200, 20_000


def files(typed: str, open_file: Callable[[str], None], ending: str = "") -> list[Option]:
    """Files, and then folders, whose paths start with what is typed. Choosing a folder completes the path."""
    folder, start = os.path.split(typed)
    try:
        found = _entries(folder, start, ending)[:MOST_OFFERED]
    except (OSError, ValueError):
        return []
    if "..".startswith(start):
        found.append((True, ".."))
    options = []
    for is_folder, name in found:
        path = os.path.join(folder, name)
        if is_folder:
            options.append(Option(f"{name}/", "folder", completes=f"{path}/"))
        else:
            options.append(Option(name, "file", partial(open_file, path)))
    return options


def _entries(folder: str, start: str, ending: str) -> list[tuple[bool, str]]:
    """Whether each is a folder, and its name. Hidden ones need their dot typed."""
    with os.scandir(os.path.expanduser(folder) or ".") as entries:
        return sorted(
            (entry.is_dir(), entry.name)
            for entry in islice(entries, MOST_READ)
            if (start.startswith(".") or not entry.name.startswith("."))
            and entry.name.lower().startswith(start.lower())
            and (entry.name.endswith(ending) or entry.is_dir())
        )
