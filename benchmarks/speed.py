"""Time per pivot beside QuantEcon and Nashpy, then scale. Run it on a quiet machine: `make benchmark`."""

import importlib.util
import json
import os
import platform
import re
import signal
import subprocess
import sys
import tempfile
import time
import warnings
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from statistics import median

import numpy as np

import lhtui

ROUNDS = 3
NASHPY_SECONDS = 2

# The sweep, its games for lhtui, and its games for the others.
SWEEPS = {
    "20×20 lh": ({"size": 20}, 600_000, 20_000),
    "100×100 lh": ({"size": 100}, 2000, 200),
    "100×100 covariant -0.7 lh": ({"size": 100, "rho": -0.7}, 100, 10),
    "100×100 capped": ({"size": 100, "cap": 10}, 80_000, 1000),
    "1000×1000 capped": ({"size": 1000, "cap": 10}, 1200, 3),
}
SCALE = {
    "7.5 million games of size 20": "--size 20 --games 7500000",
    "100,000 games of size 20": "--size 20 --games 100000",
    "A million integer games of size 20": "--family integer --size 20 --games 1000000",
    "4 capped games of size 20,000": "--size 20000 --cap 10 --games 4",
    "4 capped games of size 100,000": "--size 100000 --cap 10 --games 4",
}


def ours(options, games, workers=1):
    """Seconds a pivot and a game for a whole sweep: drawing, pivoting, checking and summing up."""
    began = time.perf_counter()
    (point,) = lhtui.sweep(**options, games=games, workers=workers)["points"]
    seconds = (time.perf_counter() - began) / games
    return seconds / point["mean"], seconds


def their_games(options, count):
    random, shape, rho = np.random.default_rng(0), (2, options["size"], options["size"]), options.get("rho")
    for _ in range(count):
        a, b = random.random(shape) if rho is None else random.standard_normal(shape)
        yield a, b if rho is None else rho * a + (1 - rho**2) ** 0.5 * b


def quantecon(options, games):
    """Seconds a pivot, in the solver's call alone."""
    from quantecon import game_theory

    seconds = pivots = 0
    for a, b in their_games(options, games):
        game = game_theory.NormalFormGame([game_theory.Player(a), game_theory.Player(b.T.copy())])
        began = time.perf_counter()
        _, run = game_theory.lemke_howson(game, max_iter=10**8, capping=options.get("cap"), full_output=True)
        seconds, pivots = seconds + time.perf_counter() - began, pivots + run.num_iter
    return seconds / pivots


def nashpy(options, games):
    """Milliseconds a game, over those that finish. It counts no pivots, and may fail or cycle."""
    import nashpy

    def give_up(*_):
        raise TimeoutError

    seconds, tried = [], min(games, 100 if options["size"] <= 20 else 10)
    signal.signal(signal.SIGALRM, give_up)
    for a, b in their_games(options, tried):
        began = time.perf_counter()
        signal.alarm(NASHPY_SECONDS)
        with suppress(TimeoutError, ValueError), warnings.catch_warnings(action="ignore"):
            nashpy.Game(a, b).lemke_howson(initial_dropped_label=0)
            seconds.append(time.perf_counter() - began)
        signal.alarm(0)
    finish = f"{len(seconds)} of {tried} finish"
    return f"{1e3 * sum(seconds) / len(seconds):,.1f} ({finish})" if seconds else finish


def compare():
    peers = {name for name in ("quantecon", "nashpy") if importlib.util.find_spec(name)}
    print(*(f"{name} {version(name)}" for name in ("lhtui", "numba", *sorted(peers))), sep=", ")
    print(
        "\n| Sweep | lhtui, ns a pivot | QuantEcon | Ratio | lhtui, ms a game | Nashpy |\n"
        "|---|--:|--:|--:|--:|--:|"
    )
    ours({"size": 3}, 1)
    if "quantecon" in peers:
        quantecon({"size": 3, "cap": 10}, 1)
    for name, (options, games, peer_games) in SWEEPS.items():
        rounds = [
            (*ours(options, games), "quantecon" in peers and quantecon(options, peer_games))
            for _ in range(ROUNDS)
        ]
        pivot, game, theirs = map(median, zip(*rounds, strict=True))
        cells = [name, f"{pivot * 1e9:,.0f}"]
        cells += [f"{theirs * 1e9:,.0f}", f"{theirs / pivot:,.1f}×"] if theirs else ["not installed", ""]
        if "nashpy" not in peers or "cap" in options:
            other = "no capping" if "nashpy" in peers else "not installed"
        else:
            other = nashpy(options, peer_games)
        print(f"| {' | '.join(cells)} | {game * 1e3:.3g} | {other} |", flush=True)
    options, games, _ = SWEEPS["100×100 capped"]
    gain = median(ours(options, games)[0] / ours(options, games, workers=2)[0] for _ in range(ROUNDS))
    print(f"\nTwo workers run {gain:.2f} times as fast as one.")


def command(*words, **variables):
    """The seconds and peak megabytes of a whole process. A small parent keeps this one's memory out."""
    script = (
        "import resource, subprocess, sys\n"
        "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)\n"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    began = time.perf_counter()
    output = subprocess.check_output(
        [sys.executable, "-S", "-c", script, sys.executable, *words], env=os.environ | variables
    )
    return time.perf_counter() - began, json.loads(output) / (2**20 if sys.platform == "darwin" else 2**10)


def scale():
    print("\n| Whole process, on all cores | Seconds | Peak MB |\n|---|--:|--:|")
    row = "| {} | {:.1f} | {:.0f} |".format
    for name, options in SCALE.items():
        print(row(name, *command("-m", "lhtui", "sweep", *options.split(), "--json")), flush=True)
    with tempfile.TemporaryDirectory() as folder:
        print(
            row(
                "A first sweep, which compiles",
                *command("-m", "lhtui", "sweep", "--games", "1", XDG_CACHE_HOME=folder),
            )
        )
        for size in (1000, 3162):
            path, payoffs = Path(folder, "game.nfg"), np.random.default_rng(0).random((size, 2 * size))
            np.savetxt(path, payoffs, "%.6f", header=f'NFG 1 R "" {{"" ""}} {{{size} {size}}}', comments="")
            print(
                row(
                    f"Reading a {size}×{size} `.nfg` of decimals",
                    *command("-c", f"import lhtui; lhtui.load({str(path)!r})"),
                )
            )


def processor():
    with suppress(OSError, TypeError):
        return re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[1]
    return platform.machine()


if __name__ == "__main__":
    print(f"{processor()}, {os.cpu_count()} cores, Python {platform.python_version()}", end=", ")
    compare()
    scale()
