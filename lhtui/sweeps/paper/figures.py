"""The experiments of Codenotti, De Rossi and Pagan (arXiv:0811.3247), one for each figure and table."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from lhtui.sweeps.paper import claims
from lhtui.sweeps.paper.claims import Claim
from lhtui.sweeps.plan import Plan, make_plan
from lhtui.sweeps.summary import Results


class Sample(NamedTuple):
    options: str
    games: int
    full_games: int = 100_000
    """The paper's sample size, or its usual one where it gives none."""


@dataclass(frozen=True)
class Figure:
    name: str
    title: str
    chart: str
    sample: Sample
    compare: Callable[[Results], Iterable[Claim]]
    log: bool = False

    def plan(self, *, full: bool = False) -> Plan:
        options = dict(option.split("=") for option in self.sample.options.split())
        return make_plan(options | {"games": self.sample.full_games if full else self.sample.games})


# About one large game in 5,000 falls back, and its path would never end. Such games are reported.
_LIMIT = "max_steps=100000"
_HARD = "family=covariant rho=-0.7"

_LH_SIZES = Sample("size=20:200:20", 250)
_CAPPED_SIZES = Sample(f"size=100:1000:100 cap=10 {_LIMIT}", 1500)
_SHORTEST_SIZES = Sample("size=10:100:10 method=shortest", 50_000)
_LH_20 = Sample("size=20", 2_000_000, 7_500_000)
_LH_40 = Sample("size=40", 400_000, 7_500_000)
_LH_100 = Sample("size=100", 10_000, 700_000)
_SHORTEST_40 = Sample("size=40 method=shortest", 100_000)
_CAPPED_100 = Sample("size=100 cap=10", 100_000)
_CAPS = Sample("size=100 cap=2:30", 20_000)
_LARGE = Sample(f"size=200:1200:100 cap=10 {_LIMIT}", 500)
_RHOS = Sample("size=20 rho=-1:1:0.1", 50_000)
_HARD_20 = Sample(f"size=20 {_HARD}", 100_000)
_HARD_100 = Sample(f"size=100 {_HARD}", 600)
_RIVALS = Sample(f"size=20:200:20 method=capped,interleaved {_LIMIT}", 4000)
_HARD_RIVALS = Sample(f"size=10:60:10 method=lh,capped,interleaved {_HARD}", 600)

_ALL = (
    Figure("lh-growth", "Steps of lh against size", "means", _LH_SIZES, claims.lh_growth, log=True),
    Figure("capped-growth", "Steps of capped against size", "means", _CAPPED_SIZES, claims.capped_growth),
    Figure("shortest-growth", "Steps of shortest against size", "means", _SHORTEST_SIZES, claims.stays_short),
    Figure("steps-20", "Steps of lh at size 20, with quantiles", "steps", _LH_20, claims.steps_20),
    Figure("steps-40", "Steps of lh at size 40", "steps", _LH_40, claims.step_shape),
    Figure("steps-100", "Steps of lh at size 100", "steps", _LH_100, claims.step_shape),
    Figure("shortest-40", "Steps of shortest at size 40", "steps", _SHORTEST_40, claims.shortest_40),
    Figure("capped-100", "Steps of capped at size 100", "steps", _CAPPED_100, claims.capped_100),
    Figure("supports-20", "Support sizes at size 20", "supports", _LH_20, claims.small_supports),
    Figure("supports-100", "Support sizes at size 100", "supports", _LH_100, claims.small_supports),
    Figure("fallbacks", "Share of fallbacks against the cap", "fallbacks", _CAPS, claims.fallbacks),
    Figure("best-cap", "Mean steps against the cap", "means", _CAPS, claims.best_cap),
    Figure("running-time", "Running time of capped, 200 to 1200", "seconds", _LARGE, claims.running_time),
    Figure("rho", "Steps of lh against rho at size 20", "means", _RHOS, claims.hardest_rho),
    Figure("covariant-supports-20", "Supports at rho -0.7, size 20", "supports", _HARD_20, claims.near_half),
    Figure(
        "covariant-supports-100", "Supports at rho -0.7, size 100", "supports", _HARD_100, claims.near_half
    ),
    Figure("covariant-steps-20", "Steps at rho -0.7, size 20", "steps", _HARD_20, claims.shifted_right),
    Figure("covariant-steps-100", "Steps at rho -0.7, size 100", "steps", _HARD_100, claims.shifted_right),
    Figure("interleaved", "capped beside interleaved", "means", _RIVALS, claims.interleaved),
    Figure("covariant-heuristics", "Heuristics at rho -0.7", "means", _HARD_RIVALS, claims.no_help, log=True),
)
FIGURES = {figure.name: figure for figure in _ALL}
