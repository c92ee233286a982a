"""The experiments of Codenotti, De Rossi and Pagan (arXiv:0811.3247), and a few of ours.

`FIGURES`, at the end, lists them for `lhtui reproduce`. Each has a function here that compares the results of
its sweep with what the paper claims.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from math import hypot, sqrt
from typing import NamedTuple

from lhtui.engine.methods.options import CAP
from lhtui.sweeps import analysis
from lhtui.sweeps.plan import Plan, make_plan
from lhtui.sweeps.results import Histogram, Results, SweepPoint

PAPER_SECONDS = {
    200: 0.1699, 300: 0.6664, 400: 1.6184, 500: 3.1029, 600: 5.1076, 700: 8.7794,
    800: 10.4485, 900: 16.7848, 1000: 27.7215, 1100: 32.3306, 1200: 57.6926,
}  # fmt: skip
"""The paper's running time of `capped` on one game, by size."""
CLEAR_RATIO = 1.5
"""Times have no standard error, so one counts as longer only if it is this many times the other."""
LEAST_SECONDS = 0.1
"""A point that takes less than this in all measures mostly the time of setting up."""
NOT_IN_PAPER = "not tried"

PointsByMethod = dict[str, SweepPoint]


class Claim(NamedTuple):
    """One statement of the paper, beside what we measured."""

    subject: str
    paper: str
    ours: str
    agrees: bool | None
    """None where there is nothing to compare, or the sample is too small to tell."""


class Experiment(NamedTuple):
    """The options of a sweep, and the number of games for a quick run."""

    options: str
    games: int
    full_games: int = 100_000
    """The paper's sample size, or its usual one where it gives none."""


@dataclass(frozen=True)
class PaperFigure:
    """A figure to reproduce: its sweep, the kind of chart, and the function that checks its claims."""

    name: str
    number: int | str
    """The number of the paper's figure, or else IN_TEXT or OURS."""
    title: str
    chart: str
    sample: Experiment
    compare: Callable[[Results], Iterable[Claim]]
    log: bool = False

    @property
    def place(self) -> str:
        return f"Fig. {self.number}" if isinstance(self.number, int) else self.number

    def plan(self, *, full: bool = False) -> Plan:
        options = dict(option.split("=") for option in self.sample.options.split())
        return make_plan(options | {"games": self.sample.full_games if full else self.sample.games})


def _steps(results: Results) -> Histogram:
    return results.points[0].summary.steps


def _size(point: SweepPoint) -> int:
    """Return the number of strategies of each player. The paper's games are square."""
    return int(point.parameters["size"][0])


def _has_lower_mean(one: SweepPoint, other: SweepPoint) -> bool:
    """Whether the first point's mean is lower than the other's by more than the noise."""
    a, b = one.summary.steps, other.summary.steps
    return b.mean - a.mean > 2 * hypot(a.standard_error, b.standard_error)


def _exponent_claim(results: Results, paper: str, expected: float, tolerance: float) -> Claim:
    fit = analysis.growth(results.points)
    assert fit is not None
    ours = f"{fit.exponent:.2f} ± {fit.margin:.2f} over sizes {fit.smallest:g} to {fit.largest:g}"
    return Claim("growth exponent", paper, ours, abs(fit.exponent - expected) <= tolerance + fit.margin)


def lh_growth(results: Results) -> Iterator[Claim]:
    yield _exponent_claim(results, "about 7", 7, 1)
    if ends := analysis.local_growth(results.points):
        ours = ", ".join(
            f"{fit.exponent:.1f} ± {fit.margin:.1f} over {fit.smallest:g} to {fit.largest:g}" for fit in ends
        )
        steady = abs(ends[0].exponent - ends[1].exponent) <= hypot(ends[0].margin, ends[1].margin)
        yield Claim("slope on log axes", "one polynomial", ours, steady)


def capped_growth(results: Results) -> Iterator[Claim]:
    yield _exponent_claim(results, "1 (linear)", 1, 0.1)


