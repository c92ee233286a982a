"""Grouping the extreme equilibria into connected sets (Avis, Rosenberg, Savani and von Stengel, 2010).

Extreme strategies are the nodes of a bipartite graph, and extreme equilibria its edges. The graph's
connected parts are the components, and its maximal complete subgraphs are the maximal Nash subsets.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import and_
from typing import NamedTuple

from lhtui.common.stopping import checkpoint
from lhtui.common.text import counted
from lhtui.engine.equilibria.results import Equilibrium, EquilibriumNode, MixedStrategy, SearchResult
from lhtui.engine.equilibria.search import EquilibriumSearch
from lhtui.engine.games import notebook
from lhtui.engine.games.peers import GameLike, as_game
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.masks import labels_in

Ranges = tuple[tuple[Fraction, Fraction], ...]
"""The least and the greatest probability of each of a player's strategies."""


class NashSubset(NamedTuple):
    """A convex set of equilibria: every mixture of the `xs` is in equilibrium with every mixture of `ys`."""

    xs: tuple[MixedStrategy, ...]
    ys: tuple[MixedStrategy, ...]


@dataclass(frozen=True, slots=True)
class Component:
    """A connected set of equilibria that no other equilibrium touches."""

    equilibria: tuple[Equilibrium, ...]
    """The extreme equilibria in it."""
    index: int
    """Unless this is 0, every game with nearly these payoffs has an equilibrium nearby."""
    subsets: tuple[NashSubset, ...]
    """The maximal Nash subsets whose union it is."""
    ranges: tuple[Ranges, Ranges]
    """The least and the greatest probability that each row has in it, and then each column."""

    def _repr_html_(self) -> str:
        return Components([self])._repr_html_()


class Components(list[Component]):
    """A list of components that a notebook shows as a table of each one's extreme equilibria."""

    def __init__(self, components: Iterable[Component] = (), names: notebook.Names = ((), ())) -> None:
        super().__init__(components)
        self._names = names

    def _repr_html_(self) -> str:
        def row(item: tuple[int, Equilibrium]) -> list[str]:
            i, each = item
            return [
                str(i),
                *notebook.profile_cells(each.x, each.y, each.payoffs, self._names),
                str(self[i].index),
            ]

        items = [(i, each) for i, component in enumerate(self) for each in component.equilibria]
        caption = f"The extreme equilibria of {counted(len(self), 'component')}"
        return notebook.table(caption, ["component", *notebook.PROFILE_HEADER, "its index"], items, row)


class NumberedComponent(NamedTuple):
    """A component, with the numbers that its equilibria have in a `SearchResult`."""

    component: Component
    numbers: tuple[int, ...]
    corners: tuple[tuple[int, ...], ...]
    """For each maximal Nash subset, the numbers of its extreme equilibria."""


def components(game: GameLike) -> list[Component]:
    """All equilibria of a game, as connected sets. In a nondegenerate game each is a single point.

    >>> entry = [[1, 1], [0, 2]], [[4, 4], [0, 2]]
    >>> [(len(each.equilibria), each.index) for each in components(entry)]
    [(1, 1), (2, 0)]
    """
    game = as_game(game)
    search = EquilibriumSearch(game)
    search.run(everything=True)
    return Components((each.component for each in components_of(search.result())), (game.rows, game.columns))


def components_of(result: SearchResult) -> tuple[NumberedComponent, ...]:
    """The components of a complete search, in the order of their first equilibria."""
    if not result.enumerated:
        raise ValueError("a partial list of equilibria does not determine the components")
    return tuple(_component(result, numbers) for numbers in _connected_groups(result.nodes))


def _connected_groups(nodes: Sequence[EquilibriumNode]) -> Iterator[tuple[int, ...]]:
    """The numbers of the equilibria, in the groups that shared strategies connect."""
    nodes_with: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for number, node in enumerate(nodes, 1):
        for strategy in enumerate(node.vertices):
            nodes_with[strategy].append(number)
    grouped: set[int] = set()
    for first in range(1, len(nodes) + 1):
        if first in grouped:
            continue
        checkpoint()
        group, waiting = {first}, [first]
        while waiting:
            for strategy in enumerate(nodes[waiting.pop() - 1].vertices):
                new = set(nodes_with.pop(strategy, ())) - group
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
        ranges=(_ranges(xs.values()), _ranges(ys.values())),
    )
    return NumberedComponent(component, numbers, in_order)


def _ranges(strategies: Iterable[MixedStrategy]) -> Ranges:
    checkpoint()
    return tuple((min(shares), max(shares)) for shares in zip(*strategies, strict=True))


def _maximal_bicliques(edges: Sequence[tuple[int, int]]) -> Iterator[tuple[list[int], list[int]]]:
    """The maximal complete subgraphs of a bipartite graph, each as its left and its right nodes.

    Their right sides are the nonempty intersections of left nodes' neighbourhoods, held here as bit masks.
    """
    lefts, rights = (list(dict.fromkeys(nodes)) for nodes in zip(*edges, strict=True))
    left_bit, right_bit = ({node: bit for bit, node in enumerate(nodes)} for nodes in (lefts, rights))
    right_of, left_of = [0] * len(lefts), [0] * len(rights)
    for left, right in edges:
        right_of[left_bit[left]] |= 1 << right_bit[right]
        left_of[right_bit[right]] |= 1 << left_bit[left]
    intersections: set[int] = set()
    for neighbours in set(right_of):
        checkpoint()
        intersections |= {neighbours, *(neighbours & each for each in intersections)}
    for right_side in intersections - {0}:
        checkpoint()
        left_side = reduce(and_, (left_of[bit] for bit in labels_in(right_side)))
        yield [lefts[bit] for bit in labels_in(left_side)], [rights[bit] for bit in labels_in(right_side)]
