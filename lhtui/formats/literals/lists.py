"""Nested brackets go in, and rows of numbers come out."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from lhtui.common.text import quoted
from lhtui.formats.grids import WrittenRow
from lhtui.formats.literals.script import Literal
from lhtui.formats.reading import MAX_DEPTH, TOO_DEEP, at_line

_BRACKET = re.compile(r"[][(){}]")


@dataclass
class Nest:
    """A list in brackets, with the lists inside it."""

    bracket: str
    line: int
    gap: str = ""
    """What stands between the list before and this one."""
    items: list[Nest] = field(default_factory=list)
    text: str = ""
    """What stands in this list outside its inner lists."""

    @property
    def depth(self) -> int:
        return 1 + (self.items[0].depth if self.items else 0)


def parse(text: str, offset: int, line: int) -> tuple[Nest, int]:
    """The list that opens at `offset`, and where it ends."""
    open_lists: list[Nest] = []
    for match in _BRACKET.finditer(text, offset):
        piece, offset = text[offset : match.start()], match.end()
        line += piece.count("\n")
        if open_lists and piece.strip(", \t\n;"):
            open_lists[-1].text += piece
        if match[0] in "[({":
            open_lists.append(Nest(match[0], line, piece))
            if len(open_lists) > MAX_DEPTH:
                raise at_line(line, TOO_DEEP)
            continue
        closed = open_lists.pop()
        _check_closed(closed, match[0], line)
        if not open_lists:
            return closed, offset
        open_lists[-1].items.append(closed)
    raise at_line(open_lists[-1].line, f"this '{open_lists[-1].bracket}' is never closed")


def _check_closed(closed: Nest, bracket: str, line: int) -> None:
    if closed.bracket + bracket not in ("[]", "()", "{}"):
        raise at_line(line, f"'{bracket}' does not match the '{closed.bracket}' on line {closed.line}")
    if closed.items and closed.text:
        cause = f"{quoted(closed.text)} stands between the rows; put every row in brackets"
        raise at_line(closed.line, cause)


def literals_of(nest: Nest, cautions: list[str]) -> list[Literal]:
    """One matrix, both, or rows of pairs."""
    if nest.depth == 3:
        return _three_deep(nest, cautions)
    if _is_matrix_of_tuples(nest):
        rows: list[WrittenRow] = []
        for pair in nest.items:
            if not rows or re.search("[;\n]", pair.gap):
                rows.append(WrittenRow([], pair.line))
            rows[-1].words.extend(_row(pair, cautions))
        return [Literal(rows, nest.line, holds_pairs=True)]
    return [_matrix(nest, cautions)]


def words_of(text: str, line: int) -> list[str]:
    """A row's numbers, between commas or spaces. `3 / 4` is one, and two commas leave an empty one."""
    if "..." in text or "…" in text or "⋮" in text:
        raise at_line(line, "'...' stands for payoffs that were left out; print A.tolist() to get them all")
    if "/" in text:
        text = re.sub(r"(?<!\s)\s*+//?\s*+", "/", text)
    if "'" in text or '"' in text:
        for string in re.findall(r"\"[^\"]*+\"|'[^']*+'", text):
            if re.search(r"\d[,\s]++[-+]?\d", string):
                raise at_line(line, f"{quoted(string[1:-1])} is not one number; write one like 1200 or 3/2")
        text = text.replace("'", "").replace('"', "")
    if re.search(r"\d,\d", text) and re.search(r"\d[ \t]++[-+\d]", text):
        raise at_line(line, "commas and spaces both part these numbers; write decimals with a point")
    cells = text.replace("*^", "e").strip().removesuffix(",").split(",")  # Mathematica's 1.5*^3 is 1.5e3.
    return [word for cell in cells for word in cell.split() or [""]]


def _row(row: Nest, cautions: list[str]) -> list[str]:
    if row.items:
        raise at_line(row.line, "this row is nested too deep; a row is a list of numbers, like [3, 0]")
    if "," in row.text and (spaced := re.search(r"(?<![\d.])[\d.]++\s++[-+]?\d[\d./]*+", row.text)):
        cautions.append(
            f"On line {row.line}, {quoted(spaced[0])} was read as two payoffs. "
            "If it is one, write it like 3/2."
        )
    return words_of(row.text, row.line)


def _matrix(nest: Nest, cautions: list[str]) -> Literal:
    if not nest.items:
        return _matlab_matrix(nest)
    only_spaces_between = len(nest.items) > 1 and not any(row.gap.strip(" ") for row in nest.items)
    if only_spaces_between and "," in nest.items[0].text:
        cautions.append(
            f"The inner lists on line {nest.line} were read as rows. "
            "If they are columns, as in Julia, write the matrix by rows, like [3 0; 5 1]."
        )
    return Literal([WrittenRow(_row(row, cautions), row.line) for row in nest.items], nest.line)


def _matlab_matrix(nest: Nest) -> Literal:
    """A semicolon or a line end closes a row, unless the line ends in dots."""
    if re.search(r";;\s*+[-+.\d]", nest.text):
        raise at_line(
            nest.line, "';;' parts columns in Julia and rows in MATLAB; write rows, like [3 0; 5 1]"
        )
    lines = re.sub(r"\.\.\.[ \t]*\n", " ", nest.text).split("\n")
    rows = [
        WrittenRow(words_of(row, line), line)
        for line, text in enumerate(lines, nest.line)
        for row in filter(str.strip, text.split(";"))
    ]
    return Literal(rows, nest.line)


def _is_matrix_of_tuples(nest: Nest) -> bool:
    """Like Julia's `[(3, 3) (0, 5); (5, 0) (1, 1)]`, and unlike a list with a tuple for each row."""
    if not all(item.bracket == "(" and len(words_of(item.text, item.line)) == 2 for item in nest.items):
        return False
    gaps = [item.gap for item in nest.items[1:]]
    within_rows = [gap for gap in gaps if not re.search("[;\n]", gap)]
    commas_alone_part_them = all("," in gap for gap in gaps)
    return bool(within_rows) and not commas_alone_part_them


def _three_deep(whole: Nest, cautions: list[str]) -> list[Literal]:
    """Either [A, B] or rows of pairs."""
    cells = [cell for row in whole.items for cell in row.items]
    if not (all(row.items for row in whole.items) and all(len(_row(cell, [])) == 2 for cell in cells)):
        return [_matrix(matrix, cautions) for matrix in whole.items]
    if len(whole.items) == 2 and cells[0].bracket != "(":
        advice = "write A = [[...]] and B = [[...]], or each pair as (3, 1)"
        raise at_line(whole.line, f"this could be [A, B] or rows of pairs; {advice}")
    rows = [
        WrittenRow([word for cell in row.items for word in _row(cell, cautions)], row.line)
        for row in whole.items
    ]
    return [Literal(rows, whole.line, holds_pairs=True)]
