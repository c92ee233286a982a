"""A drawing surface of Braille dots, two across and four down in each cell, with text on top."""

import numpy as np
from rich.cells import cell_len
from rich.style import Style

from lhtui.engine.games.matrix import Floats
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, line

DOTS_ACROSS, DOTS_DOWN = 2, 4
_BLANK_BRAILLE = 0x2800
_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
"""What each dot, by row and column, adds to a Braille character's code."""


class Canvas:
    """Its size is in cells. Points are in dots, from the top left."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._dots: dict[tuple[int, int], int] = {}
        self._cells: dict[tuple[int, int], tuple[str, Style]] = {}

    @staticmethod
    def cell(point: Floats) -> tuple[int, int]:
        return round(point[0]) // DOTS_ACROSS, round(point[1]) // DOTS_DOWN

    def stroke(self, start: Floats, end: Floats, style: Style) -> None:
        samples = int(np.abs(end - start).max()) + 2
        for x, y in np.linspace(start, end, samples).round().astype(int).tolist():
            place = x // DOTS_ACROSS, y // DOTS_DOWN
            self._dots[place] = self._dots.get(place, 0) | _BITS[y % DOTS_DOWN][x % DOTS_ACROSS]
            self._cells[place] = chr(_BLANK_BRAILLE + self._dots[place]), style

    def write(self, centre: Floats, text: str, style: Style) -> None:
        """Centred, but moved to stay inside."""
        column, row = self.cell(centre)
        size = cell_len(text)
        start = max(0, min(column - size // 2, self.width - size))
        # A letter to a cell lets a later word overwrite a part of this one. Wide letters stay together.
        pieces = list(text) if size == len(text) else [text] + [""] * (size - 1)
        for offset, piece in enumerate(pieces):
            self._cells[start + offset, row] = piece, style

    def lines(self) -> Lines:
        blank = " ", styles.PLAIN
        return [
            line(*(self._cells.get((x, y), blank) for x in range(self.width))) for y in range(self.height)
        ]
