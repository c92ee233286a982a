"""Plain ASCII for terminals that show nothing else. Each character keeps its width, so layouts hold."""

import re
import unicodedata
from functools import lru_cache

from rich.cells import cell_len

_LIKE = {
    "-": "─━╌═–—−▔▁╸╺",
    "|": "│┃║▏▎▊▕",
    "+": "┌┐└┘╭╮╰╯├┤┬┴┼┏┓┗┛◆",
    "#": "█▉▇▆▅▌▋▐■▓",
    "=": "▄▃▍▀",
    "_": "▂",
    ":": "▒░",
    "*": "●•",
    "o": "○□",
    "@": "◉",
    ".": "·…",
    ">": "▶▸→≥›",
    "<": "◀←≤",
    "v": "▼↓",
    "^": "▲↑",
    "x": "×",
    "/": "÷",
    "~": "±≈",
    "u": "µ",
    "T": "ᵀ",
    "S": "Σ",
    "'": "‘’",
    '"': "“”",
}
_SEPARATOR = re.compile("(?<! ) · (?! )")
_UPPER_DOTS, _LOWER_DOTS = 0b00011011, 0b11100100
_TABLE = {symbol: plain for plain, symbols in _LIKE.items() for symbol in symbols}


def to_ascii(text: str) -> str:
    return text if text.isascii() else "".join(map(_plain, _SEPARATOR.sub(" | ", text)))


@lru_cache(maxsize=4096)
def _plain(character: str) -> str:
    if character.isascii():
        return character
    if "\u2800" <= character <= "\u28ff":
        return _plain_braille(ord(character))
    base = _TABLE.get(character) or unicodedata.normalize("NFKD", character)[0]
    return (base if base.isascii() else "?").ljust(2, "?")[: cell_len(character)]


def _plain_braille(dots: int) -> str:
    if dots & _UPPER_DOTS:
        return ":" if dots & _LOWER_DOTS else "'"
    return "." if dots & _LOWER_DOTS else " "
