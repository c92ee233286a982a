"""What has become of a sweep's files: those that differ from what was counted, and those left out."""

from lhtui.common.errors import GameError
from lhtui.common.text import listed
from lhtui.sweeps.files.source import Remark
from lhtui.sweeps.summary import Results


def _outdated(results: Results) -> list[Remark]:
    """The files that are counted, and have since changed, gone or become unreadable."""
    files = results.plan.files
    if files is None:
        return []
    faults = ((index, files.fault(index)) for index in range(results.points[0].summary.games))
    return [Remark(files.name(index), fault) for index, fault in faults if fault]


def left_out(results: Results) -> list[str]:
    """A sentence for each file."""
    files = results.plan.files
    return [f"left out {remark}" for remark in files.left_out] if files else []


def out_of_date(results: Results) -> list[str]:
    """The same for a finished sweep that is only shown. One that has to go on is refused instead."""
    return (
        [f"the counts are out of date for {remark}" for remark in _outdated(results)]
        if results.complete
        else []
    )


def require_unchanged(results: Results) -> None:
    """Counts cannot give a game back, so nothing may build on them once one of theirs is out of date."""
    if remarks := _outdated(results):
        raise GameError(
            f"files that the sweep has counted differ now ({listed(remarks)}); "
            "restore them, or start a new sweep"
        )
