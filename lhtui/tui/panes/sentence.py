"""The sentence that tells the coming pivot, or the result."""

from __future__ import annotations

from typing import NamedTuple

from rich.text import Text

from lhtui.tui.model.arrangements import is_heuristic
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.state import PATH, TIE
from lhtui.tui.panes import equilibria
from lhtui.tui.panes.base import FramedWidget
from lhtui.tui.panes.registry import PANES
from lhtui.views.path import advice
from lhtui.views.path.scene import Revealed
from lhtui.views.path.slides import Slide
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, joined, line, wrapped


class Told(NamedTuple):
    slide: Slide
    practice: bool
    advice: str

    @classmethod
    def of(cls, explorer: Explorer) -> Told:
        return cls(explorer.slide, explorer.state.practice, _advice(explorer))


def _advice(explorer: Explorer) -> str:
    """The key that is of most use now."""
    slide, boxes, method = explorer.slide, explorer.boxes, explorer.state.route.solver.method
    if slide.ended:
        return f"w walks on from here · {PANES.key(equilibria.NAME)} lists all equilibria"
    if slide.revealed != Revealed.EVERYTHING:
        return "→ to answer · p ends practice"
    if slide.tie and TIE not in boxes:
        return f"{PANES.key(PATH)} makes room for the tie's table"
    if explorer.path_runs_long:
        return advice.IN_THE_EXPLORER
    return (
        f"{PANES.key(PATH)} shows {method.name} at work" if is_heuristic(method) and PATH not in boxes else ""
    )


class Sentence(FramedWidget[Told]):
    def title_for(self, value: Told, width: int) -> Text:
        if value.slide.ended:
            scaling = value.slide.result_remark if value.slide.is_nash else ""
            return joined([("Result", styles.STRONG), scaling])
        return line(("Practice" if value.practice else "Next", styles.STRONG))

    def draw(self, value: Told, width: int, height: int) -> Drawing:
        lines = wrapped(value.slide.sentence(), width)
        if len(lines) > height:
            lines = wrapped(value.slide.sentence(brief=True), width, height)
        return Drawing(lines, value.advice)
