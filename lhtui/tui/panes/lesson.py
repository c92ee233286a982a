"""The box with a lesson's text, its question, and the response to the learner's answer."""

from __future__ import annotations

from typing import NamedTuple

from rich.text import Text

from lhtui.tui.layout.lesson import lesson_lines
from lhtui.tui.lessons.lesson import BUILT_IN_FILES, LessonPlace
from lhtui.tui.panes.base import FramedWidget
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, joined


class LessonContent(NamedTuple):
    place: LessonPlace


class LessonBox(FramedWidget[LessonContent]):
    def title_for(self, value: LessonContent, width: int) -> Text:
        lesson = value.place.lesson
        number = f"lesson {lesson.number} of {len(BUILT_IN_FILES)}" if lesson.number else ""
        return joined([(number, styles.KEY), (lesson.title, styles.STRONG)])

    def draw(self, value: LessonContent, width: int, height: int) -> Drawing:
        place = value.place
        note = f"page {place.page_index + 1} of {len(place.lesson.pages)}"
        return Drawing(lesson_lines(place, width, height), note)
