"""Splitting typed or spreadsheet text into rows of cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from lhtui.common.numbers import MINUS_SIGNS, NOT_FINITE
from lhtui.formats.reading import at_line, check_count

SPACES = " "
DELIMITERS = {
    "|": "Markdown",
    "\t": "tab-separated",
    ";": "CSV with semicolons",
    ",": "CSV",
    SPACES: "plain text",
}
"""In order of preference, when they explain a file equally well."""

# The kinds of cell. `3,1` is EITHER a pair or a decimal, until the whole table is seen.
EMPTY, WORD, NUMBER, PAIR, EITHER = "_wnpe"

_SAMPLED = 4000
_SIGN = f"[-+{MINUS_SIGNS}]?"
_PLAIN = rf"{_SIGN}(?:\d++\.?\d*+|\.\d++)(?:[eE]{_SIGN}\d++)?"
_NUMERAL = rf"(?:{_PLAIN}(?:\s?[/\u2044]\s?{_PLAIN})?|(?i:{NOT_FINITE.pattern}))"
_COMMA_DECIMAL = rf"{_SIGN}\d++,\d++(?:[eE]{_SIGN}\d++)?"
_PART = rf"(?:{_COMMA_DECIMAL}|{_NUMERAL})"
_KINDS = re.compile(
    rf"(?P<n>{_NUMERAL})|(?P<e>{_COMMA_DECIMAL})"
    rf"|(?P<p>{_PART}\s*+[,;]\s*+{_PART}|\(\s*+{_PART}(?:\s*+[,;]\s*+[^()]*+|\s++{_PART}\s*+)\))"
)
_ONLY_NUMBERS = re.compile(r"(?:-?\d++(?:\.\d*+)?+(?:[eE][-+]?\d++)?+(?:/\d++)?+\n)*+")
_SPACED_CELL = re.compile(r'\([^()]*+\)|"[^"]*+"|[^\s,]++(?:\s*+,\s*+[^\s,(]++)*+')
_COMMENT = re.compile(r"\s*+(?:#(?![A-Z/0]{3,}[!?]|N/A)|%|//|\*(?!\*|\w+\*)|sep=.\s*$)")
_RULE = re.compile(r"\s*+(?:```.*|(?=.*?[-=_─]{2}|\|\s*:?-)[-=_+|:\s─-╿]++)")
_GROUPED = re.compile(r"(?<![\d.,])\d{1,3}(?:[\u00a0\u202f\u2009]\d{3})++(?!\d)")
_DIGITS_AND_MARKS = re.compile(rf"[-+\d\s.,;|/eE(){MINUS_SIGNS}]*")


@dataclass(slots=True)
class Row:
    """A line's cells without the empty ones at its end. A blank line and a comment have none."""

    line: int
    cells: list[str]
    kinds: str
    source: str = ""
    """The line as it was written."""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells)) or self.source.strip(' \t,;|"')

    @property
    def payoffs(self) -> int:
        return len(self.kinds) - self.kinds.count(WORD) - self.kinds.count(EMPTY)

    def part(self, start: int, stop: int | None = None) -> Row:
        return Row(
            self.line, self.cells[start:stop], self.kinds[start:stop], "" if self.cells else self.source
        )


def split(text: str) -> tuple[list[Row], str]:
    """The rows, and the delimiter that explains most of the first lines."""
    check_count(max(map(text.count, ";\t|\n")))
    lines = text.split("\n")
    sample = [line[:_SAMPLED] for line in islice((line for line in lines if re.search(r"\d", line)), 100)]
    delimiter = max(DELIMITERS, key=lambda delimiter: _score(sample, delimiter))
    rows, count = [], 0
    for row in _rows(lines, delimiter):
        count += len(row.cells)
        check_count(count)
        rows.append(row)
    return rows, delimiter


def _score(sample: list[str], delimiter: str) -> float:
    """How many lines become payoffs after a name, if any."""
    score = 0.0
    for line in sample:
        if _is_comment(line, delimiter):
            continue
        if delimiter not in line and delimiter not in (",", SPACES):
            continue
        try:
            row = _row(0, _cells(line, delimiter))
        except csv.Error:
            continue
        kinds = row.kinds[:-2] if len(line) == _SAMPLED else row.kinds
        body = kinds.lstrip(EMPTY + WORD)
        name = "".join(row.cells[: len(kinds) - len(body)])
        if body and WORD not in body and not (name and _DIGITS_AND_MARKS.fullmatch(name) and len(name) > 1):
            score += 0.01 if name and body == NUMBER else 1  # "Homework 3" says little.
        else:  # Even where no line is sound, the right delimiter gives the right message.
            score += row.payoffs / len(row.kinds or " ") / 1e5
    return score


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if _RULE.fullmatch(line):
            if delimiter != "|" and "|" not in line:
                yield Row(number, [], "")
        elif _is_comment(line, delimiter):
            yield Row(number, [], "", line)
        else:
            row = _read_row(line, number, delimiter, numbered)
            if delimiter == "|" and row.kinds[:1] == WORD and _heads_markdown_table(lines, number):
                row.kinds = row.kinds.replace(NUMBER, WORD)  # Its names may be numbers.
            yield row


