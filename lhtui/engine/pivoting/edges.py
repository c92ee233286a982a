"""The edges of a polytope that have been crossed. The paths of a small game cross each many times."""

from lhtui.engine.pivoting.basis import Basis
from lhtui.engine.pivoting.dictionary import Dictionary
from lhtui.engine.pivoting.polytope import Polytope

SMALL_GAME = 32
"""In labels. A larger game keeps only its last edge."""
REMEMBERED = 1 << 17


class Edges:
    def __init__(self, polytope: Polytope) -> None:
        self.polytope = polytope
        self._leaving: dict[tuple[Basis, int], int] = {}
        self._most = REMEMBERED if len(polytope.strategies) + len(polytope.slacks) <= SMALL_GAME else 0

    def leaving(self, basis: Basis, entering: int) -> int:
        """The label that leaves."""
        leaving = self._leaving.get((basis, entering))
        if leaving is None:
            leaving = Dictionary(self.polytope, basis).ratio_test(entering).leaving
            if len(self._leaving) >= self._most:
                self._leaving.clear()
            self._leaving[basis, entering] = leaving
            self._leaving[basis ^ {entering, leaving}, leaving] = entering
        return leaving
