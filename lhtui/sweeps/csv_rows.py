"""Writing a sweep's CSV file, which has a row for each game and solver.

The columns of `CSV_START` always come first, then any other option in use, and `game` last.
"""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import IO

from lhtui.common import posix
from lhtui.common.errors import GameError
from lhtui.common.stopping import Stopped
from lhtui.engine.methods.batches import Outcomes
from lhtui.engine.methods.method import Solver
from lhtui.files.reading import file_error
from lhtui.files.writing import OutputFile
from lhtui.sweeps.batch import Batch
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.results import Results, Summary, SweepPoint
from lhtui.sweeps.sources import CSV_START, FileSource, Source

_NEEDS_QUOTES = re.compile(r'[,;"\s]')


class CsvRows:
    """Collects rows in a temporary file, the spool, and writes them out in the order of their sources."""

    def __init__(self, plan: Plan, spool: IO[bytes], out: OutputFile) -> None:
        self._spool, self._out = spool, out
        self.count = 0
        self._pieces: dict[Source, list[tuple[int, int]]] = {source: [] for source in plan.sources}
        columns = (point.columns() for point in Results.empty(plan).points)
        used = (name for each in columns for name, value in each.items() if value is not None)
        self._header = list(dict.fromkeys([*CSV_START.split(","), *used]))

    def add(self, batch: Batch, outcomes: list[Outcomes]) -> None:
        names = [_quote(batch.source.name(index)) for index in batch.indices]
        lines = [self._lines(batch, names, *pair) for pair in zip(batch.solvers, outcomes, strict=True)]
        data = "".join(chain.from_iterable(zip(*lines, strict=True))).encode(errors="backslashreplace")
        offset, written = self._spool.tell(), 0
        try:
            while written < len(data):
                written += self._spool.write(data[written:])
        except OSError as error:
            raise file_error(self._out.path, error, "write") from None
        self._pieces[batch.source].append((offset, written))
        self.count += batch.games * len(batch.solvers)

    def _lines(self, batch: Batch, names: list[str], solver: Solver, outcomes: Outcomes) -> Iterator[str]:
        shared = SweepPoint(batch.source, solver, Summary()).columns()
        cells = ["" if shared.get(name) is None else str(shared[name]) for name in self._header]
        family, rows, columns, *rest = cells[: self._header.index("index")]
        shapes = [f"{rows},{columns}"] * batch.games
        if isinstance(batch.source, FileSource):
            files = batch.source.games[batch.first : batch.first + batch.games]
            shapes = [f"{file.rows},{file.columns}" for file in files]
        before = ",".join(rest)
        after = "".join(f",{cell}" for cell in cells[self._header.index("support") + 1 :])
        games = zip(batch.indices, names, shapes, *(column.tolist() for column in outcomes), strict=True)
        for index, name, shape, steps, label, fallback, support in games:
            end = f"1,{fallback},{label or ''},{support}" if support else f"0,{fallback},,"
            yield f"{family},{shape},{before},{index},{steps},{end}{after},{name}\n"

    def write(self) -> None:
        with self._out.writing() as file:
            file.write(f"{','.join(self._header)},game\n".encode())
            for offset, size in chain.from_iterable(self._pieces.values()):
                try:
                    piece = posix.read_at(self._spool.fileno(), size, offset)
                except OSError as error:
                    raise file_error(self._out.path, error, "read the rows collected for") from None
                file.write(piece)


def _quote(text: str) -> str:
    """Quote a cell, also if a spreadsheet might split it at a semicolon or space and find a formula in it."""
    return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text


def _open_spool(out: OutputFile) -> IO[bytes]:
    """Open a temporary file beside the output, since the usual folder for them may be small.

    It is unbuffered, so that a full disk leaves no half row.
    """
    folder = None if out.is_stream else os.path.dirname(os.path.realpath(out.path))
    try:
        return tempfile.TemporaryFile(dir=folder, buffering=0)
    except OSError as error:
        raise file_error(out.path, error, "write") from None


@contextmanager
def writing_all_rows(plan: Plan, out: OutputFile) -> Iterator[CsvRows]:
    """Collect rows, and write the file only if the block succeeds."""
    with _open_spool(out) as spool:
        rows = CsvRows(plan, spool, out)
        yield rows
        rows.write()


@contextmanager
def writing_rows(resumed: Results, out: OutputFile | None) -> Iterator[CsvRows | None]:
    """Collect rows, and write the file when the block ends, even if it is stopped or fails."""
    if out is None:
        yield None
        return
    is_new = not out.is_stream and not os.path.exists(out.path)
    may_hold_rows = not out.is_stream and not is_new and os.path.getsize(out.path) > 0
    # A resumed sweep computes its earlier rows again. Until it has, the old file is the fuller one.
    fewest = max(1, sum(point.summary.games for point in resumed.points)) if may_hold_rows else 1
    with _open_spool(out) as spool:
        rows = CsvRows(resumed.plan, spool, out)
        if is_new:  # Only a file that exists can be locked against a second writer.
            rows.write()
        try:
            yield rows
        except (Stopped, KeyboardInterrupt):
            if rows.count >= fewest:
                rows.write()
            raise
        except Exception as error:
            try:
                if rows.count >= fewest:
                    rows.write()
            except GameError as second:
                if str(second) != str(error):
                    raise GameError(f"{error}; and {second}") from error
            raise
        rows.write()
