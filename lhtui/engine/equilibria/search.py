"""The graph in which paths join equilibria (Shapley, 1974): a game goes in, and a survey of them comes out.

Paths give the reachable equilibria. All extreme ones come from pairing the vertices of the two polytopes
(Mangasarian, 1964).
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import replace
from itertools import zip_longest
from math import prod

from lhtui.common.stopping import Watch, unwatched
from lhtui.engine.equilibria.survey import Equilibrium, Node, Survey, Witness
from lhtui.engine.equilibria.vertices import Vertex, VertexIndex, Vertices
from lhtui.engine.games.game import Game, require_game
from lhtui.engine.paths.walkers import choose_walker, walk_to
from lhtui.engine.pivoting.dictionary import Dictionary
from lhtui.engine.pivoting.position import ARTIFICIAL, Basis, P, Q, drop
from lhtui.engine.pivoting.restarts import UNLIMITED


class Search:
    """A search that can be stopped at any time through its watch. `survey` tells what it has."""

    def __init__(
        self, game: Game, watch: Watch = unwatched, on_compile: Callable[[], None] = lambda: None
    ) -> None:
        walker = choose_walker(game)
        self._walker, self._watch = walker, watch
        self._vertices = Vertices(walker.edges[P]), Vertices(walker.edges[Q])
        self._numbers: dict[tuple[Vertex, Vertex], int] = {}
        self._nodes: list[Node] = []
        self._node_at = {ARTIFICIAL: 0}
        self._ends: defaultdict[Basis, dict[int, Basis]] = defaultdict(dict)
        self._found = Survey()
        self._work = 0

    def run(self, *, everything: bool) -> None:
        self._explore(ARTIFICIAL, reachable=True)
        self._found = replace(self._found, reached_all=True)
        if everything:
            self._enumerate()
            self._connect_the_rest()
            self._found = replace(self._found, enumerated=True, degenerate=bool(self._found.witness))

    def survey(self) -> Survey:
        nodes = tuple(replace(node, leads=self._leads(node.basis)) for node in self._nodes)
        return replace(
            self._found, nodes=nodes, origin_leads=self._leads(ARTIFICIAL), segment=self._segment()
        )

    def _tick(self, work: int = 1) -> None:
        self._work += work
        self._watch(self._work)

    def _leads(self, basis: Basis | None) -> dict[int, int]:
        ends = self._ends.get(basis, {}) if basis is not None else {}
        return {label: self._node_at[ends[label]] for label in sorted(ends)}

    def _segment(self) -> tuple[int, int] | None:
        first_with: dict[Vertex, int] = {}
        for pair, number in self._numbers.items():
            for vertex in pair:
                if first_with.setdefault(vertex, number) != number:
                    return first_with[vertex], number
        return None

    def _explore(self, start: Basis, *, reachable: bool) -> None:
        """Follow every label from `start`, and from every end point that turns up."""
        game = self._walker.game
        queue: deque[tuple[Basis, tuple[int, ...]]] = deque([(start, ())])
        while queue:
            basis, route = queue.popleft()
            for label in game.labels:
                if label in self._ends[basis]:
                    continue
                end = walk_to(
                    self._walker, drop(label, game.shape[0], basis), UNLIMITED, self._tick
                ).position[P]
                if end not in self._node_at:
                    pair = self._vertices[P].at(end), self._vertices[Q].at(end)
                    self._node_at[end] = self._add(pair, end, (*route, label) if reachable else ())
                    queue.append((end, (*route, label)))
                self._ends[basis][label], self._ends[end][label] = end, basis

    def _add(self, pair: tuple[Vertex, Vertex], basis: Basis | None, route: tuple[int, ...] = ()) -> int:
        if pair not in self._numbers:
            p, q = pair
            (x, column_payoff, p_sign), (y, row_payoff, q_sign) = p.description, q.description
            regular = not (p.degenerate or q.degenerate)
            index = (-1) ** (len(p.support) + 1) * p_sign * q_sign if regular else None
            found = Equilibrium(x, y, (row_payoff, column_payoff), index, reachable=bool(route))
            self._nodes.append(
                Node(found, tuple(sorted(p.support | q.support)), (id(p), id(q)), basis, route)
            )
            self._numbers[pair] = len(self._nodes)
            self._note_degeneracy(P, p)
            self._note_degeneracy(Q, q)
        return self._numbers[pair]

    def _note_degeneracy(self, side: int, vertex: Vertex) -> None:
        if vertex.degenerate and self._found.witness is None:
            first = self._walker.sides[side].strategies.start
            mixed = {label: vertex.description[0][label - first] for label in sorted(vertex.support)}
            self._found = replace(
                self._found, witness=Witness(side, mixed, tuple(sorted(vertex.best_responses)))
            )

    def _enumerate(self) -> None:
        """Pair each new vertex with those of the other polytope that it answers and that answer it."""
        listed = VertexIndex(), VertexIndex()
        for found in zip_longest(*(vertices.enumerate(self._tick) for vertices in self._vertices)):
            for side, vertex in enumerate(found):
                if vertex is not None:
                    self._note_degeneracy(side, vertex)
                    for partner in listed[1 - side].in_equilibrium_with(vertex):
                        self._add((vertex, partner) if side == P else (partner, vertex), None)
                    listed[side].add(vertex)
            self._found = replace(self._found, vertices=len(listed[P]) + len(listed[Q]))

    def _connect_the_rest(self) -> None:
        """Paths among the equilibria that the artificial one does not reach."""
        for (p, q), number in self._numbers.items():
            sides = self._walker.sides
            signs = (
                (-1) ** (len(basis) // 2 + 1) * prod(Dictionary(side, basis).core_sign() for side in sides)
                for basis in set(p.bases).intersection(q.bases)
            )
            self._nodes[number - 1] = replace(self._nodes[number - 1], perturbed_index=sum(signs))
            if self._nodes[number - 1].basis is None and (shared := set(p.bases).intersection(q.bases)):
                basis = min(shared, key=sorted)
                self._nodes[number - 1] = replace(self._nodes[number - 1], basis=basis)
                self._node_at[basis] = number
                self._explore(basis, reachable=False)


def equilibria(game: Game, *, all: bool = False) -> list[Equilibrium]:
    """The equilibria that chains of paths reach or, with `all`, every extreme equilibrium.

    >>> [e.index for e in equilibria(Game([[1, 0], [0, 1]], [[1, 0], [0, 1]]))]
    [1, 1, -1]
    """
    graph = Search(require_game(game))
    graph.run(everything=all)
    return [node.equilibrium for node in graph.survey().nodes]
