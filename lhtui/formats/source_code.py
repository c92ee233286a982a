"""Finding matrices in source code, for the formats `brackets` and `r`. Nothing is evaluated.

Each format knows how its matrices are written, and `Script` deals with the code around them. Code that could
change a matrix is refused. Other lines are skipped, with a warning if they hold numbers and are not a title.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats.parsing import (
    PAIRS_ORDER,
    ParsedGame,
    column_player_first,
    error_at,
    player_named,
    refuse_transposed,
    skip,
)
from lhtui.formats.payoffs import MatrixBuilder, TextRow, build_matrices

_PROMPT = re.compile(
    r"^[ \t]*+(?:>{1,3}|(?:sage:|julia>|octave(?::\d+)?>)|(?:In ?|Out)\[\d+\](?://\w+)?(?::=|[:=])"
    r"|\.{3,4}:|\.\.\.(?= ++[^\s,])(?!.*\.\.\.))",
    re.MULTILINE,
)
_R_CONTINUATION = re.compile(r"^\+ ", re.MULTILINE)
_BLOCK_ENDS = {"(*": "*)", "/*": "*/", "#=": "=#", "%{": "%}"}
_OPERATOR = (
    r"\d//(?=[-+(\d]|\w\b(?! \w))"  # Julia's 7//2, without spaces and with them.
    r"|[\d)][ \t]*+//(?=[ \t]*+\(?-?[\d.]++\)?[ \t]*+(?:[-+*/^,;\])}#\d]|$))"
    r"|\][ \t]*+\.?//[ \t]*+-?[\d.]++[ \t;]*+$"
    r"|\}[ \t]*+//[ \t]*+(?!(?:MatrixForm|TableForm|Grid|N)\b)[A-Z]\w++[ \t;]*+$"  # Mathematica's postfix.
    r"|\d%(?=\d++\b|[,;\])}]|[ \t]++-?[\d.]++%|[ \t]*+$)"  # A percentage or a remainder.
    r"|\)[ \t]*+%(?:[*>/ox]%|%?[ \t]*+[\d.]++[ \t]*+$)"
)
"""The uses of `//` and `%` as operators, where they do not start a comment."""
_COMMENT_OR_KEPT = re.compile(
    rf"(?P<kept>{_OPERATOR}|\"[^\"\n]{{0,80}}\"(?=[ \t]*+[,)]))"
    r"|(?P<block>\(\*(?=\s|\w++[ *])|/\*|#=(?!=)|%\{(?=[ \t]*+$))|(?:#|%|//|^[ \t]*+```).*",
    re.MULTILINE,
)


def is_transcript(text: str) -> bool:
    """Whether the text was copied from an interactive session, with prompts like `>>>`."""
    return bool(_PROMPT.search(text))


def strip_comments(text: str) -> str:
    """Remove the comments and prompts of all the languages. Every line keeps its number."""
    if text.startswith("> ") or "\n> " in text:
        text = _R_CONTINUATION.sub("", text)
    text = _PROMPT.sub("", text)
    if not any(sign in text for sign in ("#", "%", "//", "*", "```")):
        return text
    last_ends = {start: text.rfind(end) for start, end in _BLOCK_ENDS.items()}
    pieces, offset = [], 0
    while mark := _COMMENT_OR_KEPT.search(text, offset):
        pieces.append(text[offset : mark.start()])
        offset = mark.end()
        if mark["block"] and last_ends[mark[0]] >= offset:
            offset = text.index(_BLOCK_ENDS[mark[0]], offset) + 2
            pieces.append(" " + "\n" * text.count("\n", mark.start(), offset))
        elif mark["block"] in ("#=", "%{"):  # Never closed, so it is a comment of one line.
            line_end = text.find("\n", offset)
            offset = line_end if line_end >= 0 else len(text)
        elif mark["kept"] or mark["block"]:
            pieces.append(mark[0])
    return "".join(pieces) + text[offset:]


_MAX_WARNINGS = 3
"""A limit on the warnings, since every row of a large matrix may get the same one."""
_BEFORE = re.compile(r"\s*+(?:(?P<name>[^=:()<]*+)(?:<?<-|=|:=?))?(?P<calls>(?:\s*+[\w.]*+\()*+)\s*+")
"""What may stand before a matrix, like `A = np.array(`."""
_AFTER = re.compile(r"(?:[ \t,;]|\s*+[)}]|\s*+dtype\s*=\s*[\w.'\"]+)*+")
"""What may follow a matrix, like `, dtype=float)`."""
_CONSTRUCTORS = {"", "array", "asarray", "matrix", "mat", "tensor", "game", "dataframe", "list"}
"""Calls that leave the numbers as they are."""
_CONTINUES_BELOW = re.compile(r"(?:\w\(|=[ \t]*+(?:\(|-|[\d.]++[ \t]*+[*/])|\d[ \t]++\*)[ \t(\\]*+$")
"""The end of a line whose expression goes on in the next."""
_CONTINUES_FROM_ABOVE = re.compile(r"\s*+(?:[-+*/@][ \t]*+[\d.]++[ \t;]*+\)|\.T\b|\.\w++\()")
_ASSIGNMENT = re.compile(
    r"(?:^|[;:])[ \t]*+(?:\w++[ \t]*+,[ \t]*+)?(?:diag\()?(?P<name>[A-Za-z_]\w*+)\)?"
    r"(?:[ \t]*+,[ \t]*+\w++(?=[ \t]*+=))?"
    r"(?:[\[(][^=\n]{0,80}[\])])?[ \t]*+(?:<?<-|[-+*/.^@:]{0,2}=(?!=))(?=[ \t]*+\S)"
)
"""An assignment to a name or to a part of it, like `B = -A`, `A[0][1] += 7` or `diag(A) <- 0`."""
_NUMBER = re.compile(r"(?<![\w.])\d")
_TITLE = re.compile(r"(?!.*(?:=|<-|\d[\s,;|]++[-(]?\d))[\W\d]*+[^\W\d]|\s*+\[\[\d\]\]\s*+$")
"""A title: words, without an assignment or two numbers in a row. R heads a list's items with [[1]]."""
_R_NAMES = re.compile(r"\s*+(?:row\.?|col|dim)names\(")
_GAME_CALL = re.compile(r"Game\(\[?(?P<arguments>[^\n]{1,80}?)\]?\)[ \t;]*+$")


