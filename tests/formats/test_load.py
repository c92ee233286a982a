from pathlib import Path

import pytest

import lhtui
from lhtui.formats.load import SAMPLE_NAMES


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("von-stengle", "Did you mean von-stengel"),
        ("unifrom:20", "Did you mean uniform"),
        ("uniform:20,sede=1", "Did you mean seed"),
        ("uniform:20,rho=1", "no uniform option 'rho'"),
        ("covariant:5,rho=2", "from -1 to 1"),
        ("hard:5", "even"),
        ("uniform:0", "size"),
        (".", "folder"),
        ("nowhere/at.all", "no file"),
        ("a\0b", "no file"),
    ],
)
def test_a_mistaken_name_gets_a_suggestion(source, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        lhtui.load(source)


def test_every_sample_is_listed_and_says_what_it_teaches():
    assert sorted(SAMPLE_NAMES) == sorted(
        path.stem for path in (Path(__file__).parents[2] / "sample_games").iterdir()
    )
    assert all(lhtui.load(name).title and lhtui.load(name).comment.endswith(".") for name in SAMPLE_NAMES)


def test_capping_pays_on_the_detour_as_its_comment_says():
    game = lhtui.load("detour")
    first, *others = (lhtui.solve(game, label=label).steps for label in game.labels)
    assert f"takes {first} pivots, and no other more than {max(others)}." in game.comment
    assert f"done in {lhtui.solve(game, 'capped').steps}." in game.comment
