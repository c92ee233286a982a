"""The colours: the terminal's own, or a dark or a light theme."""

from rich.terminal_theme import TerminalTheme
from textual.app import App
from textual.theme import Theme


def _theme(name: str, background: str, foreground: str, colours: str) -> tuple[Theme, TerminalTheme]:
    """Make a theme and its palette.

    `colours` are grey, red, green, yellow, blue, magenta and cyan. They stay distinct in 16 colours too.
    """
    palette = colours.split()
    cyan = palette[-1]
    theme = Theme(
        name, f"#{cyan}", background=f"#{background}", foreground=f"#{foreground}", dark=name == "dark"
    )
    return theme, TerminalTheme(
        _rgb(background), _rgb(foreground), [_rgb(each) for each in (*palette, foreground)]
    )


def _rgb(digits: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(digits)
    return red, green, blue


_DARK, _DARK_PALETTE = _theme("dark", "121212", "e4e4e4", "767676 ff5f5f 5fff5f ffd75f 5f87ff ff5fff 5fd7ff")
_LIGHT, _LIGHT_PALETTE = _theme(
    "light", "ffffff", "1c1c1c", "949494 d70000 008700 875f00 005fd7 af00af 008787"
)


def add_themes(app: App[None]) -> None:
    app.register_theme(_DARK)
    app.register_theme(_LIGHT)
    app.ansi_theme_dark, app.ansi_theme_light = _DARK_PALETTE, _LIGHT_PALETTE


def use_theme(app: App[None], name: str) -> None:
    """Switch themes. "terminal" keeps the terminal's own colours, and is the only choice under NO_COLOR."""
    app.theme = "ansi-dark" if name == "terminal" or app.no_color else name
