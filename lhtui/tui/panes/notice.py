"""Words that cover the panes: a notice above the footer, or that the screen is too small."""

from __future__ import annotations

from typing import NamedTuple

from lhtui.tui.model.boxes import Box
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.jobs import WALK_JOB
from lhtui.tui.model.layout import SMALLEST
from lhtui.tui.panes.base import ValueWidget
from lhtui.views.path.advice import IN_THE_EXPLORER
from lhtui.views.text.lines import Lines, line, notes, wrapped

MOST_LINES = 6


class News(NamedTuple):
    text: str
    tone: str
    """A class of the stylesheet."""

    @classmethod
    def of(cls, explorer: Explorer) -> News | None:
        """The answer to the last key, or else the latest job that is taking long."""
        if explorer.notice:
            return cls(*explorer.notice)
        statuses = [job.status for job in explorer.stoppable_jobs.values() if job.status]
        if not statuses:
            return None
        is_held_up = WALK_JOB in explorer.jobs.running and explorer.path_runs_long
        return cls(notes(statuses[-1], "x stops", IN_THE_EXPLORER if is_held_up else ""), "busy")

    def lines(self, width: int) -> Lines:
        return [line(" ", row) for row in wrapped(self.text, width - 2, MOST_LINES)]


class NoticeBar(ValueWidget[News]):
    def show_above(self, news: News, footer: Box) -> None:
        height = len(news.lines(footer.width))
        if not self.has_class(news.tone):
            self.set_classes(news.tone)
        self.show(news, footer._replace(y=footer.y - height, height=height))

    def lines_for(self, value: News, box: Box) -> Lines:
        return value.lines(box.width)


class TooSmall(ValueWidget[tuple[int, int]]):
    """Is given the screen's size."""

    def lines_for(self, value: tuple[int, int], box: Box) -> Lines:
        words = "Too small: lhtui needs {}×{}, and this is {}×{}. Enlarge it, or press q."
        return wrapped(words.format(*SMALLEST, *value), box.width)
