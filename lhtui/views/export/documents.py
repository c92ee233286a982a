"""Walking a journey for export."""

from collections.abc import Iterator

from lhtui.common.stopping import Watch, unwatched
from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.engine.paths.walkers import Walker
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.views.export.formats import FORMATS
from lhtui.views.export.latex.typesetting import masked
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
        route.solver.check(game)
        self._game, self._limit, self._watch = game, limit, watch
        self._tableau = tableau
        self._presenter = presenter_of(route.solver.method)(game)
        self._journey = self._presenter.journey(route)
        self.finished = False
        """Whether the journey ended within the limit. Known once the text is used up."""

    def text(self, form: str) -> Iterator[str]:
        chosen = FORMATS[form]
        write = chosen.load_writer()
        game = _with_masked_names(self._game) if chosen.masks_names else self._game
        return write(game, self._journey.route, self._slides(game, exact=chosen.exact))

    def _slides(self, game: Game, *, exact: bool) -> Iterator[Slide]:
        journey, walker = self._journey, Walker(self._game)
        for step in range(self._limit + 1):
            self._watch(step)
            while not journey.knows(step + 1):
                journey.grow(walker, step + 1)
                self._watch(step)
            yield self._presenter.slide(game, journey, step, exact=exact).in_form(self._tableau)
            if journey.ended and step == journey.known:
                self.finished = True
                return


def _with_masked_names(game: Game) -> Game:
    rows, columns = (list(map(masked, names)) for names in (game.rows, game.columns))
    return Game(game.A, game.B, title=game.title, rows=rows, columns=columns, comment=game.comment)
