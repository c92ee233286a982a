"""A sweep's options and the names of its files go in. Out come its results so far, and the files, held."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.text import listed, printable
from lhtui.files.reading import as_path, file_error, open_for_reading, read_rest
from lhtui.files.writing import OutputFile, is_stream
from lhtui.formats.parsing import DEFAULT_READ_OPTIONS, ReadOptions
from lhtui.sweeps.plan import Plan, make_plan, plan_for_files, refuse_for_files
from lhtui.sweeps.results import Results
from lhtui.sweeps.saved import VERSIONS, load_sweep
from lhtui.sweeps.sources import (
    CSV_START,
    DOCUMENT_START,
    FileRequest,
    Paths,
    Tell,
    make_request,
    read_files,
    untold,
)

File = str | os.PathLike[str] | None


class OpenSweep(NamedTuple):
    results: Results
    out: OutputFile | None = None
    csv: OutputFile | None = None


class GameFiles(NamedTuple):
    """What the user said of files to sweep."""

    paths: Paths | None = None
    read_options: ReadOptions = DEFAULT_READ_OPTIONS
    tell: Tell = untold


NO_FILES = GameFiles()


@contextmanager
def start_or_resume(
    options: Mapping[str, object], out: File, csv: File, resume: File, files: GameFiles = NO_FILES
) -> Iterator[OpenSweep]:
    """A file is held before it is judged or read, so nobody can take it further in between."""
    out_path, csv_path, resume_path = (None if name is None else as_path(name) for name in (out, csv, resume))
    _check_names(out_path, csv_path, resume_path)
    saved = load_sweep(resume_path) if resume_path else None
    results = _resumed(saved, options, files) if saved else Results.empty(_new_plan(options, files))
    in_place = resume_path is not None and is_same_file(out_path or resume_path, resume_path)
    if in_place:
        only_read = saved and saved.complete and results.complete
        out_path = None if only_read else out_path or resume_path
    with ExitStack() as held:
        out_file, csv_file = (
            held.enter_context(closing(OutputFile(path))) if path else None for path in (out_path, csv_path)
        )
        if out_file and in_place:
            results = _resumed(load_sweep(out_file.path), options, files)
        elif out_file and not out_file.is_stream:
            _protect(out_file.path)
        if csv_file and not csv_file.is_stream:
            _require_own(csv_file.path, CSV_START, "csv", "a sweep's table of games")
        yield OpenSweep(results, out_file, csv_file)


def is_same_file(one: Path, other: Path) -> bool:
    return not is_stream(one) and not is_stream(other) and os.path.realpath(one) == os.path.realpath(other)


def _check_names(out: Path | None, csv: Path | None, resume: Path | None) -> None:
    for path in filter(None, (out, csv)):
        try:
            if is_stream(path):  # A closed descriptor's number would soon be that of a file of ours.
                path.stat()
        except OSError as error:
            raise file_error(path, error, "write") from None
    for path in filter(None, (out, resume)):
        shared = csv and os.path.realpath(csv) == os.path.realpath(path)
        if csv and shared and not (is_stream(csv) and is_stream(path)):
            raise GameError("csv needs a file of its own, apart from out and resume")


def _new_plan(options: Mapping[str, object], files: GameFiles) -> Plan:
    if files.paths is None:
        _refuse_meaning(files.read_options)
        return make_plan(options)
    request = make_request(files.paths, files.read_options)
    return plan_for_files(options, lambda: read_files(request, files.tell))


def _refuse_meaning(read_options: ReadOptions) -> None:
    if read_options.flags:
        raise GameError(f"only a sweep over files takes {listed(read_options.flags)}")


def _require_same_files(saved: FileRequest | None, files: GameFiles) -> None:
    """They need not be named again, but if they are, then as before."""
    if files.paths is not None:
        named = make_request(files.paths, files.read_options)
        if saved is None or _real_paths(named) != _real_paths(saved):
            raise GameError("files differ from the saved sweep's; resume it without naming any")
    if saved is None:
        _refuse_meaning(files.read_options)
    elif new := [flag for flag in files.read_options.flags if flag not in saved.read_options.flags]:
        raise GameError(f"the saved sweep was made without {listed(new)}, which cannot change on resuming")


def _real_paths(request: FileRequest) -> set[str]:
    return {os.path.realpath(request.location(path)) for path in request.paths}


def _resumed(results: Results, options: Mapping[str, object], files: GameFiles) -> Results:
    saved, source = results.plan.options(), results.plan.files
    _require_same_files(source.request if source else None, files)
    plan = make_plan(saved | {name: value for name, value in options.items() if value is not None})
    if source:
        refuse_for_files(options)
        plan = plan.for_files(source)
    for name, value in plan.options().items():
        if name != "games" and value != saved.get(name):
            free = "nothing" if source else "only games"
            raise GameError(
                f"{name.replace('_', '-')} differs from the saved sweep's; {free} can change on resuming"
            )
    if plan.games < (done := max(point.summary.games for point in results.points)):
        raise GameError(f"games cannot be fewer than the {done:,} that are done")
    return replace(results, plan=plan)


def _protect(path: Path) -> None:
    """Work that a stopped sweep has saved is not thrown away by starting another."""
    if not os.path.isfile(path):
        return
    _require_own(path, DOCUMENT_START, "out", "a saved sweep")
    name = printable(str(path))
    try:
        old = load_sweep(path)
    except GameError:
        if _is_torn(path):
            return
        raise GameError(
            f"{name} holds a sweep that this lhtui cannot read, perhaps of a newer version; "
            "choose another name, or delete it"
        ) from None
    if old.started and not old.complete:
        raise GameError(
            f"{name} holds a sweep that is {old.progress:.0%} done; use --resume {name}, or delete it"
        )


def _is_torn(path: Path) -> bool:
    """Whether it is of a known version and no whole JSON, so that no lhtui could resume it."""
    with open_for_reading(path) as file:
        try:
            json.loads(read_rest(file))
        except (ValueError, RecursionError):
            return any(_starts_like(path, f'{DOCUMENT_START}, "version": {each},') for each in VERSIONS)
    return False


def _starts_like(path: Path, start: str) -> bool:
    with open_for_reading(path) as file:
        return start.encode().startswith(file.read(len(start)))


def _require_own(path: Path, start: str, option: str, what: str) -> None:
    """A sweep replaces only the kind of file that it writes."""
    if os.path.isfile(path) and not _starts_like(path, start):
        raise GameError(f"{option}: {printable(str(path))} exists and is not {what}; choose another name")
