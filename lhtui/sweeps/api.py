"""The public function `lhtui.sweep`."""

import warnings
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from lhtui.engine.methods.solving import unused_options
from lhtui.formats.parsing import ReadOptions
from lhtui.sweeps.csv_rows import writing_rows
from lhtui.sweeps.resume import File, start_or_resume
from lhtui.sweeps.runner import Runner, make_pool
from lhtui.sweeps.saved import saving, to_document
from lhtui.sweeps.sources import Paths

Size = int | str | tuple[int, int]


def sweep(
    *,
    files: Paths | None = None,
    zero_sum: bool = False,
    symmetric: bool = False,
    costs: bool = False,
    header: bool | None = None,
    row_names: bool | None = None,
    drop: str | Iterable[str] = (),
    diagonal: float | Fraction | str | None = None,
    pairs: bool = False,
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
    scheduler: object = None,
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
    read_options = ReadOptions.of(locals())
    options: dict[str, object] = {"family": family, "size": size, "method": method, "cap": cap, "rho": rho}
    options |= {"max": max, "games": games, "seed": seed, "max_steps": max_steps, **others}
    with start_or_resume(options, out, csv, resume, files, read_options) as opened:
        outdated = opened.results.outdated_messages()
        pool = make_pool(opened.results.plan, workers, scheduler)
        with writing_rows(opened.results, opened.csv) as rows, saving(opened.out) as save:
            results = Runner(opened.results, pool, save=save, rows=rows).run()
    file_warnings = results.plan.files.warnings if results.plan.files else ()
    given = [name for name, value in options.items() if value is not None]
    unused = unused_options(given, results.plan.solvers)
    for message in (*unused, *file_warnings, *results.left_out_messages(), *outdated):
        warnings.warn(str(message), stacklevel=2)
    return to_document(results)
