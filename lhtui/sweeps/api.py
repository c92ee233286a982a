"""`lhtui.sweep`, and the start that it shares with the command."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.formats.files import as_path, opened
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.run.pools import make_pool
from lhtui.sweeps.run.runner import Runner
from lhtui.sweeps.store.rows import COLUMNS, writing_rows
from lhtui.sweeps.store.saved import load_sweep, saver, to_document
from lhtui.sweeps.summary import Results

File = str | os.PathLike[str] | None
Size = int | str | tuple[int, int]


def sweep(
    *,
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

    `others` are the options of further families and methods.

    >>> points = sweep(size=10, method="capped", cap=range(2, 5), games=100)["points"]
    >>> [(point["cap"], point["games"]) for point in points]
    [(2, 100), (3, 100), (4, 100)]
    """
    options = {"family": family, "size": size, "method": method, "cap": cap, "rho": rho, "max": max}
    options |= {"games": games, "seed": seed, "max_steps": max_steps}
    results, out_path, csv_path = begin(options | others, out, csv, resume)
    with writing_rows(results.plan, csv_path) as rows:
        pool = make_pool(results.plan, workers, scheduler)
        return to_document(Runner(results, pool, save=saver(out_path), rows=rows).run())


def begin(
    options: Mapping[str, object], out: File, csv: File, resume: File
) -> tuple[Results, Path | None, Path | None]:
    """The results to continue, where to save them, and where to write the rows."""
    out_path, csv_path, resume_path = (None if name is None else as_path(name) for name in (out, csv, resume))
    places = [path and os.path.realpath(path) for path in (out_path, csv_path, resume_path)]
    if places[1] and places.count(places[1]) > 1:
        raise GameError("csv needs a file of its own, apart from out and resume")
    results = _resumed(resume_path, options) if resume_path else Results.empty(make_plan(options))
    if out_path and places[0] != places[2]:
        _protect(out_path)
    if csv_path:
        _require_own(csv_path, COLUMNS.encode(), "csv", "a sweep's table of games")
    return results, out_path or resume_path, csv_path


def _resumed(path: Path, options: Mapping[str, object]) -> Results:
    results = load_sweep(path)
    saved = results.plan.options()
    plan = make_plan(saved | {name: value for name, value in options.items() if value is not None})
    for name, value in plan.options().items():
        if name != "games" and value != saved.get(name):
            raise GameError(
                f"{name.replace('_', '-')} differs from the saved sweep's; only games can change on resuming"
            )
    if plan.games < (done := max(point.summary.games for point in results.points)):
        raise GameError(f"games cannot be fewer than the {done:,} that are done")
    return replace(results, plan=plan)


def _protect(path: Path) -> None:
    """Work that a stopped sweep has saved is not thrown away by starting another."""
    _require_own(path, b'{"format": "lhtui-sweep"', "out", "a saved sweep")
    try:
        old = load_sweep(path) if os.path.isfile(path) else None
    except GameError:
        return
    if old and old.started and not old.complete:
        name = printable(str(path))
        raise GameError(
            f"{name} holds a sweep that is {old.progress:.0%} done; use --resume {name}, or delete it"
        )


def _require_own(path: Path, start: bytes, option: str, what: str) -> None:
    """A sweep replaces only the kind of file that it writes."""
    if os.path.isfile(path):
        with opened(path) as file:
            if not start.startswith(file.read(len(start))):
                raise GameError(
                    f"{option}: {printable(str(path))} exists and is not {what}; choose another name"
                )
