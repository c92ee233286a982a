"""Choosing between UTF-8 and ASCII for the standard streams, and writing to them."""

import codecs
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO


class OutputError(OSError):
    """The command's output could not be written."""


class Output:
    """A standard stream that raises OutputError, so that its failures can be told from others."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with _as_output_error():
            return self._stream.write(text)

    def flush(self) -> None:
        with _as_output_error():
            self._stream.flush()


@contextmanager
def _as_output_error() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(*error.args) from None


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
        if hasattr(stream, "reconfigure"):
            to_file = document and stream is sys.stdout and not stream.isatty()
            plain = ascii_asked or not (locale_is_utf8() or to_file)
            stream.reconfigure(encoding="ascii" if plain else "utf-8", errors="lhtui.ascii")


def print_to_stderr(message: str, end: str = "\n") -> None:
    """Print to standard error, unless it is gone after a hang-up."""
    with suppress(OSError):
        print(message, end=end, file=sys.stderr, flush=True)


def warn(message: object) -> None:
    print_to_stderr(f"lhtui: {message}")
