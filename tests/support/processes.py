"""The installed command, in a process of its own."""

import subprocess
import sys
import time

LHTUI = [sys.executable, "-m", "lhtui"]


def start(*words, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL} | options
    return subprocess.Popen([*LHTUI, *map(str, words)], text=True, **options)


def until(condition, what):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + 90
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return outcome