@dataclass
class MatrixLiteral:
    """A matrix as it is written in the code, with the name that it is given there."""

    rows: list[TextRow]
    line: int
    name: str = ""
    row_names: Sequence[str] = ()
    column_names: Sequence[str] = ()
    holds_pairs: bool = False

    @property
    def words(self) -> list[str]:
        return [word for row in self.rows for word in row.words]

    def builder(self) -> MatrixBuilder:
        return MatrixBuilder(self.rows or [TextRow([], self.line)])  # `[]` is refused as an empty row.

    def has_same_payoffs(self, other: MatrixLiteral) -> bool:
        if [len(row.words) for row in self.rows] != [len(row.words) for row in other.rows]:
            return False
        return bool(self.builder().matrix() == other.builder().matrix())


@dataclass
class Script:
    """Code that is read once from top to bottom, with the matrices found so far and the other lines."""

    code: str
    is_transcript: bool
    advice: str
    """The advice in errors about code that would have to be run."""
    warnings: list[str] = field(default_factory=list)
    _literals: list[MatrixLiteral] = field(default_factory=list)
    _unread_lines: list[tuple[int, str]] = field(default_factory=list)

    def read_literals(self, opening: re.Pattern[str], parse: Parser) -> list[MatrixLiteral]:
        """Read all the matrices. `opening` finds the start of the next, and `parse` reads it."""
        offset, line = 0, 1
        while start := opening.search(self.code, offset):
            *above, before = self.code[offset : start.start()].split("\n")
            while above and _CONTINUES_BELOW.search(above[-1][-200:]):
                before = f"{above.pop()}\n{before}"
            self._skip_lines(above, line)
            line += self.code.count("\n", offset, start.start())
            name = self._name(before, above, line)
            literals, end = parse(self, start, line)
            offset = skip(_AFTER, self.code, end)
            self._refuse_rounding(literals, self.code[end:offset])
            line += self.code.count("\n", start.start(), offset)
            self._refuse_code_after(opening, offset, line)
            self._add(literals, name, is_assigned=bool(re.search("=|<-", before)))
        self._skip_lines(self.code[offset:].split("\n"), line)
        return self._literals

    def parsed_game(self, form: str) -> ParsedGame:
        """Return the game of the matrices that were read, with the row player's first."""
        literals = self._literals
        if not literals:
            raise error_at(1, f"no payoffs were found. {self.advice}")
        for literal in literals:
            refuse_transposed(literal.name, literal.line)
        if len(literals) == 2 and _b_comes_first(*literals):
            literals, form = literals[::-1], f"{form}, B first"
        if len(literals) == 1 and literals[0].holds_pairs:
            form, matrices = "a table of pairs, in brackets", literals[0].builder().matrices_of_pairs()
        elif pairs := next((literal for literal in literals if literal.holds_pairs), None):
            raise error_at(pairs.line, "these pairs are a whole game, but there is another matrix; keep one")
        else:
            matrices = build_matrices([literal.builder() for literal in literals])
        rows, columns = _strategy_names(literals[0], literals[-1])
        warnings = (*self.warnings[:_MAX_WARNINGS], *self._final_warnings(literals))
        how = _whose_payoffs(literals)
        return ParsedGame(form, matrices, rows=rows, columns=columns, warnings=warnings, how=how)

    def code_error(self, line: int, text: str, more_advice: str = "") -> GameError:
        cause = f"{quoted(' '.join(text[:200].split()))} is not part of a matrix, and lhtui runs no code"
        return error_at(line, f"{cause}. {self.advice}{more_advice}")

    def _add(self, literals: list[MatrixLiteral], name: str, *, is_assigned: bool) -> None:
        """Add the matrices, unless an interactive session has only printed an earlier one again."""
        if len(literals) == 1:
            literals[0].name = name
            may_repeat = self.is_transcript and not is_assigned
            earlier = [each for each in self._literals if each.name and name in ("", each.name)]
            if may_repeat and earlier and literals[0].has_same_payoffs(earlier[-1]):
                return
        self._literals += literals
        if len(self._literals) > 2:
            build_matrices([literal.builder() for literal in self._literals])  # Refuses the third.

    def _name(self, before: str, above: list[str], line: int) -> str:
        """Return the name that a matrix is assigned to, or else the nearest text above it."""
        prefix = _BEFORE.fullmatch(re.sub(r"^\s*+\w++\s*+(?:=|<-)\s*+list\(", "", before))
        if (
            not prefix
            or not {call.lower() for call in re.findall(r"(\w*)\(", prefix["calls"][-200:])} <= _CONSTRUCTORS
        ):
            raise self.code_error(line, before)
        if prefix["name"]:
            self._unread_lines.append((line, prefix["name"]))
        name = prefix["name"] or next((text for text in reversed(above) if text.strip()), "")
        name = re.sub(r"^print\((\w+)\)$|^(?:const|let|var) ", r"\1", name.strip(" \t=:$"))
        return "" if "(" in name else name

    def _skip_lines(self, lines: list[str], first_line: int) -> None:
        """Record lines without a matrix. After the first matrix, refuse an assignment to it, A or B."""
        names = {"A", "B", "AB", *(literal.name for literal in self._literals)} if self._literals else set()
        for line, text in enumerate(lines, first_line):
            if any(assignment["name"] in names for assignment in _ASSIGNMENT.finditer(text[:400])):
                advice = "; for B = -A or A transposed, pass --zero-sum or --symmetric instead"
                raise self.code_error(line, text, advice)
            if text.strip():
                self._unread_lines.append((line, text[:400]))

    def _refuse_code_after(self, opening: re.Pattern[str], offset: int, line: int) -> None:
        """Refuse whatever follows a matrix on its line or continues it, except another matrix."""
        ahead = self.code[offset : offset + 400]
        if _CONTINUES_FROM_ABOVE.match(ahead):
            raise self.code_error(line, ahead.strip().partition("\n")[0])
        rest = ahead.partition("\n")[0]
        is_another_matrix = re.match(r"[\w\[\"']*\w|[\[{]", rest) and opening.search(ahead)
        if rest.strip() and not is_another_matrix:
            raise self.code_error(line, rest)

    def _refuse_rounding(self, literals: list[MatrixLiteral], after: str) -> None:
        if cast := re.search(r"dtype\s*=\s*\S*?(?:int|bool)\w*", after):
            words = (word for literal in literals for word in literal.words)
            if "bool" in cast[0] or any(re.search(r"\.\d*[1-9]|/|[eE]-", word) for word in words):
                raise error_at(literals[0].line, f"{quoted(cast[0])} would round these payoffs; remove it")

    def _final_warnings(self, literals: list[MatrixLiteral]) -> list[str]:
        names = [literal.name for literal in literals]
        warnings = []
        doubtful = [(line, text) for line, text in self._unread_lines if _may_matter(text, names)]
        if doubtful:
            line, text = doubtful[0]
            others = f" and {len(doubtful) - 1} more" if len(doubtful) > 1 else ""
            warnings.append(
                f"Passed over line {line} ({quoted(text.strip())}){others}, since no code is run. "
                "If that changes the game, write the result into the matrices."
            )
        if [len(literal.rows) for literal in literals] == [1, 1] and None in map(_player, names):
            warnings.append(
                "The two lists were read as A and B, of one row each. "
                "If they are the rows of one matrix, put both in a further pair of brackets."
            )
        return warnings


