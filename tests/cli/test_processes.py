import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import lhtui
from tests.support.processes import start, until


def saved_games():
    return Path("saved.json").exists() and json.loads(Path("saved.json").read_text())["points"][0]["games"]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGHUP, signal.SIGKILL])
def test_a_sweep_resumes_to_the_same_result_however_it_ended(ending):
    process = start("sweep", "--size", 20, "--games", 10**9, "--workers", 1, "--out", "saved.json")
    until(saved_games, "a save")
    process.send_signal(ending)
    _, errors = process.communicate()
    assert process.returncode == (-ending if ending == signal.SIGKILL else 130)
    assert ending == signal.SIGKILL or "--resume saved.json" in errors
    games = saved_games() + 1000
    resumed, whole = lhtui.sweep(resume="saved.json", games=games), lhtui.sweep(size=20, games=games)
    assert resumed["points"][0] | {"seconds": 0} == whole["points"][0] | {"seconds": 0}


def test_ctrl_c_ends_an_endless_path():
    process = start("solve", "-", "--arithmetic", "exact", stdin=subprocess.PIPE)
    hard = lhtui.load("hard:40")
    text = json.dumps({"A": list(hard.A), "B": list(hard.B), "comment": " " * 200_000}, default=str)
    process.stdin.write(text)  # More than a pipe holds, so the command is running once this returns.
    process.stdin.close()
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    assert (process.stdout.read(), process.stderr.read()) == ("", "lhtui: interrupted\n")


def test_piping_into_head_is_silent():
    process = start("trace", "hard:30")
    assert process.stdout.readline() == "hard:30\n"
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == ("", 0)


@pytest.mark.parametrize(
    "words", [["sweep", "--games", "50", "--cap", "2:4"], ["trace", "paper"], ["solve", "uniform:0"]]
)
def test_output_is_ascii_in_the_c_locale(words):
    out, errors = start(*words, env=os.environ | {"LC_ALL": "C"}).communicate()
    assert (out + errors).isascii()
    assert "?" not in out
    assert "Traceback" not in errors


@pytest.mark.parametrize(
    ("words", "unwanted"), [(["--version"], "numpy"), (["solve", "paper"], "numba plotext textual rich")]
)
def test_quick_commands_load_no_heavy_library(words, unwanted):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "lhtui", *words], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0
    assert "argparse" in imported
    assert not imported.intersection(unwanted.split())
