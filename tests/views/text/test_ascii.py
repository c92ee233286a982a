from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from lhtui.views.text.ascii import to_ascii


@given(st.text())
def test_ascii_keeps_every_characters_width(text):
    text = "".join(character for character in text if character.isprintable())
    assert to_ascii(text).isascii()
    assert len(to_ascii(text)) == sum(map(cell_len, text))
