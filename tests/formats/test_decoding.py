import pytest

import lhtui
from lhtui.formats.load import open_game
from tests.formats.examples import load, short_id


def test_names_and_a_title_are_kept_from_a_windows_sheet():
    game = load("Café war;;\r\n;;\r\n;Été;Big sale\r\nÜber;1,2;3,4\r\nLow;5,6;7,8\r\n".encode("cp1252"))
    assert (game.title, game.rows, game.columns) == ("Café war", ("Über", "Low"), ("Été", "Big sale"))
    assert game.B == [[2, 4], [6, 8]]
    assert "Windows-1252" in open_game("game.any").form


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xd0\xcf\x11\xe0\x00\x00", "CSV"),
        (b"\x7fELF\x02\x01\x01\x00", "binary"),
    ],
    ids=short_id,
)
def test_a_bad_file_gets_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)
