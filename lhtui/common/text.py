"""Wording for messages: lists, counts, and users' text made safe to show."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")

# C0 and C1 controls, line separators, bidirectional overrides and lone surrogates.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_BREAKS = re.compile("[\t\n\r\u2028\u2029]+")


def printable(text: str) -> str:
    """The text on one line, without the control characters that a terminal would obey."""
    return _CONTROLS.sub("", _BREAKS.sub(" ", text)).strip()


def quoted(text: str, most: int = 40) -> str:
    """A piece of input in quotes, cut short enough to cite in a message."""
    mark = '"' if "'" in text[:most] else "'"
    return f"{mark}{printable(text[:most])}{'...' if len(text) > most else ''}{mark}"


def listed(
    items: Sequence[Item],
    most: int = 8,
    *,
    conjunction: str = "and",
    format_item: Callable[[Item], str] = str,
) -> str:
    """Join items as `a, b and c`. Beyond `most` items, the rest are only counted."""
    if len(items) > most:
        words = [*map(format_item, items[: most - 1]), f"{len(items) - most + 1:,} more"]
    else:
        words = list(map(format_item, items))
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def as_sentence(words: str) -> str:
    return f"{words[:1].upper()}{words[1:].removesuffix('.')}."


def counted(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun: `1 step`, `1,200 steps`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
