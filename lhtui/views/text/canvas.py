"""A drawing surface of Braille dots, two across and four down in each cell, with text on top."""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np
from rich.cells import cell_len
from rich.style import Style

from lhtui.engine.games.matrix import Floats
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, line

DOTS_ACROSS, DOTS_DOWN = 2, 4
_BLANK_BRAILLE = 0x2800
_DOT_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
"""What each dot, by row and column, adds to a Braille character's code."""

_NEIGHBOURING_ROWS = (0, -1, 1)
_DOTTED_STEP = 3

Cell = tuple[int, int]
"""A column and a row."""


class Canvas:
    """A picture of `width` by `height` cells. Points on it are measured in dots, from the top left."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._dots: dict[Cell, int] = {}
        self._cells: dict[Cell, tuple[str, Style]] = {}

    @staticmethod
    def cell(point: Floats) -> Cell:
        return round(point[0]) // DOTS_ACROSS, round(point[1]) // DOTS_DOWN

    def stroke(self, start: Floats, end: Floats, style: Style, *, dotted: bool = False) -> None:
        for x, y in _dots_between(start, end)[:: _DOTTED_STEP if dotted else 1]:
            place = x // DOTS_ACROSS, y // DOTS_DOWN
            self._dots[place] = self._dots.get(place, 0) | _DOT_BITS[y % DOTS_DOWN][x % DOTS_ACROSS]
            self._cells[place] = chr(_BLANK_BRAILLE + self._dots[place]), style

    def write(self, centre: Floats, text: str, style: Style) -> None:
        """Write text centred on a point, but moved as needed to stay inside."""
        cells = [(part, style) for part in _by_cell(text)]
        column, row = self.cell(centre)
        start = max(0, min(column - len(cells) // 2, self.width - len(cells)))
        self._cells |= {(start + offset, row): cell for offset, cell in enumerate(cells)}

    def fill(self, cells: Iterable[Cell], symbol: str, style: Style) -> None:
        self._cells |= dict.fromkeys(cells, (symbol, style))

    def write_near(self, cell: Cell, text: str, style: Style, over: str) -> None:
        """Write text beside a cell where it hides least: dots or the symbol `over`, but no other text."""
        column, row = cell
        starts = column + 1, column - len(text), column - len(text) // 2
        places = [
            [(start + offset, row + down) for offset in range(len(text))]
            for down in _NEIGHBOURING_ROWS
            for start in starts
        ]
        if free := [place for place in places if self._is_free(place, cell, over)]:
            best = min(free, key=lambda place: sum(each in self._cells for each in place))
            self._cells |= {each: (letter, style) for each, letter in zip(best, text, strict=True)}

    def write_around(self, centre: Floats, text: str, style: Style, over: str = "", reach: int = 1) -> None:
        """Like `write`, but moved by up to `reach` rows and text lengths, to hide only dots or `over`."""
        (column, row), size = self.cell(centre), cell_len(text)
        start, costs = max(0, min(column - size // 2, self.width - size)), {}
        for down, across in product(range(-reach, reach + 1), range(-reach * size, reach * size + 1)):
            place = [(start + across + offset, row + down) for offset in range(size)]
            if self._is_free(place, None, over):
                hidden = sum(each in self._cells for each in place)
                costs[place[size // 2]] = abs(across) + 2 * abs(down) + 1.5 * hidden
        if costs:
            best = min(costs, key=costs.__getitem__)
            self.write(np.multiply(best, (DOTS_ACROSS, DOTS_DOWN)), text, style)

    def _is_free(self, place: list[Cell], beside: Cell | None, over: str) -> bool:
        """Whether text may go in these cells, which must be inside and a cell away from other text."""
        (first, row), (last, _) = place[0], place[-1]
        if first < 0 or last >= self.width or not 0 <= row < self.height:
            return False
        margins = {(first - 1, row), (last + 1, row)} - {beside}
        symbols = (self._cells[each][0] for each in (*place, *margins) if each in self._cells)
        return all(symbol == over or "\u2800" <= symbol <= "\u28ff" for symbol in symbols)

    def lines(self) -> Lines:
        blank = " ", styles.PLAIN
        return [
            line(*(self._cells.get((x, y), blank) for x in range(self.width))) for y in range(self.height)
        ]


def _by_cell(text: str) -> list[str]:
    """Split text into cells, so that later text can overwrite a part of it. Wide letters stay together."""
    size = cell_len(text)
    return list(text) if size == len(text) else [text] + [""] * (size - 1)


def covered_cells(corners: Floats) -> Iterator[Cell]:
    """The cells of the segment or convex polygon with these corners."""
    columns: dict[int, set[int]] = {}
    for start, end in _outline(corners):
        for x, y in _dots_between(start, end):
            columns.setdefault(y // DOTS_DOWN, set()).add(x // DOTS_ACROSS)
    for row, found in columns.items():
        yield from ((column, row) for column in range(min(found), max(found) + 1))


def _outline(corners: Floats) -> Iterator[tuple[Floats, Floats]]:
    """The edges of a convex polygon or a segment, whose corners come in any order."""
    across, down = (corners - corners.mean(axis=0)).T
    around = corners[np.argsort(np.arctan2(down, across))]
    return zip(around, np.roll(around, -1, axis=0), strict=True)


def _dots_between(start: Floats, end: Floats) -> list[list[int]]:
    samples = int(np.abs(end - start).max()) + 2
    dots: list[list[int]] = np.linspace(start, end, samples).round().astype(int).tolist()
    return dots
