"""The sentence that tells the coming pivot, or the result."""

from __future__ import annotations

from typing import NamedTuple

from rich.text import Text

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
    runs_long: bool
    hides_tie: bool

    @classmethod
    def of(cls, explorer: Explorer) -> Told:
        slide = explorer.slide
        hides_tie = slide.tie is not None and TIE not in explorer.boxes
        return cls(slide, explorer.state.practice, explorer.path_runs_long, hides_tie)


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
        if value.slide.ended:
            return Drawing(lines, f"w walks on from here · {PANES.key(equilibria.NAME)} lists all equilibria")
        if value.slide.revealed != Revealed.EVERYTHING:
            return Drawing(lines, "→ to answer · p ends practice")
        if value.hides_tie:
            return Drawing(lines, f"{PANES.key(PATH)} makes room for the tie's table")
        return Drawing(lines, advice.IN_THE_EXPLORER if value.runs_long else "")
