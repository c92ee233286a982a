"""Finding equilibria: a game goes in, and those that paths reach, or all extreme ones, come out.

All of them come from the vertices of one polytope, that of the player with fewer strategies, each with its
partners in the other (Avis, Rosenberg, Savani and von Stengel, 2010).
"""

from __future__ import annotations

import gc
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from math import comb
from threading import Lock

from lhtui.common.background import cores
from lhtui.common.stopping import ProgressCallback, checkpoint, ignore_compile, ignore_progress
from lhtui.engine.equilibria.enumeration import (
    ORIGIN,
    Enumeration,
    KernelEnumeration,
    PolytopeVertex,
    VertexSolver,
)
from lhtui.engine.equilibria.results import Equilibrium, EquilibriumCollector, SearchResult
from lhtui.engine.games.game import Game, require_game
from lhtui.engine.games.matrix import check_size
from lhtui.engine.kernel.footprint import vertex_work
from lhtui.engine.kernel.loading import ENUMERATION, LEMKE_HOWSON, is_loaded, prepare
from lhtui.engine.methods.walkers import KernelWalker, Walker, is_small, walk_to
from lhtui.engine.pivoting.basis import Cursor, P, Q, drop
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.masks import Mask, labels_in, mask_of

# The graph in which paths join equilibria (Shapley, 1974): bases go in, and their paths' ends come out.
#
# Short paths come first. Long ones take turns in deepening rounds, so that no endless path hides the rest.


UNFOLLOWED: Mask = 1
"""In place of an end: bit 0 is no label's."""
FIRST_DEPTH = 256
MOST_LABELS = 4096
"""For following all labels in one call of the kernel, whose masks grow with their square."""
STARTS_AT_ONCE = 4096


class PathGraph:
    def __init__(self, walker: Walker, count_work: Callable[[int], None]) -> None:
        self._walker, self._count_work = walker, count_work
        self._rows, self._labels = walker.game.shape[0], walker.game.labels
        self.ends: dict[Mask, list[Mask]] = {}
        """For each basis that has been explored, the end of each label's path."""
        self._seen: set[Mask] = set()
        self._waiting: deque[Mask] = deque()
        self._unfollowed: deque[tuple[Mask, int, Cursor | None]] = deque()
        self._returns: dict[tuple[Mask, int], Mask] = {}
        """Where a label leads from the far end of a path that has been walked."""

    def explore(self, starts: Iterable[Mask]) -> Iterator[list[Mask]]:
        """Follow every label from the starts, and from every end that turns up. Yields the new ends."""
        self._admit(starts)
        while self._waiting or self._unfollowed:
            yield self._admit(self._follow_all_labels() if self._waiting else self._follow_further())

    def _admit(self, bases: Iterable[Mask]) -> list[Mask]:
        new = sorted(set(bases) - self._seen - {UNFOLLOWED})
        self._seen.update(new)
        self._waiting.extend(new)
        return new

    def _follow_all_labels(self) -> set[Mask]:
        """From the next few bases that wait."""
        walker = self._walker
        ends: set[Mask] = set()
        if isinstance(walker, KernelWalker) and len(self._labels) <= MOST_LABELS:
            rows = walker.workspace.neighbours(list(islice(self._waiting, STARTS_AT_ONCE)), FIRST_DEPTH)
        else:
            rows = [[UNFOLLOWED] * len(self._labels)]
        for row in rows:
            start = self._waiting.popleft()
            self.ends[start] = row
            ends.update(row)
            if UNFOLLOWED in row:
                labels = (label for label, end in enumerate(row, 1) if end == UNFOLLOWED)
                self._unfollowed.extendleft([(start, label, None) for label in labels][::-1])
        self._count_work(len(rows))
        return ends

    def _follow_further(self) -> list[Mask]:
        """One path goes twice as deep as it was, unless it has meanwhile been followed from its other end."""
        start, label, cursor = self._unfollowed.popleft()
        if (start, label) in self._returns:
            self.ends[start][label - 1] = self._returns.pop((start, label))
            return []
        cursor = cursor or drop(label, self._rows, frozenset(labels_in(start)))
        cursor = walk_to(self._walker, cursor, max(2 * cursor.steps, FIRST_DEPTH), self._count_work)
        if not cursor.ended:
            self._unfollowed.append((start, label, cursor))
            return []
        end = self.ends[start][label - 1] = mask_of(cursor.position[P])
        self._returns[end, label] = start
        return [end]


