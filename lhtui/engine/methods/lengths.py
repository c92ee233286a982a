"""The path of every label from the artificial equilibrium, and what each method makes of them."""

from collections.abc import Iterator
from typing import NamedTuple

from lhtui.common.stopping import Watch
from lhtui.engine.methods.solving import Method, checked_end
from lhtui.engine.paths.walkers import FloatWalker, Follower, Walker
from lhtui.engine.pivoting import restarts


class Length(NamedTuple):
    steps: int
    """The length of the path, or how far it is known to go on."""
    support: tuple[int, ...] = ()
    """The labels of the strategies played at its end; empty while that is unknown."""


def measure(walker: Walker, lengths: list[Length], watch: Watch) -> None:
    """Fill `lengths` for labels 1, 2, …, in deepening rounds, so that no endless path blocks the rest."""
    follower, depth = Follower(walker, watch), 4
    while unknown := [label for label, length in enumerate(lengths, 1) if not length.support]:
        for label in (label for label in unknown if lengths[label - 1].steps < depth):
            if steps := follower.follow(label, depth):
                p, q = checked_end(walker, follower.cursors[label])
                lengths[label - 1] = Length(steps, (*p.weights, *q.weights))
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


def totals(lengths: tuple[Length, ...], options: Method) -> Iterator[tuple[str, int | None]]:
    """Each method's steps, or None while they depend on a length that is not known."""
    for code, name in enumerate(restarts.METHODS):
        found = restarts.search(
            _Known(lengths),
            code,
            len(lengths),
            options.label,
            options.cap,
            restarts.UNLIMITED,
            FloatWalker.haste,
        )
        yield name, found[0] if found[1] > 0 else None
