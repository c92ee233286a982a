"""What a search for equilibria has found, as plain values."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from lhtui.engine.pivoting.position import Basis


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
class Node:
    """An equilibrium's place in the graph. Nodes count from 1, and 0 is the artificial equilibrium."""

    equilibrium: Equilibrium
    support: tuple[int, ...]
    vertices: tuple[int, int]
    """Keys of x and of y. Two nodes share a strategy just if they share its key."""
    basis: Basis | None
    """None if the tie rule's perturbation removes this equilibrium, so that no path starts or ends here."""
    route: tuple[int, ...] = ()
    """The labels to drop, one after another, to get here."""
    leads: dict[int, int] = field(default_factory=dict)
    """The node that each label's path ends at."""
    perturbed_index: int = 0
    """The sum of the indices of the tie rule's perturbed equilibria here. Known once all are enumerated."""


class Witness(NamedTuple):
    """A mixed strategy with more best responses than it has strategies: proof of degeneracy."""

    side: int
    mixed: dict[int, Fraction]
    best_responses: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Survey:
    """What a search has found so far."""

    nodes: tuple[Node, ...] = ()
    origin_leads: dict[int, int] = field(default_factory=dict)
    reached_all: bool = False
    """Whether every reachable equilibrium is here."""
    enumerated: bool = False
    """Whether every extreme equilibrium is here."""
    witness: Witness | None = None
    degenerate: bool | None = None
    """None if there is no witness, and the search for one is not complete."""
    segment: tuple[int, int] | None = None
    """Two nodes that share a player's strategy, so that every mixture of them is an equilibrium too."""
    vertices: int = 0
    """How many have been enumerated. A degenerate one counts once for each of its bases."""
