"""The exceptions of lhtui, and checks of options that raise them."""

import re
from collections.abc import Collection
from contextlib import suppress
from numbers import Integral

from lhtui.common.text import quoted

_WITH_COMMAS = r"\s*[1-9]\d{0,2}(,\d{3})+\s*"
_WORTH_NAMING = 10**12
"""A greater upper limit would only distract from the lower one."""


class GameError(ValueError):
    """Bad input: a game, a file, a spec or an option. The message names the cause."""


def read_int(name: str, value: object, low: int, high: int) -> int:
    """`value` as an int, if it is a whole number from `low` to `high`. Text may read `1,000`."""
    if type(value) is int and low <= value <= high:
        return value
    if isinstance(value, str) and len(value) < 40:
        with suppress(ValueError):
            value = int(value.replace(",", "") if re.fullmatch(_WITH_COMMAS, value) else value)
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise GameError(f"{name} must be a whole number, not {quoted(str(value))}")
    number = int(value)
    if number < low and high > _WORTH_NAMING:
        raise GameError(f"{name} must be at least {low:,}")
    if not low <= number <= high:
        raise GameError(f"{name} must be from {low:,} to {high:,}")
    return number


def read_choice(name: str, value: object, known: Collection[str]) -> str:
    """`value` in lower case, if it is a known word."""
    word = str(value).strip().lower()
    if word not in known:
        hint = did_you_mean(word, known) or f"Choose from {', '.join(known)}."
        raise GameError(f"there is no {name} {quoted(str(value))}. {hint}")
    return word


def did_you_mean(word: str, known: Collection[str], likeness: float = 0.6) -> str:
    """A suggestion, or nothing if no known word is near. A dict says what to suggest for each word."""
    from difflib import get_close_matches

    near = get_close_matches(word.lower()[:80], known, n=1, cutoff=likeness)
    return f"Did you mean {known[near[0]] if isinstance(known, dict) else near[0]}?" if near else ""
