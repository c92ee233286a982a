from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.formats import registry
from lhtui.formats.declarations import BinaryFormat, TextFormat, Writer, text_writer
from lhtui.formats.load import open_game
from lhtui.formats.save import save_game
from lhtui.formats.tables.cells import row_of, table_of
from tests.formats.examples import BLOCKS, FORMS, GAME, WARNINGS, assert_warnings, load, read_text, stored


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("utf-16-be", "\n")]
)
def test_every_form_gives_the_same_payoffs(form, encoding, line_end):
    loaded = open_game(stored(FORMS[form].replace("\n", line_end).encode(encoding)))
    assert loaded.game == GAME
    assert_warnings(loaded, WARNINGS.get(form, ""))


def table_of_words(text):
    rows = [row_of(number, line.split()) for number, line in enumerate(text.split("\n"), 1)]
    return table_of(rows, "\t", origin="toy")


def test_a_listed_text_format_is_loaded_saved_and_offered(monkeypatch):
    toy = TextFormat(
        name="toy",
        recognises=lambda source: source.text.startswith("toy!", source.start),
        read=lambda source: table_of_words(source.text.removeprefix("toy!")),
        writer=Writer(".toy", text_writer(lambda game: [f"toy!{game.A[0][0]},{game.B[0][0]}"])),
    )
    monkeypatch.setattr(registry, "FORMATS", (toy, *registry.FORMATS))
    game = lhtui.Game([[3]], [[5]])
    save_game(game, Path("g.toy"))
    loaded = open_game("g.toy")
    assert (loaded.game, loaded.form) == (game, "a table of pairs (toy)")
    with pytest.raises(lhtui.GameError, match=r"use one of \.nfg, \.txt, \.json, \.csv, \.npz, \.toy"):
        save_game(game, Path("g.other"))


def test_a_listed_binary_format_may_hand_its_cells_to_the_table_formats(monkeypatch):
    toy = BinaryFormat(
        name="toy",
        recognises=lambda start: start.startswith(b"\0"),
        read=lambda data: table_of_words(data[1:].decode()),
    )
    monkeypatch.setattr(registry, "FORMATS", (toy, *registry.FORMATS))
    assert load(b"\0" + BLOCKS.encode()) == GAME
    assert load(b"\0" + b"1,5 2,5", zero_sum=True).A == [[1.5, 2.5]]


PIECES = st.sampled_from(
    [*"[](){}\",;|\t\n -./e0123456789#x=:*'\\\u00a0²٣", "\n\n", "nan", "1e999", "9" * 30]
)


@given(st.sampled_from(sorted(FORMS.values())), st.sampled_from([None, "zero-sum"]), st.data())
def test_damaged_text_yields_a_game_or_a_message(text, lone, data):
    for _ in range(data.draw(st.integers(1, 6))):
        at, removed = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 8))
        text = text[:at] + "".join(data.draw(st.lists(PIECES, max_size=3))) + text[at + removed :]
    with suppress(lhtui.GameError):
        assert lhtui.solve(read_text(text, lone).game).finished


def test_blank_text_is_called_empty():
    with pytest.raises(lhtui.GameError, match="empty"):
        load(" \n")
