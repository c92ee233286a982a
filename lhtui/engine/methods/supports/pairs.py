"""The pairs of supports that conditional dominance leaves, in the search's order. For small games.

The search takes equal sizes first, and never gets beyond them. At the end of any path of Lemke and Howson
there are as many basic rows as basic columns, and all are best responses. Since zeros are allowed, that
pair passes the test, in a degenerate game too.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations
from operator import and_

from lhtui.common.stopping import checkpoint
from lhtui.engine.pivoting.polytope import Polytope

Pair = tuple[Sequence[int], Sequence[int]]
"""The labels of some rows, and of as many columns."""


class Dominance:
    """Among the replies to the strategies of a polytope's player."""

    def __init__(self, polytope: Polytope) -> None:
        self._better: dict[int, dict[int, int]] = {reply: {} for reply in polytope.slacks}
        """For a reply and a strategy, a bit for each reply that earns more against that strategy."""
        for strategy in polytope.strategies:
            payoffs, _ = polytope.column(strategy)
            for reply, own in zip(polytope.slacks, payoffs, strict=True):
                self._better[reply][strategy] = sum(1 << at for at, its in enumerate(payoffs) if its > own)

    def is_beaten(self, reply: int, support: Sequence[int]) -> bool:
        """Whether one other reply earns strictly more against each strategy of the support."""
        return bool(reduce(and_, map(self._better[reply].__getitem__, support)))

    def beats_any(self, replies: Sequence[int], support: Sequence[int]) -> bool:
        return any(self.is_beaten(reply, support) for reply in replies)


def pairs_to_test(p: Polytope, q: Polytope) -> Iterator[Pair]:
    """By size, then by rows, then by columns, each in lexicographic order."""
    among_columns, among_rows = Dominance(p), Dominance(q)
    for size in range(1, min(p.game.shape) + 1):
        for rows in combinations(p.strategies, size):
            checkpoint()
            kept = [column for column in q.strategies if not among_columns.is_beaten(column, rows)]
            if len(kept) < size or among_rows.beats_any(rows, kept):
                continue
            for columns in combinations(kept, size):
                checkpoint()
                if not among_rows.beats_any(rows, columns):
                    yield rows, columns
