"""The options of a sweep. Those of the families and the methods come from their registries.

The flags of `lhtui sweep`, the explorer's form and the checks of a plan all read this one list.
"""

import re
from collections.abc import Callable, Iterable, Sequence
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

GAMES = IntOption("games", "for each point", default=10_000, low=1, high=10**12)


class OptionHelp(NamedTuple):
    name: str
    about: str
    default: str


def sweep_options_of(registry: Registry[Any]) -> dict[str, Option[Any]]:
    return {name: option for name, option in registry.options.items() if option.in_sweeps}


def method_and_family_options() -> dict[str, Option[Any]]:
    """The methods' options, then the families'."""
    return sweep_options_of(METHODS) | sweep_options_of(FAMILIES)


def option_help() -> list[OptionHelp]:
    return [
        OptionHelp("family", ", ".join(FAMILIES), FAMILIES.default.name),
        OptionHelp("size", "like 100, or 20,30x50, or 20:100:20", _default_sizes()),
        OptionHelp("method", ", ".join(METHODS), METHODS.default.name),
        *_declared_settings(METHODS),
        *_declared_settings(FAMILIES),
        *(OptionHelp(option.name, option.summary, str(option.default)) for option in (GAMES, SEED)),
        OptionHelp("max_steps", "give up on a game after so many steps", "no limit"),
    ]


def _default_sizes() -> str:
    """`20, or 8 for blotto`."""
    unusual = (family for family in FAMILIES.values() if family.sweep_size != SWEEP_SIZE)
    return ", or ".join([str(SWEEP_SIZE), *(f"{family.sweep_size} for {family.name}" for family in unusual)])


def generator_option_names() -> list[str]:
    """The names of the options that files leave no room for."""
    return ["family", "size", *sweep_options_of(FAMILIES), GAMES.name, SEED.name]


def _declared_settings(registry: Registry[Any]) -> list[OptionHelp]:
    found = []
    for name, option in sweep_options_of(registry).items():
        about = f"like {option.example} or {option.sweep_example}" if option.sweep_example else option.summary
        found.append(
            OptionHelp(
                name,
                f"for {listed(registry.names_with(option))}: {about}",
                option.format_value(option.default),
            )
        )
    return found


# Lists and ranges of values, such as `20,30x50` and `-1:1:0.1`: reading them, and spelling them again.


MAX_VALUES = 10_000
_NUMBER = r"(-?\d{1,20}(?:\.\d{1,20})?)"
_OTHER_RANGE = re.compile(rf"{_NUMBER} *(?:[-–]|\.\.\.?|to) *{_NUMBER}")

Value = TypeVar("Value")


def read_values(name: str, given: object, read: Callable[[object], Value]) -> tuple[Value, ...]:
    """The distinct values of an option, given as one value, several, or text."""
    if not isinstance(given, str):
        return _read_items(name, given, read)
    try:
        return _read_items(name, given.split(","), read)
    except GameError as error:
        raise GameError(f"{error}{_advice(given)}") from None


def _advice(text: str) -> str:
    """For a range or a large number that is written in another way than ours."""
    for item in text.split(","):
        if ends := _OTHER_RANGE.fullmatch(item.strip()):
            return f"; for a range, write {ends[1]}:{ends[2]}"
    if re.search(r"\d,000\b", text):
        return "; commas part the values of a list here, so write a number without them"
    return ""


def _read_items(name: str, given: object, read: Callable[[object], Value]) -> tuple[Value, ...]:
    values: list[Value] = []
    for item in given if isinstance(given, Iterable) else [given]:
        for value in _expand(name, item) if isinstance(item, str) and ":" in item else [item]:
            values.append(read(value))
            if len(values) > MAX_VALUES:
                raise GameError(f"{name} has more values than the limit of {MAX_VALUES:,}")
    if not values:
        raise GameError(f"{name} needs at least one value")
    return tuple(dict.fromkeys(values))


def _expand(name: str, text: str) -> Iterable[str]:
    """`first:last` or `first:last:step`, with both ends."""
    parts = text.split(":") if text.count(":") > 1 else [*text.split(":"), "1"]
    try:
        first, last, step = (as_fraction(part.strip()) for part in parts)
    except ValueError:
        raise GameError(f"{name}: {quoted(text)} is no range; write first:last or first:last:step") from None
    if not step or (last - first) / step < 0:
        raise GameError(f"{name}: the range {quoted(text)} is empty; its step must lead from first to last")
    return (
        format_exact(first + index * step) for index in range(min((last - first) // step, MAX_VALUES) + 1)
    )


def format_range(values: Sequence[float]) -> str:
    """A range where there is one, and otherwise a list."""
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
