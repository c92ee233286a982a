"""What a sweep is to do: its options, checked, and the points that they combine into."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import pairwise
from typing import TypeVar

from lhtui.common.errors import GameError, one_of, whole
from lhtui.common.numbers import read_number, spell
from lhtui.common.text import quoted
from lhtui.engine.families.specs import FAMILIES, MAX_COUNT, MAX_PAYOFF, Spec, read_rho, read_size, spell_size
from lhtui.engine.methods.solving import Method, step_limit
from lhtui.engine.pivoting.restarts import DEFAULT_CAP, METHODS, UNLIMITED

MAX_POINTS = 10_000
DEFAULT_GAMES = 10_000
OPTIONS = ("family", "size", "method", "cap", "rho", "max", "games", "seed", "max_steps")

Value = TypeVar("Value")


@dataclass(frozen=True)
class Plan:
    families: tuple[str, ...]
    sizes: tuple[tuple[int, int], ...]
    method_names: tuple[str, ...]
    caps: tuple[int, ...]
    rhos: tuple[float, ...]
    max_payoff: int
    games: int
    seed: int
    limit: int

    @cached_property
    def specs(self) -> list[Spec]:
        """Game 0 of each series of games."""
        return [
            Spec(family, *size, rho=rho, max=self.max_payoff, seed=self.seed)
            for family in self.families
            for size in self.sizes
            for rho in (self.rhos if family == "covariant" else (0.0,))
        ]

    @cached_property
    def methods(self) -> tuple[Method, ...]:
        """Each is run on every series."""
        return tuple(
            Method(name, cap=cap)
            for name in self.method_names
            for cap in (self.caps if name == "capped" else (DEFAULT_CAP,))
        )

    def options(self) -> dict[str, str]:
        """The options that matter, as the command line takes them. `make_plan` reverses this."""
        square = all(rows == columns for rows, columns in self.sizes)
        sizes = (
            _spell([rows for rows, _ in self.sizes])
            if square
            else ",".join(spell_size(*size) for size in self.sizes)
        )
        options = {
            "family": ",".join(self.families),
            "size": sizes,
            "method": ",".join(self.method_names),
            "cap": _spell(self.caps) if "capped" in self.method_names else "",
            "rho": _spell(self.rhos) if "covariant" in self.families else "",
            "max": str(self.max_payoff) if "integer" in self.families else "",
            "games": str(self.games),
            "seed": str(self.seed),
            "max_steps": str(self.limit) if self.limit != UNLIMITED else "",
        }
        return {name: value for name, value in options.items() if value}

    def command(self) -> str:
        """The command that repeats this sweep."""
        options = (
            item for item in self.options().items() if item not in (("family", "uniform"), ("seed", "0"))
        )
        flags = (
            f"--{name.replace('_', '-')}{'=' if value[0] == '-' else ' '}{value}" for name, value in options
        )
        return " ".join(["lhtui sweep", *flags])


def make_plan(options: Mapping[str, object]) -> Plan:
    """Check the options. Each may be absent, a value, a list of values, or text like `2:30` or `20,30x50`."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        one_of("option", name, OPTIONS)
    usual_family, usual_method = (
        "covariant" if "rho" in given else "uniform",
        "capped" if "cap" in given else "lh",
    )
    plan = Plan(
        families=_values(
            "family", given.get("family", usual_family), partial(one_of, "family", known=FAMILIES)
        ),
        sizes=_values("size", given.get("size", 20), read_size),
        method_names=_values(
            "method", given.get("method", usual_method), partial(one_of, "method", known=METHODS)
        ),
        caps=_values("cap", given.get("cap", DEFAULT_CAP), partial(whole, "cap", low=1, high=UNLIMITED)),
        rhos=_values("rho", given.get("rho", 0), read_rho),
        max_payoff=whole("max", given.get("max", 9), 0, MAX_PAYOFF),
        games=whole("games", given.get("games", DEFAULT_GAMES), 1, 10**12),
        seed=whole("seed", given.get("seed", 0), 0, MAX_COUNT),
        limit=step_limit(given.get("max_steps")),
    )
    for name, family in (("rho", "covariant"), ("max", "integer")):
        if name in given and family not in plan.families:
            raise GameError(f"{name} applies only to the {family} family")
    series = len(plan.sizes) * sum(len(plan.rhos) if family == "covariant" else 1 for family in plan.families)
    if series * len(plan.methods) > MAX_POINTS or not plan.specs:
        raise GameError(
            f"size, rho, method and cap combine into more points than the limit of {MAX_POINTS:,}"
        )
    return plan


def _values(name: str, given: object, check: Callable[[object], Value]) -> tuple[Value, ...]:
    items = given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    values: list[Value] = []
    for item in items:
        for value in _expand(name, item) if isinstance(item, str) and ":" in item else [item]:
            values.append(check(value))
            if len(values) > MAX_POINTS:
                raise GameError(f"{name} has more values than the limit of {MAX_POINTS:,}")
    if not values:
        raise GameError(f"{name} needs at least one value")
    return tuple(dict.fromkeys(values))


def _expand(name: str, text: str) -> Iterable[str]:
    """`first:last` or `first:last:step`, with both ends."""
    try:
        first, last, step = [Fraction(*read_number(part.strip())) for part in text.split(":")] + [
            Fraction(1)
        ] * (text.count(":") == 1)
    except ValueError:
        raise GameError(f"{name}: {quoted(text)} is no range; write first:last or first:last:step") from None
    if not step or (last - first) / step < 0:
        raise GameError(f"{name}: the range {quoted(text)} is empty; its step must lead from first to last")
    return (spell(first + index * step) for index in range(min((last - first) // step, MAX_POINTS) + 1))


def _spell(values: Sequence[float]) -> str:
    """A range where there is one, and otherwise a list."""
    words = [str(value).removesuffix(".0") for value in values]
    steps = {Fraction(after) - Fraction(before) for before, after in pairwise(words)}
    if len(values) > 3 and len(steps) == 1:
        step = steps.pop()
        step_word = str(step if step.denominator == 1 else float(step))
        if Fraction(step_word) == step:
            return f"{words[0]}:{words[-1]}" + f":{step_word}" * (step != 1)
    return ",".join(words)
