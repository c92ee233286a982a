"""Walking a journey for export."""

from collections.abc import Iterator

from lhtui.common.stopping import Watch, unwatched
from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Journey, Route
from lhtui.engine.paths.remembered import Paths
from lhtui.engine.paths.walkers import Walker
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.views.export.formats import FORMATS
from lhtui.views.path.scene import Scene, Stage


class Export:
    def __init__(self, game: Game, route: Route, limit: int = UNLIMITED, watch: Watch = unwatched) -> None:
        self._game, self._limit, self._watch = game, limit, watch
        self._journey = Journey(Paths(game.shape[0]), len(game.labels), route)
        self.finished = False
        """Whether the journey ended within the limit. Known once the text is used up."""

    def text(self, form: str) -> Iterator[str]:
        chosen = FORMATS[form]
        write = chosen.load_writer()
        return write(self._game, self._journey.route, self._scenes(exact=chosen.exact))

    def _scenes(self, *, exact: bool) -> Iterator[Scene]:
        game, journey = self._game, self._journey
        stage, walker = Stage(game), Walker(game)
        for step in range(self._limit + 1):
            self._watch(step)
            while not journey.knows(step + 1):
                journey.grow(walker, step + 1)
                self._watch(step)
            yield stage.scene(game, journey, step, exact=exact)
            if journey.ended and step == journey.known:
                self.finished = True
                return
