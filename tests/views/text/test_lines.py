import pytest

from lhtui.views.text.lines import notes, notes_that_fit, sentences_that_fit


@pytest.mark.parametrize(("width", "kept"), [(30, 2), (29, 1), (12, 1), (11, 0), (-1, 0)])
def test_a_note_loses_only_whole_parts_and_the_last_first(width, kept):
    parts = "6 of 25 rows", "2 of 25 columns"
    assert notes_that_fit(notes(*parts), width) == notes(*parts[:kept])


def test_a_caption_has_only_whole_sentences():
    lines = sentences_that_fit(["It fits.", "This one needs two lines."], 15, 2)
    assert [each.plain for each in lines] == ["It fits."]
