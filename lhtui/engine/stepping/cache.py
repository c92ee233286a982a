"""Making the replay of any method that can be stepped through."""

from lhtui.engine.games.game import Game
from lhtui.engine.methods.options import LABEL, PRIOR, prior_for
from lhtui.engine.methods.registry import SYMMETRIC, TRACING
from lhtui.engine.pivoting.polytope import polytopes
from lhtui.engine.stepping.recorded import PathCache, SymmetricPath
from lhtui.engine.stepping.replay import BaseReplay, Replay, RunSpec
from lhtui.engine.stepping.tracing import SharedTrace, TracingReplay


class ReplayCache:
    """Makes the replays of one game. They share their recorded paths, so no pivot is made twice."""

    def __init__(self, game: Game) -> None:
        self._game, self.sides = game, polytopes(game)
        self._paths = PathCache(game.shape[0])
        self._symmetric_paths: dict[int, SymmetricPath] = {}
        self._traces: dict[object, SharedTrace] = {}

    def replay(self, run_spec: RunSpec) -> BaseReplay:
        """Start a new replay, or raise GameError if the method follows no path."""
        game, solver = self._game, run_spec.solver
        if solver.method == TRACING:
            if (prior := solver[PRIOR]) not in self._traces:
                self._traces[prior] = SharedTrace(self.sides, prior_for(game.shape, prior))
            return TracingReplay(self._traces[prior], run_spec)
        if solver.method == SYMMETRIC:
            if (label := solver[LABEL]) not in self._symmetric_paths:
                self._symmetric_paths[label] = SymmetricPath(game, label)
            return Replay(self._paths, len(game.labels), run_spec, self._symmetric_paths[label])
        return Replay(self._paths, len(game.labels), run_spec)
