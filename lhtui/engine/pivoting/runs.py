"""A long list of labels that is nearly all runs of consecutive ones. Its costs grow only with the runs."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import overload


class Runs(Sequence[int]):
    def __init__(self, runs: Iterable[range]) -> None:
        self._runs = [run for run in runs if run]
        self._starts = [0, *accumulate(map(len, self._runs))]

    def __len__(self) -> int:
        return self._starts[-1]

    @overload
    def __getitem__(self, at: int) -> int: ...
    @overload
    def __getitem__(self, at: slice) -> list[int]: ...
    def __getitem__(self, at: int | slice) -> int | list[int]:
        places = range(len(self))[at]
        if isinstance(places, range):
            return [self[place] for place in places]
        run = bisect_right(self._starts, places) - 1
        return self._runs[run][places - self._starts[run]]

    def __contains__(self, label: object) -> bool:
        return any(label in run for run in self._runs)

    def index(self, label: int, start: int = 0, stop: int | None = None) -> int:
        for before, run in zip(self._starts, self._runs, strict=False):
            if label in run:
                return before + run.index(label)
        raise ValueError(f"label {label} is not in the list")


def between(labels: range, gaps: Sequence[int]) -> list[range]:
    """The runs before, between and after the gaps, which are in order."""
    starts, stops = [labels.start, *(gap + 1 for gap in gaps)], [*gaps, labels.stop]
    return list(map(range, starts, stops))


def alone(label: int) -> range:
    return range(label, label + 1)
