"""Numbers as they are written go in, in one run or row by row, and exact matrices come out."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.numbers import read_number
from lhtui.common.text import counted
from lhtui.engine.games.matrix import Integers, Matrix, StoredMatrix, check_size, integers
from lhtui.formats.reading import at_line, check_count

_WORDS_AT_ONCE = 4096
"""So many numbers are held as Python objects before they are packed into arrays."""


class Numbers:
    """Exact numbers in the order in which they were read."""

    def __init__(self) -> None:
        self._numerators: list[Integers] = [integers(())]
        self._denominators: list[Integers] = [integers(())]
        self.count = 0

    def add(self, words: Sequence[str], line: int | Callable[[int], int]) -> None:
        """`line` is where the words stand, or tells the line of the word with a given index."""
        self.count += len(words)
        check_count(self.count)
        for start in range(0, len(words), _WORDS_AT_ONCE):
            ratios = []
            try:
                for word in words[start : start + _WORDS_AT_ONCE]:
                    ratios.append(read_number(word))
            except GameError as error:
                raise at_line(line if isinstance(line, int) else line(start + len(ratios)), error) from None
            self._numerators.append(integers([numerator for numerator, _ in ratios]))
            self._denominators.append(integers([denominator for _, denominator in ratios]))

    def arrays(self) -> tuple[Integers, Integers]:
        """The numerators and the denominators. Their pieces are let go, so that they are not held twice."""
        self._numerators = [np.concatenate(self._numerators)]
        self._denominators = [np.concatenate(self._denominators)]
        return self._numerators[0], self._denominators[0]

    def matrices(self, rows: int, columns: int, order: str) -> list[Matrix]:
        """`order` names the axes from slowest to fastest: p for the player, i the row and j the column."""
        size_of = {"p": -1, "i": rows, "j": columns}  # NumPy works out whether there is one player or two.
        sizes = [size_of[axis] for axis in order]
        axes = [order.index(axis) for axis in "pij"]
        numerators, denominators = (part.reshape(sizes).transpose(axes) for part in self.arrays())
        return [StoredMatrix(*player) for player in zip(numerators, denominators, strict=True)]


class WrittenRow(NamedTuple):
    words: list[str]
    line: int


class Grid:
    """A matrix that is read row by row."""

    def __init__(self, rows: Iterable[WrittenRow] = ()) -> None:
        self._numbers = Numbers()
        self.shape = (0, 0)
        self.line = 1
        """Where the first row stands."""
        for row in rows:
            self.add(row.words, row.line)

    def add(self, words: Sequence[str], line: int) -> None:
        height, width = self.shape
        if "" in words or not words:
            raise at_line(line, "a cell is empty; every cell needs a payoff, so write 0 if that is meant")
        self._numbers.add(words, line)
        if not height:
            self.line, width = line, len(words)
        elif len(words) != width:
            found = counted(len(words), "payoff")
            raise at_line(
                line, f"this row has {found}, but the first (line {self.line}) has {width}; make them equal"
            )
        self.shape = (height + 1, width)

    def matrix(self) -> Matrix:
        check_size(*self.shape)
        return self._numbers.matrices(*self.shape, "pij")[0]

    def matrices_of_pairs(self) -> list[Matrix]:
        """A and B, where each row holds the two players' payoffs in turn."""
        height, width = self.shape
        check_size(height, width // 2)
        return self._numbers.matrices(height, width // 2, "ijp")


def pair_up(grids: Sequence[Grid]) -> list[Matrix]:
    """The players' matrices, if there are at most two and their shapes agree."""
    if len(grids) > 2:
        raise at_line(grids[2].line, "a third matrix starts here; give one for each of the two players")
    if grids[0].shape != grids[-1].shape:
        shapes = "the matrix that starts here is {}×{}, but the other is {}×{}".format(
            *grids[1].shape, *grids[0].shape
        )
        raise at_line(grids[1].line, f"{shapes}; both need the same shape, with B not transposed")
    return [grid.matrix() for grid in grids]
