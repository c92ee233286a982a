"""Enumerating the vertices of a polytope exactly."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property

from lhtui.engine.pivoting.exact import VALUES, Polytope, Vertex
from lhtui.engine.pivoting.position import ARTIFICIAL, Basis

Labelling = tuple[frozenset[int], frozenset[int]]
"""A vertex's support and best responses. No two vertices share both."""


class Corner:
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
        vertex = Vertex(self._polytope, self.bases[0])
        return vertex.probabilities(), vertex.best_payoff(), vertex.core_sign()


class Corners:
    """The vertices of one polytope that have been seen."""

    def __init__(self, polytope: Polytope) -> None:
        self._polytope = polytope
        self._known: dict[Labelling, Corner] = {}

    def at(self, basis: Basis, vertex: Vertex | None = None) -> Corner:
        vertex = vertex or Vertex(self._polytope, basis)
        labelling = frozenset(vertex.weights), vertex.best_responses
        corner = self._known.get(labelling)
        if corner is None:
            corner = self._known[labelling] = Corner(self._polytope, basis, labelling)
        elif basis not in corner.bases:
            corner.bases.append(basis)
        return corner

    def enumerate(self, tick: Callable[[], None]) -> Iterator[Corner]:
        """Every vertex once, nearest the origin first. `tick` is called for each edge.

        Lexicographic pivots walk the edges of the perturbed polytope, which is simple and connected,
        and every true vertex is the limit of one or more of its vertices.
        """
        polytope, queue, seen, given = self._polytope, deque([ARTIFICIAL]), {ARTIFICIAL}, set()
        while queue:
            basis = queue.popleft()
            vertex, nonbasic = Vertex(polytope, basis), polytope.nonbasic(basis)
            vertex.columns([VALUES, *[label for label in nonbasic if not polytope.knows(basis, label)][:32]])
            if basis and (corner := self.at(basis, vertex)) not in given:
                given.add(corner)
                yield corner
            for entering in nonbasic:
                tick()
                neighbour = basis ^ {entering, polytope.leaving(basis, entering, vertex)}
                if neighbour not in seen:
                    seen.add(neighbour)
                    queue.append(neighbour)
