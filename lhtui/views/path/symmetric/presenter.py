"""The slides of `symmetric`. The strategies stand in P's pane, and the one tableau in Q's."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from rich.text import Text

from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import LABEL
from lhtui.engine.methods.replaying import Journey, Route, SymmetricJourney
from lhtui.engine.paths.symmetric import SymmetricPath
from lhtui.engine.pivoting.position import Basis, P, Q
from lhtui.views.path import diagram, printed
from lhtui.views.path.labels import roles
from lhtui.views.path.lemke_howson import LemkeHowsonPresenter, LemkeHowsonSlide
from lhtui.views.path.payoffs import Play
from lhtui.views.path.played import count_played
from lhtui.views.path.practice import judge_leaving
from lhtui.views.path.scene import Revealed
from lhtui.views.path.slides import Extent, Table
from lhtui.views.path.symmetric import labels, practice, progress, sentences
from lhtui.views.path.symmetric.scene import SymmetricStage, mixed_by_label, size_of
from lhtui.views.text.lines import Drawing

NAME = "Tableau"
"""It is the only one, so it needs no letter."""


class SymmetricSlide(LemkeHowsonSlide):
    result_remark = ""

    def sentence(self, *, brief: bool = False) -> Text:
        return sentences.explain(self.scene, brief=brief)

    def mistake(self, answer: str) -> str | None:
        if self.revealed is Revealed.NOTHING:
            return practice.judge_entering(self.scene, answer)
        return judge_leaving(self.scene, answer, practice.read)

    def status(self, width: int, height: int) -> Drawing:
        return labels.draw(self.scene, width, height)

    def play(self) -> Play:
        scene, size = self.scene, size_of(self.scene)
        best = scene.best_responses | {label + size for label in scene.best_responses}
        mixed = [mixed_by_label(scene), scene.active.mixed]
        special = {each: role for label, role in roles(scene).items() for each in (label, label + size)}
        newest = None if self.ended else labels.natural_focus(scene) + 1
        return Play(self.game, mixed, best, special, newest, one_polytope=True)

    def side_name(self, side: int) -> str:
        return "Strategies" if side == P else NAME

    def side_remarks(self, side: int) -> list[str]:
        return ["of both players"] if side == P else self._remarks(Q, usual="w = 1 - Az")

    def side(self, side: int, width: int, height: int, cursor: tuple[int, int] | None, **how: Any) -> Drawing:
        if side == P:
            return labels.draw_strategies(self.scene, width, height, cursor[0] if cursor else None)
        return super().side(side, width, height, cursor, **how)

    def side_extent(self, side: int) -> Extent:
        if side == P:
            return Extent(size_of(self.scene), 1, (labels.natural_focus(self.scene), 0))
        return super().side_extent(side)

    def progress(self, width: int, height: int, back: int) -> Drawing:
        return progress.draw(self.scene, width, height, back)

    def figure(self) -> diagram.Figure:
        return super().figure()._replace(titles=["z, which both play"] * 2, one_polytope=True)

    def _support_size(self, step: int) -> int:
        """Both players', as in a result."""
        return 2 * count_played(self._stage.sides[Q], self.scene.journey.moment(step).cursor.position[Q])

    def starting_basis(self) -> Basis:
        """P is the same polytope as Q, so the end's basis is a vertex of both."""
        return self.scene.moment.cursor.position[Q]

    def tables(self, width: int) -> Iterator[Table]:
        table = printed.as_table(self.scene, Q, width)
        yield table._replace(caption=NAME + table.caption.removeprefix("Q"))

    def _tableaux_as_fields(self) -> dict[str, Any]:
        return {"Z": printed.as_fields(self.scene, Q)}


class SymmetricPresenter(LemkeHowsonPresenter):
    is_always_exact = True
    stage_kind, slide_kind = SymmetricStage, SymmetricSlide

    def __init__(self, game: Game) -> None:
        super().__init__(game)
        self._game = game
        self._own_paths: dict[int, SymmetricPath] = {}

    @staticmethod
    def introduction(game: Game, route: Route) -> str:
        size = game.shape[0]
        return (
            f"Lemke-Howson in one polytope on a symmetric {size}×{size} game: drop {route.solver[LABEL]}. "
            "The tableau starts as w = 1 - Az, and z has label k when z or w of that label is nonbasic."
        )

    def journey(self, route: Route) -> Journey:
        label = route.solver[LABEL]
        if label not in self._own_paths:
            self._own_paths[label] = SymmetricPath(self._game, label)
        return SymmetricJourney(self._paths, self._labels, route, self._own_paths[label])
