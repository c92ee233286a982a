"""The experiments of Codenotti, De Rossi and Pagan (arXiv:0811.3247), and a few of ours."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from lhtui.sweeps.paper import claims, rivals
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
    number: int | str
    """The paper's number for it, or where else it comes from."""
    title: str
    chart: str
    sample: Sample
    compare: Callable[[Results], Iterable[Claim]]
    log: bool = False

    @property
    def place(self) -> str:
        return f"Fig. {self.number}" if isinstance(self.number, int) else self.number

    def plan(self, *, full: bool = False) -> Plan:
        options = dict(option.split("=") for option in self.sample.options.split())
        return make_plan(options | {"games": self.sample.full_games if full else self.sample.games})


# About one large game in 4,000 falls back, and its path would never end. Such games are reported.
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

_BY_TIME = "method=lh,capped,support"
_CITED = Sample(f"size=12 rho=-0.7,0 {_BY_TIME},mip", 30, 10_000)
_CITED_LARGE = Sample(f"size=20:100:20 {_BY_TIME} max_steps=1000000", 1000)
_TRACED = Sample("size=25,50,100 rho=-0.9,-0.7,-0.4,0,0.4 method=lh,tracing", 150, 10_000)
_DOUBLED = Sample(f"size=100:400:100 method=capped,doubling {_LIMIT}", 12_000, 1_000_000)

IN_TEXT, OURS = "text", "ours"

_ALL = (
    Figure("lh-growth", 1, "Steps of lh against size", "means", _LH_SIZES, claims.lh_growth, log=True),
    Figure("capped-growth", 2, "Steps of capped against size", "means", _CAPPED_SIZES, claims.capped_growth),
    Figure(
        "shortest-growth", 8, "Steps of shortest against size", "means", _SHORTEST_SIZES, claims.stays_short
    ),
    Figure("steps-20", 5, "Steps of lh at size 20, with quantiles", "steps", _LH_20, claims.steps_20),
    Figure("steps-40", 6, "Steps of lh at size 40", "steps", _LH_40, claims.step_shape),
    Figure("steps-100", 6, "Steps of lh at size 100", "steps", _LH_100, claims.step_shape),
    Figure("shortest-40", 7, "Steps of shortest at size 40", "steps", _SHORTEST_40, claims.shortest_40),
    Figure("capped-100", 11, "Steps of capped at size 100", "steps", _CAPPED_100, claims.capped_100),
    Figure("supports-20", 4, "Support sizes at size 20", "supports", _LH_20, claims.small_supports),
    Figure("supports-100", 4, "Support sizes at size 100", "supports", _LH_100, claims.small_supports),
    Figure("fallbacks", 9, "Share of fallbacks against the cap", "fallbacks", _CAPS, claims.fallbacks),
    Figure("best-cap", 10, "Mean steps against the cap", "means", _CAPS, claims.best_cap),
    Figure("running-time", 12, "Running time of capped, 200 to 1200", "seconds", _LARGE, claims.running_time),
    Figure("rho", 13, "Steps of lh against rho at size 20", "means", _RHOS, claims.hardest_rho),
    Figure(
        "covariant-supports-20", 14, "Supports at rho -0.7, size 20", "supports", _HARD_20, claims.near_half
    ),
    Figure(
        "covariant-supports-100",
        14,
        "Supports at rho -0.7, size 100",
        "supports",
        _HARD_100,
        claims.near_half,
    ),
    Figure("covariant-steps-20", 15, "Steps at rho -0.7, size 20", "steps", _HARD_20, claims.shifted_right),
    Figure(
        "covariant-steps-100", 15, "Steps at rho -0.7, size 100", "steps", _HARD_100, claims.shifted_right
    ),
    Figure("interleaved", IN_TEXT, "capped beside interleaved", "means", _RIVALS, claims.interleaved),
    Figure(
        "covariant-heuristics",
        IN_TEXT,
        "Heuristics at rho -0.7",
        "means",
        _HARD_RIVALS,
        claims.no_help,
        log=True,
    ),
    Figure(
        "rivals", IN_TEXT, "lh and capped race support and mip", "seconds", _CITED, rivals.by_rho, log=True
    ),
    Figure(
        "rivals-large",
        IN_TEXT,
        "The race without mip, up to size 100",
        "seconds",
        _CITED_LARGE,
        rivals.by_size,
        log=True,
    ),
    Figure(
        "tracing", OURS, "tracing against lh, over rho and size", "means", _TRACED, rivals.tracing, log=True
    ),
    Figure("doubling", OURS, "doubling against capped", "means", _DOUBLED, rivals.doubling),
)
FIGURES = {figure.name: figure for figure in _ALL}
