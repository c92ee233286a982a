import os
import re
import shutil
import signal
import sys
import termios
from contextlib import contextmanager, suppress

import pytest

from lhtui.tui.model import saved_state
from tests.support.processes import until
from tests.support.terminal import RIGHT, Terminal

STUCK = """
import runpy, time
from lhtui.tui import app
app.ExplorerApp.action_suspend_process = lambda _: time.sleep(600)
runpy.run_module("lhtui", run_name="__main__")
"""
LEAVES_SCREEN = b"\x1b[?1049l"


def test_a_signal_saves_and_restores_the_terminal_while_the_event_loop_is_stuck():
    with Terminal("hard:6", program=(sys.executable, "-c", STUCK)) as terminal:
        terminal.expect("artificial")
        terminal.send(RIGHT * 3 + "\x1a")
        terminal.drain(0.3)
        terminal.process.send_signal(signal.SIGINT)
        assert terminal.exit_code() == 0
        terminal.drain()
        assert LEAVES_SCREEN in terminal.received
        assert terminal.local_modes & termios.ICANON
    assert next(saved_state.saved_places()).summary == "hard:6, step 3"


def test_a_signal_ends_an_explorer_whose_terminal_has_stalled():
    with Terminal("hard:6") as terminal:
        terminal.expect("artificial")
        terminal.send("s")
        terminal.expect("best cap")
        terminal.stall()
        terminal.send(RIGHT * 2)
        until(
            lambda: any("step 2" in path.read_text() for path, _ in saved_state.newest_first("places")),
            "a save",
        )
        terminal.process.terminate()
        assert terminal.process.wait(30) == 0
    assert next(saved_state.saved_places()).summary == "hard:6, step 2, a sweep"
    assert saved_state.newest_first("sweeps")


def test_exported_sizes_give_way_to_the_terminals_and_a_stop_leaves_no_raw_mode():
    with Terminal("hard:6", COLUMNS="120", LINES="36") as terminal:
        terminal.expect("artificial")
        terminal.process.send_signal(signal.SIGSTOP)
        terminal.resize(40, 10)
        terminal.process.send_signal(signal.SIGCONT)
        terminal.expect("Too small")
        terminal.send("q")
        assert terminal.exit_code() == 0
        assert terminal.local_modes & termios.ICANON


@contextmanager
def explorer_in_bash():
    if not (bash := shutil.which("bash")):
        pytest.skip("there is no bash")
    with Terminal(program=(bash, "--norc", "-i"), PS1="$ ", HISTFILE="") as terminal:
        terminal.send(f"'{sys.executable}' -m lhtui hard:6\r")
        terminal.expect("artificial")
        job = terminal.foreground_job
        try:
            yield terminal, job
        finally:
            with suppress(ProcessLookupError):
                os.kill(job, signal.SIGKILL)


def run_in_shell(terminal, command, shown):
    until(lambda: terminal.drain() == 0 and terminal.foreground_job == terminal.process.pid, "the shell")
    terminal.screen.reset()
    terminal.send(command + "\r")
    terminal.expect(shown)


def test_the_shell_and_the_explorer_take_turns_at_the_terminal():
    with explorer_in_bash() as (terminal, job):
        terminal.send(RIGHT + "g\x1a")
        run_in_shell(terminal, "jobs", "Stopped")
        assert terminal.received.count(LEAVES_SCREEN) == 1
        run_in_shell(terminal, "fg", "Enter answers")
        terminal.send("\x155\r")
        terminal.expect("step 5")

        os.kill(job, signal.SIGSTOP)
        run_in_shell(terminal, "bg", "&")
        until(lambda: terminal.drain() == 0 and terminal.received.count(LEAVES_SCREEN) == 2, "its screen")
        run_in_shell(terminal, "jobs; stty -a", r"Running(.*\n)*.*icanon")
        assert not re.search(r"-icanon|-isig|-echo\b", terminal.text)
        run_in_shell(terminal, "fg", "step 5")

        terminal.send(RIGHT + "\x1a")
        run_in_shell(terminal, "kill %1", r"\$")
        until(
            lambda: [each.summary for each in saved_state.saved_places()] == ["hard:6, step 6"],
            "the saved place",
        )


def test_a_signal_during_a_write_leaves_no_part_of_the_file():
    os.mkdir("games")
    with Terminal("uniform:3000") as terminal:
        terminal.expect("artificial")
        terminal.send("W\x15games/g.nfg\r")
        terminal.expect("x stops")
        terminal.process.terminate()
        assert terminal.exit_code() == 0
    assert os.listdir("games") == []
