"""Walking all the vertices of one polytope, on all cores.

Subtrees are handed out as in mplrs (Avis and Jordan, 2018). Only the bases that are still to be explored are
held. How a subtree is split depends on that subtree alone, so the threads decide no more than the order in
which the parts come.
"""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cached_property
from math import ceil
from typing import TYPE_CHECKING

from lhtui.engine.equilibria.faces import face_bases
from lhtui.engine.equilibria.vertices import Vertex
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.masks import Mask
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.reverse_search import ExactTree, Explored

if TYPE_CHECKING:
    from lhtui.engine.kernel.enumeration.workspace import Workspace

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

    def walk(self, *, for_partners: bool, threads: int) -> Iterator[Explored]:
        """Every basis is counted in one of the parts."""
        stack = [ORIGIN]
        while stack:
            explored = self._exact.explore(stack.pop())
            stack += explored.unexplored
            yield explored

    def face(self, other: Polytope, vertex: Vertex) -> list[Mask]:
        """Bases of the other polytope, among which are those of the vertex's partners."""
        return face_bases(other, vertex)


class KernelEnumeration(Enumeration):
    """In the kernel, which must be loaded, with exact arithmetic for the bases that it leaves in doubt."""

    def __init__(self, game: Game, side: int) -> None:
        super().__init__(game, side)
        self._idle: list[Workspace] = []

    @contextmanager
    def _workspace(self) -> Iterator[Workspace]:
        from lhtui.engine.kernel.enumeration.workspace import Workspace

        try:
            workspace = self._idle.pop()
        except IndexError:
            workspace = Workspace(self._game, self.side)
        yield workspace
        self._idle.append(workspace)

    def _explore(self, bases: list[Mask], for_partners: bool) -> Explored:
        with self._workspace() as workspace:
            return workspace.explore(bases, for_partners=for_partners)

    def walk(self, *, for_partners: bool, threads: int) -> Iterator[Explored]:
        stack: list[list[Mask]] = [[ORIGIN]]
        running: set[Future[Explored]] = set()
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
                    for basis in explored.doubtful:
                        exact = self._exact.explore(basis)
                        yield exact
                        stack += _split(exact.unexplored, 1)

    def face(self, other: Polytope, vertex: Vertex) -> list[Mask]:
        with self._workspace() as workspace:
            bases = workspace.face(vertex.labelling)
        return super().face(other, vertex) if bases is None else bases


def _split(bases: list[Mask], wanted: int = PARTS) -> list[list[Mask]]:
    parts = max(min(wanted, len(bases)), ceil(len(bases) / LARGEST_PART))
    return [bases[part::parts] for part in range(parts)]
