"""The scenes of a path and the catalogue of a game, for the tests of their views."""

from lhtui.engine.equilibria.search import Search
from lhtui.engine.methods.replaying import Journey, Route
from lhtui.engine.paths.remembered import Paths
from lhtui.engine.paths.symmetric import is_symmetric
from lhtui.engine.paths.walkers import Walker
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.path.scene import Stage
from tests.support.games import solver


def catalogue(game):
    search = Search(game)
    search.run(everything=True)
    return Catalogue.of(search.survey(), symmetric_game=is_symmetric(game)).grouped()


def scenes(game, label=1):
    """One for each step, from the artificial equilibrium to the end."""
    journey = Journey(Paths(game.shape[0]), len(game.labels), Route(solver(label=label)))
    walker, stage = Walker(game), Stage(game)
    while not journey.ended:
        journey.grow(walker, 10**6)
    return [stage.scene(game, journey, step) for step in range(journey.known + 1)]
