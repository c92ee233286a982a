"""R's `matrix(c(...), ...)`, which fills by columns unless `byrow` is set, and matrices as R prints them."""

import re
from math import ceil
from typing import NamedTuple

from lhtui.common.text import counted, quoted
from lhtui.formats.declarations import SourceText, TextFormat
from lhtui.formats.decoding import EXPORT_FROM_R
from lhtui.formats.parsing import ParsedGame, check_count, error_at, line_of
from lhtui.formats.payoffs import TextRow
from lhtui.formats.source_code import MatrixLiteral, Script, is_transcript, strip_comments

_PARAMETERS = ("data", "nrow", "ncol", "byrow", "dimnames")
_TRUTH = {"TRUE": True, "T": True, "1": True, "FALSE": False, "F": False, "0": False}
_HEADER = r"[ \t]*+(?:\[,\d++\][ \t]*+)++$"
_PRINTED = rf"^(?:{_HEADER}|(?:[ \t]++[^\s\[].*+\n)?[ \t]*+\[1,\][ \t]++[^\s,\[\]])"
_OTHER_CALLS = r"rbind|cbind|array|data\.frame|structure|outer|diag|tibble|tribble"
_OPENING = re.compile(
    rf"(?P<printed>{_PRINTED})|(?<![\w.])(?P<call>matrix|{_OTHER_CALLS})\s*+\(", re.MULTILINE
)
_LOOKS_LIKE_R = re.compile(
    r"^(?:[ \t]*+(?:\[,1\]|\[1,\][ \t]++[^\s,\[\]])|[ \t>]*+[\w.]++[ \t]*+<-[ \t]*+[\w.]++\("
    r"|[ \t>]*+(?:[\w.]++[ \t]*+(?:=|<-)[-\s]*+)?[\w.]++ ?\([^\[\]]{0,200}?(?<![\w.])c\(\s*+-?[\d.]"
    r"|[ \t>]*+[\w.]++[ \t]*+=[ \t]*+matrix\(\d++:)",
    re.MULTILINE,
)
_STRING = r"\"[^\"\n]*+\"|'[^'\n]*+'"
_PUNCTUATION = re.compile(rf"{_STRING}|[(),]")
_NAMING = re.compile(
    r"^[ \t]*+(?P<targets>(?:(?:row\.?|col|dim)names\([\w.]++\)\s*+(?:<-|=)\s*+)++)(?P<value>(?:c|list)\()",
    re.MULTILINE,
)


def _recognises(source: SourceText) -> bool:
    text = source.text
    return any(sign in text for sign in ("c(", "<-", "[,", ",]", "matrix(")) and bool(
        _LOOKS_LIKE_R.search(text)
    )


def _read(source: SourceText) -> ParsedGame:
    check_count(source.text.count(","))
    code = strip_comments(source.text)
    advice = f"Of R it reads only matrix(c(...), ...); {EXPORT_FROM_R}"
    script = Script(code, is_transcript(source.text) or "[1,]" in code, advice)
    literals = script.read_literals(_OPENING, _parse)
    for naming in _NAMING.finditer(code):
        _, end = _arguments(code, naming.end())
        value = code[naming.start("value") : end]
        for kind, name in re.findall(r"(row|col|dim)\.?names\(([\w.]+)", naming["targets"]):
            for literal in (each for each in literals if each.name == name):
                _name_strategies(literal, kind, value)
    return script.parsed_game(R.name)


def _parse(script: Script, start: re.Match[str], line: int) -> tuple[list[MatrixLiteral], int]:
    if start["printed"]:
        return _printed_matrix(script.code, start.start(), line)
    if start["call"] != "matrix":
        raise error_at(line, f"lhtui does not run R's {start['call']}(). {script.advice}")
    arguments, end = _arguments(script.code, start.end())
    given = _match_arguments(arguments, script, line)
    data = re.fullmatch(r"c\s*+\(([^()]*+)\)", given.get("data", ""))
    if not data or ":" in data[1]:
        raise script.code_error(line, given.get("data", "matrix()"))
    words = [re.sub(r"(?<=\d)L$|(?<=^-)\s++", "", word.strip()) for word in data[1].split(",")]
    height, width = _size(given, len(words), script, line)
    by_row = _TRUTH.get(given.get("byrow", "FALSE"))
    if by_row is None:
        raise script.code_error(line, f"byrow = {given['byrow']}")
    rows = [words[i * width : (i + 1) * width] if by_row else words[i::height] for i in range(height)]
    literal = MatrixLiteral([TextRow(row, line) for row in rows], line)
    _name_strategies(literal, "dim", given.get("dimnames", ""))
    return [literal], end


def _arguments(code: str, start: int) -> tuple[list[str], int]:
    """Return the arguments of the call whose bracket opens just before `start`, and the offset of its end."""
    arguments, depth, offset = [], 1, start
    for mark in _PUNCTUATION.finditer(code, start):
        if mark[0] == "(":
            depth += 1
        elif mark[0] == ")":
            depth -= 1
        if not depth or (depth == 1 and mark[0] == ","):
            arguments.append(code[offset : mark.start()].strip())
            offset = mark.end()
        if not depth:
            return arguments, offset
    raise error_at(line_of(code, start), "this '(' is never closed")


