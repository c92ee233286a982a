"""From a GAME argument, or from pasted text, to a game. Formats are told by content.

The registry is imported on first use, so that a sample or a spec opens without all the readers.
"""

import os
import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from lhtui.common.errors import GameError, did_you_mean
from lhtui.common.text import printable, quoted
from lhtui.engine.families.registry import FAMILIES, read_spec
from lhtui.engine.games.game import Game
from lhtui.files import reading
from lhtui.formats import decoding, nfg
from lhtui.formats.declarations import SourceText
from lhtui.formats.parsing import (
    DEFAULT_READ_OPTIONS,
    LoadedGame,
    LoneMatrix,
    ParsedGame,
    ReadOptions,
    build_game,
)

# The games that come with lhtui: a sample's name goes in, and the path of its `.nfg` comes out.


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
"""In the order of a first tour. Each file's comment says what it teaches."""


def _sample_path(name: str) -> Path:
    """A wheel has the files beside this module; a checkout has them at its top."""
    installed = Path(__file__).with_name("sample_games")
    return (installed if installed.is_dir() else Path(__file__).parents[2] / "sample_games") / f"{name}.nfg"


A_SAMPLE, A_SPEC = "a sample", "a spec"
BUILT_IN = (A_SAMPLE, A_SPEC)
SPEC_PATTERN = re.compile(r"\s*[A-Za-z]+(?:-[A-Za-z]+)*\s*:[^/\\\n]*")


def load(
    source: str | os.PathLike[str], *, zero_sum: bool = False, symmetric: bool = False, costs: bool = False
) -> Game:
    """The game of a file, of `-` for standard input, of a sample's name or of a spec.

    A file with one matrix needs `zero_sum` (B = −A) or `symmetric` (B = Aᵀ). With `costs` the entries are
    losses, so both matrices are negated. Bad input raises GameError. Where the likelier of two readings is
    taken, a warning says so.

    >>> load("integer:2x3,seed=1").shape
    (2, 3)
    """
    loaded = open_game(source, ReadOptions.of(zero_sum=zero_sum, symmetric=symmetric, costs=costs))
    for warning in loaded.warnings:
        warnings.warn(f"{printable(os.fspath(source))}: {warning}", stacklevel=2)
    return loaded.game


def open_game(source: str | os.PathLike[str], read_options: ReadOptions = DEFAULT_READ_OPTIONS) -> LoadedGame:
    """Like `load`, with what the source was read as."""
    loaded = _open_payoffs(source, read_options.lone)
    return loaded.negated() if read_options.costs else loaded


def _open_payoffs(source: str | os.PathLike[str], lone: str | None) -> LoadedGame:
    if not isinstance(source, str | os.PathLike):
        raise GameError("a game is named by a path, a sample's name or a spec")
    if source == "-":
        return _read_path(None, lone)
    path = reading.as_path(source)
    if (
        isinstance(source, str)
        and not os.path.isfile(path)
        and (source.lower() in SAMPLE_NAMES or SPEC_PATTERN.fullmatch(source))
    ):
        if lone:
            raise GameError(f"--{lone} is for a file with a lone matrix")
        return open_built_in(source)
    if os.path.isdir(path):
        raise GameError(f"{printable(str(path))} is a folder; name a game file inside it")
    if not os.path.exists(path):
        raise GameError(f"there is no file or sample {quoted(os.fspath(source), 200)}. {_suggestion(path)}")
    return _read_path(path, lone)._replace(
        name=str(path) if path.is_file() else "", stamp=reading.file_stamp(path)
    )


def open_built_in(source: str) -> LoadedGame:
    """A sample or a spec."""
    if (name := source.lower()) in SAMPLE_NAMES:
        with reading.open_for_reading(_sample_path(name)) as file:
            parsed = nfg.read(SourceText(decoding.normalize_text(file.read().decode())))
        return LoadedGame(build_game(parsed, None).game, A_SAMPLE, name)
    try:
        spec = read_spec(source)
    except GameError as error:
        raise GameError(f"spec {quoted(source, 80)}: {error}") from None
    return LoadedGame(spec.game(), A_SPEC, str(spec))


def _suggestion(path: Path) -> str:
    try:
        beside = {name.lower(): str(path.with_name(name)) for name in os.listdir(path.parent)[:2000]}
    except (OSError, ValueError):
        beside = {}
    known = beside | {name: name for name in SAMPLE_NAMES} | {family: f"{family}:6" for family in FAMILIES}
    return printable(did_you_mean(path.name, known)) or "`lhtui samples` lists the samples."


def _read_path(path: Path | None, lone: str | None) -> LoadedGame:
    """None is standard input. Every message starts with the file's name."""
    where = f"{printable(str(path or 'standard input'))}: "
    with reading.open_for_reading(path) as file:
        try:
            return read_file(file, ReadOptions(lone))
        except LoneMatrix as error:
            raise LoneMatrix(error.parsed, where) from None
        except GameError as error:
            raise GameError(f"{where}{error}") from None


def read_file(file: BinaryIO, read_options: ReadOptions) -> LoadedGame:
    """For a caller that names the file in messages itself."""
    try:
        loaded = build_game(_read_content(file, lone=read_options.lone is not None), read_options.lone)
        return loaded.negated() if read_options.costs else loaded
    except MemoryError:
        raise GameError("there is not enough memory for this game") from None


def _read_content(file: BinaryIO, *, lone: bool) -> ParsedGame:
    """The first bytes are judged alone, so that a large file of another kind is not read at all."""
    from lhtui.formats import registry

    start = file.read(decoding.SAMPLE_BYTES)
    if binary := registry.binary_format(start):
        return registry.read_binary(binary, reading.read_rest(file, start), lone=lone)
    decoding.refuse_binary(start)
    text, encoding = decoding.decode(reading.read_rest(file, start))
    parsed = registry.read_text(text, lone=lone)
    return replace(parsed, form=f"{parsed.form}, {encoding}") if encoding else parsed


def read_text(text: str, lone: str | None = None) -> LoadedGame:
    """The game of a paste."""
    from lhtui.formats import registry

    return build_game(registry.read_text(text, lone=lone is not None), lone)
