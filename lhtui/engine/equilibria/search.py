"""Finding equilibria: a game goes in, and those that paths reach, or all extreme ones, come out.

All of them come from the vertices of one polytope, that of the player with fewer strategies, each with its
partners in the other (Avis, Rosenberg, Savani and von Stengel, 2010).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import comb

from lhtui.common.background import cores
from lhtui.common.collecting import rare_collections
from lhtui.common.stopping import Watch, checkpoint, unannounced, unwatched
from lhtui.engine.equilibria.catalogue import Catalogue
from lhtui.engine.equilibria.enumeration import ORIGIN, Enumeration, KernelEnumeration
from lhtui.engine.equilibria.graph import PathGraph
from lhtui.engine.equilibria.survey import Equilibrium, Survey
from lhtui.engine.equilibria.vertices import Vertex, Vertices
from lhtui.engine.games.game import Game, require_game
from lhtui.engine.games.matrix import check_size
from lhtui.engine.kernel.footprint import vertex_work
from lhtui.engine.kernel.loading import ENUMERATION, LEMKE_HOWSON, is_loaded, prepare
from lhtui.engine.paths.walkers import KernelWalker, Walker, is_small
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.masks import Mask, labels_in
from lhtui.engine.pivoting.position import P, Q

FEW_BASES = 300_000
"""A game with no more ways to choose a basis, as 10×10 has, is listed before a kernel would have loaded."""
DEGENERACY_WORK = 1_000_000_000
"""The nanoseconds, about, that are spent on the larger polytope only to learn whether it is degenerate."""
REMEMBERED_FACES = 100_000


class Search:
    """It can be stopped at any time through its watch. `survey` tells what it has."""

    def __init__(
        self, game: Game, watch: Watch = unwatched, on_compile: Callable[[], None] = unannounced
    ) -> None:
        self._game, self._watch, self._on_compile = game, watch, on_compile
        m, n = game.shape
        self._is_small = is_small(game) and comb(m + n, m) <= FEW_BASES
        self._walked = P if m <= n else Q
        walker = Walker(game) if self._is_small and not is_loaded(LEMKE_HOWSON) else KernelWalker(game)
        self._uses_kernel, self._graph = walker.uses_kernel, PathGraph(walker, self._count_work)
        self._vertices = Vertices(walker.sides[P]), Vertices(walker.sides[Q])
        self._catalogue = Catalogue(walker.sides, self._graph.ends)
        self._degenerate_bases: dict[Mask, list[Mask]] = {}
        """The bases of each degenerate vertex of the walked polytope that has a partner."""
        self._without_partners: set[Mask] = set()
        self._work = 0

    def run(self, *, everything: bool, explained: bool = True) -> None:
        """`explained` adds the paths among unreached equilibria, their perturbed indices, and degeneracy."""
        if self._uses_kernel:
            prepare(LEMKE_HOWSON, self._watch, self._on_compile)
        self._follow_paths([ORIGIN])
        self._catalogue.reached_all = True
        if everything:
            self._enumerate()
            if explained:
                self._follow_paths(self._perturbed_equilibria())
                self._settle_degeneracy()
            self._catalogue.enumerated = True

    def survey(self) -> Survey:
        return self._catalogue.survey()

    def equilibria(self) -> list[Equilibrium]:
        return self._catalogue.equilibria()

    def _count_work(self, work: int) -> None:
        self._work += work
        self._watch(self._work)

    def _follow_paths(self, starts: Iterable[Mask]) -> None:
        for ends in self._graph.explore(starts):
            new = [end for end in ends if end != ORIGIN and not self._catalogue.has_basis(end)]
            for basis, p, q in zip(new, *(vertices.at(new) for vertices in self._vertices), strict=True):
                if p is None or q is None:
                    raise ArithmeticError("a path ended at no equilibrium: a fault in lhtui")
                self._catalogue.add(p, q, basis)

    def _enumeration(self, side: int) -> Enumeration:
        if self._is_small and not is_loaded(ENUMERATION):
            return Enumeration(self._game, side)
        check_size(*self._game.shape)
        prepare(ENUMERATION, self._watch, self._on_compile)
        return KernelEnumeration(self._game, side)

    def _enumerate(self) -> None:
        enumeration, degenerate = self._enumeration(self._walked), ORIGIN
        for explored in enumeration.walk(for_partners=True, threads=cores()):
            self._pair_up(enumeration, explored.candidates)
            for basis in explored.degenerate:  # The least, so that threads have no say in it.
                degenerate = min(basis, degenerate or basis)
            self._catalogue.vertices += explored.bases
            self._count_work(explored.bases)
        if degenerate:
            self._note_degeneracy(self._walked, degenerate)

    def _pair_up(self, enumeration: Enumeration, candidates: list[Mask]) -> None:
        """Add the equilibria of these bases of the walked polytope."""
        walked, other = self._vertices[self._walked], self._vertices[1 - self._walked]
        bases = [basis for basis in candidates if not self._catalogue.is_regular(basis)]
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

    def _add_face(self, enumeration: Enumeration, vertex: Vertex) -> bool:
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

    def _add(self, vertex: Vertex, partner: Vertex, basis: Mask | None) -> None:
        """With their common basis if that is surely a perturbed equilibrium's."""
        p, q = (vertex, partner) if self._walked == P else (partner, vertex)
        if basis is not None and partner.is_degenerate:
            self._degenerate_bases[vertex.labelling], basis = [basis], None
        self._catalogue.add(p, q, basis)

    def _perturbed_equilibria(self) -> list[Mask]:
        """Add the bases at which the tie rule's perturbed polytopes meet, and return them all."""
        other = self._vertices[1 - self._walked]
        for bases in self._degenerate_bases.values():
            for basis in bases:
                checkpoint()
                is_new = not self._catalogue.has_basis(basis)
                if is_new and is_perturbed_vertex(other.polytope, frozenset(labels_in(basis))):
                    (p,), (q,) = (vertices.at([basis]) for vertices in self._vertices)
                    assert p is not None and q is not None
                    self._catalogue.add(p, q, basis)
        return self._catalogue.bases()

    def _settle_degeneracy(self) -> None:
        """Without a witness so far, the other polytope is searched for one, if it is not too large."""
        side, shape = 1 - self._walked, self._game.shape
        bases_left = DEGENERACY_WORK // vertex_work(shape[side], shape[1 - side])
        # It seldom has fewer than half as many vertices as the walked one.
        if self._catalogue.has_witness or self._catalogue.vertices > 2 * bases_left:
            return
        for explored in self._enumeration(side).walk(for_partners=False, threads=1):
            if explored.degenerate:
                self._note_degeneracy(side, explored.degenerate[0])
                return
            self._count_work(explored.bases)
            bases_left -= explored.bases
            if bases_left < 0:
                return
        self._catalogue.is_surely_nondegenerate = True

    def _note_degeneracy(self, side: int, basis: Mask) -> None:
        (vertex,) = self._vertices[side].at([basis])
        assert vertex is not None
        self._catalogue.other_witness = side, vertex


def equilibria(game: Game, *, all: bool = False) -> list[Equilibrium]:
    """The equilibria that chains of paths reach or, with `all`, every extreme equilibrium.

    >>> [e.index for e in equilibria(Game([[1, 0], [0, 1]], [[1, 0], [0, 1]]))]
    [1, 1, -1]
    """
    search = Search(require_game(game))
    with rare_collections():
        search.run(everything=all, explained=False)
        return search.equilibria()
