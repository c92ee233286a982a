"""Matrices as programming languages write and print them. Nothing is evaluated.

`comments` removes what is surely no code, and `script` finds the matrices in the rest and judges all that
stands around them. `brackets` and `r` each read one family of notations.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats.parsing import (
    ParsedGame,
    column_player_first,
    error_at,
    player_named,
    refuse_transposed,
    skip,
)
from lhtui.formats.payoffs import MatrixBuilder, TextRow, build_matrices

# Source text goes in, and comes out without comments and prompts. Every line keeps its number.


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
"""Where the sign that starts a comment in one language computes in another."""
_MARK = re.compile(
    rf"(?P<kept>{_OPERATOR}|\"[^\"\n]{{0,80}}\"(?=[ \t]*+[,)]))"
    r"|(?P<block>\(\*(?=\s|\w++[ *])|/\*|#=(?!=)|%\{(?=[ \t]*+$))|(?:#|%|//|^[ \t]*+```).*",
    re.MULTILINE,
)


def is_transcript(text: str) -> bool:
    return bool(_PROMPT.search(text))


def bare_code(text: str) -> str:
    if text.startswith("> ") or "\n> " in text:
        text = _R_CONTINUATION.sub("", text)
    text = _PROMPT.sub("", text)
    if not any(sign in text for sign in ("#", "%", "//", "*", "```")):
        return text
    last_ends = {start: text.rfind(end) for start, end in _BLOCK_ENDS.items()}
    pieces, offset = [], 0
    while mark := _MARK.search(text, offset):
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


# Code without comments goes in, and the players' matrices come out.
#
# Code around a matrix that could change it is refused. Other lines are passed over, with a caution if they
# hold numbers and are no title.


_MOST_CAUTIONS = 3
"""Every row of a large matrix may raise the same doubt."""
_BEFORE = re.compile(r"\s*+(?:(?P<name>[^=:()<]*+)(?:<?<-|=|:=?))?(?P<calls>(?:\s*+[\w.]*+\()*+)\s*+")
"""What may stand before a matrix, like `A = np.array(`."""
_AFTER = re.compile(r"(?:[ \t,;]|\s*+[)}]|\s*+dtype\s*=\s*[\w.'\"]+)*+")
"""What may follow it, like `, dtype=float)`."""
_MAKERS = {"", "array", "asarray", "matrix", "mat", "tensor", "game", "dataframe", "list"}
"""Calls that leave the numbers as they are."""
_GOES_ON = re.compile(r"(?:\w\(|=[ \t]*+(?:\(|-|[\d.]++[ \t]*+[*/])|\d[ \t]++\*)[ \t(\\]*+$")
"""The end of a line whose expression goes on in the next."""
_GOES_ON_FROM_ABOVE = re.compile(r"\s*+(?:[-+*/@][ \t]*+[\d.]++[ \t;]*+\)|\.T\b|\.\w++\()")
_CHANGE = re.compile(
    r"(?:^|[;:])[ \t]*+(?:\w++[ \t]*+,[ \t]*+)?(?:diag\()?(?P<name>[A-Za-z_]\w*+)\)?"
    r"(?:[ \t]*+,[ \t]*+\w++(?=[ \t]*+=))?"
    r"(?:[\[(][^=\n]{0,80}[\])])?[ \t]*+(?:<?<-|[-+*/.^@:]{0,2}=(?!=))(?=[ \t]*+\S)"
)
"""An assignment to a name or to a part of it, like `B = -A`, `A[0][1] += 7` or `diag(A) <- 0`."""
_NUMBER = re.compile(r"(?<![\w.])\d")
_TITLE = re.compile(r"(?!.*(?:=|<-|\d[\s,;|]++[-(]?\d))[\W\d]*+[^\W\d]|\s*+\[\[\d\]\]\s*+$")
"""Words, without an assignment or two numbers in a row. R heads the items of a list with [[1]]."""
_R_NAMES = re.compile(r"\s*+(?:row\.?|col|dim)names\(")
_GAME_CALL = re.compile(r"Game\(\[?(?P<arguments>[^\n]{1,80}?)\]?\)[ \t;]*+$")


@dataclass
class MatrixLiteral:
    """Rows of numbers as they were written, each with its line."""

    rows: list[TextRow]
    line: int
    name: str = ""
    row_names: Sequence[str] = ()
    column_names: Sequence[str] = ()
    holds_pairs: bool = False

    @property
    def words(self) -> list[str]:
        return [word for row in self.rows for word in row.words]

    def grid(self) -> MatrixBuilder:
        return MatrixBuilder(self.rows or [TextRow([], self.line)])  # `[]` is refused as an empty row.

    def has_the_numbers_of(self, other: MatrixLiteral) -> bool:
        if [len(row.words) for row in self.rows] != [len(row.words) for row in other.rows]:
            return False
        return bool(self.grid().matrix() == other.grid().matrix())


@dataclass
class Script:
    """Code that is read once from top to bottom, with the matrices found so far and the other lines."""

    code: str
    is_transcript: bool
    advice: str
    """What to do about code that would have to be run."""
    warnings: list[str] = field(default_factory=list)
    _literals: list[MatrixLiteral] = field(default_factory=list)
    _passed_over: list[tuple[int, str]] = field(default_factory=list)

    def read_literals(self, opening: re.Pattern[str], parse: Parser) -> list[MatrixLiteral]:
        """`parse` reads the matrix, or the two, whose start `opening` has found."""
        offset, line = 0, 1
        while start := opening.search(self.code, offset):
            *above, before = self.code[offset : start.start()].split("\n")
            while above and _GOES_ON.search(above[-1][-200:]):
                before = f"{above.pop()}\n{before}"
            self._pass_over(above, line)
            line += self.code.count("\n", offset, start.start())
            name = self._name(before, above, line)
            literals, end = parse(self, start, line)
            offset = skip(_AFTER, self.code, end)
            self._refuse_rounding(literals, self.code[end:offset])
            line += self.code.count("\n", start.start(), offset)
            self._refuse_code_after(opening, offset, line)
            self._keep(literals, name, is_assigned=bool(re.search("=|<-", before)))
        self._pass_over(self.code[offset:].split("\n"), line)
        return self._literals

    def found(self, form: str) -> ParsedGame:
        """The game of the literals."""
        literals = self._literals
        if not literals:
            raise error_at(1, f"no payoffs were found. {self.advice}")
        for literal in literals:
            refuse_transposed(literal.name, literal.line)
        if len(literals) == 2 and _b_comes_first(*literals):
            literals, form = literals[::-1], f"{form}, B first"
        if len(literals) == 1 and literals[0].holds_pairs:
            form, matrices = "a table of pairs, in brackets", literals[0].grid().matrices_of_pairs()
        elif pairs := next((literal for literal in literals if literal.holds_pairs), None):
            raise error_at(pairs.line, "these pairs are a whole game, but there is another matrix; keep one")
        else:
            matrices = build_matrices([literal.grid() for literal in literals])
        rows, columns = _strategy_names(literals[0], literals[-1])
        warnings = (*self.warnings[:_MOST_CAUTIONS], *self._doubts(literals))
        return ParsedGame(form, matrices, rows=rows, columns=columns, warnings=warnings)

    def code_error(self, line: int, text: str, more_advice: str = "") -> GameError:
        cause = f"{quoted(' '.join(text[:200].split()))} is no part of a matrix, and lhtui runs no code"
        return error_at(line, f"{cause}. {self.advice}{more_advice}")

    def _keep(self, literals: list[MatrixLiteral], name: str, *, is_assigned: bool) -> None:
        """A prompt repeats the matrix that it was given, which is no second one."""
        if len(literals) == 1:
            literals[0].name = name
            may_repeat = self.is_transcript and not is_assigned
            earlier = [each for each in self._literals if each.name and name in ("", each.name)]
            if may_repeat and earlier and literals[0].has_the_numbers_of(earlier[-1]):
                return
        self._literals += literals
        if len(self._literals) > 2:
            build_matrices([literal.grid() for literal in self._literals])  # Refuses the third.

    def _name(self, before: str, above: list[str], line: int) -> str:
        """The name that a matrix is assigned to, or else the nearest text above it."""
        lead = _BEFORE.fullmatch(re.sub(r"^\s*+\w++\s*+(?:=|<-)\s*+list\(", "", before))
        if not lead or not {call.lower() for call in re.findall(r"(\w*)\(", lead["calls"][-200:])} <= _MAKERS:
            raise self.code_error(line, before)
        if lead["name"]:
            self._passed_over.append((line, lead["name"]))
        name = lead["name"] or next((text for text in reversed(above) if text.strip()), "")
        name = re.sub(r"^print\((\w+)\)$|^(?:const|let|var) ", r"\1", name.strip(" \t=:$"))
        return "" if "(" in name else name

    def _pass_over(self, lines: list[str], first_line: int) -> None:
        """Once a matrix has been read, no line may compute it anew, nor A or B."""
        names = {"A", "B", "AB", *(literal.name for literal in self._literals)} if self._literals else set()
        for line, text in enumerate(lines, first_line):
            if any(change["name"] in names for change in _CHANGE.finditer(text[:400])):
                advice = "; for B = -A or A transposed, pass --zero-sum or --symmetric instead"
                raise self.code_error(line, text, advice)
            if text.strip():
                self._passed_over.append((line, text[:400]))

    def _refuse_code_after(self, opening: re.Pattern[str], offset: int, line: int) -> None:
        """Only another matrix may follow one on its line, with or without a name."""
        ahead = self.code[offset : offset + 400]
        if _GOES_ON_FROM_ABOVE.match(ahead):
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

    def _doubts(self, literals: list[MatrixLiteral]) -> list[str]:
        names = [literal.name for literal in literals]
        doubts = []
        doubtful = [(line, text) for line, text in self._passed_over if _may_matter(text, names)]
        if doubtful:
            line, text = doubtful[0]
            others = f" and {len(doubtful) - 1} more" if len(doubtful) > 1 else ""
            doubts.append(
                f"Passed over line {line} ({quoted(text.strip())}){others}, since no code is run. "
                "If that changes the game, write the result into the matrices."
            )
        if [len(literal.rows) for literal in literals] == [1, 1] and None in map(_player, names):
            doubts.append(
                "The two lists were read as A and B, of one row each. "
                "If they are the rows of one matrix, put both in a further pair of brackets."
            )
        return doubts


Parser = Callable[[Script, re.Match[str], int], tuple[list[MatrixLiteral], int]]
"""Is given the start of a matrix and its line. Returns what stands there, and the offset where that ends."""


def _may_matter(text: str, names: list[str]) -> bool:
    """Whether a line holds numbers that are no title's, or makes another game of the matrices."""
    if call := _GAME_CALL.search(text):
        return all(names) and call["arguments"].replace(" ", "").split(",") != names
    if not _NUMBER.search(text) or _R_NAMES.match(text):
        return False
    is_call_on_matrix = "(" in text and not set(re.findall(r"\w+", text)).isdisjoint(names)
    return is_call_on_matrix or not _TITLE.match(text)


def _player(name: str) -> int | None:
    """A name like C1 goes by its number, although C alone is the column player's."""
    return player_named(re.sub(r"^[A-Za-z_]+(?=[12]$)", "", name))


def _b_comes_first(first: MatrixLiteral, second: MatrixLiteral) -> bool:
    if first.name and first.name == second.name:
        raise error_at(second.line, f"{quoted(first.name)} is given twice; name the matrices A and B")
    ends = first.name[-1:] + second.name[-1:]
    if first.name[:-1] == second.name[:-1] and ends in ("12", "21", "01", "10", "AB", "BA"):
        return ends[0] > ends[1]
    return column_player_first(first.name, second.name, second.line)


def _strategy_names(a: MatrixLiteral, b: MatrixLiteral) -> tuple[Sequence[str], Sequence[str]]:
    for of_a, of_b, across in (
        (a.row_names, b.row_names, a.column_names),
        (a.column_names, b.column_names, a.row_names),
    ):
        if of_a and of_b and of_a != of_b and (set(of_a) == set(of_b) or of_b == across):
            cause = "the matrices list the strategies in different orders"
            raise error_at(b.line, f"{cause}; give both the same rows and columns, with B not transposed")
    return a.row_names or b.row_names, a.column_names or b.column_names
