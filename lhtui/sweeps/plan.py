"""What a sweep is to do: its options go in, and the sources and solvers that they combine into come out."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

from lhtui.common.errors import GameError, read_choice
from lhtui.common.options import Entry, Option, Registry, Settings
from lhtui.common.text import listed, printable
from lhtui.engine.families.family import SEED, Size, Spec, format_size
from lhtui.engine.families.registry import FAMILIES, read_size
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import METHODS
from lhtui.engine.methods.solving import step_limit
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.sweeps.options import (
    GAMES,
    format_range,
    generator_option_names,
    method_and_family_options,
    option_help,
    read_values,
    sweep_options_of,
)
from lhtui.sweeps.sources import FileSource, GeneratedSource, Parameters, Source

MAX_POINTS = 10_000

Values = Mapping[str, Sequence[Any]]
"""Those of each declared option."""


def solver_parameters(solver: Solver) -> Parameters:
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
    def files(self) -> FileSource | None:
        """The only source, in a sweep over files."""
        return self.sources[0] if isinstance(self.sources[0], FileSource) else None

    def for_files(self, files: FileSource) -> Plan:
        return replace(self, sources=(files,), games=len(files.games))

    @cached_property
    def _values(self) -> dict[str, list[Any]]:
        found: dict[str, dict[Any, None]] = {}
        for parameters in (
            *(source.parameters for source in self.sources),
            *map(solver_parameters, self.solvers),
        ):
            for name, value in parameters.items():
                found.setdefault(name, {})[value] = None
        return {name: list(values) for name, values in found.items()}

    def values(self, trait: str) -> list[Any]:
        """The distinct values of a trait among the points, in order."""
        return self._values.get(trait, [])

    @cached_property
    def step_kinds(self) -> list[str]:
        return list(dict.fromkeys(solver.method.step for solver in self.solvers))

    @property
    def mixes_step_kinds(self) -> bool:
        """Whether its methods can be compared only by time."""
        return len(self.step_kinds) > 1

    def options(self) -> dict[str, str]:
        """The options that matter, as the command line takes them. `make_plan` reverses this."""
        spelled = {name: _spell(name, values) for name, values in self._values.items()}
        if not self.files:
            spelled["games"] = str(self.games)
        if self.limit != UNLIMITED:
            spelled["max_steps"] = str(self.limit)
        return {setting.name: spelled[setting.name] for setting in option_help() if setting.name in spelled}

    def command(self) -> str:
        """The command that repeats this sweep."""
        words, understood = ["lhtui sweep"], {"family": FAMILIES.default.name, "seed": str(SEED.default)}
        if self.files:
            request = self.files.request
            words += [
                printable(shlex.join(map(request.location, request.paths))),
                *request.read_options.flags,
            ]
        for name, value in self.options().items():
            if value != understood.get(name):
                conjunction = "=" if value.startswith("-") else " "
                words.append(f"--{name.replace('_', '-')}{conjunction}{value}")
        return " ".join(words)


def _spell(trait: str, values: Sequence[Any]) -> str:
    if trait == "size":
        all_square = all(rows == columns for rows, columns in values)
        return (
            format_range([rows for rows, _ in values]) if all_square else ",".join(map(format_size, values))
        )
    option = method_and_family_options().get(trait)
    if option and option.is_numeric:
        return format_range(values)
    return ",".join(map(option.format_value if option else str, values))


def make_plan(options: Mapping[str, object]) -> Plan:
    """Check the options. Each may be absent, a value, a list of values, or text like `2:30` or `20,30x50`."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        read_choice("option", name, [setting.name for setting in option_help()])
    families, methods = _chosen(FAMILIES, given), _chosen(METHODS, given)
    usual_size = min(family.sweep_size for family in families)
    sizes: Sequence[Size] = read_values("size", given.get("size", usual_size), read_size)
    values = {
        name: read_values(name, given.get(name, [option.default]), option.read)
        for name, option in method_and_family_options().items()
    }
    for name, option in sweep_options_of(FAMILIES).items():
        if name in given and not any(option in family.options for family in families):
            raise GameError(
                f"{name} applies only to the {listed(FAMILIES.names_with(option), conjunction='or')} family"
            )
    if len(sizes) * _count(families, values) * _count(methods, values) > MAX_POINTS:
        swept = listed([name for name in given if name == "size" or name in values])
        raise GameError(f"{swept} combine into more points than the limit of {MAX_POINTS:,}")
    seed = SEED.read(given.get("seed", SEED.default))
    sources = (
        GeneratedSource(Spec(family, size, chosen.changed(SEED, seed)))
        for family in families
        for size in sizes
        for chosen in _combinations(family.options, values)
    )
    solvers = (
        Solver(method, chosen) for method in methods for chosen in _combinations(method.options, values)
    )
    games = GAMES.read(given.get("games", GAMES.default))
    return Plan(tuple(sources), tuple(solvers), games, step_limit(given.get("max_steps")))


def plan_for_files(options: Mapping[str, object], read_files: Callable[[], FileSource]) -> Plan:
    """The options are checked first, since reading may take long."""
    refuse_for_files(options)
    plan, files = make_plan(options), read_files()
    return plan.for_files(files.accepted_by(plan.solvers))


def refuse_for_files(options: Mapping[str, object]) -> None:
    if senseless := [name for name in generator_option_names() if options.get(name) is not None]:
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
    return (
        Settings.from_values(swept, chosen) for chosen in product(*(values[option.name] for option in swept))
    )
