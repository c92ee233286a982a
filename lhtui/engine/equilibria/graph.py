"""The graph in which paths join equilibria (Shapley, 1974): bases go in, and their paths' ends come out.

Short paths come first. Long ones take turns in deepening rounds, so that no endless path hides the rest.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from lhtui.engine.paths.walkers import KernelWalker, Walker, walk_to
from lhtui.engine.pivoting.masks import Mask, labels_in, mask_of
from lhtui.engine.pivoting.position import Cursor, P, drop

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
