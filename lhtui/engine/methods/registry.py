"""All methods. Flags, dialogs and sweeps know only what is listed here."""

from collections.abc import Mapping

from lhtui.common.errors import one_of, whole
from lhtui.common.registry import Registry
from lhtui.engine.methods.capped import CAPPED
from lhtui.engine.methods.doubling import DOUBLING
from lhtui.engine.methods.interleaved import INTERLEAVED
from lhtui.engine.methods.lh import LH
from lhtui.engine.methods.method import LABEL, Solver
from lhtui.engine.methods.mip import MIP
from lhtui.engine.methods.shortest import SHORTEST
from lhtui.engine.methods.support import SUPPORT
from lhtui.engine.methods.symmetric import SYMMETRIC
from lhtui.engine.methods.tracing import TRACING

METHODS = Registry("method", LH, CAPPED, DOUBLING, INTERLEAVED, SHORTEST, TRACING, SUPPORT, MIP, SYMMETRIC)


def read_solver(name: object, given: Mapping[str, object], labels: int) -> Solver:
    """Check a method's name and options, for a game with so many labels."""
    solver, options = Solver(METHODS.named(name)), METHODS.options
    for key, value in given.items():
        option = options[one_of("option", key, list(options))]
        solver = solver.changed(
            option, whole(key, value, 1, labels) if option is LABEL else option.read(value)
        )
    return solver
