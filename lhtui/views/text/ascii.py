"""Plain ASCII for terminals that show nothing else. Each character keeps its width, so layouts hold."""

import re
import unicodedata
from functools import lru_cache

from rich.cells import cell_len

_LOOKALIKES = {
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
_ASCII_OF = {symbol: plain for plain, symbols in _LOOKALIKES.items() for symbol in symbols}


def to_ascii(text: str) -> str:
    return text if text.isascii() else "".join(map(_ascii_character, _SEPARATOR.sub(" | ", text)))


@lru_cache(maxsize=4096)
def _ascii_character(character: str) -> str:
    if character.isascii():
        return character
    if "\u2800" <= character <= "\u28ff":
        dots = ord(character)  # A Braille character's code has a bit for each dot.
        if dots & _UPPER_DOTS:
            return ":" if dots & _LOWER_DOTS else "'"
        return "." if dots & _LOWER_DOTS else " "
    base = _ASCII_OF.get(character) or unicodedata.normalize("NFKD", character)[0]
    return (base if base.isascii() else "?").ljust(2, "?")[: cell_len(character)]
