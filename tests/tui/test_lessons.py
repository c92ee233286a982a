"""The lessons: each is played through its keys, and a teacher's file is read or refused."""

import json
import re
from fractions import Fraction

import pytest

import lhtui
from lhtui import GameError
from lhtui.tui.commands import learning
from lhtui.tui.model import progress, saved_state
from lhtui.tui.panes.registry import PANES
from lhtui.tui.state import LESSON

LESSONS = learning.built_in_lessons(PANES)
HEAD = 'format = "lhtui-lesson"\nversion = 1\n'


def typed(answer):
    return f"{answer.replace(' ', '_')} enter"


def lesson_text(user):
    """The words in the lesson's box."""
    box = user.explorer.boxes[LESSON]
    rows = user.text.splitlines()[box.y + 1 : box.y + box.height - 1]
    return " ".join(" ".join(row.strip("│ ") for row in rows).split())


async def reach_goal(user, page):
    if page.goal == "sweep":
        await user.submit("S", size="5", games="20")
        await user.settle()
    elif page.practice:
        for pivot in lhtui.trace(page.loaded.game, page.run_spec.solver.formatted_options()["label"]):
            await user.press(f"right {pivot.entering} enter {pivot.leaving} enter")
    else:
        await user.press("end")


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: str(lesson.number))
async def test_a_lesson_can_be_played_through_with_all_its_text_in_view(explore, lesson):
    async with explore() as user:
        await user.press(f"! {' down' * (lesson.number - 1)} enter")
        for number, page in enumerate(lesson.pages, 1):
            await user.see(f"lesson {lesson.number} of", f"page {number} of")
            assert lesson_text(user) == " ".join([*page.text, page.question]).strip()
            assert set(user.explorer.boxes) == {LESSON, *(name for row in page.panes for name in row)}
            if page.question:
                wrong, reason = max(page.mistakes.items(), key=lambda mistake: len(mistake[1]))
                await user.press(typed(wrong))
                assert lesson_text(user).endswith(f"{page.question} Not {wrong}. {reason}")
                await user.press(typed(page.answers[0]))
            elif page.goal:
                await user.press("enter")
                assert lesson_text(user).endswith(page.hint)
                await reach_goal(user, page)
            assert lesson_text(user).endswith(page.right)
            await user.press("enter")
        await user.see("last page" if lesson is LESSONS[-1] else f"lesson {lesson.number + 1} of")
    assert progress.describe(lesson, progress.pages_done()) == "done"


def test_every_task_has_a_hint_and_every_listed_mistake_is_wrong():
    for lesson in LESSONS:
        tasks = [page for page in lesson.pages if page.question or page.goal]
        assert tasks
        for page in tasks:
            assert page.hint and page.right
            assert {each: page.explain_mistake(each) for each in page.mistakes} == page.mistakes


@pytest.mark.parametrize("answer", ["5/6, 1/6", "2/12 and 5 / 6.", "+1/6;5/6"])
def test_an_answer_may_be_written_in_any_way(answer):
    assert LESSONS[5].pages[0].explain_mistake(answer) is None


def test_the_answers_agree_with_the_engine():
    def answer(lesson, page):
        return LESSONS[lesson - 1].pages[page - 1].answers[0]

    game, detour = lhtui.load("von-stengel"), lhtui.load("detour")
    pivots = list(lhtui.trace(game, 2))
    assert [answer(5, 2), answer(5, 3)] == [str(pivot.leaving) for pivot in pivots[2:]]
    assert answer(6, 2) == str(pivots[2].entering)
    assert Fraction(answer(6, 3)) == lhtui.solve(game, label=2).x[1]
    assert answer(8, 2) == str(next(iter(lhtui.trace(lhtui.load("degenerate")))).leaving)
    assert int(answer(9, 3)) == lhtui.solve(detour, "capped").steps


