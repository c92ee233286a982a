"""The vertices of a best-response polytope: solving for them, walking over all, and finding their partners.

A vertex's partners are the vertices of the other polytope that form an equilibrium with it. They lie on the
face where only its best responses are played and the slacks of its support are 0 (Avis, Rosenberg, Savani and
von Stengel, 2010).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lhtui.common.stopping import checkpoint
from lhtui.engine.equilibria.exact_tree import ExactTree
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Integers
from lhtui.engine.methods.lemke_howson import ratio_test
from lhtui.engine.pivoting.basis import ARTIFICIAL, Basis
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary
from lhtui.engine.pivoting.linear import LONG_BITS
from lhtui.engine.pivoting.masks import Mask, labels_in, mask_of
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.reverse_search import Exploration
from lhtui.engine.pivoting.strategies import probabilities

if TYPE_CHECKING:
    from lhtui.engine.kernel.enumeration.workspace import EnumerationWorkspace


ORIGIN: Mask = 0
"""The basis of the artificial equilibrium."""
LEAST_BATCH, LARGEST_BATCH = 24, 512
"""How many bases of one size NumPy solves together. For fewer, FLINT is quicker."""
SMALL_PAYOFF, SMALL_MINOR = 2**20, 2**31
"""Below these limits, no product or sum in a batch overflows 64 bits."""
MOST_LABELS = 62
"""Up to this many labels, a mask fits in a signed 64-bit word."""
PARTS = 8
"""The unexplored rest of a subtree is split into this many parts, for the threads to share."""
LARGEST_PART = 1000
_ZERO = Fraction(0)


class PolytopeVertex(NamedTuple):
    """A vertex of P or Q other than the origin, which stands for a mixed strategy."""

    support: Mask
    best_responses: Mask
    weights: Sequence[int]
    """An integer for each strategy, in proportion to its probability."""
    level: int
    """What a best response earns from those weights, with the payoffs shifted."""
    sign: int
    """The sign of the determinant of the basis's core: its basic strategies against their best responses."""

    @property
    def labelling(self) -> Mask:
        """The support and the best responses together, which identify the vertex in its polytope."""
        return self.support | self.best_responses

    @property
    def is_degenerate(self) -> bool:
        return self.best_responses.bit_count() > self.support.bit_count()


