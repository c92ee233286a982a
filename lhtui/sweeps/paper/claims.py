"""The paper's figures and claims, each beside what a sweep measured."""

from collections import Counter
from collections.abc import Iterator
from math import hypot, sqrt
from typing import NamedTuple

from lhtui.engine.methods.method import CAP
from lhtui.sweeps import analysis
from lhtui.sweeps.summary import Histogram, Point, Results

PAPER_SECONDS = {
    200: 0.1699, 300: 0.6664, 400: 1.6184, 500: 3.1029, 600: 5.1076, 700: 8.7794,
    800: 10.4485, 900: 16.7848, 1000: 27.7215, 1100: 32.3306, 1200: 57.6926,
}  # fmt: skip


class Claim(NamedTuple):
    subject: str
    paper: str
    ours: str
    agrees: bool | None
    """None where there is nothing to compare, or the sample is too small to tell."""


def _steps(results: Results) -> Histogram:
    return results.points[0].summary.steps


def _size(point: Point) -> int:
    """The paper's games are square."""
    return int(point.traits["size"][0])


def _less(one: Point, other: Point) -> bool:
    """Whether a mean is lower by more than the noise."""
    a, b = one.summary.steps, other.summary.steps
    return b.mean - a.mean > 2 * hypot(a.standard_error, b.standard_error)


def _exponent(results: Results, paper: str, expected: float, tolerance: float) -> Claim:
    fit = analysis.growth(results.points)
    assert fit is not None
    ours = f"{fit.exponent:.2f} ± {fit.margin:.2f} over sizes {fit.smallest:g} to {fit.largest:g}"
    return Claim("growth exponent", paper, ours, abs(fit.exponent - expected) <= tolerance + fit.margin)


def lh_growth(results: Results) -> Iterator[Claim]:
    yield _exponent(results, "about 7", 7, 1)
    if ends := analysis.local_growth(results.points):
        ours = ", ".join(
            f"{fit.exponent:.1f} ± {fit.margin:.1f} over {fit.smallest:g} to {fit.largest:g}" for fit in ends
        )
        steady = abs(ends[0].exponent - ends[1].exponent) <= hypot(ends[0].margin, ends[1].margin)
        yield Claim("slope on log axes", "one polynomial", ours, steady)


def capped_growth(results: Results) -> Iterator[Claim]:
    yield _exponent(results, "1 (linear)", 1, 0.1)


def stays_short(results: Results) -> Iterator[Claim]:
    means = [point.summary.steps.mean for point in results.points]
    close = all(abs(mean - 2.8) < 0.25 for mean in means)
    yield Claim("mean", "stable near 2.8", f"{min(means):.2f} to {max(means):.2f}", close)
    first, last = results.points[0], results.points[-1]
    ours = f"from {means[0]:.2f} to {means[-1]:.2f}"
    if _less(last, first) or _less(first, last):
        yield Claim("trend with size", "falls slightly", ours, _less(last, first))
    else:
        yield Claim("trend with size", "falls slightly", f"{ours}, level within noise", None)


def steps_20(results: Results) -> Iterator[Claim]:
    steps = _steps(results)
    yield Claim(
        "mean",
        "27.39",
        f"{steps.mean:.2f} ± {steps.standard_error:.2f}",
        abs(steps.mean - 27.39) <= 4 * steps.standard_error,
    )
    for name, share, paper in (
        ("1st quartile", "0.25", 7),
        ("3rd quartile", "0.75", 34),
        ("95%", "0.95", 91),
        ("99.5%", "0.995", 203),
    ):
        ours = steps.quantile(share)
        yield Claim(name, str(paper), str(ours), abs(ours - paper) <= 0.02 * paper)
    yield from step_shape(results)


def _counts(results: Results) -> Counter[int]:
    steps = _steps(results)
    return Counter(dict(zip(steps.values.tolist(), steps.counts.tolist(), strict=True)))


def _more(one: float, other: float) -> bool:
    """Whether a count is higher by more than the noise."""
    return one - other > 2 * sqrt(one + other)


def step_shape(results: Results) -> Iterator[Claim]:
    counts, mode = _counts(results), _steps(results).mode
    if mode == 2 or _more(counts[mode], counts[2]):
        yield Claim("mode", "2", str(mode), mode == 2)
    else:
        yield Claim("mode", "2", f"{mode}, level with 2 within noise", None)
    # Against the mean of its odd neighbours, an even count shows no excess from the general decline.
    even = sum(counts[k] for k in range(6, 21, 2))
    odd = sum(counts[k - 1] + counts[k + 1] for k in range(6, 21, 2)) / 2
    apart = _more(even, odd) or _more(odd, even)
    ours = f"{even / max(odd, 1):.2f} even for each odd, from 6 to 20 steps"
    yield Claim(
        "even and odd steps",
        "two distributions",
        ours if apart else f"{ours}: too few to tell",
        apart or None,
    )


