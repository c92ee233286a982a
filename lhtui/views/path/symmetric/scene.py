"""A step in the one polytope. Both sides of its scene are Q, with the variables called z and w."""

from __future__ import annotations

from lhtui.common.numbers import Number
from lhtui.engine.paths.symmetric import label_of, named
from lhtui.engine.pivoting.position import Basis, Q, Variable
from lhtui.engine.pivoting.tableau import Tableau
from lhtui.engine.pivoting.tall import TALL, TallTableau
from lhtui.views.path.scene import Scene, Stage


class SymmetricTableau(Tableau):
    def variable(self, label: int) -> Variable:
        return named(label, len(self.polytope.slacks))


class _TallSymmetricTableau(SymmetricTableau, TallTableau):
    pass


class SymmetricScene(Scene):
    @property
    def duplicate(self) -> int | None:
        return None if self.moment.at_equilibrium else label_of(self.moment.cursor.entering, size_of(self))


class SymmetricStage(Stage):
    scene_kind = SymmetricScene

    def _tableau(self, side: int, basis: Basis, exact: bool) -> Tableau:
        polytope = self.sides[Q]
        kind = _TallSymmetricTableau if len(polytope.slacks) > TALL else SymmetricTableau
        return kind(polytope, basis, exact=exact)


def size_of(scene: Scene) -> int:
    return scene.game.shape[0]


def mixed_by_label(scene: Scene) -> dict[int, Number]:
    """z, scaled to sum to 1."""
    return {label_of(variable, size_of(scene)): share for variable, share in scene.active.mixed.items()}
