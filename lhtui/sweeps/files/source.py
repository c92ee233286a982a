"""Files as a source of games. It keeps a few facts of each, and reads a game only when it is needed."""

from __future__ import annotations

import hashlib
import io
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint
from lhtui.common.text import printable
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import Solver
from lhtui.formats.files import read_rest
from lhtui.formats.load import read_opened
from lhtui.formats.reading import AS_WRITTEN, Meaning
from lhtui.sweeps.sources import Source, Traits

BATCH_BYTES = 4 * 1024**2
CHANGED = "it has changed since the sweep began"


class GameFile(NamedTuple):
    path: str
    rows: int
    columns: int
    size: int
    """In bytes."""
    sha256: str


class Remark(NamedTuple):
    path: str
    text: str

    def __str__(self) -> str:
        return printable(f"{self.path}: {self.text}")


class Request(NamedTuple):
    """The files and folders that the user named, and what their numbers mean."""

    paths: tuple[str, ...]
    meaning: Meaning = AS_WRITTEN
    folder: str = ""
    """Where relative paths start."""

    def location(self, path: str) -> str:
        """A path that holds from here. A sweep may be resumed elsewhere, or be moved along with its files."""
        there = os.path.join(self.folder, path)
        return there if os.path.exists(there) and not _is_same(there, path) else path


def _is_same(one: str, other: str) -> bool:
    return os.path.exists(other) and os.path.samefile(one, other)


@contextmanager
def opened(location: str) -> Iterator[BinaryIO]:
    """Its messages give the cause, and leave the name to the caller."""
    try:
        if os.path.exists(location) and not os.path.isfile(location):
            raise GameError("it is no regular file, so it cannot be read twice")
        with Path(location).open("rb") as file:
            yield file
    except OSError as error:
        raise GameError(str(error.strerror or error).lower()) from None


def digest(file: BinaryIO) -> str:
    total = hashlib.sha256()
    while part := file.read(1024**2):
        total.update(part)
        checkpoint()
    return total.hexdigest()


@dataclass(frozen=True)
class Files(Source):
    """It stays the same source when files are left out on the way."""

    request: Request
    games: tuple[GameFile, ...] = field(compare=False)
    left_out: tuple[Remark, ...] = field(default=(), compare=False)
    cautions: tuple[Remark, ...] = field(default=(), compare=False)
    """Those of the readers."""

    @property
    def traits(self) -> Traits:
        return {}

    @cached_property
    def shape(self) -> tuple[int, int] | None:
        shapes = {(file.rows, file.columns) for file in self.games}
        return shapes.pop() if len(shapes) == 1 else None

    def name(self, index: int) -> str:
        return self.games[index].path

    def location(self, index: int) -> str:
        return self.request.location(self.name(index))

    def arguments(self, index: int) -> list[str]:
        return [self.location(index), *self.request.meaning.flags]

    def game(self, index: int) -> Game:
        return _parse(self._content(index), self.request.meaning)

    def _content(self, index: int) -> bytes:
        with opened(self.location(index)) as file:
            content = read_rest(file)
        if digest(io.BytesIO(content)) != self.games[index].sha256:
            raise GameError(CHANGED)
        return content

    def fault(self, index: int) -> str:
        """Why a file no longer gives the game that it gave, if it does not."""
        try:
            with opened(self.location(index)) as file:
                return "" if digest(file) == self.games[index].sha256 else CHANGED
        except GameError as error:
            return str(error)

    def fitting(self, first: int, most: int) -> int:
        room = BATCH_BYTES
        for count in range(most):
            room -= self.games[first + count].size
            if room < 0:
                return max(1, count)
        return most

    def portable(self, games: range) -> Source:
        contents: dict[int, bytes | GameError] = {}
        for index in games:
            try:
                contents[index] = self._content(index)
            except GameError as error:
                contents[index] = error
        return _Contents(contents, self.request.meaning)

    def without(self, causes: Mapping[int, str]) -> Files:
        """The later games move up."""
        kept = tuple(file for index, file in enumerate(self.games) if index not in causes)
        remarks = (Remark(self.name(index), cause) for index, cause in causes.items())
        return replace(self, games=kept, left_out=(*self.left_out, *remarks)).checked()

    def suiting(self, solvers: Iterable[Solver]) -> Files:
        """Without the games that a method refuses, so that all are compared on the same ones."""
        causes = {
            index: cause
            for method in dict.fromkeys(solver.method for solver in solvers)
            if method.obstacle
            for index in range(len(self.games))
            if (cause := method.refusal(self.game(index)))
        }
        return self.without(causes)

    def checked(self) -> Files:
        """Itself, if there is a game to sweep."""
        if not self.games:
            causes = "".join(f"\n  {remark}" for remark in self.left_out)
            raise GameError(f"no file gives a game to sweep:{causes}")
        return self


@dataclass(frozen=True, eq=False)
class _Contents(Source):
    """What a worker gets in place of the files of a batch."""

    contents: Mapping[int, bytes | GameError]
    meaning: Meaning

    @property
    def traits(self) -> Traits:
        return {}

    def name(self, index: int) -> str:
        return f"file {index}"

    def game(self, index: int) -> Game:
        content = self.contents[index]
        if isinstance(content, GameError):
            raise content
        return _parse(content, self.meaning)


def _parse(content: bytes, meaning: Meaning) -> Game:
    return read_opened(io.BytesIO(content), meaning).game
