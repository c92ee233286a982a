"""Walking a journey for export."""

from collections.abc import Iterator

from lhtui.common.stopping import Watch, unwatched
from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.engine.paths.walkers import Walker
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.views.export.formats import FORMATS
from lhtui.views.path.forms import TableauForm
from lhtui.views.path.presenters import presenter_of
from lhtui.views.path.slides import Slide


class Export:
    def __init__(
        self,
        game: Game,
        route: Route,
        limit: int = UNLIMITED,
        watch: Watch = unwatched,
        *,
        tableau: TableauForm = TableauForm.DICTIONARY,
    ) -> None:
        self._game, self._limit, self._watch = game, limit, watch
        self._tableau = tableau
        self._presenter = presenter_of(route.solver.method)(game)
        self._journey = self._presenter.journey(route)
        self.finished = False
        """Whether the journey ended within the limit. Known once the text is used up."""

    def text(self, form: str) -> Iterator[str]:
        chosen = FORMATS[form]
        write = chosen.load_writer()
        return write(self._game, self._journey.route, self._slides(exact=chosen.exact))

    def _slides(self, *, exact: bool) -> Iterator[Slide]:
        game, journey = self._game, self._journey
        walker = Walker(game)
        for step in range(self._limit + 1):
            self._watch(step)
            while not journey.knows(step + 1):
                journey.grow(walker, step + 1)
                self._watch(step)
            yield self._presenter.slide(game, journey, step, exact=exact).in_form(self._tableau)
            if journey.ended and step == journey.known:
                self.finished = True
                return
