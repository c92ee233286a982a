"""The plan of a sweep: the sources of games and the solvers that its options combine into."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping, Sequence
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
    method_and_family_options,
    option_help,
    read_values,
    sweep_options_of,
)
from lhtui.sweeps.sources import FileSource, GeneratedSource, Parameters, Source

MAX_POINTS = 10_000

Values = Mapping[str, Sequence[Any]]
"""The values to sweep, for each option of a method or a family."""


def solver_parameters(solver: Solver) -> Parameters:
    options = {option.name: solver[option] for option in solver.method.options if option.in_sweeps}
    return {"method": solver.name, **options}


@dataclass(frozen=True)
class Plan:
    """What a sweep has to do: run each solver on the first `games` games of each source.

    Each pair of a source and a solver is a point of the sweep. A game is given up after `limit` steps.
    """

    sources: tuple[Source, ...]
    solvers: tuple[Solver, ...]
    games: int
    limit: int = UNLIMITED

    @property
    def files(self) -> FileSource | None:
        """The only source of a sweep over files, or None if the games are generated."""
        return self.sources[0] if isinstance(self.sources[0], FileSource) else None

    def for_files(self, files: FileSource) -> Plan:
        return replace(self, sources=(files,), games=len(files.games))

    @cached_property
    def _values(self) -> dict[str, list[Any]]:
        found: dict[str, dict[Any, None]] = {}
        of_sources = (source.parameters for source in self.sources)
        for parameters in (*of_sources, *map(solver_parameters, self.solvers)):
            for name, value in parameters.items():
                found.setdefault(name, {})[value] = None
        return {name: list(values) for name, values in found.items()}

    def values(self, parameter: str) -> list[Any]:
        """List the distinct values that a parameter has among the points, in order."""
        return self._values.get(parameter, [])

    @cached_property
    def step_kinds(self) -> list[str]:
        """What the methods count as a step, such as a pivot, without repeats."""
        return list(dict.fromkeys(solver.method.step for solver in self.solvers))

    @property
    def mixes_step_kinds(self) -> bool:
        """Whether the methods count different things, and so can be compared only by time."""
        return len(self.step_kinds) > 1

    def options(self) -> dict[str, str]:
        """Return the options in use, as the command line takes them. `make_plan` reverses this."""
        texts = {name: _format_values(name, values) for name, values in self._values.items()}
        if not self.files:
            texts["games"] = str(self.games)
        if self.limit != UNLIMITED:
            texts["max_steps"] = str(self.limit)
        return {each.name: texts[each.name] for each in option_help() if each.name in texts}

    def command(self) -> str:
        """Return the command that repeats this sweep."""
        words, defaults = ["lhtui sweep"], {"family": FAMILIES.default.name, "seed": str(SEED.default)}
        if self.files:
            request = self.files.request
            words.append(printable(shlex.join(map(request.location, request.paths))))
            words += request.read_options.flags
        for name, value in self.options().items():
            if value != defaults.get(name):
                separator = "=" if value.startswith("-") else " "
                words.append(f"--{name.replace('_', '-')}{separator}{value}")
        return " ".join(words)


def _format_values(parameter: str, values: Sequence[Any]) -> str:
    if parameter == "size":
        if all(rows == columns for rows, columns in values):
            return format_range([rows for rows, _ in values])
        return ",".join(map(format_size, values))
    option = method_and_family_options().get(parameter)
    if option and option.is_numeric:
        return format_range(values)
    return ",".join(map(option.format_value if option else str, values))


def make_plan(options: Mapping[str, object]) -> Plan:
    """Check and combine the options. Each may be None, a value, a list, or text like `2:30` or `20,30x50`."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        read_choice("option", name, [each.name for each in option_help()])
    families, methods = _chosen_entries(FAMILIES, given), _chosen_entries(METHODS, given)
    usual_size = min(family.sweep_size for family in families)
    sizes: Sequence[Size] = read_values("size", given.get("size", usual_size), read_size)
    values = {
        name: read_values(name, given.get(name, [option.default]), option.read)
        for name, option in method_and_family_options().items()
    }
    for name, option in sweep_options_of(FAMILIES).items():
        if name in given and not any(option in family.options for family in families):
            users = listed(FAMILIES.names_with(option), conjunction="or")
            raise GameError(f"{name} applies only to the {users} family")
    if len(sizes) * _count_settings(families, values) * _count_settings(methods, values) > MAX_POINTS:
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


def _chosen_entries(registry: Registry[Entry], given: Mapping[str, object]) -> tuple[Entry, ...]:
    """Return the families or methods that are named, or else the one that the other options imply."""
    names = given.get(registry.kind, registry.implied_by(given).name)
    return read_values(registry.kind, names, registry.named)


def _count_settings(entries: Sequence[Entry], values: Values) -> int:
    return sum(
        prod(len(values[option.name]) for option in each.options if option.in_sweeps) for each in entries
    )


def _combinations(options: Sequence[Option[Any]], values: Values) -> Iterator[Settings]:
    swept = [option for option in options if option.in_sweeps]
    for chosen in product(*(values[option.name] for option in swept)):
        yield Settings.from_values(swept, chosen)
