from pathlib import Path

import lhtui
from lhtui.formats.samples import NAMES


def test_every_sample_is_listed_and_says_what_it_teaches():
    assert sorted(NAMES) == sorted(
        path.stem for path in (Path(__file__).parents[2] / "sample_games").iterdir()
    )
    assert all(lhtui.load(name).title and lhtui.load(name).comment.endswith(".") for name in NAMES)


def test_capping_pays_on_the_detour_as_its_comment_says():
    game = lhtui.load("detour")
    first, *others = (lhtui.solve(game, label=label).steps for label in game.labels)
    assert f"takes {first} pivots, and no other more than {max(others)}." in game.comment
    assert f"done in {lhtui.solve(game, 'capped').steps}." in game.comment
