"""The equilibria that a search has found, and their order.

Those that paths reach come first, as a breadth-first search over the labels meets them. The rest follow by
their supports. So the order does not depend on how or when each was found.

The "perturbed game" is the one that the lexicographic rule for ties solves in effect.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from lhtui.common.text import counted
from lhtui.engine.equilibria.enumeration import ORIGIN, PolytopeVertex, best_payoff, mixed_strategy
from lhtui.engine.games import notebook
from lhtui.engine.pivoting.basis import Basis, P, Q
from lhtui.engine.pivoting.masks import Mask, labels_in
from lhtui.engine.pivoting.polytope import Polytope

MixedStrategy = tuple[Fraction, ...]

MOST_EQUILIBRIA = 1_000_000
"""A list that is known beforehand to be longer is refused, since it would fill the memory."""


@dataclass(frozen=True, slots=True)
class Equilibrium:
    """A Nash equilibrium: the row player's strategy `x`, the column player's `y`, and what each earns."""

    x: MixedStrategy
    y: MixedStrategy
    payoffs: tuple[Fraction, Fraction]
    index: int | None
    """+1 or −1; None if a player has more best responses here than the other plays strategies."""
    reachable: bool | None
    """Whether a chain of paths leads here from the artificial equilibrium; None in a list of pure ones."""

    def __iter__(self) -> Iterator[MixedStrategy]:
        return iter((self.x, self.y))

    def _repr_html_(self) -> str:
        return Equilibria([self])._repr_html_()


class Equilibria(list[Equilibrium]):
    """A list of equilibria that a notebook shows as a table, with the strategies' names."""

    def __init__(self, equilibria: Iterable[Equilibrium] = (), names: notebook.Names = ((), ())) -> None:
        super().__init__(equilibria)
        self._names = names

    def _repr_html_(self) -> str:
        def row(i: int) -> list[str]:
            each = self[i]
            index = "" if each.index is None else f"{each.index:+}"
            reachable = {True: "yes", False: "no", None: ""}[each.reachable]
            return [
                str(i),
                *notebook.profile_cells(each.x, each.y, each.payoffs, self._names),
                index,
                reachable,
            ]

        caption = counted(len(self), "equilibrium", "equilibria")
        return notebook.table(
            caption, ["", *notebook.PROFILE_HEADER, "index", "reachable"], range(len(self)), row
        )


@dataclass(frozen=True, slots=True)
class EquilibriumNode:
    """An equilibrium in the graph that paths form. Nodes count from 1; 0 is the artificial equilibrium."""

    equilibrium: Equilibrium
    support: tuple[int, ...]
    vertices: tuple[int, int]
    """Keys for x and for y. Two nodes share a strategy exactly if they share its key."""
    basis: Basis | None
    """None if the lexicographic perturbation removes this equilibrium, so that no path ends here."""
    labels_to_drop: tuple[int, ...] = ()
    """The labels to drop, one after another, to get here."""
    path_ends: dict[int, int] = field(default_factory=dict)
    """The node that each label's path ends at."""
    perturbed_index: int = 0
    """The sum of the indices of the perturbed game's equilibria here. Known once all are enumerated."""


class DegeneracyWitness(NamedTuple):
    """A mixed strategy with more best responses than it has strategies: proof of degeneracy."""

    side: int
    mixed: dict[int, Fraction]
    best_responses: tuple[int, ...]


class PathEnd(NamedTuple):
    """An equilibrium of the perturbed game, with the number of the node at which it lies."""

    number: int
    sign: int
    """Its index, which is +1 or −1."""
    basis: Mask


class Pair(NamedTuple):
    """The ends of a path, by the signs of their indices, and its length if the search has counted that."""

    negative: PathEnd
    positive: PathEnd
    length: int | None