Parser = Callable[[Script, re.Match[str], int], tuple[list[MatrixLiteral], int]]
"""A function that reads one or two matrices from a start and its line, and also returns where they end."""


def _whose_payoffs(literals: list[MatrixLiteral]) -> list[str]:
    """Say which matrix was taken for which player."""
    if len(literals) == 1:
        return [PAIRS_ORDER] if literals[0].holds_pairs else []
    a, b = (
        f"the matrix {quoted(each.name)}" if each.name else f"the matrix on line {each.line}"
        for each in literals
    )
    if a == b:
        a, b = "the first matrix", "the second"
    return [f"The row player has {a}, and the column player has {b}."]


def _may_matter(text: str, names: list[str]) -> bool:
    """Whether a skipped line has numbers outside a title, or passes other matrices to `Game(...)`."""
    if call := _GAME_CALL.search(text):
        return all(names) and call["arguments"].replace(" ", "").split(",") != names
    if not _NUMBER.search(text) or _R_NAMES.match(text):
        return False
    is_call_on_matrix = "(" in text and not set(re.findall(r"\w+", text)).isdisjoint(names)
    return is_call_on_matrix or not _TITLE.match(text)


def _player(name: str) -> int | None:
    """Return the player of a matrix's name. C1 goes by its number, though C alone is the column player's."""
    return player_named(re.sub(r"^[A-Za-z_]+(?=[12]$)", "", name))


def _b_comes_first(first: MatrixLiteral, second: MatrixLiteral) -> bool:
    if first.name and first.name == second.name:
        raise error_at(second.line, f"{quoted(first.name)} is given twice; name the matrices A and B")
    ends = first.name[-1:] + second.name[-1:]
    if first.name[:-1] == second.name[:-1] and ends in ("12", "21", "01", "10", "AB", "BA"):
        return ends[0] > ends[1]
    return column_player_first(first.name, second.name, second.line)


def _strategy_names(a: MatrixLiteral, b: MatrixLiteral) -> tuple[Sequence[str], Sequence[str]]:
    """Return the names of the rows and the columns, and refuse them if A and B order them differently."""
    for of_a, of_b, across in (
        (a.row_names, b.row_names, a.column_names),
        (a.column_names, b.column_names, a.row_names),
    ):
        if of_a and of_b and of_a != of_b and (set(of_a) == set(of_b) or of_b == across):
            cause = "the matrices list the strategies in different orders"
            raise error_at(b.line, f"{cause}; give both the same rows and columns, with B not transposed")
    return a.row_names or b.row_names, a.column_names or b.column_names
