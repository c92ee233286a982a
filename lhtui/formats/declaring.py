"""What a format declares: its name, how it is recognised, its reader and, if lhtui writes it, its writer.

Formats are of three kinds, by what their readers take: bytes, text, or a table of cells. A reader of bytes
or text may return a `Table` in place of matrices, which the table formats then read.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO

from lhtui.engine.games.game import Game
from lhtui.formats.reading import Found, end_of

if TYPE_CHECKING:
    from lhtui.formats.tables.table import Table

_PREAMBLE = re.compile(r"(?:\s++|(?:#|%|//|```)[^\n]*+)*+")


@dataclass(frozen=True)
class Source:
    """The text of a file or a paste, with plain line ends."""

    text: str

    @cached_property
    def start(self) -> int:
        """The offset past any blank lines, comments and Markdown fences at the top."""
        return end_of(_PREAMBLE, self.text, 0)


@dataclass(frozen=True)
class Writer:
    suffix: str
    write: Callable[[Game, BinaryIO], list[str]]
    """Returns a warning for each thing that the format could not keep."""
    rank: int = 100
    """Endings are offered to the user by rising rank."""


@dataclass(frozen=True, kw_only=True)
class Format:
    name: str
    """Completes the words "read as …"."""
    writer: Writer | None = None


@dataclass(frozen=True, kw_only=True)
class BinaryFormat(Format):
    recognises: Callable[[bytes], bool]
    """Is given only the first few kilobytes."""
    read: Callable[[bytes], Found | Table]


@dataclass(frozen=True, kw_only=True)
class TextFormat(Format):
    recognises: Callable[[Source], bool]
    read: Callable[[Source], Found | Table]


@dataclass(frozen=True, kw_only=True)
class TableFormat(Format):
    recognises: Callable[[Table], bool]
    read: Callable[[Table], Found]


def text_writer(
    spell: Callable[[Game], Iterable[str]], warnings: Callable[[Game], list[str]] = lambda game: []
) -> Callable[[Game, BinaryIO], list[str]]:
    """A `Writer.write` that stores in UTF-8 the pieces of text that `spell` yields."""

    def write(game: Game, file: BinaryIO) -> list[str]:
        file.writelines(piece.encode() for piece in spell(game))
        return warnings(game)

    return write
