"""`lhtui.sweep`."""

import warnings
from collections.abc import Iterable
from typing import Any

from lhtui.formats.reading import Meaning
from lhtui.sweeps.files import changes
from lhtui.sweeps.files.survey import Paths
from lhtui.sweeps.run.pools import make_pool
from lhtui.sweeps.run.runner import Runner
from lhtui.sweeps.store.rows import writing_rows
from lhtui.sweeps.store.saved import saving, to_document
from lhtui.sweeps.store.taking_up import File, GameFiles, taking_up

Size = int | str | tuple[int, int]


def sweep(
    *,
    files: Paths | None = None,
    zero_sum: bool = False,
    symmetric: bool = False,
    costs: bool = False,
    family: str | Iterable[str] | None = None,
    size: int | str | Iterable[Size] | None = None,
    method: str | Iterable[str] | None = None,
    cap: int | str | Iterable[int] | None = None,
    rho: float | str | Iterable[float] | None = None,
    max: int | None = None,
    games: int | None = None,
    seed: int | None = None,
    max_steps: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    out: File = None,
    csv: File = None,
    resume: File = None,
    **others: object,
) -> dict[str, Any]:
    """Run every combination of the options, and return the document that `lhtui sweep --json` prints.

    `files` are files and folders to take in place of generated games, read as by `load`. A warning names
    each that is left out or in doubt. `others` are the options of further families and methods.

    >>> points = sweep(size=10, method="capped", cap=range(2, 5), games=100)["points"]
    >>> [(point["cap"], point["games"]) for point in points]
    [(2, 100), (3, 100), (4, 100)]
    """
    options = {"family": family, "size": size, "method": method, "cap": cap, "rho": rho, "max": max}
    options |= {"games": games, "seed": seed, "max_steps": max_steps}
    meaning = Meaning.of(zero_sum=zero_sum, symmetric=symmetric, costs=costs)
    with taking_up(options | others, out, csv, resume, GameFiles(files, meaning)) as start:
        outdated = changes.out_of_date(start.results)
        pool = make_pool(start.results.plan, workers, scheduler)
        with writing_rows(start.results, start.csv) as rows, saving(start.out) as save:
            results = Runner(start.results, pool, save=save, rows=rows).run()
    cautions = results.plan.files.cautions if results.plan.files else ()
    for remark in (*cautions, *changes.left_out(results), *outdated):
        warnings.warn(str(remark), stacklevel=2)
    return to_document(results)
