"""Slow work in the main thread, such as the exact tableau of a large support. No key is served meanwhile."""

from collections.abc import Callable
from time import monotonic

from lhtui.common.stopping import Stopped, watching

STOP_KEYS = ("x", "ctrl+c")
SLOW_SECONDS = 0.25
"""Quicker work is left to finish, since an x may as well be text for a dialog."""


class Foreground:
    """Lets the thread that reads the terminal, or a signal handler, stop the main thread's work."""

    def __init__(self, on_slow: Callable[[], None]) -> None:
        self._on_slow = on_slow
        self._began = 0.0
        self._stop_asked = self._key_used = False
        self.was_slow = self.ending = False

    def see_key(self, key: str) -> None:
        """Called as a key arrives, before it joins the queue."""
        if key in STOP_KEYS:
            self._stop_asked = True

    def has_used(self, key: str) -> bool:
        """Whether a key from the queue has had its effect already."""
        used = self._key_used and key in STOP_KEYS
        if used:
            self._key_used = False
        return used

    def end(self) -> None:
        self.ending = True

    def finishes(self, work: Callable[[], None]) -> bool:
        """Do the work. False if it was stopped."""
        self._began, self._stop_asked, self.was_slow = monotonic(), False, False
        try:
            with watching(self._watch):
                work()
        except Stopped:
            self._key_used = True
            return False
        return True

    def _watch(self, _: int) -> None:
        if monotonic() - self._began < SLOW_SECONDS:
            return
        if self._stop_asked or self.ending:
            raise Stopped
        if not self.was_slow:
            self.was_slow = True
            self._on_slow()