def _heads_markdown_table(lines: list[str], number: int) -> bool:
    before, after = lines[number - 2] if number > 1 else "", "".join(lines[number : number + 1])
    return "|" in after and bool(_RULE.fullmatch(after)) and "|" not in before


def _is_comment(line: str, delimiter: str) -> bool:
    """A row whose name starts with a comment's mark, like `#1` or `*Top`, is none."""
    if not _COMMENT.match(line):
        return False
    with suppress(csv.Error):
        row = _row(0, _cells(line, delimiter))
        is_name = row.kinds[:1] == WORD and len(row.cells[0]) > 1 and not row.cells[0].startswith("//")
        if is_name and not row.kinds[1:].strip(NUMBER + PAIR + EITHER) and row.kinds[1:] not in ("", NUMBER):
            return row.cells[0].endswith(":")
    return True


def _read_row(line: str, number: int, delimiter: str, following: Iterator[tuple[int, str]]) -> Row:
    if delimiter in ",;\t" and line.count('"') % 2 and (line[0] == '"' or f'{delimiter}"' in line):
        line = _with_rest_of_cell(line, number, following)
    if delimiter == SPACES and not line.isascii() and " " in line.strip() and _GROUPED.search(line):
        raise at_line(number, "a no-break space may group digits or part two numbers here; remove it")
    try:
        return replace(_row(number, _cells(line, delimiter)), source=line)
    except csv.Error as error:
        raise at_line(number, f"this is not valid CSV: {error}") from None


def _with_rest_of_cell(line: str, number: int, following: Iterator[tuple[int, str]]) -> str:
    """A quoted cell may go on over several lines."""
    parts = [line]
    for _, more in following:
        parts.append(more)
        if more.count('"') % 2:
            return " ".join(parts)
    raise at_line(number, "a quoted cell is never closed; add the closing quote")


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        line = line.rstrip().rstrip(";,")
        if not any(mark in line for mark in ',("'):
            return line.split()
        return [cell.strip('"') for cell in _SPACED_CELL.findall(line)]
    if not line.isascii():
        line = _GROUPED.sub(lambda match: "".join(match[0].split()), line)
    if delimiter == "|":
        cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
        return [cell.strip().strip("*_`$").strip().replace("\\|", "|") for cell in cells]
    cells = (
        next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        if '"' in line
        else line.split(delimiter)
    )
    return list(map(str.strip, _rejoin_pairs(cells, delimiter) if "(" in line else cells))


def _rejoin_pairs(cells: list[str], delimiter: str) -> list[str]:
    """Undo the split of an unquoted `(3,1)`."""
    joined: list[str] = []
    for cell in cells:
        if joined and re.fullmatch(r"\s*+\([^()]{1,2100}", joined[-1]):
            joined[-1] += delimiter + cell
        else:
            joined.append(cell)
    return joined


def _row(line: int, cells: list[str]) -> Row:
    while cells and not cells[-1]:
        cells.pop()
    if _ONLY_NUMBERS.fullmatch("\n".join(cells) + "\n"):
        return Row(line, cells, NUMBER * len(cells))
    cells = [_without_stars(cell) if "*" in cell else cell for cell in cells]
    return Row(line, cells, "".join(map(_kind, cells)))


def _without_stars(cell: str) -> str:
    """People star or bold best responses: `3*,1` and `**3**,1`. A star between numbers is no such mark."""
    bare = re.sub(r"(?<![\d.*])\*++|\*++(?![\s\d.(]*?[\d(])", "", cell)
    return cell if _kind(bare) in (WORD, EMPTY) else bare


def _kind(cell: str) -> str:
    match = _KINDS.fullmatch(cell)
    return str(match.lastgroup) if match else WORD if cell else EMPTY


def as_name(cell: str) -> str:
    """Drop the apostrophe that keeps a cell like `'=1+1` text in a spreadsheet."""
    return cell[1:] if as_cell(cell[1:]) == cell else cell


def as_cell(name: str) -> str:
    """The reverse of `as_name`."""
    return name if name[:1].isalpha() and _kind(name) == WORD and not re.search("[,;]", name) else f"'{name}"
