"""The kernels beside joblib, forks and other versions of numba. Nothing here compiles a whole kernel."""

import json
import pickle
import subprocess
import sys

import numpy as np
import pytest

import lhtui
from lhtui.engine.kernel.records import address_of

WITHOUT_KERNELS = """
import json, sys, lhtui
sys.modules["numba"] = None
game = lhtui.load("uniform:31")
runs = [lhtui.solve(game, method) for method in ("doubling", "tracing", "auto")]
runs.append(lhtui.solve(lhtui.load("uniform:2x500"), "support"))
runs.append(lhtui.solve(lhtui.Game(game.A, [[-entry for entry in row] for row in game.A]), "auto"))
points = lhtui.sweep(size=4, games=5, method="lh,capped,tracing,support,auto", workers=1)["points"]
print(json.dumps([runs[0].steps, max(run.regret for run in runs), points]))
"""
SMALL_KERNEL = """
import sys, types, numba.core.codegen
{change}
from lhtui.engine.kernel import cache, compiling, loading
cache.folder = loading.folder = lambda: None
half = compiling.cold(lambda number: number // 2)
toy = sys.modules["lhtui.engine.kernel.toy.entry"] = types.ModuleType("entry")
toy.run = compiling.entry(lambda a, b: half(a) + b)
print(loading.prepare("toy"), loading.prepare("toy"), toy.run(8, 1))
"""
FORK = """
import os, signal, threading, time
from lhtui.engine.kernel import loading
lock = threading.Lock()
def load(kernel, _):
    with lock:
        time.sleep({seconds})
    loading._loaded.add(kernel)
def stop(*_): raise KeyboardInterrupt
loading._load = load
try: loading.prepare("support", stop)
except KeyboardInterrupt: pass
signal.signal(signal.SIGALRM, stop)
signal.setitimer(signal.ITIMER_REAL, {interrupt})
if os.fork():
    os.wait()
else:
    signal.alarm(20)
    print(loading.prepare("support"))
"""


def python(script):
    done = subprocess.run([sys.executable, "-W", "always", "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout, done.stderr


@pytest.mark.parametrize("method", ["doubling", "tracing", "auto"])
def test_a_game_in_read_only_memory_is_solved(method):
    game, buffers = lhtui.Game(*np.random.RandomState(0).rand(2, 40, 40)), []
    data = pickle.dumps(game, 5, buffer_callback=buffers.append)
    assert buffers
    copy = pickle.loads(data, buffers=map(bytes, buffers))
    assert lhtui.solve(copy, method).x == lhtui.solve(game, method).x


def test_a_read_only_array_has_an_address_only_if_it_is_contiguous():
    array = np.frombuffer(bytes(64))
    assert address_of(array) == array.ctypes.data
    with pytest.raises(TypeError):
        address_of(array[::2])


def test_without_kernels_exact_arithmetic_goes_on_and_says_so_once():
    output, said = python(WITHOUT_KERNELS)
    steps, regret, points = json.loads(output)
    assert said.count("a kernel did not load") == 1
    assert steps == lhtui.solve(lhtui.load("uniform:31"), "doubling").steps
    assert regret < 1e-12
    assert [(point["games"], point["unfinished"]) for point in points] == [(5, 0)] * 5
    usual = lhtui.sweep(size=4, games=5, method="lh,capped")["points"]
    assert [point["steps"] for point in points[:2]] == [point["steps"] for point in usual]


@pytest.mark.parametrize(("change", "warnings"), [("", 0), ("del numba.core.codegen.JITCodeLibrary", 1)])
def test_numbas_own_pipeline_stands_in_for_ours(change, warnings):
    output, said = python(SMALL_KERNEL.format(change=change))
    assert output == "True True 5\n"
    assert said.count("compiling takes longer") == warnings


def test_a_fork_waits_for_a_load():
    assert python(FORK.format(seconds=0.4, interrupt=0))[0] == "True\n"


def test_a_fork_that_could_not_wait_does_without_kernels():
    output, said = python(FORK.format(seconds=60, interrupt=0.3))
    assert output == "False\n"
    assert "forked during the load" in said