def shortest_40(results: Results) -> Iterator[Claim]:
    steps = _steps(results)
    yield Claim("mean", "about 2.8", f"{steps.mean:.2f}", abs(steps.mean - 2.8) < 0.1)
    yield Claim("longest", "12", str(steps.max), steps.max == 12)


def capped_100(results: Results) -> Iterator[Claim]:
    counts = _counts(results)
    rises = sum(
        _more(counts[cut + 2] + counts[cut + 3], counts[cut - 1] + counts[cut]) for cut in range(10, 101, 10)
    )
    yield Claim("shape", "not monotonic", f"rises again after {rises} of the first 10 cuts", rises > 0)


def _half_size(results: Results) -> tuple[Histogram, int]:
    point = results.points[0]
    return point.summary.supports, _size(point)


def small_supports(results: Results) -> Iterator[Claim]:
    supports, half = _half_size(results)
    share = supports.counts[supports.values > half].sum() / supports.total
    yield Claim(
        "large supports", "very rare", f"{share:.2%} use over half the strategies", bool(share < 0.01)
    )
    yield Claim("mean support", "not stated", f"{supports.mean:.2f}", None)


def near_half(results: Results) -> Iterator[Claim]:
    supports, half = _half_size(results)
    ours = f"mean {supports.mean:.1f} of {2 * half} strategies, {supports.mean / 2 / half:.0%}"
    yield Claim("centre", "slightly under half", ours, 0.8 * half <= supports.mean < half)


def shifted_right(results: Results) -> Iterator[Claim]:
    steps = _steps(results)
    if _size(results.points[0]) == 20:
        yield Claim("mean", "above uniform's 27.39", f"{steps.mean:.1f}", steps.mean > 27.39)
        yield Claim(
            "1st quartile", "above uniform's 7", str(steps.quantile("0.25")), steps.quantile("0.25") > 7
        )
    else:
        yield Claim(
            "mean", "above that of steps-100", f"{steps.mean:,.0f} ± {steps.standard_error:,.0f}", None
        )


def fallbacks(results: Results) -> Iterator[Claim]:
    shares = {point.solver[CAP]: point.summary.fallbacks / point.summary.games for point in results.points}
    yield Claim(
        "as the cap rises", "fewer", f"{shares[2]:.1%} at 2, {shares[10]:.2%} at 10", shares[2] > shares[10]
    )
    late = max(share for cap, share in shares.items() if cap > 20)
    yield Claim("above cap 20", "very few", f"at most {late:.3%}", late < 0.001)


def best_cap(results: Results) -> Iterator[Claim]:
    best = analysis.best_cap(results.points)
    assert best is not None
    caps = sorted([best.point.solver[CAP], *best.level])
    yield Claim("best cap", "10", f"{best.point.solver[CAP]}; level: {', '.join(map(str, caps))}", 10 in caps)


def running_time(results: Results) -> Iterator[Claim]:
    for point in results.points:
        paper, ours = PAPER_SECONDS[_size(point)], point.summary.seconds_a_game
        yield Claim(
            f"a game of size {_size(point)}",
            f"{paper:g} s in 2008",
            f"{'≥' if point.summary.unfinished else ''}{ours * 1000:.2f} ms",
            None,
        )


def hardest_rho(results: Results) -> Iterator[Claim]:
    by_rho = {point.traits["rho"]: point for point in results.points}
    top = max(results.points, key=lambda point: point.summary.steps.mean)
    ours = f"{top.traits['rho']:g}, with mean {top.summary.steps.mean:.1f}"
    yield Claim("hardest rho", "-0.7", ours, not _less(by_rho[-0.7], top))
    means = [point.summary.steps.mean for rho, point in by_rho.items() if rho >= 0]
    yield Claim(
        "as rho rises from 0",
        "fewer steps",
        f"from {means[0]:.1f} to {means[-1]:.1f}",
        means == sorted(means, reverse=True),
    )


def _wins(one: list[Point], other: list[Point]) -> tuple[int, str]:
    wins = sum(map(_less, one, other))
    last, theirs = one[-1].summary.steps.mean, other[-1].summary.steps.mean
    return (
        wins,
        f"fewer at {wins} of {len(one)} sizes; {last:,.0f} against {theirs:,.0f} at {_size(one[-1])}",
    )


def interleaved(results: Results) -> Iterator[Claim]:
    curves = analysis.curves(results, "size")
    wins, ours = _wins(curves["capped"], curves["interleaved"])
    yield Claim("capped against interleaved", "fewer steps", ours, wins == len(curves["capped"]))


def no_help(results: Results) -> Iterator[Claim]:
    curves = analysis.curves(results, "size")
    for name in ("capped", "interleaved"):
        wins, ours = _wins(curves[name], curves["lh"])
        yield Claim(f"{name} against lh", "unlikely to help", ours, wins == 0)
