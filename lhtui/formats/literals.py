"""Matrices in brackets, as Python, NumPy and MATLAB write them: source text goes in, and matrices come out.

Nothing is evaluated, so any code that could change a matrix is refused.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats.declaring import Source, TextFormat
from lhtui.formats.players import column_player_first, refuse_transposed
from lhtui.formats.reading import MAX_DEPTH, Found, Grid, at_line, check_count, end_of, pair_up

_OPENING = re.compile(
    r"(?:\[|(?:(?<==)|(?<== ))\((?=\s*+\())"
    r"[\s\[(]{0,200}+(?:[\"']?[-+\u2212\u2013]?\.?\d|Fraction\(|np\.|nan\b|-?inf\b|(?<=\[\[))"
)
"""A bracket that opens a matrix, unlike one in a title."""
_OPENING_IN_CODE = re.compile(rf'^(?![ \t]*+(?:#|%|//))[^\n\[,;|"]*?{_OPENING.pattern}', re.MULTILINE)
"""Such a bracket where it is not inside a comment or a table's cell."""

_COMMENT_OR_PROMPT = re.compile(
    r"(?:#|%|//).*|^[ \t]*(?:```.*|>>>?|\.\.\.:?(?= )(?!.*\.\.\.)|(?:In |Out)\[\d+\]:)", re.MULTILINE
)
_WRAPPED_NUMBER = re.compile(r"\b(?:Fraction|np\.(?:float|int)\d+)\(([^(),]{1,2100})(?:,([^(),]{1,2100}))?\)")
_BRACKET = re.compile(r"[][()]")
_CALLS = r"(?:[ \t]*+(?:[\w.]*+)\()*+"
_BEFORE = re.compile(rf"\s*+(?:(?P<name>[^=:()]*+)(?:=|:=?))?{_CALLS}\s*+")
"""What may stand before a matrix on its line, like `A = np.array(`."""
_AFTER = re.compile(r"(?:[ \t,;)}]|dtype\s*=\s*[\w.'\"]+)*+")
"""What may follow it, like `, dtype=float)`."""
_MAKERS = {"", "array", "asarray", "matrix", "mat", "tensor", "game", "dataframe"}
"""Calls that leave the numbers as they are."""
_ASSIGNMENT = re.compile(r"[ \t]*+(?P<name>[A-Za-z_]\w*+)[ \t]*+[-+*/]?=(?!=)")


@dataclass
class _List:
    bracket: str
    line: int
    items: list[_List] = field(default_factory=list)
    text: str = ""
    """What stands in this list outside its inner lists."""

    @property
    def depth(self) -> int:
        return 1 + (self.items[0].depth if self.items else 0)


class _Named(NamedTuple):
    name: str
    matrix: _List


def _recognises(source: Source) -> bool:
    text = source.text
    return ("[" in text or "=" in text) and bool(_OPENING_IN_CODE.search(text))


def _read(source: Source) -> Found:
    check_count(source.text.count(","))
    text = _WRAPPED_NUMBER.sub(_bare_number, _COMMENT_OR_PROMPT.sub("", source.text))
    lists = list(_outer_lists(text))
    if not lists:
        raise at_line(1, "no payoffs were found; write a matrix like [[3, 0], [5, 1]]")
    if len(lists) == 1 and lists[0].matrix.depth == 3:
        return _three_deep(lists[0].matrix)
    for name, matrix in lists:
        refuse_transposed(name, matrix.line)
    form = BRACKETS.name
    if len(lists) == 2 and _b_comes_first(*lists):
        lists, form = lists[::-1], f"{form}, B first"
    return Found(form, pair_up([_grid(matrix) for _, matrix in lists]))


def _bare_number(wrapped: re.Match[str]) -> str:
    """`Fraction(3, 4)` becomes `3/4`, and `np.int64(3)` becomes `3`."""
    numerator, denominator = wrapped.groups()
    number = f"{numerator}/{denominator}" if denominator else numerator
    return number.replace(" ", "")


def _b_comes_first(first: _Named, second: _Named) -> bool:
    if first.name and first.name == second.name:
        raise at_line(second.matrix.line, f"{quoted(first.name)} is given twice; name the matrices A and B")
    return column_player_first(first.name, second.name, second.matrix.line)


def _outer_lists(text: str) -> Iterator[_Named]:
    """Each outermost list with the name before it. Any arithmetic around one is refused."""
    offset, line = 0, 1
    names: set[str] = set()
    while opening := _OPENING.search(text, offset):
        *lines_above, before = text[offset : opening.start()].split("\n")
        _refuse_changes(lines_above, line, names)
        line += len(lines_above)
        name = _name_of_list(before, lines_above, line)
        matrix, end = _parse(text, opening.start(), line)
        line += text.count("\n", opening.start(), end)
        offset = end_of(_AFTER, text, end)
        _refuse_code_after(text, offset, line)
        names.add(name)
        yield _Named("" if "(" in name else name, matrix)  # A line like `print(A)` is no name.
    _refuse_changes(text[offset:].split("\n"), line, names)


