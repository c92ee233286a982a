"""The scenes of a path and the catalogue of a game, for the tests of their views."""

from lhtui.engine.equilibria.search import EquilibriumSearch
from lhtui.engine.methods.symmetric import is_symmetric
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.stepping.recorded import PathCache
from lhtui.engine.stepping.replay import Replay, RunSpec
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.tableaux.step import TableauCache
from tests.support.games import solver


def equilibrium_list(game):
    search = EquilibriumSearch(game)
    search.run(everything=True)
    return EquilibriumList.of(search.result(), symmetric_game=is_symmetric(game)).grouped()


def steps_of(game, label=1):
    """One for each step, from the artificial equilibrium to the end."""
    replay = Replay(PathCache(game.shape[0]), len(game.labels), RunSpec(solver(label=label)))
    walker, stage = Walker(game), TableauCache(game)
    while not replay.ended:
        replay.grow(walker, 10**6)
    return [stage.scene(game, replay, step) for step in range(replay.known + 1)]