@dataclass(frozen=True)
class KnownPaths:
    """The paths between the bases that a search has found. In a degenerate game a node may have several."""

    at_basis: Mapping[Mask, PathEnd] = field(default_factory=dict)
    ends: Mapping[Mask, Sequence[Mask]] = field(default_factory=dict)
    lengths: Mapping[tuple[Mask, int], int] = field(default_factory=dict)
    is_perturbed: bool = False
    """Whether any equilibrium is degenerate, so that the paths' ends need not be the game's own."""
    removed: Sequence[int] = ()
    """The nodes at which no path ends."""
    split: Sequence[int] = ()
    """The nodes at which several paths of each label end."""
    _pairs: dict[int, list[Pair]] = field(default_factory=dict)

    def pairs(self, label: int) -> list[Pair]:
        """The pairs that a label's paths join, with that of the artificial equilibrium first."""
        if label not in self._pairs:
            self._pairs[label] = [
                Pair(start, end, self.lengths.get((basis, label)))
                for basis, start in self.at_basis.items()
                if start.sign < 0 and basis in self.ends
                if (end := self.at_basis.get(self.ends[basis][label - 1]))
            ]
        return self._pairs[label]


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
    """How many vertices have been enumerated. A degenerate one counts once for each of its bases."""
    all_pure: bool = False
    """Whether these are the pure equilibria, all of them, found without any path."""
    constant_sum: Fraction | None = None
    """The sum of both players' payoffs, if it is the same in every cell."""
    value: Fraction | None = None
    """What the row player earns in every equilibrium of a constant-sum game, once that is known."""
    paths: KnownPaths = field(default_factory=KnownPaths, compare=False, repr=False)


class _VertexPair:
    """An extreme equilibrium, as a vertex of P and a vertex of Q."""

    __slots__ = ("indices", "is_regular", "p", "payoffs", "q", "x", "y")

    def __init__(
        self,
        p: PolytopeVertex,
        q: PolytopeVertex,
        x: MixedStrategy,
        y: MixedStrategy,
        payoffs: tuple[Fraction, Fraction],
    ) -> None:
        self.p, self.q, self.x, self.y, self.payoffs = p, q, x, y, payoffs
        self.is_regular = p.best_responses == q.support and q.best_responses == p.support
        self.indices: dict[Mask, int] = {}
        """The index of each equilibrium of the perturbed game that lies here, by its basis."""

    def equilibrium(self, *, reachable: bool) -> Equilibrium:
        index = sum(self.indices.values()) if self.is_regular else None
        return Equilibrium(self.x, self.y, self.payoffs, index, reachable)

    def sort_key(self) -> tuple[int, list[int], Mask, Mask]:
        support = self.p.support | self.q.support
        return support.bit_count(), _label_list(support), self.p.best_responses, self.q.best_responses


