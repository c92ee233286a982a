"""Matrices in brackets, as Python, NumPy, Sage, MATLAB, Julia and Mathematica write and print them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from lhtui.common.text import counted, quoted
from lhtui.formats.declarations import SourceText, TextFormat
from lhtui.formats.parsing import MAX_DEPTH, TOO_DEEP, ParsedGame, check_count, error_at, line_of
from lhtui.formats.payoffs import TextRow
from lhtui.formats.source_code import MatrixLiteral, Script, is_transcript, strip_comments

_SIGN = r"[-+\u2212\u2013]?"
_LIST = (
    r"(?:\[|(?:(?<==)|(?<== ))\((?=\s*+\()"
    r"|(?<![\w\\}^{])\{(?=(?:\s*+\{){1,8}+[^{}\n]{1,2100}+(?<=[\d.\s])\}\s*+[,}]))"
    rf"[\s\[({{]{{0,200}}+(?:[\"']?{_SIGN}\.?\d|Fraction\(|Rational[(\[]|np\.|nan\b|-?inf\b|(?<=\[\[))"
)
"""A bracket that opens a matrix, unlike one in a title."""
_JULIA_HEADING = r"(?<!\d)(?P<height>\d{1,9})[×x]\d++ (?:Matrix|Array)\{(?!Tuple).{1,60}\}:[ \t]*+\n"
_SAGE_CALL = (
    r"\b[Mm]atrix\(\s*+(?=[QZR\d])(?:(?:QQ|ZZ|RR|RDF)\s*+,\s*+)?"
    r"(?:(?P<rows>\d{1,9})\s*+,\s*+(?:(?P<columns>\d{1,9})\s*+,\s*+)?)?"
)
_JULIA_TYPE = r"\b(?:Float64|Int(?:64)?|Rational(?:\{\w+\})?)"
_OPENING = re.compile(rf"{_JULIA_HEADING}|(?:{_SAGE_CALL}|{_JULIA_TYPE})?(?P<list>{_LIST})")
_OPENING_IN_CODE = re.compile(
    rf"""^(?![ \t]*+(?:#|%|//|\(++'))(?:[^\n\[,;|"]*?(?:{_SAGE_CALL})?{_LIST}|{_JULIA_HEADING})""",
    re.MULTILINE,
)
"""The start of a matrix that is not inside a comment, a table's cell or a tuple of names."""
_WRAPPED_NUMBER = re.compile(
    r"\b(?:Fraction|(?:\w+\.)?Rational|np\.(?:float|int)\d+)\(([^(),]{1,2100})(?:,([^(),]{1,2100}))?\)"
)
_SAGE_ROW = r"[ \t]*+\[[^][,;\n]++\][ \t]*+"
_SAGE_ROWS = re.compile(rf"{_SAGE_ROW}(?:\n{_SAGE_ROW}$)++", re.MULTILINE)
"""A matrix as Sage prints it: each row in brackets of its own, with none around them all."""
_PYTHON = re.compile(r"\b(?:np\.|numpy\b|sage:)|>>>")
_BRACKET = re.compile(r"[][(){}]")


@dataclass
class _NestedList:
    """A list in brackets, with the lists inside it."""

    bracket: str
    line: int
    gap: str = ""
    """What stands between the list before and this one."""
    items: list[_NestedList] = field(default_factory=list)
    text: str = ""
    """What stands in this list outside its inner lists."""

    @property
    def depth(self) -> int:
        return 1 + (self.items[0].depth if self.items else 0)


def _recognises(source: SourceText) -> bool:
    text = source.text
    return any(sign in text for sign in "[={") and bool(_OPENING_IN_CODE.search(text))


def _read(source: SourceText) -> ParsedGame:
    check_count(source.text.count(","))
    code = _WRAPPED_NUMBER.sub(_bare_number, strip_comments(source.text))
    script = Script(code, is_transcript(source.text), "Write the numbers out, like B = [[3, 0], [5, 1]]")
    if "//" in code:
        _check_double_slashes(script, is_python=bool(_PYTHON.search(source.text)))
    script.read_literals(_OPENING, _parse)
    return script.parsed_game(BRACKETS.name)


def _bare_number(wrapped: re.Match[str]) -> str:
    """Rewrite `Fraction(3, 4)` as `3/4`, and `np.int64(3)` as `3`."""
    return "/".join(part.strip() for part in wrapped.groups() if part)


def _check_double_slashes(script: Script, *, is_python: bool) -> None:
    """Warn where `7//2` may not be Julia's fraction, and refuse it in Python, which rounds it down."""
    in_nested_list = re.search(r"\[\s*+\[[^=]{0,2000}?(\d++ *+// *+-?\d++)", script.code)
    like_a_comment = re.search(r"(?<!\d)(\d++ ++// *+\d++) *+$", script.code, re.MULTILINE)
    if doubtful := in_nested_list or like_a_comment:
        line, number = line_of(script.code, doubtful.start(1)), quoted(doubtful[1])
        if is_python:
            cause = f"{number} is a fraction in Julia, but Python rounds it down"
            raise error_at(line, f"{cause}; write it with one slash, or write the whole number")
        script.warnings.append(
            f"On line {line}, {number} was read as a fraction, as in Julia. "
            "If // rounds down or starts a comment, write the whole number alone."
        )


def _parse(script: Script, start: re.Match[str], line: int) -> tuple[list[MatrixLiteral], int]:
    """Read a matrix as Julia or Sage prints it, or else as nested lists."""
    code = script.code
    if start["height"]:
        lines = re.compile(rf"(?:.*+\n){{0,{max(int(start['height']) - 1, 0)}}}+.*+").match(code, start.end())
        assert lines  # The pattern may be empty.
        return [_printed_matrix(lines[0], line + 1)], lines.end()
    if stacked := _SAGE_ROWS.match(code, start.start()):
        if stacked[0].count("\n") == 1 and not script.is_transcript and code.count("[") == 2:
            script.warnings.append(
                "The two lists were read as the rows of one matrix. For a game of one row, name them A and B."
            )
        return [_printed_matrix(re.sub(r"[][]", " ", stacked[0]), line)], stacked.end()
    nested, end = _parse_list(
        code, start.start("list"), line + code.count("\n", start.start(), start.start("list"))
    )
    literals = _literals(nested, script.warnings)
    if start["rows"]:
        _reshape(literals[0], int(start["rows"]), int(start["columns"] or 0), is_flat=not nested.items)
    return literals, end


def _printed_matrix(text: str, first_line: int) -> MatrixLiteral:
    lines = enumerate(text.split("\n"), first_line)
    return MatrixLiteral([TextRow(_split_row(row, line), line) for line, row in lines], first_line)


def _reshape(literal: MatrixLiteral, rows: int, columns: int, *, is_flat: bool) -> None:
    """Give a matrix the size that its call states. Sage and SymPy fill `matrix(2, 3, [...])` by rows."""
    words = literal.words
    columns = columns or len(words) // max(rows, 1)
    if not words or rows * columns != len(words) or not (is_flat or len(literal.rows) == rows):
        cause = f"these {counted(len(words), 'payoff')} do not make a {rows}×{columns} matrix"
        raise error_at(literal.line, f"{cause}; correct the size")
    literal.rows = [TextRow(words[at : at + columns], literal.line) for at in range(0, len(words), columns)]


def _parse_list(text: str, offset: int, line: int) -> tuple[_NestedList, int]:
    """Return the list that opens at `offset`, and the offset of its end."""
    open_lists: list[_NestedList] = []
    for match in _BRACKET.finditer(text, offset):
        piece, offset = text[offset : match.start()], match.end()
        line += piece.count("\n")
        if open_lists and piece.strip(", \t\n;"):
            open_lists[-1].text += piece
        if match[0] in "[({":
            open_lists.append(_NestedList(match[0], line, piece))
            if len(open_lists) > MAX_DEPTH:
                raise error_at(line, TOO_DEEP)
            continue
        closed = open_lists.pop()
        _check_closed(closed, match[0], line)
        if not open_lists:
            return closed, offset
        open_lists[-1].items.append(closed)
    raise error_at(open_lists[-1].line, f"this '{open_lists[-1].bracket}' is never closed")


def _check_closed(closed: _NestedList, bracket: str, line: int) -> None:
    if closed.bracket + bracket not in ("[]", "()", "{}"):
        raise error_at(line, f"'{bracket}' does not match the '{closed.bracket}' on line {closed.line}")
    if closed.items and closed.text:
        cause = f"{quoted(closed.text)} stands between the rows; put every row in brackets"
        raise error_at(closed.line, cause)


def _literals(nested: _NestedList, warnings: list[str]) -> list[MatrixLiteral]:
    """Read nested lists as one matrix, as both players' matrices, or as rows of pairs."""
    if nested.depth == 3:
        return _literals_of_depth_three(nested, warnings)
    if _is_matrix_of_tuples(nested):
        rows: list[TextRow] = []
        for pair in nested.items:
            if not rows or re.search("[;\n]", pair.gap):
                rows.append(TextRow([], pair.line))
            rows[-1].words.extend(_row(pair, warnings))
        return [MatrixLiteral(rows, nested.line, holds_pairs=True)]
    return [_matrix(nested, warnings)]


def _split_row(text: str, line: int) -> list[str]:
    """Split a row at commas or spaces. `3 / 4` is one number, and two commas leave an empty one."""
    if "..." in text or "…" in text or "⋮" in text:
        raise error_at(line, "'...' stands for payoffs that were left out; print A.tolist() to get them all")
    if "/" in text:
        text = re.sub(r"(?<!\s)\s*+//?\s*+", "/", text)
    if "'" in text or '"' in text:
        for string in re.findall(r"\"[^\"]*+\"|'[^']*+'", text):
            if re.search(r"\d[,\s]++[-+]?\d", string):
                raise error_at(line, f"{quoted(string[1:-1])} is not one number; write one like 1200 or 3/2")
        text = text.replace("'", "").replace('"', "")
    if re.search(r"\d,\d", text) and re.search(r"\d[ \t]++[-+\d]", text):
        raise error_at(line, "commas and spaces both separate these numbers; write decimals with a point")
    cells = text.replace("*^", "e").strip().removesuffix(",").split(",")  # Mathematica's 1.5*^3 is 1.5e3.
    return [word for cell in cells for word in cell.split() or [""]]


def _row(row: _NestedList, warnings: list[str]) -> list[str]:
    if row.items:
        raise error_at(row.line, "this row is nested too deep; a row is a list of numbers, like [3, 0]")
    if "," in row.text and (spaced := re.search(r"(?<![\d.])[\d.]++\s++[-+]?\d[\d./]*+", row.text)):
        warnings.append(
            f"On line {row.line}, {quoted(spaced[0])} was read as two payoffs. "
            "If it is one, write it like 3/2."
        )
    return _split_row(row.text, row.line)


def _matrix(nested: _NestedList, warnings: list[str]) -> MatrixLiteral:
    if not nested.items:
        return _matlab_matrix(nested)
    only_spaces_between = len(nested.items) > 1 and not any(row.gap.strip(" ") for row in nested.items)
    if only_spaces_between and "," in nested.items[0].text:
        warnings.append(
            f"The inner lists on line {nested.line} were read as rows. "
            "If they are columns, as in Julia, write the matrix by rows, like [3 0; 5 1]."
        )
    return MatrixLiteral([TextRow(_row(row, warnings), row.line) for row in nested.items], nested.line)


def _matlab_matrix(nested: _NestedList) -> MatrixLiteral:
    """Read `[3 0; 5 1]`. A semicolon or a line end closes a row, unless the line ends in dots."""
    if re.search(r";;\s*+[-+.\d]", nested.text):
        raise error_at(
            nested.line, "';;' separates columns in Julia and rows in MATLAB; write rows, like [3 0; 5 1]"
        )
    lines = re.sub(r"\.\.\.[ \t]*\n", " ", nested.text).split("\n")
    rows = [
        TextRow(_split_row(row, line), line)
        for line, text in enumerate(lines, nested.line)
        for row in filter(str.strip, text.split(";"))
    ]
    return MatrixLiteral(rows, nested.line)


def _is_matrix_of_tuples(nested: _NestedList) -> bool:
    """Whether each tuple is a cell, as in Julia's `[(3, 3) (0, 5); (5, 0) (1, 1)]`, and not a row."""
    if not all(item.bracket == "(" and len(_split_row(item.text, item.line)) == 2 for item in nested.items):
        return False
    gaps = [item.gap for item in nested.items[1:]]
    within_rows = [gap for gap in gaps if not re.search("[;\n]", gap)]
    only_commas_between = all("," in gap for gap in gaps)
    return bool(within_rows) and not only_commas_between


def _literals_of_depth_three(nested: _NestedList, warnings: list[str]) -> list[MatrixLiteral]:
    """Read lists that are nested three deep, as [A, B] or as rows of pairs."""
    cells = [cell for row in nested.items for cell in row.items]
    if not (all(row.items for row in nested.items) and all(len(_row(cell, [])) == 2 for cell in cells)):
        return [_matrix(matrix, warnings) for matrix in nested.items]
    if len(nested.items) == 2 and cells[0].bracket != "(":
        advice = "write A = [[...]] and B = [[...]], or each pair as (3, 1)"
        raise error_at(nested.line, f"this could be [A, B] or rows of pairs; {advice}")
    rows = [
        TextRow([word for cell in row.items for word in _row(cell, warnings)], row.line)
        for row in nested.items
    ]
    return [MatrixLiteral(rows, nested.line, holds_pairs=True)]


BRACKETS = TextFormat(name="matrices in brackets", recognises=_recognises, read=_read)
