import pytest

import lhtui
from tests.formats.examples import load, short_id


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1,000 2\n3 4\n\n5 6\n7 8", "line 1: .* thousands"),
        ("1.000;2,5\n3;4\n\n5;6\n7;8", "line 1: .* thousands"),
        ("3,1 0,0\n\n0,0 1,3", "line 3: .* pairs or decimal commas"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)


@pytest.mark.parametrize("delimiter", ",;")
def test_numbered_headings_do_not_turn_two_columns_into_one(delimiter):
    assert load("Player 1\n3,1\n0,2\nPlayer 2\n1,0\n2,3".replace(",", delimiter)).A == [[3, 1], [0, 2]]
