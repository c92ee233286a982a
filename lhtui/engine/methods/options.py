"""The options of the methods. `lhtui --help` imports this module, so NumPy is imported only on use."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from lhtui.common.errors import GameError
from lhtui.common.options import ChoiceOption, IntOption, Option
from lhtui.engine.pivoting.restarts import UNLIMITED

if TYPE_CHECKING:
    from fractions import Fraction

    from lhtui.engine.pivoting.lemke import Prior

    PriorWeights = tuple[tuple[Fraction, ...], ...] | None

LABEL = IntOption(
    "label", "the label to drop, or to try first", default=1, low=1, high=UNLIMITED, in_sweeps=False
)
CAP = IntOption(
    "cap",
    "the pivots after which a label's path is cut",
    default=10,
    low=1,
    high=UNLIMITED,
    sweep_example="2:30",
)
ANY, WELFARE = "any", "welfare"
OBJECTIVE = ChoiceOption(
    "objective", "any, or welfare for the greatest sum of both payoffs", default=ANY, choices=(ANY, WELFARE)
)

UNIFORM = "uniform"
_PRIOR_USAGE = "prior must be weights for the rows and for the columns, like 1,1,2:1,3"


class PriorOption(Option["PriorWeights"]):
    """A prior, written as weights for the rows, a colon, and weights for the columns."""

    def read(self, given: object) -> PriorWeights:
        if given is None or (isinstance(given, str) and given.strip().lower() == UNIFORM):
            return None
        if isinstance(given, str):
            given = [part.split(",") for part in given.split(":")]
        parts = _items(given)
        if len(parts) != 2:
            raise GameError(_PRIOR_USAGE)
        return tuple(_weights(_items(part)) for part in parts)

    def format_value(self, value: PriorWeights) -> str:
        return UNIFORM if value is None else ":".join(",".join(map(str, part)) for part in value)


def _items(given: object) -> list[object]:
    if isinstance(given, str | dict | set) or not isinstance(given, Iterable):
        raise GameError(_PRIOR_USAGE)
    return list(given)


def _weights(given: list[object]) -> tuple[Fraction, ...]:
    from lhtui.common.numbers import as_fraction  # It loads NumPy, which the help can do without.

    try:
        weights = tuple(map(as_fraction, given))
    except GameError as error:
        raise GameError(f"prior: {error}") from None
    if not any(weights) or min(weights) < 0:
        raise GameError("prior: no weight may be negative, and each player needs one that is positive")
    return weights


PRIOR = PriorOption(
    "prior", "weights of the rows and the columns, like 1,1,2:1,3", default=None, in_sweeps=False
)


def prior_for(shape: tuple[int, int], weights: PriorWeights) -> Prior:
    """The prior with these weights. Raises a GameError if they do not fit the game's shape."""
    from lhtui.engine.pivoting.strategies import as_weights

    if weights is None:
        return None
    (m, n), (rows, columns) = shape, weights
    if (len(rows), len(columns)) != shape:
        raise GameError(f"the game is {m}×{n}, but the prior has {len(rows)} and {len(columns)} weights")
    return as_weights(dict(enumerate(rows, 1))), as_weights(dict(enumerate(columns, m + 1)))
