"""Offering the files that fit what has been typed."""

import os
from collections.abc import Callable
from functools import partial
from itertools import islice

from lhtui.tui.model.requests import Option

MOST = 200


def files(typed: str, open_file: Callable[[str], None], ending: str = "") -> list[Option]:
    folder, start = os.path.split(typed)
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            visible = (
                entry
                for entry in islice(entries, 20_000)
                if start.startswith(".") or not entry.name.startswith(".")
            )
            found = sorted(
                (entry.is_dir(), entry.name)
                for entry in visible
                if entry.name.lower().startswith(start.lower())
                and (entry.name.endswith(ending) or entry.is_dir())
            )
    except (OSError, ValueError):
        return []
    options = []
    for is_folder, name in [*found[:MOST], *[(True, "..")] * "..".startswith(start)]:
        path = os.path.join(folder, name)
        options.append(
            Option(f"{name}/", "folder", completes=f"{path}/")
            if is_folder
            else Option(name, "file", partial(open_file, path))
        )
    return options
