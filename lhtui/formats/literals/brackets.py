"""Matrices in brackets, as Python, NumPy, Sage, MATLAB, Julia and Mathematica write and print them."""

import re

from lhtui.common.text import counted, quoted
from lhtui.formats.declaring import Source, TextFormat
from lhtui.formats.grids import WrittenRow
from lhtui.formats.literals import lists
from lhtui.formats.literals.comments import bare_code, is_transcript
from lhtui.formats.literals.script import Literal, Script
from lhtui.formats.reading import Found, at_line, check_count, line_of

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
    rf'^(?![ \t]*+(?:#|%|//))(?:[^\n\[,;|"]*?(?:{_SAGE_CALL})?{_LIST}|{_JULIA_HEADING})', re.MULTILINE
)
"""Such a bracket where it is not inside a comment or a table's cell."""
_WRAPPED_NUMBER = re.compile(
    r"\b(?:Fraction|(?:\w+\.)?Rational|np\.(?:float|int)\d+)\(([^(),]{1,2100})(?:,([^(),]{1,2100}))?\)"
)
_SAGE_ROW = r"[ \t]*+\[[^][,;\n]++\][ \t]*+"
_SAGE_ROWS = re.compile(rf"{_SAGE_ROW}(?:\n{_SAGE_ROW}$)++", re.MULTILINE)
"""Sage prints each row in brackets of its own, with none around them all."""
_PYTHON = re.compile(r"\b(?:np\.|numpy\b|sage:)|>>>")


def _recognises(source: Source) -> bool:
    text = source.text
    return any(sign in text for sign in "[={") and bool(_OPENING_IN_CODE.search(text))


def _read(source: Source) -> Found:
    check_count(source.text.count(","))
    code = _WRAPPED_NUMBER.sub(_bare_number, bare_code(source.text))
    script = Script(code, is_transcript(source.text), "Write the numbers out, like B = [[3, 0], [5, 1]]")
    if "//" in code:
        _judge_double_slashes(script, is_python=bool(_PYTHON.search(source.text)))
    script.read_literals(_OPENING, _parse)
    return script.found(BRACKETS.name)


def _bare_number(wrapped: re.Match[str]) -> str:
    """`Fraction(3, 4)` becomes `3/4`, and `np.int64(3)` becomes `3`."""
    return "/".join(part.strip() for part in wrapped.groups() if part)


def _judge_double_slashes(script: Script, *, is_python: bool) -> None:
    """Only in Julia's own notation is `7//2` surely a fraction."""
    in_nested_list = re.search(r"\[\s*+\[[^=]{0,2000}?(\d++ *+// *+-?\d++)", script.code)
    like_a_comment = re.search(r"(?<!\d)(\d++ ++// *+\d++) *+$", script.code, re.MULTILINE)
    if doubtful := in_nested_list or like_a_comment:
        line, number = line_of(script.code, doubtful.start(1)), quoted(doubtful[1])
        if is_python:
            cause = f"{number} is a fraction in Julia, but Python rounds it down"
            raise at_line(line, f"{cause}; write it with one slash, or write the whole number")
        script.cautions.append(
            f"On line {line}, {number} was read as a fraction, as in Julia. "
            "If // rounds down or starts a comment, write the whole number alone."
        )


def _parse(script: Script, start: re.Match[str], line: int) -> tuple[list[Literal], int]:
    code = script.code
    if start["height"]:
        lines = re.compile(rf"(?:.*+\n){{0,{max(int(start['height']) - 1, 0)}}}+.*+").match(code, start.end())
        assert lines  # The pattern may be empty.
        return [_printed(lines[0], line + 1)], lines.end()
    if stacked := _SAGE_ROWS.match(code, start.start()):
        if stacked[0].count("\n") == 1 and not script.is_transcript and code.count("[") == 2:
            script.cautions.append(
                "The two lists were read as the rows of one matrix. For a game of one row, name them A and B."
            )
        return [_printed(re.sub(r"[][]", " ", stacked[0]), line)], stacked.end()
    nest, end = lists.parse(
        code, start.start("list"), line + code.count("\n", start.start(), start.start("list"))
    )
    literals = lists.literals_of(nest, script.cautions)
    if start["rows"]:
        _give_size(literals[0], int(start["rows"]), int(start["columns"] or 0), is_flat=not nest.items)
    return literals, end


def _printed(text: str, first_line: int) -> Literal:
    lines = enumerate(text.split("\n"), first_line)
    return Literal([WrittenRow(lists.words_of(row, line), line) for line, row in lines], first_line)


def _give_size(literal: Literal, rows: int, columns: int, *, is_flat: bool) -> None:
    """Sage and SymPy fill `matrix(2, 3, [...])` by rows."""
    words = literal.words
    columns = columns or len(words) // max(rows, 1)
    if not words or rows * columns != len(words) or not (is_flat or len(literal.rows) == rows):
        cause = f"these {counted(len(words), 'payoff')} do not make a {rows}×{columns} matrix"
        raise at_line(literal.line, f"{cause}; correct the size")
    literal.rows = [
        WrittenRow(words[at : at + columns], literal.line) for at in range(0, len(words), columns)
    ]


BRACKETS = TextFormat(name="matrices in brackets", recognises=_recognises, read=_read)
