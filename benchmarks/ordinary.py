"""`auto` on games that people build, from two arrays to the answer, beside the best of three peers.

Run it on a quiet machine. It keeps to one core.
"""

import itertools
import math
import multiprocessing
import os
import time
from statistics import geometric_mean

import numpy as np
from quantecon import game_theory
from scipy.optimize import linprog

import lhtui

PATIENCE = 5.0


def actions(n):
    """Both players' actions on a grid from 0 to 1, as two n×n arrays."""
    return np.meshgrid(*[np.linspace(0, 1, n)] * 2, indexing="ij")


def outbids(own, other):
    return (np.sign(own - other) + 1) / 2


def opposed(payoffs):
    return payoffs, -payoffs


def symmetric(payoffs):
    return payoffs, payoffs.T


def quantities(n):
    own, other = actions(n)
    price = np.clip(1.1 - own - other, 0, None)
    return own * (price - 0.1), other * (price - 0.2)


def first_price(n):
    own, other = actions(n)
    return outbids(own, other) * (1 - own), outbids(other, own) * (0.7 - other)


def all_pay(n):
    own, other = actions(n)
    return outbids(own, other) - own, 0.75 * outbids(other, own) - other


def price_war(n, capacity=0.45):
    """Two firms of limited capacity. The dearer one sells to those whom the cheaper cannot serve."""
    own, other = actions(n)
    demand = np.select([own < other, own > other], [1 - own, 1 - own - capacity], (1 - own) / 2)
    return symmetric(own * np.clip(demand, 0, capacity))


def contest(n):
    own, other = (effort + 1 / n for effort in actions(n))
    return symmetric(1 / (1 + (other / own) ** 3) - own)


def duel(n):
    own, other = actions(n)
    return opposed(own - other - np.sign(own - other) * own * other)


def blotto(troops, fields):
    splits = np.array(
        [
            np.bincount(c, minlength=fields)
            for c in itertools.combinations_with_replacement(range(fields), troops)
        ]
    )
    return opposed(np.sign(sum(np.sign(field[:, None] - field) for field in splits.T)))


def search(n):
    own, other = actions(n)
    return opposed(np.exp(-100 * abs(own - other)))


def win_rates(n):
    skill, *styles = np.random.default_rng(0).normal(size=(7, n, 1))
    edge = skill + sum(one @ other.T for one, other in zip(styles[:3], styles[3:], strict=True))
    return symmetric(1 / (1 + np.exp(edge.T - edge)))


def low_rank(n):
    left, right = np.random.default_rng(0).normal(size=(2, n, 10))
    return opposed(left @ right.T)


def covariant(n, rho):
    one, other = np.random.default_rng(0).normal(size=(2, n, n))
    return one, rho * one + math.sqrt(1 - rho**2) * other


GAMES = {
    "Cournot": lambda: quantities(500),
    "First-price auction": lambda: first_price(500),
    "All-pay auction": lambda: all_pay(300),
    "Price war": lambda: price_war(300),
    "Contest": lambda: contest(300),
    "Silent duel": lambda: duel(300),
    "Blotto, paid ±1": lambda: blotto(10, 5),
    "Search on a line": lambda: search(200),
    "Win rates": lambda: win_rates(500),
    "Zero-sum of rank 10": lambda: low_rank(200),
    "Covariant, rho −0.3": lambda: covariant(200, -0.3),
    "Covariant, rho −0.9": lambda: covariant(200, -0.9),
    "Random zero-sum": lambda: covariant(500, -1),
}


def ours(a, b, method="auto"):
    run = lhtui.solve(lhtui.Game(a, b), method, arithmetic="float")
    return run.x, run.y


def quantecon(a, b, capping=None):
    players = [game_theory.Player(np.array(payoffs, float, order="C")) for payoffs in (a, b.T)]
    return game_theory.lemke_howson(game_theory.NormalFormGame(players), max_iter=10**9, capping=capping)


def scipy(a, _):
    result = linprog(-np.ones(a.shape[1]), A_ub=a - a.min() + 1, b_ub=np.ones(len(a)))
    return result.ineqlin.marginals / result.fun, result.x / -result.fun


PEERS = {"QuantEcon": quantecon, "QuantEcon, capped": lambda a, b: quantecon(a, b, 10), "SciPy": scipy}


def _measure(solve, a, b, pipe):
    began = time.perf_counter()
    x, y = map(np.array, solve(a, b))
    seconds = time.perf_counter() - began
    regret = max(((a @ y).max() - x @ a @ y) / np.ptp(a), ((x @ b).max() - x @ b @ y) / np.ptp(b))
    pipe.send(seconds if regret < 1e-6 else math.inf)


def seconds(solve, a, b):
    """Time a solver in a child process. It is infinite if no equilibrium comes within PATIENCE."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe()
    child = context.Process(target=_measure, args=(solve, a, b, sender))
    child.start()
    taken = receiver.recv() if receiver.poll(PATIENCE) else math.inf
    child.kill()
    child.join()
    return taken


def shown(taken):
    return f"{taken:.2g}" if taken < math.inf else f"over {PATIENCE:.0f}"


def main():
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for solve in (ours, lambda a, b: ours(a, b, "tracing"), *PEERS.values()):  # This loads every kernel.
        solve(*covariant(40, -1))
    print("| Game | Size | `auto`, s | Found by | `lh`, s | Best peer, s | Peer | Ratio |")
    print("|---|--:|--:|---|--:|--:|---|--:|")
    ratios = []
    for name, make in GAMES.items():
        a, b = make()
        means = lhtui.solve(lhtui.Game(a, b), "auto").found_by
        peers = [peer for peer in PEERS if peer != "SciPy" or np.ptp(a + b) < 1e-9]
        theirs, peer = min((seconds(PEERS[peer], a, b), peer) for peer in peers)
        auto, plain = seconds(ours, a, b), seconds(lambda a, b: ours(a, b, "lh"), a, b)
        ratios.append(min(theirs, PATIENCE) / auto)
        cells = (
            name,
            len(a),
            shown(auto),
            f"`{means}`",
            shown(plain),
            shown(theirs),
            peer * (theirs < math.inf),
        )
        print("|", " | ".join(map(str, cells)), f"| {ratios[-1]:.3g}× |", flush=True)
    print(f"\nThe geometric mean of the ratios is {geometric_mean(ratios):.1f}.")


if __name__ == "__main__":
    main()
