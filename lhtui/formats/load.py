"""Loading a game from a file, a sample's name, a spec such as `uniform:20`, or pasted text.

The registry is imported on first use, so that a sample or a spec opens without all the readers.
"""

import os
import re
import warnings
from pathlib import Path
from typing import BinaryIO

from lhtui.common.errors import GameError, did_you_mean
from lhtui.common.text import printable, quoted
from lhtui.engine.families.registry import FAMILIES, read_spec
from lhtui.engine.games.game import Game
from lhtui.files.reading import as_path, file_stamp, open_for_reading
from lhtui.formats import decoding, nfg
from lhtui.formats.declarations import SourceText
from lhtui.formats.parsing import DEFAULT_READ_OPTIONS, LoadedGame, LoneMatrix, ReadOptions, build_game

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


def load(
    source: str | os.PathLike[str], *, zero_sum: bool = False, symmetric: bool = False, costs: bool = False
) -> Game:
    """Load a game from a file, from standard input (`-`), by a sample's name or from a spec.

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
    """Load a game as `load` does, and return it with where it came from and how it was read."""
    if not isinstance(source, str | os.PathLike):
        raise GameError("a game is named by a path, a sample's name or a spec")
    path, lone = as_path(source), read_options.lone
    if source == "-":
        loaded = _read_path(None, lone)
    elif isinstance(source, str) and not os.path.isfile(path) and _is_built_in(source):
        if lone:
            raise GameError(f"--{lone} is for a file with a lone matrix")
        loaded = open_built_in(source)
    elif os.path.isdir(path):
        raise GameError(f"{printable(str(path))} is a folder; name a game file inside it")
    elif not os.path.exists(path):
        raise GameError(f"there is no file or sample {quoted(os.fspath(source), 200)}. {_suggestion(path)}")
    else:
        loaded = _read_path(path, lone)
        loaded = loaded._replace(name=str(path) if path.is_file() else "", stamp=file_stamp(path))
    return loaded.negated() if read_options.costs else loaded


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


def _read_path(path: Path | None, lone: str | None) -> LoadedGame:
    """Read a file, or standard input for None, and start any error's message with its name."""
    where = f"{printable(str(path or 'standard input'))}: "
    with open_for_reading(path) as file:
        try:
            return read_file(file, ReadOptions(lone))
        except LoneMatrix as error:
            raise LoneMatrix(error.parsed, where) from None
        except GameError as error:
            raise GameError(f"{where}{error}") from None


def read_file(file: BinaryIO, read_options: ReadOptions) -> LoadedGame:
    """Read a game from an open file. Errors do not name the file, which is left to the caller."""
    from lhtui.formats import registry

    try:
        loaded = build_game(registry.parse_file(file, read_options), read_options.lone)
        return loaded.negated() if read_options.costs else loaded
    except MemoryError:
        raise GameError("there is not enough memory for this game") from None


def read_text(text: str, lone: str | None = None) -> LoadedGame:
    """Read a game from pasted text."""
    from lhtui.formats import registry

    return build_game(registry.parse_text(text, ReadOptions(lone)), lone)
