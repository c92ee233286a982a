"""Where a sweep's games come from: a family that generates them, or the user's files."""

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

FORMAT = "lhtui-sweep"
DOCUMENT_START = f'{{"format": "{FORMAT}"'
CSV_START = "family,rows,columns,rho,max_payoff,method,cap,seed,index,steps,finished,fallback,label,support"
"""How a saved sweep and its CSV file begin, by which they are told from games. Both are fixed formats."""

BATCH_BYTES = 4 * 1024**2
CHANGED = "it has changed since the sweep began"

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
Parameters = dict[str, Any]
"""The values that identify a point of a sweep, by option name: family, size, method, cap and so on."""


class Source(ABC):
    """A numbered sequence of games. Subclasses must be hashable."""

    @property
    def spec(self) -> Spec | None:
        """The spec of game 0 if the games are generated, which lets the kernel draw them by itself."""
        return None

    @property
    def shape(self) -> tuple[int, int] | None:
        """The shape that all the games have, or None if they differ."""
        return self.spec.shape if self.spec else None

    @property
    def parameters(self) -> Parameters:
        return {}

    @abstractmethod
    def game(self, index: int) -> Game: ...

    @abstractmethod
    def name(self, index: int) -> str:
        """Return the spec or the path of a game."""

    def arguments(self, index: int) -> list[str]:
        """Return the command-line arguments that open a game."""
        return [self.name(index)]

    def batch_capacity(self, first: int, most: int) -> int:
        """Return how many games, starting at `first`, fit in one batch."""
        return most

    def portable(self, games: range) -> Source:
        """Return a source that can be pickled and gives these games on another machine."""
        return self


@dataclass(frozen=True)
class GeneratedSource(Source):
    """The games of a family whose specs differ only in their index."""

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
        """The spec's text, split at its index.

        Formatting a whole spec for each row of a CSV file would take longer than solving a small game.
        """
        return str(self.first.at(0)).partition(f",{INDEX.name}=0")


class GameFile(NamedTuple):
    """What a sweep remembers of a file. The field names are keys of a saved sweep."""

    path: str
    rows: int
    columns: int
    size: int
    """The length of the file in bytes."""
    sha256: str


class FileNote(NamedTuple):
    """A warning about a file, or why it is left out. The field names are keys of a saved sweep."""

    path: str
    text: str

    def __str__(self) -> str:
        return printable(f"{self.path}: {self.text}")


class FileRequest(NamedTuple):
    """The files and folders that the user named, and how to read them."""

    paths: tuple[str, ...]
    read_options: ReadOptions = DEFAULT_READ_OPTIONS
    folder: str = ""
    """The working folder when the sweep began."""

    def location(self, path: str) -> str:
        """Find a file now, although the sweep may be resumed elsewhere or have moved with its files."""
        there = os.path.join(self.folder, path)
        if not os.path.exists(there) or (os.path.exists(path) and os.path.samefile(there, path)):
            return path
        return there


