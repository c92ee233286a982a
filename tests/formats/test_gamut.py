import pytest

import lhtui
from tests.formats.examples import load


def test_a_missing_cell_is_named():
    with pytest.raises(lhtui.GameError, match=r"\[1 2\] .* missing"):
        load("# Actions: 1 2\n[1 1] : [1 2]")
