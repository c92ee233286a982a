"""At a terminal, a sweep asks before it replaces any file but the one that it resumes."""

import io
import sys

import pytest

import lhtui


class Typed(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("out", "answer", "code", "games"),
    [("other.json", "n\n", 2, 5), ("other.json", "y\n", 0, 20), ("./first.json", "n\n", 0, 20)],
)
def test_resuming_into_an_existing_file(command, monkeypatch, out, answer, code, games):
    lhtui.sweep(size=4, games=10, out="first.json")
    lhtui.sweep(size=4, games=5, out="other.json")
    monkeypatch.setattr(sys, "stdin", Typed(answer))
    monkeypatch.setattr(sys, "stderr", Typed())
    assert command("sweep", "--resume", "first.json", "--games", 20, "--out", out, "--json")[0] == code
    assert lhtui.sweep(resume=out)["points"][0]["games"] == games
