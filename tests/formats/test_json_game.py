import pytest

import lhtui
from tests.formats.examples import load, short_id


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"A": ' + "[" * 5000, "nested"),
        ('{"A": [[1],\n[true]], "B": [[1], [2]]}', "line 2: 'true' is not a number"),
        ('{"A": [[1]],\n"B": [[1]', "line 2: .* JSON"),
        ('{"A": [[1]], "a": [[2]], "B": [[1]]}', "twice"),
        ('{"format": "lhtui-game", "version": 2, "A": [[1]], "B": [[1]]}', "upgrade"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)
