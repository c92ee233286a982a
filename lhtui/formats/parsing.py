"""What the readers of all formats share: their results, errors and limits, and whose matrix is whose.

A reader returns a `ParsedGame`, which `build_game` turns into a `LoadedGame`.
"""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_fraction, format_exact
from lhtui.common.text import counted, printable, quoted
from lhtui.engine.games import edits
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, MAX_CELLS, TOO_LARGE, FractionMatrix, Matrix, check_size
from lhtui.formats.flags import FLAGS, Setting, format_setting

MAX_DEPTH = 8
"""How deep brackets, and tables in LaTeX, may be nested."""
TOO_DEEP = f"brackets are nested deeper than the limit of {MAX_DEPTH}"
PAIRS_ORDER = "The first payoff of each pair is the row player's."


@dataclass(frozen=True)
class ParsedGame:
    """What a reader found in a file: both players' matrices or a lone one, with any names."""

    form: str
    """What the source was read as, in words, like "a table of pairs (CSV)"."""
    matrices: Sequence[Matrix]
    title: str = ""
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    comment: str = ""
    warnings: Sequence[str] = ()
    """For each place that could be read in two ways, which was chosen and how to get the other."""
    how: Sequence[str] = ()
    """Sentences on how it was read: the header, the names, whose matrix is whose, what was passed over."""


class ReadOptions(NamedTuple):
    """How the user asks for a game to be read."""

    lone: str | None = None
    """The game that a lone matrix stands for: "zero-sum" or "symmetric"."""
    costs: bool = False
    header: bool | None = None
    """Whether the table's first line names its columns. None leaves that to the reader."""
    row_names: bool | None = None
    """Whether the table's first column names its rows. None leaves that to the reader."""
    drop: tuple[str, ...] = ()
    """The names of rows and columns to leave out."""
    diagonal: str | None = None
    """The payoff that the empty cells of the diagonal stand for."""
    pairs: bool = False
    """Whether each two numbers in a row are one cell's payoffs."""

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> ReadOptions:
        """Pick the options from among `values`, and check them.

        As in the keywords of `load`, `zero_sum` or `symmetric` may stand in place of the field `lone`.
        """
        given = cls(**{name: values[name] for name in cls._fields if name in values})
        zero_sum, symmetric = values.get("zero_sum"), values.get("symmetric")
        if zero_sum and symmetric:
            raise GameError("choose one of zero-sum and symmetric")
        if zero_sum or symmetric:
            given = given._replace(lone="zero-sum" if zero_sum else "symmetric")
        if given.lone not in (None, "zero-sum", "symmetric"):
            raise GameError(f"a lone matrix is zero-sum or symmetric, not {quoted(str(given.lone))}")
        if given.lone and given.pairs is True:
            raise GameError(f"choose one of pairs and {given.lone}: pairs hold both players' payoffs")
        return cls(
            given.lone,
            bool(given.costs),
            _checked_switch("header", given.header),
            _checked_switch("row_names", given.row_names),
            _checked_names(given.drop),
            _checked_diagonal(given.diagonal),
            bool(_checked_switch("pairs", given.pairs)),
        )

    def with_settings(self, settings: Iterable[Setting]) -> ReadOptions:
        """Return these options as changed by further flags."""
        fields = self._asdict()
        for flag, argument in settings:
            value = argument if flag.argument else flag.value
            fields[flag.field] = (*fields[flag.field], value) if flag.repeats else value
        return self.of(fields)

    @property
    def settings(self) -> list[Setting]:
        found: list[Setting] = []
        for flag in FLAGS.values():
            value = getattr(self, flag.field)
            if flag.repeats:
                found += ((flag, each) for each in value)
            elif flag.argument and value is not None:
                found.append((flag, value))
            elif value == flag.value:
                found.append((flag, ""))
        return found

    @property
    def flags(self) -> list[str]:
        """The flags that ask for these options, each with its argument and quoted for a shell."""
        return list(map(format_setting, self.settings))

    @property
    def arguments(self) -> list[str]:
        """The flags as the separate words of a command line."""
        return shlex.split(" ".join(self.flags))

    @property
    def table_flags(self) -> list[str]:
        """Those of the flags that overrule the table reader."""
        return self._replace(lone=None, costs=False).flags

    def to_json(self) -> dict[str, Any]:
        """Return the fields to store. Those for tables need a later version, and are left out if unused."""
        return self._asdict() if self.table_flags else {"lone": self.lone, "costs": self.costs}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> ReadOptions:
        """Read stored options. Fields that an earlier version lacks get their defaults."""
        return cls.of(stored)


def _checked_switch(name: str, value: object) -> bool | None:
    # 0 and 1 are refused, since pandas' header=0 means that there is a header.
    if value is not None and not isinstance(value, bool | np.bool_):
        raise GameError(f"{name} must be True or False, not {quoted(str(value))}")
    return None if value is None else bool(value)


def _checked_names(drop: object) -> tuple[str, ...]:
    if drop is None:
        return ()
    names = list(drop) if isinstance(drop, Iterable) and not isinstance(drop, str | bytes) else [drop]
    for name in names:
        if not isinstance(name, str) or not printable(name):
            raise GameError(f"drop takes the names of rows or columns as text, not {quoted(str(name))}")
    return tuple(dict.fromkeys(printable(str(name)) for name in names))