FEW_BASES = 300_000
"""A game with no more ways to choose a basis, as 10×10 has, is listed before a kernel would have loaded."""
DEGENERACY_WORK = 1_000_000_000
"""The nanoseconds, about, that are spent on the larger polytope only to learn whether it is degenerate."""
REMEMBERED_FACES = 100_000


class EquilibriumSearch:
    """It can be stopped at any time through its watch. `result` tells what it has."""

    def __init__(
        self,
        game: Game,
        on_progress: ProgressCallback = ignore_progress,
        on_compile: Callable[[], None] = ignore_compile,
    ) -> None:
        self._game, self._on_progress, self._on_compile = game, on_progress, on_compile
        m, n = game.shape
        self._is_small = is_small(game) and comb(m + n, m) <= FEW_BASES
        self._walked = P if m <= n else Q
        walker = Walker(game) if self._is_small and not is_loaded(LEMKE_HOWSON) else KernelWalker(game)
        self._uses_kernel, self._graph = walker.uses_kernel, PathGraph(walker, self._count_work)
        self._vertices = VertexSolver(walker.sides[P]), VertexSolver(walker.sides[Q])
        self._collector = EquilibriumCollector(walker.sides, self._graph.ends)
        self._degenerate_bases: dict[Mask, list[Mask]] = {}
        """The bases of each degenerate vertex of the walked polytope that has a partner."""
        self._without_partners: set[Mask] = set()
        self._work = 0

    def run(self, *, everything: bool, explained: bool = True) -> None:
        """`explained` adds the paths among unreached equilibria, their perturbed indices, and degeneracy."""
        if self._uses_kernel:
            prepare(LEMKE_HOWSON, self._on_progress, self._on_compile)
        self._follow_paths([ORIGIN])
        self._collector.reached_all = True
        if everything:
            self._enumerate()
            if explained:
                self._follow_paths(self._perturbed_equilibria())
                self._settle_degeneracy()
            self._collector.enumerated = True

    def result(self) -> SearchResult:
        return self._collector.result()

    def equilibria(self) -> list[Equilibrium]:
        return self._collector.equilibria()

    def _count_work(self, work: int) -> None:
        self._work += work
        self._on_progress(self._work)

    def _follow_paths(self, starts: Iterable[Mask]) -> None:
        for ends in self._graph.explore(starts):
            new = [end for end in ends if end != ORIGIN and not self._collector.has_basis(end)]
            for basis, p, q in zip(new, *(vertices.at(new) for vertices in self._vertices), strict=True):
                if p is None or q is None:
                    raise ArithmeticError("a path ended at no equilibrium: a fault in lhtui")
                self._collector.add(p, q, basis)

    def _enumeration(self, side: int) -> Enumeration:
        if self._is_small and not is_loaded(ENUMERATION):
            return Enumeration(self._game, side)
        check_size(*self._game.shape)
        prepare(ENUMERATION, self._on_progress, self._on_compile)
        return KernelEnumeration(self._game, side)

    def _enumerate(self) -> None:
        enumeration, degenerate = self._enumeration(self._walked), ORIGIN
        for explored in enumeration.walk(for_partners=True, threads=cores()):
            self._pair_up(enumeration, explored.candidates)
            for basis in explored.degenerate:  # The least, so that threads have no say in it.
                degenerate = min(basis, degenerate or basis)
            self._collector.vertices += explored.bases
            self._count_work(explored.bases)
        if degenerate:
            self._note_degeneracy(self._walked, degenerate)

    def _pair_up(self, enumeration: Enumeration, candidates: list[Mask]) -> None:
        """Add the equilibria of these bases of the walked polytope."""
        walked, other = self._vertices[self._walked], self._vertices[1 - self._walked]
        bases = [basis for basis in candidates if not self._collector.is_regular(basis)]
        found = {basis: vertex for basis, vertex in zip(bases, walked.at(bases), strict=True) if vertex}
        simple = [basis for basis, vertex in found.items() if not vertex.is_degenerate]
        # A nondegenerate vertex can have only the partner with its own basis, unless that is singular.
        for basis, partner in zip(simple, other.at(simple), strict=True):
            if partner:
                self._add(found[basis], partner, basis)
            if partner or not other.is_singular(basis):
                del found[basis]
        for basis, vertex in found.items():
            if vertex.labelling in self._degenerate_bases or self._add_face(enumeration, vertex):
                self._degenerate_bases.setdefault(vertex.labelling, []).append(basis)

    def _add_face(self, enumeration: Enumeration, vertex: PolytopeVertex) -> bool:
        """True if the vertex has a partner."""
        if vertex.labelling in self._without_partners:
            return False
        other = self._vertices[1 - self._walked]
        on_face = other.at([basis for basis in enumeration.face(other.polytope, vertex) if basis != ORIGIN])
        partners = [each for each in on_face if each and not vertex.support & ~each.best_responses]
        for partner in partners:
            self._add(vertex, partner, None)
        if not partners and len(self._without_partners) < REMEMBERED_FACES:
            self._without_partners.add(vertex.labelling)
        return bool(partners)

    def _add(self, vertex: PolytopeVertex, partner: PolytopeVertex, basis: Mask | None) -> None:
        """With their common basis if that is surely a perturbed equilibrium's."""
        p, q = (vertex, partner) if self._walked == P else (partner, vertex)
        if basis is not None and partner.is_degenerate:
            self._degenerate_bases[vertex.labelling], basis = [basis], None
        self._collector.add(p, q, basis)

    def _perturbed_equilibria(self) -> list[Mask]:
        """Add the bases at which the tie rule's perturbed polytopes meet, and return them all."""
        other = self._vertices[1 - self._walked]
        for bases in self._degenerate_bases.values():
            for basis in bases:
                checkpoint()
                is_new = not self._collector.has_basis(basis)
                if is_new and is_perturbed_vertex(other.polytope, frozenset(labels_in(basis))):
                    (p,), (q,) = (vertices.at([basis]) for vertices in self._vertices)
                    assert p is not None and q is not None
                    self._collector.add(p, q, basis)
        return self._collector.bases()

    def _settle_degeneracy(self) -> None:
        """Without a witness so far, the other polytope is searched for one, if it is not too large."""
        side, shape = 1 - self._walked, self._game.shape
        bases_left = DEGENERACY_WORK // vertex_work(shape[side], shape[1 - side])
        # It seldom has fewer than half as many vertices as the walked one.
        if self._collector.has_witness or self._collector.vertices > 2 * bases_left:
            return
        for explored in self._enumeration(side).walk(for_partners=False, threads=1):
            if explored.degenerate:
                self._note_degeneracy(side, explored.degenerate[0])
                return
            self._count_work(explored.bases)
            bases_left -= explored.bases
            if bases_left < 0:
                return
        self._collector.is_surely_nondegenerate = True

    def _note_degeneracy(self, side: int, basis: Mask) -> None:
        (vertex,) = self._vertices[side].at([basis])
        assert vertex is not None
        self._collector.other_witness = side, vertex


def equilibria(game: Game, *, all: bool = False) -> list[Equilibrium]:
    """The equilibria that chains of paths reach or, with `all`, every extreme equilibrium.

    >>> [e.index for e in equilibria(Game([[1, 0], [0, 1]], [[1, 0], [0, 1]]))]
    [1, 1, -1]
    """
    search = EquilibriumSearch(require_game(game))
    with rare_collections():
        search.run(everything=all, explained=False)
        return search.equilibria()


# Making Python's collector of cycles rarer, while very many objects are made that form none.


ALLOCATIONS = 1_000_000
_in_force = Lock()


@contextmanager
def rare_collections() -> Iterator[None]:
    """At its usual rate it goes through all of numba's objects so often that it can double the time."""
    if not _in_force.acquire(blocking=False):
        yield
        return
    usual = gc.get_threshold()
    try:
        gc.set_threshold(ALLOCATIONS if usual[0] else 0)
        yield
    finally:
        gc.set_threshold(*usual)
        _in_force.release()
