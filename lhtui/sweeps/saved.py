"""A sweep as a JSON document: what `--json` prints, `--out` saves and `--resume` reads."""

import json
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.files.writing import OutputFile, open_output
from lhtui.formats import decoding, json_game
from lhtui.formats.parsing import ReadOptions
from lhtui.sweeps.plan import Plan, make_plan
from lhtui.sweeps.results import QUANTILES, Histogram, Results, Summary, SweepPoint
from lhtui.sweeps.sources import FORMAT, FileNote, FileRequest, FileSource, GameFile

VERSIONS = VERSION_FOR_FAMILIES, VERSION_FOR_FILES, VERSION_FOR_TABLE_FLAGS = 1, 2, 3
"""A document has the lowest version that can hold it, so that earlier releases open what they can."""


def to_document(results: Results) -> dict[str, Any]:
    swept_files = results.plan.files
    return {
        "format": FORMAT,
        "version": _version(swept_files),
        "options": results.plan.options(),
        "complete": results.complete,
        "progress": results.progress,
        "checksum": _checksum(results),
        "products_checksum": _products_checksum(results),
        **({"files": _files_document(swept_files)} if swept_files else {}),
        "points": list(map(_point_document, results.points)),
    }


def _version(source: FileSource | None) -> int:
    if source is None:
        return VERSION_FOR_FAMILIES
    return VERSION_FOR_TABLE_FLAGS if source.request.read_options.table_flags else VERSION_FOR_FILES


def _files_document(source: FileSource) -> dict[str, Any]:
    paths, read_options, folder = source.request
    return {
        "paths": list(paths),
        "folder": folder,
        **read_options.to_json(),
        "games": [file._asdict() for file in source.games],
        "left_out": [note._asdict() for note in source.left_out],
        "cautions": [note._asdict() for note in source.warnings],
    }


def _read_file_source(saved: dict[str, Any]) -> FileSource:
    return FileSource(
        FileRequest(tuple(saved["paths"]), ReadOptions.from_json(saved), saved["folder"]),
        tuple(GameFile(**file) for file in saved["games"]),
        tuple(FileNote(**note) for note in saved["left_out"]),
        tuple(FileNote(**note) for note in saved["cautions"]),
    )


def _point_document(point: SweepPoint) -> dict[str, Any]:
    """Return a point's fields. Those that describe the steps are null until a game is done."""
    summary, steps = point.summary, point.summary.steps
    started = summary.games > 0
    return {
        **point.columns(),
        "games": summary.games,
        "unfinished": summary.unfinished,
        "lower_bounds": summary.unfinished > 0,
        "fallbacks": summary.fallbacks,
        "seconds": round(summary.seconds, 6),
        "mean": steps.mean if started else None,
        "standard_error": steps.standard_error if started else None,
        "mode": steps.mode if started else None,
        "max": steps.max if started else None,
        "quantiles": {share: steps.quantile(share) if started else None for share in QUANTILES},
        "longest": point.longest if started else None,
        **_histogram_document("steps", steps),
        **_histogram_document("supports", summary.supports),
        "products": {str(cap): total for cap, total in summary.products.items()},
    }


def _histogram_document(name: str, histogram: Histogram) -> dict[str, dict[str, int]]:
    keys = list(map(str, histogram.values.tolist()))
    return {
        name: dict(zip(keys, histogram.counts.tolist(), strict=True)),
        f"{name}_examples": dict(zip(keys, histogram.examples.tolist(), strict=True)),
    }


def _checksum(results: Results) -> int:
    """Return the checksum of the options, files and counts. Changing it needs a new version of the format."""
    total = zlib.crc32(json.dumps(results.plan.options(), sort_keys=True).encode())
    if source := results.plan.files:
        paths, read_options, folder = source.request
        request = [paths, list(read_options.to_json().values()), folder]
        facts = [request, source.games, source.left_out, source.warnings]
        total = zlib.crc32(json.dumps(facts).encode(), total)
    for summary in (point.summary for point in results.points):
        parts = [
            part
            for each in (summary.steps, summary.supports)
            for part in (each.values, each.counts, each.examples)
        ]
        total = zlib.crc32(np.concatenate((*parts, [summary.fallbacks])).astype("<i8").tobytes(), total)
    return total


