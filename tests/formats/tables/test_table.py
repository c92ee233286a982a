import pytest

import lhtui
from tests.formats.examples import load, short_id


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("just words", "no payoffs"),
        ("$1 $2\n$3 $4", "line 2: .* no units"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)
