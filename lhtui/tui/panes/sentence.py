"""The sentence that tells the coming pivot, or the result."""

from typing import NamedTuple

from rich.text import Text

from lhtui.tui.panes import equilibria
from lhtui.tui.panes.base import FramedWidget
from lhtui.tui.panes.registry import PANES
from lhtui.views.path import advice, sentences
from lhtui.views.path.scene import Revealed, Scene
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, joined, line, wrapped


class Told(NamedTuple):
    slide: Slide
    practice: bool


class Sentence(FramedWidget[Told]):
    def title_for(self, value: Told) -> Text:
        if value.slide.ended:
            scaling = value.slide.result_remark if value.slide.is_nash else ""
            return joined([("Result", styles.STRONG), scaling])
        return line(("Practice" if value.practice else "Next", styles.STRONG))

    def draw(self, value: Told, width: int, height: int) -> Drawing:
        lines = wrapped(value.slide.sentence(), width, height)
        if value.slide.ended:
            return Drawing(lines, f"w walks on from here · {PANES.key(equilibria.NAME)} lists all equilibria")
        if value.slide.revealed != Revealed.EVERYTHING:
            return Drawing(lines, "→ to answer · p ends practice")
        journey, step = value.scene.journey, value.scene.moment.step
        is_long = advice.runs_long(journey.route, journey.labels, step)
        return Drawing(lines, advice.IN_THE_EXPLORER if is_long else "")
