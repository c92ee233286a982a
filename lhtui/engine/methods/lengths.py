"""The path of every label from the artificial equilibrium, and what each method makes of their lengths."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from statistics import fmean, median
from typing import NamedTuple

from lhtui.common.stopping import Watch
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import METHODS
from lhtui.engine.methods.solving import check_equilibrium
from lhtui.engine.paths.walkers import Follower, Walker
from lhtui.engine.pivoting import restarts

FEW_LABELS = 12
"""The paths of more labels are sorted and summed up."""


class Length(NamedTuple):
    steps: int
    """The length of the path, or how far it is known to go on."""
    support: tuple[int, ...] = ()
    """The labels of the strategies played at its end; empty while that is unknown."""


class Summary(NamedTuple):
    """Of the paths whose ends are known."""

    shortest_label: int
    median: float
    mean: float
    longest: int


class Comparison(NamedTuple):
    """What is known of all labels' paths, with all that takes a pass over them."""

    lengths: Sequence[Length] = ()
    """Empty before the first pivot."""
    totals: tuple[tuple[Solver, int | None], ...] = ()
    known: int = 0
    shortest: int = 0
    """Of the known paths."""
    longest: int = 0
    is_settled: bool = False
    """Whether no unknown path can be shorter."""
    order: Sequence[int] = ()
    """The labels by length, with the unknown paths last. Empty where they keep their own order."""
    places: Sequence[int] = ()
    """Where in `order` labels 1, 2, … stand."""
    summary: Summary | None = None

    @classmethod
    def of(cls, lengths: tuple[Length, ...], present: Solver) -> Comparison:
        known = [length.steps for length in lengths if length.support]
        shortest, longest = min(known, default=0), max(length.steps for length in lengths)
        is_settled = all(length.support or length.steps >= shortest for length in lengths)
        plain = cls(lengths, tuple(totals(lengths, present)), len(known), shortest, longest, is_settled)
        if len(lengths) <= FEW_LABELS or not known:
            return plain
        ranks = [(not length.support, length.steps) for length in lengths]
        order = sorted(range(1, len(lengths) + 1), key=lambda label: ranks[label - 1])
        places = sorted(range(len(order)), key=order.__getitem__)
        summary = Summary(order[0], median(known), fmean(known), max(known))
        return plain._replace(order=tuple(order), places=tuple(places), summary=summary)

    def label_at(self, place: int) -> int:
        return self.order[place] if self.order else place + 1

    def place_of(self, label: int) -> int:
        return self.places[label - 1] if self.places else label - 1

    def length(self, label: int) -> Length:
        return self.lengths[label - 1] if self.lengths else Length(0)


def measure(walker: Walker, lengths: list[Length], watch: Watch) -> None:
    """Fill `lengths` for labels 1, 2, …, in deepening rounds, so that no endless path blocks the rest."""
    follower, depth = Follower(walker, watch), 4
    while unknown := [label for label, length in enumerate(lengths, 1) if not length.support]:
        for label in (label for label in unknown if lengths[label - 1].steps < depth):
            if steps := follower.follow(label, depth):
                x, y = walker.strategies(follower.cursors[label].position)
                check_equilibrium(walker, (x, y), f"the path of label {label}")
                lengths[label - 1] = Length(steps, (*x, *y))
            else:
                lengths[label - 1] = Length(depth)
        depth *= 4


class _Known(NamedTuple):
    """A follower that only looks up."""

    lengths: tuple[Length, ...]

    def follow(self, label: int, limit: int) -> int:
        steps, support = self.lengths[label - 1]
        if support:
            return steps if steps <= limit else restarts.CUT
        return restarts.CUT if steps >= limit else restarts.ABANDONED


def totals(lengths: tuple[Length, ...], present: Solver) -> Iterator[tuple[Solver, int | None]]:
    """The steps of each method that follows paths, with the present settings. None until they are known."""
    for solver in map(present.with_method, METHODS.values()):
        if rule := solver.rule(len(lengths)):
            found = restarts.search(_Known(lengths), rule, restarts.UNLIMITED, restarts.FLOAT_DEEPENING)
            yield solver, found.steps if found.label > 0 else None
