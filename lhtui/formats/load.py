"""From a GAME argument, or from pasted text, to a game. Formats are told by content."""

import os
import re
from dataclasses import replace
from pathlib import Path

from lhtui.common.errors import GameError, did_you_mean
from lhtui.common.text import printable, quoted
from lhtui.engine.families.generating import generate
from lhtui.engine.families.specs import FAMILIES, read_spec
from lhtui.engine.games.game import Game
from lhtui.formats import decoding, files, gamut, json_game, literals, nfg, npz, samples
from lhtui.formats.reading import Found, Loaded, LoneMatrix, at_line, complete, line_of
from lhtui.formats.tables import recognising

BUILT_IN = ("a sample", "a spec")
SPEC = re.compile(r"\s*[A-Za-z]+\s*:[^/\\\n]*")
_PREAMBLE = re.compile(r"(?:\s++|(?:#|%|//|```)[^\n]*+)*+")
_GAMBIT = re.compile(r"(nfg|efg)\s++\d", re.IGNORECASE)


def load(source: str | os.PathLike[str], *, zero_sum: bool = False, symmetric: bool = False) -> Game:
    """The game of a file, of `-` for standard input, of a sample's name or of a spec.

    A file with one matrix needs `zero_sum` (B = −A) or `symmetric` (B = Aᵀ). Bad input raises GameError.

    >>> load("integer:2x3,seed=1").shape
    (2, 3)
    """
    if zero_sum and symmetric:
        raise GameError("choose one of zero-sum and symmetric")
    return open_game(source, "zero-sum" if zero_sum else "symmetric" if symmetric else None).game


def open_game(source: str | os.PathLike[str], lone: str | None = None) -> Loaded:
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
        return Loaded(_read_file(samples.path(name), None).game, BUILT_IN[0], name)
    try:
        spec = read_spec(source)
    except GameError as error:
        raise GameError(f"spec {quoted(source, 80)}: {error}") from None
    return Loaded(generate(spec), BUILT_IN[1], str(spec))


def _suggestion(path: Path) -> str:
    try:
        beside = {name.lower(): str(path.with_name(name)) for name in os.listdir(path.parent)[:2000]}
    except (OSError, ValueError):
        beside = {}
    known = beside | {name: name for name in samples.NAMES} | {family: f"{family}:6" for family in FAMILIES}
    return printable(did_you_mean(path.name, known)) or "`lhtui samples` lists the samples."


def _read_file(path: Path | None, lone: str | None) -> Loaded:
    where = f"{printable(str(path or 'standard input'))}: "
    with files.opened(path) as file:
        try:
            start = file.read(4096)
            if start.startswith(npz.MAGIC):
                return complete(npz.read(files.read_rest(file, start)), lone)
            decoding.refuse_binary(start)
            text, encoding = decoding.decode(files.read_rest(file, start))
            found = _read(text, lone)
            return complete(replace(found, form=f"{found.form}, {encoding}") if encoding else found, lone)
        except LoneMatrix as error:
            raise LoneMatrix(error.found, where) from None
        except GameError as error:
            raise GameError(f"{where}{error}") from None
        except MemoryError:
            raise GameError(f"{where}there is not enough memory for this game") from None


def read_text(text: str, lone: str | None = None) -> Loaded:
    return complete(_read(text, lone), lone)


def _read(text: str, lone: str | None) -> Found:
    text = decoding.tidy(text)
    start = _PREAMBLE.match(text).end()  # type: ignore[union-attr]
    if start == len(text):
        raise GameError("it is empty: there are no payoffs")
    if gambit := _GAMBIT.match(text, start):
        if gambit[1].lower() == "efg":
            cause = "this is an extensive-form game; export its strategic form from Gambit as .nfg"
            raise at_line(line_of(text, start), cause)
        return nfg.read(text, start)
    if text[start] == "{" and not text[start + 1 : start + 99].lstrip().startswith("'"):
        return json_game.read("\n" * text.count("\n", 0, start) + text[start:].rstrip().removesuffix("```"))
    if gamut.CELL.match(text, start):
        return gamut.read(text)
    if ("[" in text or "=" in text) and literals.FIRST.search(text):
        return literals.read(text)
    return recognising.read(text, lone=lone is not None)
