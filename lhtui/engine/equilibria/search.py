"""Finding the equilibria that chains of Lemke-Howson paths reach, or all extreme equilibria.

To find all, the search walks the vertices of one polytope, that of the player with fewer strategies, and
pairs each with its partners in the other (Avis, Rosenberg, Savani and von Stengel, 2010). A constant-sum
game needs neither paths nor that walk: see `optimal_faces`.
"""

from __future__ import annotations

import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from math import comb

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.stopping import ProgressCallback, checkpoint, ignore_compile, ignore_progress
from lhtui.common.system import cores, rare_garbage_collection
from lhtui.engine.equilibria.dominance import subgame
from lhtui.engine.equilibria.enumeration import (
    ORIGIN,
    Enumeration,
    PolytopeVertex,
    SubgameEnumeration,
    VertexSolver,
)
from lhtui.engine.equilibria.optimal_faces import basis_despite_rounding, optimal_basis, optimal_vertices
from lhtui.engine.equilibria.pure import pure_nodes
from lhtui.engine.equilibria.results import (
    MOST_EQUILIBRIA,
    Equilibria,
    Equilibrium,
    EquilibriumCollector,
    SearchResult,
)
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import MAX_CELLS, check_size
from lhtui.engine.games.peers import GameLike, as_game
from lhtui.engine.games.structure import best_responses, constant_sum, undominated, zero_sum_equivalent
from lhtui.engine.kernel.footprint import vertex_work
from lhtui.engine.kernel.loading import ENUMERATION, LEMKE_HOWSON, is_loaded, prepare
from lhtui.engine.methods.lemke_howson import drop
from lhtui.engine.methods.walkers import KernelWalker, Walker, choose_walker, has_kernel, is_small, walk_to
from lhtui.engine.pivoting.basis import Basis, Cursor, P, Q
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.masks import Mask, labels_in, mask_of

UNFOLLOWED: Mask = 1
"""Stands for the end of a path that has not been followed that far. No basis has bit 0."""
FIRST_DEPTH = 256
MOST_LABELS = 4096
"""The most labels that one call of the kernel follows together, since its masks grow with their square."""
STARTS_AT_ONCE = 4096
FEW_BASES = 300_000
"""A game with at most this many bases, such as 10×10, is listed before a kernel would have loaded."""
DEGENERACY_WORK = 1_000_000_000
"""Roughly the nanoseconds that are spent on the larger polytope only to learn whether it is degenerate."""
REMEMBERED_FACES = 100_000


def equilibria(game: GameLike, *, all: bool = False, pure: bool = False) -> list[Equilibrium]:
    """The equilibria that chains of paths reach or, with `all`, every extreme equilibrium.

    With `pure`, the list has every pure equilibrium and no other, and `reachable` is None.

    >>> [e.index for e in equilibria(Game([[1, 0], [0, 1]], [[1, 0], [0, 1]]))]
    [1, 1, -1]
    """
    game = as_game(game)
    names = game.rows, game.columns
    if all and pure:
        warnings.warn("all has no effect with pure, which lists only the pure equilibria", stacklevel=2)
    with rare_garbage_collection():
        if pure:
            return Equilibria((node.equilibrium for node in pure_nodes(game)), names)
        search = EquilibriumSearch(game)
        search.run(everything=all, explained=False)
        return Equilibria(search.collector.equilibria(), names)


def short_path_length(game: Game, start: Mask, label: int) -> int | None:
    """Count the pivots of a path from an equilibrium's basis. None if they are more than a few hundred."""
    walker = choose_walker(game)
    cursor = drop(label, game.shape[0], frozenset(labels_in(start)))
    cursor = walk_to(walker, cursor, FIRST_DEPTH, ignore_progress)
    walker.finish()
    return cursor.steps if cursor.ended else None


