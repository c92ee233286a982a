"""The CSV file with one row for each game."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import IO

from lhtui.common.stopping import Stopped
from lhtui.engine.methods.batches import Outcomes
from lhtui.engine.methods.method import Solver
from lhtui.formats.files import describe
from lhtui.formats.writing import replacing
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.run.work import Batch
from lhtui.sweeps.sources import Source
from lhtui.sweeps.summary import Point, Results, Summary

COLUMNS = "family,rows,columns,rho,max_payoff,method,cap,seed,index,steps,finished,fallback,label,support"
"""These keep their places for ever. Any other option in force gets a column after them."""


class GameRows:
    """Sources advance side by side, so their rows wait in a spool and are put in order at the end."""

    def __init__(self, plan: Plan, spool: IO[bytes], path: Path) -> None:
        self._spool, self._path = spool, path
        self._pieces: dict[Source, list[tuple[int, int]]] = {source: [] for source in plan.sources}
        in_force = (
            name
            for point in Results.empty(plan).points
            for name, value in point.columns().items()
            if value is not None
        )
        self._header = list(dict.fromkeys([*COLUMNS.split(","), *in_force]))

    def add(self, batch: Batch, outcomes: list[Outcomes]) -> None:
        lines = [self._lines(batch, *pair) for pair in zip(batch.solvers, outcomes, strict=True)]
        data = "".join(chain.from_iterable(zip(*lines, strict=True))).encode()
        try:
            self._pieces[batch.source].append((self._spool.tell(), self._spool.write(data)))
        except OSError as error:
            raise describe(self._path, error, "write") from None

    def _lines(self, batch: Batch, solver: Solver, outcomes: Outcomes) -> Iterator[str]:
        shared = Point(batch.source, solver, Summary()).columns()
        cells = ["" if shared.get(name) is None else str(shared[name]) for name in self._header]
        before = ",".join(cells[: self._header.index("index")])
        after = "".join(f",{cell}" for cell in cells[self._header.index("support") + 1 :])
        games = zip(*(column.tolist() for column in outcomes), strict=True)
        for index, (steps, label, fallback, support) in enumerate(games, batch.first):
            end = f"1,{fallback},{label or ''},{support}" if support else f"0,{fallback},,"
            yield f"{before},{index},{steps},{end}{after}\n"

    def copy_to(self, file: IO[bytes]) -> None:
        file.write(f"{','.join(self._header)}\n".encode())
        for offset, size in chain.from_iterable(self._pieces.values()):
            self._spool.seek(offset)
            file.write(self._spool.read(size))


@contextmanager
def writing_rows(plan: Plan, path: Path | None) -> Iterator[GameRows | None]:
    """The file appears when the block ends. A stopped sweep leaves the rows of the games it did."""
    if path is None:
        yield None
        return
    stopped = None
    folder = path.parent if path.is_file() or not path.exists() else None
    with replacing(path) as file, tempfile.TemporaryFile(dir=folder) as spool:
        rows = GameRows(plan, spool, path)
        try:
            yield rows
        except Stopped as error:
            stopped = error
        rows.copy_to(file)
    if stopped:
        raise stopped
