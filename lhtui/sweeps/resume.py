"""Starting or resuming a sweep, without overwriting the wrong file or losing saved work."""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.text import listed, printable
from lhtui.files.reading import as_path, file_error, read_rest
from lhtui.files.writing import OutputFile, is_stream, open_output
from lhtui.formats.parsing import DEFAULT_READ_OPTIONS, ReadOptions
from lhtui.sweeps.options import generator_option_names
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.results import Results
from lhtui.sweeps.saved import VERSIONS, load_sweep
from lhtui.sweeps.sources import CSV_START, DOCUMENT_START, FileRequest, Paths, make_request, read_files

File = str | os.PathLike[str] | None


class OpenSweep(NamedTuple):
    """A sweep that is ready to run: its results so far, and its locked output files."""

    results: Results
    out: OutputFile | None = None
    csv: OutputFile | None = None


@contextmanager
def start_or_resume(
    options: Mapping[str, object],
    out: File = None,
    csv: File = None,
    resume: File = None,
    files: Paths | None = None,
    read_options: ReadOptions = DEFAULT_READ_OPTIONS,
    on_progress: Callable[[int, int], None] | None = None,
) -> Iterator[OpenSweep]:
    """Plan a new sweep or load the one to resume, and lock its output files for the length of the block.

    An output file is checked, or read again, only once it is locked, so no other process can change it in
    between. `on_progress` follows the reading of `files`.
    """
    out_path, csv_path, resume_path = (None if name is None else as_path(name) for name in (out, csv, resume))
    _check_names(out_path, csv_path, resume_path)
    saved = load_sweep(resume_path) if resume_path else None
    request = None if files is None else make_request(files, read_options)
    if saved:
        results = _resumed(saved, options, request, read_options)
    elif request:
        _refuse_generator_options(options)
        plan = make_plan(options)  # The options are checked first, since reading the files may take long.
        results = Results.empty(plan.for_files(read_files(request, on_progress).accepted_by(plan.solvers)))
    else:
        _refuse_read_options(read_options)
        results = Results.empty(make_plan(options))
    in_place = resume_path is not None and is_same_file(out_path or resume_path, resume_path)
    if in_place:
        only_read = saved and saved.complete and results.complete
        out_path = None if only_read else out_path or resume_path
    with ExitStack() as locks:
        out_file, csv_file = (
            locks.enter_context(closing(OutputFile(path))) if path else None for path in (out_path, csv_path)
        )
        if out_file and in_place:
            results = _resumed(load_sweep(out_file.path), options, request, read_options)
        elif out_file and not out_file.is_stream:
            _refuse_to_lose_work(out_file.path)
        if csv_file and not csv_file.is_stream:
            _refuse_foreign_file(csv_file.path, CSV_START, "csv", "a sweep's table of games")
        yield OpenSweep(results, out_file, csv_file)


def is_same_file(one: Path, other: Path) -> bool:
    return not is_stream(one) and not is_stream(other) and os.path.realpath(one) == os.path.realpath(other)


def _check_names(out: Path | None, csv: Path | None, resume: Path | None) -> None:
    for path in filter(None, (out, csv)):
        try:
            if is_stream(path):  # If its descriptor is closed, a file that we open could get that number.
                path.stat()
        except OSError as error:
            raise file_error(path, error, "write") from None
    for path in filter(None, (out, resume)):
        shared = csv and os.path.realpath(csv) == os.path.realpath(path)
        if csv and shared and not (is_stream(csv) and is_stream(path)):
            raise GameError("csv needs a file of its own, apart from out and resume")


def _refuse_generator_options(options: Mapping[str, object]) -> None:
    if names := [name for name in generator_option_names() if options.get(name) is not None]:
        verb = "is" if len(names) == 1 else "are"
        raise GameError(f"{listed(names)} {verb} for generated games; a sweep over files takes each once")


def _refuse_read_options(read_options: ReadOptions) -> None:
    if read_options.flags:
        raise GameError(f"only a sweep over files takes {listed(read_options.flags)}")


def _require_same_files(
    saved: FileRequest | None, named: FileRequest | None, read_options: ReadOptions
) -> None:
    """Check that files and read options, if they are given again, are those of the saved sweep."""
    if named and (saved is None or _real_paths(named) != _real_paths(saved)):
        raise GameError("files differ from the saved sweep's; resume it without naming any")
    if saved is None:
        _refuse_read_options(read_options)
    elif new := [flag for flag in read_options.flags if flag not in saved.read_options.flags]:
        raise GameError(f"the saved sweep was made without {listed(new)}, which cannot change on resuming")


def _real_paths(request: FileRequest) -> set[str]:
    return {os.path.realpath(request.location(path)) for path in request.paths}


def _resumed(
    results: Results, options: Mapping[str, object], request: FileRequest | None, read_options: ReadOptions
) -> Results:
    """Apply the options to a saved sweep. Only the number of games may change."""
    saved, source = results.plan.options(), results.plan.files
    _require_same_files(source.request if source else None, request, read_options)
    plan = make_plan(saved | {name: value for name, value in options.items() if value is not None})
    if source:
        _refuse_generator_options(options)
        plan = plan.for_files(source)
    for name, value in plan.options().items():
        if name != "games" and value != saved.get(name):
            flag, changeable = name.replace("_", "-"), "nothing" if source else "only games"
            raise GameError(f"{flag} differs from the saved sweep's; {changeable} can change on resuming")
    if plan.games < (done := max(point.summary.games for point in results.points)):
        raise GameError(f"games cannot be fewer than the {done:,} that are done")
    return replace(results, plan=plan)


def _refuse_to_lose_work(path: Path) -> None:
    """Refuse to overwrite a file that holds an unfinished sweep, or anything other than a sweep."""
    if not os.path.isfile(path):
        return
    _refuse_foreign_file(path, DOCUMENT_START, "out", "a saved sweep")
    name = printable(str(path))
    try:
        old = load_sweep(path)
    except GameError:
        if _is_truncated(path):
            return
        raise GameError(
            f"{name} holds a sweep that this lhtui cannot read, perhaps of a newer version; "
            "choose another name, or delete it"
        ) from None
    if old.started and not old.complete:
        raise GameError(
            f"{name} holds a sweep that is {old.progress:.0%} done; use --resume {name}, or delete it"
        )


def _is_truncated(path: Path) -> bool:
    """Whether a save of a known version is incomplete JSON, so that no release could resume it."""
    with open_output(path) as file:
        try:
            json.loads(read_rest(file))
        except (ValueError, RecursionError):
            return any(_starts_like(path, f'{DOCUMENT_START}, "version": {each},') for each in VERSIONS)
    return False


def _starts_like(path: Path, start: str) -> bool:
    with open_output(path) as file:
        return start.encode().startswith(file.read(len(start)))


def _refuse_foreign_file(path: Path, start: str, option: str, what: str) -> None:
    """Refuse to overwrite a file that does not start as this kind of output does."""
    if os.path.isfile(path) and not _starts_like(path, start):
        raise GameError(f"{option}: {printable(str(path))} exists and is not {what}; choose another name")
