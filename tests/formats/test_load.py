import pytest

import lhtui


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
