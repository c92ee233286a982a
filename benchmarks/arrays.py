"""From a user's two arrays to the answer, beside QuantEcon on the same arrays. Run it on a quiet machine."""

import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path
from statistics import median

import numpy as np
from quantecon import game_theory
from scipy.optimize import linprog

import lhtui

sys.path.insert(0, str(Path(__file__).parents[1]))

from benchmarks.speed import command, ours, quantecon
from tests.support import arrays

LIMIT = 20_000
RANDOM = np.random.default_rng(0)


def floats(n):
    return RANDOM.random((2, n, n))


def digits(n):
    return RANDOM.integers(0, 10, (2, n, n))


def zero_sum(a):
    return a, -a


# How a game is drawn, its cap, and how many are timed.
GAMES = {
    "20×20 floats, lh": (lambda: floats(20), None, 1000),
    "100×100 floats, lh": (lambda: floats(100), None, 60),
    "100×100 floats, capped": (lambda: floats(100), 10, 100),
    "1000×1000 floats, capped": (lambda: floats(1000), 10, 5),
    "300×300 zero-sum floats": (lambda: zero_sum(RANDOM.random((300, 300))), None, 7),
    "20×20 digits": (lambda: digits(20), None, 1000),
    "100×100 digits, capped": (lambda: digits(100), 10, 100),
    "Tournament game, 30×435": (lambda: arrays.tournament(RANDOM, 30), None, 9),
    "Ranking game, 200×200, in rounded floats": (lambda: arrays.ranking(RANDOM, 200), None, 15),
    "200×200 zero-sum, of zeros and ones": (lambda: zero_sum(RANDOM.integers(0, 2, (200, 200))), None, 7),
}


def timed(work, *arguments, **options):
    began = time.process_time()
    result = work(*arguments, **options)
    return time.process_time() - began, result


def solve(a, b, cap=None, limit=LIMIT):
    return lhtui.solve(lhtui.Game(a, b), "capped" if cap else "lh", arithmetic="float", max_steps=limit)


def solve_by_peer(a, b, cap):
    players = [game_theory.Player(payoffs.astype(float, copy=False)) for payoffs in (a, b.T)]
    game = game_theory.NormalFormGame(players)
    return game_theory.lemke_howson(game, capping=cap, max_iter=LIMIT, full_output=True)[1]


def compare():
    print(f"| Game | lhtui, µs a pivot | QuantEcon {version('quantecon')} | Ratio |\n|---|--:|--:|--:|")
    solve(*floats(40))
    for name, (draw, cap, count) in GAMES.items():
        rows = []
        for _ in range(count + 1):
            a, b = draw()
            (seconds, run), (theirs, peer) = timed(solve, a, b, cap), timed(solve_by_peer, a, b, cap)
            pivot, their_pivot = 1e6 * seconds / run.steps, 1e6 * theirs / peer.num_iter
            rows.append((pivot, their_pivot, their_pivot / pivot))
        print("| {} | {:,.2f} | {:,.1f} | {:.1f}× |".format(name, *map(median, zip(*rows[1:], strict=True))))


def value_by_linear_program(a):
    m, n = a.shape
    bounds = [(0, None)] * m + [(None, None)]
    return linprog([0] * m + [-1], np.c_[-a.T, np.ones(n)], np.zeros(n), [[1] * m + [0]], [1], bounds)


def ties():
    print("\n| Game | Steps | lhtui, s | µs a pivot | SciPy's linear program, s |\n|---|--:|--:|--:|--:|")
    margins = arrays.blotto_margins(10, 5)
    for name, a in (("by the margin", margins), ("±1", np.sign(margins))):
        (seconds, run), (peer, _) = timed(solve, a, -a, limit=5000), timed(value_by_linear_program, a)
        steps = f"{run.steps:,}" if run.finished else f"cut at {run.steps:,}"
        pivot = 1e6 * seconds / run.steps
        print(f"| Blotto, paid {name} | {steps} | {seconds:.2f} | {pivot:,.0f} | {peer:.2f} |")
    for size in (8, 14):
        seconds, run = timed(lhtui.solve, lhtui.load(f"hard:{size}"), arithmetic="float")
        print(f"| `hard:{size}` | {run.steps:,} | {seconds:.2f} | {1e6 * seconds / run.steps:,.0f} | |")


def sweeps():
    tied = {"size": 20, "family": "integer"}
    rounds = [(ours(tied, 300_000)[0], ours(tied, 300_000, 2)[0], quantecon(tied, 10_000)) for _ in range(3)]
    one, two, peer = map(median, zip(*rounds, strict=True))
    print(
        f"\ninteger:20 takes {one * 1e9:.0f} ns a pivot, {peer / one:.1f} times as fast as QuantEcon untied."
    )
    print(f"Two workers run it {one / two:.2f} times as fast as one.")
    seconds = [
        [timed(lhtui.sweep, size=100, cap=cap, games=5000, workers=1)[0] for cap in ("2", "2:30")]
        for _ in range(3)
    ]
    print(f"Caps 2 to 30 cost {median(every / alone for alone, every in seconds):.2f} times cap 2 alone.")


def structured():
    for family in ("blotto", "ranking", "tournament", "unit-vector"):
        began = time.process_time()
        (point,) = lhtui.sweep(family=family, workers=1)["points"]
        rate = point["games"] / (time.process_time() - began)
        print(f"{family}: {rate:,.0f} games a second, of {point['mean']:.0f} steps each.")


def files():
    with tempfile.TemporaryDirectory() as folder:
        for size in (50, 1000):
            path, (a, b) = Path(folder, "game.npz"), floats(size)
            np.savez(path, A=a, B=b)
            seconds = median(command("-m", "lhtui", "solve", str(path), "--cap", "10")[0] for _ in range(5))
            print(f"`lhtui solve` of a {size}×{size} .npz takes {seconds:.2f} s.")


if __name__ == "__main__":
    compare()
    ties()
    sweeps()
    structured()
    files()
