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
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.families.specs import read_spec
from lhtui.engine.games.game import Game
from lhtui.formats import decoding, files, nfg, samples
from lhtui.formats.declaring import Source
from lhtui.formats.reading import AS_WRITTEN, Found, Loaded, LoneMatrix, Meaning, complete

A_SAMPLE, A_SPEC = "a sample", "a spec"
BUILT_IN = (A_SAMPLE, A_SPEC)
SPEC = re.compile(r"\s*[A-Za-z]+(?:-[A-Za-z]+)*\s*:[^/\\\n]*")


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
    loaded = open_game(source, Meaning.of(zero_sum=zero_sum, symmetric=symmetric, costs=costs))
    for caution in loaded.cautions:
        warnings.warn(f"{printable(os.fspath(source))}: {caution}", stacklevel=2)
    return loaded.game


def open_game(source: str | os.PathLike[str], meaning: Meaning = AS_WRITTEN) -> Loaded:
    """Like `load`, with what the source was read as."""
    loaded = _open_payoffs(source, meaning.lone)
    return loaded.negated() if meaning.costs else loaded


def _open_payoffs(source: str | os.PathLike[str], lone: str | None) -> Loaded:
    if not isinstance(source, str | os.PathLike):
        raise GameError("a game is named by a path, a sample's name or a spec")
    if source == "-":
        return _read_file(None, lone)
    path = files.as_path(source)
    if (
        isinstance(source, str)
        and not os.path.isfile(path)
        and (source.lower() in samples.NAMES or SPEC.fullmatch(source))
    ):
        if lone:
            raise GameError(f"--{lone} is for a file with a lone matrix")
        return open_built_in(source)
    if os.path.isdir(path):
        raise GameError(f"{printable(str(path))} is a folder; name a game file inside it")
    if not os.path.exists(path):
        raise GameError(f"there is no file or sample {quoted(os.fspath(source), 200)}. {_suggestion(path)}")
    return _read_file(path, lone)._replace(name=str(path) if path.is_file() else "", stamp=files.stamp(path))


def open_built_in(source: str) -> Loaded:
    """A sample or a spec."""
    if (name := source.lower()) in samples.NAMES:
        with files.opened(samples.path(name)) as file:
            found = nfg.read(Source(decoding.tidy(file.read().decode())))
        return Loaded(complete(found, None).game, A_SAMPLE, name)
    try:
        spec = read_spec(source)
    except GameError as error:
        raise GameError(f"spec {quoted(source, 80)}: {error}") from None
    return Loaded(spec.game(), A_SPEC, str(spec))


def _suggestion(path: Path) -> str:
    try:
        beside = {name.lower(): str(path.with_name(name)) for name in os.listdir(path.parent)[:2000]}
    except (OSError, ValueError):
        beside = {}
    known = beside | {name: name for name in samples.NAMES} | {family: f"{family}:6" for family in FAMILIES}
    return printable(did_you_mean(path.name, known)) or "`lhtui samples` lists the samples."


def _read_file(path: Path | None, lone: str | None) -> Loaded:
    """None is standard input. Every message starts with the file's name."""
    where = f"{printable(str(path or 'standard input'))}: "
    with files.opened(path) as file:
        try:
            return read_opened(file, Meaning(lone))
        except LoneMatrix as error:
            raise LoneMatrix(error.found, where) from None
        except GameError as error:
            raise GameError(f"{where}{error}") from None


def read_opened(file: BinaryIO, meaning: Meaning) -> Loaded:
    """For a caller that names the file in messages itself."""
    try:
        loaded = complete(_read_content(file, lone=meaning.lone is not None), meaning.lone)
        return loaded.negated() if meaning.costs else loaded
    except MemoryError:
        raise GameError("there is not enough memory for this game") from None


def _read_content(file: BinaryIO, *, lone: bool) -> Found:
    """The first bytes are judged alone, so that a large file of another kind is not read at all."""
    from lhtui.formats import registry

    start = file.read(decoding.SAMPLE_BYTES)
    if binary := registry.binary_format(start):
        return registry.read_binary(binary, files.read_rest(file, start), lone=lone)
    decoding.refuse_binary(start)
    text, encoding = decoding.decode(files.read_rest(file, start))
    found = registry.read_text(text, lone=lone)
    return replace(found, form=f"{found.form}, {encoding}") if encoding else found


def read_text(text: str, lone: str | None = None) -> Loaded:
    """The game of a paste."""
    from lhtui.formats import registry

    return complete(registry.read_text(text, lone=lone is not None), lone)
