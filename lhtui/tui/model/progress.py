"""The learner's progress through the built-in lessons, which is kept in the state folder."""

import json
from contextlib import suppress
from pathlib import Path

from lhtui.common.errors import GameError
from lhtui.files import writing
from lhtui.tui.lessons.lesson import Lesson
from lhtui.tui.model import saved_state

FORMAT, VERSION = "lhtui-progress", 1


def _file() -> Path:
    return saved_state.state_folder("lessons") / "progress.json"


def _read() -> dict[str, int]:
    if not _file().exists():
        return {}
    pages = saved_state.read_json(_file(), FORMAT, VERSION).get("pages_done")
    return {key: done for key, done in pages.items() if type(done) is int} if isinstance(pages, dict) else {}


def pages_done() -> dict[str, int]:
    """The number of pages that are done, by the title of each lesson that was begun."""
    with suppress(GameError, OSError):
        return _read()
    return {}


def record(lesson: Lesson, pages: int) -> None:
    """Note that so many pages of a lesson are done. A file that cannot be read is not overwritten."""
    try:
        done = _read()
        if pages > done.get(lesson.title, 0):
            saved_state.make_folder(_file().parent)
            document = {"format": FORMAT, "version": VERSION, "pages_done": done | {lesson.title: pages}}
            writing.write_text(_file(), json.dumps(document) + "\n")
    except (GameError, OSError) as error:
        raise GameError(f"Your progress is not being saved in {_file()}: {error}") from None


def describe(lesson: Lesson, done: dict[str, int]) -> str:
    pages = done.get(lesson.title, 0)
    if pages >= len(lesson.pages):
        return "done"
    return f"at page {pages + 1} of {len(lesson.pages)}" if pages > 0 else ""
