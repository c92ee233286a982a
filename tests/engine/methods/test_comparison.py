"""Timing methods in turns."""

from time import sleep

import pytest

import lhtui
from lhtui.common.stopping import Stopped
from lhtui.engine.methods.comparison import MethodTimer, Timing
from lhtui.engine.methods.method import Method, Solver, Unsolved
from tests.support.games import solver


def endless(task):
    while True:
        sleep(0.005)
        task.on_progress(0)


def failing(_):
    raise Unsolved("no luck")


def test_an_endless_or_a_failing_method_holds_up_no_other():
    slow, failed = (Solver(Method(find.__name__, "", find=find)) for find in (endless, failing))
    timings = dict.fromkeys([slow, failed, solver(label=2)], Timing())

    def on_progress(_):
        if timings[solver(label=2)].is_final:
            raise Stopped

    with pytest.raises(Stopped):
        MethodTimer(lhtui.load("von-stengel"), timings, on_progress, timings.__setitem__).finish()
    assert [(each.steps, each.failure) for each in timings.values()] == [
        (None, ""),
        (None, "no luck"),
        (4, ""),
    ]
    assert timings[slow].seconds > 0
