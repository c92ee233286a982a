"""All that only POSIX systems offer, with plain fallbacks for the others."""

import os
from collections.abc import Callable


def lower_priority(niceness: int) -> None:
    if hasattr(os, "nice"):
        os.nice(niceness)


def after_fork(reset: Callable[[], None]) -> None:
    """Have `reset` called in each forked child, which has none of its parent's other threads."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=reset)
