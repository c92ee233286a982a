"""Saving the user's place, so that a later explorer can go on from there.

The state folder has a subfolder for each kind of file: "places", "sweeps" and "lessons". Every explorer
writes only places and sweeps of its own, so two cannot clash.
"""

from __future__ import annotations

import json
import os
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from threading import RLock
from typing import Any, NamedTuple
from uuid import uuid4

from lhtui.common import posix
from lhtui.common.errors import GameError, read_int
from lhtui.common.system import xdg_folder
from lhtui.common.text import counted, printable
from lhtui.engine.games.edits import Edit
from lhtui.engine.methods.registry import METHODS, read_solver
from lhtui.engine.stepping.recorded import MAX_RECORDED_PIVOTS
from lhtui.engine.stepping.replay import RunSpec
from lhtui.files import reading, writing
from lhtui.formats import json_game
from lhtui.formats.load import BUILT_IN, open_built_in, open_game
from lhtui.formats.parsing import LoadedGame, ReadOptions
from lhtui.tui.state import Document
from lhtui.views.tableaux.forms import TableauForm

FORMAT = "lhtui-state"
FIRST_VERSION, VERSION_FOR_TABLE_FLAGS = 1, 2
"""A place has the lowest version that can hold it, so that earlier releases open what they can."""
KEPT_PLACES = 20
"""The number of places to keep. Older ones are deleted, unless they hold unsaved edits."""
MAX_COPIED_CELLS = 250_000
"""A game from a file is copied up to this size, in case the file changes. A larger one is read again."""


def state_folder(kind: str) -> Path:
    """Return the folder for a kind of file. Without a home it starts with `~`, and cannot be made."""
    default = "~/.local/state"
    return Path(xdg_folder("XDG_STATE_HOME", default) or default, "lhtui", kind)


def make_folder(path: Path) -> None:
    if path.is_relative_to("~"):
        raise GameError("there is no home folder; set HOME or XDG_STATE_HOME")
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise reading.file_error(path, error, "make the folder") from None


def new_file(kind: str) -> Path:
    return state_folder(kind) / f"{time.strftime('%Y%m%d-%H%M%S')}-{uuid4().hex[:6]}.json"


def newest_first(kind: str) -> list[tuple[Path, float]]:
    """List the saved files of a kind, each with the time of its last change."""
    try:
        entries = (entry for entry in os.scandir(state_folder(kind)) if entry.name.endswith(".json"))
        files = [(Path(entry), entry.stat().st_mtime) for entry in entries if entry.is_file()]
        return sorted(files, key=lambda file: -file[1])
    except OSError:
        return []


def format_time(seconds: float) -> str:
    return time.strftime("%Y-%m-%d %H:%M", time.localtime(seconds))


class Place(NamedTuple):
    """Where the user is: the game, the step on its path, and the sweep's file and whether it runs."""

    document: Document
    run_spec: RunSpec
    step: int
    sweep: Path | None
    sweeping: bool
    form: TableauForm = TableauForm.DICTIONARY

    def is_same(self, other: Place | None) -> bool:
        """Compare two places. Their documents are compared by identity, since the payoffs may be many."""
        return other is not None and self.document is other.document and self[1:] == other[1:]


class PlaceFile(NamedTuple):
    """A saved place that is not yet opened."""

    path: Path
    changed: float
    summary: str


class SavedState:
    """One explorer's saved place. A lock file beside it tells other explorers that this one still runs."""

    def __init__(self) -> None:
        self._path = new_file("places")
        self._lock_file: int | None = None
        self._copied: LoadedGame | None = None
        self._copy_path: Path | None = None
        self._lock = RLock()
        self.closed = False

    def save(self, place: Place) -> GameError | None:
        """Write the place. An error is returned and not raised, since the explorer goes on regardless."""
        with self._lock:
            try:
                if not self.closed:
                    self._write(place)
            except GameError as error:
                return error
        return None

    def close(self, place: Place | None) -> None:
        with self._lock:
            if place:
                self.save(place)
            self.closed = True
            if self._lock_file is not None:
                os.close(self._lock_file)
                with suppress(OSError):
                    self._path.with_suffix(".lock").unlink()

    def _write(self, place: Place) -> None:
        make_folder(self._path.parent)
        if self._lock_file is None:
            with suppress(OSError):  # Some file systems have no locks.
                self._lock_file = os.open(self._path.with_suffix(".lock"), os.O_CREAT | os.O_RDWR, 0o600)
                posix.lock(self._lock_file)
            _delete_old()
        document = _to_json(place) | self._source(place.document.loaded)
        writing.write_text(self._path, json.dumps(document) + "\n")
        with suppress(OSError):
            for copy in self._path.parent.glob(f"{self._path.stem}.*.game"):
                if copy != self._copy_path:
                    copy.unlink()

    def _source(self, loaded: LoadedGame) -> dict[str, Any]:
        """Return the fields that say where the game came from, and write a copy of it if one is needed."""
        source: dict[str, Any] = {"name": loaded.name, "form": loaded.form, **loaded.read_options.to_json()}
        if loaded.form in BUILT_IN:
            return source
        source["name"] = loaded.name and os.path.abspath(loaded.name)
        if loaded.stamp and loaded.game.shape[0] * loaded.game.shape[1] > MAX_COPIED_CELLS:
            return source | {"stamp": loaded.stamp}
        if self._copied is not loaded:
            path = self._path.with_suffix(f".{uuid4().hex[:6]}.game")
            with writing.write_atomically(path) as file:
                file.writelines(part.encode() for part in json_game.format_game(loaded.game))
            self._copied, self._copy_path = loaded, path
        return source | {"stamp": loaded.stamp, "copy": self._copy_path and self._copy_path.name}