class EquilibriumSearch:
    """A search for equilibria. `on_progress` can stop it at any time, and `result` gives what it found."""

    def __init__(
        self,
        game: Game,
        on_progress: ProgressCallback = ignore_progress,
        on_compile: Callable[[], None] = ignore_compile,
    ) -> None:
        self._game, self._on_progress, self._on_compile = game, on_progress, on_compile
        m, n = game.shape
        self._is_small = is_small(game) and comb(m + n, m) <= FEW_BASES
        self._side = P if m <= n else Q
        """The polytope that is walked."""
        walker = Walker(game) if self._is_small and not is_loaded(LEMKE_HOWSON) else KernelWalker(game)
        self._uses_kernel, self._graph = walker.uses_kernel, PathGraph(walker, self._count_work)
        self._solvers = VertexSolver(walker.sides[P]), VertexSolver(walker.sides[Q])
        self.collector = EquilibriumCollector(walker.sides, self._graph.ends)
        self._degenerate_bases: dict[Mask, list[Mask]] = {}
        """The bases of each degenerate vertex of the walked polytope that has a partner."""
        self._without_partners: set[Mask] = set()
        self._work = 0

    def run(self, *, everything: bool, explained: bool = True) -> None:
        """Find the equilibria that paths reach and, with `everything`, all the others.

        `explained` also finds the paths among those others, their perturbed indices, and any degeneracy.
        """
        if basis := self._competitive_basis():
            self._run_competitive(basis, everything, explained)
            return
        if self._uses_kernel:
            prepare(LEMKE_HOWSON, self._on_progress, self._on_compile)
        self._follow_paths([ORIGIN])
        self.collector.reached_all = True
        if everything:
            labels = self._labels_to_enumerate()
            self._enumerate(labels)
            if explained:
                self._follow_paths(self._perturbed_equilibria())
                self._settle_degeneracy([P, Q] if labels else [1 - self._side])
            self.collector.enumerated = True

    def _competitive_basis(self) -> Basis | None:
        """The basis at which all paths end, if the game is strategically zero-sum or near enough to that."""
        game = self._game
        if game.shape[0] * game.shape[1] > MAX_CELLS:
            return None
        self.collector.constant_sum = constant_sum(game)
        if equivalent := zero_sum_equivalent(game) if self.collector.constant_sum is None else game:
            return optimal_basis(equivalent, self._count_work)
        return basis_despite_rounding(game, self._count_work)

    def _run_competitive(self, basis: Basis, everything: bool, explained: bool) -> None:
        """Do `run` for a game whose perturbation has one equilibrium, so that all paths end at its basis."""
        end, labels = mask_of(basis), len(self._game.labels)
        self._graph.ends.update({ORIGIN: [end] * labels, end: [ORIGIN] * labels})
        (p,), (q,) = (solver.at([end]) for solver in self._solvers)
        if p is None or q is None:
            raise ArithmeticError("the simplex method ended at no equilibrium: a fault in lhtui")
        self.collector.add(p, q, end)
        self.collector.reached_all = True
        if not everything:
            return
        xs = optimal_vertices(self._solvers[P].polytope, basis, q, self._count_work)
        ys = optimal_vertices(self._solvers[Q].polytope, basis, p, self._count_work)
        if len(xs) * len(ys) > MOST_EQUILIBRIA:
            raise GameError(
                f"the players have {len(xs):,} and {len(ys):,} extreme optimal strategies. Every pair of "
                f"them is an equilibrium, and {len(xs) * len(ys):,} are too many to list"
            )
        for x in xs:
            for y in ys:
                checkpoint()
                self.collector.add(x, y, None)
            self._count_work(len(ys))
        if explained and self._is_small:
            self._settle_degeneracy([P, Q])
        elif explained:
            self._note_tied_best_responses()
        self.collector.enumerated = True

    def result(self) -> SearchResult:
        return self.collector.result(self._graph.lengths)

    def _count_work(self, work: int) -> None:
        self._work += work
        self._on_progress(self._work)

    def _follow_paths(self, starts: Iterable[Mask]) -> None:
        for ends in self._graph.explore(starts):
            new = [end for end in ends if end != ORIGIN and not self.collector.has_basis(end)]
            for basis, p, q in zip(new, *(solver.at(new) for solver in self._solvers), strict=True):
                if p is None or q is None:
                    raise ArithmeticError("a path ended at no equilibrium: a fault in lhtui")
                self.collector.add(p, q, basis)

    def _labels_to_enumerate(self) -> list[int] | None:
        """The labels that survive strict dominance, if that makes a long walk much shorter."""
        if self._is_small:
            return None
        rows, columns = undominated(self._game)
        if 2 * min(len(rows), len(columns)) > min(self._game.shape):
            return None
        return [*(rows + 1).tolist(), *(columns + self._game.shape[0] + 1).tolist()]

    def _enumeration(self, side: int, labels: list[int] | None = None) -> Enumeration:
        use_kernel = not self._is_small or is_loaded(ENUMERATION)
        if use_kernel:
            check_size(*self._game.shape)
            use_kernel = prepare(ENUMERATION, self._on_progress, self._on_compile)
        if labels:
            return SubgameEnumeration(subgame(self._game, labels), side, labels, use_kernel=use_kernel)
        return Enumeration(self._game, side, use_kernel=use_kernel)

    def _enumerate(self, labels: list[int] | None) -> None:
        enumeration, degenerate = self._enumeration(self._side, labels), ORIGIN
        for explored in enumeration.walk(for_partners=True, threads=cores()):
            self._pair_up(enumeration, explored.candidates)
            for basis in explored.degenerate:  # Keep the least, whatever order the threads give.
                degenerate = min(basis, degenerate or basis)
            self.collector.vertices += explored.bases
            self._count_work(explored.bases)
        if degenerate:
            self._note_degeneracy(self._side, degenerate)

    def _pair_up(self, enumeration: Enumeration, candidates: list[Mask]) -> None:
        """Record the equilibria at these bases of the walked polytope."""
        walked, other = self._solvers[self._side], self._solvers[1 - self._side]
        bases = [basis for basis in candidates if not self.collector.is_regular(basis)]
        found = {basis: vertex for basis, vertex in zip(bases, walked.at(bases), strict=True) if vertex}
        nondegenerate = [basis for basis, vertex in found.items() if not vertex.is_degenerate]
        # A nondegenerate vertex can have only the partner with its own basis, unless that is singular.
        for basis, partner in zip(nondegenerate, other.at(nondegenerate), strict=True):
            if partner:
                self._add(found[basis], partner, basis)
            if partner or not other.is_singular(basis):
                del found[basis]
        for basis, vertex in found.items():
            if vertex.labelling in self._degenerate_bases or self._add_face(enumeration, vertex):
                self._degenerate_bases.setdefault(vertex.labelling, []).append(basis)

    def _add_face(self, enumeration: Enumeration, vertex: PolytopeVertex) -> bool:
        """Record the vertex with each of its partners. Returns whether it has any."""
        if vertex.labelling in self._without_partners:
            return False
        other = self._solvers[1 - self._side]
        on_face = other.at([basis for basis in enumeration.face(other.polytope, vertex) if basis != ORIGIN])
        partners = [each for each in on_face if each and not vertex.support & ~each.best_responses]
        for partner in partners:
            self._add(vertex, partner, None)
        if not partners and len(self._without_partners) < REMEMBERED_FACES:
            self._without_partners.add(vertex.labelling)
        return bool(partners)

    def _add(self, vertex: PolytopeVertex, partner: PolytopeVertex, basis: Mask | None) -> None:
        """Record an equilibrium, with its basis only if that is surely one of the perturbed game too."""
        p, q = (vertex, partner) if self._side == P else (partner, vertex)
        if basis is not None and partner.is_degenerate:
            self._degenerate_bases[vertex.labelling], basis = [basis], None
        self.collector.add(p, q, basis)

    def _perturbed_equilibria(self) -> list[Mask]:
        """Record the remaining equilibria of the perturbed game, and return the bases of them all."""
        other = self._solvers[1 - self._side]
        for bases in self._degenerate_bases.values():
            for basis in bases:
                checkpoint()
                is_new = not self.collector.has_basis(basis)
                if is_new and is_perturbed_vertex(other.polytope, frozenset(labels_in(basis))):
                    (p,), (q,) = (solver.at([basis]) for solver in self._solvers)
                    assert p is not None and q is not None
                    self.collector.add(p, q, basis)
        return self.collector.bases()

    def _settle_degeneracy(self, sides: list[int]) -> None:
        """Look for a degenerate vertex in these polytopes, unless one is known or they are too large."""
        shape = self._game.shape
        for side in sides:
            bases_left = DEGENERACY_WORK // vertex_work(shape[side], shape[1 - side])
            # The other polytope seldom has fewer than half as many vertices as the walked one.
            if self.collector.has_witness or self.collector.vertices > 2 * bases_left:
                return
            for explored in self._enumeration(side).walk(for_partners=False, threads=1):
                if explored.degenerate:
                    self._note_degeneracy(side, explored.degenerate[0])
                    return
                self._count_work(explored.bases)
                bases_left -= explored.bases
                if bases_left < 0:
                    return
        self.collector.is_surely_nondegenerate = True

    def _note_tied_best_responses(self) -> None:
        """Look for degeneracy only among the pure strategies."""
        (best_rows, best_columns), m = best_responses(self._game), self._game.shape[0]
        for side, best, first, other_first in ((P, best_columns, 1, m + 1), (Q, best_rows.T, m + 1, 1)):
            for own in np.flatnonzero(best.sum(1) > 1)[:1].tolist():
                self._note_degeneracy(side, mask_of([first + own, other_first + int(best[own].argmax())]))

    def _note_degeneracy(self, side: int, basis: Mask) -> None:
        (vertex,) = self._solvers[side].at([basis])
        assert vertex is not None
        self.collector.other_witness = side, vertex


