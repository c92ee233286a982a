from hypothesis import given

from lhtui.views.path import practice
from tests.support.games import games
from tests.views.scenes import scenes


@given(games(most=4))
def test_practice_accepts_only_the_true_pivot_and_explains_the_rest(game):
    for scene in scenes(game)[:-1]:
        pivot = scene.journey.pivot(scene.moment.step + 1)
        guesses = [f"{letter}{label}" for letter in "xyrs" for label in game.labels] + ["", "7"]
        assert [guess for guess in guesses if not practice.judge_entering(scene, guess)] == [
            str(pivot.entering)
        ]
        assert [guess for guess in guesses if not practice.judge_leaving(scene, guess)] == [
            str(pivot.leaving)
        ]
