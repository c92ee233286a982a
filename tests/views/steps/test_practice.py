from hypothesis import given

from lhtui.views.steps import practice
from tests.support.games import games
from tests.views.paths import steps_of


@given(games(most=4))
def test_practice_accepts_only_the_true_pivot_and_explains_the_rest(game):
    for step in steps_of(game)[:-1]:
        pivot = step.replay.pivot(step.number + 1)
        guesses = [f"{letter}{label}" for letter in "xyrs" for label in game.labels] + ["", "7"]
        assert [guess for guess in guesses if not practice.judge_entering(step, guess)] == [
            str(pivot.entering)
        ]
        assert [guess for guess in guesses if not practice.judge_leaving(step, guess)] == [str(pivot.leaving)]
