"""Words about a result that the command line and the explorer share."""

from fractions import Fraction

from lhtui.engine.methods.solving import Run

_MEANS = {
    "pure": "a scan for a pure equilibrium",
    "lp": "a linear program",
    "lh": "a Lemke-Howson path",
    "doubling": "doubling (Lemke-Howson with restarts)",
    "tracing": "tracing (a path from a prior)",
}


def describe_means(run: Run) -> str:
    """What `auto` found its equilibrium by. It is empty for the other methods, which have only one means."""
    return "" if run.found_by in (None, run.method) else _MEANS[str(run.found_by)]


def kind_of_sum(total: Fraction) -> str:
    """The name for a game whose payoffs add up to `total` in every cell."""
    return "constant-sum" if total else "zero-sum"
