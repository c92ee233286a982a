import pytest

import lhtui
from lhtui.engine.equilibria.profiles import read_profile
from lhtui.tui.commands.checking import _examples


async def test_a_mistake_is_named_and_the_next_answer_is_checked(explore):
    async with explore() as user:
        await user.press("=")
        await user.see("T=1/2,M=1/2:L")
        await user.press("1,0:1,0 enter")
        await user.see("has 3 strategies")
        await user.press("M:L enter")
        await user.see("row player would switch to T and gain 1")


async def test_a_larger_game_is_checked_by_a_job(explore):
    async with explore("uniform:11") as user:
        await user.press("= 1:12 enter")
        await user.see("not an equilibrium")


@pytest.mark.parametrize("spec", ["von-stengel", "uniform:1", "uniform:1x3", "uniform:9x2"])
def test_the_examples_can_be_typed_in(spec):
    game = lhtui.load(spec)
    for example in _examples(game).split(" or "):
        assert [each.total for each in read_profile(game, example)] == [1, 1]