def shortest_growth(results: Results) -> Iterator[Claim]:
    means = [point.summary.steps.mean for point in results.points]
    close = all(abs(mean - 2.8) < 0.25 for mean in means)
    yield Claim("mean", "stable near 2.8", f"{min(means):.2f} to {max(means):.2f}", close)
    first, last = results.points[0], results.points[-1]
    ours = f"from {means[0]:.2f} to {means[-1]:.2f}"
    if _has_lower_mean(last, first) or _has_lower_mean(first, last):
        yield Claim("trend with size", "falls slightly", ours, _has_lower_mean(last, first))
    else:
        yield Claim("trend with size", "falls slightly", f"{ours}, equal within noise", None)


def steps_20(results: Results) -> Iterator[Claim]:
    steps = _steps(results)
    ours = f"{steps.mean:.2f} ± {steps.standard_error:.2f}"
    yield Claim("mean", "27.39", ours, abs(steps.mean - 27.39) <= 4 * steps.standard_error)
    for name, share, paper in (
        ("1st quartile", "0.25", 7),
        ("3rd quartile", "0.75", 34),
        ("95%", "0.95", 91),
        ("99.5%", "0.995", 203),
    ):
        quantile = steps.quantile(share)
        yield Claim(name, str(paper), str(quantile), abs(quantile - paper) <= 0.02 * paper)
    yield from step_shape(results)


def _counts(results: Results) -> Counter[int]:
    steps = _steps(results)
    return Counter(dict(zip(steps.values.tolist(), steps.counts.tolist(), strict=True)))


def _is_clearly_more(one: float, other: float) -> bool:
    """Whether the first count is higher than the other by more than the noise."""
    return one - other > 2 * sqrt(one + other)


def step_shape(results: Results) -> Iterator[Claim]:
    """Check that the mode is 2, and that even and odd step counts form two distributions."""
    counts, mode = _counts(results), _steps(results).mode
    if mode == 2 or _is_clearly_more(counts[mode], counts[2]):
        yield Claim("mode", "2", str(mode), mode == 2)
    else:
        yield Claim("mode", "2", f"{mode}, but 2 is within noise", None)
    # Against the mean of its odd neighbours, an even count shows no excess from the general decline.
    even = sum(counts[k] for k in range(6, 21, 2))
    odd = sum(counts[k - 1] + counts[k + 1] for k in range(6, 21, 2)) / 2
    apart = _is_clearly_more(even, odd) or _is_clearly_more(odd, even)
    ours = f"{even / max(odd, 1):.2f} even runs for each odd one, from 6 to 20 steps"
    if not apart:
        ours += ": too few to tell"
    yield Claim("even and odd steps", "two distributions", ours, apart or None)


def shortest_40(results: Results) -> Iterator[Claim]:
    steps = _steps(results)
    yield Claim("mean", "about 2.8", f"{steps.mean:.2f}", abs(steps.mean - 2.8) < 0.1)
    yield Claim("longest", "12", str(steps.max), steps.max == 12)


def capped_100(results: Results) -> Iterator[Claim]:
    counts = _counts(results)
    rises = sum(
        _is_clearly_more(counts[cut + 2] + counts[cut + 3], counts[cut - 1] + counts[cut])
        for cut in range(10, 101, 10)
    )
    yield Claim("shape", "not monotonic", f"rises again after {rises} of the first 10 cuts", rises > 0)


def small_supports(results: Results) -> Iterator[Claim]:
    supports, half = results.points[0].summary.supports, _size(results.points[0])
    share = supports.counts[supports.values > half].sum() / supports.total
    ours = f"{share:.2%} use over half the strategies"
    yield Claim("large supports", "very rare", ours, bool(share < 0.01))
    yield Claim("mean support", "not stated", f"{supports.mean:.2f}", None)


def covariant_supports(results: Results) -> Iterator[Claim]:
    supports, half = results.points[0].summary.supports, _size(results.points[0])
    ours = f"mean {supports.mean:.1f} of {2 * half} strategies, {supports.mean / 2 / half:.0%}"
    yield Claim("centre", "slightly under half", ours, 0.8 * half <= supports.mean < half)