class VertexSolver:
    """Finds the exact vertices of one polytope from their bases. Many small bases are solved together."""

    def __init__(self, polytope: Polytope) -> None:
        self.polytope = polytope

    def at(self, bases: Sequence[Mask]) -> list[PolytopeVertex | None]:
        """The vertex at each basis, or None for a basis that is singular or infeasible."""
        found: dict[Mask, PolytopeVertex | None] = {}
        by_size: defaultdict[int, list[Mask]] = defaultdict(list)
        for basis in bases:
            by_size[basis.bit_count() // 2].append(basis)
        for k, group in by_size.items():
            if len(group) >= LEAST_BATCH and self._small_columns is not None:
                for start in range(0, len(group), LARGEST_BATCH):
                    checkpoint()
                    found |= self._solve_batch(group[start : start + LARGEST_BATCH], k, *self._small_columns)
        return [found[basis] if basis in found else self._solve_one(basis) for basis in bases]

    def is_singular(self, basis: Mask) -> bool:
        return not Dictionary(self.polytope, frozenset(labels_in(basis))).core_sign()

    def _solve_one(self, basis: Mask) -> PolytopeVertex | None:
        dictionary = Dictionary(self.polytope, frozenset(labels_in(basis)))
        if not (sign := dictionary.core_sign()):
            return None
        ((values, level),) = dictionary.columns([VALUES])
        if min(values) < 0:
            return None
        weights = [0] * len(self.polytope.strategies)
        for label, weight in dictionary.weights.items():
            weights[label - self.polytope.strategies.start] = weight
        return PolytopeVertex(
            mask_of(dictionary.weights), mask_of(dictionary.best_responses), weights, level, sign
        )

    @cached_property
    def _small_columns(self) -> tuple[Integers, Integers] | None:
        """Each strategy's column as integers, and each column's scale. None if they are too large."""
        polytope = self.polytope
        if len(polytope.strategies) + len(polytope.slacks) > MOST_LABELS:
            return None
        columns, scales = zip(*map(polytope.column, polytope.strategies), strict=True)
        is_small = max(*scales, *map(max, columns)) < SMALL_PAYOFF
        return (np.array(columns), np.array(scales)) if is_small else None

    def _solve_batch(
        self, bases: list[Mask], k: int, columns: Integers, scales: Integers
    ) -> dict[Mask, PolytopeVertex | None]:
        """Solve bases of k strategies each in NumPy. A basis whose minors grow too large is left out."""
        strategy_bits, slack_bits = (
            1 << np.array(own) for own in (self.polytope.strategies, self.polytope.slacks)
        )
        masks, each = np.array(bases)[:, None], np.arange(len(bases))[:, None]
        support, tight = (np.nonzero(masks & bits)[1].reshape(-1, k) for bits in (strategy_bits, slack_bits))
        solved, determinants, fits = _solve_for_ones(columns[support[:, None, :], tight[:, :, None]])
        signs, levels = np.sign(determinants), np.abs(determinants)
        values = np.zeros((len(bases), len(columns)), np.int64)
        values[each, support] = solved * signs[:, None]
        slacks = levels[:, None] - values @ columns
        is_vertex = (signs != 0) & (values.min(1) >= 0) & (slacks.min(1) >= 0)
        parts = (values > 0) @ strategy_bits, (slacks == 0) @ slack_bits, values * scales, levels, signs
        vertices = map(PolytopeVertex._make, zip(*(part.tolist() for part in parts), strict=True))
        return {
            basis: vertex if is_feasible else None
            for basis, vertex, is_feasible, is_exact in zip(
                bases, vertices, is_vertex.tolist(), fits.tolist(), strict=True
            )
            if is_exact
        }


def _solve_for_ones(cores: Integers) -> tuple[Integers, Integers, NDArray[np.bool_]]:
    """Gauss-Jordan elimination without fractions (Bareiss, 1968), of many systems core·z = 1 side by side.

    Returns z times the determinant, the determinant, and whether all numbers stayed small enough.
    """
    count, k, _ = cores.shape
    # By row, column and system: NumPy is quickest along a long last axis.
    rows = np.ones((k, k + 1, count), np.int64)
    rows[:, :k] = cores.transpose(1, 2, 0)
    last_pivot, signs, fits = np.ones(count, np.int64), np.ones(count, np.int64), np.ones(count, bool)
    for step in range(k):
        stuck = np.flatnonzero(rows[step, 0] == 0)
        other = step + (rows[step:, 0, stuck] != 0).argmax(0)
        rows[step, :, stuck], rows[other, :, stuck] = rows[other, :, stuck], rows[step, :, stuck]
        pivot, pivot_row = rows[step, 0], rows[step, 1:]
        # A swap turns the sign. Where it brought no pivot either, the core is singular, and the sign is 0.
        signs[stuck] *= -np.sign(np.abs(pivot[stuck]))
        # The division is in floats, which get a quotient right if it is small.
        quotients = np.rint((rows[:, 1:] * pivot - rows[:, :1] * pivot_row) / last_pivot)
        quotients[step] = pivot_row
        fits &= np.abs(quotients).max((0, 1)) < SMALL_MINOR
        quotients[:, :, ~fits] = 0
        rows, last_pivot = quotients.astype(np.int64), np.where(pivot == 0, 1, pivot)
    return (rows[:, 0] * signs).T, last_pivot * signs, fits


def mixed_strategy(vertex: PolytopeVertex) -> tuple[Fraction, ...]:
    weights, total = vertex.weights, sum(vertex.weights)
    if total.bit_length() > LONG_BITS:  # Then reducing the fractions takes long enough to need checkpoints.
        return probabilities(range(len(weights)), {at: weight for at, weight in enumerate(weights) if weight})
    return tuple([Fraction(weight, total) if weight else _ZERO for weight in weights])


def best_payoff(vertex: PolytopeVertex, polytope: Polytope) -> Fraction:
    """What the other player's best response earns against this vertex, in the game's own units."""
    total = sum(vertex.weights)
    return Fraction(vertex.level - polytope.shift * total, total)


class Enumeration:
    """A reverse search over all bases of one polytope.

    With `use_kernel`, the kernel must be loaded. Exact arithmetic then decides only its close calls, and
    threads share out subtrees as in mplrs (Avis and Jordan, 2018). Only unexplored bases are held. How a
    subtree is split depends on that subtree alone, so the threads decide only the order of the parts.
    """

    def __init__(self, game: Game, side: int, *, use_kernel: bool) -> None:
        self._game, self.side, self._use_kernel = game, side, use_kernel
        self._idle: list[EnumerationWorkspace] = []

    @cached_property
    def _exact(self) -> ExactTree:
        return ExactTree(self._game, self.side)

    def walk(self, *, for_partners: bool, threads: int) -> Iterator[Exploration]:
        """Explore the whole tree of bases, and yield the findings part by part. Each basis is in one part."""
        if self._use_kernel:
            yield from self._walk_in_kernel(for_partners, threads)
            return
        stack = [ORIGIN]
        while stack:
            explored = self._exact.explore(stack.pop())
            stack += explored.unexplored
            yield explored

    @contextmanager
    def _workspace(self) -> Iterator[EnumerationWorkspace]:
        from lhtui.engine.kernel.enumeration.workspace import EnumerationWorkspace

        try:
            workspace = self._idle.pop()
        except IndexError:
            workspace = EnumerationWorkspace(self._game, self.side)
        yield workspace
        self._idle.append(workspace)

    def _explore(self, bases: list[Mask], for_partners: bool) -> Exploration:
        with self._workspace() as workspace:
            return workspace.explore(bases, for_partners=for_partners)

    def _walk_in_kernel(self, for_partners: bool, threads: int) -> Iterator[Exploration]:
        stack: list[list[Mask]] = [[ORIGIN]]
        running: set[Future[Exploration]] = set()
        with ThreadPoolExecutor(threads, "enumeration") as pool:
            while stack or running:
                if threads == 1 or (len(stack) == 1 and not running):
                    done = [self._explore(stack.pop(), for_partners)]
                else:
                    while stack and len(running) < 2 * threads:
                        running.add(pool.submit(self._explore, stack.pop(), for_partners))
                    finished, running = wait(running, return_when=FIRST_COMPLETED)
                    done = [future.result() for future in finished]
                for explored in done:
                    yield explored
                    stack += _split(explored.unexplored)
                    for basis in explored.close_calls:
                        exact = self._exact.explore(basis)
                        yield exact
                        stack += _split(exact.unexplored, 1)

    def face(self, other: Polytope, vertex: PolytopeVertex) -> list[Mask]:
        """Bases of the other polytope, among which are those of all the vertex's partners."""
        bases = self._face_in_kernel(vertex.labelling) if self._use_kernel else None
        return _exact_face(other, vertex) if bases is None else bases

    def _face_in_kernel(self, labelling: Mask) -> list[Mask] | None:
        with self._workspace() as workspace:
            return workspace.face(labelling)


class SubgameEnumeration(Enumeration):
    """A search over a subgame, which gives bases of the whole game. There its strategies have these `labels`.

    The others must have been removed by strict dominance, so that none is a best response at any vertex.
    """

    def __init__(self, subgame: Game, side: int, labels: list[int], *, use_kernel: bool) -> None:
        super().__init__(subgame, side, use_kernel=use_kernel)
        self._labels = labels

    def walk(self, *, for_partners: bool, threads: int) -> Iterator[Exploration]:
        for explored in super().walk(for_partners=for_partners, threads=threads):
            candidates, degenerate = map(self._in_whole_game, (explored.candidates, explored.degenerate))
            yield Exploration(explored.bases, candidates, degenerate, [])

    def _face_in_kernel(self, labelling: Mask) -> list[Mask] | None:
        own = mask_of(own for own, label in enumerate(self._labels, 1) if labelling >> label & 1)
        bases = super()._face_in_kernel(own)
        return bases and self._in_whole_game(bases)

    def _in_whole_game(self, bases: list[Mask]) -> list[Mask]:
        return [mask_of(self._labels[own - 1] for own in labels_in(basis)) for basis in bases]


def _split(bases: list[Mask], wanted: int = PARTS) -> list[list[Mask]]:
    parts = max(min(wanted, len(bases)), ceil(len(bases) / LARGEST_PART))
    return [bases[part::parts] for part in range(parts)]


def _exact_face(other: Polytope, vertex: PolytopeVertex) -> list[Mask]:
    """At least one basis for each vertex of the face that holds this vertex's partners."""
    start, fixed = _minimise_slacks(other, vertex)
    if start is None:
        return []
    # The face is where the variables with a positive reduced cost stay 0, so the others' pivots connect it.
    found, waiting = {start: None}, [start]
    while waiting:
        basis = waiting.pop()
        dictionary = Dictionary(other, basis)
        free = [label for label in _may_enter(other, basis, vertex) if label not in fixed]
        dictionary.columns([VALUES, *free])
        for entering in free:
            if (neighbour := basis ^ {entering, ratio_test(dictionary, entering).leaving}) not in found:
                found[neighbour] = None
                waiting.append(neighbour)
    return list(map(mask_of, found))


def _may_enter(other: Polytope, basis: Basis, vertex: PolytopeVertex) -> list[int]:
    tight = [label for label in basis if label in other.slacks]
    return sorted([*tight, *(label for label in labels_in(vertex.best_responses) if label not in basis)])


def _minimise_slacks(other: Polytope, vertex: PolytopeVertex) -> tuple[Basis | None, set[int]]:
    """Minimise the sum of the slacks of the vertex's support, by the simplex method.

    Returns a basis at which the sum is 0, if there is one, and the variables that would raise it.
    """
    basis, slacks = ARTIFICIAL, list(labels_in(vertex.support))
    while True:
        dictionary, nonbasic = Dictionary(other, basis), _may_enter(other, basis, vertex)
        dictionary.columns([VALUES, *nonbasic])
        costs = {label: _reduced_cost(dictionary, slacks, label) for label in nonbasic}
        entering = min(nonbasic, key=costs.__getitem__)
        if costs[entering] >= 0:
            is_zero = not any(dictionary.numerator(slack, VALUES) for slack in slacks)
            return basis if is_zero else None, {label for label, cost in costs.items() if cost > 0}
        basis ^= {entering, ratio_test(dictionary, entering).leaving}


def _reduced_cost(dictionary: Dictionary, slacks: list[int], nonbasic: int) -> int:
    """A positive multiple of the rate at which a nonbasic variable raises the sum of the slacks."""
    own = dictionary.columns([nonbasic])[0].denominator if nonbasic in slacks else 0
    return own - sum(dictionary.numerator(slack, nonbasic) for slack in slacks)
