"""Running a lesson: showing its pages in the explorer, and checking what the learner does."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.tui.commands import saving
from lhtui.tui.lessons.lesson import (
    BUILT_IN_FILES,
    END_OF_PATH,
    END_OF_SWEEP,
    Lesson,
    LessonPage,
    LessonPlace,
    read_lesson,
)
from lhtui.tui.model import progress
from lhtui.tui.model.explorer import STEP, Explorer, Hint, Panes
from lhtui.tui.model.requests import FooterQuestion, Menu, MenuItem
from lhtui.tui.state import SENTENCE, TIE, Document
from lhtui.views.tableaux.forms import TableauForm


def open_lesson(path: Path, panes: Panes) -> Lesson:
    return read_lesson(path, [*panes.names, SENTENCE, TIE])


def built_in_lessons(panes: Panes) -> list[Lesson]:
    return [open_lesson(path, panes) for path in BUILT_IN_FILES]


def first_unfinished(lessons: list[Lesson]) -> Lesson:
    """The first lesson that is not done, or else the first of all."""
    done = progress.pages_done()
    return next((each for each in lessons if done.get(each.title, 0) < len(each.pages)), lessons[0])


def lessons_dialog(explorer: Explorer) -> None:
    lessons, done, place = built_in_lessons(explorer.panes), progress.pages_done(), explorer.state.lesson
    items = [
        MenuItem(
            f"{each.number}. {each.title}", progress.describe(each, done), partial(start, explorer, each)
        )
        for each in lessons
    ]
    if place:
        items.append(MenuItem("Leave the lessons", "explore this game freely", partial(leave, explorer)))
    chosen = place.lesson if place and place.lesson.number else first_unfinished(lessons)
    explorer.ask(Menu("Lessons", items, first=chosen.number - 1))


def start(explorer: Explorer, lesson: Lesson) -> None:
    """Open a lesson at its first page that is not done, or at its start if all are."""
    done = progress.pages_done().get(lesson.title, 0) if lesson.number else 0
    place = LessonPlace(lesson, done if 0 < done < len(lesson.pages) else 0)
    saving.confirm_unsaved_edits(explorer, partial(_show, explorer, place))


def leave(explorer: Explorer) -> None:
    explorer.change(lesson=None, practice=False)
    explorer.follow(explorer.state.run_spec, explorer.state.step)


def _show(explorer: Explorer, place: LessonPlace) -> None:
    page = place.page
    explorer.bring_stepper_forward()
    explorer.change(practice=page.practice, form=TableauForm.DICTIONARY, fractions=None)
    explorer.open(Document(page.loaded), page.run_spec, page.step, checked=True)
    explorer.change(lesson=place)
    if page.question and not place.is_solved:
        _ask(explorer, place)


def check_goal(explorer: Explorer) -> None:
    """Mark a page as solved once the learner has reached its goal with the explorer's keys."""
    place = explorer.state.lesson
    if place and place.page.goal and not place.is_solved:
        reached = {END_OF_PATH: explorer.view.ended, END_OF_SWEEP: explorer.sweep.results.complete}
        if reached[place.page.goal]:
            explorer.change(lesson=place._replace(feedback=place.page.right, is_solved=True))


def go_on(explorer: Explorer) -> None:
    """Turn the page if its task is done. Otherwise ask its question again, or give the hint for its goal."""
    check_goal(explorer)
    place = explorer.state.lesson
    assert place
    lesson, following = place.lesson, place.page_index + 1
    if not place.is_done:
        if place.page.question:
            return _ask(explorer, place)
        return explorer.change(lesson=place._replace(feedback=place.page.hint))
    if following < len(lesson.pages):
        _show(explorer, LessonPlace(lesson, following))
    elif 0 < lesson.number < len(BUILT_IN_FILES):
        _show(explorer, LessonPlace(open_lesson(BUILT_IN_FILES[lesson.number], explorer.panes)))
    else:
        leave(explorer)
        explorer.tell("That was the last page. ? lists the keys, and ! the lessons.")
    return _record(explorer, lesson, following) if lesson.number else None


def _record(explorer: Explorer, lesson: Lesson, pages_done: int) -> None:
    try:
        progress.record(lesson, pages_done)
    except GameError as error:
        if pages_done == len(lesson.pages):  # On every page, the message would cover the questions.
            explorer.warn(error)


def go_back(explorer: Explorer) -> None:
    place = explorer.state.lesson
    assert place
    if not place.page_index:
        raise GameError("This is the lesson's first page. ! lists the lessons.")
    page = place.lesson.pages[place.page_index - 1]
    _show(explorer, LessonPlace(place.lesson, place.page_index - 1, _solution(page), is_solved=True))


def _solution(page: LessonPage) -> str:
    return f"The answer is {page.answers[0]}. {page.right}" if page.question else ""


def _after_answer(place: LessonPlace, typed: str) -> LessonPlace:
    """Respond to what the learner typed. A ? gives the hint, and a second one the answer."""
    page = place.page
    if not typed:
        return place
    if typed == "?":
        if page.hint and place.feedback != page.hint:
            return place._replace(feedback=page.hint)
        return place._replace(feedback=_solution(page), is_solved=True)
    mistake = page.explain_mistake(typed)
    feedback = f"Right. {page.right}" if mistake is None else f"Not {typed[:20]}. {mistake}"
    return place._replace(feedback=printable(feedback), is_solved=mistake is None)


def _ask(explorer: Explorer, place: LessonPlace) -> None:
    """Ask the page's question until it is answered.

    An empty line does not close it, since the answer that follows would then be taken for keys.
    """

    def accept(typed: str) -> None:
        answered = _after_answer(place, typed)
        explorer.change(lesson=answered)
        if not answered.is_solved:
            _ask(explorer, answered)

    offer = "the answer" if place.feedback == place.page.hint else "a hint"
    hint = f"? gives {offer} · PgUp goes back · Esc closes"
    back = partial(go_back, explorer)
    explorer.ask(FooterQuestion("Your answer", accept, may_be_empty=True, hint=hint, on_page_up=back))


def hints(place: LessonPlace) -> Iterator[Hint]:
    """The footer's hints in a lesson."""
    page = place.page
    if place.is_done:
        yield Hint("enter", "go on")
    else:
        yield Hint("enter", "answer" if page.question else "hint")
    if page.goal:
        yield STEP if page.goal == END_OF_PATH else Hint("s", "start or stop the sweep")
    yield from (Hint("pageup", "previous page"), Hint("!", "lessons"))
