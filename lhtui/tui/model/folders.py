"""The user's state folder. Every explorer writes only files of its own, so two cannot clash."""

import os
import time
from pathlib import Path
from uuid import uuid4

from lhtui.common.folders import base_folder
from lhtui.formats.files import describe


def folder(kind: str) -> Path:
    return base_folder("XDG_STATE_HOME", "~/.local/state") / "lhtui" / kind


def make(path: Path) -> None:
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise describe(path, error, "make the folder") from None


def new_file(kind: str) -> Path:
    return folder(kind) / f"{time.strftime('%Y%m%d-%H%M%S')}-{uuid4().hex[:6]}.json"


def newest_first(kind: str) -> list[tuple[Path, float]]:
    """The files, each with the time of its last change."""
    try:
        entries = [
            entry for entry in os.scandir(folder(kind)) if entry.name.endswith(".json") and entry.is_file()
        ]
        return sorted(((Path(entry), entry.stat().st_mtime) for entry in entries), key=lambda pair: -pair[1])
    except OSError:
        return []


def when(moment: float) -> str:
    return time.strftime("%Y-%m-%d %H:%M", time.localtime(moment))
