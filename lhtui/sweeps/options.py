"""The options of a sweep, and the notation for their values: `20,30x50` or `-1:1:0.1`.

The flags of `lhtui sweep`, the explorer's form and the checks of a plan all come from `option_help`.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_fraction, format_exact
from lhtui.common.options import IntOption, Option, Registry
from lhtui.common.text import listed, quoted
from lhtui.engine.families.family import SEED, SWEEP_SIZE
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.registry import METHODS

GAMES = IntOption("games", "how many games to solve with each setting", default=10_000, low=1, high=10**12)
MAX_VALUES = 10_000
_NUMBER = r"(-?\d{1,20}(?:\.\d{1,20})?)"
_MISWRITTEN_RANGE = re.compile(rf"{_NUMBER} *(?:[-–]|\.\.\.?|to) *{_NUMBER}")

Value = TypeVar("Value")


class OptionHelp(NamedTuple):
    name: str
    about: str
    default: str


def sweep_options_of(registry: Registry[Any]) -> dict[str, Option[Any]]:
    return {name: option for name, option in registry.options.items() if option.in_sweeps}


def method_and_family_options() -> dict[str, Option[Any]]:
    return sweep_options_of(METHODS) | sweep_options_of(FAMILIES)


def option_help() -> list[OptionHelp]:
    """List every option of a sweep, in the order in which they are shown and saved."""
    unusual = (family for family in FAMILIES.values() if family.sweep_size != SWEEP_SIZE)
    sizes = [f"{family.sweep_size} for {family.name}" for family in unusual]
    return [
        OptionHelp("family", ", ".join(FAMILIES), FAMILIES.default.name),
        OptionHelp("size", "like 100, or 20,30x50, or 20:100:20", ", or ".join([str(SWEEP_SIZE), *sizes])),
        OptionHelp("method", ", ".join(METHODS), METHODS.default.name),
        *_registry_help(METHODS),
        *_registry_help(FAMILIES),
        *(OptionHelp(option.name, option.summary, str(option.default)) for option in (GAMES, SEED)),
        OptionHelp("max_steps", "give up on a game after so many steps", "no limit"),
    ]


def _registry_help(registry: Registry[Any]) -> Iterator[OptionHelp]:
    for name, option in sweep_options_of(registry).items():
        about = f"like {option.example} or {option.sweep_example}" if option.sweep_example else option.summary
        users = listed(registry.names_with(option))
        yield OptionHelp(name, f"for {users}: {about}", option.format_value(option.default))


def generator_option_names() -> list[str]:
    """Name the options that apply only to generated games, and not to files."""
    return ["family", "size", *sweep_options_of(FAMILIES), GAMES.name, SEED.name]


def read_values(name: str, given: object, read: Callable[[object], Value]) -> tuple[Value, ...]:
    """Read the distinct values of an option, which is given as one value, several, or text."""
    if not isinstance(given, str):
        return _read_items(name, given, read)
    try:
        return _read_items(name, given.split(","), read)
    except GameError as error:
        raise GameError(f"{error}{_notation_hint(given)}") from None


def _notation_hint(text: str) -> str:
    """Suggest the right notation for a range like `2-30` or a number like `10,000`."""
    for item in text.split(","):
        if ends := _MISWRITTEN_RANGE.fullmatch(item.strip()):
            return f"; for a range, write {ends[1]}:{ends[2]}"
    if re.search(r"\d,000\b", text):
        return "; commas separate the values of a list here, so write a number without them"
    return ""


def _read_items(name: str, given: object, read: Callable[[object], Value]) -> tuple[Value, ...]:
    values: list[Value] = []
    for item in given if isinstance(given, Iterable) else [given]:
        for value in _expand_range(name, item) if isinstance(item, str) and ":" in item else [item]:
            values.append(read(value))
            if len(values) > MAX_VALUES:
                raise GameError(f"{name} has more values than the limit of {MAX_VALUES:,}")
    if not values:
        raise GameError(f"{name} needs at least one value")
    return tuple(dict.fromkeys(values))


def _expand_range(name: str, text: str) -> Iterable[str]:
    """List the values of `first:last` or `first:last:step`, including both ends."""
    parts = text.split(":") if text.count(":") > 1 else [*text.split(":"), "1"]
    try:
        first, last, step = (as_fraction(part.strip()) for part in parts)
    except ValueError:
        raise GameError(
            f"{name}: {quoted(text)} is not a range; write first:last or first:last:step"
        ) from None
    if not step or (last - first) / step < 0:
        raise GameError(f"{name}: the range {quoted(text)} is empty; its step must lead from first to last")
    count = min((last - first) // step, MAX_VALUES) + 1
    return (format_exact(first + index * step) for index in range(count))


def format_range(values: Sequence[float]) -> str:
    """Write numbers as a range if they are evenly spaced, and otherwise as a list."""
    words = [str(value).removesuffix(".0") for value in values]
    steps = {Fraction(after) - Fraction(before) for before, after in pairwise(words)}
    if len(values) > 3 and len(steps) == 1:
        step = steps.pop()
        step_word = str(step if step.denominator == 1 else float(step))
        if step == 1:
            return f"{words[0]}:{words[-1]}"
        if Fraction(step_word) == step:
            return f"{words[0]}:{words[-1]}:{step_word}"
    return ",".join(words)
