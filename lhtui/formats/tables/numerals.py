"""Other ways to write a number: a cell goes in, and comes out as the reader of numbers would spell it."""

import re
import unicodedata

from lhtui.common.numbers import MINUS_SIGNS

MIXED = re.compile(
    r"(?<![\w./])(?P<whole>[1-9]\d{0,17})[ \u00a0]"
    r"(?P<numerator>[1-9]\d{0,8})[/\u2044](?P<denominator>\d{1,9})(?![\w./])"
)
"""Like `1 1/2`. A sign before it belongs to the whole of it."""

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_FULL_WIDTH_MARKS = re.compile(rf"[，；]|（(?=\s*+[-{MINUS_SIGNS}]?\d)|(?<=\d)）")
_FRACTION_SIGN = re.compile(r"(?:(?<=\d) ?)?[¼-¾⅐-⅞]")
_LIKE_A_PAYOFF = re.compile(r"(?!['#]|[^\W\d_])(?!.*[^\W\d_]{4}).*\d.*")


def normalized(cell: str) -> str:
    """Rewrite full-width characters and mixed numbers: `１２` becomes 12, and `1 1/2` and `1½` become 3/2."""
    cell = cell.replace("//", "/")  # As Julia prints a fraction.
    if not cell.isascii():
        cell = _FRACTION_SIGN.sub(_with_slash, cell.translate(_FULL_WIDTH))
        cell = re.sub(r"(?<![\d,]) (?=\d+\u2044)", "", cell)
    return with_mixed_numbers_joined(cell) if " " in cell or "\u00a0" in cell else cell


def _with_slash(sign: re.Match[str]) -> str:
    return " " + unicodedata.normalize("NFKC", sign[0].strip())


def with_mixed_numbers_joined(text: str) -> str:
    return MIXED.sub(_improper, text)


def _improper(mixed: re.Match[str]) -> str:
    whole, numerator, denominator = map(int, mixed.groups())
    return f"{whole * denominator + numerator}/{denominator}" if numerator < denominator else mixed[0]


def with_plain_marks(line: str) -> str:
    """Full-width commas and brackets part cells as the usual ones do. Names keep their other characters."""
    return _FULL_WIDTH_MARKS.sub(lambda mark: mark[0].translate(_FULL_WIDTH), line)


def is_like_a_payoff(cell: str) -> bool:
    """Whether a cell is a payoff or could be a damaged one, like `$3`, `5%` or `1O`, unlike `R1`."""
    return bool(_LIKE_A_PAYOFF.fullmatch(cell[:200]))


def counts_up(cells: list[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …."""
    return any(all(cell == str(at) for at, cell in enumerate(cells, start)) for start in starts)
