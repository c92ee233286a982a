"""Telling which matrix is whose: a heading goes in, and the player that it names comes out."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.text import counted, quoted
from lhtui.engine.games import edits
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, MAX_CELLS, TOO_LARGE, FractionMatrix, Matrix, check_size

# What the readers share: their result, which `build_game` makes a game of, and their errors and limits.


MAX_DEPTH = 8
"""Of brackets, and of tables in LaTeX."""
TOO_DEEP = f"brackets are nested deeper than the limit of {MAX_DEPTH}"


@dataclass(frozen=True)
class ParsedGame:
    """What a file holds: two matrices, or a lone one."""

    form: str
    """What the source was read as, in words."""
    matrices: Sequence[Matrix]
    title: str = ""
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    comment: str = ""
    warnings: Sequence[str] = ()
    """A sentence for each choice of the likelier of two readings, with the way to get the other."""


class ReadOptions(NamedTuple):
    """What the user says that the numbers mean."""

    lone: str | None = None
    """Of a lone matrix: "zero-sum" or "symmetric"."""
    costs: bool = False

    @classmethod
    def of(cls, *, zero_sum: bool, symmetric: bool, costs: bool) -> ReadOptions:
        if zero_sum and symmetric:
            raise GameError("choose one of zero-sum and symmetric")
        if zero_sum:
            return cls("zero-sum", bool(costs))
        return cls("symmetric" if symmetric else None, bool(costs))

    @property
    def flags(self) -> list[str]:
        flags = [f"--{self.lone}"] if self.lone else []
        return [*flags, "--costs"] if self.costs else flags


DEFAULT_READ_OPTIONS = ReadOptions()


class LoadedGame(NamedTuple):
    game: Game
    form: str
    """What the source was read as, in words."""
    name: str = ""
    """A GAME argument that gives this game again, if there is one."""
    stamp: str = ""
    """Tells whether its file has changed since."""
    read_options: ReadOptions = DEFAULT_READ_OPTIONS
    warnings: Sequence[str] = ()

    def negated(self) -> LoadedGame:
        """With payoffs read as costs, or costs as payoffs."""
        read_options = self.read_options._replace(costs=not self.read_options.costs)
        return self._replace(game=edits.apply(self.game, edits.NEGATE), read_options=read_options)


class LoneMatrix(GameError):
    """One matrix where two are needed. `build_game` makes the game once its meaning is known."""

    def __init__(self, parsed: ParsedGame, where: str = "") -> None:
        self.parsed = parsed
        rows, columns = parsed.matrices[0].shape
        message = (
            f"{where}there is only one matrix ({rows}×{columns}). "
            "Add the column player's after an empty line, "
            "or pass --zero-sum (B = -A) or --symmetric (B = A transposed)"
        )
        if columns > 2 and columns % 2 == 0:
            message += ". If the numbers are pairs, write each like (3, 1)"
        super().__init__(message)


def build_game(parsed: ParsedGame, lone: str | None) -> LoadedGame:
    """The game. `lone` says what a lone matrix means: "zero-sum" or "symmetric"."""
    form, rows, columns = parsed.form, parsed.rows, parsed.columns
    if len(parsed.matrices) == 2:
        if lone:
            raise GameError(f"--{lone} is for a lone matrix, but here are both players' payoffs")
        a, b = parsed.matrices
    elif not lone:
        raise LoneMatrix(parsed)
    else:
        a, form = parsed.matrices[0], f"one matrix, {lone}"
        if lone == "zero-sum":
            b = a.negated()
        else:
            b = _transposed(a, parsed.warnings)
            rows, columns = rows or columns, columns or rows
    game = Game(a, b, title=parsed.title, rows=rows, columns=columns, comment=parsed.comment)
    return LoadedGame(game, form, read_options=ReadOptions(lone), warnings=parsed.warnings)


def _transposed(matrix: Matrix, warnings: Sequence[str]) -> Matrix:
    m, n = matrix.shape
    if m != n:
        fault = f"a symmetric game needs a square matrix, and this one is {m}×{n}"
        raise GameError("; ".join([fault, *warnings]))
    numerators, denominators = matrix.block(ALL, ALL)
    return FractionMatrix(numerators.T, denominators.T)


def error_at(line: int, cause: object) -> GameError:
    return GameError(f"line {line}: {cause}")


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def skip(pattern: re.Pattern[str], text: str, offset: int) -> int:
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
        raise error_at(line, error) from None


def check_count(numbers: int) -> None:
    """Refuse, before they are stored, more numbers than the largest game has."""
    if numbers > 2 * MAX_CELLS + 2_000_000:  # Names and sizes may be among them.
        raise GameError(TOO_LARGE)


ROW_PLAYER, COLUMN_PLAYER = 0, 1

_ROW_WORDS = {"a", "1", "i", "one", "r", "row", "rows", "first"}
_COLUMN_WORDS = {"b", "2", "ii", "two", "c", "col", "cols", "column", "columns", "second"}
_FILLERS = {
    "payoff",
    "payoffs",
    "matrix",
    "utility",
    "utilities",
    "player",
    "for",
    "of",
    "to",
    "the",
    "s",
    "p",
    "u",
}
_MENTION = re.compile(r"\bplayer (1|2|i|ii|one|two|a|b)\b|\b(row|column) player\b")
_INDIRECT = re.compile(r"\b(opponent|rival|other|against|versus|vs)\b")
_TRANSPOSED = re.compile(r"(?i:transpos)|(?<!')\b[AB](?:[\^._]?[Tt]\b|'(?!s)|ᵀ)")


def player_named(heading: str) -> int | None:
    """The player of a heading such as `B =`, `row_payoffs` or `Profits of player 2`, if it has just one."""
    words = re.findall(r"[a-z]+|\d+", heading[:200].lower())
    telling = {word for word in words if word not in _FILLERS}
    is_prose = not telling <= _ROW_WORDS | _COLUMN_WORDS
    if is_prose and not _INDIRECT.search(" ".join(words)):
        telling = {match[1] or match[2] for match in _MENTION.finditer(" ".join(words))}
    if telling and telling <= _ROW_WORDS:
        return ROW_PLAYER
    if telling and telling <= _COLUMN_WORDS:
        return COLUMN_PLAYER
    return None


def column_player_first(first: str, second: str, line: int) -> bool:
    """Judge by both headings, and refuse if only one says so. `line` is where the second matrix starts."""
    players = player_named(first), player_named(second)
    if players in ((COLUMN_PLAYER, None), (None, ROW_PLAYER)):
        heading = second if players[0] is None else first
        advice = "head the matrices A and B to be sure"
        raise error_at(line, f"{quoted(heading)} suggests that B comes first; {advice}")
    return players == (COLUMN_PLAYER, ROW_PLAYER)


def refuse_transposed(heading: str, line: int) -> None:
    if len(heading) < 60 and _TRANSPOSED.search(heading) and "not" not in heading.lower():
        raise error_at(
            line,
            f"{quoted(heading)} looks transposed; give both with a "
            "row for each of the row player's strategies",
        )
