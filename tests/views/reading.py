"""Reading a chart as a person does: from its cells and the labels of its ticks alone."""

import re
from math import log10

import numpy as np

_UNITS = {"k": "e3", "M": "e6", "G": "e9", "+": ""}


def _number(label):
    return float("".join(_UNITS.get(character, character) for character in label))


def _implied(ticks, value, log):
    """The place of a value on the straight line that fits the ticks best."""
    scale = log10 if log else float
    slope, start = np.polyfit([scale(tick) for tick in ticks], list(ticks.values()), 1)
    return start + slope * scale(value)


class Chart:
    """Rows count from the bottom of the frame's inside, and columns from its left."""

    def __init__(self, lines, *, log_x=False, log_y=False):
        self._log_x, self._log_y = log_x, log_y
        text = [line.plain for line in lines]
        top, bottom = (next(at for at, row in enumerate(text) if corner in row) for corner in "┌└")
        left, right = text[top].index("┌") + 1, text[top].index("┐")
        upwards = text[bottom - 1 : top : -1]
        self.rows = [row[left:right] for row in upwards]
        self.caption = text[bottom + 2].strip()
        self.y_ticks = {_number(row[: left - 1]): at for at, row in enumerate(upwards) if "┤" in row}
        self.x_labels = text[bottom + 1].split()
        columns = [match.start() - left for match in re.finditer("┬", text[bottom])]
        self.x_ticks = dict(zip(map(_number, self.x_labels), columns, strict=True))

    def column_of(self, x):
        return _implied(self.x_ticks, x, self._log_x)

    def row_of(self, y):
        return _implied(self.y_ticks, y, self._log_y)

    def cells(self, pattern=r"\S"):
        """The column and row of each cell that matches."""
        return [
            (match.start(), at) for at, row in enumerate(self.rows) for match in re.finditer(pattern, row)
        ]

    def shows(self, x, y, pattern=r"\S"):
        """Whether a matching cell is within one of the point, since ticks are rounded to cells too."""
        column, row = self.column_of(x), self.row_of(y)
        return any(abs(column - across) < 1 and abs(row - up) < 1 for across, up in self.cells(pattern))

    def stack(self, x):
        """What stands above x, from the bottom up."""
        column = round(self.column_of(x))
        return "".join(row[column] for row in self.rows).rstrip()
