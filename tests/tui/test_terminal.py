import base64
import signal

import pyte
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lhtui.engine.kernel.loading import LEMKE_HOWSON, prepare
from lhtui.tui.model import saved_state
from lhtui.tui.terminal.screen_diff import ScreenDiff
from tests.support.processes import until
from tests.support.terminal import END, RIGHT, Terminal


@pytest.fixture(autouse=True, scope="module")
def warm_cache():
    """Otherwise each explorer would begin a compile."""
    prepare(LEMKE_HOWSON)


def test_stray_bytes_split_arrows_and_resizes_are_harmless():
    with Terminal("hard:6") as terminal:
        terminal.expect("artificial")
        terminal.send(b"\xe9\xff[A[D")
        terminal.resize(20, 5)
        terminal.expect("Too small")
        terminal.resize(100, 30)
        terminal.send(END + "y")
        terminal.expect("step 88.*\n(.*\n)*.*Copied")
        assert b"\x1b]52;c;" + base64.b64encode(b"x = (")[:4] in terminal.received
        terminal.drain(0.5)
        assert terminal.drain(1.2) == 0
        terminal.send("q")
        assert terminal.exit_code() == 0


def test_the_c_locale_gets_ascii_and_no_color_gets_no_colour():
    with Terminal("unreachable", LC_ALL="C", NO_COLOR="1") as terminal:
        terminal.expect("artificial")
        for keys, expected in (("8" + RIGHT, "x of the row"), ("s", "best cap"), ("?", "To begin with")):
            terminal.send(keys)
            terminal.expect(expected)
        cells = [cell for row in terminal.screen.buffer.values() for cell in row.values()]
        assert terminal.received.isascii()
        assert {(cell.fg, cell.bg) for cell in cells} == {("default", "default")}


@pytest.mark.parametrize("ending", ["hang-up", "SIGTERM"])
def test_a_cut_connection_saves_the_step_and_the_sweep(ending):
    with Terminal("hard:6") as terminal:
        terminal.expect("artificial")
        terminal.send("s")
        terminal.expect("best cap")
        terminal.send(RIGHT * 7)
        terminal.expect("step 7")
        terminal.hang_up() if ending == "hang-up" else terminal.process.send_signal(signal.SIGTERM)
        assert terminal.exit_code() == 0
    with Terminal() as terminal:
        terminal.expect("Last time: hard:6, step 7, a sweep")
        terminal.send("r")
        terminal.expect("  step 7 (.*\n)*.*best cap")


@pytest.mark.parametrize("ending", ["x", "SIGTERM"])
def test_the_drawing_of_a_large_exact_tableau_can_be_stopped(ending):
    with Terminal("covariant:500,rho=-1") as terminal:
        terminal.expect("artificial")
        terminal.send(END)
        terminal.expect(r"step [\d,]{3,} of")
        terminal.send("f")
        terminal.expect("exact arithmetic; x stops")
        if ending == "x":
            terminal.send("x")
            terminal.expect(r"step [\d,]{3,} of(.*\n)*.*Stopped")
            assert "exact arithmetic" not in terminal.text
            terminal.send("q")
        else:
            terminal.process.send_signal(signal.SIGTERM)
        assert terminal.exit_code() == 0
        assert b"tableaux show exact" not in terminal.received


def test_an_earlier_place_is_not_announced_for_a_named_game_but_can_be_reached():
    with Terminal("hard:4") as first:
        first.expect("artificial")
        first.send(RIGHT + "q")
        assert first.exit_code() == 0
    with Terminal("paper") as second:
        second.expect("artificial")
        assert "Last time" not in second.text
        second.send("r")
        second.expect("Back at hard:4, step 1")


def test_two_explorers_keep_their_own_places():
    with Terminal("hard:4") as first:
        first.expect("artificial")
        first.send(RIGHT)
        until(lambda: saved_state.newest_first("places"), "a saved place")
        with Terminal("paper") as second:
            second.expect("artificial")
            assert "Last time" not in second.text
            for terminal in (second, first):
                terminal.send(RIGHT + "q")
                assert terminal.exit_code() == 0
    with Terminal() as third:
        third.expect("Last time: hard:4, step 2")
        third.send("r")
        third.expect("Back at")
        third.send("r")
        third.expect("The paper's example, step 1")


STYLES = st.sampled_from(["0", "39;49", "1;31;49", "7;33", "4", "38;5;39;48;5;49", "44"])
RUNS = st.lists(st.tuples(STYLES, st.text("ab │戦", min_size=1, max_size=3)), max_size=4)


@given(st.lists(st.lists(st.tuples(st.integers(1, 3), RUNS), max_size=3), max_size=5))
def test_a_rewritten_stream_draws_the_same_screen(updates):
    screen_diff, screens = ScreenDiff(), [pyte.Screen(30, 3) for _ in range(2)]
    for update in updates:
        data = "".join(
            f"\x1b[{y};1H" + "".join(f"\x1b[{style}m{text}\x1b[0m" for style, text in runs) + " " * 5
            for y, runs in update
        )
        pyte.Stream(screens[0]).feed(data)
        pyte.Stream(screens[1]).feed(screen_diff.rewrite(data))
        plain, rewritten = (
            [
                cell if cell.data.strip() or cell.reverse or cell.underscore else cell.bg
                for y in range(3)
                for cell in map(screen.buffer[y].__getitem__, range(30))
            ]
            for screen in screens
        )
        assert plain == rewritten


def test_an_unchanged_line_is_not_sent_again():
    screen_diff, update = ScreenDiff(), "\x1b[2;1H\x1b[1;39mstep {} of 88\x1b[0m"
    screen_diff.rewrite(update.format(1))
    assert screen_diff.rewrite(update.format(1)) == ""
    assert screen_diff.rewrite(update.format(2)) == "\x1b[2;6H\x1b[1m2\x1b[0m"


def test_only_the_first_start_offers_the_lessons():
    with Terminal() as first:
        first.expect("Press ! for ten short lessons")
        first.send("!\r\r")
        first.expect("lesson 1 of(.*\n)*.*page 2 of")
        first.send("B\rq")
        assert first.exit_code() == 0
    with Terminal("paper") as second:
        second.expect("artificial")
        assert "short lessons" not in second.text
    with Terminal("learn") as third:
        third.expect("lesson 1 of(.*\n)*.*page 2 of")
