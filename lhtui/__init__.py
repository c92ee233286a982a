"""The Lemke-Howson algorithm for two-player games. Only the names in `__all__` are public.

>>> import lhtui
>>> run = lhtui.solve(lhtui.load("von-stengel"), label=2)
>>> [str(p) for p in run.x], run.steps
(['0', '1/3', '2/3'], 4)
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lhtui.common.errors import GameError
    from lhtui.engine.equilibria.checking import check
    from lhtui.engine.equilibria.components import components
    from lhtui.engine.equilibria.dominance import dominance
    from lhtui.engine.equilibria.search import equilibria
    from lhtui.engine.games.game import Game
    from lhtui.engine.methods.solving import solve, trace
    from lhtui.formats.load import load
    from lhtui.sweeps.api import sweep

__version__ = "0.2.0"
__all__ = [
    "Game",
    "GameError",
    "check",
    "components",
    "dominance",
    "equilibria",
    "load",
    "solve",
    "sweep",
    "trace",
]

# Each name loads on first use, so that `lhtui --help` waits for no numerical library.
_HOMES = {
    "Game": "engine.games.game",
    "GameError": "common.errors",
    "check": "engine.equilibria.checking",
    "components": "engine.equilibria.components",
    "dominance": "engine.equilibria.dominance",
    "equilibria": "engine.equilibria.search",
    "load": "formats.load",
    "solve": "engine.methods.solving",
    "sweep": "sweeps.api",
    "trace": "engine.methods.solving",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'lhtui' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"lhtui.{_HOMES[name]}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
