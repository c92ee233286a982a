"""Python's side of the enumeration's kernel."""

from collections.abc import Sequence

import numpy as np

from lhtui.common.stopping import StopFlag, checkpoint
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.enumeration import entry
from lhtui.engine.kernel.enumeration.entry import BY_NONBASIC, CANDIDATE, DEGENERATE, DOUBTFUL, JOB, TREE, run
from lhtui.engine.kernel.footprint import vertex_work
from lhtui.engine.kernel.records import Owner, aligned
from lhtui.engine.kernel.vectors import TRIPLE
from lhtui.engine.kernel.workspace import SideMemory, padded, rescale_refused
from lhtui.engine.pivoting.basis import P
from lhtui.engine.pivoting.masks import Mask, from_words, to_words, words_for
from lhtui.engine.pivoting.reverse_search import Exploration, generic_objective

ROOM = 4096
"""For masks on a stack, beside those of one basis's children, and for those that are found in one call."""
WORK_PER_CALL = 10_000_000
"""In about nanoseconds."""
PATIENCE = 200_000
"""Floats that are worth converting to decimals, at the first doubt, to find a side's grid."""


class _Tree(Owner):
    def __init__(self, game: Game, which: int) -> None:
        super().__init__(TREE)
        self.memory = SideMemory(game.shape, which, StopFlag(), keeps_columns=True)
        self.memory.make_slots(padded(min(game.shape) + 1))
        self.memory.read_from(game.B if which == P else game.A)
        tree, side = self.record, self.memory.record
        tree.side, tree.words = self.memory.address, words_for(sum(game.shape))
        tree.stride, tree.stack_room = side.height + side.slots + TRIPLE, ROOM + side.strategies
        tree.objective_size, tree.level = 2.0, np.inf
        self.give(**{name: aligned(side.strategies) for name in BY_NONBASIC})
        self.give(objective=generic_objective(side.strategies), allowed=np.ones(side.strategies, np.int64))
        self.give(table=aligned(side.strategies * tree.stride), basis=aligned(tree.words))
        self.give(stack=np.zeros((tree.stack_room, tree.words), np.uint64))


class EnumerationWorkspace(Owner):
    """For enumerating one polytope of one game. It serves one thread at a time."""

    def __init__(self, game: Game, walked: int) -> None:
        super().__init__(JOB)
        self._walked, self._other = trees = _Tree(game, walked), _Tree(game, 1 - walked)
        job, self._words = self.record, self._walked.record.words
        job.walked, job.other, job.found_room = self._walked.address, self._other.address, ROOM
        job.most = 1 + WORK_PER_CALL // vertex_work(game.shape[walked], game.shape[1 - walked])
        self.give(
            labelling=aligned(self._words, np.uint64), generic=generic_objective(game.shape[1 - walked])
        )
        self.give(found=np.zeros((ROOM, self._words), np.uint64), kinds=np.zeros(ROOM, np.int64))
        run(entry.PREPARE, self.address)
        while job.failed:
            rescale_refused((tree.memory for tree in trees), game=0)
            run(entry.PREPARE, self.address)
        self._has_tried_grids = False

    def _learn_grids(self) -> bool:
        """True if that was new, and so worth another try."""
        if self._has_tried_grids:
            return False
        self._has_tried_grids = True
        learned = [tree.memory.learn_grid(PATIENCE) for tree in (self._walked, self._other)]
        return any(learned)

    def _found(self, kind: int) -> list[Mask]:
        count = self.record.found_count
        return from_words(self.arrays["found"][:count][self.arrays["kinds"][:count] == kind])

    def explore(self, bases: Sequence[Mask], *, for_partners: bool) -> Exploration:
        """Go some way into the subtrees of these bases."""
        tree, stack = self._walked.record, self._walked.arrays["stack"]
        while True:
            stack[: len(bases)], tree.pending = to_words(bases, self._words), len(bases)
            run(entry.VERTICES if for_partners else entry.ONLY_DEGENERACY, self.address)
            close_calls = self._found(DOUBTFUL)
            if not (close_calls and self._learn_grids()):
                unexplored, count = from_words(stack[: tree.pending]), self.record.explored - len(close_calls)
                return Exploration(
                    count, self._found(CANDIDATE), self._found(DEGENERATE), unexplored, close_calls
                )

    def face(self, labelling: Mask) -> list[Mask] | None:
        """Bases of the other polytope, among which are those of the face's vertices. None in doubt."""
        job = self.record
        bases: list[Mask] = []
        self.arrays["labelling"][:], job.is_new_face = to_words([labelling], self._words)[0], True
        while True:
            checkpoint()
            run(entry.FACE, self.address)
            if job.failed or not job.explored or self._found(DOUBTFUL):
                return self.face(labelling) if self._learn_grids() else None
            bases += self._found(CANDIDATE)
            if not self._other.record.pending:
                return bases
            job.is_new_face = False
