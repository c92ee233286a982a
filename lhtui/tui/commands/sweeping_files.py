"""Sweeps over files in the explorer: their fields of the form, reading them, and opening one of them."""

import glob
import os
import shlex
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from lhtui.common.errors import GameError, one_of
from lhtui.common.text import as_sentence, counted, quoted
from lhtui.engine.methods.method import Solver
from lhtui.formats.load import open_game
from lhtui.formats.reading import Loaded, Meaning
from lhtui.sweeps.files.source import Files, Request
from lhtui.sweeps.files.survey import make_request, survey
from lhtui.sweeps.options import of_generated_games
from lhtui.sweeps.plan import Plan, make_plan
from lhtui.tui.commands import opening
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import LOAD_JOB, Worker
from lhtui.tui.model.requests import Field, Form, Read, Typed
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, line, wrapped_each

FILES, READ_AS = "files", "read_as"
_MEANINGS = ("zero-sum", "symmetric", "costs")


def with_files(form: Form, present: Plan) -> Form:
    """Adds the fields for files. While some are named, those for generated games are hidden."""
    paths = meaning = ""
    if present.files:
        request = present.files.request
        paths = shlex.join(map(request.location, request.paths))
        meaning = ",".join(flag.lstrip("-") for flag in request.meaning.flags)
    fields = [
        *(_unless_files(field) if field.name in of_generated_games() else field for field in form.fields),
        Field(FILES, paths, "your files or folders, in place of a family"),
        Field(READ_AS, meaning, f"if need be: {', '.join(_MEANINGS)}", _names_files),
    ]
    return replace(
        form, fields=fields, remark=lambda typed: "" if _names_files(typed) else form.remark(typed)
    )


def _names_files(typed: Typed) -> bool:
    return bool(typed[FILES])


def _unless_files(field: Field) -> Field:
    return field._replace(applies=lambda typed: not _names_files(typed) and field.applies(typed))


def take_request(values: dict[str, str]) -> Request | None:
    """Takes the fields for files out of the form's values."""
    paths, words = values.pop(FILES, ""), values.pop(READ_AS, "")
    if not paths:
        return None
    said = {one_of("way to read", word.lstrip("-"), _MEANINGS) for word in words.replace(",", " ").split()}
    meaning = Meaning.of(zero_sum="zero-sum" in said, symmetric="symmetric" in said, costs="costs" in said)
    return make_request(_paths(paths), meaning)


def _paths(typed: str) -> list[str]:
    """As a shell would split and expand them, unless all of it is one name."""
    try:
        words = [typed] if os.path.exists(os.path.expanduser(typed)) else shlex.split(typed)
    except ValueError as error:
        raise GameError(f"files: {str(error).lower()}") from None
    paths = []
    for word in map(os.path.expanduser, words):
        found = [word] if os.path.lexists(word) else sorted(glob.glob(word))
        if not found:
            raise GameError(f"there is no file or folder {quoted(word, 200)}")
        paths += found
    return paths


def start(explorer: Explorer, request: Request, options: Mapping[str, str]) -> None:
    """The options are checked at once. The present sweep stays until the files are read."""
    plan = make_plan(options)

    def read(worker: Worker) -> Files:
        files = survey(request, lambda count, _: worker.watch_politely(count))
        return files.suiting(plan.solvers)

    def begin(files: Files) -> None:
        explorer.laboratory.start_afresh(plan.over(files))
        explorer.show_sweep(afresh=True)
        if files.left_out or files.cautions:
            explorer.ask(Read(f"Sweeping {counted(len(files.games), 'file')}", partial(_remarks, files)))

    explorer.jobs.start(LOAD_JOB, "reading the files", read, begin)


def _remarks(files: Files, width: int) -> Lines:
    kinds = (("left out ", files.left_out), ("read with a doubt ", files.cautions))
    return wrapped_each(
        [line((kind, styles.WARNING), str(remark)) for kind, remarks in kinds for remark in remarks], width
    )


def open_file(explorer: Explorer, files: Files, index: int, solver: Solver, what: str) -> None:
    def read(worker: Worker) -> Loaded:
        worker.announce()
        loaded = open_game(Path(files.location(index)), files.request.meaning)
        if fault := files.fault(index):
            return loaded._replace(cautions=(f"{fault}, so its steps may differ", *loaded.cautions))
        return loaded

    def show(loaded: Loaded) -> None:
        notice = [f"{what}: {loaded.name}.", *map(as_sentence, loaded.cautions), "End runs it."]
        opening.take_up(explorer, loaded, solver, " ".join(notice))

    explorer.jobs.start(LOAD_JOB, "reading the game", read, show)
