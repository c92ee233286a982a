"""Rewriting a stream of screen updates so that only the cells that change are sent.

Textual repaints whole lines, and spells out the style of every segment. On a slow link that is most of
the wait. This keeps a copy of the screen, and turns each update into the least that has its effect.
"""

import re
from functools import lru_cache

from rich.cells import cell_len

_TOKEN = re.compile(
    r"\x1b\[(?:([\d;]*)m|(\d+);(\d+)H)|(\n)|(\x1b\][^\a]*\a|\x1b\[[0-?]*[ -/]*[@-~]|[\0-\x1f])|([^\0-\x1f]+)"
)
_ATTRIBUTE = re.compile(r"[34]8;5;\d+|[34]8;2;\d+;\d+;\d+|\d+")
_SHOWS_ON_A_SPACE = re.compile(r"[479]|4\d(;.*)?|10\d")
_NEW_SCREEN = re.compile(r"\x1b\[(\?1049[hl]|\d*[JK])")
MIN_JUMP = 6
"""The number of unchanged cells from which moving the cursor is cheaper than sending them again."""

Cell = tuple[str, str]
"""A character and its style."""


@lru_cache(maxsize=1024)
def _styles(parameters: str) -> tuple[str, str]:
    """A style without its defaults, and the part of it that matters to a space."""
    kept = [each for each in _ATTRIBUTE.findall(parameters) if each not in ("0", "39", "49")]
    visible = kept if {"4", "7", "9"}.intersection(kept) else filter(_SHOWS_ON_A_SPACE.fullmatch, kept)
    return ";".join(kept), ";".join(visible)


@lru_cache(maxsize=4096)
def _is_narrow(character: str) -> bool:
    return cell_len(character) == 1


class ScreenDiff:
    def __init__(self) -> None:
        self._rows: dict[int, dict[int, Cell]] = {}
        self._y, self._x, self._style = 1, 1, ""

    def forget(self) -> None:
        """Drop the copy of the screen, for when the terminal may no longer show what was sent."""
        self._rows = {}

    def rewrite(self, update: str) -> str:
        """Return the part of an update that changes the screen."""
        output = _Output()
        for match in _TOKEN.finditer(update):
            style, y, x, new_line, other, text = match.groups()
            if text:
                self._write(text, output)
            elif style is not None:
                self._style = "" if style in ("", "0") else f"{self._style};{style}"
            elif y:
                self._y, self._x = int(y), int(x)
            elif new_line:
                self._y, self._x = self._y + 1, 1
            else:
                output.pass_on(other)
                if _NEW_SCREEN.fullmatch(other):
                    self.forget()
        return output.finish()

    def _write(self, text: str, output: "_Output") -> None:
        row, (style, space_style) = self._rows.setdefault(self._y, {}), _styles(self._style)
        if text.isascii() or all(map(_is_narrow, text)):
            for x, character in enumerate(text, self._x):
                cell = (character, style) if character != " " else (" ", space_style)
                if row.get(x) != cell:
                    row[x] = cell
                    output.move_to(self._y, x, row)
                    output.put(cell)
            self._x += len(text)
        else:  # Terminals differ on wide and combining characters, so the rest of the row counts as unknown.
            output.move_to(self._y, self._x, row)
            output.put((text, style))
            output.position = None
            self._rows[self._y] = {x: cell for x, cell in row.items() if x < self._x}
            self._x += cell_len(text)


class _Output:
    """Collects the output of one update, and tracks the terminal's cursor and style meanwhile."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._style = ""
        self.position: tuple[int, int] | None = None

    def move_to(self, y: int, x: int, row: dict[int, Cell]) -> None:
        if self.position == (y, x):
            return
        gap = range(self.position[1], x) if self.position and self.position[0] == y else range(0)
        if 0 < len(gap) < MIN_JUMP and all(at in row and self._has_style_of(row[at]) for at in gap):
            self._parts += [row[at][0] for at in gap]
        else:
            self._parts.append(f"\x1b[{len(gap)}C" if gap else f"\x1b[{y};{x}H")
        self.position = y, x

    def _has_style_of(self, cell: Cell) -> bool:
        character, style = cell
        _, space_style = _styles(self._style)
        return style == (space_style if character == " " else self._style)

    def put(self, cell: Cell) -> None:
        character, style = cell
        if not self._has_style_of(cell):
            self._change_style(style)
        self._parts.append(character)
        if self.position:
            y, x = self.position
            self.position = y, x + 1

    def _change_style(self, style: str) -> None:
        reset = ["0"] if self._style else []
        self._parts.append(f"\x1b[{';'.join(filter(None, [*reset, style]))}m")
        self._style = style

    def pass_on(self, control: str) -> None:
        self._parts.append(control)
        self.position = None

    def finish(self) -> str:
        if self._style:
            self._change_style("")
        return "".join(self._parts)