def covariant_steps(results: Results) -> Iterator[Claim]:
    steps = _steps(results)
    if _size(results.points[0]) == 20:
        yield Claim("mean", "above uniform's 27.39", f"{steps.mean:.1f}", steps.mean > 27.39)
        quartile = steps.quantile("0.25")
        yield Claim("1st quartile", "above uniform's 7", str(quartile), quartile > 7)
    else:
        ours = f"{steps.mean:,.0f} ± {steps.standard_error:,.0f}"
        yield Claim("mean", "above that of steps-100", ours, None)


def fallbacks(results: Results) -> Iterator[Claim]:
    shares = {point.solver[CAP]: point.summary.fallbacks / point.summary.games for point in results.points}
    ours = f"{shares[2]:.1%} at cap 2, {shares[10]:.2%} at cap 10"
    yield Claim("as the cap rises", "fewer", ours, shares[2] > shares[10])
    late = max(share for cap, share in shares.items() if cap > 20)
    yield Claim("above cap 20", "very few", f"at most {late:.3%}", late < 0.001)


def best_cap(results: Results) -> Iterator[Claim]:
    best = analysis.best_cap(results.points)
    assert best is not None
    caps = sorted([best.point.solver[CAP], *best.within_noise])
    ours = f"{best.point.solver[CAP]}; within noise are {', '.join(map(str, caps))}"
    yield Claim("best cap", "10", ours, 10 in caps)


def running_time(results: Results) -> Iterator[Claim]:
    for point in results.points:
        size, at_least = _size(point), "≥" if point.summary.unfinished else ""
        ours = f"{at_least}{point.summary.seconds_per_game * 1000:.2f} ms"
        yield Claim(f"a game of size {size}", f"{PAPER_SECONDS[size]:g} s in 2008", ours, None)


def hardest_rho(results: Results) -> Iterator[Claim]:
    by_rho = {point.parameters["rho"]: point for point in results.points}
    top = max(results.points, key=lambda point: point.summary.steps.mean)
    ours = f"{top.parameters['rho']:g}, with mean {top.summary.steps.mean:.1f}"
    yield Claim("hardest rho", "-0.7", ours, not _has_lower_mean(by_rho[-0.7], top))
    means = [point.summary.steps.mean for rho, point in by_rho.items() if rho >= 0]
    ours = f"from {means[0]:.1f} to {means[-1]:.1f}"
    yield Claim("as rho rises from 0", "fewer steps", ours, means == sorted(means, reverse=True))


def _count_wins(one: list[SweepPoint], other: list[SweepPoint]) -> tuple[int, str]:
    """Count and describe the sizes at which the first curve takes clearly fewer steps than the other."""
    wins = sum(map(_has_lower_mean, one, other))
    last, theirs = one[-1].summary.steps.mean, other[-1].summary.steps.mean
    ours = f"fewer at {wins} of {len(one)} sizes; {last:,.0f} against {theirs:,.0f} at size {_size(one[-1])}"
    return wins, ours


def interleaved(results: Results) -> Iterator[Claim]:
    curves = analysis.curves(results, "size")
    wins, ours = _count_wins(curves["capped"], curves["interleaved"])
    yield Claim("capped against interleaved", "fewer steps", ours, wins == len(curves["capped"]))


def covariant_heuristics(results: Results) -> Iterator[Claim]:
    curves = analysis.curves(results, "size")
    for name in ("capped", "interleaved"):
        wins, ours = _count_wins(curves[name], curves["lh"])
        yield Claim(f"{name} against lh", "unlikely to help", ours, wins == 0)


def _by_size_and_rho(results: Results) -> dict[tuple[int, float | None], PointsByMethod]:
    """Group the points by size and rho, and then by method."""
    groups: defaultdict[tuple[int, float | None], PointsByMethod] = defaultdict(dict)
    for point in results.points:
        groups[_size(point), point.parameters.get("rho")][point.solver.name] = point
    return groups


