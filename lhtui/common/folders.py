"""The user's folders, by the XDG Base Directory Specification."""

import os
from pathlib import Path


def base_folder(variable: str, default: str) -> Path:
    """The specification has a relative path ignored, like an empty one."""
    given = os.environ.get(variable, "")
    return Path(given if os.path.isabs(given) else os.path.expanduser(default))