async def test_one_question_mark_gives_the_hint_and_a_second_the_answer(explore):
    async with explore() as user:
        await user.press("! enter enter ? enter")
        await user.see("Look down the column R", "gives the answer")
        await user.press("? enter")
        await user.see("The answer is B")


async def test_a_page_is_not_turned_until_its_question_is_answered(explore):
    async with explore() as user:
        await user.press("! enter enter escape enter enter")
        await user.see("page 2 of", "Your answer")
        await user.press("pageup")
        await user.see("page 1 of")


async def test_a_lesson_goes_on_where_it_was_left(explore):
    async with explore() as user:
        await user.press("! enter enter B enter enter")
    async with explore() as user:
        await user.press(": lessons enter")
        await user.see("at page 3 of 6")
        await user.press("enter")
        await user.see("lesson 1 of", "page 3 of")


async def test_another_pane_can_be_seen_and_leaving_shows_the_whole_explorer(explore):
    async with explore() as user:
        await user.press("! tableau enter 1")
        assert set(user.explorer.boxes) == {LESSON, "labels"}
        await user.press("0 ! Leave enter")
        await user.see("x2 enters P")


async def test_a_lesson_does_not_discard_edits_unasked(explore):
    async with explore() as user:
        await user.press("e enter 7,2 enter e ! enter")
        await user.see("save")
        assert user.explorer.state.lesson is None


async def test_progress_of_a_later_version_is_kept(explore):
    file = saved_state.state_folder("lessons") / "progress.json"
    file.parent.mkdir(parents=True)
    file.write_text(later := json.dumps({"format": "lhtui-progress", "version": 2}))
    async with explore() as user:
        await user.press("! ratio enter 1/6 enter enter s4 enter enter r2 enter enter")
        await user.see("progress is not being saved", "lesson 6 of")
    assert file.read_text() == later


async def test_a_teachers_lesson_uses_a_game_beside_it(explore, tmp_path):
    (tmp_path / "class").mkdir()
    (tmp_path / "class/own.txt").write_text("7,1 0,0\n0,0 1,7\n")
    page = '[[page]]\ngame = "own.txt"\npanes = ["game"]\ntext = "[b]Mind[/b] \\u001b the 7."'
    (tmp_path / "class/week.toml").write_text(HEAD + page)
    async with explore() as user:
        learning.start(user.explorer, learning.open_lesson(tmp_path / "class/week.toml", PANES))
        await user.press("0")
        await user.see("week", "7, 1", re.escape("[b]Mind[/b]  the 7."))
        await user.press("enter")
        await user.see("last page")
    assert not progress.pages_done()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[[page]]", "starts with the line format"),
        ('format = "lhtui-lesson"\nversion = 2', "upgrade lhtui"),
        (HEAD, "at least one"),
        (HEAD + 'title = "Sévère"', "save the lesson again as UTF-8"),
        (HEAD + "[[page]]\ntext = oops", "line 4"),
        (HEAD + '[[page]]\n[[page]]\nquestoin = "?"', "page 2: .* Did you mean question"),
        (HEAD + '[[page]]\nquestion = "?"', "needs answers"),
        (HEAD + '[[page]]\nquestion = "?"\nanswers = [1]\ngoal = "end"', "not both"),
        (HEAD + '[[page]]\npanes = "game"', "panes must be like"),
        (HEAD + '[[page]]\npanes = ["tableau"]', "no pane 'tableau'"),
        (HEAD + "[[page]]\nlabel = 9", "from 1 to 5"),
        (HEAD + '[[page]]\ngame = "gone.txt"', "gone.txt"),
        (HEAD + '[[page]]\nmethod = "symmetric"', "symmetric"),
    ],
)
def test_a_faulty_lesson_is_refused_with_its_cause(tmp_path, content, cause):
    (tmp_path / "lesson.toml").write_text(content, "cp1252")
    with pytest.raises(GameError, match=cause):
        learning.open_lesson(tmp_path / "lesson.toml", PANES)
