"""All that reaches into Textual's driver: what it sends, and what it gets."""

import codecs
from collections.abc import Callable
from functools import partial
from typing import Any

from textual import events
from textual.app import App
from textual.drivers import linux_driver
from textual.drivers.linux_driver import LinuxDriver
from textual.message import Message

from lhtui.tui.terminal.screen_diff import ScreenDiff
from lhtui.views.text.ascii import to_ascii


class DiffingDriver(LinuxDriver):
    """Sends only the cells that change."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._screen_diff = ScreenDiff()
        self.on_key: Callable[[str], None] = lambda _: None

    def process_message(self, message: Message) -> None:
        if isinstance(message, events.Key):
            self.on_key(message.key)
        super().process_message(message)

    def write_last_line(self, text: str, row: int) -> None:
        super().write(f"\x1b[{row};1H\x1b[0;7m{text}\x1b[0m\x1b[K")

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


def see_keys_early(app: App[None], on_key: Callable[[str], None]) -> None:
    """Have the thread that reads the terminal tell of each key, even while the event loop is busy."""
    if isinstance(driver := app._driver, DiffingDriver):
        driver.on_key = on_key


def say_at_once(app: App[None], text: str) -> None:
    """Write over the footer without the event loop. `repaint` takes it away."""
    if isinstance(driver := app._driver, DiffingDriver):
        driver.write_last_line(text[: app.size.width - 1], app.size.height)


def ignore_stray_bytes() -> None:
    """Textual's decoder is strict, so one byte that is not UTF-8 would end the app (its issue 6456)."""

    def lenient(encoding: str) -> partial[codecs.IncrementalDecoder]:
        return partial(codecs.getincrementaldecoder(encoding), errors="ignore")

    vars(linux_driver)["getincrementaldecoder"] = lenient
