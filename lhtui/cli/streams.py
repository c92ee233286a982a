"""Choosing between UTF-8 and ASCII for the standard streams, and writing messages to standard error."""

import codecs
import io
import os
import re
import sys
from contextlib import suppress


def locale_is_utf8() -> bool:
    """Whether the user's own settings say that the terminal takes UTF-8.

    Python turns the C locale into UTF-8 for itself, which says nothing about the terminal.
    """
    coerced = (
        sys.flags.utf8_mode and "PYTHONUTF8" not in os.environ and os.environ.get("LC_CTYPE") == "C.UTF-8"
    )
    names = ("LC_ALL", "LANG") if coerced else ("LC_ALL", "LC_CTYPE", "LANG")
    setting = next(filter(None, map(os.environ.get, names)), None)
    if setting is None:
        return not sys.stdout.isatty()
    return bool(re.search("utf-?8", setting, re.IGNORECASE)) or (
        not sys.flags.utf8_mode and sys.getfilesystemencoding() == "utf-8"
    )


def _as_ascii(error: UnicodeError) -> tuple[str, int]:
    from lhtui.views.text.ascii import to_ascii

    assert isinstance(error, UnicodeEncodeError)
    return to_ascii(error.object[error.start : error.end]), error.end


codecs.register_error("lhtui.ascii", _as_ascii)


def set_encoding(*, ascii_asked: bool, document: bool = False) -> None:
    """Set the encoding of the output. A `document` redirected to a file is UTF-8 in any locale."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            to_file = document and stream is sys.stdout and not stream.isatty()
            plain = ascii_asked or not (locale_is_utf8() or to_file)
            stream.reconfigure(encoding="ascii" if plain else "utf-8", errors="lhtui.ascii")


def print_to_stderr(message: str, end: str = "\n") -> None:
    """Print to standard error, unless it is gone after a hang-up."""
    with suppress(OSError):
        print(message, end=end, file=sys.stderr, flush=True)


def warn(message: object) -> None:
    print_to_stderr(f"lhtui: {message}")
