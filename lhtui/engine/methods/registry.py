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
    summary="one path, from the label that is dropped",
    options=[LABEL],
    rule=_lazy("lemke_howson", "lh"),
    header_format="drop {label}",
)
CAPPED = Method(
    name="capped",
    summary="labels in turn, each cut after so many pivots",
    options=[LABEL, CAP],
    rule=_lazy("lemke_howson", "capped"),
    header_format="capped at {cap} from {label}",
)
DOUBLING = Method(
    name="doubling",
    summary="as capped, but round after round with twice the cap",
    options=[LABEL, CAP],
    rule=_lazy("lemke_howson", "doubling"),
    header_format="doubling cap {cap} from {label}",
)
INTERLEAVED = Method(
    name="interleaved",
    summary="one pivot for each label in turn, until a path ends",
    rule=_lazy("lemke_howson", "interleaved"),
)
SHORTEST = Method(
    name="shortest", summary="the shortest of all labels' paths", rule=_lazy("lemke_howson", "shortest")
)
TRACING = Method(
    name="tracing",
    summary="Lemke's algorithm from a prior, whose weight falls from 1 to 0",
    options=[PRIOR],
    find=_lazy("tracing", "find"),
    kernel="tracing",
    find_series=_lazy("tracing", "find_series"),
)
SUPPORT = Method(
    name="support",
    summary="test pairs of supports, the smallest first",
    find=_lazy("support", "find"),
    step="pair of supports",
    kernel="support",
    find_series=_lazy("support", "find_series"),
)
MIP = Method(
    name="mip",
    summary="a mixed-integer program, which can maximise welfare",
    options=[OBJECTIVE],
    find=_lazy("mip", "find"),
    step="node",
    warm_up=_lazy("mip", "start_highs"),
)
SYMMETRIC = Method(
    name="symmetric",
    summary="one path in one polytope, to an equilibrium with x = y",
    options=[LABEL],
    find=_lazy("symmetric", "find"),
    header_format="symmetric, drop {label}",
    obstacle=_lazy("symmetric", "obstacle"),
    last_label=lambda game: game.shape[0],
)
AUTO = Method(
    name="auto",
    summary="whatever finds an equilibrium soonest",
    find=_lazy("auto", "find"),
    kernel="tracing",
    find_series=_lazy("auto", "find_series"),
)

METHODS = Registry(
    "method", LH, CAPPED, DOUBLING, INTERLEAVED, SHORTEST, TRACING, SUPPORT, MIP, SYMMETRIC, AUTO
)


def read_solver(name: object, given: Mapping[str, object], labels: int) -> Solver:
    """The solver with this method and these options, checked for a game with this number of labels."""
    solver, options = Solver(METHODS.named(name)), METHODS.options
    for key, value in given.items():
        option = options[read_choice("option", key, list(options))]
        solver = solver.changed(
            option, read_int(key, value, 1, labels) if option is LABEL else option.read(value)
        )
    return solver