def _match_arguments(arguments: list[str], script: Script, line: int) -> dict[str, str]:
    """Match arguments to parameters as R does: first by name, which may be cut short, and then in order."""
    given, unnamed = {}, []
    for argument in arguments:
        if named := re.match(r"(\w++)\s*+=\s*+", argument):
            matching = [parameter for parameter in _PARAMETERS if parameter.startswith(named[1])]
            if len(matching) != 1 or matching[0] in given:
                raise script.code_error(line, argument)
            given[matching[0]] = argument[named.end() :]
        else:
            unnamed.append(argument)
    free = [parameter for parameter in _PARAMETERS if parameter not in given]
    if any(unnamed[len(free) :]):
        raise script.code_error(line, ", ".join(unnamed[len(free) :]))
    return given | {parameter: value for parameter, value in zip(free, unnamed, strict=False) if value}


def _size(given: dict[str, str], count: int, script: Script, line: int) -> tuple[int, int]:
    sizes = {}
    for parameter in sorted(given.keys() & {"nrow", "ncol"}):
        if not re.fullmatch(r"[1-9]\d{0,9}L?", given[parameter]):
            raise script.code_error(line, f"{parameter} = {given[parameter]}")
        sizes[parameter] = int(given[parameter].removesuffix("L"))
    height = sizes.get("nrow") or ceil(count / sizes.get("ncol", 1))
    width = sizes.get("ncol") or ceil(count / height)
    if height * width != count:
        cause = f"a {height}×{width} matrix needs {counted(height * width, 'payoff')}, but c(...) has {count}"
        raise error_at(line, f"{cause}; write each one once")
    return height, width


def _name_strategies(literal: MatrixLiteral, kind: str, value: str) -> None:
    """Apply rownames, colnames or dimnames, as `kind` says. Names that must be computed are left out."""
    if kind == "row":
        literal.row_names = _strings(value, len(literal.rows))
    elif kind == "col":
        literal.column_names = _strings(value, len(literal.rows[0].words))
    elif value.startswith("list("):
        arguments, _ = _arguments(value, len("list("))
        for side, names in zip(("row", "col"), arguments, strict=False):
            _name_strategies(literal, side, re.sub(rf"^(?:[\w.]++|{_STRING})\s*+=\s*+", "", names))


def _strings(vector: str, count: int) -> list[str]:
    """Return the strings of `c("a", "b")` if there are `count` of them, and otherwise none."""
    if not re.fullmatch(rf"c\((?:\s*+(?:{_STRING})\s*+,?)++\)", vector):
        return []
    names = [string[1:-1] for string in re.findall(_STRING, vector)]
    return names if len(names) == count else []


class _PrintedPart(NamedTuple):
    """Some columns of a printed matrix. Its rows start with their labels."""

    header: list[str]
    rows: list[TextRow]


def _printed_matrix(code: str, offset: int, first_line: int) -> tuple[list[MatrixLiteral], int]:
    """Read a matrix as R prints it: a header, and rows that start with `[1,]` or a name.

    R wraps a wide matrix into several such parts.
    """
    parts: list[_PrintedPart] = []
    end = offset
    for line, match in enumerate(re.compile(r"^.*", re.MULTILINE).finditer(code, offset), first_line):
        text, words = match[0], match[0].split()
        if not parts and "[1,]" in text:
            parts.append(_PrintedPart([], []))
        if not parts or _starts_further_columns(text, code[match.end() : match.end() + 40], parts[-1].header):
            parts.append(_PrintedPart(words, []))
        elif _is_printed_row(words, parts[-1].header):
            parts[-1].rows.append(TextRow(words, line))
        else:
            break
        end = match.end()
    return [_join_parts(parts, first_line)], end


def _starts_further_columns(text: str, ahead: str, header: list[str]) -> bool:
    if re.match(_HEADER, text):
        return "[,1]" not in text
    is_header_of_names = text.startswith(" ") and "[" not in text and re.match(r"\n *\[1,\]", ahead)
    return bool(is_header_of_names and text.strip() and set(text.split()).isdisjoint(header))


def _is_printed_row(words: list[str], header: list[str]) -> bool:
    if len(words) < 2 or words[0].startswith("[,"):
        return False
    if re.fullmatch(r"\[\d+,\]", words[0]):
        return True
    is_under_numbers = bool(header) and header[0].startswith("[,")
    return (
        is_under_numbers and len(words) > len(header) and bool(re.match(r"-?\d[^()]*$|NA|-?Inf", words[-1]))
    )


def _join_parts(parts: list[_PrintedPart], first_line: int) -> MatrixLiteral:
    """Join the parts side by side. Their numbering shows whether a row or column was lost in copying."""
    literal = MatrixLiteral([TextRow([], row.line) for row in parts[0].rows], first_line)
    headers: list[str] = []
    for header, rows in parts:
        if len(rows) != len(literal.rows) or not rows:
            raise error_at(first_line, f"rows of this printed matrix are missing; {EXPORT_FROM_R}")
        headers += header
        labels = []
        for index, (words, line) in enumerate(rows):
            is_numbered = words[0].startswith("[")
            if is_numbered and words[0] != f"[{index + 1},]":
                raise error_at(
                    line, f"{quoted(words[0])} stands where row {index + 1} should; copy all the rows"
                )
            start = 1 if is_numbered else len(words) - len(header)
            labels.append(" ".join(words[:start]))
            literal.rows[index].words.extend(words[start:])
    width = len(literal.rows[0].words)
    if not labels[0].startswith("["):
        literal.row_names = labels
    if headers and headers[0].startswith("[,"):
        if headers != [f"[,{column}]" for column in range(1, width + 1)]:
            raise error_at(first_line, "this header does not fit the rows below it; copy all the columns")
    elif len(headers) == width:
        literal.column_names = headers
    return literal


R = TextFormat(name="R matrices", recognises=_recognises, read=_read)
