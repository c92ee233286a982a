"""`lhtui trace`: write a path with its tableaux and sentences, or with blanks for them."""

import sys
from argparse import Namespace
from contextlib import suppress
from functools import partial
from pathlib import Path

from lhtui.cli import console, streams
from lhtui.common.errors import GameError
from lhtui.common.stopping import reporting_to
from lhtui.common.text import listed, printable, quoted
from lhtui.engine.methods.solving import step_limit
from lhtui.engine.stepping.replay import RunSpec
from lhtui.files.reading import as_path
from lhtui.files.writing import check_writable, write_atomically
from lhtui.views.export.documents import TraceExport
from lhtui.views.export.formats import BY_ENDING, DEFAULT_FORMAT
from lhtui.views.steps.advice import FOR_A_TRACE
from lhtui.views.tableaux.forms import TableauForm
from lhtui.views.text.ascii import to_ascii

_ADVICE = f"this is taking a while; {FOR_A_TRACE}"


def run(options: Namespace) -> int:
    """Write the trace to standard output, or to a file that is replaced only once the trace is whole."""
    path = None if options.out in (None, "-") else as_path(options.out)
    file_format = options.format or _format_of(path)
    game = console.chosen_game(options, as_stored=file_format == "json")
    run_spec, limit = RunSpec(console.chosen_solver(game, options)), step_limit(options.max_steps)
    tableau = TableauForm(options.tableau)
    make_export = partial(TraceExport, game, run_spec, limit, tableau=tableau, exercise=options.exercise)
    if path is None:
        status = console.StatusLine()  # It only advises: a line of progress would mix with the trace.
        export = make_export(lambda _: status.on_progress(0))
        streams.set_encoding(ascii_asked=options.ascii, document=file_format != "text")
        status.advise_if_slow(run_spec.solver, _ADVICE)
        with reporting_to(status.on_progress):
            for piece in export.text(file_format):
                with status.not_timed():  # A pager may keep this waiting.
                    sys.stdout.write(piece)
    else:
        _refuse_the_game_itself(path, options.game)
        check_writable(path)
        console.confirm_replacing(path)
        with console.status_line() as status:
            status.steps = "steps"
            status.advise_if_slow(run_spec.solver, _ADVICE)
            export = make_export(status.on_progress)
            pieces = export.text(file_format)
            with write_atomically(path, stoppable=True) as file:
                for piece in pieces:
                    file.write((to_ascii(piece) if options.ascii else piece).encode())
    return 0 if export.finished else 1


def _format_of(path: Path | None) -> str:
    if path is None or not path.suffix:
        return DEFAULT_FORMAT
    if path.suffix.lower() not in BY_ENDING:
        raise GameError(
            f"no format of a trace ends in {quoted(path.suffix)}; "
            f"use {listed(list(BY_ENDING), conjunction='or')}, or give --format"
        )
    return BY_ENDING[path.suffix.lower()]


def _refuse_the_game_itself(path: Path, game: str) -> None:
    with suppress(OSError):
        if path.is_file() and path.samefile(as_path(game)):
            raise GameError(f"{printable(str(path))} holds the game; write the trace to another file")
