"""Decoding a file's bytes as text, and refusing binary files that lhtui does not read."""

import codecs
import lzma
import re
import zlib
from contextlib import suppress
from typing import BinaryIO

from lhtui.common.errors import GameError
from lhtui.files.reading import read_rest

SAMPLE_BYTES = 4096
"""How much of a file is examined to tell whether it is text, and in which encoding."""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = re.compile("[\x00-\x06\x0e-\x19\x1c-\x1f]")
_INVISIBLE = re.compile(r"[\ufeff\u200b\u200e\u200f\u2060\x1a]|\x1b\[[\d;]{0,20}m")
_LINE_END = re.compile(r"\r\r?\n|[\r\x0c\x85\u2028\u2029]")

EXPORT_FROM_R = 'in R, run write.table(rbind(A, NA, B), "game.txt", na="", row.names=FALSE, col.names=FALSE)'
_EXPORT_FROM_MATLAB = (
    "in MATLAB, run f = fopen('game.m', 'w'); "
    r"fprintf(f, 'A = %s\nB = %s\n', mat2str(A), mat2str(B)); fclose(f)"
)
EXPORT_FROM_PYTHON = 'in Python, run np.savez("game.npz", A=A, B=B)'

_UNSUPPORTED = (
    (rb"MATLAB \d\.\d MAT-file|Octave-1-[LB]", "a MATLAB .mat file", _EXPORT_FROM_MATLAB),
    (
        rb"\x80[\x02-\x05][\x95(\]}c)]|\(+[ld]p\d\n|\(*cnumpy[\w.]*\n|\(*[\]}]q\x00",
        "a Python pickle, which can run code when it is opened",
        EXPORT_FROM_PYTHON,
    ),
    (rb"RD[XAB][23]\n|X\n\x00\x00\x00[\x02\x03]|A\n[23]\n\d{6}\n", "R's .rds or .RData", EXPORT_FROM_R),
)
"""The signature and name of each kind of binary file that users may try, and how to export its game."""
_GZIP, _XZ, _BZIP2 = b"\x1f\x8b", b"\xfd7zXZ", rb"BZh\d1AY&SY"


def read_text(file: BinaryIO, start: bytes) -> tuple[str, str]:
    """Return a file's text, and the name of its encoding if that is not UTF-8.

    `start` is its first `SAMPLE_BYTES`, which have been read already. A binary file is refused by them alone.
    """
    _refuse_binary(start)
    data = read_rest(file, start)
    if encoding := _wide_encoding(data):
        name = encoding.removesuffix("-le").removesuffix("-be").upper()
        try:
            return data.decode(encoding), name
        except UnicodeDecodeError:
            raise GameError(f"the {name} text is damaged; save the file again as UTF-8") from None
    try:
        return data.decode("utf-8"), ""
    except UnicodeDecodeError:
        # The Windows code pages agree on digits, signs and spaces, so a wrong guess can touch only names.
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace"), "Windows-1252"


def _wide_encoding(data: bytes) -> str | None:
    """Return the codec of text in UTF-16 or UTF-32, and None for any other."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of each digit.
    sample = data[:SAMPLE_BYTES]
    even_zeros, odd_zeros, characters = sample[::2].count(0), sample[1::2].count(0), len(sample) // 2
    if max(even_zeros, odd_zeros) > characters / 2 and min(even_zeros, odd_zeros) <= characters / 8:
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    return None


def normalize_text(text: str) -> str:
    """Make all line ends `\\n`, and remove invisible characters and a terminal's colour codes."""
    if text.isascii() and not any(odd in text for odd in "\r\x0c\x1a\x1b"):
        return text
    return _LINE_END.sub("\n", _INVISIBLE.sub("", text))


def _refuse_binary(start: bytes) -> None:
    """Refuse a file whose first bytes show that it is not text, naming its kind if that is known."""
    content = _decompressed_start(start)
    for signature, kind, advice in _UNSUPPORTED:
        if re.match(signature, content):
            raise GameError(f"this is {kind}. lhtui does not read it; {advice}")
    if start.startswith((_GZIP, _XZ)) or re.match(_BZIP2, start):
        raise GameError(f"this file is compressed; unpack it first. If it is .rds or .RData: {EXPORT_FROM_R}")
    sample = start.decode(_wide_encoding(start) or "latin-1", "ignore")
    if start.startswith(b"%PDF") or _BINARY.search(sample):
        raise GameError("this is a binary file, not text; lhtui reads text, workbooks, .npz and .npy")


def _decompressed_start(start: bytes) -> bytes:
    """Decompress just enough to see a signature, since R compresses what it saves."""
    with suppress(zlib.error, lzma.LZMAError):
        if start.startswith(_GZIP):
            return zlib.decompressobj(wbits=31).decompress(start, 64)
        if start.startswith(_XZ):
            return lzma.LZMADecompressor(memlimit=2**27).decompress(start, 64)
    return start
