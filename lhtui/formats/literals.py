"""Matrices in brackets, as Python, NumPy and MATLAB write them. Nothing is evaluated."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats.players import column_player_first, refuse_transposed
from lhtui.formats.reading import MAX_DEPTH, Found, Grid, at_line, check_count, pair_up

START = re.compile(
    r"(?:\[|(?:(?<==)|(?<== ))\((?=\s*+\())"
    r"[\s\[(]{0,200}+(?:[\"']?[-+\u2212\u2013]?\.?\d|Fraction\(|np\.|nan\b|-?inf\b|(?<=\[\[))"
)
"""A bracket that opens a matrix, unlike one in a title."""
FIRST = re.compile(rf'^(?![ \t]*+(?:#|%|//))[^\n\[,;|"]*?{START.pattern}', re.MULTILINE)
"""Such a bracket where it is not inside a comment or a table's cell."""

_COMMENT = re.compile(
    r"(?:#|%|//).*|^[ \t]*(?:```.*|>>>?|\.\.\.:?(?= )(?!.*\.\.\.)|(?:In |Out)\[\d+\]:)", re.MULTILINE
)
_WRAPPED = re.compile(r"\b(?:Fraction|np\.(?:float|int)\d+)\(([^(),]{1,2100})(?:,([^(),]{1,2100}))?\)")
_BRACKET = re.compile(r"[][()]")
_CALLS = r"(?:[ \t]*+(?:[\w.]*+)\()*+"
_BEFORE = re.compile(rf"\s*+(?:(?P<name>[^=:()]*+)(?:=|:=?))?{_CALLS}\s*+")
_AFTER = re.compile(r"(?:[ \t,;)}]|dtype\s*=\s*[\w.'\"]+)*+")
_MAKERS = {"", "array", "asarray", "matrix", "mat", "tensor", "game", "dataframe"}
_CHANGE = re.compile(r"[ \t]*+([A-Za-z_]\w*+)[ \t]*+[-+*/]?=(?!=)")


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


def read(text: str) -> Found:
    check_count(text.count(","))
    text = _WRAPPED.sub(
        lambda match: "/".join(filter(None, match.groups())).replace(" ", ""), _COMMENT.sub("", text)
    )
    lists = list(_outer_lists(text))
    if not lists:
        raise at_line(1, "no payoffs were found; write a matrix like [[3, 0], [5, 1]]")
    if len(lists) == 1 and lists[0][1].depth == 3:
        return _three_deep(lists[0][1])
    for name, matrix in lists:
        refuse_transposed(name, matrix.line)
    swapped = len(lists) == 2 and column_player_first(lists[0][0], lists[1][0], lists[1][1].line)
    if len(lists) == 2 and lists[0][0] == lists[1][0] != "":
        raise at_line(lists[1][1].line, f"{quoted(lists[0][0])} is given twice; name the matrices A and B")
    grids = [_grid(matrix) for _, matrix in (lists[::-1] if swapped else lists)]
    return Found("matrices in brackets" + ", B first" * swapped, pair_up(grids))


def _outer_lists(text: str) -> Iterator[tuple[str, _List]]:
    """Each outermost list with the name before it. Any arithmetic around one is refused."""
    offset, line = 0, 1
    names: set[str] = set()
    while True:
        start = START.search(text, offset)
        *between, before = text[offset : start.start() if start else len(text)].split("\n")
        for number, other in enumerate([*between, "" if start else before], line):
            if (change := _CHANGE.match(other)) and (change[1] in names or (names and change[1] in "AB")):
                raise _code(
                    number,
                    other.strip(),
                    "; for B = -A or A transposed, pass --zero-sum or --symmetric instead",
                )
        if not start:
            return
        line += len(between)
        lead = _BEFORE.fullmatch(before)
        if not lead or not {call.lower() for call in re.findall(r"(\w*)\(", before[-200:])} <= _MAKERS:
            raise _code(line, before)
        found, end = _parse(text, start.start(), line)
        line += text.count("\n", start.start(), end)
        offset = _AFTER.match(text, end).end()  # type: ignore[union-attr]
        rest = text[offset : offset + 200].partition("\n")[0]
        if rest.strip() and not (
            START.search(text[offset : offset + 400]) and re.match(r"[\w\[\"']*\w|\[", rest)
        ):
            raise _code(line, rest)
        name = (lead["name"] or next((above for above in reversed(between) if above.strip()), "")).strip(
            " \t=:"
        )
        names.add(name)
        yield (name if "(" not in name else ""), found


def _code(line: int, text: str, advice: str = "") -> GameError:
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
        if closed.bracket + match[0] not in ("[]", "()"):
            raise at_line(line, f"'{match[0]}' does not match the '{closed.bracket}' on line {closed.line}")
        if closed.items and closed.text:
            raise at_line(
                closed.line, f"{quoted(closed.text)} stands between the rows; put every row in brackets"
            )
        if not open_lists:
            return closed, offset
        open_lists[-1].items.append(closed)
    raise at_line(open_lists[-1].line, f"this '{open_lists[-1].bracket}' is never closed")


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<!\s)\s*+/\s*+", "/", text) if "/" in text else text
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
    grid = Grid()
    for row in matrix.items:
        grid.add(_row(row), row.line)
    if not matrix.items:  # MATLAB: a semicolon or a line end closes a row, unless the line ends in dots.
        for number, line in enumerate(re.sub(r"\.\.\.[ \t]*\n", " ", matrix.text).split("\n"), matrix.line):
            for cells in filter(str.strip, line.split(";")):
                if re.search(r"\d,\d", cells) and re.search(r"\d\s++[-+\d]", cells):
                    raise at_line(
                        number, "commas and spaces both part these numbers; write decimals with a point"
                    )
                grid.add(_words(cells), number)
    return grid


def _three_deep(whole: _List) -> Found:
    """Either [A, B] or rows of pairs."""
    cells = [cell for row in whole.items for cell in row.items]
    pairs = all(row.items for row in whole.items) and all(len(_row(cell)) == 2 for cell in cells)
    if not pairs:
        return Found("matrices in brackets", pair_up([_grid(matrix) for matrix in whole.items]))
    if len(whole.items) == 2 and cells[0].bracket == "[":
        cause = (
            "this could be [A, B] or rows of pairs; write A = [[...]] and B = [[...]], or each pair as (3, 1)"
        )
        raise at_line(whole.line, cause)
    grid = Grid()
    for row in whole.items:
        grid.add([word for cell in row.items for word in _row(cell)], row.line)
    return Found("a table of pairs, in brackets", grid.matrices("ijp"))
