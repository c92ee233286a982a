"""The worked examples of the methods, and that `lhtui.solve` runs the code that they show."""

import doctest
import subprocess
import sys

import pytest

from lhtui.engine.methods import lemke_howson, symmetric, tracing


@pytest.mark.parametrize("module", [lemke_howson, symmetric, tracing])
def test_the_worked_example_holds(module):
    outcome = doctest.testmod(module)
    assert outcome.failed == 0 < outcome.attempted


def test_a_small_game_is_solved_by_the_readable_algorithm():
    """It needs a new process, since a kernel that is already loaded would take over."""
    script = """
import sys, lhtui
from lhtui.engine.methods import lemke_howson
game, called = lhtui.load("von-stengel"), set()
sys.setprofile(lambda frame, *_: frame.f_globals is vars(lemke_howson) and called.add(frame.f_code.co_name))
lhtui.solve(game, label=2)
print(*called)
"""
    called = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"lh", "search", "drop", "walk", "ratio_test"} <= set(called)
