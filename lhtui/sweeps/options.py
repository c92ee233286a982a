"""The options of a sweep. Those of the families and the methods come from their registries.

The flags of `lhtui sweep`, the explorer's form and the checks of a plan all read this one list.
"""

from typing import Any, NamedTuple

from lhtui.common.options import Option, Whole
from lhtui.common.registry import Registry
from lhtui.common.text import listed
from lhtui.engine.families.family import SEED, SWEEP_SIZE
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.methods.registry import METHODS

GAMES = Whole("games", "for each point", default=10_000, low=1, high=10**12)


class Setting(NamedTuple):
    name: str
    about: str
    default: str


def own_options(registry: Registry[Any]) -> dict[str, Option[Any]]:
    return {name: option for name, option in registry.options.items() if option.in_sweeps}


def declared_options() -> dict[str, Option[Any]]:
    """The methods' options, then the families'."""
    return own_options(METHODS) | own_options(FAMILIES)


def settings() -> list[Setting]:
    return [
        Setting("family", ", ".join(FAMILIES), FAMILIES.default.name),
        Setting("size", "like 100, or 20,30x50, or 20:100:20", _default_sizes()),
        Setting("method", ", ".join(METHODS), METHODS.default.name),
        *_declared_settings(METHODS),
        *_declared_settings(FAMILIES),
        *(Setting(option.name, option.summary, str(option.default)) for option in (GAMES, SEED)),
        Setting("max_steps", "give up on a game after so many steps", "no limit"),
    ]


def _default_sizes() -> str:
    """`20, or 8 for blotto`."""
    unusual = (family for family in FAMILIES.values() if family.sweep_size != SWEEP_SIZE)
    return ", or ".join([str(SWEEP_SIZE), *(f"{family.sweep_size} for {family.name}" for family in unusual)])


def of_generated_games() -> list[str]:
    """The names of the options that files leave no room for."""
    return ["family", "size", *own_options(FAMILIES), GAMES.name, SEED.name]


def _declared_settings(registry: Registry[Any]) -> list[Setting]:
    found = []
    for name, option in own_options(registry).items():
        about = f"like {option.example} or {option.sweep_example}" if option.sweep_example else option.summary
        found.append(
            Setting(name, f"for {listed(registry.having(option))}: {about}", option.spell(option.default))
        )
    return found
