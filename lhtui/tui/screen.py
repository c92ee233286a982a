"""The main screen. It gives each widget its box and its value, and hides those that have no box."""

from textual.app import ComposeResult
from textual.screen import Screen
from textual.widget import Widget

from lhtui.tui.actions import footer_hints
from lhtui.tui.layout.arrange import MIN_SCREEN
from lhtui.tui.layout.boxes import Box
from lhtui.tui.model.explorer import Explorer, Notice
from lhtui.tui.model.jobs import WALK_JOB
from lhtui.tui.panes.base import ValueWidget
from lhtui.tui.panes.header import Header, HeaderContent
from lhtui.tui.panes.lesson import LessonBox, LessonContent
from lhtui.tui.panes.registry import PANES, WIDGETS
from lhtui.tui.panes.sentence import SentenceBox, SentenceContent, TieBox, TieContent
from lhtui.tui.state import LESSON, SENTENCE, TIE
from lhtui.views.steps.advice import IN_THE_EXPLORER
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, joined, line, notes, wrapped

MAX_NOTICE_LINES = 6
ALWAYS_SHOWN = 2
"""The number of hints at the footer's end, help and quit, that are never left out."""
_GAP = "  "


class Footer(ValueWidget[tuple[tuple[str, str], ...]]):
    """The bottom line, with as many hints as fit. Its value is their keys and words."""

    def lines_for(self, value: tuple[tuple[str, str], ...], box: Box) -> Lines:
        hints = [line((keys, styles.KEY), f" {words}") for keys, words in value]
        while sum(hint.cell_len + len(_GAP) for hint in hints) > box.width and len(hints) > ALWAYS_SHOWN:
            del hints[-ALWAYS_SHOWN - 1]
        return [line(" ", joined(hints, _GAP))]


class NoticeBar(ValueWidget[Notice]):
    """A message above the footer, laid over the panes."""

    def show_above(self, notice: Notice, footer: Box) -> None:
        height = len(self.lines_for(notice, footer))
        if not self.has_class(notice.tone):
            self.set_classes(notice.tone)
        self.show(notice, footer._replace(y=footer.y - height, height=height))

    def lines_for(self, value: Notice, box: Box) -> Lines:
        return [line(" ", row) for row in wrapped(value.text, box.width - 2, MAX_NOTICE_LINES)]


def _busy_notice(explorer: Explorer) -> Notice | None:
    """The status of the latest job that is taking long, if there is one."""
    statuses = [job.status for job in explorer.stoppable_jobs.values() if job.status]
    if not statuses:
        return None
    is_long_walk = WALK_JOB in explorer.jobs.running and explorer.suggests_auto
    return Notice(notes(statuses[-1], "x stops", IN_THE_EXPLORER if is_long_walk else ""), "busy")


class TooSmall(ValueWidget[tuple[int, int]]):
    """The message that replaces the panes on too small a screen. Its value is the screen's size."""

    def lines_for(self, value: tuple[int, int], box: Box) -> Lines:
        words = "Too small: lhtui needs {}×{}, and this is {}×{}. Enlarge it, or press q."
        return wrapped(words.format(*MIN_SCREEN, *value), box.width)


class MainScreen(Screen[None], inherit_bindings=False):
    def __init__(self) -> None:
        super().__init__()
        self._header, self._footer = Header(), Footer()
        self._panes = [widget(PANES) for widget in WIDGETS]
        self._sentence, self._tie, self._lesson = SentenceBox(), TieBox(), LessonBox()
        self._notice, self._too_small = NoticeBar(), TooSmall()

    def compose(self) -> ComposeResult:
        yield from (self._header, *self._panes, self._sentence, self._tie, self._lesson)
        yield from (self._footer, self._notice, self._too_small)

    def show(self, explorer: Explorer, *, has_keys: bool) -> None:
        """Bring every widget up to date. `has_keys` is false under a dialog, and the footer is then empty."""
        if boxes := explorer.boxes:
            shown = self._show_panes(explorer, boxes) + self._show_bars(explorer, has_keys)
        else:
            self._too_small.show(explorer.size, Box(0, 0, *explorer.size))
            shown = [self._too_small]
        for widget in self.children:
            widget.display = widget in shown

    def _show_panes(self, explorer: Explorer, boxes: dict[str, Box]) -> list[Widget]:
        shown: list[Widget] = []
        for widget in self._panes:
            if box := boxes.get(widget.pane.name):
                widget.set_class(widget.pane.name == explorer.state.focus, "focused")
                widget.show(widget.value_of(explorer), box)
                shown.append(widget)
        if box := boxes.get(SENTENCE):
            self._sentence.show(SentenceContent.of(explorer), box)
            shown.append(self._sentence)
        if (box := boxes.get(TIE)) and (tie := explorer.view.tie):
            self._tie.show(TieContent(tie), box)
            shown.append(self._tie)
        if place := explorer.state.lesson:
            self._lesson.show(LessonContent(place), boxes[LESSON])
            shown.append(self._lesson)
        return shown

    def _show_bars(self, explorer: Explorer, has_keys: bool) -> list[Widget]:
        width, height = explorer.size
        top_line, bottom_line = Box(0, 0, width, 1), Box(0, height - 1, width, 1)
        self._header.show(HeaderContent.of(explorer), top_line)
        self._footer.show(footer_hints(explorer) if has_keys else (), bottom_line)
        if notice := explorer.notice or _busy_notice(explorer):
            self._notice.show_above(notice, bottom_line)
            return [self._header, self._footer, self._notice]
        return [self._header, self._footer]
