"""The games that come with lhtui: a sample's name goes in, and the path of its `.nfg` comes out."""

from pathlib import Path

NAMES = (
    "von-stengel",
    "paper",
    "prisoners-dilemma",
    "matching-pennies",
    "battle-of-the-sexes",
    "rock-paper-scissors",
    "stag-hunt",
    "hawk-dove",
    "coordination",
    "degenerate",
    "continuum",
    "ultimatum",
    "unreachable",
    "many-equilibria",
    "detour",
    "hard",
)
"""In the order of a first tour. Each file's comment says what it teaches."""


def path(name: str) -> Path:
    """A wheel has the files beside this module; a checkout has them at its top."""
    installed = Path(__file__).with_name("sample_games")
    return (installed if installed.is_dir() else Path(__file__).parents[2] / "sample_games") / f"{name}.nfg"
