"""Binary files that lhtui knows and does not read. The first bytes go in, and the way to export comes out."""

import lzma
import re
import zlib
from contextlib import suppress

from lhtui.common.errors import GameError

EXPORT_FROM_R = 'in R, run write.table(rbind(A, NA, B), "game.txt", na="", row.names=FALSE, col.names=FALSE)'
_EXPORT_FROM_MATLAB = (
    "in MATLAB, run f = fopen('game.m', 'w'); "
    r"fprintf(f, 'A = %s\nB = %s\n', mat2str(A), mat2str(B)); fclose(f)"
)
EXPORT_FROM_PYTHON = 'in Python, run np.savez("game.npz", A=A, B=B)'

_KINDS = (
    (rb"MATLAB \d\.\d MAT-file|Octave-1-[LB]", "a MATLAB .mat file", _EXPORT_FROM_MATLAB),
    (
        rb"\x80[\x02-\x05][\x95(\]}c)]|\(+[ld]p\d\n|\(*cnumpy[\w.]*\n|\(*[\]}]q\x00",
        "a Python pickle, which can run code when it is opened",
        EXPORT_FROM_PYTHON,
    ),
    (rb"RD[XAB][23]\n|X\n\x00\x00\x00[\x02\x03]|A\n[23]\n\d{6}\n", "R's .rds or .RData", EXPORT_FROM_R),
)
_GZIP, _XZ, _BZIP2 = b"\x1f\x8b", b"\xfd7zXZ", rb"BZh\d1AY&SY"


def refuse_by_name(start: bytes) -> None:
    content = _unpacked(start)
    for signature, kind, advice in _KINDS:
        if re.match(signature, content):
            raise GameError(f"this is {kind}. lhtui does not read it; {advice}")
    if start.startswith((_GZIP, _XZ)) or re.match(_BZIP2, start):
        raise GameError(f"this file is compressed; unpack it first. If it is .rds or .RData: {EXPORT_FROM_R}")


def _unpacked(start: bytes) -> bytes:
    """Just enough for a signature, since R compresses what it saves."""
    with suppress(zlib.error, lzma.LZMAError):
        if start.startswith(_GZIP):
            return zlib.decompressobj(wbits=31).decompress(start, 64)
        if start.startswith(_XZ):
            return lzma.LZMADecompressor(memlimit=2**27).decompress(start, 64)
    return start
