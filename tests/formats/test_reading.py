import pytest

import lhtui
from tests.formats.examples import load


@pytest.mark.parametrize(
    "text", ["1 2\n3 4", "[[1, 2], [3, 4]]", '{"A": [[1, 2], [3, 4]]}', "2 2\n\n1 2\n3 4"]
)
def test_a_lone_matrix_needs_its_meaning(text):
    with pytest.raises(lhtui.GameError, match=r"--zero-sum.*--symmetric"):
        load(text)
    assert load(text, zero_sum=True).B == [[-1, -2], [-3, -4]]
    assert load(text, symmetric=True).B == [[1, 3], [2, 4]]
