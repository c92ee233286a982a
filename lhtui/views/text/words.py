"""Lists as they are written in a sentence."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def abridged(words: Sequence[str], most: int) -> Sequence[str]:
    """At most `most` words, of which the last is … if some are left out."""
    return words if len(words) <= most else [*words[: most - 1], "…"]


def spans(numbers: Iterable[int]) -> str:
    """List integers with their runs shortened: `2, 5 to 9`."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)
