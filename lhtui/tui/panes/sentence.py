"""The two boxes that explain the next pivot: the sentence, and the table of a tie."""

from __future__ import annotations

from typing import NamedTuple

from rich.text import Text

from lhtui.engine.pivoting.basis import P
from lhtui.tui.layout.arrange import is_heuristic
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.panes import equilibria
from lhtui.tui.panes.base import FramedWidget
from lhtui.tui.panes.registry import PANES
from lhtui.tui.state import PATH, TIE
from lhtui.views.steps import advice
from lhtui.views.steps.registry import is_steppable
from lhtui.views.steps.view import StepView
from lhtui.views.tableaux import ties
from lhtui.views.tableaux.step import Revealed
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, joined, line, wrapped
from lhtui.views.text.strategies import SIDES


class SentenceContent(NamedTuple):
    view: StepView
    practice: bool
    advice: str

    @classmethod
    def of(cls, explorer: Explorer) -> SentenceContent:
        return cls(explorer.view, explorer.state.practice, _advice(explorer))


def _advice(explorer: Explorer) -> str:
    """Name the key that is of most use now."""
    view, boxes, method = explorer.view, explorer.boxes, explorer.state.run_spec.solver.method
    if view.ended:
        first = "w drops another label here"
        if explorer.shows_answer and is_steppable(method):
            first = f"{PANES.key(SIDES[P])} shows the {'tableaux' if view.has_tableaux else 'last step'}"
        return f"{first} · {PANES.key(equilibria.NAME)} lists all equilibria"
    if view.revealed != Revealed.EVERYTHING:
        return "→ asks the question · p ends practice"
    if view.tie and TIE not in boxes:
        return f"{PANES.key(PATH)} makes room for the tie's table"
    if explorer.suggests_auto:
        return advice.IN_THE_EXPLORER
    if is_heuristic(method) and PATH not in boxes:
        return f"{PANES.key(PATH)} shows {method.name} at work"
    return ""


class SentenceBox(FramedWidget[SentenceContent]):
    def title_for(self, value: SentenceContent, width: int) -> Text:
        if value.view.ended:
            scaling = value.view.result_remark if value.view.is_nash else ""
            return joined([("Result", styles.STRONG), scaling])
        return line(("Practice" if value.practice else "Next", styles.STRONG))

    def draw(self, value: SentenceContent, width: int, height: int) -> Drawing:
        lines = wrapped(value.view.sentence(), width)
        if len(lines) > height:
            lines = wrapped(value.view.sentence(brief=True), width, height)
        return Drawing(lines, value.advice)


class TieContent(NamedTuple):
    tie: ties.TieBreak


class TieBox(FramedWidget[TieContent]):
    def title_for(self, value: TieContent, width: int) -> Text:
        return joined([(ties.TITLE, styles.STRONG), ties.SUBTITLE])

    def draw(self, value: TieContent, width: int, height: int) -> Drawing:
        return value.tie.draw(width, height)
