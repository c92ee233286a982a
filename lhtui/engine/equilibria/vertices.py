"""Enumerating the vertices of a polytope exactly, by a breadth-first search over its lexicographic bases."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property, reduce
from operator import and_

from lhtui.engine.pivoting.dictionary import VALUES, Dictionary
from lhtui.engine.pivoting.edges import Edges
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import ARTIFICIAL, Basis

Labelling = tuple[frozenset[int], frozenset[int]]
"""A vertex's support and best responses. No two vertices share both."""


class Vertex:
    """A vertex other than the origin, as a mixed strategy. A degenerate one has several bases."""

    def __init__(self, polytope: Polytope, basis: Basis, labelling: Labelling) -> None:
        self._polytope = polytope
        self.support, self.best_responses = labelling
        self.bases = [basis]

    @property
    def degenerate(self) -> bool:
        return len(self.best_responses) > len(self.support)

    @cached_property
    def description(self) -> tuple[tuple[Fraction, ...], Fraction, int]:
        """The probabilities, the other player's best payoff, and the sign of the core."""
        dictionary = Dictionary(self._polytope, self.bases[0])
        return dictionary.probabilities(), dictionary.best_payoff(), dictionary.core_sign()


class Vertices:
    """The vertices of one polytope that have been seen."""

    def __init__(self, edges: Edges) -> None:
        self._edges, self._polytope = edges, edges.polytope
        self._known: dict[Labelling, Vertex] = {}

    def at(self, basis: Basis, dictionary: Dictionary | None = None) -> Vertex:
        dictionary = dictionary or Dictionary(self._polytope, basis)
        labelling = frozenset(dictionary.weights), dictionary.best_responses
        vertex = self._known.get(labelling)
        if vertex is None:
            vertex = self._known[labelling] = Vertex(self._polytope, basis, labelling)
        elif basis not in vertex.bases:
            vertex.bases.append(basis)
        return vertex

    def enumerate(self, tick: Callable[[], None]) -> Iterator[Vertex]:
        """Every vertex once, nearest the origin first. `tick` is called for each edge.

        Lexicographic pivots walk the edges of the perturbed polytope, which is simple and connected,
        and every true vertex is the limit of one or more of its vertices.
        """
        polytope, queue, seen, given = self._polytope, deque([ARTIFICIAL]), {ARTIFICIAL}, set()
        while queue:
            basis = queue.popleft()
            dictionary, nonbasic = Dictionary(polytope, basis), polytope.nonbasic(basis)
            dictionary.columns(
                [VALUES, *[label for label in nonbasic if not self._edges.knows(basis, label)][:32]]
            )
            if basis and (vertex := self.at(basis, dictionary)) not in given:
                given.add(vertex)
                yield vertex
            for entering in nonbasic:
                tick()
                neighbour = basis ^ {entering, self._edges.leaving(basis, entering, dictionary)}
                if neighbour not in seen:
                    seen.add(neighbour)
                    queue.append(neighbour)


class VertexIndex:
    """Vertices of one polytope, looked up by their best responses."""

    def __init__(self) -> None:
        self._vertices: list[Vertex] = []
        self._answered_by: Counter[int] = Counter()
        """For each label, the numbers of the vertices that it is a best response to, as bits."""

    def __len__(self) -> int:
        return len(self._vertices)

    def add(self, vertex: Vertex) -> None:
        for label in vertex.best_responses:
            self._answered_by[label] |= 1 << len(self._vertices)
        self._vertices.append(vertex)

    def in_equilibrium_with(self, other: Vertex) -> Iterator[Vertex]:
        """The vertices that `other`, of the other polytope, answers best and is answered best by."""
        answered = reduce(and_, (self._answered_by[label] for label in other.support))
        while answered:
            number = answered.bit_length() - 1
            answered ^= 1 << number
            if self._vertices[number].support <= other.best_responses:
                yield self._vertices[number]
