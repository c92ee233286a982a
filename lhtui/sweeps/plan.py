"""What a sweep is to do: its options go in, and the sources and solvers that they combine into come out."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

from lhtui.common.errors import GameError, one_of
from lhtui.common.options import Option, Settings
from lhtui.common.registry import Entry, Registry
from lhtui.common.text import listed, printable
from lhtui.engine.families.family import SEED, Size, Spec, spell_size
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.families.specs import read_size
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import METHODS
from lhtui.engine.methods.solving import step_limit
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.sweeps.files.source import Files
from lhtui.sweeps.options import GAMES, declared_options, of_generated_games, own_options, settings
from lhtui.sweeps.ranges import read_values, spell_numbers
from lhtui.sweeps.sources import Generated, Source, Traits

MAX_POINTS = 10_000

Values = Mapping[str, Sequence[Any]]
"""Those of each declared option."""


def traits_of(solver: Solver) -> Traits:
    options = {option.name: solver[option] for option in solver.method.options if option.in_sweeps}
    return {"method": solver.name, **options}


@dataclass(frozen=True)
class Plan:
    """Each solver runs on the first `games` of each source."""

    sources: tuple[Source, ...]
    solvers: tuple[Solver, ...]
    games: int
    limit: int = UNLIMITED

    @property
    def files(self) -> Files | None:
        """The only source, in a sweep over files."""
        return self.sources[0] if isinstance(self.sources[0], Files) else None

    def over(self, files: Files) -> Plan:
        return replace(self, sources=(files,), games=len(files.games))

    @cached_property
    def _values(self) -> dict[str, list[Any]]:
        found: dict[str, dict[Any, None]] = {}
        for traits in (*(source.traits for source in self.sources), *map(traits_of, self.solvers)):
            for name, value in traits.items():
                found.setdefault(name, {})[value] = None
        return {name: list(values) for name, values in found.items()}

    def values(self, trait: str) -> list[Any]:
        """The distinct values of a trait among the points, in order."""
        return self._values.get(trait, [])

    @cached_property
    def kinds_of_step(self) -> list[str]:
        return list(dict.fromkeys(solver.method.step for solver in self.solvers))

    @property
    def mixes_steps(self) -> bool:
        """Whether its methods can be compared only by time."""
        return len(self.kinds_of_step) > 1

    def options(self) -> dict[str, str]:
        """The options that matter, as the command line takes them. `make_plan` reverses this."""
        spelled = {name: _spell(name, values) for name, values in self._values.items()}
        if not self.files:
            spelled["games"] = str(self.games)
        if self.limit != UNLIMITED:
            spelled["max_steps"] = str(self.limit)
        return {setting.name: spelled[setting.name] for setting in settings() if setting.name in spelled}

    def command(self) -> str:
        """The command that repeats this sweep."""
        words, understood = ["lhtui sweep"], {"family": FAMILIES.default.name, "seed": str(SEED.default)}
        if self.files:
            request = self.files.request
            words += [printable(shlex.join(map(request.location, request.paths))), *request.meaning.flags]
        for name, value in self.options().items():
            if value != understood.get(name):
                joint = "=" if value.startswith("-") else " "
                words.append(f"--{name.replace('_', '-')}{joint}{value}")
        return " ".join(words)


def _spell(trait: str, values: Sequence[Any]) -> str:
    if trait == "size":
        all_square = all(rows == columns for rows, columns in values)
        return (
            spell_numbers([rows for rows, _ in values]) if all_square else ",".join(map(spell_size, values))
        )
    option = declared_options().get(trait)
    if option and option.is_numeric:
        return spell_numbers(values)
    return ",".join(map(option.spell if option else str, values))


def make_plan(options: Mapping[str, object]) -> Plan:
    """Check the options. Each may be absent, a value, a list of values, or text like `2:30` or `20,30x50`."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        one_of("option", name, [setting.name for setting in settings()])
    families, methods = _chosen(FAMILIES, given), _chosen(METHODS, given)
    usual_size = min(family.sweep_size for family in families)
    sizes: Sequence[Size] = read_values("size", given.get("size", usual_size), read_size)
    values = {
        name: read_values(name, given.get(name, [option.default]), option.read)
        for name, option in declared_options().items()
    }
    for name, option in own_options(FAMILIES).items():
        if name in given and not any(option in family.options for family in families):
            raise GameError(
                f"{name} applies only to the {listed(FAMILIES.having(option), joint='or')} family"
            )
    if len(sizes) * _count(families, values) * _count(methods, values) > MAX_POINTS:
        swept = listed([name for name in given if name == "size" or name in values])
        raise GameError(f"{swept} combine into more points than the limit of {MAX_POINTS:,}")
    seed = SEED.read(given.get("seed", SEED.default))
    sources = (
        Generated(Spec(family, size, chosen.changed(SEED, seed)))
        for family in families
        for size in sizes
        for chosen in _combinations(family.options, values)
    )
    solvers = (
        Solver(method, chosen) for method in methods for chosen in _combinations(method.options, values)
    )
    games = GAMES.read(given.get("games", GAMES.default))
    return Plan(tuple(sources), tuple(solvers), games, step_limit(given.get("max_steps")))


def plan_for_files(options: Mapping[str, object], read_files: Callable[[], Files]) -> Plan:
    """The options are checked first, since reading may take long."""
    refuse_for_files(options)
    plan, files = make_plan(options), read_files()
    return plan.over(files.suiting(plan.solvers))


def refuse_for_files(options: Mapping[str, object]) -> None:
    if senseless := [name for name in of_generated_games() if options.get(name) is not None]:
        verb = "is" if len(senseless) == 1 else "are"
        raise GameError(f"{listed(senseless)} {verb} for generated games; a sweep over files takes each once")


def _chosen(registry: Registry[Entry], given: Mapping[str, object]) -> tuple[Entry, ...]:
    """Without a name, the options that are given tell which is meant."""
    return read_values(
        registry.kind, given.get(registry.kind, registry.implied_by(given).name), registry.named
    )


def _count(entries: Sequence[Entry], values: Values) -> int:
    return sum(
        prod(len(values[option.name]) for option in each.options if option.in_sweeps) for each in entries
    )


def _combinations(options: Sequence[Option[Any]], values: Values) -> Iterator[Settings]:
    swept = [option for option in options if option.in_sweeps]
    return (Settings.pairing(swept, chosen) for chosen in product(*(values[option.name] for option in swept)))
