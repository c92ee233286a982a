"""What the readers share: their result and their errors.

Words go into `Numbers` or a `Grid`, and exact matrices come out. `complete` makes a game of those.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.numbers import read_number
from lhtui.common.text import counted
from lhtui.engine.games import edits
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, MAX_CELLS, Integers, Matrix, StoredMatrix, check_size, integers

MAX_DEPTH = 8
"""Of brackets."""
_WORDS_AT_ONCE = 4096
"""So many numbers are held as Python objects before they are packed into arrays."""


@dataclass(frozen=True)
class Found:
    """What a file holds: two matrices, or a lone one."""

    form: str
    """What the source was read as, in words."""
    matrices: Sequence[Matrix]
    title: str = ""
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    comment: str = ""
    cautions: Sequence[str] = ()
    """A sentence for each choice of the likelier of two readings, with the way to get the other."""


class Meaning(NamedTuple):
    """What the user says that the numbers mean."""

    lone: str | None = None
    """Of a lone matrix: "zero-sum" or "symmetric"."""
    costs: bool = False

    @classmethod
    def of(cls, *, zero_sum: bool, symmetric: bool, costs: bool) -> Meaning:
        if zero_sum and symmetric:
            raise GameError("choose one of zero-sum and symmetric")
        if zero_sum:
            return cls("zero-sum", bool(costs))
        return cls("symmetric" if symmetric else None, bool(costs))

    @property
    def flags(self) -> list[str]:
        return [f"--{name}" for name in (self.lone, "costs" if self.costs else None) if name]


AS_WRITTEN = Meaning()


class Loaded(NamedTuple):
    game: Game
    form: str
    """What the source was read as, in words."""
    name: str = ""
    """A GAME argument that gives this game again, if there is one."""
    stamp: str = ""
    """Tells whether its file has changed since."""
    meaning: Meaning = AS_WRITTEN
    cautions: Sequence[str] = ()

    def negated(self) -> Loaded:
        """With payoffs read as costs, or costs as payoffs."""
        meaning = self.meaning._replace(costs=not self.meaning.costs)
        return self._replace(game=edits.apply(self.game, edits.NEGATE), meaning=meaning)


class LoneMatrix(GameError):
    """One matrix where two are needed. `complete` makes the game once its meaning is known."""

    def __init__(self, found: Found, where: str = "") -> None:
        self.found = found
        rows, columns = found.matrices[0].shape
        message = (
            f"{where}there is only one matrix ({rows}×{columns}). "
            "Add the column player's after an empty line, "
            "or pass --zero-sum (B = -A) or --symmetric (B = A transposed)"
        )
        if columns > 2 and columns % 2 == 0:
            message += ". If the numbers are pairs, write each like (3, 1)"
        super().__init__(message)


def complete(found: Found, lone: str | None) -> Loaded:
    """The game. `lone` says what a lone matrix means: "zero-sum" or "symmetric"."""
    form, rows, columns = found.form, found.rows, found.columns
    if len(found.matrices) == 2:
        if lone:
            raise GameError(f"--{lone} is for a lone matrix, but here are both players' payoffs")
        a, b = found.matrices
    elif not lone:
        raise LoneMatrix(found)
    else:
        a, form = found.matrices[0], f"one matrix, {lone}"
        if lone == "zero-sum":
            b = a.negated()
        else:
            b = _transposed(a, found.cautions)
            rows, columns = rows or columns, columns or rows
    game = Game(a, b, title=found.title, rows=rows, columns=columns, comment=found.comment)
    return Loaded(game, form, meaning=Meaning(lone), cautions=found.cautions)


def _transposed(matrix: Matrix, cautions: Sequence[str]) -> Matrix:
    m, n = matrix.shape
    if m != n:
        fault = f"a symmetric game needs a square matrix, and this one is {m}×{n}"
        raise GameError("; ".join([fault, *cautions]))
    numerators, denominators = matrix.block(ALL, ALL)
    return StoredMatrix(numerators.T, denominators.T)


def at_line(line: int, cause: object) -> GameError:
    return GameError(f"line {line}: {cause}")


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def end_of(pattern: re.Pattern[str], text: str, offset: int) -> int:
    """The offset past whatever `pattern` matches at `offset`."""
    match = pattern.match(text, offset)
    return match.end() if match else offset


def too_many_players(count: int) -> str:
    players = "player" if count == 1 else "players"
    return f"this game has {count} {players}; Lemke-Howson needs exactly two players"


def check_size_at(line: int, rows: int, columns: int) -> None:
    """Refuse a size that a file states, naming its line."""
    try:
        check_size(rows, columns)
    except GameError as error:
        raise at_line(line, error) from None


def check_count(numbers: int) -> None:
    """Refuse, before they are stored, more numbers than the largest game has."""
    if numbers > 2 * MAX_CELLS + 2_000_000:  # Names and sizes may be among them.
        raise GameError("too large: the limit for a stored game is 25 million cells")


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
        height, width = self.shape
        if order == "ijp":
            width //= 2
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