def _refuse_changes(lines: list[str], first_line: int, names: set[str]) -> None:
    """Once a matrix has been read, no line may compute it anew, nor A or B."""
    if not names:
        return
    for number, line in enumerate(lines, first_line):
        assignment = _ASSIGNMENT.match(line)
        if assignment and (assignment["name"] in names or assignment["name"] in ("A", "B", "AB")):
            advice = "; for B = -A or A transposed, pass --zero-sum or --symmetric instead"
            raise _code_error(number, line.strip(), advice)


def _name_of_list(before: str, lines_above: list[str], line: int) -> str:
    """The name that a list is assigned to, or else the nearest text above it."""
    lead = _BEFORE.fullmatch(before)
    calls = {call.lower() for call in re.findall(r"(\w*)\(", before[-200:])}
    if not lead or not calls <= _MAKERS:
        raise _code_error(line, before)
    name = lead["name"] or next((above for above in reversed(lines_above) if above.strip()), "")
    return name.strip(" \t=:")


def _refuse_code_after(text: str, offset: int, line: int) -> None:
    """Only another matrix may follow one on its line, with or without a name."""
    rest = text[offset : offset + 200].partition("\n")[0]
    starts_with_name_or_bracket = re.match(r"[\w\[\"']*\w|\[", rest)
    is_another_matrix = starts_with_name_or_bracket and _OPENING.search(text[offset : offset + 400])
    if rest.strip() and not is_another_matrix:
        raise _code_error(line, rest)


def _code_error(line: int, text: str, advice: str = "") -> GameError:
    cause = f"{quoted(text)} is no part of a matrix, and lhtui runs no code"
    return at_line(line, f"{cause}. Write the numbers out, like B = [[3, 0], [5, 1]]{advice}")


def _parse(text: str, offset: int, line: int) -> tuple[_List, int]:
    """The list that opens at `offset`, and where it ends."""
    open_lists: list[_List] = []
    for match in _BRACKET.finditer(text, offset):
        piece, offset = text[offset : match.start()], match.end()
        line += piece.count("\n")
        if open_lists and piece.strip(", \t\n;"):
            open_lists[-1].text += piece
        if match[0] in "[(":
            open_lists.append(_List(match[0], line))
            if len(open_lists) > MAX_DEPTH:
                raise at_line(line, f"brackets are nested deeper than the limit of {MAX_DEPTH}")
            continue
        closed = open_lists.pop()
        _check_closed(closed, match[0], line)
        if not open_lists:
            return closed, offset
        open_lists[-1].items.append(closed)
    raise at_line(open_lists[-1].line, f"this '{open_lists[-1].bracket}' is never closed")


def _check_closed(closed: _List, bracket: str, line: int) -> None:
    if closed.bracket + bracket not in ("[]", "()"):
        raise at_line(line, f"'{bracket}' does not match the '{closed.bracket}' on line {closed.line}")
    if closed.items and closed.text:
        cause = f"{quoted(closed.text)} stands between the rows; put every row in brackets"
        raise at_line(closed.line, cause)


def _words(text: str) -> list[str]:
    """A row's numbers, between commas or spaces. `3 / 4` is one, and two commas leave an empty one."""
    if "/" in text:
        text = re.sub(r"(?<!\s)\s*+/\s*+", "/", text)
    cells = text.replace("'", "").replace('"', "").strip().removesuffix(",").split(",")
    return [word for cell in cells for word in cell.split() or [""]]


def _row(row: _List) -> list[str]:
    if row.items:
        raise at_line(row.line, "this row is nested too deep; a row is a list of numbers, like [3, 0]")
    if "..." in row.text:
        raise at_line(
            row.line, "'...' stands for payoffs that were left out; print A.tolist() to get them all"
        )
    return _words(row.text)


def _grid(matrix: _List) -> Grid:
    if not matrix.items:
        return _matlab_grid(matrix)
    grid = Grid()
    for row in matrix.items:
        grid.add(_row(row), row.line)
    return grid


def _matlab_grid(matrix: _List) -> Grid:
    """A semicolon or a line end closes a row, unless the line ends in dots."""
    grid = Grid()
    lines = re.sub(r"\.\.\.[ \t]*\n", " ", matrix.text).split("\n")
    for number, line in enumerate(lines, matrix.line):
        for row in filter(str.strip, line.split(";")):
            if re.search(r"\d,\d", row) and re.search(r"\d\s++[-+\d]", row):
                cause = "commas and spaces both part these numbers; write decimals with a point"
                raise at_line(number, cause)
            grid.add(_words(row), number)
    return grid


def _three_deep(whole: _List) -> Found:
    """Either [A, B] or rows of pairs."""
    cells = [cell for row in whole.items for cell in row.items]
    pairs = all(row.items for row in whole.items) and all(len(_row(cell)) == 2 for cell in cells)
    if not pairs:
        return Found(BRACKETS.name, pair_up([_grid(matrix) for matrix in whole.items]))
    if len(whole.items) == 2 and cells[0].bracket == "[":
        cause = (
            "this could be [A, B] or rows of pairs; write A = [[...]] and B = [[...]], or each pair as (3, 1)"
        )
        raise at_line(whole.line, cause)
    grid = Grid()
    for row in whole.items:
        grid.add([word for cell in row.items for word in _row(cell)], row.line)
    return Found("a table of pairs, in brackets", grid.matrices("ijp"))


BRACKETS = TextFormat(name="matrices in brackets", recognises=_recognises, read=_read)