def _milliseconds(point: SweepPoint) -> str:
    two_digits = float(f"{point.summary.seconds_per_game * 1000:.2g}")
    return f"{'≥' if point.summary.unfinished else ''}{two_digits:g}"


def _fastest_claim(points: PointsByMethod, subject: str, winner: str) -> Claim:
    """Check that `winner` is the fastest method. The paper leaves out `capped`, so that is only shown."""
    seconds = {name: point.summary.seconds_per_game for name, point in points.items()}
    best_other = min(time for name, time in seconds.items() if name not in (winner, "capped"))
    lead = best_other / seconds[winner]
    is_too_short = max(best_other, seconds[winner]) * points[winner].summary.games < LEAST_SECONDS
    verdict = None if is_too_short or 1 / CLEAR_RATIO < lead < CLEAR_RATIO else lead > 1
    times = (f"{name} {_milliseconds(points[name])}" for name in sorted(seconds, key=seconds.__getitem__))
    return Claim(subject, f"{winner} wins", f"{', '.join(times)} ms", verdict)


def rivals(results: Results) -> Iterator[Claim]:
    groups = {rho: points for (_, rho), points in _by_size_and_rho(results).items()}
    yield _fastest_claim(groups[0], "small supports, rho 0", "support")
    yield _fastest_claim(groups[-0.7], "medium supports, rho -0.7", "lh")


def rivals_large(results: Results) -> Iterator[Claim]:
    for (size, _), points in _by_size_and_rho(results).items():
        yield _fastest_claim(points, f"small supports, size {size}", "support")


def tracing(results: Results) -> Iterator[Claim]:
    groups = _by_size_and_rho(results)
    largest = max(size for size, _ in groups)
    for (size, rho), points in groups.items():
        if size == largest or rho == -0.7:
            plain, traced = points["lh"], points["tracing"]
            pivots = traced.summary.steps.mean / plain.summary.steps.mean
            time = traced.summary.seconds_per_game / plain.summary.seconds_per_game
            ours = f"{pivots:.2f} of lh's pivots, {time:.2f} of its time"
            yield Claim(f"size {size}, rho {rho:g}", NOT_IN_PAPER, ours, None)


def doubling(results: Results) -> Iterator[Claim]:
    for (size, _), points in _by_size_and_rho(results).items():
        ours = "; ".join(
            f"{name}: longest {point.summary.steps.max:,}, {point.summary.unfinished} unfinished"
            for name, point in points.items()
        )
        yield Claim(f"size {size}", NOT_IN_PAPER, ours, None)


# About one large game in 4,000 falls back, and its path would never end. Such games are reported.
_LIMIT = "max_steps=100000"
_HARD = "family=covariant rho=-0.7"

_LH_SIZES = Experiment("size=20:200:20", 250)
_CAPPED_SIZES = Experiment(f"size=100:1000:100 cap=10 {_LIMIT}", 1500)
_SHORTEST_SIZES = Experiment("size=10:100:10 method=shortest", 50_000)
_LH_20 = Experiment("size=20", 2_000_000, 7_500_000)
_LH_40 = Experiment("size=40", 400_000, 7_500_000)
_LH_100 = Experiment("size=100", 10_000, 700_000)
_SHORTEST_40 = Experiment("size=40 method=shortest", 100_000)
_CAPPED_100 = Experiment("size=100 cap=10", 100_000)
_CAPS = Experiment("size=100 cap=2:30", 20_000)
_LARGE = Experiment(f"size=200:1200:100 cap=10 {_LIMIT}", 500)
_RHOS = Experiment("size=20 rho=-1:1:0.1", 50_000)
_HARD_20 = Experiment(f"size=20 {_HARD}", 100_000)
_HARD_100 = Experiment(f"size=100 {_HARD}", 600)
_HEURISTICS = Experiment(f"size=20:200:20 method=capped,interleaved {_LIMIT}", 4000)
_HARD_HEURISTICS = Experiment(f"size=10:60:10 method=lh,capped,interleaved {_HARD}", 600)

