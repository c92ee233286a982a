import os
from pathlib import Path

import pytest

import lhtui
from lhtui.formats.save import save_game


def test_a_failed_write_leaves_the_old_file(monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    Path("g.nfg").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(lhtui.GameError, match="no space left"):
        save_game(lhtui.load("paper"), Path("g.nfg"))
    assert (Path("g.nfg").read_text(), os.listdir()) == ("old", ["g.nfg"])
