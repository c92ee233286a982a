"""A lesson: its pages, the learner's place in it, and reading it from TOML.

A page says which game and step to show in which panes, and has a text. It may set the learner a `goal` to
reach with the explorer's keys, or ask a `question`. `docs/learning.md` describes every key of the format.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from lhtui.common.errors import GameError, read_choice, read_int
from lhtui.common.numbers import as_fraction
from lhtui.common.text import printable
from lhtui.engine.methods.registry import METHODS, read_solver
from lhtui.engine.stepping.recorded import MAX_RECORDED_PIVOTS
from lhtui.engine.stepping.replay import RunSpec
from lhtui.files import reading
from lhtui.formats.json_game import check_version
from lhtui.formats.load import open_game
from lhtui.formats.parsing import LoadedGame

FORMAT, VERSION = "lhtui-lesson", 1
BUILT_IN_FILES = sorted(Path(__file__).parent.glob("*.toml"))
GOALS = END_OF_PATH, END_OF_SWEEP = "end", "sweep"
MAX_FILE_BYTES = 1 << 20

_PAGE_DEFAULTS: dict[str, Any] = {
    **dict.fromkeys(["text", "goal", "question", "hint", "right"], ""),
    **dict.fromkeys(["panes", "answers"], ()),
    "mistakes": {},
    "game": "von-stengel",
    "method": METHODS.default.name,
    "step": 0,
    "practice": False,
}
"""The keys of a page, besides the options of a method. At the top of a file they serve all its pages."""


@dataclass(frozen=True, eq=False)
class LessonPage:
    text: tuple[str, ...]
    """The paragraphs."""
    panes: tuple[tuple[str, ...], ...]
    """The names of the panes to show, row by row."""
    loaded: LoadedGame
    run_spec: RunSpec
    step: int
    practice: bool
    goal: str
    question: str
    answers: tuple[str, ...]
    hint: str
    right: str
    """What to say once the question is answered or the goal is reached."""
    mistakes: Mapping[str, str]
    """For each likely wrong answer, the reason why it is wrong."""

    def explain_mistake(self, typed: str) -> str | None:
        """Say why an answer is wrong, or return None if it is right."""
        given = _parts(typed)
        if given in map(_parts, self.answers):
            return None
        reasons = (reason for answer, reason in self.mistakes.items() if _parts(answer) == given)
        return next(reasons, self.hint)


def _parts(answer: str) -> set[str | Fraction]:
    """Split an answer into words and numbers. Order, case and the way a number is written do not count."""
    parts: set[str | Fraction] = set()
    for word in re.split(r"[\s,;]+", re.sub(r"\s*/\s*", "/", answer.lower()).removesuffix(".")):
        part: str | Fraction = word
        with suppress(GameError):
            part = as_fraction(word)
        parts.add(part)
    return parts - {"", "and", "label", "labels"}


class Lesson(NamedTuple):
    number: int
    """Its place among the built-in lessons, from 1. A teacher's file has 0."""
    title: str
    pages: tuple[LessonPage, ...]


class LessonPlace(NamedTuple):
    """Where the learner is in a lesson."""

    lesson: Lesson
    page_index: int = 0
    feedback: str = ""
    """The response to the last answer, or the hint."""
    is_solved: bool = False

    @property
    def page(self) -> LessonPage:
        return self.lesson.pages[self.page_index]

    @property
    def is_done(self) -> bool:
        """Whether the learner may turn the page."""
        return self.is_solved or not (self.page.question or self.page.goal)


def read_lesson(path: Path, panes: Collection[str]) -> Lesson:
    """Read a lesson's file and open its games. `panes` are the names that its pages may show."""
    import tomllib  # Most starts of the explorer read no lesson.

    with reading.open_for_reading(path) as file:
        content = file.read(MAX_FILE_BYTES)
    where = printable(str(path))
    try:
        shared = tomllib.loads(content.decode("utf-8-sig"))
        if shared.pop("format", None) != FORMAT:
            raise GameError(f'a lesson starts with the line format = "{FORMAT}"')
        check_version({"version": shared.pop("version", VERSION)}, VERSION)
        title, tables = printable(str(shared.pop("title", path.stem))), shared.pop("page", None)
        if not (tables and isinstance(tables, list) and all(isinstance(each, dict) for each in tables)):
            raise GameError("a lesson needs at least one [[page]]")
        pages, open_beside = [], cache(lambda name: _open_game_beside(path, name))
        for number, table in enumerate(tables, 1):
            where = f"{printable(str(path))}, page {number}"
            pages.append(_read_page(shared | table, panes, open_beside))
    except UnicodeDecodeError:
        raise GameError(f"{where}: this is not UTF-8 text; save the lesson again as UTF-8") from None
    except (GameError, tomllib.TOMLDecodeError, RecursionError) as error:
        raise GameError(f"{where}: {error}") from None
    return Lesson(BUILT_IN_FILES.index(path) + 1 if path in BUILT_IN_FILES else 0, title, tuple(pages))


def _open_game_beside(lesson: Path, name: str) -> LoadedGame:
    """Open a file in a teacher's folder, or else any other GAME."""
    with suppress(OSError):
        if (file := lesson.parent / name).is_file():
            return open_game(file)
    return open_game(name)


def _read_page(
    given: dict[str, Any], panes: Collection[str], open_named: Callable[[str], LoadedGame]
) -> LessonPage:
    """Check the keys of one page, fill in the defaults, and open its game."""
    known = [*_PAGE_DEFAULTS, *METHODS.options]
    table = _PAGE_DEFAULTS | {read_choice("key", key, known): value for key, value in given.items()}
    for key, kind, example in (
        ("panes", (list, tuple), '["labels game", "P Q"]'),
        ("answers", (list, tuple), '["1/2"]'),
        ("mistakes", dict, '{ "2" = "That is the reason." }'),
        ("practice", bool, "true"),
    ):
        if not isinstance(table[key], kind):
            raise GameError(f"{key} must be like {example}")
    question, hint, right = (printable(str(table[key])) for key in ("question", "hint", "right"))
    if bool(question) != bool(table["answers"]):
        raise GameError("a question needs answers, and answers need a question")
    if question and table["goal"]:
        raise GameError("a page has a question or a goal, but not both")
    loaded, names = open_named(str(table["game"])), {name.lower(): name for name in panes}
    options = {name: table[name] for name in METHODS.options if name in table}
    solver = read_solver(table["method"], options, len(loaded.game.labels))
    rows = (str(row).split() for row in table["panes"])
    return LessonPage(
        text=tuple(filter(None, map(printable, re.split(r"\n\s*\n", str(table["text"]))))),
        panes=tuple(
            tuple(names[read_choice("pane", name, list(names))] for name in row) for row in rows if row
        ),
        loaded=loaded,
        run_spec=RunSpec.checked(loaded.game, solver, (), ()),
        step=read_int("step", table["step"], 0, MAX_RECORDED_PIVOTS),
        practice=table["practice"],
        goal=table["goal"] and read_choice("goal", table["goal"], GOALS),
        question=question,
        answers=tuple(printable(str(answer)) for answer in table["answers"]),
        hint=hint,
        right=right,
        mistakes={answer: printable(str(reason)) for answer, reason in table["mistakes"].items()},
    )
