"""Make the parts of the manual that come from the program: the table of keys, and the README's picture."""

import os
import sys
import tempfile
from html import escape
from itertools import groupby
from pathlib import Path

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))

from lhtui.tui.actions import ACTIONS  # noqa: E402
from tests.support.terminal import RIGHT, Terminal  # noqa: E402

CELL = 9, 18
INTRODUCTION = """# Keys

The first dozen keys are enough to begin with. In the explorer, `?` shows all the keys and `:` searches them.
"""
NOTES = """## Notes

- If a key does not apply at the moment, the explorer says why.
- While you edit a game or explore a sweep's charts, `←` and `→` move the cursor. `h` and `l` still step.
- Esc, Ctrl+C and Ctrl+G each close a dialog. Ctrl+Z works in dialogs too.

`make docs` writes this page from the table in `lhtui/tui/actions.py`.
"""


def keys_page():
    parts = [INTRODUCTION]
    for group, actions in ACTIONS.items():
        rows = (
            f"| {' '.join(f'`{key}`' for key in each.shown_keys.split())} | {each.summary} |\n"
            for each in actions
        )
        parts.append(f"## {group}\n\n| Key | Action |\n|---|---|\n{''.join(rows)}")
    return "\n".join([*parts, NOTES])


def _run_of_cells(y, cells, look):
    """Each character gets its own place, so the picture holds in any monospace font."""
    (width, height), (ink, paper, bold, reverse) = CELL, look
    if reverse:
        ink, paper = paper, ink
        yield (
            f'<rect x="{cells[0][0] * width}" y="{y * height}" '
            f'width="{len(cells) * width}" height="{height}" fill="#{paper}"/>'
        )
    if inked := [(x, cell.data) for x, cell in cells if cell.data.strip()]:
        places, text = " ".join(str(x * width) for x, _ in inked), escape("".join(data for _, data in inked))
        weight = ' font-weight="bold"' if bold else ""
        yield f'<text x="{places}" y="{y * height + 14}" fill="#{ink}"{weight}>{text}</text>'


def picture(screen):
    width, height = screen.columns * CELL[0], screen.lines * CELL[1]
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="-8 -8 {width + 16} {height + 16}" font-size="15"'
        ' font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">',
        f'<rect x="-8" y="-8" width="{width + 16}" height="{height + 16}" '
        f'rx="8" fill="#{screen.buffer[0][0].bg}"/>',
    ]
    for y in range(screen.lines):
        cells = [(x, screen.buffer[y][x]) for x in range(screen.columns)]
        for look, run in groupby(cells, lambda pair: (pair[1].fg, pair[1].bg, pair[1].bold, pair[1].reverse)):
            parts += _run_of_cells(y, list(run), look)
    return "\n".join([*parts, "</svg>\n"])


def main():
    (ROOT / "docs/keys.md").write_text(keys_page(), "utf-8")
    with tempfile.TemporaryDirectory() as state:
        os.environ["XDG_STATE_HOME"] = state
        with Terminal("von-stengel", "--label", "2", "--theme", "dark", COLORTERM="truecolor") as terminal:
            for keys, shown in (("", "artificial"), ("s8" + RIGHT * 3, "done")):
                terminal.send(keys)
                terminal.expect(shown)
            terminal.drain(0.5)
            (ROOT / "docs/explorer.svg").write_text(picture(terminal.screen), "utf-8")


if __name__ == "__main__":
    main()
