"""Where a sweep's games come from."""

from __future__ import annotations

import hashlib
import io
import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint
from lhtui.common.text import listed, printable
from lhtui.engine.families.family import INDEX, SEED, Spec
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import Solver
from lhtui.files.reading import as_path, read_rest
from lhtui.formats.load import read_file
from lhtui.formats.parsing import DEFAULT_READ_OPTIONS, ReadOptions

# How the files that a sweep writes begin.


FORMAT = "lhtui-sweep"
DOCUMENT_START = f'{{"format": "{FORMAT}"'
CSV_START = "family,rows,columns,rho,max_payoff,method,cap,seed,index,steps,finished,fallback,label,support"
"""These columns keep their places for ever. Any other option in force comes after them, and `game` last."""


Parameters = dict[str, Any]
"""What tells one point of a sweep from another, by the name of the option that sets it."""


class Source(ABC):
    """Games 0, 1, 2, …. It must be hashable."""

    @property
    def spec(self) -> Spec | None:
        """That of game 0, if they are a family's. The kernel may then draw them by itself."""
        return None

    @property
    def shape(self) -> tuple[int, int] | None:
        """None if the games differ in it."""
        return self.spec.shape if self.spec else None

    @property
    @abstractmethod
    def parameters(self) -> Parameters: ...

    @abstractmethod
    def game(self, index: int) -> Game: ...

    @abstractmethod
    def name(self, index: int) -> str:
        """A spec or a path."""

    def arguments(self, index: int) -> list[str]:
        """What opens one of them on the command line."""
        return [self.name(index)]

    def fitting(self, first: int, most: int) -> int:
        """How many games, from this one on, one batch may hold."""
        return most

    def portable(self, games: range) -> Source:
        """What gives these games on another machine, after pickling."""
        return self


@dataclass(frozen=True)
class GeneratedSource(Source):
    """One series of a family."""

    first: Spec

    @property
    def spec(self) -> Spec:
        return self.first

    @cached_property
    def parameters(self) -> Parameters:
        spec = self.first
        options = {option.name: spec[option] for option in (*spec.family.options, SEED)}
        return {"family": spec.family.name, "size": spec.size, **options}

    def game(self, index: int) -> Game:
        return self.first.at(index).game()

    def name(self, index: int) -> str:
        before, has_index, after = self._around_index
        return f"{before},{INDEX.name}={index}{after}" if has_index else before

    @cached_property
    def _around_index(self) -> tuple[str, str, str]:
        """A CSV names every game, and spelling a whole spec takes longer than solving a small one."""
        return str(self.first.at(0)).partition(f",{INDEX.name}=0")


# Files as a source of games. It keeps a few facts of each, and reads a game only when it is needed.


BATCH_BYTES = 4 * 1024**2
CHANGED = "it has changed since the sweep began"


class GameFile(NamedTuple):
    path: str
    rows: int
    columns: int
    size: int
    """In bytes."""
    sha256: str


class FileNote(NamedTuple):
    path: str
    text: str

    def __str__(self) -> str:
        return printable(f"{self.path}: {self.text}")


class FileRequest(NamedTuple):
    """The files and folders that the user named, and what their numbers mean."""

    paths: tuple[str, ...]
    read_options: ReadOptions = DEFAULT_READ_OPTIONS
    folder: str = ""
    """Where relative paths start."""

    def location(self, path: str) -> str:
        """A path that holds from here. A sweep may be resumed elsewhere, or be moved along with its files."""
        there = os.path.join(self.folder, path)
        return there if os.path.exists(there) and not _is_same(there, path) else path


def _is_same(one: str, other: str) -> bool:
    return os.path.exists(other) and os.path.samefile(one, other)


@contextmanager
def _open_regular_file(location: str) -> Iterator[BinaryIO]:
    """Its messages give the cause, and leave the name to the caller."""
    try:
        if os.path.exists(location) and not os.path.isfile(location):
            raise GameError("it is no regular file, so it cannot be read twice")
        with Path(location).open("rb") as file:
            yield file
    except OSError as error:
        raise GameError(str(error.strerror or error).lower()) from None


def _sha256(file: BinaryIO) -> str:
    total = hashlib.sha256()
    while part := file.read(1024**2):
        total.update(part)
        checkpoint()
    return total.hexdigest()


