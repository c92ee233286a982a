import os
import subprocess
import sys
import time

import pytest

from lhtui.common import background
from lhtui.common.background import ChildProcess, in_child
from lhtui.common.errors import GameError
from lhtui.common.stopping import StopFlag, Stopped, reporting_to
from tests.support.processes import is_running, until


def test_a_child_is_kept_for_the_next_call():
    assert in_child(os.getpid) == in_child(os.getpid) != os.getpid()


def test_an_error_in_a_child_is_raised_in_its_parent():
    with pytest.raises(ZeroDivisionError):
        in_child(divmod, 1, 0)


def test_a_stop_kills_the_child():
    child, stop = ChildProcess(), StopFlag()
    stop.set()
    with reporting_to(stop.raise_if_set), pytest.raises(Stopped):
        child.call(time.sleep, 600)
    assert not child.alive


def test_a_childs_death_gets_a_message_and_the_next_call_a_new_child():
    with pytest.raises(GameError, match="has died"):
        in_child(os._exit, 1)
    assert in_child(abs, -3) == 3


def test_without_an_interpreter_to_start_the_work_is_done_in_place(monkeypatch):
    monkeypatch.setattr(background, "_idle", [])
    monkeypatch.setattr(sys, "executable", None)
    assert in_child(os.getpid) == os.getpid()


def test_a_busy_child_dies_with_a_parent_that_is_killed_even_if_sigio_is_discarded():
    script = """
import os
from lhtui.common.background import in_child
print(in_child(os.getpid), flush=True)
in_child(exec, "import signal; signal.signal(signal.SIGIO, signal.SIG_IGN)")
in_child(exec, "open('busy', 'w'); sum(range(10**11))")
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        child = int(parent.stdout.readline())
        until(lambda: os.path.exists("busy"), "the child's work")
        assert is_running(child)
        parent.kill()
    until(lambda: not is_running(child), "the child's end")