def _summary(place: Place) -> str:
    document = place.document
    title = document.title or "a game"
    edits = counted(len(document.history), "edit") if document.history else ""
    sweep = "a sweep" if place.sweep else ""
    return ", ".join(filter(None, (title[:40], edits, f"step {place.step}", sweep)))


def _to_json(place: Place) -> dict[str, Any]:
    document, run_spec = place.document, place.run_spec
    return {
        "format": FORMAT,
        "version": VERSION_FOR_TABLE_FLAGS if document.loaded.read_options.table_flags else FIRST_VERSION,
        "summary": _summary(place),
        "unsaved": document.unsaved,
        "edits": [edit for edit, _ in document.history],
        "method": run_spec.solver.name,
        **{name: option.format_value(run_spec.solver[option]) for name, option in METHODS.options.items()},
        "start": sorted(run_spec.start),
        "then": run_spec.later_labels,
        "step": place.step,
        "sweep": place.sweep and os.path.abspath(place.sweep),
        "sweeping": place.sweeping,
        "tableau": place.form,
    }


def read_json(path: Path, file_format: str, newest: int) -> dict[str, Any]:
    """Read a file of the state folder, and check its format and version."""
    with reading.open_for_reading(path) as file:
        document = json_game.parse_json(file.read(1 << 24).decode(errors="replace"))
    if not isinstance(document, dict) or document.get("format") != file_format:
        raise GameError(f"this is no file of the format {file_format}")
    json_game.check_version(document, newest)
    return document


def _read(path: Path) -> dict[str, Any]:
    return read_json(path, FORMAT, VERSION_FOR_TABLE_FLAGS)


def _in_use(path: Path) -> bool:
    try:
        with path.with_suffix(".lock").open() as lock:
            posix.lock(lock.fileno(), shared=True)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def saved_places() -> Iterator[PlaceFile]:
    """The places of explorers that have ended, newest first. Damaged ones are passed over."""
    for path, changed in newest_first("places"):
        with suppress(GameError):
            if not _in_use(path):
                yield PlaceFile(path, changed, printable(str(_read(path).get("summary")))[:100])


def _delete_old() -> None:
    for path, _ in newest_first("places")[KEPT_PLACES:]:
        with suppress(GameError, OSError):
            if not _in_use(path) and not _read(path).get("unsaved"):
                for part in path.parent.glob(f"{path.stem}.*"):
                    part.unlink()


def load_place(path: Path) -> Place:
    """Read a saved place, and apply its edits to its game again."""
    try:
        saved = _read(path)
        document = Document(_load_game(saved, path.parent))
        for kind, row, column, words in saved["edits"]:
            document = document.edited(Edit(kind, row, column, tuple(words)))
        given = {name: saved[name] for name in METHODS.options if name in saved}
        solver = read_solver(saved["method"], given, len(document.game.labels))
        run_spec = RunSpec.checked(document.game, solver, saved["start"], saved["then"])
        sweep = Path(saved["sweep"]) if saved["sweep"] else None
        form = TableauForm(saved.get("tableau", TableauForm.DICTIONARY))
        step = read_int("step", saved["step"], 0, MAX_RECORDED_PIVOTS)
        return Place(document, run_spec, step, sweep, bool(saved["sweeping"]), form)
    except GameError as error:
        raise GameError(f"cannot go on from there: {error}") from None
    except (LookupError, TypeError, ValueError, AttributeError):
        raise GameError(f"cannot go on from there: {printable(str(path))} is damaged") from None


def _load_game(saved: dict[str, Any], folder: Path) -> LoadedGame:
    name, form, stamp = printable(saved["name"]), printable(saved["form"]), str(saved.get("stamp", ""))
    read_options = ReadOptions.from_json(saved)
    if form in BUILT_IN:
        return open_built_in(name).negated() if read_options.costs else open_built_in(name)
    unchanged = bool(stamp) and reading.file_stamp(Path(name)) == stamp
    if saved.get("copy"):
        game = open_game(folder / saved["copy"]).game
        if not unchanged:
            name = stamp = ""
        return LoadedGame(game, form, name, stamp, read_options)
    if not unchanged:
        raise GameError(f"{name} has changed or gone since, and it was too large to copy")
    return open_game(Path(name), read_options)
