"""Races between methods: the paper's account of its rivals, and the two methods that it does not have."""

from collections import defaultdict
from collections.abc import Iterator

from lhtui.sweeps.paper.claims import Claim
from lhtui.sweeps.summary import Point, Results

CLEARLY = 1.5
"""Times come with no standard error, so only one that is this many times another counts as longer."""
LEAST_SECONDS = 0.1
"""A point that takes less in all shows mostly the time of setting up."""
NOT_IN_PAPER = "not tried"

Race = dict[str, Point]
"""The points of one kind of game, by method."""


def _races(results: Results) -> dict[tuple[int, float | None], Race]:
    """By size and rho."""
    races: defaultdict[tuple[int, float | None], Race] = defaultdict(dict)
    for point in results.points:
        races[point.traits["size"][0], point.traits.get("rho")][point.solver.name] = point
    return races


def _milliseconds(point: Point) -> str:
    two_digits = float(f"{point.summary.seconds_a_game * 1000:.2g}")
    return f"{'≥' if point.summary.unfinished else ''}{two_digits:g}"


def _standings(race: Race) -> str:
    """`lh 0.002, support 1.4 ms`."""
    fastest_first = sorted(race.items(), key=lambda entry: entry[1].summary.seconds_a_game)
    times = (f"{name} {_milliseconds(point)}" for name, point in fastest_first)
    return f"{', '.join(times)} ms"


def _wins(race: Race, subject: str, winner: str) -> Claim:
    """The paper's account leaves out capping, so that is shown but not judged."""
    best_other = min(
        point.summary.seconds_a_game for name, point in race.items() if name not in (winner, "capped")
    )
    lead = best_other / race[winner].summary.seconds_a_game
    is_too_short = (
        max(best_other, race[winner].summary.seconds_a_game) * race[winner].summary.games < LEAST_SECONDS
    )
    verdict = None if is_too_short or 1 / CLEARLY < lead < CLEARLY else lead > 1
    return Claim(subject, f"{winner} wins", _standings(race), verdict)


def by_rho(results: Results) -> Iterator[Claim]:
    races = {rho: race for (_, rho), race in _races(results).items()}
    yield _wins(races[0], "small supports, rho 0", "support")
    yield _wins(races[-0.7], "medium ones, rho -0.7", "lh")


def by_size(results: Results) -> Iterator[Claim]:
    for (size, _), race in _races(results).items():
        yield _wins(race, f"small supports, size {size}", "support")


def tracing(results: Results) -> Iterator[Claim]:
    races = _races(results)
    largest = max(size for size, _ in races)
    for (size, rho), race in races.items():
        if size == largest or rho == -0.7:
            plain, traced = race["lh"], race["tracing"]
            pivots = traced.summary.steps.mean / plain.summary.steps.mean
            time = traced.summary.seconds_a_game / plain.summary.seconds_a_game
            ours = f"{pivots:.2f} of lh's pivots, {time:.2f} of its time"
            yield Claim(f"size {size}, rho {rho:g}", NOT_IN_PAPER, ours, None)


def doubling(results: Results) -> Iterator[Claim]:
    for (size, _), race in _races(results).items():
        ours = "; ".join(
            f"{name}: longest {point.summary.steps.max:,}, {point.summary.unfinished} unfinished"
            for name, point in race.items()
        )
        yield Claim(f"size {size}", NOT_IN_PAPER, ours, None)
