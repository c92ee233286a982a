"""The equilibria that a search has found, and their order.

Those that paths reach come first, as a breadth-first search over the labels meets them. The rest follow by
their supports. So the order does not depend on how or when each was found.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from lhtui.engine.equilibria.enumeration import ORIGIN, PolytopeVertex, best_payoff, mixed_strategy
from lhtui.engine.pivoting.basis import Basis, P, Q
from lhtui.engine.pivoting.masks import Mask, labels_in
from lhtui.engine.pivoting.polytope import Polytope

# What a search for equilibria has found, as plain values.


@dataclass(frozen=True, slots=True)
class Equilibrium:
    x: tuple[Fraction, ...]
    y: tuple[Fraction, ...]
    payoffs: tuple[Fraction, Fraction]
    index: int | None
    """+1 or −1; None if a player has more best responses here than the other plays strategies."""
    reachable: bool
    """Whether a chain of paths leads here from the artificial equilibrium."""


@dataclass(frozen=True, slots=True)
class EquilibriumNode:
    """An equilibrium's place in the graph. Nodes count from 1, and 0 is the artificial equilibrium."""

    equilibrium: Equilibrium
    support: tuple[int, ...]
    vertices: tuple[int, int]
    """Keys of x and of y. Two nodes share a strategy just if they share its key."""
    basis: Basis | None
    """None if the tie rule's perturbation removes this equilibrium, so that no path starts or ends here."""
    labels_to_drop: tuple[int, ...] = ()
    """The labels to drop, one after another, to get here."""
    path_ends: dict[int, int] = field(default_factory=dict)
    """The node that each label's path ends at."""
    perturbed_index: int = 0
    """The sum of the indices of the tie rule's perturbed equilibria here. Known once all are enumerated."""


class DegeneracyWitness(NamedTuple):
    """A mixed strategy with more best responses than it has strategies: proof of degeneracy."""

    side: int
    mixed: dict[int, Fraction]
    best_responses: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class SearchResult:
    """What a search has found so far."""

    nodes: tuple[EquilibriumNode, ...] = ()
    origin_path_ends: dict[int, int] = field(default_factory=dict)
    reached_all: bool = False
    """Whether every reachable equilibrium is here."""
    enumerated: bool = False
    """Whether every extreme equilibrium is here."""
    witness: DegeneracyWitness | None = None
    degenerate: bool | None = None
    """None if there is no witness, and the search for one is not complete."""
    segment: tuple[int, int] | None = None
    """Two nodes that share a player's strategy, so that every mixture of them is an equilibrium too."""
    vertices: int = 0
    """How many have been enumerated. A degenerate one counts once for each of its bases."""


Labels = tuple[int, ...]
Mixed = tuple[Fraction, ...]


class _Entry:
    """An extreme equilibrium, and the index of each perturbed one that lies at it, by its basis."""

    __slots__ = ("indices", "is_regular", "p", "payoffs", "q", "x", "y")

    def __init__(
        self, p: PolytopeVertex, q: PolytopeVertex, x: Mixed, y: Mixed, payoffs: tuple[Fraction, Fraction]
    ) -> None:
        self.p, self.q, self.x, self.y, self.payoffs = p, q, x, y, payoffs
        self.is_regular = p.best_responses == q.support and q.best_responses == p.support
        self.indices: dict[Mask, int] = {}

    def equilibrium(self, *, reachable: bool) -> Equilibrium:
        index = sum(self.indices.values()) if self.is_regular else None
        return Equilibrium(self.x, self.y, self.payoffs, index, reachable)

    def sort_key(self) -> tuple[int, list[int], Mask, Mask]:
        support = self.p.support | self.q.support
        return support.bit_count(), _as_list(support), self.p.best_responses, self.q.best_responses


