"""The top line: which game is open, and which step is on screen."""

from __future__ import annotations

from typing import NamedTuple

from rich.text import Text

from lhtui.tui.layout.boxes import Box
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.panes.base import ValueWidget
from lhtui.tui.state import SPEEDS
from lhtui.views.steps.sentences import describe_run_spec
from lhtui.views.steps.view import StepView
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, fitted, joined, line, shortened

USUAL_TITLE, LEAST_TITLE = 24, 8
"""Facts are dropped before a title is cut to the first width, and it is never cut below the second."""
_GAP = " · "


class HeaderContent(NamedTuple):
    title: str
    unsaved: bool
    facts: tuple[str, ...]
    view: StepView
    length: int | None
    """The number of steps in all, once that is known."""
    speed: float | None
    """The steps a second, or None unless playing."""

    @classmethod
    def of(cls, explorer: Explorer) -> HeaderContent:
        state, game, replay, document = explorer.state, explorer.game, explorer.replay, explorer.document
        return cls(
            title=document.title or "Untitled",
            unsaved=document.unsaved,
            facts=(
                "{}×{}".format(*game.shape),
                explorer.analysis.arithmetic(state.run_spec),
                describe_run_spec(state.run_spec),
            ),
            view=explorer.view,
            length=replay.known if replay.ended and replay.known else None,
            speed=SPEEDS[state.speed] if state.playing else None,
        )


class Header(ValueWidget[HeaderContent]):
    def lines_for(self, value: HeaderContent, box: Box) -> Lines:
        right = line("  ", _position(value), " ")
        room = box.width - right.cell_len - 1
        return [line(" ", fitted(_game(value, room), room), right)]


def _position(value: HeaderContent) -> Text:
    view = value.view
    playing = f"playing {value.speed:g}/s" if value.speed else ""
    out_of = "" if value.length is None else f" of {value.length}"
    step = line((f"step {view.number}", styles.STRONG), out_of)
    kind = view.caption, styles.GOOD if view.is_equilibrium else styles.PLAIN
    return joined([(playing, styles.WARNING), step, kind])


def _game(value: HeaderContent, room: int) -> Text:
    """The title and as many facts as fit. The last fact, which names the method, always stays."""
    facts, title_width = list(value.facts), min(len(value.title), USUAL_TITLE) + len("*")
    while len(facts) > 1 and title_width + sum(len(_GAP + fact) for fact in facts) > room:
        del facts[-2]
    rest = line((_GAP, styles.MUTED), joined(facts))
    title = shortened(value.title, max(room - rest.cell_len - len("*"), LEAST_TITLE))
    return line((title, styles.KEY), ("*" if value.unsaved else "", styles.WARNING), rest)
