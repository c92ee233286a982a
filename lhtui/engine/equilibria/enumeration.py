"""Walking all the vertices of one polytope, on all cores.

Subtrees are handed out as in mplrs (Avis and Jordan, 2018). Only the bases that are still to be explored are
held. How a subtree is split depends on that subtree alone, so the threads decide no more than the order in
which the parts come.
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
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import ARTIFICIAL, Basis
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary
from lhtui.engine.pivoting.linear import LONG_BITS
from lhtui.engine.pivoting.masks import Mask, labels_in, mask_of
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.reverse_search import ExactTree, Exploration
from lhtui.engine.pivoting.strategies import probabilities

if TYPE_CHECKING:
    from lhtui.engine.kernel.enumeration.workspace import EnumerationWorkspace


# The exact vertex of a basis, as a mixed strategy. Many small bases are solved at once.


Integers = NDArray[np.int64]

MANY = 24
"""Bases of one size, from which on NumPy is quicker than FLINT."""
AT_ONCE = 512
SMALL_PAYOFF, SMALL_MINOR = 2**20, 2**31
"""Below these, no product or sum here leaves 64 bits."""
MOST_LABELS = 62
"""So that a mask fits in a signed word."""
_ZERO = Fraction(0)


class PolytopeVertex(NamedTuple):
    """A vertex other than the origin."""

    support: Mask
    best_responses: Mask
    weights: Sequence[int]
    """Of each strategy, in proportion to its probability."""
    level: int
    """What a best response earns from those weights, with the payoffs shifted."""
    sign: int
    """Of the core of the basis that it was found at."""

    @property
    def labelling(self) -> Mask:
        """No two vertices of a polytope share it."""
        return self.support | self.best_responses

    @property
    def is_degenerate(self) -> bool:
        return self.best_responses.bit_count() > self.support.bit_count()


class VertexSolver:
    """Those of one polytope."""

    def __init__(self, polytope: Polytope) -> None:
        self.polytope = polytope

    def at(self, bases: Sequence[Mask]) -> list[PolytopeVertex | None]:
        """None for a basis that is singular or infeasible."""
        found: dict[Mask, PolytopeVertex | None] = {}
        by_size: defaultdict[int, list[Mask]] = defaultdict(list)
        for basis in bases:
            by_size[basis.bit_count() // 2].append(basis)
        for k, group in by_size.items():
            if len(group) >= MANY and self._small_columns is not None:
                for start in range(0, len(group), AT_ONCE):
                    checkpoint()
                    found |= self._at_once(group[start : start + AT_ONCE], k, *self._small_columns)
        return [found[basis] if basis in found else self._at_one(basis) for basis in bases]

    def is_singular(self, basis: Mask) -> bool:
        return not Dictionary(self.polytope, frozenset(labels_in(basis))).core_sign()

    def _at_one(self, basis: Mask) -> PolytopeVertex | None:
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
        """M by strategy and slack in whole numbers, and each column's scale, if all are small."""
        polytope = self.polytope
        if len(polytope.strategies) + len(polytope.slacks) > MOST_LABELS:
            return None
        columns, scales = zip(*map(polytope.column, polytope.strategies), strict=True)
        is_small = max(*scales, *map(max, columns)) < SMALL_PAYOFF
        return (np.array(columns), np.array(scales)) if is_small else None

    def _at_once(
        self, bases: list[Mask], k: int, columns: Integers, scales: Integers
    ) -> dict[Mask, PolytopeVertex | None]:
        """A basis whose minors grow too large is left out."""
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
            basis: vertex if holds else None
            for basis, vertex, holds, is_exact in zip(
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
    """The other player's, in the game's own units."""
    total = sum(vertex.weights)
    return Fraction(vertex.level - polytope.shift * total, total)


# A vertex's partners in equilibrium, in exact arithmetic (Avis, Rosenberg, Savani and von Stengel, 2010).
#
# They are the vertices of a face of the other polytope: only best responses to the vertex are played there, and
# the slacks of its support are 0.


def face_bases(other: Polytope, vertex: PolytopeVertex) -> list[Mask]:
    """A basis or more for each vertex of the face, and none if it is empty."""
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
            if (neighbour := basis ^ {entering, dictionary.ratio_test(entering).leaving}) not in found:
                found[neighbour] = None
                waiting.append(neighbour)
    return list(map(mask_of, found))


def _may_enter(other: Polytope, basis: Basis, vertex: PolytopeVertex) -> list[int]:
    tight = [label for label in basis if label in other.slacks]
    return sorted([*tight, *(label for label in labels_in(vertex.best_responses) if label not in basis)])


def _minimise_slacks(other: Polytope, vertex: PolytopeVertex) -> tuple[Basis | None, set[int]]:
    """The simplex method on the sum of the support's slacks.

    Returns a basis at which that is 0, if there is one, and the variables that would raise it.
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
        basis ^= {entering, dictionary.ratio_test(entering).leaving}


def _reduced_cost(dictionary: Dictionary, slacks: list[int], nonbasic: int) -> int:
    """Times a positive number."""
    own = dictionary.columns([nonbasic])[0].denominator if nonbasic in slacks else 0
    return own - sum(dictionary.numerator(slack, nonbasic) for slack in slacks)


ORIGIN: Mask = 0
PARTS = 8
"""What is left of a subtree is split into so many."""
LARGEST_PART = 1000


class Enumeration:
    """In exact arithmetic, with no kernel."""

    def __init__(self, game: Game, side: int) -> None:
        self._game, self.side = game, side

    @cached_property
    def _exact(self) -> ExactTree:
        return ExactTree(self._game, self.side)

    def walk(self, *, for_partners: bool, threads: int) -> Iterator[Exploration]:
        """Every basis is counted in one of the parts."""
        stack = [ORIGIN]
        while stack:
            explored = self._exact.explore(stack.pop())
            stack += explored.unexplored
            yield explored

    def face(self, other: Polytope, vertex: PolytopeVertex) -> list[Mask]:
        """Bases of the other polytope, among which are those of the vertex's partners."""
        return face_bases(other, vertex)


class KernelEnumeration(Enumeration):
    """In the kernel, which must be loaded, with exact arithmetic for the bases that it leaves in doubt."""

    def __init__(self, game: Game, side: int) -> None:
        super().__init__(game, side)
        self._idle: list[EnumerationWorkspace] = []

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

    def walk(self, *, for_partners: bool, threads: int) -> Iterator[Exploration]:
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
        with self._workspace() as workspace:
            bases = workspace.face(vertex.labelling)
        return super().face(other, vertex) if bases is None else bases


def _split(bases: list[Mask], wanted: int = PARTS) -> list[list[Mask]]:
    parts = max(min(wanted, len(bases)), ceil(len(bases) / LARGEST_PART))
    return [bases[part::parts] for part in range(parts)]
