"""Calling the kernel of vertex enumeration from Python."""

from collections.abc import Sequence

import numpy as np

from lhtui.common.stopping import checkpoint
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.enumeration.entry import FIND_DEGENERACY, FIND_PARTNERS, LIST_FACE, STATE, TREE, run
from lhtui.engine.kernel.footprint import vertex_work
from lhtui.engine.kernel.records import CANDIDATE, CLOSE_CALL, DEGENERATE, ENDED, RecordOwner, aligned
from lhtui.engine.kernel.vectors import TRIPLE
from lhtui.engine.kernel.workspace import PolytopeBuffers, Workspace, as_stored, padded
from lhtui.engine.pivoting.masks import Mask, from_words, to_words, words_for
from lhtui.engine.pivoting.reverse_search import Exploration, generic_objective

ROOM = 4096
"""How many bases fit in one call's findings, and on a stack beside one basis's children."""
WORK_PER_CALL = 10_000_000
"""The work after which the kernel returns to Python, in about nanoseconds."""
MAX_CONVERSIONS = 200_000
"""How many floats it is worth converting to decimals, at the first close call, to find a polytope's grid."""


class EnumerationWorkspace(Workspace):
    """A workspace for enumerating the vertices of one polytope, `walked`, which is P or Q."""

    def __init__(self, game: Game, walked: int) -> None:
        super().__init__(STATE, as_stored(game.A), as_stored(game.B), keeps_columns=(True, True))
        state, other, self._words = self.record, 1 - walked, words_for(sum(game.shape))
        self._walked, self._other = self._tree(self.polytopes[walked]), self._tree(self.polytopes[other])
        state.walked, state.other, state.found_room = self._walked.address, self._other.address, ROOM
        state.limit = 1 + WORK_PER_CALL // vertex_work(game.shape[walked], game.shape[other])
        self.attach(labelling=aligned(self._words, np.uint64), generic=generic_objective(game.shape[other]))
        self.attach(found=np.zeros((ROOM, self._words), np.uint64), statuses=np.zeros(ROOM, np.int64))
        self._has_tried_grids = False

    def explore(self, bases: Sequence[Mask], *, for_partners: bool) -> Exploration:
        """Go some way into the subtrees of these bases."""
        tree, stack = self._walked.record, self._walked.arrays["stack"]
        while True:
            stack[: len(bases)], tree.pending = to_words(bases, self._words), len(bases)
            self.call(run, FIND_PARTNERS if for_partners else FIND_DEGENERACY)
            close_calls = self._found(CLOSE_CALL)
            if not (close_calls and self._find_grids()):
                break
        unexplored, count = from_words(stack[: tree.pending]), self.record.explored - len(close_calls)
        return Exploration(count, self._found(CANDIDATE), self._found(DEGENERATE), unexplored, close_calls)

    def face(self, labelling: Mask) -> list[Mask] | None:
        """Return bases of the other polytope that include the face's vertices, or None at a close call."""
        state = self.record
        bases: list[Mask] = []
        self.arrays["labelling"][:], state.is_new_face = to_words([labelling], self._words)[0], True
        while True:
            checkpoint()
            status = self.call(run, LIST_FACE)
            if status == CLOSE_CALL or not state.explored or self._found(CLOSE_CALL):
                return self.face(labelling) if self._find_grids() else None
            bases += self._found(CANDIDATE)
            if status == ENDED:
                return bases
            state.is_new_face = False

    def _tree(self, polytope: PolytopeBuffers) -> RecordOwner:
        """Make the record of a search tree, and the slots of its polytope."""
        polytope.make_slots(padded(min(self.shape) + 1))
        owner = RecordOwner(TREE)
        tree, poly = owner.record, polytope.record
        tree.polytope, tree.words = polytope.address, self._words
        tree.stride, tree.stack_room = poly.height + poly.slots + TRIPLE, ROOM + poly.strategies
        tree.objective_size, tree.level = 2.0, np.inf
        for name in ("labels", "leaving_rows", "leaving_labels", "costs", "cost_errors", "entry_errors"):
            owner.attach(**{name: aligned(poly.strategies)})
        owner.attach(objective=generic_objective(poly.strategies), allowed=np.ones(poly.strategies, np.int64))
        owner.attach(table=aligned(poly.strategies * tree.stride), basis=aligned(tree.words))
        owner.attach(stack=np.zeros((tree.stack_room, tree.words), np.uint64))
        return owner

    def _find_grids(self) -> bool:
        """Look for the polytopes' grids, once. Return whether one is new, and so worth another try."""
        if self._has_tried_grids:
            return False
        self._has_tried_grids = True
        return self.p.find_grid(MAX_CONVERSIONS) | self.q.find_grid(MAX_CONVERSIONS)

    def _found(self, status: int) -> list[Mask]:
        count = self.record.found_count
        return from_words(self.arrays["found"][:count][self.arrays["statuses"][:count] == status])
