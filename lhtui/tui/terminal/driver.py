"""All that adapts Textual to real terminals: sparing and ASCII output, stray bytes, and the colours."""

import codecs
from functools import partial
from typing import Any

from rich.terminal_theme import TerminalTheme
from textual.app import App
from textual.drivers import linux_driver
from textual.drivers.linux_driver import LinuxDriver
from textual.theme import Theme

from lhtui.tui.terminal.screen_diff import Thrift
from lhtui.views.text.ascii import to_ascii


def _theme(name: str, background: str, foreground: str, colours: str) -> tuple[Theme, TerminalTheme]:
    """`colours` are grey, red, green, yellow, blue, magenta and cyan. They stay apart in 16 colours too."""
    paper, ink, *palette = (tuple(bytes.fromhex(each)) for each in (background, foreground, *colours.split()))
    theme = Theme(
        name,
        f"#{colours[-6:]}",
        background=f"#{background}",
        foreground=f"#{foreground}",
        dark=name == "dark",
    )
    return theme, TerminalTheme(paper, ink, [*palette, ink])  # type: ignore[arg-type, list-item]


_DARK = _theme("dark", "121212", "e4e4e4", "767676 ff5f5f 5fff5f ffd75f 5f87ff ff5fff 5fd7ff")
_LIGHT = _theme("light", "ffffff", "1c1c1c", "949494 d70000 008700 875f00 005fd7 af00af 008787")


def add_themes(app: App[None]) -> None:
    app.register_theme(_DARK[0])
    app.register_theme(_LIGHT[0])
    app.ansi_theme_dark, app.ansi_theme_light = _DARK[1], _LIGHT[1]


def use_theme(app: App[None], name: str) -> None:
    """`terminal` keeps the terminal's own background and palette.

    Under NO_COLOR it is the only readable one.
    """
    app.theme = "ansi-dark" if name == "terminal" or app.no_color else name


class ThriftyDriver(LinuxDriver):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._thrift = Thrift()

    def write(self, data: str) -> None:
        if needed := self._thrift.rewrite(data):
            super().write(needed)

    def forget_screen(self) -> None:
        self._thrift.forget()


class AsciiDriver(ThriftyDriver):
    def write(self, data: str) -> None:
        super().write(to_ascii(data))


def repaint(app: App[None]) -> None:
    """Send every cell again. Textual has no public way to reach its driver."""
    if isinstance(driver := app._driver, ThriftyDriver):
        driver.forget_screen()
    app.refresh()


def ignore_stray_bytes() -> None:
    """Textual's decoder is strict, so one byte that is not UTF-8 would end the app (its issue 6456)."""

    def lenient(encoding: str) -> partial[codecs.IncrementalDecoder]:
        return partial(codecs.getincrementaldecoder(encoding), errors="ignore")

    vars(linux_driver)["getincrementaldecoder"] = lenient
