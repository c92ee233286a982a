"""The set of all equilibria, from its corners (Avis, Rosenberg, Savani and von Stengel, 2010).

Extreme strategies are the points of a bipartite graph, and extreme equilibria its edges. The graph's
connected parts are the components, and its maximal complete subgraphs are the maximal Nash subsets.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import and_
from typing import NamedTuple

from lhtui.common.stopping import checkpoint
from lhtui.engine.equilibria.results import Equilibrium, EquilibriumNode, SearchResult
from lhtui.engine.equilibria.search import EquilibriumSearch
from lhtui.engine.games.game import Game, require_game
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.masks import Mask, labels_in

Strategy = tuple[Fraction, ...]


class NashSubset(NamedTuple):
    """Every mixture of the row player's `xs` is in equilibrium with every mixture of `ys`."""

    xs: tuple[Strategy, ...]
    ys: tuple[Strategy, ...]


@dataclass(frozen=True, slots=True)
class Component:
    """A connected set of equilibria that no other equilibrium touches."""

    equilibria: tuple[Equilibrium, ...]
    """Its extreme equilibria."""
    index: int
    """Unless this is 0, every game with nearly these payoffs has an equilibrium nearby."""
    subsets: tuple[NashSubset, ...]
    """Its maximal Nash subsets, whose union it is."""


class NumberedComponent(NamedTuple):
    """A component, with the numbers that a survey gives its equilibria."""

    component: Component
    numbers: tuple[int, ...]
    corners: tuple[tuple[int, ...], ...]
    """The numbers in each of its subsets."""


def components(game: Game) -> list[Component]:
    """All equilibria of a game, as connected sets. In a nondegenerate game each is a single point.

    >>> entry = Game([[1, 1], [0, 2]], [[4, 4], [0, 2]])
    >>> [(len(each.equilibria), each.index) for each in components(entry)]
    [(1, 1), (2, 0)]
    """
    search = EquilibriumSearch(require_game(game))
    search.run(everything=True)
    return [each.component for each in components_of(search.result())]


def components_of(result: SearchResult) -> tuple[NumberedComponent, ...]:
    """In the order of their first equilibria."""
    if not result.enumerated:
        raise ValueError("a partial list of equilibria does not determine the components")
    return tuple(_component(result, numbers) for numbers in _connected(result.nodes))


def _connected(nodes: Sequence[EquilibriumNode]) -> Iterator[tuple[int, ...]]:
    """The numbers of the nodes, in groups that shared strategies join."""
    playing: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for number, node in enumerate(nodes, 1):
        for strategy in enumerate(node.vertices):
            playing[strategy].append(number)
    grouped: set[int] = set()
    for first in range(1, len(nodes) + 1):
        if first in grouped:
            continue
        checkpoint()
        group, waiting = {first}, [first]
        while waiting:
            for strategy in enumerate(nodes[waiting.pop() - 1].vertices):
                new = set(playing.pop(strategy, ())) - group
                group |= new
                waiting += new
        grouped |= group
        yield tuple(sorted(group))


def _component(result: SearchResult, numbers: tuple[int, ...]) -> NumberedComponent:
    nodes = [result.nodes[number - 1] for number in numbers]
    number_of = {node.vertices: number for node, number in zip(nodes, numbers, strict=True)}
    xs = {node.vertices[P]: node.equilibrium.x for node in nodes}
    ys = {node.vertices[Q]: node.equilibrium.y for node in nodes}
    subsets: dict[tuple[int, ...], NashSubset] = {}
    for x_keys, y_keys in _maximal_bicliques(list(number_of)):
        corners = tuple(sorted(number_of[x, y] for x in x_keys for y in y_keys))
        subsets[corners] = NashSubset(
            tuple(sorted((xs[key] for key in x_keys), reverse=True)),
            tuple(sorted((ys[key] for key in y_keys), reverse=True)),
        )
    in_order = tuple(sorted(subsets))
    component = Component(
        equilibria=tuple(node.equilibrium for node in nodes),
        index=sum(node.perturbed_index for node in nodes),
        subsets=tuple(subsets[corners] for corners in in_order),
    )
    return NumberedComponent(component, numbers, in_order)


def _maximal_bicliques(edges: Sequence[tuple[int, int]]) -> Iterator[tuple[list[int], list[int]]]:
    """Their right sides are just the nonempty intersections of left points' neighbourhoods.

    Sets of points are held as masks, with their places for labels.
    """
    lefts, rights = (_places(points) for points in zip(*edges, strict=True))
    right_of, left_of = [0] * len(lefts), [0] * len(rights)
    for left, right in edges:
        right_of[lefts[left]] |= 1 << rights[right]
        left_of[rights[right]] |= 1 << lefts[left]
    intersections: set[int] = set()
    for neighbours in set(right_of):
        checkpoint()
        intersections |= {neighbours, *(neighbours & each for each in intersections)}
    left_points, right_points = list(lefts), list(rights)
    for right_side in intersections - {0}:
        checkpoint()
        left_side = reduce(and_, (left_of[at] for at in labels_in(right_side)))
        yield _members(left_side, left_points), _members(right_side, right_points)


def _members(mask: Mask, points: Sequence[int]) -> list[int]:
    return [points[at] for at in labels_in(mask)]


def _places(points: Sequence[int]) -> dict[int, int]:
    return {point: at for at, point in enumerate(dict.fromkeys(points))}