class EquilibriumCollector:
    def __init__(self, sides: tuple[Polytope, Polytope], ends: Mapping[Mask, Sequence[Mask]]) -> None:
        self._sides, self._ends = sides, ends
        self._entries: dict[tuple[Mask, Mask], _Entry] = {}
        self._at_basis: dict[Mask, _Entry] = {}
        self._mixed: dict[tuple[int, ...], Mixed] = {}
        self._has_degenerate_entry = False
        self.other_witness: tuple[int, PolytopeVertex] | None = None
        """A degenerate vertex, with its side, for where no equilibrium has one."""
        self.reached_all = self.enumerated = self.is_surely_nondegenerate = False
        self.vertices = 0

    def add(self, p: PolytopeVertex, q: PolytopeVertex, basis: Mask | None) -> None:
        """With a basis, both vertices must have been found at it."""
        key = p.labelling, q.labelling
        if (entry := self._entries.get(key)) is None:
            payoffs = best_payoff(q, self._sides[Q]), best_payoff(p, self._sides[P])
            entry = self._entries[key] = _Entry(p, q, self._strategy(p), self._strategy(q), payoffs)
            self._has_degenerate_entry |= not entry.is_regular
        if basis is not None:
            self._at_basis[basis] = entry
            # With k strategies each, the index is (−1)^(k+1) times the signs of both cores (Shapley, 1974).
            k = basis.bit_count() // 2
            entry.indices[basis] = p.sign * q.sign if k % 2 else -p.sign * q.sign

    def _strategy(self, vertex: PolytopeVertex) -> Mixed:
        """A strategy that recurs, as in a symmetric game or a continuum, is made only once."""
        weights = tuple(vertex.weights)
        if weights not in self._mixed:
            self._mixed[weights] = mixed_strategy(vertex)
        return self._mixed[weights]

    def has_basis(self, basis: Mask) -> bool:
        return basis in self._at_basis

    def is_regular(self, basis: Mask) -> bool:
        """Whether this basis is known to be an equilibrium's with no degenerate vertex."""
        return basis in self._at_basis and self._at_basis[basis].is_regular

    def bases(self) -> list[Mask]:
        return list(self._at_basis)

    @property
    def has_witness(self) -> bool:
        return self._has_degenerate_entry or self.other_witness is not None

    def _reached(self) -> dict[_Entry, tuple[Mask, Labels]]:
        """In order, each with the basis at which it is first reached and the labels that lead there."""
        routes: dict[Mask, Labels] = {ORIGIN: ()}
        reached: dict[_Entry, tuple[Mask, Labels]] = {}
        queue, unseen = [ORIGIN], set(self._at_basis)
        for basis in queue:
            ends = self._ends.get(basis, ())
            if unseen.isdisjoint(ends):
                continue
            for label, end in enumerate(ends, 1):
                if end in unseen:
                    unseen.remove(end)
                    routes[end] = (*routes[basis], label)
                    reached.setdefault(self._at_basis[end], (end, routes[end]))
                    queue.append(end)
        return reached

    def _unreached(self, reached: Mapping[_Entry, object]) -> list[_Entry]:
        return sorted(
            (entry for entry in self._entries.values() if entry not in reached), key=_Entry.sort_key
        )

    def equilibria(self) -> list[Equilibrium]:
        reached = self._reached()
        return [
            entry.equilibrium(reachable=entry in reached) for entry in (*reached, *self._unreached(reached))
        ]

    def result(self) -> SearchResult:
        """All that is known now."""
        reached = self._reached()
        entries = [*reached, *self._unreached(reached)]
        numbers = {ORIGIN: 0} | {
            basis: number for number, each in enumerate(entries, 1) for basis in each.indices
        }

        def path_ends(basis: Mask | None) -> dict[int, int]:
            ends = () if basis is None else self._ends.get(basis, ())
            return {label: numbers[end] for label, end in enumerate(ends, 1) if end in numbers}

        def node(entry: _Entry) -> EquilibriumNode:
            basis, labels_to_drop = reached.get(entry) or (min(entry.indices, key=_as_list, default=None), ())
            return EquilibriumNode(
                equilibrium=entry.equilibrium(reachable=bool(labels_to_drop)),
                support=tuple(labels_in(entry.p.support | entry.q.support)),
                vertices=(entry.p.labelling, entry.q.labelling),
                basis=None if basis is None else frozenset(labels_in(basis)),
                labels_to_drop=labels_to_drop,
                path_ends=path_ends(basis),
                perturbed_index=sum(entry.indices.values()),
            )

        witness = self._witness(entries)
        is_decided = witness is not None or self.is_surely_nondegenerate
        return SearchResult(
            nodes=tuple(map(node, entries)),
            origin_path_ends=path_ends(ORIGIN),
            reached_all=self.reached_all,
            enumerated=self.enumerated,
            witness=witness,
            degenerate=(witness is not None) if is_decided else None,
            segment=_segment(entries),
            vertices=self.vertices,
        )

    def _witness(self, entries: Sequence[_Entry]) -> DegeneracyWitness | None:
        at_equilibria = ((side, vertex) for each in entries for side, vertex in ((P, each.p), (Q, each.q)))
        found = next((pair for pair in at_equilibria if pair[1].is_degenerate), self.other_witness)
        if found is None:
            return None
        side, vertex = found
        chances = zip(self._sides[side].strategies, mixed_strategy(vertex), strict=True)
        played = {label: chance for label, chance in chances if chance}
        return DegeneracyWitness(side, played, tuple(labels_in(vertex.best_responses)))


def _as_list(mask: Mask) -> list[int]:
    return list(labels_in(mask))


def _segment(entries: Sequence[_Entry]) -> tuple[int, int] | None:
    first_with: dict[tuple[int, Mask], int] = {}
    for number, entry in enumerate(entries, 1):
        for key in ((P, entry.p.labelling), (Q, entry.q.labelling)):
            if first_with.setdefault(key, number) != number:
                return first_with[key], number
    return None
