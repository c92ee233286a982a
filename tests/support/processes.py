"""The installed command, in a process of its own."""

import subprocess
import sys
import time
from pathlib import Path

LHTUI = [sys.executable, "-m", "lhtui"]


def start(*words, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL} | options
    return subprocess.Popen([*LHTUI, *map(str, words)], text=True, **options)


def children(pid):
    return [
        int(child)
        for task in Path(f"/proc/{pid}/task").glob("*")
        for child in _read(task / "children").split()
    ]


def is_running(pid):
    return _read(Path(f"/proc/{pid}/stat")).rpartition(") ")[2][:1] not in ("", "Z")


def _read(path):
    try:
        return path.read_text()
    except OSError:
        return ""


def until(condition, what):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + 90
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return outcome
