"""Which methods suit a game. To tell, a method may have to read every payoff."""

from __future__ import annotations

from contextlib import suppress

from lhtui.common.stopping import StopFlag, Stopped, watching
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import Method
from lhtui.engine.methods.registry import METHODS
from lhtui.tui.model.jobs import QUICK_CELLS


class Suitability:
    """Of a large game it knows only what a glance tells, until a worker has done `work_out`."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self.refusals: dict[Method, str] = {}
        """For each method that is decided. It is empty for one that suits the game."""
        only_a_glance = StopFlag()
        if game.shape[0] * game.shape[1] > QUICK_CELLS:
            only_a_glance.set()
        for method in METHODS.values():
            with suppress(Stopped), watching(only_a_glance.watch):
                self.refusals[method] = method.refusal(game)

    @property
    def is_decided(self) -> bool:
        return len(self.refusals) == len(METHODS)

    @property
    def offered(self) -> list[Method]:
        """The methods that are not known to refuse the game."""
        return [method for method in METHODS.values() if not self.refusals.get(method)]

    def work_out(self) -> dict[Method, str]:
        """The refusals that are still lacking. Any thread may call this."""
        lacking = (method for method in METHODS.values() if method not in self.refusals)
        return {method: method.refusal(self._game) for method in lacking}