class EquilibriumCollector:
    """Collects the equilibria of a running search. `ends` has the ends of the paths from each basis."""

    def __init__(self, sides: tuple[Polytope, Polytope], ends: Mapping[Mask, Sequence[Mask]]) -> None:
        self._sides, self._ends = sides, ends
        self._entries: dict[tuple[Mask, Mask], _VertexPair] = {}
        self._at_basis: dict[Mask, _VertexPair] = {}
        self._mixed: dict[tuple[int, Mask], tuple[MixedStrategy, Fraction]] = {}
        self._has_degenerate_entry = False
        self.other_witness: tuple[int, PolytopeVertex] | None = None
        """A side and a degenerate vertex of it, to serve as the witness if no equilibrium has one."""
        self.reached_all = self.enumerated = self.is_surely_nondegenerate = False
        self.vertices = 0
        self.constant_sum: Fraction | None = None

    def add(self, p: PolytopeVertex, q: PolytopeVertex, basis: Mask | None) -> None:
        """Record an equilibrium. If a basis is given, both vertices must have been found at it."""
        key = p.labelling, q.labelling
        if (entry := self._entries.get(key)) is None:
            (x, column_payoff), (y, row_payoff) = self._strategy(P, p), self._strategy(Q, q)
            entry = self._entries[key] = _VertexPair(p, q, x, y, (row_payoff, column_payoff))
            self._has_degenerate_entry |= not entry.is_regular
        if basis is not None:
            self._at_basis[basis] = entry
            # With k strategies each, the index is (−1)^(k+1) times the signs of both cores (Shapley, 1974).
            k = basis.bit_count() // 2
            entry.indices[basis] = p.sign * q.sign if k % 2 else -p.sign * q.sign

    def _strategy(self, side: int, vertex: PolytopeVertex) -> tuple[MixedStrategy, Fraction]:
        """The vertex's mixed strategy, and what a best response earns. Both are made only once."""
        key = side, vertex.labelling
        if key not in self._mixed:
            self._mixed[key] = mixed_strategy(vertex), best_payoff(vertex, self._sides[side])
        return self._mixed[key]

    def has_basis(self, basis: Mask) -> bool:
        return basis in self._at_basis

    def is_regular(self, basis: Mask) -> bool:
        """Whether this is known to be the basis of an equilibrium with two nondegenerate vertices."""
        return basis in self._at_basis and self._at_basis[basis].is_regular

    def bases(self) -> list[Mask]:
        return list(self._at_basis)

    @property
    def has_witness(self) -> bool:
        return self._has_degenerate_entry or self.other_witness is not None

    def _reached(self) -> dict[_VertexPair, tuple[Mask, tuple[int, ...]]]:
        """The equilibria that paths reach, in order, each with its first basis and the labels to drop."""
        labels_to: dict[Mask, tuple[int, ...]] = {ORIGIN: ()}
        reached: dict[_VertexPair, tuple[Mask, tuple[int, ...]]] = {}
        queue, unseen = [ORIGIN], set(self._at_basis)
        for basis in queue:
            ends = self._ends.get(basis, ())
            if unseen.isdisjoint(ends):
                continue
            for label, end in enumerate(ends, 1):
                if end in unseen:
                    unseen.remove(end)
                    labels_to[end] = (*labels_to[basis], label)
                    reached.setdefault(self._at_basis[end], (end, labels_to[end]))
                    queue.append(end)
        return reached

    def _in_order(self, reached: Mapping[_VertexPair, object]) -> list[_VertexPair]:
        unreached = (entry for entry in self._entries.values() if entry not in reached)
        return [*reached, *sorted(unreached, key=_VertexPair.sort_key)]

    def equilibria(self) -> list[Equilibrium]:
        reached = self._reached()
        return [entry.equilibrium(reachable=entry in reached) for entry in self._in_order(reached)]

    def result(self, lengths: Mapping[tuple[Mask, int], int]) -> SearchResult:
        """Everything found so far, numbered and with the paths that join it, of which some have `lengths`."""
        reached = self._reached()
        entries = self._in_order(reached)
        numbers = {ORIGIN: 0} | {
            basis: number for number, each in enumerate(entries, 1) for basis in each.indices
        }

        def path_ends(basis: Mask | None) -> dict[int, int]:
            ends = () if basis is None else self._ends.get(basis, ())
            return {label: numbers[end] for label, end in enumerate(ends, 1) if end in numbers}

        def node(entry: _VertexPair) -> EquilibriumNode:
            basis, labels_to_drop = reached.get(entry) or (
                min(entry.indices, key=_label_list, default=None),
                (),
            )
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
            segment=_find_segment(entries),
            vertices=self.vertices,
            constant_sum=self.constant_sum,
            value=entries[0].payoffs[0] if entries and self.constant_sum is not None else None,
            paths=self._known_paths(entries, lengths),
        )

    def _known_paths(
        self, entries: Sequence[_VertexPair], lengths: Mapping[tuple[Mask, int], int]
    ) -> KnownPaths:
        at_basis = {ORIGIN: PathEnd(0, -1, ORIGIN)}
        for number, entry in enumerate(entries, 1):
            at_basis |= {basis: PathEnd(number, index, basis) for basis, index in entry.indices.items()}
        return KnownPaths(
            at_basis,
            dict(self._ends),
            dict(lengths),
            is_perturbed=self._has_degenerate_entry,
            removed=[number for number, each in enumerate(entries, 1) if not each.indices],
            split=[number for number, each in enumerate(entries, 1) if len(each.indices) > 1],
        )

    def _witness(self, entries: Sequence[_VertexPair]) -> DegeneracyWitness | None:
        at_equilibria = ((side, vertex) for each in entries for side, vertex in ((P, each.p), (Q, each.q)))
        found = next((pair for pair in at_equilibria if pair[1].is_degenerate), self.other_witness)
        if found is None:
            return None
        side, vertex = found
        probabilities = zip(self._sides[side].strategies, mixed_strategy(vertex), strict=True)
        played = {label: probability for label, probability in probabilities if probability}
        return DegeneracyWitness(side, played, tuple(labels_in(vertex.best_responses)))


def _label_list(mask: Mask) -> list[int]:
    return list(labels_in(mask))


def _find_segment(entries: Sequence[_VertexPair]) -> tuple[int, int] | None:
    """The numbers of the first two equilibria that share a player's strategy, if any do."""
    first_with: dict[tuple[int, Mask], int] = {}
    for number, entry in enumerate(entries, 1):
        for key in ((P, entry.p.labelling), (Q, entry.q.labelling)):
            if first_with.setdefault(key, number) != number:
                return first_with[key], number
    return None
