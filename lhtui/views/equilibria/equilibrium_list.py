"""A search's result, prepared for showing. Work that grows with the list is done here, not in drawing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from lhtui.common.numbers import Number
from lhtui.common.stopping import checkpoint
from lhtui.engine.equilibria.components import NumberedComponent, components_of
from lhtui.engine.equilibria.results import SearchResult
from lhtui.engine.pivoting.basis import P, Q
from lhtui.views.equilibria.marks import Marks, marks_of
from lhtui.views.equilibria.orders import ORDERS

SAME_PROBABILITY = 1e-9
"""A float and an exact probability count as the same if they are this close."""


class Ranking(NamedTuple):
    """The numbers of the equilibria in one sort order."""

    numbers: tuple[int, ...]
    rows: Mapping[int, int]
    """The row of each number, counting from 0."""


class Grouping(NamedTuple):
    """The components, which count from 1, and where each equilibrium lies in them."""

    components: tuple[NumberedComponent, ...]
    component_of: Mapping[int, int]
    subsets_of: Mapping[int, list[int]]
    """For each equilibrium, the indices of the subsets of its component that hold it."""
    perturbed: frozenset[int]
    """The components in which the lexicographic perturbation leaves an equilibrium."""


@dataclass(frozen=True, eq=False)
class EquilibriumList:
    """The equilibria found so far, which are known everywhere by their numbers from 1."""

    result: SearchResult
    reached: int
    """How many equilibria paths reach."""
    rankings: Mapping[str, Ranking]
    """The ranking for each name in `ORDERS`."""
    symmetric: frozenset[int]
    """The equilibria with x = y, if the game is symmetric."""
    joined_to: Mapping[int, tuple[int, ...]]
    """For each equilibrium that is not reached, all the equilibria that paths join it to."""
    with_support: Mapping[frozenset[int], list[int]]
    """The equilibria that play just the strategies with these labels."""
    marks: tuple[Marks, Marks]
    grouping: Grouping | None = None
    """None until the list is complete and has been grouped."""
    shows_components: bool = False
    """Whether the components tell more than the list: whether any equilibrium is degenerate."""

    @classmethod
    def of(cls, result: SearchResult, *, symmetric_game: bool = False) -> EquilibriumList:
        found = dict(enumerate((node.equilibrium for node in result.nodes), 1))
        return cls(
            result,
            reached=sum(1 for each in found.values() if each.reachable),
            rankings={name: _ranking(result, name) for name in ORDERS},
            symmetric=frozenset(
                number for number, each in found.items() if symmetric_game and each.x == each.y
            ),
            joined_to=_unreached_groups(result) if result.enumerated else {},
            with_support=_by_support(result),
            marks=(marks_of(result, (), P), marks_of(result, (), Q)),
        )

    def number_of(self, mixed: Sequence[Mapping[int, Number]]) -> int:
        """The number of the equilibrium with both players' probabilities by label, or 0 if none is listed."""
        played = {label: chance for side in mixed for label, chance in side.items() if chance}

        def matches(number: int) -> bool:
            x, y = self.result.nodes[number - 1].equilibrium
            listed = x + y
            return all(
                abs(float(listed[label - 1]) - chance) <= SAME_PROBABILITY
                if isinstance(chance, float)
                else listed[label - 1] == chance
                for label, chance in played.items()
            )

        return next(filter(matches, self.with_support.get(frozenset(played), ())), 0)

    def grouped(self) -> EquilibriumList:
        """A copy that also has the components. This needs a complete list, and can be stopped."""
        result = self.result
        components = components_of(result)
        return replace(
            self,
            grouping=_grouping(result, components),
            shows_components=any(node.equilibrium.index is None for node in result.nodes),
            marks=(marks_of(result, components, P), marks_of(result, components, Q)),
        )

    def with_symmetric_marks(self) -> EquilibriumList:
        """A copy that marks only the equilibria with x = y, and no continuum, which need not be symmetric."""
        points = tuple(
            (mixed, kept)
            for mixed, numbers in self.marks[Q].points
            if (kept := [number for number in numbers if number in self.symmetric])
        )
        return replace(self, marks=(Marks(points, ()), Marks(points, ())))


def _ranking(result: SearchResult, order: str) -> Ranking:
    keys = dict(enumerate(map(ORDERS[order].key, result.nodes), 1))
    numbers = tuple(sorted(keys, key=keys.__getitem__))
    return Ranking(numbers, {number: row for row, number in enumerate(numbers)})


def _by_support(result: SearchResult) -> dict[frozenset[int], list[int]]:
    numbers = defaultdict(list)
    for number, node in enumerate(result.nodes, 1):
        numbers[frozenset(node.support)].append(number)
    return numbers


def _unreached_groups(result: SearchResult) -> dict[int, tuple[int, ...]]:
    groups: dict[int, tuple[int, ...]] = {}
    for number, node in enumerate(result.nodes, 1):
        if node.labels_to_drop or number in groups:
            continue
        joined, waiting = {number}, [number]
        while waiting:
            new = set(result.nodes[waiting.pop() - 1].path_ends.values()) - joined
            joined |= new
            waiting += [each for each in new if not result.nodes[each - 1].labels_to_drop]
        groups |= dict.fromkeys(joined, tuple(sorted(joined)))
    return groups


def _grouping(result: SearchResult, components: tuple[NumberedComponent, ...]) -> Grouping:
    component_of = {number: at for at, each in enumerate(components, 1) for number in each.numbers}
    subsets_of: dict[int, list[int]] = {number: [] for number in component_of}
    for each in components:
        for place, corners in enumerate(each.corners):
            checkpoint()
            for number in corners:
                subsets_of[number].append(place)
    perturbed = (at for number, at in component_of.items() if result.nodes[number - 1].basis is not None)
    return Grouping(components, component_of, subsets_of, frozenset(perturbed))
