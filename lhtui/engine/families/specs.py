"""Specs: short names for generated games, such as `covariant:50,rho=-0.7,seed=1,index=4711`."""

import re
from dataclasses import dataclass
from fractions import Fraction

from lhtui.common.errors import GameError, one_of, whole
from lhtui.common.numbers import as_ratio
from lhtui.common.text import quoted

OPTIONS = {
    "uniform": ("seed", "index"),
    "covariant": ("rho", "seed", "index"),
    "integer": ("max", "seed", "index"),
    "hard": (),
}
FAMILIES = tuple(OPTIONS)
MAX_SIZE = 1_000_000
MAX_HARD_SIZE = 1000
MAX_PAYOFF = 10**9
MAX_COUNT = 2**63 - 1


@dataclass(frozen=True, slots=True)
class Spec:
    """One game of a family. Options that the family lacks stay at their defaults."""

    family: str
    rows: int
    columns: int
    rho: float = 0.0
    max: int = 9
    seed: int = 0
    index: int = 0

    def __post_init__(self) -> None:
        if self.family == "hard" and (
            self.rows != self.columns or self.rows % 2 or self.rows > MAX_HARD_SIZE
        ):
            raise GameError(f"the size of a hard game is one even number from 2 to {MAX_HARD_SIZE:,}")

    def __str__(self) -> str:
        options = (f",{name}={getattr(self, name)}" for name in OPTIONS[self.family])
        return f"{self.family}:{spell_size(self.rows, self.columns)}{''.join(options)}"


def spell_size(rows: int, columns: int) -> str:
    return str(rows) if rows == columns else f"{rows}x{columns}"


def read_size(size: object) -> tuple[int, int]:
    """The rows and columns of `20`, `"30x50"` or `(30, 50)`."""
    parts = re.split("[xX×]", size) if isinstance(size, str) else size if isinstance(size, tuple) else [size]
    if len(parts) not in (1, 2):
        raise GameError(f"size must look like 20 or 30x50, not {quoted(str(size))}")
    rows, columns = (whole("size", part, 1, MAX_COUNT) for part in (parts[0], parts[-1]))
    if max(rows, columns) > MAX_SIZE:
        raise GameError(f"size is too large for memory; the limit is {MAX_SIZE:,} strategies for each player")
    return rows, columns


def read_rho(rho: object) -> float:
    try:
        value = Fraction(*as_ratio(rho))
    except GameError as error:
        raise GameError(f"rho: {error}") from None
    if not -1 <= value <= 1:
        raise GameError("rho is a correlation, so it must be from -1 to 1")
    return float(value)


def read_spec(text: str) -> Spec:
    name, _, rest = text.partition(":")
    family = one_of("family", name, FAMILIES)
    size, *settings = rest.split(",")
    if not size.strip() or "=" in size:
        raise GameError(f"the spec needs a size first, as in {family}:6")
    given: dict[str, str] = {}
    for setting in settings:
        key, _, value = setting.partition("=")
        if not OPTIONS[family]:
            raise GameError(f"a {family} game has a size and no other option")
        key = one_of(f"{family} option", key, OPTIONS[family])
        if key in given:
            raise GameError(f"the spec gives {key} twice")
        given[key] = value
    return Spec(
        family,
        *read_size(size),
        rho=read_rho(given.get("rho", 0)),
        max=whole("max", given.get("max", 9), 0, MAX_PAYOFF),
        seed=whole("seed", given.get("seed", 0), 0, MAX_COUNT),
        index=whole("index", given.get("index", 0), 0, MAX_COUNT),
    )
