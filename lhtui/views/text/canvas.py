"""A drawing surface of Braille dots, two across and four down in each cell, with text on top."""

import numpy as np
from rich.cells import cell_len
from rich.style import Style

from lhtui.engine.games.matrix import Floats
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, line

_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._dots: dict[tuple[int, int], int] = {}
        self._cells: dict[tuple[int, int], tuple[str, Style]] = {}

    @staticmethod
    def cell(point: Floats) -> tuple[int, int]:
        return round(point[0]) // 2, round(point[1]) // 4

    def stroke(self, start: Floats, end: Floats, style: Style) -> None:
        for x, y in np.linspace(start, end, int(np.abs(end - start).max()) + 2).round().astype(int).tolist():
            place = x // 2, y // 4
            self._dots[place] = self._dots.get(place, 0) | _BITS[y % 4][x % 2]
            self._cells[place] = chr(0x2800 + self._dots[place]), style

    def write(self, centre: Floats, text: str, style: Style) -> None:
        """Centred, but moved to stay inside."""
        column, row = self.cell(centre)
        size = cell_len(text)
        start = max(0, min(column - size // 2, self.width - size))
        # Each cell holds one column's worth, so a later word can overwrite a part of this one.
        for offset, character in enumerate(text if size == len(text) else [text, *[""] * (size - 1)]):
            self._cells[start + offset, row] = character, style

    def lines(self) -> Lines:
        blank = " ", styles.PLAIN
        return [
            line(*(self._cells.get((x, y), blank) for x in range(self.width))) for y in range(self.height)
        ]