@dataclass(frozen=True)
class FileSource(Source):
    """It stays the same source when files are left out on the way."""

    request: FileRequest
    games: tuple[GameFile, ...] = field(compare=False)
    left_out: tuple[FileNote, ...] = field(default=(), compare=False)
    warnings: tuple[FileNote, ...] = field(default=(), compare=False)
    """Those of the readers."""

    @property
    def parameters(self) -> Parameters:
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
        return [self.location(index), *self.request.read_options.flags]

    def game(self, index: int) -> Game:
        return _parse(self._content(index), self.request.read_options)

    def _content(self, index: int) -> bytes:
        with _open_regular_file(self.location(index)) as file:
            content = read_rest(file)
        if _sha256(io.BytesIO(content)) != self.games[index].sha256:
            raise GameError(CHANGED)
        return content

    def why_outdated(self, index: int) -> str:
        """Why a file no longer gives the game that it gave, if it does not."""
        try:
            with _open_regular_file(self.location(index)) as file:
                return "" if _sha256(file) == self.games[index].sha256 else CHANGED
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
        return _Contents(contents, self.request.read_options)

    def without(self, causes: Mapping[int, str]) -> FileSource:
        """The later games move up."""
        kept = tuple(file for index, file in enumerate(self.games) if index not in causes)
        remarks = (FileNote(self.name(index), cause) for index, cause in causes.items())
        return replace(self, games=kept, left_out=(*self.left_out, *remarks)).checked()

    def accepted_by(self, solvers: Iterable[Solver]) -> FileSource:
        """Without the games that a method refuses, so that all are compared on the same ones."""
        causes = {
            index: cause
            for method in dict.fromkeys(solver.method for solver in solvers)
            if method.obstacle
            for index in range(len(self.games))
            if (cause := method.refusal(self.game(index)))
        }
        return self.without(causes)

    def checked(self) -> FileSource:
        """Itself, if there is a game to sweep."""
        if not self.games:
            causes = "".join(f"\n  {remark}" for remark in self.left_out)
            raise GameError(f"no file gives a game to sweep:{causes}")
        return self


@dataclass(frozen=True, eq=False)
class _Contents(Source):
    """What a worker gets in place of the files of a batch."""

    contents: Mapping[int, bytes | GameError]
    read_options: ReadOptions

    @property
    def parameters(self) -> Parameters:
        return {}

    def name(self, index: int) -> str:
        return f"file {index}"

    def game(self, index: int) -> Game:
        content = self.contents[index]
        if isinstance(content, GameError):
            raise content
        return _parse(content, self.read_options)


def _parse(content: bytes, read_options: ReadOptions) -> Game:
    return read_file(io.BytesIO(content), read_options).game


# Names of files and folders go in. Out come the files that hold games, and why the others do not.


Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
Tell = Callable[[int, int], None]
"""Told how many files are read, and of how many."""


def untold(_read: int, _of: int) -> None:
    """The `Tell` of a survey that nobody follows."""


def make_request(paths: Paths, read_options: ReadOptions) -> FileRequest:
    given = list(paths) if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    names = [os.fspath(path) if isinstance(path, os.PathLike) else path for path in given]
    if not names or not all(isinstance(name, str) and name and "\0" not in name for name in names):
        raise GameError("files takes the paths of one or more files or folders")
    folder = ""
    with suppress(OSError):  # The present folder may have been deleted.
        folder = os.getcwd()
    return FileRequest(tuple(_as_name(str(as_path(str(name)))) for name in names), read_options, folder)


def _as_name(path: str) -> str:
    """With `./` where a spreadsheet could take it for a formula or a number, or a command for a flag."""
    is_plain = path[0].isalpha() or path.startswith(("/", "./", "../")) or path in (".", "..")
    return path if is_plain else f"./{path}"


def read_files(request: FileRequest, tell: Tell = untold) -> FileSource:
    """Every file is read, and its game let go before the next."""
    left_out: list[FileNote] = []
    warnings: list[FileNote] = []
    games = []
    paths = _listing(request, left_out)
    for count, path in enumerate(paths):
        checkpoint()
        tell(count, len(paths))
        try:
            game, doubts = _examine(request, path)
        except GameError as error:
            left_out.append(FileNote(path, str(error)))
        else:
            games.append(game)
            warnings += (FileNote(path, doubt) for doubt in doubts)
    if not games and not left_out:
        raise GameError(f"there is no file to sweep in {listed(request.paths, format_item=repr)}")
    return FileSource(request, tuple(games), tuple(sorted(left_out)), tuple(warnings)).checked()


def _examine(request: FileRequest, path: str) -> tuple[GameFile, Iterable[str]]:
    with _open_regular_file(request.location(path)) as file:
        loaded = read_file(file, request.read_options)
        file.seek(0)
        sha256 = _sha256(file)
        return GameFile(path, *loaded.game.shape, file.tell(), sha256), loaded.warnings


def _listing(request: FileRequest, left_out: list[FileNote]) -> list[str]:
    """In the order of their names. A file that is reached in two ways counts once."""
    seen: set[str] = set()

    def under(path: str, *, is_named: bool) -> Iterator[str]:
        checkpoint()
        location = request.location(path)
        real = os.path.realpath(location)
        if real in seen or (not is_named and _is_output(location)):
            return
        seen.add(real)
        if not os.path.isdir(location):
            yield path
            return
        try:
            names = sorted(os.listdir(location))
        except OSError as error:
            left_out.append(FileNote(path, str(error.strerror).lower()))
            return
        for name in names:
            if not name.startswith("."):
                yield from under(os.path.join(path, name), is_named=False)

    return sorted(found for path in sorted(request.paths) for found in under(path, is_named=True))


def _is_output(location: str) -> bool:
    """Whether a sweep wrote it, as may well happen in the folder of its games."""
    with suppress(GameError), _open_regular_file(location) as file:
        return file.read(len(CSV_START)).startswith((CSV_START.encode(), DOCUMENT_START.encode()))
    return False


# Sweeps over a user's files: the `survey` that finds them, their `source` of games, and later `changes`.
