"""The CSV file with one row for each game."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import IO

from lhtui.common.stopping import Stopped
from lhtui.engine.families.specs import Spec
from lhtui.engine.methods.batches import Outcomes
from lhtui.engine.methods.solving import Method
from lhtui.formats.files import describe, replacing
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.run.work import Batch

HEADER = b"family,rows,columns,rho,max_payoff,method,cap,seed,index,steps,finished,fallback,label,support\n"


class GameRows:
    """Series advance side by side, so their rows wait in a spool and are put in order at the end."""

    def __init__(self, plan: Plan, spool: IO[bytes], path: Path) -> None:
        self._spool, self._path = spool, path
        self._pieces: dict[Spec, list[tuple[int, int]]] = {spec: [] for spec in plan.specs}

    def add(self, batch: Batch, outcomes: list[Outcomes]) -> None:
        lines = [_lines(batch, *pair) for pair in zip(batch.methods, outcomes, strict=True)]
        data = "".join(chain.from_iterable(zip(*lines, strict=True))).encode()
        try:
            self._pieces[batch.spec].append((self._spool.tell(), self._spool.write(data)))
        except OSError as error:
            raise describe(self._path, error, "write") from None

    def copy_to(self, file: IO[bytes]) -> None:
        file.write(HEADER)
        for offset, size in chain.from_iterable(self._pieces.values()):
            self._spool.seek(offset)
            file.write(self._spool.read(size))


def _lines(batch: Batch, method: Method, outcomes: Outcomes) -> Iterator[str]:
    spec = batch.spec
    rho, most = spec.rho if spec.family == "covariant" else "", spec.max if spec.family == "integer" else ""
    cap = method.cap_in_force or ""
    start = f"{spec.family},{spec.rows},{spec.columns},{rho},{most},{method.name},{cap},{spec.seed}"
    games = zip(*(column.tolist() for column in outcomes), strict=True)
    for index, (steps, label, fallback, support) in enumerate(games, batch.first):
        end = f"1,{fallback},{label},{support}" if label else f"0,{fallback},,"
        yield f"{start},{index},{steps},{end}\n"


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
