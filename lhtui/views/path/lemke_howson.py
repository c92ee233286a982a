"""The slides of every method that follows paths of Lemke-Howson."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, Self

import numpy as np
from rich.text import Text

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.methods.replaying import Journey, Route
from lhtui.engine.paths.remembered import Paths
from lhtui.engine.pivoting.position import ARTIFICIAL, Cursor, P, Q
from lhtui.engine.pivoting.tall import TALL
from lhtui.views.path import diagram, labels, practice, printed, progress, sentences, sheets, tableau
from lhtui.views.path.forms import TableauForm
from lhtui.views.path.payoffs import Play
from lhtui.views.path.played import count_played
from lhtui.views.path.scene import PLAYERS, SIDES, STRATEGY_LETTERS, Revealed, Scan, Scene, Stage
from lhtui.views.path.slides import Extent, Presenter, Slide, Table
from lhtui.views.text.lines import Drawing, Lines


class LemkeHowsonSlide(Slide):
    scene: Scene
    status_name = "Labels"
    result_remark = "x and y, scaled to sum to 1"

    def __init__(self, scene: Scene, stage: Stage) -> None:
        self.scene, self._stage = scene, stage
        self.game, self.journey, self.step = scene.game, scene.journey, scene.moment.step
        self.ended, self.is_nash, self.kind = scene.moment.cursor.ended, scene.is_nash, scene.kind
        self.is_scanned, self.revealed = scene.scan is not None, scene.revealed

    def with_scan(self, scan: Scan | None) -> Self:
        return type(self)(replace(self.scene, scan=scan), self._stage)

    def in_form(self, form: TableauForm) -> Self:
        return type(self)(replace(self.scene, form=form), self._stage)

    def sentence(self, *, brief: bool = False) -> Text:
        return sentences.explain(self.scene, brief=brief)

    def mistake(self, answer: str) -> str | None:
        judge = practice.judge_entering if self.revealed is Revealed.NOTHING else practice.judge_leaving
        return judge(self.scene, answer)

    def status(self, width: int, height: int) -> Drawing:
        return labels.draw(self.scene, width, height)

    def play(self) -> Play:
        scene = self.scene
        mixed = [each.mixed for each in scene.tableaux]
        newest = None if self.ended else scene.moment.cursor.entering
        return Play(self.game, mixed, scene.best_responses, labels.roles(scene), newest)

    def side_name(self, side: int) -> str:
        return SIDES[side]

    def side_remarks(self, side: int) -> list[str]:
        return self._remarks(side, usual=PLAYERS[side])

    def _remarks(self, side: int, usual: str) -> list[str]:
        """What sets the tableau's numbers apart from the game's."""
        if not self.is_scanned:
            return [usual]
        factor, shift = (
            tableau.factor_note(self.scene.written(side)),
            tableau.shift_note(self.scene.tableaux[side]),
        )
        return [factor or usual, f"uses {shift}"] if shift else [factor or usual]

    def side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, *, fractions: bool | None
    ) -> Drawing:
        part = sheets.sheet(self.scene, side, width, height, fractions=fractions, focus=cursor)
        return tableau.draw(part, width)

    def side_extent(self, side: int) -> Extent:
        shown = self.scene.written(side)
        return Extent(len(shown.tableau.rows), len(shown.columns), sheets.natural_focus(self.scene, side))

    def progress(self, width: int, height: int, back: int) -> Drawing:
        return progress.draw(self.scene, width, height, back)

    def figure(self) -> diagram.Figure:
        return diagram.Figure(
            self.game,
            self._stage.sides,
            titles=[f"{STRATEGY_LETTERS[side]} of the {PLAYERS[side]}" for side in (P, Q)],
            trail=self._trail,
            steps=self.scene.moment.cursor.steps,
            roles=labels.roles(self.scene),
            chart=self._chart,
            from_origin=self._from_origin,
        )

    def _trail(self, side: int) -> list[Floats]:
        """The points since the origin, which is no mixed strategy and so has none."""
        points: list[Floats] = []
        strategies = self._stage.sides[side].strategies
        for cursor in islice(self.scene.journey.cursors_back(self.step), diagram.TRAIL):
            if not (mixed := self._stage.tableau(side, cursor.position[side], False).mixed):
                break
            points.append(np.array([float(mixed.get(label, 0)) for label in strategies]))
        return points[::-1]

    def _from_origin(self, side: int) -> bool:
        cursors = islice(self.scene.journey.cursors_back(self.step), diagram.TRAIL)
        return any(cursor.position[side] == ARTIFICIAL for cursor in cursors)

    def _chart(self, width: int, height: int) -> Lines:
        return diagram.curve(diagram.SUPPORTS, self._support_size, self.step, width, height)

    def _support_size(self, step: int) -> int:
        if step == self.step:
            return sum(len(each.mixed) for each in self.scene.tableaux)
        sides = (each.polytope for each in self.scene.tableaux)
        return sum(map(count_played, sides, self.scene.journey.moment(step).cursor.position))

    def in_full(self) -> dict[str, list[str]]:
        return self.scene.in_full()

    def heading(self) -> str:
        scene = self.scene
        special = (
            "" if scene.moment.at_equilibrium else f", missing {scene.missing}, duplicate {scene.duplicate}"
        )
        return f"Step {self.step}: {self.kind}{special}"

    def tables(self, width: int) -> Iterator[Table]:
        return (printed.as_table(self.scene, side, width) for side in (P, Q))

    def fields(self) -> dict[str, Any]:
        """`entering` and `leaving` are those of the pivot that led here, as in `lhtui.trace`."""
        pivot = self.scene.journey.pivot(self.step) if self.step else None
        return {
            "entering": str(pivot.entering) if pivot else None,
            "leaving": str(pivot.leaving) if pivot else None,
            "missing": self.scene.missing,
            "duplicate": self.scene.duplicate,
            "tableaux": self._tableaux_as_fields(),
        }

    def _tableaux_as_fields(self) -> dict[str, Any]:
        return {SIDES[side]: printed.as_fields(self.scene, side) for side in (P, Q)}


class LemkeHowsonPresenter(Presenter[Journey]):
    has_tableaux = True
    stage_kind, slide_kind = Stage, LemkeHowsonSlide

    def __init__(self, game: Game) -> None:
        self.is_large = max(game.shape) > TALL
        self._stage = self.stage_kind(game)
        self._paths, self._labels = Paths(game.shape[0]), len(game.labels)

    @staticmethod
    def introduction(game: Game, route: Route) -> str:
        m, n = game.shape
        return (
            f"Lemke-Howson on a {m}×{n} game: {sentences.describe_route(route)}. "
            f"Labels 1 to {m} are rows, and {m + 1} to {m + n} columns."
        )

    def journey(self, route: Route) -> Journey:
        return Journey(self._paths, self._labels, route)

    def slide(
        self,
        game: Game,
        journey: Journey,
        step: int,
        *,
        exact: bool = False,
        revealed: Revealed = Revealed.EVERYTHING,
    ) -> Slide:
        scene = self._stage.scene(game, journey, step, exact=exact, revealed=revealed)
        return self.slide_kind(scene, self._stage)

    def place(self, journey: Journey, step: int) -> Cursor:
        return journey.moment(step).cursor

    def completed_scan(self, journey: Journey, step: int) -> Scan:
        return self._stage.completed_scan(self.place(journey, step))
