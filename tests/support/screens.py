"""The explorer's screen as text that a person can read in a diff: first the picture, then its styles."""

import asyncio
import re
from itertools import groupby
from pathlib import Path

SNAPSHOTS = Path(__file__).parents[1] / "tui/snapshots"
ATTRIBUTES = ("bold", "dim", "italic", "underline", "reverse")
SHOWS_ON_A_SPACE = re.compile("reverse|underline|on ")
ANSI_NAMES = ("black", "red", "green", "yellow", "blue", "magenta", "cyan", "white", "grey")


def strips(app):
    """What the terminal is sent for each row, with any dialog laid over the panes."""
    with app._context():
        return app.screen._compositor.render_strips()


async def drawn(app):
    """Bring the main screen up to date with every key so far, without waiting for Textual's next frame."""
    await app.idle()
    for _ in range(8):  # Each turn of the loop takes the widgets' requests one step nearer to the screen.
        await asyncio.sleep(0)
    with app._context():
        app.main_screen._on_timer_update()


def main_text(app):
    """The main screen, also where a dialog covers it."""
    with app._context():
        return "\n".join(strip.text for strip in app.main_screen._compositor.render_strips())


def _colour(colour):
    if colour is None or colour.is_default:
        return ""
    return colour.name if colour.number is None or colour.number > 8 else ANSI_NAMES[colour.number]


def _look(character, style):
    """A style in words. Only what shows is kept, and little shows on a space."""
    if style is None:
        return ""
    paper = _colour(style.bgcolor)
    if character == " " and not (style.reverse or style.underline):
        return f"on {paper}" if paper else ""
    words = [name for name in ATTRIBUTES if getattr(style, name)]
    return " ".join(filter(None, [*words, _colour(style.color), f"on {paper}" if paper else ""]))


def _styled_runs(strip):
    """`‹bold cyan: text›` for each stretch of a row that has a style. A long rule is cut short."""
    cells = []
    for segment in strip:
        for character in segment.text:
            look = _look(character, segment.style)
            if character == " " and not look and cells and not SHOWS_ON_A_SPACE.search(cells[-1][1]):
                look = cells[-1][1]  # It looks the same in either style, so the words stay together.
            cells.append((character, look))
    for look, run in groupby(cells, key=lambda cell: cell[1]):
        text = re.sub(" +", " ", "".join(character for character, _ in run)).strip()
        if look:
            yield f"‹{look}: {text if len(text) <= 24 else f'{text[:12]}…{text[-8:]}'}›"


def snapshot(app):
    rows = strips(app)
    picture = [strip.text.rstrip() for strip in rows]
    styles = [f"{y:2} {' '.join(_styled_runs(strip))}".rstrip() for y, strip in enumerate(rows, 1)]
    return "\n".join([*picture, "", "Styles, by row:", *styles, ""])
