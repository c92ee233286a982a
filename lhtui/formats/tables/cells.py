"""A row of cells, and the kind of each: empty, a word, a number or a pair."""

from __future__ import annotations

import re
from dataclasses import dataclass

from lhtui.common.numbers import MINUS_SIGNS, NOT_FINITE
from lhtui.formats.tables import numerals

SPACES = " "
"""The delimiter of plain text."""

# The kinds of cell. `3,1` is EITHER a pair or a decimal, until the whole table is seen.
EMPTY, WORD, NUMBER, PAIR, EITHER = "_wnpe"

_SIGN = f"[-+{MINUS_SIGNS}]?"
_PLAIN = rf"{_SIGN}(?:\d++\.?\d*+|\.\d++)(?:[eE]{_SIGN}\d++)?"
_NUMERAL = rf"(?:{_PLAIN}(?:\s?[/\u2044]\s?{_PLAIN})?|(?i:{NOT_FINITE.pattern}))"
_COMMA_DECIMAL = rf"{_SIGN}\d++,\d++(?:[eE]{_SIGN}\d++)?"
_PART = rf"(?:{_COMMA_DECIMAL}|{_NUMERAL})"
_MILLIONS = rf"{_SIGN}[1-9]\d{{0,2}}(?:(?:,\d{{3}}){{2,}}+(?:\.\d++)?|(?:\.\d{{3}}){{2,}}+,\d++)"
"""Like `1,200.50`, it counts as a pair until the whole table is seen."""
_KINDS = re.compile(
    rf"(?P<{NUMBER}>{_NUMERAL})|(?P<{EITHER}>{_COMMA_DECIMAL})"
    rf"|(?P<{PAIR}>{_PART}\s*+[,;]\s*+{_PART}|\(\s*+{_PART}(?:\s*+[,;]\s*+[^()]*+|\s++{_PART}\s*+)\)"
    rf"|{_MILLIONS})"
)
_ONLY_NUMBERS = re.compile(r"(?:-?\d++(?:\.\d*+)?+(?:[eE][-+]?\d++)?+(?:/\d++)?+\n)*+", re.ASCII)
_MARKING_STARS = re.compile(r"(?<![\d.*])\*++|\*++(?![\s\d.(]*?[\d(])")


@dataclass(slots=True)
class Row:
    """A line's cells without the empty ones at its end. A blank line and a comment have none."""

    line: int
    cells: list[str]
    kinds: str
    """One character for each cell, so that a row can be searched and compared like text."""
    source: str = ""
    """The line as it was written."""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells)) or self.source.strip(' \t,;|"')

    @property
    def payoffs(self) -> int:
        """How many cells are numbers or pairs."""
        return len(self.kinds) - self.kinds.count(WORD) - self.kinds.count(EMPTY)

    @property
    def pairs(self) -> int:
        """How many cells are pairs, or could be."""
        return self.kinds.count(PAIR) + self.kinds.count(EITHER)

    @property
    def is_mostly_payoffs(self) -> bool:
        return self.payoffs > self.kinds.count(WORD)

    @property
    def starts_with_word(self) -> bool:
        return self.kinds.startswith(WORD)

    def leading(self, kinds: str) -> int:
        """How many cells at the start are of these kinds."""
        return len(self.kinds) - len(self.kinds.lstrip(kinds))

    def part(self, start: int, stop: int | None = None) -> Row:
        """Return the row with only the cells from `start` to `stop`. A comment keeps its text."""
        source = "" if self.cells else self.source
        return Row(self.line, self.cells[start:stop], self.kinds[start:stop], source)


def row_of(line: int, cells: list[str]) -> Row:
    """Find the kind of each cell. A row of plain numbers takes one match, which keeps large files quick."""
    while cells and not cells[-1]:
        cells.pop()
    if _ONLY_NUMBERS.fullmatch("\n".join(cells) + "\n"):
        return Row(line, cells, NUMBER * len(cells))
    cells = [_without_stars(cell) if "*" in cell else cell for cell in cells]
    cells = [_normalized(cell) if "/" in cell or not cell.isascii() else cell for cell in cells]
    return Row(line, cells, "".join(map(_kind, cells)))


def _without_stars(cell: str) -> str:
    """People star or bold best responses: `3*,1` and `**3**,1`. A star between numbers is no such mark."""
    bare = _MARKING_STARS.sub("", cell)
    return cell if _kind(bare) in (WORD, EMPTY) else bare


def _normalized(cell: str) -> str:
    """A name stays as it was written, and `(1 1/2)` stays a pair."""
    plain = numerals.normalized(cell)
    return cell if plain == cell or _kind(plain) in (WORD, EMPTY) else plain


def _kind(cell: str) -> str:
    if not cell:
        return EMPTY
    match = _KINDS.fullmatch(cell)
    return str(match.lastgroup) if match else WORD


def as_name(cell: str) -> str:
    """Drop the apostrophe that keeps a cell like `'=1+1` text in a spreadsheet."""
    return cell[1:] if as_cell(cell[1:]) == cell else cell


def as_cell(name: str) -> str:
    """The reverse of `as_name`."""
    is_plain_word = name[:1].isalpha() and _kind(name) == WORD and not re.search("[,;]", name)
    return name if is_plain_word else f"'{name}"
