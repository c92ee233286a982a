"""What the readers share: their result, which `complete` makes a game of, and their errors and limits."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.text import counted
from lhtui.engine.games import edits
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, MAX_CELLS, TOO_LARGE, Matrix, StoredMatrix, check_size

MAX_DEPTH = 8
"""Of brackets, and of tables in LaTeX."""
TOO_DEEP = f"brackets are nested deeper than the limit of {MAX_DEPTH}"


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
        flags = [f"--{self.lone}"] if self.lone else []
        return [*flags, "--costs"] if self.costs else flags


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


def not_two_players(count: int) -> str:
    return f"this game has {counted(count, 'player')}; Lemke-Howson needs exactly two players"


def check_size_at(line: int, rows: int, columns: int) -> None:
    """Refuse a size that a file states, naming its line."""
    try:
        check_size(rows, columns)
    except GameError as error:
        raise at_line(line, error) from None


def check_count(numbers: int) -> None:
    """Refuse, before they are stored, more numbers than the largest game has."""
    if numbers > 2 * MAX_CELLS + 2_000_000:  # Names and sizes may be among them.
        raise GameError(TOO_LARGE)