@dataclass(frozen=True)
class FileSource(Source):
    """The games in the user's files, each read only when it is needed.

    Only the request is compared, so a source stays equal to itself when files are left out during a run.
    """

    request: FileRequest
    games: tuple[GameFile, ...] = field(compare=False)
    left_out: tuple[FileNote, ...] = field(default=(), compare=False)
    warnings: tuple[FileNote, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        if not self.games:
            causes = "".join(f"\n  {note}" for note in self.left_out)
            raise GameError(f"no file gives a game to sweep:{causes}")

    @cached_property
    def shape(self) -> tuple[int, int] | None:
        shapes = {(file.rows, file.columns) for file in self.games}
        return shapes.pop() if len(shapes) == 1 else None

    def name(self, index: int) -> str:
        return self.games[index].path

    def location(self, index: int) -> str:
        return self.request.location(self.name(index))

    def arguments(self, index: int) -> list[str]:
        return [self.location(index), *self.request.read_options.arguments]

    def game(self, index: int) -> Game:
        return read_file(io.BytesIO(self._content(index)), self.request.read_options).game

    def _content(self, index: int) -> bytes:
        with _open_regular_file(self.location(index)) as file:
            content = read_rest(file)
        if _sha256(io.BytesIO(content)) != self.games[index].sha256:
            raise GameError(CHANGED)
        return content

    def why_outdated(self, index: int) -> str:
        """Say why a file no longer holds the game that was first read, or return "" if it still does."""
        try:
            with _open_regular_file(self.location(index)) as file:
                return "" if _sha256(file) == self.games[index].sha256 else CHANGED
        except GameError as error:
            return str(error)

    def batch_capacity(self, first: int, most: int) -> int:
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
        return _InMemorySource(contents, self.request.read_options)

    def without(self, causes: Mapping[int, str]) -> FileSource:
        """Leave out the games at these indices. The later games are renumbered."""
        kept = tuple(file for index, file in enumerate(self.games) if index not in causes)
        notes = (FileNote(self.name(index), cause) for index, cause in causes.items())
        return replace(self, games=kept, left_out=(*self.left_out, *notes))

    def accepted_by(self, solvers: Iterable[Solver]) -> FileSource:
        """Leave out the games that any method refuses, so that all methods are compared on the same ones."""
        causes = {
            index: cause
            for method in dict.fromkeys(solver.method for solver in solvers)
            if method.obstacle
            for index in range(len(self.games))
            if (cause := method.refusal(self.game(index)))
        }
        return self.without(causes)


@dataclass(frozen=True, eq=False)
class _InMemorySource(Source):
    """The contents of a batch's files, for a cluster's worker that cannot see the files themselves."""

    contents: Mapping[int, bytes | GameError]
    read_options: ReadOptions

    def name(self, index: int) -> str:
        return f"file {index}"

    def game(self, index: int) -> Game:
        content = self.contents[index]
        if isinstance(content, GameError):
            raise content
        return read_file(io.BytesIO(content), self.read_options).game


def make_request(paths: Paths, read_options: ReadOptions) -> FileRequest:
    given = list(paths) if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    names = [os.fspath(path) if isinstance(path, os.PathLike) else path for path in given]
    if not names or not all(isinstance(name, str) and name and "\0" not in name for name in names):
        raise GameError("files takes the paths of one or more files or folders")
    folder = ""
    with suppress(OSError):  # The present folder may have been deleted.
        folder = os.getcwd()
    return FileRequest(tuple(_safe_path(str(as_path(str(name)))) for name in names), read_options, folder)


def _safe_path(path: str) -> str:
    """Put `./` before a path that could be taken for a flag, or by a spreadsheet for a formula or number."""
    is_plain = path[0].isalpha() or path.startswith(("/", "./", "../")) or path in (".", "..")
    return path if is_plain else f"./{path}"


def read_files(request: FileRequest, on_progress: Callable[[int, int], None] | None = None) -> FileSource:
    """Read every requested file to see whether it holds a game. Only one game is in memory at a time.

    `on_progress` receives the number of files read so far, and their total.
    """
    left_out: list[FileNote] = []
    warnings: list[FileNote] = []
    games = []
    paths = _list_files(request, left_out)
    for count, path in enumerate(paths):
        checkpoint()
        if on_progress:
            on_progress(count, len(paths))
        try:
            games.append(_inspect_file(request, path, warnings))
        except GameError as error:
            left_out.append(FileNote(path, str(error)))
    if not games and not left_out:
        raise GameError(f"there is no file to sweep in {listed(request.paths, format_item=repr)}")
    return FileSource(request, tuple(games), tuple(sorted(left_out)), tuple(warnings))


def _inspect_file(request: FileRequest, path: str, warnings: list[FileNote]) -> GameFile:
    with _open_regular_file(request.location(path)) as file:
        loaded = read_file(file, request.read_options)
        file.seek(0)
        sha256 = _sha256(file)
        warnings += (FileNote(path, text) for text in loaded.warnings)
        return GameFile(path, *loaded.game.shape, file.tell(), sha256)


def _list_files(request: FileRequest, left_out: list[FileNote]) -> list[str]:
    """List the requested files, searching folders, in order of name. A file reached twice counts once."""
    seen: set[str] = set()

    def walk(path: str, *, is_named: bool) -> Iterator[str]:
        checkpoint()
        location = request.location(path)
        real = os.path.realpath(location)
        if real in seen or (not is_named and _is_sweep_output(location)):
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
                yield from walk(os.path.join(path, name), is_named=False)

    return sorted(found for path in sorted(request.paths) for found in walk(path, is_named=True))


def _is_sweep_output(location: str) -> bool:
    """Whether a file is a sweep's own output, which may well lie in the folder of its games."""
    with suppress(GameError), _open_regular_file(location) as file:
        return file.read(len(CSV_START)).startswith((CSV_START.encode(), DOCUMENT_START.encode()))
    return False


@contextmanager
def _open_regular_file(location: str) -> Iterator[BinaryIO]:
    """Open a file for reading. An error gives only the cause, and the caller adds the name."""
    try:
        if os.path.exists(location) and not os.path.isfile(location):
            raise GameError("it is not a regular file, so it cannot be read twice")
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