def _products_checksum(results: Results) -> int:
    """Return the checksum of the products, which is separate because older saves have none."""
    products = [sorted(point.summary.products.items()) for point in results.points]
    return zlib.crc32(json.dumps([each for each in products if each]).encode())


def save_sweep(results: Results, out: OutputFile) -> None:
    """Write the document with a line for each point, so that `peek_sweep` needs only the first line."""
    head = to_document(results)
    points = ",\n".join(map(json.dumps, head.pop("points")))
    with out.writing() as file:
        file.write(f'{json.dumps(head)[:-1]}, "points": [\n{points}\n]}}\n'.encode())


@contextmanager
def saving(out: OutputFile | None) -> Iterator[Callable[[Results], None] | None]:
    """Yield a function that saves results to `out`. A stream cannot be rewritten, and gets only the last."""
    if out is None or not out.is_stream:
        yield None if out is None else partial(save_sweep, out=out)
        return
    last: deque[Results] = deque(maxlen=1)
    try:
        yield last.append
    finally:
        if last:
            save_sweep(last[0], out)


def peek_sweep(path: Path) -> tuple[Plan, float] | None:
    """Read a saved sweep's plan and progress from its first line, or return None if that fails."""
    try:
        with open_output(path) as file:
            head = json.loads(file.readline(1 << 26) + b"]}")
        return _read_plan(head), float(head["progress"])
    except (GameError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None


def load_sweep(path: Path) -> Results:
    with open_output(path) as file:
        try:
            text, _ = decoding.read_text(file, file.read(decoding.SAMPLE_BYTES))
            return _from_document(json_game.parse_json(text.lstrip("\ufeff")))
        except GameError as error:
            raise GameError(f"{printable(str(path))} is damaged or not a saved sweep: {error}") from None


def _read_plan(document: dict[str, Any]) -> Plan:
    plan = make_plan(document["options"])
    return plan.for_files(_read_file_source(document["files"])) if "files" in document else plan


def _from_document(document: Any) -> Results:
    """Rebuild the plan from the saved options, and check the counts against the checksums."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise GameError(f'its "format" is not "{FORMAT}"')
    json_game.check_version(document, max(VERSIONS))
    try:
        empty = Results.empty(_read_plan(document))
        pairs = [
            (replace(point, summary=_read_summary(saved)), saved)
            for point, saved in zip(empty.points, document["points"], strict=True)
        ]
        results = replace(empty, points=tuple(point for point, _ in pairs))
        counted = all(point.summary.games == saved["games"] for point, saved in pairs)
        paired = document.get("products_checksum", _products_checksum(empty)) == _products_checksum(results)
        if document["checksum"] != _checksum(results) or not counted or not paired:
            raise GameError("its counts do not match its checksum")
    except GameError:
        raise
    except KeyError as error:
        raise GameError(f"the field {printable(str(error))[:40]} is missing") from None
    except (TypeError, ValueError, AttributeError, OverflowError):
        raise GameError("a field has the wrong kind of value, or a point is missing") from None
    return results


def _read_summary(saved: dict[str, Any]) -> Summary:
    seconds = float(saved["seconds"])
    if not 0 <= seconds < 1e15:
        raise ValueError(seconds)
    steps, supports = _read_histogram(saved, "steps"), _read_histogram(saved, "supports")
    products = {int(cap): int(total) for cap, total in saved.get("products", {}).items()}
    return Summary(steps, supports, int(saved["fallbacks"]), seconds, products)


def _read_histogram(saved: dict[str, Any], name: str) -> Histogram:
    keys = sorted(saved[name], key=int)
    columns = (
        map(int, keys),
        map(saved[name].__getitem__, keys),
        map(saved[f"{name}_examples"].__getitem__, keys),
    )
    return Histogram(*(np.fromiter(column, np.int64) for column in columns))
