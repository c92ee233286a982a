"""What a format declares: its name, how it is recognised, its reader and, if lhtui writes it, its writer.

A reader takes bytes or text. It may return a `CellTable` in place of matrices, which `tables` then reads.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO

from lhtui.engine.games.game import Game
from lhtui.formats.parsing import ParsedGame, skip

if TYPE_CHECKING:
    from lhtui.formats.tables.cells import CellTable

_PREAMBLE = re.compile(r"(?:\s++|(?:#|%|//|```)[^\n]*+)*+")


@dataclass(frozen=True)
class SourceText:
    """The text of a file or a paste, with plain line ends."""

    text: str

    @cached_property
    def start(self) -> int:
        """The offset past any blank lines, comments and Markdown fences at the top."""
        return skip(_PREAMBLE, self.text, 0)


@dataclass(frozen=True)
class Writer:
    """How a format is written, and the file ending that asks for it."""

    suffix: str
    write: Callable[[Game, BinaryIO], list[str]]
    """Writes the game, and returns a warning for each thing that the format could not keep."""
    rank: int = 100
    """Endings are offered to the user by rising rank."""


@dataclass(frozen=True, kw_only=True)
class GameFormat:
    name: str
    """The name as it stands in the message "Read as …"."""
    writer: Writer | None = None


@dataclass(frozen=True, kw_only=True)
class BinaryFormat(GameFormat):
    recognises: Callable[[bytes], bool]
    """Tells from the first few kilobytes whether a file is in this format."""
    read: Callable[[bytes], ParsedGame | CellTable]


@dataclass(frozen=True, kw_only=True)
class TextFormat(GameFormat):
    recognises: Callable[[SourceText], bool]
    read: Callable[[SourceText], ParsedGame | CellTable]


def text_writer(
    format_game: Callable[[Game], Iterable[str]], warnings: Callable[[Game], list[str]] = lambda game: []
) -> Callable[[Game, BinaryIO], list[str]]:
    """Make a `Writer.write` that stores in UTF-8 the pieces of text that `format_game` yields."""

    def write(game: Game, file: BinaryIO) -> list[str]:
        file.writelines(piece.encode() for piece in format_game(game))
        return warnings(game)

    return write
