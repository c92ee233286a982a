"""`GameError`, and the checks of integers and words that raise it."""

import re
from collections.abc import Collection
from contextlib import suppress
from numbers import Integral

from lhtui.common.text import quoted

_WITH_COMMAS = r"\s*[1-9]\d{0,2}(,\d{3})+\s*"
_LARGEST_NAMED_LIMIT = 10**12
"""A message about too small a number does not mention an upper limit greater than this."""


class GameError(ValueError):
    """Bad input: a game, a file, a spec or an option. The message names the cause."""

    def __reduce__(self) -> tuple[object, ...]:
        """Unpickle without calling `__init__`, whose arguments in a subclass need not be `args`."""
        return ValueError.__new__, (type(self), *self.args), vars(self)


def read_int(name: str, value: object, low: int, high: int) -> int:
    """Check that `value` is an integer from `low` to `high`, and return it. Text may read `1,000`."""
    if type(value) is int and low <= value <= high:
        return value
    if isinstance(value, str) and len(value) < 40:
        with suppress(ValueError):
            value = int(value.replace(",", "") if re.fullmatch(_WITH_COMMAS, value) else value)
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise GameError(f"{name} must be a whole number, not {quoted(str(value))}")
    number = int(value)
    if number < low and high > _LARGEST_NAMED_LIMIT:
        raise GameError(f"{name} must be at least {low:,}")
    if not low <= number <= high:
        raise GameError(f"{name} must be from {low:,} to {high:,}")
    return number


def read_choice(name: str, value: object, known: Collection[str]) -> str:
    """Check that `value` is one of the known words, and return it in lower case."""
    word = str(value).strip().lower()
    if word not in known:
        hint = did_you_mean(word, known) or f"Choose from {', '.join(known)}."
        raise GameError(f"there is no {name} {quoted(str(value))}. {hint}")
    return word


def did_you_mean(word: str, known: Collection[str], likeness: float = 0.6) -> str:
    """Suggest the nearest known word, or return "". If `known` is a dict, the word's value is suggested."""
    from difflib import get_close_matches

    near = get_close_matches(word.lower()[:80], known, n=1, cutoff=likeness)
    return f"Did you mean {known[near[0]] if isinstance(known, dict) else near[0]}?" if near else ""
