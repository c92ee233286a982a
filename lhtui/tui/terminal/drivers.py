"""The two places that reach into Textual's driver: what it sends, and how it decodes what it gets."""

import codecs
from functools import partial
from typing import Any

from textual.app import App
from textual.drivers import linux_driver
from textual.drivers.linux_driver import LinuxDriver

from lhtui.tui.terminal.screen_diff import ScreenDiff
from lhtui.views.text.ascii import to_ascii


class DiffingDriver(LinuxDriver):
    """Sends only the cells that change."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._screen_diff = ScreenDiff()

    def write(self, data: str) -> None:
        if needed := self._screen_diff.rewrite(data):
            super().write(needed)

    def forget_screen(self) -> None:
        self._screen_diff.forget()


class AsciiDriver(DiffingDriver):
    def write(self, data: str) -> None:
        super().write(to_ascii(data))


def repaint(app: App[None]) -> None:
    """Send every cell again. Textual has no public way to reach its driver."""
    if isinstance(driver := app._driver, DiffingDriver):
        driver.forget_screen()
    app.refresh()


def ignore_stray_bytes() -> None:
    """Textual's decoder is strict, so one byte that is not UTF-8 would end the app (its issue 6456)."""

    def lenient(encoding: str) -> partial[codecs.IncrementalDecoder]:
        return partial(codecs.getincrementaldecoder(encoding), errors="ignore")

    vars(linux_driver)["getincrementaldecoder"] = lenient
