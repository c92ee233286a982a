from pathlib import Path

import pytest

from lhtui.common.system import xdg_folder


@pytest.mark.parametrize(("given", "used"), [("/state", "/state"), ("state", "/usual"), ("", "/usual")])
def test_only_an_absolute_xdg_folder_is_used(monkeypatch, given, used):
    monkeypatch.setenv("XDG_STATE_HOME", given)
    assert xdg_folder("XDG_STATE_HOME", "/usual") == Path(used)