class PathGraph:
    """The graph in which paths join equilibria (Shapley, 1974), explored from given bases.

    Short paths are followed first. Long ones take turns in deepening rounds, so that none hides the rest.
    """

    def __init__(self, walker: Walker, count_work: Callable[[int], None]) -> None:
        self._walker, self._count_work = walker, count_work
        self._rows, self._labels = walker.game.shape[0], walker.game.labels
        self.ends: dict[Mask, list[Mask]] = {}
        """For each basis that has been explored, the end of each label's path."""
        self.lengths: dict[tuple[Mask, int], int] = {}
        """The pivots from a basis by a label. The kernel does not count those of the short paths it ends."""
        self._seen: set[Mask] = set()
        self._waiting: deque[Mask] = deque()
        self._unfollowed: deque[tuple[Mask, int, Cursor | None]] = deque()
        self._reverse_ends: dict[tuple[Mask, int], Mask] = {}
        """Where a label leads from the far end of a path that has been walked."""

    def explore(self, starts: Iterable[Mask]) -> Iterator[list[Mask]]:
        """Follow every label from the starts, and from every end that turns up. Yields the new ends."""
        self._enqueue_new(starts)
        while self._waiting or self._unfollowed:
            yield self._enqueue_new(self._follow_all_labels() if self._waiting else self._follow_further())

    def _enqueue_new(self, bases: Iterable[Mask]) -> list[Mask]:
        new = sorted(set(bases) - self._seen - {UNFOLLOWED})
        self._seen.update(new)
        self._waiting.extend(new)
        return new

    def _follow_all_labels(self) -> set[Mask]:
        """Start all paths from the next few waiting bases, and return the ends that are found at once."""
        walker = self._walker
        ends: set[Mask] = set()
        if isinstance(walker, KernelWalker) and len(self._labels) <= MOST_LABELS and has_kernel():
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
        """Follow one path twice as deep as before, unless it has been followed from its other end."""
        start, label, cursor = self._unfollowed.popleft()
        if (start, label) in self._reverse_ends:
            self.ends[start][label - 1] = self._reverse_ends.pop((start, label))
            return []
        cursor = cursor or drop(label, self._rows, frozenset(labels_in(start)))
        cursor = walk_to(self._walker, cursor, max(2 * cursor.steps, FIRST_DEPTH), self._count_work)
        if not cursor.ended:
            self._unfollowed.append((start, label, cursor))
            return []
        end = self.ends[start][label - 1] = mask_of(cursor.position[P])
        self._reverse_ends[end, label] = start
        self.lengths[start, label] = self.lengths[end, label] = cursor.steps
        return [end]
