"""Loading a game from a file, a sample's name, a spec such as `uniform:20`, or pasted text.

The registry is imported on first use, so that a sample or a spec opens without all the readers.
"""

import io
import os
import re
import warnings
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import BinaryIO

from lhtui.common.errors import GameError, did_you_mean
from lhtui.common.text import listed, printable, quoted
from lhtui.engine.families.registry import FAMILIES, read_spec
from lhtui.engine.games.game import Game
from lhtui.files.reading import as_path, file_stamp, open_for_reading, read_rest
from lhtui.formats import decoding, nfg
from lhtui.formats.declarations import SourceText
from lhtui.formats.parsing import DEFAULT_READ_OPTIONS, LoadedGame, ParsedGame, ReadOptions, build_game

SAMPLE_NAMES = (
    "von-stengel",
    "paper",
    "prisoners-dilemma",
    "matching-pennies",
    "battle-of-the-sexes",
    "rock-paper-scissors",
    "stag-hunt",
    "hawk-dove",
    "coordination",
    "degenerate",
    "continuum",
    "ultimatum",
    "unreachable",
    "many-equilibria",
    "detour",
    "hard",
)
"""The games that come with lhtui, in the order to try them. Each file's comment says what it teaches."""


A_SAMPLE, A_SPEC = "a sample", "a spec"
BUILT_IN = (A_SAMPLE, A_SPEC)
"""The values of `LoadedGame.form` for games that need no file."""
SPEC_PATTERN = re.compile(r"\s*[A-Za-z]+(?:-[A-Za-z]+)*\s*:[^/\\\n]*")

Reader = Callable[[ReadOptions], LoadedGame]
"""A function that reads the same source each time it is called, with the options that it is given."""


def load(
    source: str | os.PathLike[str],
    *,
    zero_sum: bool = False,
    symmetric: bool = False,
    costs: bool = False,
    header: bool | None = None,
    row_names: bool | None = None,
    drop: str | Iterable[str] = (),
    diagonal: float | Fraction | str | None = None,
    pairs: bool = False,
) -> Game:
    """Load a game from a file, from standard input (`-`), by a sample's name or from a spec.

    A file with one matrix needs `zero_sum` (B = −A) or `symmetric` (B = Aᵀ). With `costs` the entries are
    losses, so both matrices are negated. Bad input raises GameError. Where the likelier of two readings is
    taken, a warning says so.

    The other keywords overrule how a table is read. `header` and `row_names` say whether its first line and
    first column hold names, and `drop` names rows or columns to leave out. `diagonal` is the payoff for the
    diagonal's empty cells. With `pairs`, each two numbers in a row are one cell's payoffs.

    >>> load("integer:2x3,seed=1").shape
    (2, 3)
    """
    loaded = open_game(source, ReadOptions.of(locals()))
    for warning in loaded.warnings:
        warnings.warn(f"{printable(os.fspath(source))}: {warning}", stacklevel=2)
    return loaded.game


def open_game(source: str | os.PathLike[str], read_options: ReadOptions = DEFAULT_READ_OPTIONS) -> LoadedGame:
    """Load a game as `load` does, and return it with where it came from and how it was read."""
    if not isinstance(source, str | os.PathLike):
        raise GameError("a game is named by a path, a sample's name or a spec")
    path = as_path(source)
    if source == "-":
        return _read_path(None, read_options)
    if isinstance(source, str) and not os.path.isfile(path) and _is_built_in(source):
        if read_options.lone:
            raise GameError(f"--{read_options.lone} is for a file with a lone matrix")
        if read_options.table_flags:
            raise GameError(f"only a file with a table takes {listed(read_options.table_flags)}")
        loaded = open_built_in(source)
        return loaded.negated() if read_options.costs else loaded
    if os.path.isdir(path):
        raise GameError(f"{printable(str(path))} is a folder; name a game file inside it")
    if not os.path.exists(path):
        raise GameError(f"there is no file or sample {quoted(os.fspath(source), 200)}. {_suggestion(path)}")
    loaded = _read_path(path, read_options)
    return loaded._replace(name=str(path) if path.is_file() else "", stamp=file_stamp(path))


def reader_of(source: str) -> Reader:
    """Return a function that opens a game with any options. A pipe's content is read now and kept."""
    path = None if source == "-" else as_path(source)
    if path and not (os.path.exists(path) and path.is_fifo()):
        return partial(open_game, source)
    with open_for_reading(path) as file:
        content = read_rest(file)
    return lambda read_options: _read_named(io.BytesIO(content), path, read_options)


def _is_built_in(source: str) -> bool:
    return source.lower() in SAMPLE_NAMES or bool(SPEC_PATTERN.fullmatch(source))


def open_built_in(source: str) -> LoadedGame:
    """Load a sample by its name, or generate the game of a spec."""
    if (name := source.lower()) in SAMPLE_NAMES:
        with open_for_reading(_sample_path(name)) as file:
            parsed = nfg.read(SourceText(decoding.normalize_text(file.read().decode())))
        return LoadedGame(build_game(parsed, None).game, A_SAMPLE, name)
    try:
        spec = read_spec(source)
    except GameError as error:
        raise GameError(f"spec {quoted(source, 80)}: {error}") from None
    return LoadedGame(spec.game(), A_SPEC, str(spec))


def _sample_path(name: str) -> Path:
    """Find a sample's file, which a wheel has beside this module and a checkout at its top."""
    installed = Path(__file__).with_name("sample_games")
    return (installed if installed.is_dir() else Path(__file__).parents[2] / "sample_games") / f"{name}.nfg"


def _suggestion(path: Path) -> str:
    """Suggest the file, sample or family that a mistyped name may have meant."""
    try:
        files = {name.lower(): str(path.with_name(name)) for name in os.listdir(path.parent)[:2000]}
    except (OSError, ValueError):
        files = {}
    known = files | {name: name for name in SAMPLE_NAMES} | {family: f"{family}:6" for family in FAMILIES}
    return printable(did_you_mean(path.name, known)) or "`lhtui samples` lists the samples."


def _read_path(path: Path | None, read_options: ReadOptions) -> LoadedGame:
    """Read a file, or standard input for None."""
    with open_for_reading(path) as file:
        return _read_named(file, path, read_options)


def _read_named(file: BinaryIO, path: Path | None, read_options: ReadOptions) -> LoadedGame:
    """Read an open file, and start any error's message with its name."""
    try:
        return read_file(file, read_options)
    except GameError as error:
        raise GameError(f"{printable(str(path or 'standard input'))}: {error}") from None


def read_file(file: BinaryIO, read_options: ReadOptions) -> LoadedGame:
    """Read a game from an open file. Errors do not name the file, which is left to the caller."""
    from lhtui.formats import registry

    try:
        return _build(registry.parse_file(file, read_options), read_options)
    except MemoryError:
        raise GameError("there is not enough memory for this game") from None


def read_pasted(text: str, read_options: ReadOptions = DEFAULT_READ_OPTIONS) -> LoadedGame:
    from lhtui.formats import registry

    return _build(registry.parse_text(text, read_options), read_options)


def _build(parsed: ParsedGame, read_options: ReadOptions) -> LoadedGame:
    loaded = build_game(parsed, read_options.lone)
    return (loaded.negated() if read_options.costs else loaded)._replace(read_options=read_options)