_BY_TIME = "method=lh,capped,support"
_TIMED = Experiment(f"size=12 rho=-0.7,0 {_BY_TIME},mip", 30, 10_000)
_TIMED_LARGE = Experiment(f"size=20:100:20 {_BY_TIME} max_steps=1000000", 1000)
_TRACED = Experiment("size=25,50,100 rho=-0.9,-0.7,-0.4,0,0.4 method=lh,tracing", 150, 10_000)
_DOUBLED = Experiment(f"size=100:400:100 method=capped,doubling {_LIMIT}", 12_000, 1_000_000)

IN_TEXT, OURS = "in text", "our own"

_ALL = (
    PaperFigure("lh-growth", 1, "Steps of lh against size", "means", _LH_SIZES, lh_growth, log=True),
    PaperFigure("capped-growth", 2, "Steps of capped against size", "means", _CAPPED_SIZES, capped_growth),
    PaperFigure(
        "shortest-growth", 8, "Steps of shortest against size", "means", _SHORTEST_SIZES, shortest_growth
    ),
    PaperFigure("steps-20", 5, "Steps of lh at size 20, with quantiles", "steps", _LH_20, steps_20),
    PaperFigure("steps-40", 6, "Steps of lh at size 40", "steps", _LH_40, step_shape),
    PaperFigure("steps-100", 6, "Steps of lh at size 100", "steps", _LH_100, step_shape),
    PaperFigure("shortest-40", 7, "Steps of shortest at size 40", "steps", _SHORTEST_40, shortest_40),
    PaperFigure("capped-100", 11, "Steps of capped at size 100", "steps", _CAPPED_100, capped_100),
    PaperFigure("supports-20", 4, "Support sizes at size 20", "supports", _LH_20, small_supports),
    PaperFigure("supports-100", 4, "Support sizes at size 100", "supports", _LH_100, small_supports),
    PaperFigure("fallbacks", 9, "Share of fallbacks against the cap", "fallbacks", _CAPS, fallbacks),
    PaperFigure("best-cap", 10, "Mean steps against the cap", "means", _CAPS, best_cap),
    PaperFigure("running-time", 12, "Running time of capped, 200 to 1200", "seconds", _LARGE, running_time),
    PaperFigure("rho", 13, "Steps of lh against rho at size 20", "means", _RHOS, hardest_rho),
    PaperFigure(
        "covariant-supports-20", 14, "Supports at rho -0.7, size 20", "supports", _HARD_20, covariant_supports
    ),
    PaperFigure(
        "covariant-supports-100",
        14,
        "Supports at rho -0.7, size 100",
        "supports",
        _HARD_100,
        covariant_supports,
    ),
    PaperFigure("covariant-steps-20", 15, "Steps at rho -0.7, size 20", "steps", _HARD_20, covariant_steps),
    PaperFigure(
        "covariant-steps-100", 15, "Steps at rho -0.7, size 100", "steps", _HARD_100, covariant_steps
    ),
    PaperFigure("interleaved", IN_TEXT, "capped beside interleaved", "means", _HEURISTICS, interleaved),
    PaperFigure(
        "covariant-heuristics",
        IN_TEXT,
        "Heuristics at rho -0.7",
        "means",
        _HARD_HEURISTICS,
        covariant_heuristics,
        log=True,
    ),
    PaperFigure("rivals", IN_TEXT, "lh and capped race support and mip", "seconds", _TIMED, rivals, log=True),
    PaperFigure(
        "rivals-large",
        IN_TEXT,
        "The race without mip, up to size 100",
        "seconds",
        _TIMED_LARGE,
        rivals_large,
        log=True,
    ),
    PaperFigure(
        "tracing", OURS, "tracing against lh, over rho and size", "means", _TRACED, tracing, log=True
    ),
    PaperFigure("doubling", OURS, "doubling against capped", "means", _DOUBLED, doubling),
)
FIGURES = {figure.name: figure for figure in _ALL}
