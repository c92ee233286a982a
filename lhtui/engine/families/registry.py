"""The list of all families, and the reading of specs. Flags, forms and sweeps know only these families."""

import re

from lhtui.common.errors import GameError, read_choice, read_int
from lhtui.common.options import Registry, Settings
from lhtui.common.text import quoted
from lhtui.engine.families.drawn import COVARIANT, INTEGER, UNIFORM
from lhtui.engine.families.exercise import EXERCISE
from lhtui.engine.families.family import MAX_COUNT, Family, Size, Spec
from lhtui.engine.families.structured import BLOTTO, HARD, RANKING, SGC, TOURNAMENT, UNIT_VECTOR

FAMILIES = Registry(
    "family", UNIFORM, COVARIANT, INTEGER, HARD, BLOTTO, RANKING, SGC, TOURNAMENT, UNIT_VECTOR, EXERCISE
)


MAX_SIZE = 1_000_000


def read_spec(text: str) -> Spec:
    """Read a text such as `covariant:50,rho=-0.7,seed=1,index=4711`."""
    name, _, rest = text.partition(":")
    family = FAMILIES.named(name)
    size, *assignments = rest.split(",")
    if not size.strip() or "=" in size:
        raise GameError(f"the spec needs a size first, as in {family.name}:6")
    return Spec(family, read_size(size), _read_settings(family, assignments))


def read_size(size: object) -> Size:
    """Read a size such as `20`, `"30x50"` or `(30, 50)`."""
    if isinstance(size, str):
        size = tuple(re.split("[xX×]", size))
        as_given = "x".join(size)
    else:
        as_given = str(size)
    parts = size if isinstance(size, tuple) else (size,)
    if len(parts) not in (1, 2):
        raise GameError(f"size must look like 20 or 30x50, not {quoted(as_given)}")
    rows, columns = (read_int("size", part, 1, MAX_COUNT) for part in (parts[0], parts[-1]))
    if max(rows, columns) > MAX_SIZE:
        raise GameError(f"size is too large for memory; the limit is {MAX_SIZE:,} strategies for each player")
    return rows, columns


def _read_settings(family: Family, assignments: list[str]) -> Settings:
    options = {option.name: option for option in family.spec_options}
    if assignments and not options:
        raise GameError(f"{family.name} games have a size and no other option")
    given: dict[str, object] = {}
    for assignment in assignments:
        name, _, value = assignment.partition("=")
        name = read_choice(f"{family.name} option", name, list(options))
        if name in given:
            raise GameError(f"the spec gives {name} twice")
        given[name] = options[name].read(value)
    return Settings.from_values([options[name] for name in given], given.values())