def _checked_diagonal(value: object) -> str | None:
    """Check the diagonal's payoff, and write it in one way, so that 0.5 and 1/2 are the same option."""
    try:
        return None if value is None else format_exact(as_fraction(value))
    except GameError as error:
        raise GameError(f"diagonal must be a number: {error}") from None


DEFAULT_READ_OPTIONS = ReadOptions()


class LoadedGame(NamedTuple):
    """A game, with where it came from and how it was read."""

    game: Game
    form: str
    """What the source was read as, in words."""
    name: str = ""
    """A GAME argument that gives this game again, if there is one."""
    stamp: str = ""
    """The `file_stamp` of its file when that was read."""
    read_options: ReadOptions = DEFAULT_READ_OPTIONS
    warnings: Sequence[str] = ()
    how: Sequence[str] = ()

    @property
    def title(self) -> str:
        """The game's title, or else the name of its file."""
        return self.game.title or printable(os.path.basename(self.name))

    def negated(self) -> LoadedGame:
        """Return the game with its payoffs read as costs, or its costs as payoffs."""
        read_options = self.read_options._replace(costs=not self.read_options.costs)
        return self._replace(game=edits.apply(self.game, edits.NEGATE), read_options=read_options)


def _lone_matrix_error(rows: int, columns: int) -> GameError:
    message = (
        f"there is only one matrix ({rows}×{columns}). "
        "Add the column player's after an empty line, or pass --zero-sum (B = -A)"
    )
    if rows == columns:
        message += " or --symmetric (B = A transposed)"
    if columns > 2 and columns % 2 == 0:
        message += ". If the numbers are pairs, pass --pairs"
    return GameError(message)


def build_game(parsed: ParsedGame, lone: str | None) -> LoadedGame:
    """Make the game. `lone` says how B follows from a lone matrix: "zero-sum" or "symmetric"."""
    form, rows, columns = parsed.form, parsed.rows, parsed.columns
    if len(parsed.matrices) == 2:
        if lone:
            raise GameError(f"--{lone} is for a lone matrix, but here are both players' payoffs")
        a, b = parsed.matrices
    elif not lone:
        raise _lone_matrix_error(*parsed.matrices[0].shape)
    else:
        a, form = parsed.matrices[0], f"one matrix, {lone}"
        if lone == "zero-sum":
            b = a.negated()
        else:
            b = _transposed(a, parsed.warnings)
            rows, columns = rows or columns, columns or rows
    game = Game(a, b, title=parsed.title, rows=rows, columns=columns, comment=parsed.comment)
    return LoadedGame(game, form, read_options=ReadOptions(lone), warnings=parsed.warnings, how=parsed.how)


def _transposed(matrix: Matrix, warnings: Sequence[str]) -> Matrix:
    m, n = matrix.shape
    if m != n:
        cause = f"a symmetric game needs a square matrix, and this one is {m}×{n}"
        raise GameError("; ".join([cause, *warnings]))
    numerators, denominators = matrix.block(ALL, ALL)
    return FractionMatrix(numerators.T, denominators.T)


def error_at(line: int, cause: object) -> GameError:
    return GameError(f"line {line}: {cause}")


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def skip(pattern: re.Pattern[str], text: str, offset: int) -> int:
    """Return the offset past whatever `pattern` matches at `offset`."""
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
_IGNORED_WORDS = {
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
_PLAYER_IN_PROSE = re.compile(r"\bplayer (1|2|i|ii|one|two|a|b)\b|\b(row|column) player\b")
_OPPONENT = re.compile(r"\b(opponent|rival|other|against|versus|vs)\b")
_TRANSPOSED = re.compile(r"(?i:transpos)|(?<!')\b(?!At \w)[AB](?:[\^._]?[Tt]\b|'(?!s)|ᵀ)")


def player_named(heading: str) -> int | None:
    """Return the player that a heading like `B =` or `Profits of player 2` names, if it names just one."""
    words = re.findall(r"[a-z]+|\d+", heading[:200].lower())
    keywords = {word for word in words if word not in _IGNORED_WORDS}
    is_prose = not keywords <= _ROW_WORDS | _COLUMN_WORDS
    if is_prose and not _OPPONENT.search(" ".join(words)):
        keywords = {match[1] or match[2] for match in _PLAYER_IN_PROSE.finditer(" ".join(words))}
    if keywords and keywords <= _ROW_WORDS:
        return ROW_PLAYER
    if keywords and keywords <= _COLUMN_WORDS:
        return COLUMN_PLAYER
    return None


def column_player_first(first: str, second: str, line: int) -> bool:
    """Tell from the headings of two matrices whether B stands before A.

    If only one of them says so, this raises an error at `line`, where the second matrix starts.
    """
    players = player_named(first), player_named(second)
    if players in ((COLUMN_PLAYER, None), (None, ROW_PLAYER)):
        heading = second if players[0] is None else first
        advice = "head the matrices A and B to be sure"
        raise error_at(line, f"{quoted(heading)} suggests that B comes first; {advice}")
    return players == (COLUMN_PLAYER, ROW_PLAYER)


def refuse_transposed(heading: str, line: int) -> None:
    """Refuse a matrix whose heading says that it is transposed, like `B^T`."""
    if len(heading) < 60 and _TRANSPOSED.search(heading) and "not" not in heading.lower():
        advice = "give both with a row for each of the row player's strategies"
        raise error_at(line, f"{quoted(heading)} looks transposed; {advice}")
