"""Names of files and folders go in. Out come the files that hold games, and why the others do not."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint
from lhtui.common.text import listed
from lhtui.formats.files import as_path
from lhtui.formats.load import read_opened
from lhtui.formats.reading import Meaning
from lhtui.sweeps.files.source import Files, GameFile, Remark, Request, digest, opened
from lhtui.sweeps.store.marks import CSV_START, DOCUMENT_START

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
Tell = Callable[[int, int], None]
"""Told how many files are read, and of how many."""


def untold(_read: int, _of: int) -> None:
    """The `Tell` of a survey that nobody follows."""


def make_request(paths: Paths, meaning: Meaning) -> Request:
    given = list(paths) if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    names = [os.fspath(path) if isinstance(path, os.PathLike) else path for path in given]
    if not names or not all(isinstance(name, str) and name and "\0" not in name for name in names):
        raise GameError("files takes the paths of one or more files or folders")
    folder = ""
    with suppress(OSError):  # The present folder may have been deleted.
        folder = os.getcwd()
    return Request(tuple(_as_name(str(as_path(str(name)))) for name in names), meaning, folder)


def _as_name(path: str) -> str:
    """With `./` where a spreadsheet could take it for a formula or a number, or a command for a flag."""
    is_plain = path[0].isalpha() or path.startswith(("/", "./", "../")) or path in (".", "..")
    return path if is_plain else f"./{path}"


def survey(request: Request, tell: Tell = untold) -> Files:
    """Every file is read, and its game let go before the next."""
    left_out: list[Remark] = []
    cautions: list[Remark] = []
    games = []
    paths = _listing(request, left_out)
    for count, path in enumerate(paths):
        checkpoint()
        tell(count, len(paths))
        try:
            game, doubts = _examine(request, path)
        except GameError as error:
            left_out.append(Remark(path, str(error)))
        else:
            games.append(game)
            cautions += (Remark(path, doubt) for doubt in doubts)
    if not games and not left_out:
        raise GameError(f"there is no file to sweep in {listed(request.paths, spell=repr)}")
    return Files(request, tuple(games), tuple(sorted(left_out)), tuple(cautions)).checked()


def _examine(request: Request, path: str) -> tuple[GameFile, Iterable[str]]:
    with opened(request.location(path)) as file:
        loaded = read_opened(file, request.meaning)
        file.seek(0)
        sha256 = digest(file)
        return GameFile(path, *loaded.game.shape, file.tell(), sha256), loaded.cautions


def _listing(request: Request, left_out: list[Remark]) -> list[str]:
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
            left_out.append(Remark(path, str(error.strerror).lower()))
            return
        for name in names:
            if not name.startswith("."):
                yield from under(os.path.join(path, name), is_named=False)

    return sorted(found for path in sorted(request.paths) for found in under(path, is_named=True))


def _is_output(location: str) -> bool:
    """Whether a sweep wrote it, as may well happen in the folder of its games."""
    with suppress(GameError), opened(location) as file:
        return file.read(len(CSV_START)).startswith((CSV_START.encode(), DOCUMENT_START.encode()))
    return False
