import pytest

import lhtui
from tests.formats.examples import load, short_id


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("U 1 2\nD 3 4\n\nD 1 2\nU 3 4", "line 4: .* another order"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)
