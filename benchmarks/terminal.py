"""Start-up, and the time and bytes of a step, in a real pseudo-terminal of 120×36."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.support.terminal import LEFT, RIGHT, Terminal

LHTUI = [sys.executable, "-m", "lhtui"]
LARGE = "covariant:300,rho=-0.7,seed=1"


def row(what, figure):
    print(f"| {what} | {figure} |", flush=True)


def seconds_of(*words):
    began = time.perf_counter()
    subprocess.run([*LHTUI, *words], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - began


def stepping(terminal, quiet=0.1):
    seconds, sizes = [], []
    for key in [RIGHT] * 20 + [LEFT] * 10:
        sent = time.perf_counter()
        terminal.send(key)
        while not (size := terminal.drain(quiet)):
            pass
        sizes.append(size)
        seconds.append(terminal.last_output - sent)
    return (
        f"{median(seconds) * 1000:.0f} ms (at most {max(seconds) * 1000:.0f}), {median(sizes) / 1000:.1f} kB"
    )


def until_shown(terminal, keys, pattern):
    sent = time.perf_counter()
    terminal.send(keys)
    terminal.expect(pattern)
    return terminal.last_output - sent


def first_frame():
    with Terminal("hard:6") as terminal:
        terminal.expect("artificial")
        return terminal.last_output - terminal.started


def interruption(*words):
    process = subprocess.Popen([*LHTUI, *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    time.sleep(3)
    sent = time.perf_counter()
    process.send_signal(signal.SIGINT)
    process.wait()
    return time.perf_counter() - sent


def main():
    seconds_of("sweep", "--games", "1")  # Fill the kernel's cache.
    print("| What | Measured |\n|---|---|")
    for words in ("--help", "solve von-stengel"):
        row(f"`lhtui {words}`", f"{median(seconds_of(*words.split()) for _ in range(5)):.2f} s")
    row("First frame", f"{median(first_frame() for _ in range(5)):.2f} s")
    with Terminal("hard:6") as terminal:
        terminal.expect("artificial")
        terminal.drain(0.5)
        row("A step, 6×6", stepping(terminal))
        row("Idle for 3 s", f"{terminal.drain(3)} bytes")
        row("70 keys sent at once", f"{until_shown(terminal, RIGHT * 70, 'step 80') * 1000:.0f} ms")
        began = time.perf_counter()
        row("From `s` to the first chart", f"{until_shown(terminal, 's', 'best cap'):.1f} s")
        terminal.send("\x1b[H")
        row("A step beside the sweep", stepping(terminal, quiet=0.03))
        terminal.expect("done")
        row("From `s` to the sweep's end", f"{terminal.last_output - began:.1f} s")
    for step in (0, 200_000):
        with Terminal(LARGE, "--step", str(step)) as terminal:
            terminal.expect(f"step {step} ")
            terminal.drain(0.5)
            row(f"A step, 300×300, from step {step:,}", stepping(terminal))
    for words in (["solve", LARGE], ["solve", "hard:40"], ["sweep", "--size", "500"]):
        row(f"Ctrl+C in `lhtui {' '.join(words)}`", f"{interruption(*words) * 1000:.0f} ms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_STATE_HOME"] = folder
        main()
