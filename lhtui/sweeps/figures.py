"""The experiments of Codenotti, De Rossi and Pagan (arXiv:0811.3247), one for each figure and table."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from lhtui.sweeps import claims
from lhtui.sweeps.claims import Claim
from lhtui.sweeps.plan import Plan, make_plan
from lhtui.sweeps.summary import Results

UNSTATED = 100_000
"""Games for `--full` where the paper gives no sample size: its usual one."""


@dataclass(frozen=True)
class Figure:
    name: str
    title: str
    chart: str
    options: str
    games: int
    full_games: int
    compare: Callable[[Results], Iterable[Claim]]

    @property
    def log(self) -> bool:
        """Whether the chart reads better on log axes."""
        return self.name in ("lh-growth", "covariant-heuristics")

    def plan(self, *, full: bool = False) -> Plan:
        options = dict(option.split("=") for option in self.options.split())
        return make_plan(options | {"games": self.full_games if full else self.games})


# A fallback in a large game would never end, so those sweeps have a step limit, and report any that meet it.
_LIMIT = "max_steps=1000000"
_HARD = "family=covariant rho=-0.7"

FIGURES = {
    figure.name: figure
    for figure in (
        Figure(
            "lh-growth", "Steps of lh against size", "means", "size=20:200:20", 300, 100_000, claims.lh_growth
        ),
        Figure(
            "capped-growth",
            "Steps of capped against size",
            "means",
            f"size=100:1000:100 cap=10 {_LIMIT}",
            1500,
            UNSTATED,
            claims.capped_growth,
        ),
        Figure(
            "shortest-growth",
            "Steps of shortest against size",
            "means",
            "size=10:100:10 method=shortest",
            20_000,
            UNSTATED,
            claims.shortest_growth,
        ),
        Figure(
            "steps-20",
            "Steps of lh at size 20, with quantiles",
            "steps",
            "size=20",
            2_000_000,
            7_500_000,
            claims.steps_20,
        ),
        Figure(
            "steps-40", "Steps of lh at size 40", "steps", "size=40", 400_000, 7_500_000, claims.step_shape
        ),
        Figure(
            "steps-100", "Steps of lh at size 100", "steps", "size=100", 10_000, 700_000, claims.step_shape
        ),
        Figure(
            "shortest-40",
            "Steps of shortest at size 40",
            "steps",
            "size=40 method=shortest",
            100_000,
            100_000,
            claims.shortest_40,
        ),
        Figure(
            "capped-100",
            "Steps of capped at size 100",
            "steps",
            "size=100 cap=10",
            100_000,
            UNSTATED,
            claims.capped_100,
        ),
        Figure(
            "supports-20",
            "Support sizes at size 20",
            "supports",
            "size=20",
            2_000_000,
            7_500_000,
            claims.small_supports,
        ),
        Figure(
            "supports-100",
            "Support sizes at size 100",
            "supports",
            "size=100",
            10_000,
            700_000,
            claims.small_supports,
        ),
        Figure(
            "fallbacks",
            "Share of fallbacks against the cap",
            "fallbacks",
            "size=100 cap=2:30",
            20_000,
            UNSTATED,
            claims.fallbacks,
        ),
        Figure(
            "best-cap",
            "Mean steps against the cap",
            "means",
            "size=100 cap=2:30",
            20_000,
            UNSTATED,
            claims.best_cap,
        ),
        Figure(
            "running-time",
            "Running time of capped, 200 to 1200",
            "seconds",
            f"size=200:1200:100 cap=10 {_LIMIT}",
            500,
            UNSTATED,
            claims.running_time,
        ),
        Figure(
            "rho",
            "Steps of lh against rho at size 20",
            "means",
            "size=20 rho=-1:1:0.1",
            50_000,
            UNSTATED,
            claims.hardest_rho,
        ),
        Figure(
            "covariant-supports-20",
            "Support sizes at rho -0.7, size 20",
            "supports",
            f"size=20 {_HARD}",
            200_000,
            200_000,
            claims.large_supports,
        ),
        Figure(
            "covariant-supports-100",
            "Support sizes at rho -0.7, size 100",
            "supports",
            f"size=100 {_HARD}",
            1000,
            UNSTATED,
            claims.large_supports,
        ),
        Figure(
            "covariant-steps-20",
            "Steps at rho -0.7, size 20",
            "steps",
            f"size=20 {_HARD}",
            200_000,
            200_000,
            claims.shifted_right,
        ),
        Figure(
            "covariant-steps-100",
            "Steps at rho -0.7, size 100",
            "steps",
            f"size=100 {_HARD}",
            1000,
            UNSTATED,
            claims.shifted_right,
        ),
        Figure(
            "interleaved",
            "capped beside interleaved",
            "means",
            f"size=20:200:20 method=capped,interleaved {_LIMIT}",
            4000,
            UNSTATED,
            claims.interleaved,
        ),
        Figure(
            "covariant-heuristics",
            "Do heuristics help at rho -0.7?",
            "means",
            f"size=10:60:10 method=lh,capped,interleaved {_HARD}",
            1500,
            UNSTATED,
            claims.no_help,
        ),
    )
}
