"""All methods. The flags, dialogs and sweeps know only what is declared here.

`lhtui --help` reads these declarations and must not wait for NumPy or FLINT. So a method's own module is
imported only when one of its functions is called.
"""

from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module
from typing import Any

from lhtui.common.errors import read_choice, read_int
from lhtui.common.options import Registry
from lhtui.engine.methods.method import Method, Solver
from lhtui.engine.methods.options import CAP, LABEL, OBJECTIVE, PRIOR


def _lazy(module: str, function: str) -> Callable[..., Any]:
    """A function of a module in this package, which is imported on the first call."""
    load = cache(lambda: getattr(import_module(f"{__package__}.{module}"), function))
    return lambda *arguments, **options: load()(*arguments, **options)


LH = Method(
    name="lh",
    summary="the Lemke-Howson algorithm: drop a label and follow its path",
    options=[LABEL],
    rule=_lazy("lemke_howson", "lh"),
    header_format="drop {label}",
)
CAPPED = Method(
    name="capped",
    summary="give up a path after a few pivots, and try the next label",
    options=[LABEL, CAP],
    rule=_lazy("lemke_howson", "capped"),
    header_format="capped at {cap} from label {label}",
)
DOUBLING = Method(
    name="doubling",
    summary="like capped, but double the cap after each round of labels",
    options=[LABEL, CAP],
    rule=_lazy("lemke_howson", "doubling"),
    header_format="doubling cap {cap} from label {label}",
)
INTERLEAVED = Method(
    name="interleaved",
    summary="follow all paths at once, one pivot each, until one ends",
    rule=_lazy("lemke_howson", "interleaved"),
)
SHORTEST = Method(
    name="shortest",
    summary="follow the shortest of all the labels' paths",
    rule=_lazy("lemke_howson", "shortest"),
)
TRACING = Method(
    name="tracing",
    summary="start from a prior belief about what each player will do",
    options=[PRIOR],
    find=_lazy("tracing", "find"),
    kernel="tracing",
    find_series=_lazy("tracing", "find_series"),
)
SUPPORT = Method(
    name="support",
    summary="look first for equilibria that play few strategies",
    find=_lazy("support", "find"),
    step="pair of supports",
    kernel="support",
    find_series=_lazy("support", "find_series"),
)
MIP = Method(
    name="mip",
    summary="solve a mixed-integer program, which can maximise welfare",
    options=[OBJECTIVE],
    find=_lazy("mip", "find"),
    step="node",
    warm_up=_lazy("mip", "start_highs"),
)
SYMMETRIC = Method(
    name="symmetric",
    summary="find an equilibrium in which both play the same strategy",
    options=[LABEL],
    find=_lazy("symmetric", "find"),
    header_format="symmetric, drop {label}",
    obstacle=_lazy("symmetric", "obstacle"),
    last_label=lambda game: game.shape[0],
)
AUTO = Method(
    name="auto",
    summary="find any equilibrium, by whichever means is quickest",
    find=_lazy("auto", "find"),
    kernel="tracing",
    find_series=_lazy("auto", "find_series"),
)

METHODS = Registry(
    "method", LH, CAPPED, DOUBLING, INTERLEAVED, SHORTEST, TRACING, SUPPORT, MIP, SYMMETRIC, AUTO
)
_PURPOSES = {
    "To begin with": (AUTO, LH, CAPPED),
    "To avoid long paths": (DOUBLING, INTERLEAVED, SHORTEST),
    "To select an equilibrium": (TRACING, SUPPORT, MIP, SYMMETRIC),
}


def purposes() -> dict[Method, str]:
    """What each method is for, in the order in which methods are offered to the user."""
    known = {method: purpose for purpose, methods in _PURPOSES.items() for method in methods}
    return known | {method: "Others" for method in METHODS.values() if method not in known}


def read_solver(name: object, given: Mapping[str, object], labels: int) -> Solver:
    """The solver with this method and these options, checked for a game with this number of labels."""
    solver, options = Solver(METHODS.named(name)), METHODS.options
    for key, value in given.items():
        option = options[read_choice("option", key, list(options))]
        solver = solver.changed(
            option, read_int(key, value, 1, labels) if option is LABEL else option.read(value)
        )
    return solver
