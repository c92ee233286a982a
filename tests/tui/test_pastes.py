import pytest
from hypothesis import given
from hypothesis import strategies as st

from lhtui.tui.terminal.pastes import END, ESC, START, PasteFinder
from tests.support.terminal import RIGHT, Terminal

GAME = "3,1 0,0\r0,0 1,3\r"
COLOURED = "\x1b[1;31m3,1\x1b(B\x1b[m \x1b]8;;file:q\x1b\\0,0\x1b]8;;\a\r\x1b[2K0,0 1,3\r"


def found(*script):
    """The pastes and the keys in a script of what arrives and of pauses in seconds."""
    finder, now, pieces = PasteFinder(), 1.0, []
    for step in (*script, 5):
        if isinstance(step, str):
            pieces += finder.feed(step, now) if step else ()
        else:
            for _ in range(round(step * 20)):
                now += 0.05
                pieces += finder.tick(now)
    pastes = [piece.text for piece in pieces if hasattr(piece, "text")]
    return pastes, "".join(
        each if isinstance(each, str) else getattr(each, "character", "") for each in pieces
    )


@pytest.mark.parametrize("pause", [0, 0.4, 5])
def test_a_paste_that_is_cut_anywhere_is_its_text_and_frees_the_keys(pause):
    sent = START + COLOURED + END
    for cut in range(1, len(sent)):
        pastes, keys = found(sent[:cut], pause, sent[cut:] + "q")
        assert "".join(pastes) == GAME, cut
        assert keys == (ESC + "q" if cut == 1 and pause else "q"), cut


@pytest.mark.parametrize("pause", [0, 0.05])
def test_a_paste_may_trickle_in(pause):
    script = [step for character in START + COLOURED + END for step in (character, pause)]
    assert found(*script) == ([GAME], "")


@pytest.mark.parametrize("key", ["q", RIGHT, ESC, "\x03"])
@pytest.mark.parametrize("end", ["", ESC, END[:4]])
@pytest.mark.parametrize("pause", [0.5, 5])
def test_keys_after_a_lost_end_are_keys(key, end, pause):
    assert found(START + GAME + end, pause, key, 0.5, key, 0.5, key) == ([GAME], key * 3)


def test_a_paste_after_a_lost_end_is_a_new_one():
    assert found(START + "12", 0.5, START + "34" + END) == (["12", "34"], "")


def test_markers_inside_a_paste_set_no_keys_free():
    assert found(f"{START}1{END}q{END}", f"{START}2{START}3{END}") == (["1q", "23"], "")


@given(
    st.lists(st.tuples(st.sampled_from(["q", "2", "[", ESC, RIGHT, "\x1b[2~"]), st.sampled_from([0.2, 3])))
)
def test_what_is_typed_passes_unchanged(presses):
    assert found(*(step for press in presses for step in press)) == ([], "".join(key for key, _ in presses))


def test_pastes_reach_the_screen_and_a_dialog_whole():
    with Terminal() as terminal:
        terminal.expect("artificial")
        terminal.send(START + "1 2 3 4\r5 6 7 8\r")
        terminal.expect("Enter choose")
        terminal.send("\r8 7 6 5\r4 3 2 1\r" + END)
        terminal.expect("2×4")
        terminal.send("v" + START + COLOURED + END[:4])
        terminal.drain(0.3)
        terminal.send(END[4:] + START + "slip" + END + "\x1a\x04")
        terminal.expect("unsaved changes")
        terminal.send("discard\r")
        terminal.expect("2×2")
        terminal.send("\x1a")
        terminal.expect("no shell to go back to")


def test_a_paste_that_stalls_says_so_and_its_rest_takes_its_place():
    with Terminal() as terminal:
        terminal.expect("artificial")
        terminal.send(START + "1,2 3,4\r5,6 7,8\r")
        terminal.expect("may be cut short")
        terminal.send("9,0 1,2\r" + END)
        terminal.expect("pasted: 3×2")
