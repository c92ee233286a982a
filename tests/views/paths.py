"""The steps of a path and the equilibria of a game, for the tests of their views."""

from lhtui.engine.equilibria.search import EquilibriumSearch
from lhtui.engine.methods.symmetric import is_symmetric
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.stepping.cache import ReplayCache
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.steps.registry import view_class
from lhtui.views.steps.view import TableauCache
from tests.support.games import solver


def equilibrium_list(game):
    search = EquilibriumSearch(game)
    search.run(everything=True)
    return EquilibriumList.of(search.result(), symmetric_game=is_symmetric(game)).grouped()


def views_of(game, method="lh", label=1):
    """The view of each step, from the artificial equilibrium to the end."""
    run_spec = RunSpec(solver(method, label=label))
    replay, walker, cache = ReplayCache(game).replay(run_spec), Walker(game), TableauCache(game)
    while not replay.ended:
        replay.grow(walker, 10**6)
    return [view_class(run_spec)(game, replay, number, cache) for number in range(replay.known + 1)]


def steps_of(game, label=1):
    return [view.step for view in views_of(game, label=label)]
