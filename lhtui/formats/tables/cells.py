"""A table of cells, and the kind of each cell: empty, a word, a number or a pair."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from lhtui.common.errors import GameError
from lhtui.common.numbers import MINUS_SIGNS, NOT_FINITE
from lhtui.common.text import quoted
from lhtui.formats.parsing import error_at, player_named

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
"""A number with several groups of thousands, which counts as a pair until the whole table is seen."""
_KINDS = re.compile(
    rf"(?P<{NUMBER}>{_NUMERAL})|(?P<{EITHER}>{_COMMA_DECIMAL})"
    rf"|(?P<{PAIR}>{_PART}\s*+[,;]\s*+{_PART}|\(\s*+{_PART}(?:\s*+[,;]\s*+[^()]*+|\s++{_PART}\s*+)\)"
    rf"|{_MILLIONS})"
)
_ONLY_NUMBERS = re.compile(r"(?:-?\d++(?:\.\d*+)?+(?:[eE][-+]?\d++)?+(?:/\d++)?+\n)*+", re.ASCII)
_MARKING_STARS = re.compile(r"(?<![\d.*])\*++|\*++(?![\s\d.(]*?[\d(])")
"""The stars that mark a best response, as in `3*,1` and `**3**,1`, but not a star between two numbers."""
MIXED = re.compile(
    r"(?<![\w./])(?P<whole>[1-9]\d{0,17})[ \u00a0]"
    r"(?P<numerator>[1-9]\d{0,8})[/\u2044](?P<denominator>\d{1,9})(?![\w./])"
)
"""A mixed number like `1 1/2`. A sign before it belongs to the whole of it."""
_FRACTION_SIGN = re.compile(r"(?:(?<=\d) ?)?[¼-¾⅐-⅞]")
_LIKE_A_PAYOFF = re.compile(r"(?!['#]|[^\W\d_])(?!.*[^\W\d_]{4}).*\d.*")
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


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

    def with_gap(self, at: int) -> Row:
        """Return the row with an empty cell put in at this index."""
        cells, kinds = self.cells, self.kinds
        return Row(self.line, [*cells[:at], "", *cells[at:]], kinds[:at] + EMPTY + kinds[at:])

    def part(self, start: int, stop: int | None = None) -> Row:
        """Return the row with only the cells from `start` to `stop`. A comment keeps its text."""
        source = "" if self.cells else self.source
        kinds = self.kinds[start:stop].rstrip(EMPTY)
        return Row(self.line, self.cells[start:stop][: len(kinds)], kinds, source)


@dataclass(frozen=True)
class CellTable:
    """A table that is split into cells, before any reading of it is chosen."""

    rows: list[Row]
    delimiter: str
    origin: str
    """Where the cells came from, in words, like "CSV"."""
    lone: bool = False
    """Whether the user says that there is just one matrix."""
    warnings: tuple[str, ...] = ()
    """The warnings of every step that has made or changed the cells. See `ParsedGame.warnings`."""

    def with_warning(self, line: int, message: str) -> CellTable:
        return replace(self, warnings=(*self.warnings, warning_at(line, message)))

    @cached_property
    def runs(self) -> list[list[Row]]:
        """The stretches of rows that hold payoffs, good or damaged, between blank lines and text."""
        model = max(_one_of_each_kind(self.rows), key=lambda row: (row.is_mostly_payoffs, row.payoffs))
        stretches = groupby(self.rows, key=lambda row: _holds_payoffs(row, model))
        return [list(rows) for holds_payoffs, rows in stretches if holds_payoffs]


def warning_at(line: int, message: str) -> str:
    return str(error_at(line, message))


def _one_of_each_kind(rows: list[Row]) -> list[Row]:
    """Return one row for each sequence of kinds. Even a tall table has few."""
    return list({row.kinds: row for row in rows}.values())


def _holds_payoffs(row: Row, model: Row) -> bool:
    """Whether a row belongs with `model`, the clearest row of payoffs, and is not a title or heading."""
    payoffs, words = row.payoffs, row.kinds.count(WORD)
    has_two_names = 1 < words <= min(payoffs, 4) and EMPTY + WORD in row.kinds
    if payoffs > words or has_two_names:
        return True
    if not payoffs or ("player" in row.text.lower() and player_named(row.text) is not None):
        return False
    if model.starts_with_word and WORD not in row.kinds.lstrip(WORD) and payoffs == model.payoffs:
        return True  # Its name has several words.
    # A damaged row has the table's width, and is not prose like "Homework 3".
    texts = [cell for cell, kind in zip(row.cells, row.kinds, strict=True) if kind == WORD]
    after_name = texts[1:] if model.starts_with_word else texts
    is_prose = any(len(word) > 3 and word.rstrip(":.,").isalpha() for word in after_name)
    return len(row.cells) == len(model.cells) and not is_prose


def table_of(rows: list[Row], delimiter: str, *, origin: str) -> CellTable:
    """Make a table without the columns on the left that hold nothing but a title."""
    margin = min((row.leading(EMPTY) for row in _one_of_each_kind(rows) if row.payoffs), default=None)
    if margin is None:
        raise _no_payoffs_error(rows)
    if margin:
        rows = [row if any(row.cells[:margin]) else row.part(margin) for row in rows]
    return CellTable(rows, delimiter, origin)


def _no_payoffs_error(rows: list[Row]) -> GameError:
    """Return an error that cites the last cell with a digit, which is the least likely to be a name."""
    for row in reversed(rows):
        for cell in reversed(row.cells):
            if any(map(str.isdigit, cell)):
                advice = "write payoffs like 3 or (3, 1), with no units"
                return error_at(row.line, f"{quoted(cell)} is not a number or a pair; {advice}")
    return GameError("no payoffs were found; write a table of pairs like 3,1  0,0 or two blocks of numbers")


def row_of(line: int, cells: list[str], source: str = "") -> Row:
    """Find the kind of each cell. A row of plain numbers takes one match, which keeps large files quick."""
    while cells and not cells[-1]:
        cells.pop()
    if _ONLY_NUMBERS.fullmatch("\n".join(cells) + "\n"):
        return Row(line, cells, NUMBER * len(cells), source)
    cells = [
        _normalized(cell) if "*" in cell or "/" in cell or not cell.isascii() else cell for cell in cells
    ]
    return Row(line, cells, "".join(map(_kind, cells)), source)


def _normalized(cell: str) -> str:
    """Rewrite `１２` as 12, `1 1/2` and `1½` as 3/2, and `3*,1` as `3,1`. A name stays as it was written."""
    plain = _MARKING_STARS.sub("", cell) if "*" in cell else cell
    plain = plain.replace("//", "/")  # As Julia prints a fraction.
    if not plain.isascii():
        plain = plain.translate(FULL_WIDTH)
        plain = _FRACTION_SIGN.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0].strip()), plain)
        plain = re.sub(r"(?<![\d,]) (?=\d+\u2044)", "", plain)
    if " " in plain or "\u00a0" in plain:
        plain = with_mixed_numbers_joined(plain)
    return cell if plain == cell or _kind(plain) in (WORD, EMPTY) else plain


def with_mixed_numbers_joined(text: str) -> str:
    return MIXED.sub(_improper, text)


def _improper(mixed: re.Match[str]) -> str:
    whole, numerator, denominator = map(int, mixed.groups())
    return f"{whole * denominator + numerator}/{denominator}" if numerator < denominator else mixed[0]


def _kind(cell: str) -> str:
    if match := _KINDS.fullmatch(cell):
        return str(match.lastgroup)
    return WORD if cell else EMPTY


def as_name(cell: str) -> str:
    """Drop the apostrophe that keeps a cell like `'=1+1` text in a spreadsheet."""
    return cell[1:] if as_cell(cell[1:]) == cell else cell


def as_cell(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet might not keep as text."""
    is_plain_word = name[:1].isalpha() and _kind(name) == WORD and not re.search("[,;]", name)
    return name if is_plain_word else f"'{name}"


def canonical(name: str) -> str:
    """Return the one spelling by which a name is compared, whatever its Unicode normal form."""
    return unicodedata.normalize("NFC", name)


def is_like_a_payoff(cell: str) -> bool:
    """Whether a cell is a payoff or could be a damaged one, like `$3`, `5%` or `1O`, unlike `R1`."""
    return bool(_LIKE_A_PAYOFF.fullmatch(cell[:200]))


def counts_up(cells: Sequence[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …."""
    return any(all(cell == str(at) for at, cell in enumerate(cells, start)) for start in starts)


def is_decimal(cell: str) -> bool:
    return bool(re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]{1,17})?", cell))
