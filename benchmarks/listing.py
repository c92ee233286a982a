"""Listing all equilibria, beside lrsnash where that is installed. Run it on a quiet machine."""

import resource
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np

import lhtui


def matchups(size):
    """Win rates in whole percentages."""
    edges = np.tril(np.random.default_rng(size).integers(-20, 21, (size, size)), -1)
    rates = 50 + edges - edges.T
    return rates, 100 - rates


def rounded_matchups(size):
    """Win rates as floats, which add up to 1 only nearly."""
    rates = matchups(size)[0] / 100
    return rates, 1 - rates


def low_rank(size, rank):
    left, right = np.random.default_rng(size).integers(-2, 3, (2, size, rank))
    return left @ right.T, -left @ right.T


def on_grid(size, payoff):
    """The symmetric game in which `payoff(own, other)` is earned for actions from 0 to size - 1."""
    payoffs = payoff(*np.indices((size, size)))
    return payoffs, payoffs.T


def cournot(size):
    return on_grid(size, lambda own, other: own * (size - own - other))


def hotelling(size):
    return on_grid(size, lambda own, other: np.sign(other - own) * (own + other + 1 - size))


def nash_demand(size):
    return on_grid(size, lambda own, other: np.where(own + other < size, own, 0))


RANDOM = np.random.default_rng(0)
GAMES = {
    "15×15": RANDOM.integers(0, 10**6, (2, 15, 15)),
    "6×80": RANDOM.integers(0, 10**6, (2, 6, 80)),
    "80×6": RANDOM.integers(0, 10**6, (2, 80, 6)),
    "13×13, payoffs 0 to 3": RANDOM.integers(0, 4, (2, 13, 13)),
    "13×13 diagonal": [np.diag(np.arange(1, 14))] * 2,
    "20×20": RANDOM.integers(0, 10**6, (2, 20, 20)),
    "Matchups, 45×45": matchups(45),
    "Matchups, 200×200": matchups(200),
    "Matchups in floats, 45×45": rounded_matchups(45),
    "Zero-sum of rank 3, 12×12": low_rank(12, 3),
    "Hotelling, 15×15": hotelling(15),
    "Cournot, 80×80": cournot(80),
    "Nash demand, 12×12": nash_demand(12),
}


def ours(a, b):
    """The count, the processor's seconds, and the clock's."""
    began, started = time.process_time(), time.perf_counter()
    count = len(lhtui.equilibria(lhtui.Game(a, b), all=True))
    return count, time.process_time() - began, time.perf_counter() - started


def lrsnash(a, b):
    """It gets the order of the players that suits it. Returns its count and its seconds."""
    pair = (a, b) if len(a) <= len(a.T) else (b.T, a.T)
    blocks = ("\n".join(" ".join(map(str, row)) for row in payoffs) for payoffs in pair)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "game.txt")
        path.write_text("{} {}\n\n".format(*pair[0].shape) + "\n\n".join(blocks) + "\n")
        began = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        output = subprocess.check_output(["lrsnash", path], text=True, stderr=subprocess.DEVNULL)
    count = int(output.partition("equilibria found:")[2].split()[0])
    return count, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - began


if __name__ == "__main__":
    ours(*RANDOM.integers(0, 3, (2, 11, 11)))
    print("| Game | Equilibria | lhtui, s | On all cores | lrsnash, s | Ratio |\n|---|--:|--:|--:|--:|--:|")
    for name, (a, b) in GAMES.items():
        count, seconds, waited = map(median, zip(*(ours(a, b) for _ in range(3)), strict=True))
        peer = " | "
        if shutil.which("lrsnash") and min(a.shape) < 20:
            their_count, theirs = lrsnash(a, b)
            assert their_count == count
            peer = f"{theirs:.2f} | {theirs / seconds:.1f}×"
        print(f"| {name} | {count:,} | {seconds:.3f} | {waited:.3f} | {peer} |", flush=True)
