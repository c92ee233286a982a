"""What the readers share: their result, their errors, and gathering numbers into matrices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.numbers import read_number
from lhtui.common.text import counted
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, MAX_CELLS, Integers, Matrix, StoredMatrix, check_size, integers

MAX_DEPTH = 8
"""Of brackets."""


@dataclass(frozen=True)
class Found:
    """What a file holds: two matrices, or a lone one."""

    form: str
    matrices: Sequence[Matrix]
    title: str = ""
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    comment: str = ""


class Loaded(NamedTuple):
    game: Game
    form: str
    """What the source was read as, in words."""
    name: str = ""
    """A GAME argument that gives this game again, if there is one."""
    stamp: str = ""
    """Tells whether its file has changed since."""
    lone: str | None = None
    """What a lone matrix was taken to mean."""


class LoneMatrix(GameError):
    """One matrix where two are needed. `complete` makes the game once its meaning is known."""

    def __init__(self, found: Found, where: str = "") -> None:
        self.found = found
        rows, columns = found.matrices[0].shape
        super().__init__(
            f"{where}there is only one matrix ({rows}×{columns}). "
            "Add the column player's after an empty line, "
            "or pass --zero-sum (B = -A) or --symmetric (B = A transposed)"
            + ". If the numbers are pairs, write each like (3, 1)"
            * (columns % 2 == 0 and columns > 2)
        )


def complete(found: Found, lone: str | None) -> Loaded:
    """The game. `lone` says what a lone matrix means: "zero-sum" or "symmetric"."""
    matrices, form, rows, columns = list(found.matrices), found.form, found.rows, found.columns
    if len(matrices) == 2 and lone:
        raise GameError(f"--{lone} is for a lone matrix, but here are both players' payoffs")
    if len(matrices) == 1:
        if not lone:
            raise LoneMatrix(found)
        above, below = matrices[0].block(ALL, ALL)
        if lone == "zero-sum":
            matrices.append(
                StoredMatrix(-(above.astype(object) if above.min() == -(2**63) else above), below)
            )
        elif above.shape == above.T.shape:
            matrices.append(StoredMatrix(above.T, below.T))
            rows, columns = rows or columns, columns or rows
        else:
            raise GameError(
                "a symmetric game needs a square matrix, and this one is {}×{}".format(*above.shape)
            )
        form = f"one matrix, {lone}"
    a, b = matrices
    return Loaded(
        Game(a, b, title=found.title, rows=rows, columns=columns, comment=found.comment), form, lone=lone
    )


def at_line(line: int, cause: object) -> GameError:
    return GameError(f"line {line}: {cause}")


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def too_many_players(count: int) -> str:
    return f"this game has {count} player{'s' * (count != 1)}; Lemke-Howson needs exactly two players"


def check_count(numbers: int) -> None:
    """Refuse, before they are stored, more numbers than the largest game has."""
    if numbers > 2 * MAX_CELLS + 2_000_000:  # Names and sizes may be among them.
        raise GameError("too large: the limit for a stored game is 25 million cells")


class Numbers:
    """Exact numbers in the order in which they were read."""

    def __init__(self) -> None:
        self._above: list[Integers] = [integers(())]
        self._below: list[Integers] = [integers(())]
        self.count = 0

    def add(self, words: Sequence[str], line: int | Callable[[int], int]) -> None:
        """`line` is where the words stand, or tells the line of the word with a given index."""
        self.count += len(words)
        check_count(self.count)
        for start in range(0, len(words), 1 << 12):
            ratios = []
            try:
                for word in words[start : start + (1 << 12)]:
                    ratios.append(read_number(word))
            except GameError as error:
                raise at_line(line if isinstance(line, int) else line(start + len(ratios)), error) from None
            self._above.append(integers([ratio[0] for ratio in ratios]))
            self._below.append(integers([ratio[1] for ratio in ratios]))

    def arrays(self) -> tuple[Integers, Integers]:
        self._above, self._below = [np.concatenate(self._above)], [np.concatenate(self._below)]
        return self._above[0], self._below[0]

    def matrices(self, rows: int, columns: int, order: str) -> list[Matrix]:
        """`order` names the axes from slowest to fastest: p for the player, i the row and j the column."""
        sizes = [{"p": -1, "i": rows, "j": columns}[axis] for axis in order]
        above, below = (
            part.reshape(sizes).transpose([order.index(axis) for axis in "pij"]) for part in self.arrays()
        )
        return [StoredMatrix(*pair) for pair in zip(above, below, strict=True)]


class Grid:
    """A matrix that is read row by row."""

    def __init__(self) -> None:
        self._numbers = Numbers()
        self.shape = (0, 0)
        self.line = 1
        """Where the first row stands."""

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

    def matrices(self, order: str = "pij") -> list[Matrix]:
        """One matrix or, with the order "ijp", the two that rows of pairs hold."""
        height, width = self.shape[0], self.shape[1] // (2 if order == "ijp" else 1)
        check_size(height, width)
        return self._numbers.matrices(height, width, order)


def pair_up(grids: Sequence[Grid]) -> list[Matrix]:
    """The players' matrices, if there are at most two and their shapes agree."""
    if len(grids) > 2:
        raise at_line(grids[2].line, "a third matrix starts here; give one for each of the two players")
    if grids[0].shape != grids[-1].shape:
        shapes = "the matrix that starts here is {}×{}, but the other is {}×{}".format(
            *grids[1].shape, *grids[0].shape
        )
        raise at_line(grids[1].line, f"{shapes}; both need the same shape, with B not transposed")
    return [matrix for grid in grids for matrix in grid.matrices()]
