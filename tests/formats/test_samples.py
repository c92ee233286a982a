from pathlib import Path

import lhtui
from lhtui.formats.samples import NAMES


def test_every_sample_is_listed_and_says_what_it_teaches():
    assert sorted(NAMES) == sorted(
        path.stem for path in (Path(__file__).parents[2] / "sample_games").iterdir()
    )
    assert all(lhtui.load(name).title and lhtui.load(name).comment.endswith(".") for name in NAMES)
